//! The plotting positions of Hirsch and Stedinger (1987), for years that each have their own threshold.

use floodfreq_numerics::private::order::Order;

use crate::{Flood, Observation};

/// The exceedance probability of each observed flood, in the order of the observations. A year that is known only
/// to lie below a flow has none. `a` is the constant of the position (i − a) / (n + 1 − 2a).
pub(super) fn exceedances(observations: &[Observation], a: f64) -> Vec<Option<f64>> {
    let lower_threshold = |own: &Observation| own.perception().start().max(0.0);
    let mut thresholds: Vec<f64> = observations.iter().map(lower_threshold).chain([0.0]).collect();
    thresholds.order_by(|a, b| b.total_cmp(a));
    thresholds.dedup();
    let mut floods: Vec<(usize, f64)> = observations
        .iter()
        .enumerate()
        .filter_map(|(i, own)| Some((i, size(own.flood())?)))
        .collect();
    floods.order_by(|a, b| b.1.total_cmp(&a.1));

    let mut positions = vec![None; observations.len()];
    let mut rest = &floods[..];
    let mut above = 0.0;
    for threshold in thresholds {
        let (band, lower) = rest.split_at(rest.partition_point(|&(_, size)| size >= threshold));
        let is_below = |own: &&Observation| match size(own.flood()) {
            Some(size) => size < threshold,
            None => own.flood().bounds().1 <= threshold,
        };
        // A and B: the floods in the band, and the years that are known to lie below it.
        let within: f64 = band.iter().map(|&(i, _)| observations[i].years()).sum();
        let below: f64 = observations.iter().filter(is_below).map(Observation::years).sum();
        let width = if within > 0.0 { (1.0 - above) * within / (within + below) } else { 0.0 };
        let mut rank = 0.0;
        for &(i, _) in band {
            let years = observations[i].years();
            positions[i] =
                Some(above + width * (rank + 0.5 * (years + 1.0) - a) / (within + 1.0 - 2.0 * a));
            rank += years;
        }
        rest = lower;
        above += width;
    }
    positions
}

/// The flow by which a flood is ranked: an interval's geometric middle, or a lower bound.
fn size(flood: Flood) -> Option<f64> {
    match flood {
        Flood::Exact(flow) | Flood::Above(flow) => Some(flow),
        Flood::Between(lower, upper) => (lower > 0.0).then(|| lower.sqrt() * upper.sqrt()),
        Flood::Below(_) => None,
    }
}
