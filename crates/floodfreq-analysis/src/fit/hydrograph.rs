//! The shape of floods, and the QdF model.

use floodfreq_core::{Result, ReturnPeriod};
use floodfreq_hydrographs::{AnnualHydrographs, Form, Qdf, QdfFit, QdfFlow};
use floodfreq_series::Record;

use super::{Fitted, design};
use crate::checks::design_peak::AllowedPeaks;
use crate::checks::{Basis, flattening};
use crate::plan::hydrograph::HydrographPlan;
use crate::report::{
    Curve, FittedForm, FloodShape, Floods, HydrographPoint, Hydrographs, Notes, QdfFlows, QdfModel,
    Values,
};

/// The QdF model takes durations of up to half a year.
const LONGEST_DAYS: f64 = 183.0;

/// The default durations, as multiples of the floods' median duration. None is under a step.
const USUAL_DURATIONS: [f64; 6] = [0.0, 0.5, 1.0, 2.0, 3.0, 5.0];

/// Those are scaled by the first of these that gives a peak which the annual maxima allow.
const SCALINGS: [f64; 7] = [1.0, 0.5, 2.0, 0.25, 4.0, 0.125, 0.0625];

pub(crate) fn describe(
    record: &Record,
    maxima: Option<&Floods>,
    plan: &HydrographPlan,
    notes: &mut Notes,
) -> Result<Hydrographs> {
    let floods = AnnualHydrographs::new(record, &plan.maxima.blocks, plan.window_days)?;
    notes.warn(floods.warnings());
    if let Some(observed) = maxima.filter(|_| plan.step_days.is_some()) {
        notes.flag(flattening::check(floods.peaks(), observed.values()));
    }
    let point = |(days, &mean_over_peak)| HydrographPoint {
        days,
        mean_over_peak,
        synthetic: Values::default(),
    };
    let mut hydrographs: Vec<_> =
        floods.offsets().into_iter().zip(floods.mean()).map(point).collect();
    let model = qdf(record, &floods, maxima, plan, &mut hydrographs, notes);
    let model = notes.optional("QdF model", model);

    let design = match design::floods(record, maxima, model.as_ref(), plan, notes) {
        found if plan.design.is_asked => found?,
        found => notes.optional("design floods", found).unwrap_or_default(),
    };

    let volumes = floods.volumes();
    let durations = floods.durations();
    let shape = |i: usize| FloodShape {
        year: floods.years()[i],
        peak: floods.peaks()[i],
        duration: durations[i],
        volume: volumes[i],
    };
    let form = |form: Form| {
        let fit = floods.fit(form).ok()?;
        Some(FittedForm {
            form,
            rise: fit.rise(),
            base: fit.base(),
            volume: fit.volume(),
            exponents: fit.parameters().to_vec(),
        })
    };
    Ok(Hydrographs {
        n: volumes.len(),
        d_mean: floods.duration_of_mean(),
        d_med: floods.median_duration(),
        floods: (0..volumes.len()).map(shape).collect(),
        forms: Form::ALL.into_iter().filter_map(form).collect(),
        model,
        hydrographs,
        design,
        maxima: notes.keep(|| maxima.cloned()).flatten(),
        annual: notes.keep(|| floods),
    })
}

/// The model, whose synthetic hydrograph of each period is added to the `points`.
fn qdf(
    record: &Record,
    floods: &AnnualHydrographs,
    maxima: Option<&Floods>,
    plan: &HydrographPlan,
    points: &mut [HydrographPoint],
    notes: &mut Notes,
) -> Result<QdfModel> {
    let allowed = maxima.and_then(AllowedPeaks::new);
    notes.flag(allowed.iter().flat_map(AllowedPeaks::short_record));
    let (durations, fit) = match &plan.durations {
        Some(durations) => over(durations.clone(), record, plan),
        None => over_suitable_durations(record, floods.median_duration(), allowed.as_ref(), plan),
    }?;
    notes.flag(allowed.and_then(|allowed| allowed.check(&fit, &plan.levels.periods)));

    let rise = 0.5 * fit.characteristic_duration().min(floods.median_duration());
    let mut flows = Vec::new();
    for &period in &plan.levels.periods {
        let hydrograph = fit.synthetic_hydrograph(period, rise)?;
        for point in points.iter_mut() {
            point
                .synthetic
                .set(format!("synthetic_{}", period.years()), hydrograph.flow(point.days + rise));
        }
        flows.extend([0.0].iter().chain(&durations).map(|&days| flows_over(&fit, days, period)));
    }
    let of_peaks = Fitted::new(Curve::without_intervals(fit.clone()), None, Basis::Tail, ());
    Ok(QdfModel {
        characteristic_duration: fit.characteristic_duration(),
        rise,
        parameters: Values::of_law(fit.peaks()),
        qdf: flows,
        rarity: of_peaks.estimate(None, &plan.levels, notes)?.rarity,
        fit,
    })
}

/// The model over these durations, which come back with it.
fn over(
    mut durations: Vec<f64>,
    record: &Record,
    plan: &HydrographPlan,
) -> Result<(Vec<f64>, QdfFit)> {
    durations.dedup();
    let fit = Qdf::new(&durations).with_blocks(plan.maxima.blocks.clone()).fit(record)?;
    Ok((durations, fit))
}

/// If no scaling gives a peak that is allowed, the nearest is taken.
fn over_suitable_durations(
    record: &Record,
    median_days: f64,
    allowed: Option<&AllowedPeaks<'_>>,
    plan: &HydrographPlan,
) -> Result<(Vec<f64>, QdfFit)> {
    let step = record.step_days().unwrap_or(1.0);
    let in_whole_steps = |days: f64| ((days / step).round().max(1.0) * step).min(LONGEST_DAYS);
    let scaled = |scaling: f64| {
        let durations = USUAL_DURATIONS.map(|times| in_whole_steps(scaling * times * median_days));
        over(durations.to_vec(), record, plan)
    };
    let miss = |found: &Result<(Vec<f64>, QdfFit)>| match found {
        Ok((_, fit)) => allowed.map_or(0.0, |allowed| allowed.miss(fit)),
        Err(_) => f64::INFINITY,
    };
    let mut best = scaled(SCALINGS[0]);
    for &scaling in &SCALINGS[1..] {
        if miss(&best) == 0.0 {
            break;
        }
        let other = scaled(scaling);
        if miss(&other) < miss(&best) {
            best = other;
        }
    }
    best
}

fn flows_over(fit: &QdfFit, days: f64, period: ReturnPeriod) -> QdfFlows {
    QdfFlows {
        return_period: period.years(),
        days,
        mean_flow: fit.flow(QdfFlow::Mean, days, period),
        flow_exceeded: fit.flow(QdfFlow::Exceeded, days, period),
    }
}
