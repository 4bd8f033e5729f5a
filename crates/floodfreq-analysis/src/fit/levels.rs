//! The return levels and the rarity of flows, for any curve.

use floodfreq_bayes::Posterior;
use floodfreq_core::{
    Confidence, ErrorKind, FrequencyCurve, Interval, PeriodKind, Result, ReturnPeriod, Uncertainty,
    Warning, ensure,
};
use floodfreq_estimators::{Ensemble, ExtremeValueCurve, Predictive, Rarity};
use ndarray::Array1;

use super::Fitted;
use crate::checks::short_record::Reach;
use crate::checks::{self, short_record};
use crate::plan::levels::{Levels, period};
use crate::report::{
    Curve, Estimate, Floods, FlowRarity, Kept, Notes, PosteriorLevel, ReturnLevel,
};

impl<D> Fitted<D> {
    pub(crate) fn estimate(
        self,
        floods: Option<Floods>,
        levels: &Levels,
        notes: &mut Notes,
    ) -> Result<Estimate<D>> {
        let floods = floods.map(|floods| Floods { low: self.low.unwrap_or(floods.low), ..floods });
        if let Some(floods) = floods.as_ref().filter(|_| !self.is_checked) {
            let curve =
                self.stand_in.as_ref().map_or(&self.curve as &dyn FrequencyCurve, |own| own);
            notes.flag(checks::of_result(curve, floods, self.basis));
        }
        let Self { curve, rate, basis, details, .. } = self;
        let mut kept = Kept { curve, others: Vec::new(), rate, floods, levels: levels.clone() };
        let is_a_river = kept.is_a_river();
        if is_a_river {
            kept.curve = kept.curve.non_negative(kept.floods.as_ref().map_or(&[], Floods::values));
        }

        let estimates = kept.estimates(&levels.periods, notes);
        notes.warn(kept.curve.warnings());
        let intervals = kept.intervals(notes)?;
        let mut return_levels = rows(levels, &estimates, intervals.as_deref(), notes);
        if let Some(draws) = Draws::of(&kept.curve) {
            draws.add_to(&mut return_levels, &levels.periods, is_a_river);
        }
        if let Some(floods) = &kept.floods {
            let reaches: Vec<Reach> = return_levels.iter().filter_map(reach).collect();
            notes.flag(short_record::check(floods, basis, &reaches));
        }

        kept.levels.with_intervals = intervals.is_some();
        let rarity = levels.flows.iter().map(|&flow| kept.rarity(flow, intervals.is_some(), notes));
        let rarity = rarity.collect::<Result<_>>()?;
        let kept = Some(Box::new(kept));
        Ok(Estimate { details, return_levels, rarity, kept, sketch: None }.keeping(notes.keeping))
    }
}

impl<D> Estimate<D> {
    /// For the other crates: the rows of other periods, as the report would have given them, and their warnings.
    /// They have limits if a probability is given, or with `Some(None)` at the report's own.
    #[doc(hidden)]
    pub fn levels_at(
        &self,
        years: &[f64],
        probability: Option<Option<f64>>,
    ) -> Result<(Vec<ReturnLevel>, Vec<Warning>)> {
        let kept = self.whole()?;
        let periods = years.iter().map(|&years| period(years, kept.levels.kind));
        let levels = Levels {
            periods: periods.collect::<Result<_>>()?,
            confidence: probability
                .flatten()
                .map_or(Ok(kept.levels.confidence), Confidence::new)?,
            ..kept.levels.clone()
        };
        let mut notes = Notes::default();
        let estimates = kept.estimates(&levels.periods, &mut notes);
        let intervals =
            probability.map(|_| kept.curve.intervals(&levels.periods, levels.confidence));
        let rows = rows(&levels, &estimates, intervals.transpose()?.as_deref(), &mut notes);
        Ok((rows, notes.take_warnings().0))
    }

    /// For the other crates: the same for the periods of other flows, without limits.
    #[doc(hidden)]
    pub fn rarity_of(&self, flows: &[f64]) -> Result<(Vec<FlowRarity>, Vec<Warning>)> {
        let kept = self.whole()?;
        let mut notes = Notes::default();
        ensure!(
            flows.iter().all(|flow| flow.is_finite()),
            InvalidArgument,
            "a flow must be a number"
        );
        let rarity = flows.iter().map(|&flow| kept.rarity(flow, false, &mut notes));
        Ok((rarity.collect::<Result<_>>()?, notes.take_warnings().0))
    }
}

impl Kept {
    /// Sea levels and the like can be negative, and their record then shows it.
    fn is_a_river(&self) -> bool {
        let values = self.floods.as_ref().map_or(&[][..], Floods::values);
        values.iter().chain(&self.threshold()).all(|&flood| flood >= 0.0)
    }

    /// The flow below which the curve says nothing.
    fn threshold(&self) -> Option<f64> {
        let of_peaks = self.floods.as_ref().and_then(Floods::peaks).map(|peaks| peaks.threshold());
        of_peaks.or_else(|| Some(self.curve.return_level(ReturnPeriod::from_rate(self.rate?))))
    }

    fn censored_below(&self) -> Option<f64> {
        self.floods.as_ref()?.low.threshold()
    }

    /// There is none below the threshold.
    fn estimates(&self, periods: &[ReturnPeriod], notes: &mut Notes) -> Vec<Option<f64>> {
        let threshold = self.threshold();
        let is_a_river = self.is_a_river();
        let censored_below = self.censored_below();
        let one = |&period: &ReturnPeriod| {
            let level = self.curve.covers(period).then(|| self.curve.return_level(period));
            let level = level.filter(|&level| threshold.is_none_or(|threshold| level > threshold));
            let years = period.years();
            notes.warn(level.is_none().then_some(Warning::BelowThreshold { years }));
            notes.flag((is_a_river && level == Some(0.0)).then_some(Warning::NoFlow { years }));
            let is_low =
                level.zip(censored_below).is_some_and(|(level, low)| level != 0.0 && level < low);
            notes.flag(is_low.then_some(Warning::AmongLowOutliers { years }));
            level
        };
        periods.iter().map(one).collect()
    }

    /// If their method fails on these data there are none, and a warning says why, so that the estimates
    /// are not lost.
    fn intervals(&self, notes: &mut Notes) -> Result<Option<Vec<Interval>>> {
        let Levels { with_intervals: true, periods, confidence, .. } = &self.levels else {
            return Ok(None);
        };
        unless_fatal("intervals", self.curve.intervals(periods, *confidence), notes)
    }

    fn rarity(&self, flow: f64, with_limits: bool, notes: &mut Notes) -> Result<FlowRarity> {
        if self.threshold().is_some_and(|threshold| flow < threshold) {
            notes.warn([Warning::FlowBelowThreshold { flow }]);
            return Ok(FlowRarity { flow, return_period: None, lower: None, upper: None });
        }
        let mut limits = None;
        if with_limits {
            let found = Rarity::new(&self.curve, flow, self.levels.confidence);
            limits = unless_fatal(&format!("interval for the period of {flow}"), found, notes)?;
        }
        notes.warn(limits.iter().flat_map(Rarity::warnings));
        let period = self.curve.return_period(flow);
        if period.years().is_infinite() {
            notes.warn([Warning::FlowBeyondBound { flow }]);
        }
        let years = |period: ReturnPeriod| match self.levels.kind {
            PeriodKind::Recurrence => period.to_recurrence().years(),
            _ => period.to_annual().years(),
        };
        let is_low = self.censored_below().is_some_and(|low| flow < low);
        notes.flag(is_low.then(|| Warning::AmongLowOutliers { years: years(period) }));
        Ok(FlowRarity {
            flow,
            return_period: Some(years(period)),
            lower: limits.as_ref().map(|limits| years(limits.lower())),
            upper: limits.as_ref().map(|limits| years(limits.upper())),
        })
    }
}

fn rows(
    levels: &Levels,
    estimates: &[Option<f64>],
    intervals: Option<&[Interval]>,
    notes: &mut Notes,
) -> Vec<ReturnLevel> {
    let intervals = intervals.unwrap_or_default();
    notes.warn(intervals.iter().flat_map(Interval::warnings));
    let row = |(i, period): (usize, &ReturnPeriod)| {
        let is_known = !notes.warnings.contains(&Warning::BelowThreshold { years: period.years() });
        let interval = intervals.get(i).filter(|_| is_known);
        ReturnLevel {
            return_period: period.years(),
            exceedance_probability: levels.with_probabilities.then(|| period.exceedance()),
            estimate: estimates[i].filter(|_| is_known),
            lower: interval.map(Interval::lower),
            upper: interval.map(Interval::upper),
            posterior: None,
            declustered: None,
        }
    };
    levels.periods.iter().enumerate().map(row).collect()
}

fn reach(row: &ReturnLevel) -> Option<Reach> {
    Some(Reach { years: row.return_period, estimate: row.estimate?, upper: row.upper? })
}

/// A result that the report can do without, unless it failed through a fault of the request.
fn unless_fatal<T>(part: &str, result: Result<T>, notes: &mut Notes) -> Result<Option<T>> {
    use ErrorKind::{Cancelled, InvalidArgument, Unsupported};
    match result {
        Err(error) if matches!(error.kind(), Unsupported | InvalidArgument | Cancelled) => {
            Err(error)
        }
        result => Ok(notes.optional(part, result)),
    }
}

/// A result that the report can do without, unless the work was cancelled.
pub(super) fn unless_cancelled<T>(
    part: &str,
    result: Result<T>,
    notes: &mut Notes,
) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::Cancelled => Err(error),
        result => Ok(notes.optional(part, result)),
    }
}

/// A posterior, whether or not its chains are kept.
struct Draws<'a> {
    curves: &'a [ExtremeValueCurve],
    predictive: Predictive<ExtremeValueCurve>,
    mode: Option<ExtremeValueCurve>,
}

impl<'a> Draws<'a> {
    fn of(curve: &'a Curve) -> Option<Self> {
        if let Some(posterior) = curve.fit::<Posterior>() {
            let curves = posterior.curves();
            let predictive = posterior.predictive();
            return Some(Self { curves, predictive, mode: posterior.mode().ok() });
        }
        let ensemble = curve.fit::<Ensemble<ExtremeValueCurve>>()?;
        Some(Self {
            curves: ensemble.curves(),
            predictive: ensemble.clone().predictive(),
            mode: None,
        })
    }

    fn add_to(&self, rows: &mut [ReturnLevel], periods: &[ReturnPeriod], is_a_river: bool) {
        for (row, &period) in rows.iter_mut().zip(periods).filter(|(row, _)| row.estimate.is_some())
        {
            let levels = Array1::from(ExtremeValueCurve::return_level_of_each(self.curves, period));
            let count = levels.len() as f64;
            let mean = levels.sum() / count;
            let away = levels - mean;
            let has_no_flow = row.estimate == Some(0.0);
            let flow =
                |level: f64| if is_a_river && (has_no_flow || level < 0.0) { 0.0 } else { level };
            row.posterior = Some(PosteriorLevel {
                mean: flow(mean),
                sd: (away.dot(&away) / (count - 1.0)).sqrt(),
                mode: self.mode.map(|mode| flow(mode.return_level(period))),
                predictive: flow(self.predictive.return_level(period)),
            });
        }
    }
}
