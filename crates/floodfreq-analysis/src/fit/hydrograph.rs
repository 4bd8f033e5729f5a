//! The shape of floods, and the QdF model.

use floodfreq_core::{Result, ReturnPeriod};
use floodfreq_hydrographs::{AnnualHydrographs, Form, Qdf, QdfFit, QdfFlow};
use floodfreq_series::Record;

use super::Fitted;
use crate::plan::records::HydrographPlan;
use crate::report::{
    Curve, FittedForm, FloodShape, HydrographPoint, Hydrographs, Notes, QdfFlows, QdfModel, Values,
};

/// The QdF model takes durations of up to half a year.
const LONGEST_DAYS: f64 = 183.0;

/// The default durations, as multiples of the floods' median duration. None is under a step.
const USUAL_DURATIONS: [f64; 6] = [0.0, 0.5, 1.0, 2.0, 3.0, 5.0];

pub(crate) fn describe(
    record: &Record,
    plan: &HydrographPlan,
    notes: &mut Notes,
) -> Result<Hydrographs> {
    let floods = AnnualHydrographs::new(record, &plan.blocks, plan.window_days)?;
    notes.warn(floods.warnings());
    let point = |(days, &mean_over_peak)| HydrographPoint {
        days,
        mean_over_peak,
        synthetic: Values::default(),
    };
    let mut hydrographs: Vec<_> =
        floods.offsets().into_iter().zip(floods.mean()).map(point).collect();
    let model = qdf(record, &floods, plan, &mut hydrographs, notes);
    let model = notes.optional("QdF model", model);

    let (volumes, durations) = (floods.volumes(), floods.durations());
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
        annual: notes.keep(|| floods),
    })
}

/// The model, whose synthetic hydrograph of each period is added to the `points`.
fn qdf(
    record: &Record,
    floods: &AnnualHydrographs,
    plan: &HydrographPlan,
    points: &mut [HydrographPoint],
    notes: &mut Notes,
) -> Result<QdfModel> {
    let step = record.step_days().unwrap_or(1.0);
    let in_whole_steps = |days: f64| ((days / step).round().max(1.0) * step).min(LONGEST_DAYS);
    let usual = USUAL_DURATIONS.map(|times| in_whole_steps(times * floods.median_duration()));
    let mut durations = plan.durations.clone().unwrap_or(usual.to_vec());
    durations.dedup();
    let fit = Qdf::new(&durations).with_blocks(plan.blocks.clone()).fit(record)?;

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
    let of_peaks = Fitted { curve: Curve::without_intervals(fit.clone()), rate: None, details: () };
    Ok(QdfModel {
        characteristic_duration: fit.characteristic_duration(),
        rise,
        parameters: Values::of_law(fit.peaks()),
        qdf: flows,
        rarity: of_peaks.estimate(None, &plan.levels, notes)?.rarity,
        fit,
    })
}

fn flows_over(fit: &QdfFit, days: f64, period: ReturnPeriod) -> QdfFlows {
    QdfFlows {
        return_period: period.years(),
        days,
        mean_flow: fit.flow(QdfFlow::Mean, days, period),
        flow_exceeded: fit.flow(QdfFlow::Exceeded, days, period),
    }
}
