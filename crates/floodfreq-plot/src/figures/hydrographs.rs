use floodfreq_core::ReturnPeriod;
use floodfreq_hydrographs::{AnnualHydrographs, QdfFit, QdfFlow};

use super::steps;
use crate::drawing::Mark;
use crate::{Axis, Figure};

/// Each year's largest flood over its peak, and their mean.
pub fn hydrographs(floods: &AnnualHydrographs) -> Figure {
    let line = |shape: &[f64]| {
        floods.offsets().into_iter().zip(shape.to_vec()).chain([(f64::NAN, f64::NAN)])
    };
    Figure::new(Axis::linear("Time from the peak (days)"), Axis::linear("Discharge over the peak"))
        .with(Mark::Faint, "Annual floods", floods.shapes().iter().flat_map(|shape| line(shape)))
        .with_line("Mean", line(floods.mean()))
}

/// For each return period, the largest mean flow over a duration, up to `longest_days`.
pub fn qdf(
    fit: &QdfFit,
    periods: &[ReturnPeriod],
    longest_days: f64,
    unit: Option<&str>,
) -> Figure {
    periods.iter().fold(
        Figure::new(Axis::linear("Duration (days)"), Axis::flow("Mean discharge", unit)),
        |figure, &period| {
            let points = steps(0.0, longest_days, 100)
                .map(|days| (days, fit.flow(QdfFlow::Mean, days, period)));
            figure.with_line(&format!("{} years", period.years()), points)
        },
    )
}
