//! A region's tests, and each site's curve by the regional method.

use std::collections::HashMap;

use floodfreq_bayes::Bayes;
use floodfreq_core::{Result, Warning, error};
use floodfreq_distributions::Continuous;
use floodfreq_distributions::private::ForFamily;
use floodfreq_estimators::{Ensemble, ExtremeValueCurve, Replicates};
use floodfreq_regional::{IndexFlood, IndexStatistic, Neighbourhood, Network, Region};
use ndarray::aview1;

use super::{Fitted, group};
use crate::checks::Basis;
use crate::floods::low;
use crate::floods::members::Member;
use crate::plan::low_floods::LowFloods;
use crate::plan::region::{Draws, Pool, Pooling, PriorKind, RegionPlan, RegionalEstimator};
use crate::report::{Curve, Floods, Notes, RegionSummary, RegionalDetails, Values};

/// The draws from its prior that stand for an ungauged site.
const UNGAUGED_DRAWS: usize = 20_000;

/// From a site's name and its part of the file, which an ungauged site lacks, to its curve.
pub(crate) type SiteEstimator<'a> =
    Box<dyn Fn(&str, Option<&Member>, &mut Notes) -> Result<Fitted<RegionalDetails>> + Sync + 'a>;

pub(crate) struct Regional<'a> {
    region: &'a Region,
    plan: &'a RegionPlan,
    /// Each site's D among all.
    discordancy: HashMap<&'a str, f64>,
    /// For that method, or to krige an index flood.
    network: Option<Network>,
}

impl<'a> Regional<'a> {
    pub(crate) fn new(region: &'a Region, plan: &'a RegionPlan, notes: &mut Notes) -> Result<Self> {
        let network = plan.needs_a_network().then(|| Network::fit(region)).transpose()?;
        notes.warn(network.iter().flat_map(Network::warnings));
        let discordancy = notes.optional("discordancy", region.discordancy());
        let names = region.sites().iter().map(|site| site.name());
        let discordancy = names.zip(discordancy.unwrap_or_default()).collect();
        Ok(Self { region, plan, discordancy, network })
    }

    /// Tests the pooling group of a lone target, and otherwise all the sites.
    pub(crate) fn summarise(&self, notes: &mut Notes) -> Result<RegionSummary> {
        let plan = self.plan;
        let group = |target| {
            group::with_target(self.region, &self.neighbourhood(target).ok()?, target).ok()
        };
        let is_uncut = plan.clusters.is_none();
        let sites =
            plan.lone_target().filter(|_| is_uncut && plan.estimator.pools()).and_then(group);
        let sites = sites.unwrap_or_else(|| self.region.clone());
        let (likeness, unlike) = group::likeness(&sites, plan, notes)?;
        if matches!(plan.estimator, RegionalEstimator::IndexFlood { over: Pool::WholeRegion, .. }) {
            notes.warn(unlike);
        }
        Ok(RegionSummary {
            method: plan.method,
            distribution: plan.family,
            period_kind: plan.levels.kind,
            level: plan.levels.confidence.probability(),
            descriptors: plan.descriptors.names.clone(),
            likeness,
            regions: Vec::new(),
            region: sites,
            places: plan.descriptors.places.clone(),
        })
    }

    pub(crate) fn estimator(&'a self) -> Result<SiteEstimator<'a>> {
        match self.plan.estimator {
            RegionalEstimator::IndexFlood { statistic, correlation, over } => self
                .plan
                .family
                .apply(ByIndexFlood { regional: self, statistic, correlation, over }),
            RegionalEstimator::Posterior { prior, draws } => {
                Ok(Box::new(move |name, member, notes| {
                    self.by_bayes(prior, draws, name, member, notes)
                }))
            }
            RegionalEstimator::Network { draws } => {
                Ok(Box::new(move |name, member, notes| self.by_network(draws, name, member, notes)))
            }
        }
    }

    /// A warning for each edit that leaves the pooling group of a lone target as it would have been.
    pub(crate) fn idle_edits(&self) -> Vec<Warning> {
        let Pooling { added, dropped, station_years } = &self.plan.pooling;
        let target = self.plan.lone_target().filter(|_| !(added.is_empty() && dropped.is_empty()));
        let Some(target) = target else { return Vec::new() };
        let is_chosen = |site: &String| {
            let mut others = dropped.iter().filter(|&other| other != site);
            let near = self
                .all_but(target)
                .and_then(|all| others.try_fold(all, |near, other| near.without_site(other)));
            near.and_then(|near| near.within(*station_years))
                .is_ok_and(|near| near.group().site(site).is_ok())
        };
        let idle =
            |option: &str, reason| Warning::OptionIgnored { option: option.to_owned(), reason };
        let needless = added.iter().filter(|site| is_chosen(site));
        let absent = dropped.iter().filter(|site| !is_chosen(site));
        needless
            .map(|site| idle("pool-add", format!("{site} is in the pooling group already")))
            .chain(
                absent.map(|site| idle("pool-drop", format!("{site} is not in the pooling group"))),
            )
            .collect()
    }

    /// Before it is narrowed to a pooling group.
    fn all_but(&self, name: &str) -> Result<Neighbourhood> {
        match self.region.site(name) {
            Ok(_) => Neighbourhood::of_site(self.region, name),
            Err(_) => Neighbourhood::of_new_site(self.region, self.plan.descriptors.complete(name)),
        }
    }

    /// With the user's edits, and with a kriged index flood if there is a network.
    fn neighbourhood(&self, name: &str) -> Result<Neighbourhood> {
        let plan = self.plan;
        let mut near = self.all_but(name)?;
        for site in plan.pooling.dropped.iter().filter(|&site| site != name) {
            near = near.without_site(site)?;
        }
        near = near.with_seed(plan.simulations.seed()).within(plan.pooling.station_years)?;
        for site in plan.pooling.added.iter().filter(|&site| site != name) {
            near = near.with_site(site)?;
        }
        Ok(match &self.network {
            Some(network) => {
                near.with_index(network.index(&plan.descriptors.catchment(self.region, name))?)
            }
            None => near,
        })
    }

    /// `near` is its neighbourhood, if it has a pooling group.
    fn details(
        &self,
        name: &str,
        near: Option<&Neighbourhood>,
        notes: &mut Notes,
    ) -> Result<RegionalDetails> {
        let mut pooling_group = None;
        if let Some(near) = near {
            let group = group::with_target(self.region, near, name)?;
            // A group of all the sites is not repeated for each of them.
            if group.sites().len() < self.region.sites().len() || !self.plan.targets.is_empty() {
                pooling_group = Some(group::describe(&group, near, self.plan, notes)?);
            }
        }
        let discordancy = self.discordancy.get(name).copied();
        Ok(RegionalDetails {
            n: 0,
            events_per_year: None,
            index: None,
            pooled_sites: None,
            discordancy,
            discordant: discordancy.map(|own| own > self.region.critical_discordancy()),
            flood_richness: None,
            region: None,
            seasonality: None,
            pooling_group,
            catchment: self.descriptors_if_ungauged(name),
        })
    }

    fn descriptors_if_ungauged(&self, name: &str) -> Option<Values> {
        let descriptors = &self.plan.descriptors;
        let is_ungauged = self.region.site(name).is_err() && descriptors.has(name);
        is_ungauged.then(|| descriptors.names.iter().cloned().zip(descriptors.of(name)).collect())
    }

    fn by_bayes(
        &self,
        kind: PriorKind,
        draws: Draws,
        name: &str,
        member: Option<&Member>,
        notes: &mut Notes,
    ) -> Result<Fitted<RegionalDetails>> {
        let near = self.neighbourhood(name)?;
        let prior = match kind {
            PriorKind::Bay => near.bay(),
            PriorKind::Rev => near.rev(),
            PriorKind::Pooled => near.pooled(),
        }?;
        let floods = member.map(floods_of).transpose()?;
        let curves = match floods {
            Some(floods) => self.by_chains(prior.bayes(), draws, floods, <[f64]>::to_vec)?,
            None => prior.ungauged(&Replicates::new(UNGAUGED_DRAWS)?.with_seed(draws.seed))?,
        };
        let rate = floods.map_or_else(|| curves.curves()[0].rate(), Floods::rate);
        let details = RegionalDetails {
            n: floods.map_or(0, |floods| floods.values().len()),
            events_per_year: rate,
            pooled_sites: Some(near.group().sites().len()),
            ..self.details(name, Some(&near), notes)?
        };
        Ok(Fitted::new(Curve::new(curves), rate, Basis::MoreFloods, details))
    }

    fn by_network(
        &self,
        draws: Draws,
        name: &str,
        member: Option<&Member>,
        notes: &mut Notes,
    ) -> Result<Fitted<RegionalDetails>> {
        let network = self
            .network
            .as_ref()
            .ok_or_else(|| error!(InvalidArgument, "no network was fitted"))?;
        let floods = member.map(floods_of).transpose()?.cloned().unwrap_or_else(Floods::none);
        let years = floods.years().unwrap_or_default();
        let catchment = self.plan.descriptors.catchment(self.region, name).with_years(years);
        let prior = network.prior(&catchment, self.plan.family)?;
        let details = RegionalDetails {
            n: floods.values().len(),
            flood_richness: (!years.is_empty()).then(|| prior.flood_richness()),
            ..self.details(name, None, notes)?
        };
        let floods = low::set_apart(floods, LowFloods::ZerosCensored, notes).map_err(|_| {
            error!(TooFewValues, "a record with dry years needs three that are not")
        })?;
        let curves = if self.plan.realisations.is_some() {
            self.by_chains(prior.bayes(), draws, &floods, |maxima| prior.in_usual_years(maxima))?
        } else {
            prior.posterior(&floods.evidence()?, &draws.replicates()?)?
        };
        Ok(Fitted {
            low: Some(floods.low),
            ..Fitted::new(Curve::new(curves), None, Basis::MoreFloods, details)
        })
    }

    /// `adjust` is applied to the gauged floods, and to each realisation of them.
    fn by_chains(
        &self,
        bayes: Bayes,
        draws: Draws,
        floods: &Floods,
        adjust: impl Fn(&[f64]) -> Vec<f64>,
    ) -> Result<Ensemble<ExtremeValueCurve>> {
        let bayes = bayes.with_sampler(draws.sampler());
        let evidence = floods.evidence()?;
        let Some(mut versions) = super::posterior::uncensored_realisations(floods) else {
            return Ok(bayes.fit_evidence(&evidence)?.ensemble());
        };
        for mut version in versions.rows_mut() {
            let adjusted = adjust(&version.to_vec());
            version.assign(&aview1(&adjusted));
        }
        let evidence = evidence.clone().with_exact(&adjust(evidence.exact()))?;
        Ok(bayes.fit_realisations(&evidence, versions.view())?.ensemble())
    }
}

fn floods_of(member: &Member) -> Result<&Floods> {
    match (&member.floods, &member.site) {
        (Some(floods), _) => Ok(floods),
        (None, Err(fault)) => Err(fault.clone()),
        (None, Ok(_)) => {
            Err(error!(InvalidData, "this method needs the floods, not their L-moments"))
        }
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
        Ok(Box::new(move |name, member, notes| {
            let site = member.map(|member| member.site.clone()).transpose()?;
            let (fit, near) = match (&of_all, &site) {
                (Some(growth), Some(_)) => (growth.at_site(name)?, None),
                (Some(growth), None) => {
                    (growth.ungauged(&regional.neighbourhood(name)?.predict(statistic)?)?, None)
                }
                (None, Some(site)) => {
                    let near = regional.neighbourhood(name)?;
                    (method.fit(&near.group_with(site.clone())?)?.at_site(name)?, Some(near))
                }
                (None, None) => {
                    let near = regional.neighbourhood(name)?;
                    (method.fit(near.group())?.ungauged(&near.predict(statistic)?)?, Some(near))
                }
            };
            let rate = fit.rate();
            let details = RegionalDetails {
                n: site.map_or(0, |site| site.count()),
                events_per_year: rate,
                index: Some(fit.index()),
                ..regional.details(name, near.as_ref(), notes)?
            };
            Ok(Fitted::new(Curve::new(fit), rate, Basis::MoreFloods, details))
        }))
    }
}
