//! What is asked of a fitted curve.

use floodfreq_core::{Confidence, PeriodKind, Result, ReturnPeriod};

use super::checks::as_refusal;
use super::contents::Contents;
use super::recorder::Recorder;
use crate::options::{LevelOptions, Setting, defaults};

#[derive(Clone, Debug)]
pub(crate) struct Levels {
    pub(crate) kind: PeriodKind,
    pub(crate) periods: Vec<ReturnPeriod>,
    /// Those whose rarity is wanted.
    pub(crate) flows: Vec<f64>,
    pub(crate) confidence: Confidence,
    pub(crate) with_intervals: bool,
    /// Whether each period has its exceedance probability beside it.
    pub(crate) with_probabilities: bool,
}

impl Levels {
    pub(super) fn new(
        options: &LevelOptions,
        with_intervals: bool,
        settings: &mut Recorder,
    ) -> Result<Self> {
        let kind = settings.or(&options.period_kind, defaults::PERIOD_KIND);
        let levels = Self {
            kind,
            periods: periods(&options.return_periods, defaults::RETURN_PERIODS, kind, settings)?,
            flows: flows(&options.flow, settings)?,
            confidence: confidence(&options.level, settings)?,
            with_intervals,
            with_probabilities: false,
        };
        settings.only_if(with_intervals, &options.level, "there are no intervals");
        Ok(levels)
    }

    /// With the Bulletin's usual periods, and with the confidence of any specification.
    pub(super) fn of_bulletin(
        options: &LevelOptions,
        with_intervals: bool,
        contents: Contents<'_>,
        settings: &mut Recorder,
    ) -> Result<Self> {
        let mut options = options.clone();
        options.return_periods.value.get_or_insert_with(|| defaults::BULLETIN_PERIODS.to_vec());
        let specified = contents.sites().find_map(|site| site.specification()?.confidence);
        options.level.value = options.level.value.or(specified);
        Ok(Self { with_probabilities: true, ..Self::new(&options, with_intervals, settings)? })
    }
}

pub(super) fn periods(
    option: &Setting<Vec<f64>>,
    default: &[f64],
    kind: PeriodKind,
    settings: &mut Recorder,
) -> Result<Vec<ReturnPeriod>> {
    option.not_empty()?;
    let years = settings.or(option, default.to_vec());
    as_refusal(years.into_iter().map(|years| period(years, kind)).collect())
}

pub(crate) fn period(years: f64, kind: PeriodKind) -> Result<ReturnPeriod> {
    match kind {
        PeriodKind::Recurrence => ReturnPeriod::recurrence(years),
        _ => ReturnPeriod::annual(years),
    }
}

pub(super) fn flows(option: &Setting<Vec<f64>>, settings: &mut Recorder) -> Result<Vec<f64>> {
    option.each("a number", |flow| flow.is_finite())?;
    Ok(settings.get(option).unwrap_or_default())
}

pub(super) fn confidence(option: &Setting<f64>, settings: &mut Recorder) -> Result<Confidence> {
    as_refusal(Confidence::new(settings.or(option, defaults::LEVEL)))
}
