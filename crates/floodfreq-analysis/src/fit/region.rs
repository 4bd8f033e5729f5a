//! A region's tests, and each site's curve by the regional method.

use std::collections::HashMap;

use floodfreq_core::{Result, error};
use floodfreq_distributions::{Continuous, FamilyName, ForFamily};
use floodfreq_estimators::Replicates;
use floodfreq_regional::{IndexFlood, IndexStatistic, Neighbourhood, Region, RegionTests};
use floodfreq_samplers::Sampler;

use super::Fitted;
use crate::checks::{Basis, heterogeneity};
use crate::floods::members::Member;
use crate::plan::regions::{Pool, PriorKind, RegionPlan, RegionalEstimator};
use crate::report::{Curve, Notes, RegionSummary, RegionalDetails};

/// The draws from its prior that stand for an ungauged site.
const UNGAUGED_DRAWS: usize = 20_000;

/// The families whose Z is reported (Hosking and Wallis, 1997, §5.2).
const CANDIDATES: [FamilyName; 5] = [
    FamilyName::GeneralisedLogistic,
    FamilyName::Gev,
    FamilyName::GeneralisedNormal,
    FamilyName::Pearson3,
    FamilyName::Gpd,
];

pub(crate) fn summarise(
    region: &Region,
    plan: &RegionPlan,
    notes: &mut Notes,
) -> Result<RegionSummary> {
    struct Z<'a>(&'a RegionTests);

    impl ForFamily for Z<'_> {
        type Output = Result<f64>;

        fn call<D: Continuous>(self) -> Result<f64> {
            self.0.z::<D>()
        }
    }

    let average = region.average()?;
    let tests = region.test(&plan.simulations)?;
    notes.warn(tests.warnings());
    if matches!(plan.estimator, RegionalEstimator::IndexFlood { over: Pool::WholeRegion, .. }) {
        notes.warn(heterogeneity::check(&tests));
    }
    let heterogeneity = notes.optional("heterogeneity", tests.heterogeneity());
    let z = |family: FamilyName| (family.to_string(), notes.optional("Z", family.apply(Z(&tests))));
    Ok(RegionSummary {
        method: plan.method,
        distribution: plan.family,
        period_kind: plan.levels.kind,
        level: plan.levels.confidence.probability(),
        descriptors: plan.descriptors.names.clone(),
        average,
        heterogeneity,
        verdict: tests.verdict().ok(),
        z: CANDIDATES.into_iter().map(z).collect(),
        region: region.clone(),
    })
}

/// From a site's name and its part of the file, which an ungauged site lacks, to its curve.
pub(crate) type SiteEstimator<'a> =
    Box<dyn Fn(&str, Option<&Member>) -> Result<Fitted<RegionalDetails>> + Sync + 'a>;

pub(crate) struct Regional<'a> {
    region: &'a Region,
    plan: &'a RegionPlan,
    discordancy: HashMap<&'a str, f64>,
}

impl<'a> Regional<'a> {
    pub(crate) fn new(region: &'a Region, plan: &'a RegionPlan, notes: &mut Notes) -> Self {
        let discordancy = notes.optional("discordancy", region.discordancy()).unwrap_or_default();
        let names = region.sites().iter().map(|site| site.name());
        Self { region, plan, discordancy: names.zip(discordancy).collect() }
    }

    pub(crate) fn estimator(&'a self) -> Result<SiteEstimator<'a>> {
        match self.plan.estimator {
            RegionalEstimator::IndexFlood { statistic, correlation, over } => self
                .plan
                .family
                .apply(ByIndexFlood { regional: self, statistic, correlation, over }),
            RegionalEstimator::Posterior { prior, ref sampler } => {
                Ok(Box::new(move |name, member| self.by_bayes(prior, sampler, name, member)))
            }
        }
    }

    fn neighbourhood(&self, name: &str) -> Result<Neighbourhood> {
        let all = match self.region.site(name) {
            Ok(_) => Neighbourhood::of_site(self.region, name),
            Err(_) => Neighbourhood::of_new_site(self.region, self.plan.descriptors.complete(name)),
        };
        all?.with_seed(self.plan.simulations.seed()).within(self.plan.station_years)
    }

    fn details(&self, name: &str, n: usize, events_per_year: Option<f64>) -> RegionalDetails {
        let discordancy = self.discordancy.get(name).copied();
        RegionalDetails {
            n,
            events_per_year,
            index: None,
            pooled_sites: None,
            discordancy,
            discordant: discordancy.map(|own| own > self.region.critical_discordancy()),
        }
    }

    fn by_bayes(
        &self,
        kind: PriorKind,
        sampler: &Sampler,
        name: &str,
        member: Option<&Member>,
    ) -> Result<Fitted<RegionalDetails>> {
        let neighbourhood = self.neighbourhood(name)?;
        let prior = match kind {
            PriorKind::Bay => neighbourhood.bay(),
            PriorKind::Rev => neighbourhood.rev(),
            PriorKind::Pooled => neighbourhood.pooled(),
        }?;
        let (draws, n, rate) = match member {
            Some(Member { floods: Some(floods), .. }) => {
                let posterior = prior
                    .bayes()
                    .with_sampler(sampler.clone())
                    .fit_evidence(&floods.evidence()?)?;
                (posterior.ensemble(), floods.values().len(), floods.rate())
            }
            Some(Member { site: Err(fault), .. }) => return Err(fault.clone()),
            Some(_) => {
                return Err(error!(
                    InvalidData,
                    "this method needs the floods, not their L-moments"
                ));
            }
            None => {
                let draws =
                    prior.ungauged(&Replicates::new(UNGAUGED_DRAWS)?.with_seed(sampler.seed()))?;
                let rate = draws.curves()[0].rate();
                (draws, 0, rate)
            }
        };
        let pooled_sites = Some(neighbourhood.group().sites().len());
        let details = RegionalDetails { pooled_sites, ..self.details(name, n, rate) };
        Ok(Fitted::new(Curve::new(draws), rate, Basis::MoreFloods, details))
    }
}

struct ByIndexFlood<'a> {
    regional: &'a Regional<'a>,
    statistic: IndexStatistic,
    correlation: f64,
    over: Pool,
}

impl<'a> ForFamily for ByIndexFlood<'a> {
    type Output = Result<SiteEstimator<'a>>;

    fn call<D: Continuous>(self) -> Self::Output {
        let Self { regional, statistic, correlation, over } = self;
        let method = IndexFlood::<D>::new()
            .with_index(statistic)
            .with_correlation(correlation)
            .with_replicates(regional.plan.simulations.clone());
        let of_all =
            (over == Pool::WholeRegion).then(|| method.fit(regional.region)).transpose()?;
        Ok(Box::new(move |name, member| {
            let site = member.map(|member| member.site.clone()).transpose()?;
            let near = || regional.neighbourhood(name);
            let fit = match (&of_all, &site) {
                (Some(growth), Some(_)) => growth.at_site(name),
                (Some(growth), None) => growth.ungauged(&near()?.predict(statistic)?),
                (None, Some(site)) => method.fit(&near()?.group_with(site.clone())?)?.at_site(name),
                (None, None) => {
                    let near = near()?;
                    method.fit(near.group())?.ungauged(&near.predict(statistic)?)
                }
            }?;
            let n = site.map_or(0, |site| site.count());
            let details = RegionalDetails {
                index: Some(fit.index()),
                ..regional.details(name, n, fit.rate())
            };
            let rate = fit.rate();
            Ok(Fitted::new(Curve::new(fit), rate, Basis::MoreFloods, details))
        }))
    }
}
