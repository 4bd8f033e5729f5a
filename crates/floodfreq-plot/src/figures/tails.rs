use floodfreq_estimators::{QuantilePlot, Slope, TailKind};

use crate::drawing::Mark;
use crate::{Axis, Figure};

/// A quantile plot, with Hill's line from the `k` largest floods if there is one.
pub fn quantile_plot(plot: &QuantilePlot, k: usize, unit: Option<&str>) -> Figure {
    let y = match plot.kind() {
        TailKind::Exponential => Axis::flow("Discharge", unit),
        TailKind::Pareto => Axis::flow("ln discharge", unit),
        _ => Axis::flow("ln UH", unit),
    };
    let points = plot.points();
    let through = |(slope, (x, y)): (f64, (f64, f64))| {
        let (furthest, _) = plot.point(0)?;
        Some([(x, y), (furthest, y + slope * (furthest - x))])
    };
    let line = plot.slope(Slope::Hill, k).ok().zip(plot.point(k)).and_then(through);
    let figure = Figure::new(Axis::linear("−ln(probability of exceedance)"), y).with(
        Mark::Observed,
        "Floods",
        points,
    );
    figure.with_line(&format!("Hill's slope at k = {k}"), line.into_iter().flatten())
}

/// The slope of the tail against the number of floods behind it, by three estimators.
pub fn tail_slopes(plot: &QuantilePlot, unit: Option<&str>) -> Figure {
    let y = if plot.kind() == TailKind::Exponential {
        Axis::flow("Slope", unit)
    } else {
        Axis::linear("Tail index")
    };
    let figure = Figure::new(Axis::linear("Number of largest floods, k"), y);
    // The first few are too wild to leave room for the rest.
    let path =
        |slope| (1u32..).map(f64::from).zip(plot.path(slope)).skip(2.min(plot.largest_k() / 4));
    [("Hill", Slope::Hill), ("Zipf", Slope::Zipf), ("Biweight kernel", Slope::Biweight)]
        .into_iter()
        .fold(figure, |figure, (label, slope)| figure.with_line(label, path(slope)))
}
