use floodfreq_core::Confidence;
use floodfreq_samplers::Summary;

use super::steps;
use crate::drawing::Mark;
use crate::{Axis, Figure};

/// The draws of one quantity in their order, for the first six chains. `label` names it, with any unit.
pub fn trace(label: &str, summary: &Summary) -> Figure {
    let chains =
        summary.values().chunks(summary.values().len() / summary.chains()).take(6).zip(1..);
    chains.fold(
        Figure::new(Axis::linear("Draw"), Axis::linear(label)),
        |figure, (draws, number)| {
            let thinned = draws.iter().enumerate().step_by(draws.len() / 400 + 1);
            figure.with(
                Mark::Trace,
                &format!("Chain {number}"),
                thinned.map(|(i, &draw)| ((i + 1) as f64, draw)),
            )
        },
    )
}

/// The posterior density of one quantity, with its equal-tailed interval shaded.
///
/// It is a normal kernel estimate with Silverman's bandwidth, over the middle 99.8% of the draws.
pub fn density(label: &str, summary: &Summary, confidence: Confidence) -> Figure {
    let [low, lower, upper, high] = [0.001, 0.25, 0.75, 0.999].map(|p| summary.quantile(p));
    let draws: Vec<f64> =
        summary.values().iter().copied().step_by(summary.values().len() / 20_000 + 1).collect();
    let spread =
        if upper > lower { summary.sd().min((upper - lower) / 1.34) } else { summary.sd() };
    let width = 0.9 * spread * summary.bulk_effective_draws().min(draws.len() as f64).powf(-0.2);
    let at = |x: f64| {
        draws.iter().map(|draw| (-0.5 * ((x - draw) / width).powi(2)).exp()).sum::<f64>()
            / (draws.len() as f64 * width * std::f64::consts::TAU.sqrt())
    };
    let (interval, name) = (
        summary.equal_tailed(confidence),
        format!("Posterior, with its {:.0}% interval", 100.0 * confidence.probability()),
    );
    Figure::new(Axis::linear(label), Axis::linear("Density"))
        .with_line(&name, steps(low, high, 150).map(|x| (x, at(x))))
        .with_band(&name, steps(interval.lower(), interval.upper(), 80).map(|x| (x, 0.0, at(x))))
}
