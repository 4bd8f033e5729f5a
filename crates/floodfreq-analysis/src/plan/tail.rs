//! The plan of `tail`.

use floodfreq_core::Result;
use floodfreq_estimators::{Replicates, Slope, TailKind, TailLine};

use super::contents::Contents;
use super::levels::Levels;
use super::recorder::Recorder;
use super::sampling::Sampling;
use super::years::Years;
use crate::control::Counter;
use crate::options::defaults;
use crate::{TailMethod, TailOptions};

pub(crate) struct TailPlan {
    pub(crate) years: Years,
    pub(crate) sampling: Sampling,
    pub(crate) kind: TailKind,
    /// What the report calls the line.
    pub(crate) method: TailMethod,
    pub(crate) line: TailLine,
    /// With none, the floods choose it.
    pub(crate) k: Option<usize>,
    pub(crate) censored_above: Option<f64>,
    pub(crate) replicates: Replicates,
    pub(crate) levels: Levels,
}

impl TailMethod {
    pub(crate) fn line(self) -> TailLine {
        match self {
            Self::Hill => TailLine::Straight(Slope::Hill),
            Self::Zipf => TailLine::Straight(Slope::Zipf),
            Self::Kernel => TailLine::Straight(Slope::Biweight),
            Self::Corrected => TailLine::Corrected,
        }
    }
}

impl TailPlan {
    pub(crate) fn new(
        options: &TailOptions,
        contents: Contents<'_>,
        counter: &Counter,
        settings: &mut Recorder,
    ) -> Result<Self> {
        options.flooding_level.finite()?;
        options.flooding_level.excludes(&options.method)?;
        options.flooding_level.excludes(&options.censored_above)?;
        options.flooding_level.needs_option(&options.k)?;
        options.undistorted.needs_option(&options.flooding_level)?;
        options.censored_above.finite()?;
        options.replicates.within(1..=100_000)?;
        let (years, sampling) =
            Sampling::new(&options.period, &options.coverage, &options.peaks, contents, settings)?;
        let usual_k = match (options.tail.value, options.method.value) {
            _ if options.censored_above.is_given() => "half the floods",
            (Some(TailKind::Generalised), _) => "half the floods",
            (_, Some(TailMethod::Corrected)) => "the most that can be calibrated",
            _ => "the least mean squared error",
        };
        settings.set(&options.k, usual_k);
        let method = options.method.value.unwrap_or(defaults::TAIL_METHOD);
        let line = match settings.get(&options.flooding_level) {
            Some(level) if settings.flag(&options.undistorted) => TailLine::Undistorted(level),
            Some(level) => TailLine::TwoSlopes(level),
            None => settings.or(&options.method, method).line(),
        };

        let with_intervals = options.levels.level.is_given() || options.replicates.is_given();
        let count = settings.or(&options.replicates, defaults::TAIL_REPLICATES);
        let replicates =
            Replicates::new(count)?.with_seed(settings.or(&options.seed, defaults::SEED));
        let why_not = "there are no intervals without --level";
        settings.only_if(with_intervals, &options.replicates, why_not);
        settings.only_if(with_intervals, &options.seed, why_not);
        Ok(Self {
            years,
            sampling,
            kind: settings.or(&options.tail, defaults::TAIL),
            method,
            line,
            k: settings.get(&options.k),
            censored_above: settings.get(&options.censored_above),
            replicates: replicates.with_progress(counter.heartbeat(contents.count())),
            levels: Levels::new(&options.levels, with_intervals, settings)?,
        })
    }
}
