//! The return levels and the rarity of flows, for any curve.

use floodfreq_bayes::Posterior;
use floodfreq_core::{
    ErrorKind, FrequencyCurve, Interval, PeriodKind, Result, ReturnPeriod, Uncertainty, Warning,
};
use floodfreq_estimators::{Ensemble, ExtremeValueCurve, Predictive, Rarity};
use ndarray::Array1;

use super::Fitted;
use crate::checks::short_record::Reach;
use crate::checks::{self, short_record};
use crate::plan::levels::Levels;
use crate::report::{
    Curve, Estimate, Floods, FlowRarity, Kept, Notes, PosteriorLevel, ReturnLevel,
};

impl<D> Fitted<D> {
    pub(crate) fn estimate(
        mut self,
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
        // Sea levels and the like can be negative, and their record then shows it.
        let values = floods.as_ref().map_or(&[][..], Floods::values);
        let threshold = self.threshold(floods.as_ref());
        let is_a_river = values.iter().chain(&threshold).all(|&flood| flood >= 0.0);
        if is_a_river {
            self.curve = self.curve.non_negative(values);
        }

        let censored_below =
            floods.as_ref().and_then(|floods| floods.low.threshold()).unwrap_or(f64::NEG_INFINITY);
        let estimates: Vec<Option<f64>> =
            levels.periods.iter().map(|&period| self.level(period, threshold)).collect();
        for (period, estimate) in levels.periods.iter().zip(&estimates) {
            let years = period.years();
            notes.warn(estimate.is_none().then_some(Warning::BelowThreshold { years }));
            notes.flag((is_a_river && *estimate == Some(0.0)).then_some(Warning::NoFlow { years }));
            let is_low = estimate.is_some_and(|level| level != 0.0 && level < censored_below);
            notes.flag(is_low.then_some(Warning::AmongLowOutliers { years }));
        }
        notes.warn(self.curve.warnings());
        let intervals = self.intervals(levels, notes)?;
        let mut return_levels = rows(levels, &estimates, intervals.as_deref(), notes);
        if let Some(draws) = Draws::of(&self.curve) {
            draws.add_to(&mut return_levels, &levels.periods, is_a_river);
        }
        if let Some(floods) = &floods {
            let reaches: Vec<Reach> = return_levels.iter().filter_map(reach).collect();
            notes.flag(short_record::check(floods, self.basis, &reaches));
        }

        let levels = Levels { with_intervals: intervals.is_some(), ..levels.clone() };
        let rarity = levels.flows.iter().map(|&flow| self.rarity(flow, threshold, &levels, notes));
        let rarity = rarity.collect::<Result<_>>()?;
        let kept = Some(Box::new(Kept {
            curve: self.curve,
            others: Vec::new(),
            rate: self.rate,
            floods,
            levels,
        }));
        Ok(Estimate { details: self.details, return_levels, rarity, kept, sketch: None }
            .keeping(notes.keeping))
    }

    /// There is none below the threshold.
    fn level(&self, period: ReturnPeriod, threshold: Option<f64>) -> Option<f64> {
        let level = self.curve.covers(period).then(|| self.curve.return_level(period));
        level.filter(|&level| threshold.is_none_or(|threshold| level > threshold))
    }

    /// The flow below which the curve says nothing.
    fn threshold(&self, floods: Option<&Floods>) -> Option<f64> {
        let of_peaks = floods.and_then(Floods::peaks).map(|peaks| peaks.threshold());
        of_peaks.or_else(|| Some(self.curve.return_level(ReturnPeriod::from_rate(self.rate?))))
    }

    /// If their method fails on these data there are none, and a warning says why, so that the estimates
    /// are not lost.
    fn intervals(&self, levels: &Levels, notes: &mut Notes) -> Result<Option<Vec<Interval>>> {
        if !levels.with_intervals {
            return Ok(None);
        }
        unless_fatal("intervals", self.curve.intervals(&levels.periods, levels.confidence), notes)
    }

    fn rarity(
        &self,
        flow: f64,
        threshold: Option<f64>,
        levels: &Levels,
        notes: &mut Notes,
    ) -> Result<FlowRarity> {
        if threshold.is_some_and(|threshold| flow < threshold) {
            notes.warn([Warning::FlowBelowThreshold { flow }]);
            return Ok(FlowRarity { flow, return_period: None, lower: None, upper: None });
        }
        let mut limits = None;
        if levels.with_intervals {
            let found = Rarity::new(&self.curve, flow, levels.confidence);
            limits = unless_fatal(&format!("interval for the period of {flow}"), found, notes)?;
        }
        notes.warn(limits.iter().flat_map(Rarity::warnings));
        let period = self.curve.return_period(flow);
        if period.years().is_infinite() {
            notes.warn([Warning::FlowBeyondBound { flow }]);
        }
        let years = |period: ReturnPeriod| match levels.kind {
            PeriodKind::Recurrence => period.to_recurrence().years(),
            _ => period.to_annual().years(),
        };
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
            let (curves, predictive) = (posterior.curves(), posterior.predictive());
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
