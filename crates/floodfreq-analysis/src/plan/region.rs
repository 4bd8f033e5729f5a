//! The plan of `region`.

use std::collections::HashSet;

use floodfreq_core::Result;
use floodfreq_estimators::{FamilyName, Replicates};
use floodfreq_regional::{IndexStatistic, RegionalMethod};
use floodfreq_samplers::Sampler;

use super::checks::{EFFECTIVE_DRAWS, as_refusal, refusal, require};
use super::clusters::Clusters;
use super::contents::Contents;
use super::descriptors::Descriptors;
use super::history::History;
use super::levels::Levels;
use super::recorder::Recorder;
use super::sampling::{ListLength, Sampling, Threshold};
use super::years::Years;
use crate::options::defaults;
use crate::{RegionOptions, RegionsBy, TableInput};

/// The index of each site of each simulated region is kept, and so many take about a gigabyte.
const MOST_SIMULATED_SITES: usize = 125_000_000;

pub(crate) struct RegionPlan {
    pub(crate) method: RegionalMethod,
    pub(crate) family: FamilyName,
    pub(crate) years: Years,
    pub(crate) sampling: Sampling,
    pub(crate) descriptors: Descriptors,
    /// With none, every gauged site is estimated.
    pub(crate) targets: Vec<String>,
    /// Whether every site that has only descriptors is estimated too.
    pub(crate) with_ungauged: bool,
    /// That of a lone target.
    pub(crate) history: History,
    pub(crate) realisations: Option<TableInput>,
    pub(crate) estimator: RegionalEstimator,
    pub(crate) pooling: Pooling,
    /// With none, the sites are one region.
    pub(crate) clusters: Option<Clusters>,
    pub(crate) with_anderson_darling: bool,
    /// Whether a network predicts the index flood, in place of a regression.
    is_kriged: bool,
    pub(crate) simulations: Replicates,
    pub(crate) levels: Levels,
}

/// How a pooling group is formed.
pub(crate) struct Pooling {
    pub(crate) station_years: usize,
    pub(crate) added: Vec<String>,
    pub(crate) dropped: Vec<String>,
}

/// How a posterior is sampled.
#[derive(Clone, Copy)]
pub(crate) struct Draws {
    effective: usize,
    pub(crate) seed: u64,
}

impl Draws {
    pub(crate) fn sampler(self) -> Sampler {
        Sampler::new().with_seed(self.seed).with_effective_draws(self.effective)
    }

    pub(crate) fn replicates(self) -> Result<Replicates> {
        Ok(Replicates::new(self.effective)?.with_seed(self.seed))
    }
}

pub(crate) enum RegionalEstimator {
    IndexFlood { statistic: IndexStatistic, correlation: f64, over: Pool },
    Posterior { prior: PriorKind, draws: Draws },
    Network { draws: Draws },
}

/// The sites that give an index flood its growth curve.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pool {
    WholeRegion,
    SimilarSites,
}

#[derive(Clone, Copy)]
pub(crate) enum PriorKind {
    Bay,
    Rev,
    Pooled,
}

impl RegionPlan {
    /// `summarised` names the sites if the file has only their L-moments.
    pub(crate) fn new(
        options: &RegionOptions,
        site_column: Option<&str>,
        summarised: Option<&[&str]>,
        contents: Contents<'_>,
        settings: &mut Recorder,
    ) -> Result<Self> {
        options.simulations.within(20..=1_000_000)?;
        options.effective_draws.within(EFFECTIVE_DRAWS)?;
        let (years, mut sampling) =
            Sampling::new(&options.period, &options.coverage, &options.peaks, contents, settings)?;
        if let Sampling::Peaks(rule) = &mut sampling
            && let (ListLength::OfFile, Threshold::Rate(rate)) = (rule.length, rule.threshold)
        {
            rule.length = ListLength::AtRate(rate);
        }
        let levels = Levels::new(&options.levels, true, settings)?;
        let method = settings.or(&options.method, defaults::REGION_METHOD);
        let family = settings.or(&options.distribution, sampling.usual_family());
        let seed = settings.or(&options.seed, defaults::SEED);
        let estimator = RegionalEstimator::new(options, method, family, &sampling, seed, settings)?;
        let simulations = settings.or(&options.simulations, defaults::SIMULATIONS);
        require(
            simulations.saturating_mul(contents.count()) <= MOST_SIMULATED_SITES,
            "so many --simulations of so many sites would not fit in memory; a few thousand are enough",
        )?;
        let catchments = &options.catchments;
        let mut plan = Self {
            method,
            family,
            history: History::new(&options.history, &years, contents, settings)?,
            realisations: settings.get(&options.history.realisations),
            years,
            sampling,
            descriptors: Descriptors::new(catchments, site_column, contents, settings)?,
            targets: settings.get(&options.target).unwrap_or_default(),
            with_ungauged: settings.flag(&options.ungauged),
            estimator,
            pooling: Pooling {
                station_years: settings.or(&catchments.station_years, defaults::STATION_YEARS),
                added: settings.get(&options.pool_add).unwrap_or_default(),
                dropped: settings.get(&options.pool_drop).unwrap_or_default(),
            },
            clusters: Clusters::new(options, settings)?,
            with_anderson_darling: settings.flag(&options.anderson_darling),
            is_kriged: catchments.coordinates.is_given(),
            simulations: as_refusal(Replicates::new(simulations))?.with_seed(seed),
            levels,
        };
        plan.check_combinations(options, contents)?;
        plan.drop_what_is_not_used(options, summarised, contents, settings);
        Ok(plan)
    }

    pub(crate) fn lone_target(&self) -> Option<&str> {
        self.targets
            .first()
            .filter(|_| self.targets.len() == 1 && !self.with_ungauged)
            .map(String::as_str)
    }

    pub(crate) fn needs_a_network(&self) -> bool {
        self.is_kriged || self.method == RegionalMethod::Network
    }

    fn check_combinations(&self, options: &RegionOptions, contents: Contents<'_>) -> Result<()> {
        options.ungauged.needs_option(&options.catchments.sites)?;
        let coordinates = &options.catchments.coordinates;
        coordinates.needs(!self.sampling.is_of_peaks(), "annual maxima, and not peaks")?;
        require(
            !(coordinates.is_given() && options.median_index.is_given()),
            "--coordinates cannot be used with --median-index, since it is the mean flood that is kriged",
        )?;
        for edit in [&options.pool_add, &options.pool_drop] {
            let with_a_group = "a pooling group: --method pooled, bay or rev, or an index flood with --station-years";
            edit.needs(self.estimator.pools(), with_a_group)?;
        }
        let Pooling { added, dropped, .. } = &self.pooling;
        require(
            !added.iter().any(|site| dropped.contains(site)),
            "a site is in both --pool-add and --pool-drop",
        )?;

        require(
            !added.iter().chain(dropped).any(|site| self.lone_target() == Some(site)),
            "--pool-add and --pool-drop name other sites than the target",
        )?;

        let has_history = History::is_asked(&options.history);
        require(
            !has_history || self.method != RegionalMethod::IndexFlood,
            "historical floods and an uncertain rating need a Bayesian method, such as --method network",
        )?;
        let is_gauged =
            |target| contents.count() == 0 || contents.names().any(|name| name == target);
        require(
            !has_history || self.lone_target().is_some_and(is_gauged),
            "historical floods and an uncertain rating are of one gauged site, so they need one such --target",
        )?;
        options
            .history
            .realisations
            .needs(!self.sampling.is_of_peaks(), "annual maxima, and not peaks")
    }

    fn drop_what_is_not_used(
        &mut self,
        options: &RegionOptions,
        summarised: Option<&[&str]>,
        contents: Contents<'_>,
        settings: &mut Recorder,
    ) {
        let gauged: HashSet<&str> =
            contents.names().chain(summarised.unwrap_or_default().iter().copied()).collect();
        let is_ungauged = |site: &String| !gauged.contains(site.as_str());
        let has_ungauged = self.descriptors.sites.iter().any(is_ungauged);
        settings.only_if(has_ungauged, &options.ungauged, "every site of --sites has floods");
        let wants_ungauged =
            self.targets.iter().any(is_ungauged) || (self.with_ungauged && has_ungauged);

        let is_network = self.method == RegionalMethod::Network;
        let pools = self.estimator.pools();
        let catchments = &options.catchments;
        let over_all = "an index flood over all the sites uses no descriptors; --station-years pools the \
                        most similar ones";
        let cuts_by_them = self.clusters.is_some_and(|own| own.by == RegionsBy::Descriptors);
        let is_described = pools || wants_ungauged || is_network || cuts_by_them;
        settings.only_if(is_described, &catchments.sites, over_all);
        settings.only_if(is_described, &catchments.descriptors, over_all);
        let no_group = if is_network { "a network has no pooling group" } else { over_all };
        settings.only_if(pools && catchments.sites.is_given(), &catchments.station_years, no_group);
        self.is_kriged &= wants_ungauged || self.method != RegionalMethod::IndexFlood;
        settings.only_if(
            self.is_kriged,
            &catchments.coordinates,
            "a gauged site's index flood is its own",
        );
        let has_chains =
            is_network || self.targets.is_empty() || !self.targets.iter().all(is_ungauged);
        let no_floods = "an ungauged site has no floods to update its prior with";
        settings.only_if(has_chains, &options.effective_draws, no_floods);

        let has_floods = summarised.is_none();
        let only_summaries = "the file has only L-moments";
        let peaks = &options.peaks;
        let period = &options.period;
        for option in [&peaks.threshold, &peaks.events_per_year, &peaks.years] {
            settings.only_if(has_floods, option, only_summaries);
        }
        settings.only_if(has_floods, &period.season, only_summaries);
        settings.only_if(has_floods, &period.first_year, only_summaries);
        settings.only_if(has_floods, &period.last_year, only_summaries);
        settings.only_if(has_floods, &period.exclude_years, only_summaries);
    }
}

impl RegionalEstimator {
    /// Whether each site has a pooling group.
    pub(crate) fn pools(&self) -> bool {
        matches!(self, Self::Posterior { .. } | Self::IndexFlood { over: Pool::SimilarSites, .. })
    }

    /// What its growth curve is a multiple of.
    pub(crate) fn statistic(&self) -> IndexStatistic {
        match *self {
            Self::IndexFlood { statistic, .. } => statistic,
            Self::Posterior { prior: PriorKind::Bay | PriorKind::Rev, .. } => {
                IndexStatistic::Median
            }
            Self::Posterior { .. } | Self::Network { .. } => IndexStatistic::Mean,
        }
    }

    fn new(
        options: &RegionOptions,
        method: RegionalMethod,
        family: FamilyName,
        sampling: &Sampling,
        seed: u64,
        settings: &mut Recorder,
    ) -> Result<Self> {
        let correlation = settings.or(&options.correlation, defaults::CORRELATION);
        require((0.0..1.0).contains(&correlation), "--correlation is from 0 to below 1")?;
        let effective = settings.or(&options.effective_draws, defaults::REGION_EFFECTIVE_DRAWS);
        let draws = Draws { effective, seed };
        let is_index_flood = method == RegionalMethod::IndexFlood;
        settings.only_if(is_index_flood, &options.correlation, "it is for the index flood");
        settings.only_if(!is_index_flood, &options.effective_draws, "the method is not Bayesian");
        require(
            is_index_flood || (!options.median_index.is_given() && correlation == 0.0),
            "--median-index and --correlation are for --method index-flood",
        )?;
        let prior = match method {
            RegionalMethod::IndexFlood => {
                let is_median = settings.flag(&options.median_index);
                let is_pooled = options.catchments.station_years.is_given();
                return Ok(Self::IndexFlood {
                    statistic: if is_median {
                        IndexStatistic::Median
                    } else {
                        IndexStatistic::Mean
                    },
                    correlation,
                    over: if is_pooled { Pool::SimilarSites } else { Pool::WholeRegion },
                });
            }
            RegionalMethod::Network => {
                require(
                    !sampling.is_of_peaks(),
                    "network is for annual maxima; for peaks use pooled",
                )?;
                check_family_of_network(family)?;
                return Ok(Self::Network { draws });
            }
            RegionalMethod::Bay => PriorKind::Bay,
            RegionalMethod::Rev => PriorKind::Rev,
            RegionalMethod::Pooled => PriorKind::Pooled,
            _ => return Err(refusal(format!("a region cannot be estimated by {method}"))),
        };
        require(
            sampling.is_of_peaks() || method == RegionalMethod::Pooled,
            "bay and rev are for peaks, so they need --threshold or --events-per-year; for annual maxima \
             use pooled",
        )?;
        require(
            family == sampling.usual_family(),
            "other families are for --method index-flood or network",
        )?;
        Ok(Self::Posterior { prior, draws })
    }
}

pub(super) fn check_family_of_network(family: FamilyName) -> Result<()> {
    require(
        matches!(family, FamilyName::Gev | FamilyName::GeneralisedLogistic),
        "network takes --distribution gev or glo",
    )
}
