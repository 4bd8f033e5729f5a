//! The plans of the Monte Carlo studies.

use std::path::PathBuf;

use floodfreq_core::{Confidence, PeriodKind, Result, ReturnPeriod};
use floodfreq_estimators::{AnyEstimator, FamilyName, GpdMethod, IntervalMethod, MethodName};
use floodfreq_regional::{Configuration, RegionalMethod};

use super::checks::{as_refusal, refusal, require};
use super::levels;
use super::recorder::Recorder;
use crate::options::{ReplicateOptions, defaults};
use crate::{IntervalName, RegionalStudyOptions, StudyOptions};

/// The draws of a chain that are thrown away, as in Ribatet and others (2007).
pub(crate) const BURN_IN: usize = 2000;

/// How many replicates are run, and what becomes of them.
pub(crate) struct Replication {
    pub(crate) replicates: usize,
    pub(crate) confidence: Confidence,
    pub(crate) seed: u64,
    pub(crate) extent: Extent,
}

pub(crate) enum Extent {
    Whole { timing: bool },
    Shard { number: usize, count: usize, path: PathBuf },
}

impl Replication {
    fn new(options: &ReplicateOptions, settings: &mut Recorder) -> Result<Self> {
        options.replicates.within(1..=1_000_000_000)?;
        options.save.needs_option(&options.shard)?;
        options.timing.excludes(&options.shard)?;
        let timing = settings.flag(&options.timing);
        let extent = match settings.get(&options.shard) {
            None => Extent::Whole { timing },
            Some((number, count)) => {
                require(
                    (1..=count).contains(&number),
                    "--shard is a part and the number of parts, from 1/4 to 4/4",
                )?;
                let usual = format!("study-{number}-of-{count}.json").into();
                Extent::Shard { number, count, path: settings.or(&options.save, usual) }
            }
        };
        Ok(Self {
            replicates: settings.or(&options.replicates, defaults::STUDY_REPLICATES),
            confidence: levels::confidence(&options.level, settings)?,
            seed: settings.or(&options.seed, defaults::SEED),
            extent,
        })
    }
}

pub(crate) struct StudyPlan {
    pub(crate) estimators: Estimators,
    pub(crate) sizes: Vec<usize>,
    pub(crate) shapes: Vec<f64>,
    pub(crate) contamination: f64,
    pub(crate) periods: Vec<ReturnPeriod>,
    /// None if intervals are not scored.
    pub(crate) intervals: Option<ScoredIntervals>,
    pub(crate) replication: Replication,
}

pub(crate) enum OfMaxima {
    Plain(AnyEstimator),
    Bayes,
    Bulletin17c,
}

pub(crate) enum Estimators {
    Gev(Vec<(MethodName, OfMaxima)>),
    /// Bayes has no estimator.
    Gpd(Vec<(MethodName, Option<GpdMethod>)>),
}

#[derive(Clone, Copy)]
pub(crate) struct ScoredIntervals {
    /// With none, each estimator has its default.
    pub(crate) method: Option<IntervalMethod>,
    pub(crate) bootstrap_replicates: usize,
}

impl StudyPlan {
    pub(crate) fn new(options: &StudyOptions, settings: &mut Recorder) -> Result<Self> {
        options.sizes.each("from 3 to a million", |size| (3..=1_000_000).contains(size))?;
        options.shapes.each("a number", |shape| shape.is_finite())?;
        options.methods.not_empty()?;
        options.bootstrap_replicates.within(19..=1_000_000)?;
        options.contamination.within(0.0..=1.0)?;
        let family = settings.or(&options.distribution, FamilyName::Gev);
        let methods = settings.or(&options.methods, defaults::STUDY_METHODS.to_vec());
        let estimators = Estimators::new(family, &methods)?;
        let kind =
            if family == FamilyName::Gpd { PeriodKind::Recurrence } else { PeriodKind::Annual };
        let replication = Replication::new(&options.run, settings)?;
        Ok(Self {
            sizes: settings.or(&options.sizes, defaults::SIZES.to_vec()),
            shapes: settings.or(&options.shapes, defaults::SHAPES.to_vec()),
            contamination: settings.or(&options.contamination, defaults::CONTAMINATION),
            periods: levels::periods(
                &options.return_periods,
                defaults::STUDY_PERIODS,
                kind,
                settings,
            )?,
            intervals: ScoredIntervals::new(options, &estimators.usual_intervals(), settings),
            estimators,
            replication,
        })
    }
}

impl Estimators {
    fn new(family: FamilyName, methods: &[MethodName]) -> Result<Self> {
        let of_maxima = |&method: &MethodName| match method {
            MethodName::Bayes => Ok((method, OfMaxima::Bayes)),
            MethodName::Bulletin17c => Ok((method, OfMaxima::Bulletin17c)),
            _ => Ok((method, OfMaxima::Plain(AnyEstimator::new(family, method)?))),
        };
        let of_peaks = |&method: &MethodName| match method {
            MethodName::Bayes => Ok((method, None)),
            _ => Ok((method, Some(method.for_peaks()?))),
        };
        match family {
            FamilyName::Gev => as_refusal(methods.iter().map(of_maxima).collect()).map(Self::Gev),
            FamilyName::Gpd => as_refusal(methods.iter().map(of_peaks).collect()).map(Self::Gpd),
            _ => Err(refusal(format!("a study is of the gev or the gpd, not of the {family}"))),
        }
    }

    /// The default intervals of those that have a choice.
    fn usual_intervals(&self) -> Vec<IntervalMethod> {
        match self {
            Self::Gev(all) => {
                let usual = |(_, own): &(MethodName, OfMaxima)| match own {
                    OfMaxima::Plain(estimator) => Some(estimator.interval_method()),
                    OfMaxima::Bayes | OfMaxima::Bulletin17c => None,
                };
                all.iter().filter_map(usual).collect()
            }
            Self::Gpd(all) => {
                all.iter().filter_map(|(_, own)| Some((*own)?.interval_method())).collect()
            }
        }
    }
}

impl ScoredIntervals {
    fn new(
        options: &StudyOptions,
        usual: &[IntervalMethod],
        settings: &mut Recorder,
    ) -> Option<Self> {
        let name = settings.or(&options.interval, Some(IntervalName::None));
        let count = settings.or(&options.bootstrap_replicates, defaults::BOOTSTRAP_REPLICATES);
        let are_scored = name != Some(IntervalName::None);
        let bootstraps =
            usual.iter().any(|&own| name.unwrap_or(IntervalName::of(own)).is_bootstrap());
        settings.only_if(
            are_scored,
            &options.run.level,
            "intervals are scored only with --interval",
        );
        settings.only_if(bootstraps, &options.bootstrap_replicates, "no interval is by bootstrap");
        let method = name.and_then(IntervalName::method);
        if method.is_some() && usual.is_empty() {
            settings
                .partly(&options.interval, "bayes and b17c have intervals of their own".to_owned());
        }
        are_scored.then_some(Self { method, bootstrap_replicates: count })
    }
}

pub(crate) struct RegionalStudyPlan {
    pub(crate) configuration: Configuration,
    pub(crate) methods: Vec<RegionalMethod>,
    pub(crate) iterations: usize,
    pub(crate) replication: Replication,
}

impl RegionalStudyPlan {
    pub(crate) fn new(options: &RegionalStudyOptions, settings: &mut Recorder) -> Result<Self> {
        options.iterations.within(BURN_IN + 500..=1_000_000)?;
        options.methods.not_empty()?;
        let number = settings.or(&options.configuration, defaults::CONFIGURATION);
        let target_size = settings.or(&options.target_size, defaults::TARGET_SIZE);
        let mut configuration = as_refusal(Configuration::new(number, target_size))?;
        if settings.flag(&options.as_published) {
            configuration = configuration.as_published();
        }
        let methods = settings.or(&options.methods, defaults::REGIONAL_STUDY_METHODS.to_vec());
        super::checks::require(
            !methods.contains(&RegionalMethod::Network),
            "network is for annual maxima, and these regions have peaks",
        )?;
        let iterations = settings.or(&options.iterations, defaults::ITERATIONS);
        let samples = methods.iter().any(|&method| method != RegionalMethod::IndexFlood);
        settings.only_if(samples, &options.iterations, "the index flood runs no chain");
        let replication = Replication::new(&options.run, settings)?;
        Ok(Self { configuration, methods, iterations, replication })
    }
}
