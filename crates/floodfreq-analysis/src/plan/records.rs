//! The plans of the other analyses of one site.

use floodfreq_core::{Confidence, PeriodKind, Result};
use floodfreq_estimators::{Replicates, TailKind};
use floodfreq_markov::{Margins, Model};

use super::checks::{is_positive, refusal};
use super::contents::Contents;
use super::levels::{self, Levels};
use super::recorder::Recorder;
use super::sampling::{self, MaximaRule, Sampling};
use super::years::Years;
use crate::{
    ExtractOptions, HydrographOptions, InspectOptions, MarkovOptions, TailMethod, TailOptions,
    defaults,
};

pub(crate) fn extract(
    options: &ExtractOptions,
    contents: Contents<'_>,
    settings: &mut Recorder,
) -> Result<(Years, Sampling)> {
    let (years, sampling) =
        Sampling::new(&options.period, &options.coverage, &options.peaks, contents, settings)?;
    if contents.has_continuous() {
        // Even a peak is listed with its year.
        settings.set(&options.period.year_start, &years.kind.first_month());
    }
    Ok((years, sampling))
}

pub(crate) fn inspect(
    options: &InspectOptions,
    contents: Contents<'_>,
    settings: &mut Recorder,
) -> Result<(Years, MaximaRule)> {
    sampling::annual(&options.period, &options.coverage, contents, settings)
}

pub(crate) struct TailPlan {
    pub(crate) years: Years,
    pub(crate) sampling: Sampling,
    pub(crate) kind: TailKind,
    pub(crate) line: TailLine,
    pub(crate) levels: Levels,
}

/// How the quantile plot is carried on.
#[derive(Clone, Copy)]
pub(crate) enum TailLine {
    /// With no `k`, it is the one with the least mean squared error.
    One { method: TailMethod, k: Option<usize> },
    /// One slope below the flooding level, and one above.
    Two { flooding_level: f64, k: usize },
}

impl TailPlan {
    pub(crate) fn new(
        options: &TailOptions,
        contents: Contents<'_>,
        settings: &mut Recorder,
    ) -> Result<Self> {
        options.flooding_level.finite()?;
        options.flooding_level.excludes(&options.method)?;
        options.flooding_level.needs_option(&options.k)?;
        let (years, sampling) =
            Sampling::new(&options.period, &options.coverage, &options.peaks, contents, settings)?;
        let usual_k = match (options.tail.value, options.method.value) {
            (Some(TailKind::Generalised), _) => "half the floods",
            (_, Some(TailMethod::Corrected)) => "the most that can be calibrated",
            _ => "the least mean squared error",
        };
        settings.set(&options.k, usual_k);
        let line = match (settings.get(&options.flooding_level), settings.get(&options.k)) {
            (Some(flooding_level), Some(k)) => TailLine::Two { flooding_level, k },
            (_, k) => {
                TailLine::One { method: settings.or(&options.method, defaults::TAIL_METHOD), k }
            }
        };
        Ok(Self {
            years,
            sampling,
            kind: settings.or(&options.tail, defaults::TAIL),
            line,
            levels: Levels::new(&options.levels, false, settings)?,
        })
    }
}

pub(crate) struct MarkovPlan {
    pub(crate) years: Years,
    pub(crate) step_days: Option<f64>,
    pub(crate) threshold: f64,
    /// With none, it is the one with the least AIC.
    pub(crate) model: Option<Model>,
    /// With none, they are joint only if that agrees with two-stage.
    pub(crate) margins: Option<Margins>,
    pub(crate) lag: usize,
    pub(crate) seed: u64,
    /// None if there are no intervals.
    pub(crate) replicates: Option<Replicates>,
    pub(crate) levels: Levels,
}

impl MarkovPlan {
    pub(crate) fn new(
        options: &MarkovOptions,
        contents: Contents<'_>,
        settings: &mut Recorder,
    ) -> Result<Self> {
        options.threshold.finite()?;
        options.step.positive()?;
        options.lag.within(1..=u32::MAX as usize)?;
        options.replicates.within(0..=100_000)?;
        let threshold = settings.get(&options.threshold);
        let seed = settings.or(&options.seed, defaults::SEED);
        let count = settings.or(&options.replicates, defaults::MARKOV_REPLICATES);
        let heartbeat = options.control.heartbeat(contents.count());
        let replicates = Replicates::new(count).ok().map(|replicates| {
            heartbeat.into_iter().fold(replicates.with_seed(seed), Replicates::with_progress)
        });
        settings.set(&options.model, "the least AIC");
        settings.set(&options.margins, "joint if it agrees with two-stage");
        settings.only_if(replicates.is_some(), &options.seed, "nothing is drawn at random");
        Ok(Self {
            years: Years::new(&options.period, false, contents, settings)?,
            step_days: settings.get(&options.step),
            threshold: threshold.ok_or_else(|| refusal("a Markov chain needs --threshold"))?,
            model: settings.get(&options.model),
            margins: settings.get(&options.margins),
            lag: settings.or(&options.lag, defaults::LAG),
            seed,
            levels: Levels::new(&options.levels, replicates.is_some(), settings)?,
            replicates,
        })
    }
}

pub(crate) struct HydrographPlan {
    pub(crate) years: Years,
    pub(crate) step_days: Option<f64>,
    pub(crate) maxima: MaximaRule,
    pub(crate) window_days: f64,
    /// With none, they suit the river's floods.
    pub(crate) durations: Option<Vec<f64>>,
    pub(crate) levels: Levels,
}

impl HydrographPlan {
    pub(crate) fn new(
        options: &HydrographOptions,
        contents: Contents<'_>,
        settings: &mut Recorder,
    ) -> Result<Self> {
        options.window.positive()?;
        options.step.positive()?;
        options.durations.each("positive", is_positive)?;
        let (years, maxima) =
            sampling::annual(&options.period, &options.coverage, contents, settings)?;
        let maxima = MaximaRule { keeps_large_floods: false, ..maxima };
        settings.only_if(
            false,
            &options.coverage.drop_incomplete_years,
            "hydrographs are always of complete years",
        );
        let (kind, usual_periods) = (PeriodKind::Annual, defaults::HYDROGRAPH_PERIODS);
        settings.set(&options.durations, "from the floods");
        Ok(Self {
            years,
            step_days: settings.get(&options.step),
            maxima,
            window_days: settings.or(&options.window, defaults::WINDOW),
            durations: settings.get(&options.durations),
            levels: Levels {
                with_probabilities: false,
                kind,
                periods: levels::periods(&options.return_periods, usual_periods, kind, settings)?,
                flows: levels::flows(&options.flow, settings)?,
                confidence: Confidence::default(),
                with_intervals: false,
            },
        })
    }
}
