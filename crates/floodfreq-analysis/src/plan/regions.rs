//! The plans of the analyses of many sites.

use floodfreq_core::{Confidence, PeriodKind, Result, ReturnPeriod};
use floodfreq_estimators::{FamilyName, Replicates};
use floodfreq_regional::{IndexStatistic, RegionalMethod};
use floodfreq_samplers::Sampler;
use floodfreq_validation::Split;

use super::checks::{EFFECTIVE_DRAWS, as_refusal, refusal, require};
use super::contents::Contents;
use super::descriptors::Descriptors;
use super::levels::{self, Levels};
use super::recorder::Recorder;
use super::sampling::{self, ListLength, MaximaRule, Sampling, Threshold};
use super::years::Years;
use crate::{CompareMethod, CompareOptions, RegionOptions, defaults};

/// The index of each site of each simulated region is kept, and so many take about a gigabyte.
const MOST_SIMULATED_SITES: usize = 125_000_000;

pub(crate) struct RegionPlan {
    pub(crate) method: RegionalMethod,
    pub(crate) family: FamilyName,
    pub(crate) years: Years,
    pub(crate) sampling: Sampling,
    pub(crate) descriptors: Descriptors,
    /// With none, every site is estimated.
    pub(crate) target: Option<String>,
    pub(crate) estimator: RegionalEstimator,
    /// The size of a pooling group.
    pub(crate) station_years: usize,
    pub(crate) simulations: Replicates,
    pub(crate) levels: Levels,
}

pub(crate) enum RegionalEstimator {
    IndexFlood { statistic: IndexStatistic, correlation: f64, over: Pool },
    Posterior { prior: PriorKind, sampler: Sampler },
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
        let plan = Self {
            method,
            family,
            years,
            sampling,
            descriptors: Descriptors::new(catchments, site_column, contents, settings)?,
            target: settings.get(&options.target),
            estimator,
            station_years: settings.or(&catchments.station_years, defaults::STATION_YEARS),
            simulations: as_refusal(Replicates::new(simulations))?.with_seed(seed),
            levels,
        };
        plan.drop_what_is_not_used(options, summarised, contents, settings);
        Ok(plan)
    }

    fn drop_what_is_not_used(
        &self,
        options: &RegionOptions,
        summarised: Option<&[&str]>,
        contents: Contents<'_>,
        settings: &mut Recorder,
    ) {
        let mut names = contents.names().chain(summarised.unwrap_or_default().iter().copied());
        let is_ungauged =
            self.target.as_ref().is_some_and(|target| !names.any(|name| name == target));
        let pools = !matches!(
            self.estimator,
            RegionalEstimator::IndexFlood { over: Pool::WholeRegion, .. }
        );
        let catchments = &options.catchments;
        let over_all = "an index flood over all the sites uses no descriptors; --station-years pools the \
                        most similar ones";
        settings.only_if(pools || is_ungauged, &catchments.sites, over_all);
        settings.only_if(pools || is_ungauged, &catchments.descriptors, over_all);
        settings.only_if(pools && catchments.sites.is_given(), &catchments.station_years, over_all);
        let no_floods = "an ungauged site has no floods to update its prior with";
        settings.only_if(!is_ungauged, &options.effective_draws, no_floods);

        let (has_floods, only_summaries) = (summarised.is_none(), "the file has only L-moments");
        let (peaks, period) = (&options.peaks, &options.period);
        for option in [&peaks.threshold, &peaks.events_per_year, &peaks.years] {
            settings.only_if(has_floods, option, only_summaries);
        }
        settings.only_if(has_floods, &period.first_year, only_summaries);
        settings.only_if(has_floods, &period.last_year, only_summaries);
        settings.only_if(has_floods, &period.exclude_years, only_summaries);
    }
}

impl RegionalEstimator {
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
        let draws = settings.or(&options.effective_draws, defaults::REGION_EFFECTIVE_DRAWS);
        let is_index_flood = method == RegionalMethod::IndexFlood;
        settings.only_if(is_index_flood, &options.correlation, "it is for the index flood");
        settings.only_if(!is_index_flood, &options.effective_draws, "the method is not Bayesian");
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
            family == sampling.usual_family()
                && !options.median_index.is_given()
                && correlation == 0.0,
            "--distribution, --median-index and --correlation are for --method index-flood",
        )?;
        Ok(Self::Posterior {
            prior,
            sampler: Sampler::new().with_seed(seed).with_effective_draws(draws),
        })
    }
}

pub(crate) struct ComparePlan {
    pub(crate) years: Years,
    pub(crate) maxima: MaximaRule,
    pub(crate) descriptors: Descriptors,
    pub(crate) station_years: usize,
    pub(crate) methods: Vec<CompareMethod>,
    pub(crate) calibration_years: usize,
    pub(crate) split: Split,
    pub(crate) periods: Vec<ReturnPeriod>,
    pub(crate) confidence: Confidence,
    pub(crate) seed: u64,
}

impl ComparePlan {
    pub(crate) fn new(
        options: &CompareOptions,
        site_column: Option<&str>,
        contents: Contents<'_>,
        settings: &mut Recorder,
    ) -> Result<Self> {
        options.calibration_years.within(4..=u16::MAX.into())?;
        options.methods.not_empty()?;
        let (years, maxima) =
            sampling::annual(&options.period, &options.coverage, contents, settings)?;
        let calibration_years =
            settings.or(&options.calibration_years, defaults::CALIBRATION_YEARS);
        let split =
            if settings.flag(&options.random_split) { Split::at_random } else { Split::by_time };
        let (catchments, usual_periods) = (&options.catchments, defaults::COMPARE_PERIODS);
        let plan = Self {
            years,
            maxima,
            periods: levels::periods(
                &options.return_periods,
                usual_periods,
                PeriodKind::Annual,
                settings,
            )?,
            confidence: levels::confidence(&options.level, settings)?,
            descriptors: Descriptors::new(catchments, site_column, contents, settings)?,
            station_years: settings.or(&catchments.station_years, defaults::STATION_YEARS),
            methods: settings.or(&options.methods, defaults::COMPARE_METHODS.to_vec()),
            calibration_years,
            split: split(calibration_years),
            seed: settings.or(&options.seed, defaults::SEED),
        };

        use CompareMethod::{Bayes, Bootstrap, IndexFlood, Pooled};
        let has_any = |kinds: &[CompareMethod]| plan.methods.iter().any(|own| kinds.contains(own));
        let no_intervals = "only bootstrap, bayes and pooled have intervals to score";
        settings.only_if(has_any(&[Bootstrap, Bayes, Pooled]), &options.level, no_intervals);
        let pools = has_any(&[IndexFlood, Pooled]) && catchments.sites.is_given();
        // A site that lacks a descriptor is scored by no method.
        let drops_sites = contents.names().any(|name| plan.descriptors.lacks_any(name));
        let at_site = "none of the methods is regional";
        settings.only_if(pools || drops_sites, &catchments.sites, at_site);
        settings.only_if(pools || drops_sites, &catchments.descriptors, at_site);
        settings.only_if(pools, &catchments.station_years, at_site);
        Ok(plan)
    }
}
