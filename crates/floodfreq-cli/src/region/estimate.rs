//! One site's curve, by the chosen regional method.

use floodfreq::Result;
use floodfreq::prelude::*;
use floodfreq::regional::{IndexFloodFit, IndexStatistic, RegionalMethod};
use serde_json::{Value, json};

use super::members::Member;
use crate::descriptors::{DescriptorOptions, Descriptors};
use crate::failure::invalid;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Method {
    /// One growth curve, scaled by each site's own index flood
    IndexFlood,
    /// The Bayesian estimator of Ribatet and others, for peaks
    Bay,
    /// The same with a point mass on the regional shape
    Rev,
    /// A posterior of the index flood and the growth curve, from the other sites and the site's own floods
    Pooled,
}

impl From<Method> for RegionalMethod {
    fn from(method: Method) -> Self {
        match method {
            Method::IndexFlood => Self::IndexFlood,
            Method::Bay => Self::Bay,
            Method::Rev => Self::Rev,
            Method::Pooled => Self::Pooled,
        }
    }
}

pub(super) struct Job<'a> {
    pub(super) method: Method,
    pub(super) region: &'a Region,
    pub(super) descriptors: &'a Descriptors,
    pub(super) statistic: IndexStatistic,
    pub(super) correlation: f64,
    pub(super) station_years: Option<usize>,
    pub(super) replicates: Replicates,
    pub(super) sampler: Sampler,
}

type Estimate = (Box<dyn Uncertainty>, Value);

/// From a site's name and its part of the file, which an ungauged site lacks, to its curve and its facts.
type Estimator<'a> = Box<dyn Fn(&str, Option<&Member>) -> Result<Estimate> + Sync + 'a>;

/// `D` is the family of the index flood.
pub(super) fn estimator<'a, D: Continuous>(job: &'a Job<'a>) -> Result<Estimator<'a>> {
    if job.method != Method::IndexFlood {
        return Ok(Box::new(|name, member| job.by_bayes(name, member)));
    }
    let options = IndexFlood::<D>::new()
        .with_index(job.statistic)
        .with_correlation(job.correlation)
        .with_replicates(job.replicates.clone());
    let whole = job.station_years.is_none().then(|| options.fit(job.region)).transpose()?;
    Ok(Box::new(move |name, member| {
        let site = member.map(|member| member.site.clone()).transpose()?;
        let fit: IndexFloodFit<D> = match (&whole, &site) {
            (Some(growth), Some(_)) => growth.at_site(name),
            (Some(growth), None) => {
                growth.ungauged(&job.neighbourhood(name)?.predict(job.statistic)?)
            }
            (None, Some(site)) => {
                options.fit(&job.neighbourhood(name)?.group_with(site.clone())?)?.at_site(name)
            }
            (None, None) => job.neighbourhood(name).and_then(|near| {
                options.fit(near.group())?.ungauged(&near.predict(job.statistic)?)
            }),
        }?;
        let facts = json!({ "n": site.as_ref().map_or(0, |site| site.count()), "events_per_year": fit.rate(), "index": fit.index() });
        Ok((Box::new(fit), facts))
    }))
}

impl Job<'_> {
    fn neighbourhood(&self, name: &str) -> Result<Neighbourhood> {
        let all = match self.region.site(name) {
            Ok(_) => Neighbourhood::of_site(self.region, name),
            Err(_) => Neighbourhood::of_new_site(self.region, self.descriptors.complete(name)),
        };
        all?.with_seed(self.replicates.seed())
            .within(self.station_years.unwrap_or(DescriptorOptions::USUAL_STATION_YEARS))
    }

    fn by_bayes(&self, name: &str, member: Option<&Member>) -> Result<Estimate> {
        let neighbourhood = self.neighbourhood(name)?;
        let prior = match self.method {
            Method::Bay => neighbourhood.bay(),
            Method::Rev => neighbourhood.rev(),
            _ => neighbourhood.pooled(),
        }?;
        let (ensemble, n) = match member {
            Some(Member { evidence: Some(evidence), .. }) => (
                prior.bayes().with_sampler(self.sampler.clone()).fit_evidence(evidence)?.ensemble(),
                evidence.exact().len(),
            ),
            Some(member) => {
                return Err(member.site.clone().err().unwrap_or_else(|| {
                    invalid("this method needs the floods, not their L-moments")
                }));
            }
            None => {
                (prior.ungauged(&Replicates::new(20_000)?.with_seed(self.replicates.seed()))?, 0)
            }
        };
        let rate = match member.and_then(|member| member.evidence.as_ref()?.threshold_and_years()) {
            Some((_, years)) => Some(n as f64 / years),
            None => ensemble.curves()[0].rate(),
        };
        Ok((
            Box::new(ensemble),
            json!({ "n": n, "events_per_year": rate, "pooled_sites": neighbourhood.group().sites().len() }),
        ))
    }
}
