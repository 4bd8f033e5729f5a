//! Design hydrographs.

use floodfreq_core::{
    Confidence, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty, error,
};
use floodfreq_estimators::{AnyEstimator, FamilyName, MethodName};
use floodfreq_hydrographs::{
    AnnualHydrographs, DesignHydrograph, Form, Hydrograph, SyntheticHydrograph,
};
use floodfreq_series::Record;

use super::maxima;
use crate::checks::{self, Basis};
use crate::floods::{low, runoff};
use crate::plan::fit::Intervals;
use crate::plan::hydrograph::{DesignPeaks, HydrographPlan};
use crate::plan::low_floods::LowFloods;
use crate::report::{DesignFlood, DesignFlow, Floods, Notes, QdfModel};
use crate::{DesignForm, IntervalName};

const SECONDS_IN_A_DAY: f64 = 86_400.0;

struct Peak {
    period: Option<ReturnPeriod>,
    flow: f64,
    interval: Option<Interval>,
}

enum Shape {
    Fitted(Hydrograph),
    Synthetic(SyntheticHydrograph),
}

pub(super) fn floods(
    record: &Record,
    maxima: Option<&Floods>,
    model: Option<&QdfModel>,
    plan: &HydrographPlan,
    notes: &mut Notes,
) -> Result<Vec<DesignFlood>> {
    let design = &plan.design;
    let annual = match design.has_window {
        true => AnnualHydrographs::new(record, &plan.maxima.blocks, plan.window_days),
        false => AnnualHydrographs::suited(record, &plan.maxima.blocks),
    }?;
    let shape = match design.form {
        None => Shape::Fitted(annual.typical(&Form::ALL)?),
        Some(DesignForm::Fitted(form)) => Shape::Fitted(annual.typical(&[form])?),
        Some(DesignForm::Synthetic) => {
            let model = model
                .ok_or_else(|| error!(NoSolution, "a synthetic hydrograph needs the QdF model"))?;
            // Its shape is the same for every period.
            Shape::Synthetic(
                model.fit.synthetic_hydrograph(checks::yardstick::century(), model.rise)?,
            )
        }
    };
    let base_flow = design.base_flow.unwrap_or(annual.base_flow().max(0.0));
    let one_cumec = notes.unit().and_then(|unit| runoff::one_cumec_in(unit, None));
    let flood = |Peak { period, flow: peak, interval }| {
        let (form, table) = match &shape {
            Shape::Fitted(own) => (own.form().into(), DesignHydrograph::new(own, base_flow, peak)?),
            Shape::Synthetic(own) => {
                (DesignForm::Synthetic, DesignHydrograph::synthetic(own, base_flow, peak)?)
            }
        };
        let row =
            |(i, &flow): (usize, &f64)| DesignFlow { hours: i as f64 * table.step_hours(), flow };
        Ok(DesignFlood {
            return_period: period.map(ReturnPeriod::years),
            peak,
            peak_lower: interval.as_ref().map(|own| own.lower().max(0.0)),
            peak_upper: interval.as_ref().map(Interval::upper),
            form,
            base_flow,
            volume: table.volume(),
            volume_above_base: table.volume_above_base(),
            cubic_metres: one_cumec.map(|own| table.volume() / own * SECONDS_IN_A_DAY),
            flows: table.flows().iter().enumerate().map(row).collect(),
        })
    };
    let periods = plan.levels.periods.iter().copied().map(Some);
    let given = |(period, &flow)| flood(Peak { period, flow, interval: None });
    match &design.peaks {
        DesignPeaks::Fitted => fitted_peaks(maxima, plan, notes)?.into_iter().map(flood).collect(),
        DesignPeaks::OfPeriods(peaks) => periods.zip(peaks).map(given).collect(),
        DesignPeaks::Alone(peaks) => std::iter::repeat(None).zip(peaks).map(given).collect(),
    }
}

/// The levels of the default `fit`, with its checks.
fn fitted_peaks(
    maxima: Option<&Floods>,
    plan: &HydrographPlan,
    notes: &mut Notes,
) -> Result<Vec<Peak>> {
    let no_maxima = || error!(TooFewValues, "there are no annual maxima to fit; give --peak");
    let floods =
        low::set_apart(maxima.ok_or_else(no_maxima)?.clone(), LowFloods::ZerosApart, notes)?;
    let estimator = AnyEstimator::new(FamilyName::Gev, MethodName::LMoments)?;
    let usual = Intervals {
        name: IntervalName::Matched,
        method: estimator.interval_method(),
        replicates: Default::default(),
    };
    let fitted = maxima::fit(&floods, &estimator, &usual);
    let curve = fitted.map_err(|error| error.with_context("without --peak"))?.curve;
    notes.warn(curve.warnings());
    notes.flag(checks::of_result(&curve, &floods, Basis::Floods));
    let periods = &plan.levels.periods;
    let intervals = curve.intervals(periods, Confidence::default()).unwrap_or_default();
    let peak = |(i, &period): (usize, &ReturnPeriod)| Peak {
        period: Some(period),
        flow: curve.return_level(period),
        interval: intervals.get(i).cloned(),
    };
    Ok(periods.iter().enumerate().map(peak).collect())
}
