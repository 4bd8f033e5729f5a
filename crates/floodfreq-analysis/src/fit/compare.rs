//! Methods that are fitted to some of each site's years, and scored on the rest.

use floodfreq_bayes::{Bayes, Family};
use floodfreq_core::{Progress, Result, ensure, error};
use floodfreq_distributions::Gev;
use floodfreq_estimators::{
    AnyEstimator, Bulletin17c, Evidence, FamilyName, MethodName, MethodOfLMoments, Replicates,
};
use floodfreq_regional::{
    Catchment, IndexFlood, IndexStatistic, Neighbourhood, Network, Region, Site,
};
use floodfreq_samplers::Sampler;
use floodfreq_validation::{Calibration, Comparison, Scores};

use crate::CompareMethod;
use crate::floods::members;
use crate::plan::compare::ComparePlan;
use crate::report::{Floods, Notes};

/// Enough for a predictive distribution, and few enough for a thousand sites.
const BOOTSTRAP_REPLICATES: usize = 999;
const EFFECTIVE_DRAWS: usize = 1000;
/// In a split by the calendar, a site informs others if it has this many calibration years.
const FEWEST_TO_INFORM: usize = 8;

/// The sites that take part, in the order of the comparison.
#[derive(Default)]
pub(crate) struct Records {
    pub(crate) names: Vec<String>,
    maxima: Vec<Vec<f64>>,
    years: Vec<Option<Vec<i32>>>,
    /// What the split shows of each to the others, or `None` if that is too little to inform them.
    sites: Vec<Option<Site>>,
}

impl Records {
    pub(crate) fn add(&mut self, name: String, floods: Floods, plan: &ComparePlan) -> Result<()> {
        ensure!(
            !plan.is_by_calendar
                || floods.years().is_some_and(|years| years.is_sorted_by(|a, b| a < b)),
            InvalidData,
            "a split by the calendar needs a year of its own for each flood, and {name} lacks that"
        );
        let site = members::of_maxima(&name, &floods, |year| plan.split.shows(year)).ok();
        let site = site.filter(|site| !plan.is_by_calendar || site.count() >= FEWEST_TO_INFORM);
        self.sites.push(site.map(|site| plan.descriptors.describe(site)));
        self.maxima.push(floods.values);
        self.years.push(floods.years);
        self.names.push(name);
        Ok(())
    }
}

pub(crate) fn scores(
    records: &Records,
    plan: &ComparePlan,
    progress: &Progress,
    notes: &mut Notes,
) -> Result<Vec<Scores>> {
    let fit = || Network::fit(&Region::new(records.sites.iter().flatten().cloned())?);
    let network = plan.needs_a_network().then(fit).transpose();
    let network = network
        .map_err(|error| error.with_context("of the sites with enough calibration years"))?;
    notes.warn(network.iter().flat_map(Network::warnings));
    let years: Option<Vec<&Vec<i32>>> = records.years.iter().map(Option::as_ref).collect();
    let mut comparison = Comparison::new(&records.maxima, plan.split)
        .with_years(years.unwrap_or_default())
        .with_periods(&plan.periods)
        .with_confidence(plan.confidence)
        .with_seed(plan.seed)
        .with_progress(progress.callback());
    for &method in &plan.methods {
        comparison =
            Contest { records, network: network.as_ref(), plan }.add(comparison, method)?;
    }
    comparison.run()
}

#[derive(Clone, Copy)]
struct Contest<'a> {
    records: &'a Records,
    network: Option<&'a Network>,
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
                    let method = IndexFlood::<Gev>::new();
                    let near = self.neighbourhood(site)?;
                    if site.values().is_empty() {
                        return method
                            .fit(near.group())?
                            .ungauged(&near.predict(IndexStatistic::Mean)?);
                    }
                    let name = &self.records.names[site.target()];
                    let own =
                        self.plan.descriptors.describe(Site::from_maxima(name, site.values())?);
                    method.fit(&near.group_with(own)?)?.at_site(name)
                }));
            }
            CompareMethod::Pooled => {
                return Ok(comparison.with_predictive(name, move |site| {
                    let prior = self.neighbourhood(site)?.with_seed(self.seed(site)).pooled()?;
                    if site.values().is_empty() {
                        return prior.ungauged(&self.draws(site)?);
                    }
                    Ok(prior
                        .bayes()
                        .with_sampler(self.sampler(site))
                        .fit(site.values())?
                        .ensemble())
                }));
            }
            CompareMethod::Network => {
                return Ok(comparison.with_predictive(name, move |site| {
                    let (network, catchment) = self.in_network(site)?;
                    let prior = network.prior(&catchment, self.plan.family)?;
                    prior.posterior(&Evidence::from_maxima(site.values())?, &self.draws(site)?)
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

    fn draws(self, site: &Calibration) -> Result<Replicates> {
        Ok(Replicates::new(EFFECTIVE_DRAWS)?.with_seed(self.seed(site)))
    }

    /// The network leaves the site's own floods out of its prior, though not out of its fitted variances.
    fn in_network(self, site: &Calibration) -> Result<(&'a Network, Catchment)> {
        let own = self.records.sites[site.target()].as_ref();
        let (network, own) = self
            .network
            .zip(own)
            .ok_or_else(|| error!(InvalidData, "the site is not in the network"))?;
        Ok((network, Catchment::from(own).with_years(site.years())))
    }

    fn neighbourhood(self, site: &Calibration) -> Result<Neighbourhood> {
        let others = Region::new(site.others().filter_map(|(i, _)| self.records.sites[i].clone()))?;
        let descriptors = self.plan.descriptors.complete(&self.records.names[site.target()]);
        let near =
            Neighbourhood::of_new_site(&others, descriptors)?.within(self.plan.station_years)?;
        if !(self.plan.is_kriged && self.network.is_some()) {
            return Ok(near);
        }
        let (network, catchment) = self.in_network(site)?;
        Ok(near.with_index(network.index(&catchment)?))
    }
}
