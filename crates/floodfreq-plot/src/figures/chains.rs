use floodfreq_markov::{Dependence, TailDependence};

use super::steps;
use crate::drawing::Mark;
use crate::{Axis, Figure};

/// χ(ω) and χ̄(ω), each in its band.
pub fn tail_dependence(points: &[TailDependence]) -> Figure {
    Figure::new(
        Axis::linear("Probability of no exceedance, ω"),
        Axis::linear("Dependence of successive flows"),
    )
    .with_estimates(
        "Chi, with its band",
        points.iter().map(|point| (point.probability, point.chi.0, &point.chi.1)),
    )
    .with_estimates(
        "Chi-bar, with its band",
        points.iter().map(|point| (point.probability, point.chi_bar.0, &point.chi_bar.1)),
    )
}

/// Pickands's function of each model, between its bounds of independence and total dependence.
pub fn pickands<D: Dependence>(models: &[(&str, &D)]) -> Figure {
    let bounds = [(0.0, 1.0), (0.5, 0.5), (1.0, 1.0), (0.0, 1.0)];
    let figure = Figure::new(
        Axis::linear("w").with_range(0.0, 1.0),
        Axis::linear("Pickands's function A(w)"),
    )
    .with(Mark::Guide, "Bounds", bounds);
    models.iter().fold(figure, |figure, (label, model)| {
        figure.with_line(label, steps(0.0, 1.0, 100).map(|w| (w, model.pickands(w))))
    })
}
