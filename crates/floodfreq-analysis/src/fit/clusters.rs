//! Sites cut into regions, by their descriptors or by the season of their floods.

use std::collections::HashMap;

use floodfreq_core::{Result, error};
use floodfreq_regional::{Region, Seasonality, Similarity};
use ndarray::Array2;

use crate::floods::members::Member;
use crate::plan::clusters::Clusters;
use crate::plan::region::RegionPlan;
use crate::report::FloodSeason;
use crate::{Clustering, RegionsBy};

/// The sites that could be placed, in their regions.
pub(crate) struct Partition<'a> {
    pub(crate) regions: Vec<Region>,
    plan: &'a RegionPlan,
    by: RegionsBy,
    similarity: Similarity,
    /// The region of each of its rows.
    labels: Vec<usize>,
    rows: HashMap<String, usize>,
    seasons: HashMap<String, Seasonality>,
}

impl<'a> Partition<'a> {
    pub(crate) fn new(
        all: &Region,
        members: &[Member],
        clusters: Clusters,
        plan: &'a RegionPlan,
    ) -> Result<Self> {
        let by = clusters.by;
        let season = |member: &Member| {
            let dates = member.floods.as_ref()?.dates().filter(|_| by == RegionsBy::Seasonality)?;
            Some((member.name.clone(), Seasonality::new(dates).ok()?))
        };
        let seasons: HashMap<String, Seasonality> = members.iter().filter_map(season).collect();
        let point = |name: &str| match by {
            RegionsBy::Descriptors => plan.descriptors.complete(name).to_vec(),
            RegionsBy::Seasonality => {
                seasons.get(name).map_or(Vec::new(), |own| own.point().to_vec())
            }
        };
        let points = all.sites().iter().map(|site| (site, point(site.name())));
        let (sites, points): (Vec<_>, Vec<_>) =
            points.filter(|(_, point)| !point.is_empty()).unzip();
        let width =
            points.first().ok_or_else(|| error!(InvalidData, "no site has {}", needs(by)))?.len();
        let points = Array2::from_shape_fn([sites.len(), width], |(i, j)| points[i][j]);
        let similarity = match by {
            RegionsBy::Descriptors => Similarity::weighted(points.view(), &vec![1.0; width]),
            RegionsBy::Seasonality => Similarity::unscaled(points.view()),
        }?;
        let labels = match clusters.method {
            Clustering::Ward => similarity.ward(clusters.count),
            Clustering::KMeans => similarity.k_means(clusters.count, plan.simulations.seed()),
        }?;

        let count = labels.iter().max().map_or(0, |last| last + 1);
        let region = |label: usize| {
            let own = sites.iter().zip(&labels).filter(|(_, own)| **own == label);
            Region::new(own.map(|(&site, _)| site.clone()))
        };
        Ok(Self {
            regions: (0..count).map(region).collect::<Result<_>>()?,
            rows: sites.iter().map(|site| site.name().to_owned()).zip(0..).collect(),
            plan,
            by,
            similarity,
            labels,
            seasons,
        })
    }

    /// The place of a site's region. One that is in none, such as an ungauged site, goes with the most similar
    /// that is.
    pub(crate) fn region_of(&self, site: &str) -> Result<usize> {
        if let Some(&row) = self.rows.get(site) {
            return Ok(self.labels[row]);
        }
        let descriptors = self.plan.descriptors.complete(site);
        if self.by == RegionsBy::Seasonality || descriptors.is_empty() {
            return Err(error!(
                InvalidData,
                "the site is in no region, since it lacks {}",
                needs(self.by)
            ));
        }
        let nearest =
            self.similarity.region_of_influence(descriptors, &vec![1; self.labels.len()], 1)?;
        Ok(self.labels[nearest[0]])
    }

    pub(crate) fn season_of(&self, site: &str) -> Option<FloodSeason> {
        self.seasons.get(site).map(|own| FloodSeason {
            mean_day: 365.25 * own.mean_date(),
            concentration: own.concentration(),
            p_value: own.p_value(),
        })
    }
}

fn needs(by: RegionsBy) -> &'static str {
    match by {
        RegionsBy::Descriptors => "all of the descriptors",
        RegionsBy::Seasonality => "the dates of its floods",
    }
}
