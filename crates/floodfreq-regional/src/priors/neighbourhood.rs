//! The sites that inform one target: its pooling group, and the others that predict its index flood.

use floodfreq_core::{Result, Warning, ensure};
use ndarray::{Array2, aview1};

use crate::grouping::check_target;
use crate::{
    IndexPrediction, IndexRegression, IndexStatistic, IndexVariance, Region, Similarity, Site,
};

/// The sites that inform one target, without the target itself.
///
/// All of them predict its index flood. Its pooling group gives its growth curve.
///
/// ```
/// use floodfreq_core::{FrequencyCurve, ReturnPeriod};
/// use floodfreq_distributions::{Continuous, Gev};
/// use floodfreq_estimators::Replicates;
/// use floodfreq_numerics::random::stream;
/// use floodfreq_regional::{Neighbourhood, Region, Site};
///
/// // Twelve sites of 10 to 120 km², with 40 years each.
/// let site = |number: u64| {
///     let area = 10.0 * number as f64;
///     let maxima = Gev::new(area, 0.3 * area, 0.1)?.draw(&mut stream(1, number), 40);
///     Ok(Site::from_maxima(number.to_string(), &maxima)?.with_descriptors(&[area.ln()]))
/// };
/// let region = Region::new((1..=12).map(site).collect::<floodfreq_core::Result<Vec<_>>>()?)?;
///
/// // An ungauged catchment of 55 km², pooled with its most similar sites but for one that is regulated.
/// let near = Neighbourhood::of_new_site(&region, &[55f64.ln()])?.without_site("6")?.within(200)?;
/// assert!(near.group().site("5").is_ok() && near.group().site("6").is_err());
/// let curve = near.pooled()?.ungauged(&Replicates::default())?;
/// assert!((120.0..180.0).contains(&curve.return_level(ReturnPeriod::annual(100.0)?)));
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Neighbourhood {
    others: Region,
    group: Region,
    /// The names of the sites that may not join it.
    barred: Vec<String>,
    /// The target's.
    descriptors: Vec<f64>,
    /// The measure by which the group was narrowed.
    similarity: Option<Similarity>,
    /// In place of the regression's.
    index: Option<IndexPrediction>,
    pub(super) index_variance: IndexVariance,
    pub(super) seed: u64,
    pub(super) warnings: Vec<Warning>,
}

impl Neighbourhood {
    /// For the region's site of this name. At first the group is every other site. If the site lacks a
    /// descriptor then none is used, and its priors warn of that.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if there is no such site; `TooFewValues` unless there are two others.
    pub fn of_site(region: &Region, name: &str) -> Result<Self> {
        let target = region.site(name)?;
        let others = region.sites().iter().filter(|site| site.name() != name).cloned().collect();
        if target.is_described() {
            return Self::new(others, target.descriptors());
        }
        let warnings = vec![Warning::MissingDescriptors { sites: vec![name.to_owned()] }];
        Ok(Self { warnings, ..Self::new(others, &[])? })
    }

    /// For a catchment that is not in the region, with these descriptors, which may be none. At first
    /// the group is every site.
    ///
    /// # Errors
    ///
    /// `TooFewValues` unless there are two sites; `InvalidArgument` if some descriptors are given but
    /// not all.
    pub fn of_new_site(region: &Region, descriptors: &[f64]) -> Result<Self> {
        Self::new(region.sites().to_vec(), descriptors)
    }

    fn new(others: Vec<Site>, descriptors: &[f64]) -> Result<Self> {
        ensure!(
            others.len() >= 2,
            TooFewValues,
            "a regional prior needs at least 2 other sites, and there are {}",
            others.len()
        );
        if !descriptors.is_empty() {
            check_target(aview1(descriptors), others[0].descriptors().len())?;
        }
        let others = Region::new(others)?;
        Ok(Self {
            group: others.clone(),
            others,
            barred: Vec::new(),
            descriptors: descriptors.to_vec(),
            similarity: None,
            index: None,
            index_variance: IndexVariance::Prediction,
            seed: 0,
            warnings: Vec::new(),
        })
    }

    /// Narrows the group to the region of influence: the nearest sites in standardised descriptors that
    /// hold this many floods, and at least two. With no descriptors it changes nothing.
    ///
    /// # Errors
    ///
    /// `TooFewValues` unless two other sites have every descriptor.
    pub fn within(self, station_years: usize) -> Result<Self> {
        if self.descriptors.is_empty() {
            return Ok(self);
        }
        let is_barred = |site: &Site| self.barred.iter().any(|name| name == site.name());
        let sites: Vec<_> = self.others.sites().iter().filter(|site| site.is_described()).collect();
        ensure!(
            sites.len() >= 2,
            TooFewValues,
            "a pooling group needs 2 other sites that have every descriptor"
        );
        let points = Array2::from_shape_fn([sites.len(), self.descriptors.len()], |(i, j)| {
            sites[i].descriptors()[j]
        });
        // No one site counts for all the years, so that the group has at least two.
        let station_years = station_years.max(2);
        let count =
            |site: &Site| if is_barred(site) { 0 } else { site.count().min(station_years - 1) };
        let counts: Vec<usize> = sites.iter().map(|site| count(site)).collect();
        let similarity = Similarity::weighted(points.view(), &vec![1.0; self.descriptors.len()])?;
        let nearest = similarity.region_of_influence(&self.descriptors, &counts, station_years)?;
        let group = nearest.into_iter().map(|i| sites[i].clone()).filter(|site| !is_barred(site));
        Ok(Self { group: group_of(group.collect())?, similarity: Some(similarity), ..self })
    }

    /// Takes a site out of the group, and keeps it out of one that [`within`](Self::within) forms later. It
    /// still helps to predict the index flood.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless it is one of the other sites; `TooFewValues` unless two remain.
    pub fn without_site(mut self, name: &str) -> Result<Self> {
        self.barred.push(self.others.site(name)?.name().to_owned());
        let rest = self.group.sites().iter().filter(|site| site.name() != name).cloned();
        Ok(Self { group: group_of(rest.collect())?, ..self })
    }

    /// Adds a site to the group, unless it is there.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless it is one of the other sites.
    pub fn with_site(self, name: &str) -> Result<Self> {
        let added = Some(self.others.site(name)?).filter(|_| self.group.site(name).is_err());
        Ok(Self { group: Region::new(self.group.sites().iter().chain(added).cloned())?, ..self })
    }

    /// Takes the target's index flood from this prediction, such as a [network's](crate::Network::index), and
    /// not from the regression.
    #[must_use]
    pub fn with_index(self, prediction: IndexPrediction) -> Self {
        Self { index: Some(prediction), ..self }
    }

    /// How unlike the target a site is, in standardised descriptors, if the group was narrowed by those.
    pub fn distance(&self, site: &Site) -> Option<f64> {
        let is_comparable =
            site.is_described() && site.descriptors().len() == self.descriptors.len();
        let similarity = self.similarity.as_ref().filter(|_| is_comparable)?;
        Some(similarity.distance(&self.descriptors, site.descriptors()))
    }

    /// Sets the variance that BAY and REV give the index flood.
    #[must_use]
    pub fn with_index_variance(self, index_variance: IndexVariance) -> Self {
        Self { index_variance, ..self }
    }

    floodfreq_core::seed_and_progress! {
        /// Seeds the simulations behind REV and the pooled prior.
        with_seed;
    }

    /// Whether anything predicts the target's index flood.
    pub(super) fn has_index(&self) -> bool {
        self.index.is_some() || !self.descriptors.is_empty()
    }

    /// The pooling group.
    pub fn group(&self) -> &Region {
        &self.group
    }

    /// The pooling group with the target as its first site, for the index-flood method.
    ///
    /// # Errors
    ///
    /// As for [`Region::new`].
    pub fn group_with(&self, target: Site) -> Result<Region> {
        Region::new([target].into_iter().chain(self.group.sites().iter().cloned()))
    }

    /// The target's index flood: the one that was [given](Self::with_index), or else from the regression over
    /// all the other sites.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if that of another statistic was given; those of [`IndexRegression::fit`] and
    /// [`IndexRegression::predict`].
    pub fn predict(&self, statistic: IndexStatistic) -> Result<IndexPrediction> {
        if let Some(index) = &self.index {
            ensure!(
                index.statistic == statistic,
                InvalidArgument,
                "the index flood that was given is the {:?}, and the {statistic:?} is needed",
                index.statistic
            );
            return Ok(index.clone());
        }
        IndexRegression::fit(&self.others, statistic)?.predict(&self.descriptors)
    }
}

fn group_of(sites: Vec<Site>) -> Result<Region> {
    let count = sites.len();
    ensure!(count >= 2, TooFewValues, "a pooling group needs 2 sites, and {count} would remain");
    Region::new(sites)
}
