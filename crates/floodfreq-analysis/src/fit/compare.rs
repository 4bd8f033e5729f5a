//! Methods that are fitted to some of each site's years, and scored on the rest.

use floodfreq_bayes::{Bayes, Family};
use floodfreq_core::{Progress, Result};
use floodfreq_distributions::Gev;
use floodfreq_estimators::{
    AnyEstimator, Bulletin17c, FamilyName, MethodName, MethodOfLMoments, Replicates,
};
use floodfreq_regional::{IndexFlood, Neighbourhood, Region, Site};
use floodfreq_samplers::Sampler;
use floodfreq_validation::{Calibration, Comparison, Scores};

use crate::CompareMethod;
use crate::plan::regions::ComparePlan;

/// Enough for a predictive distribution, and few enough for a thousand sites.
const BOOTSTRAP_REPLICATES: usize = 999;
const EFFECTIVE_DRAWS: usize = 1000;

/// The sites that take part, in the order of the comparison.
#[derive(Default)]
pub(crate) struct Network {
    pub(crate) names: Vec<String>,
    pub(crate) maxima: Vec<Vec<f64>>,
    /// `None` for a site that is too short to inform others.
    pub(crate) sites: Vec<Option<Site>>,
}

pub(crate) fn scores(
    network: &Network,
    plan: &ComparePlan,
    progress: &Progress,
) -> Result<Vec<Scores>> {
    let mut comparison = Comparison::new(&network.maxima, plan.split)
        .with_periods(&plan.periods)
        .with_confidence(plan.confidence)
        .with_seed(plan.seed)
        .with_progress(progress.callback());
    for &method in &plan.methods {
        comparison = Contest { network, plan }.add(comparison, method)?;
    }
    comparison.run()
}

#[derive(Clone, Copy)]
struct Contest<'a> {
    network: &'a Network,
    plan: &'a ComparePlan,
}

impl<'a> Contest<'a> {
    fn add(self, comparison: Comparison<'a>, method: CompareMethod) -> Result<Comparison<'a>> {
        let name = method.to_string();
        let (family, at_site) = match method {
            CompareMethod::LMoments => (FamilyName::Gev, MethodName::LMoments),
            CompareMethod::MaximumLikelihood => (FamilyName::Gev, MethodName::MaximumLikelihood),
            CompareMethod::Penalised => (FamilyName::Gev, MethodName::Penalised),
            CompareMethod::Moments => (FamilyName::Gev, MethodName::Moments),
            CompareMethod::Gumbel => (FamilyName::Gumbel, MethodName::LMoments),
            CompareMethod::Bulletin17c => {
                return Ok(comparison.with_estimator(name, Bulletin17c::new()));
            }
            CompareMethod::Bootstrap => {
                return Ok(comparison.with_predictive(name, move |site| {
                    let replicates =
                        Replicates::new(BOOTSTRAP_REPLICATES)?.with_seed(self.seed(site));
                    MethodOfLMoments::<Gev>::new()
                        .fit(site.values())?
                        .with_replicates(replicates)
                        .bootstrap()
                }));
            }
            CompareMethod::Bayes => {
                return Ok(comparison.with_predictive(name, move |site| {
                    let bayes = Bayes::new(Family::Gev).with_sampler(self.sampler(site));
                    Ok(bayes.fit(site.values())?.ensemble())
                }));
            }
            CompareMethod::IndexFlood => {
                return Ok(comparison.with_estimator(name, move |site: &Calibration| {
                    let name = &self.network.names[site.target()];
                    let own = Site::from_maxima(name, site.values())?;
                    let own = own.with_descriptors(&self.plan.descriptors.of(name));
                    IndexFlood::<Gev>::new()
                        .fit(&self.neighbourhood(site)?.group_with(own)?)?
                        .at_site(name)
                }));
            }
            CompareMethod::Pooled => {
                return Ok(comparison.with_predictive(name, move |site| {
                    let prior = self.neighbourhood(site)?.with_seed(self.seed(site)).pooled()?;
                    Ok(prior
                        .bayes()
                        .with_sampler(self.sampler(site))
                        .fit(site.values())?
                        .ensemble())
                }));
            }
        };
        Ok(comparison.with_estimator(name, AnyEstimator::new(family, at_site)?))
    }

    /// Each site has random numbers of its own.
    fn seed(self, site: &Calibration) -> u64 {
        self.plan.seed.wrapping_add((site.target() as u64) << 32)
    }

    fn sampler(self, site: &Calibration) -> Sampler {
        let short = Sampler::new().with_chains(2).with_burn_in(1000);
        short.with_effective_draws(EFFECTIVE_DRAWS).with_seed(self.seed(site))
    }

    fn neighbourhood(self, site: &Calibration) -> Result<Neighbourhood> {
        let others = Region::new(site.others().filter_map(|(i, _)| self.network.sites[i].clone()))?;
        let descriptors = self.plan.descriptors.complete(&self.network.names[site.target()]);
        Neighbourhood::of_new_site(&others, descriptors)?.within(self.plan.station_years)
    }
}
