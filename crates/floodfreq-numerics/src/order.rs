//! Sorting and percentiles.

use crate::vector::Path;

/// Sorts into increasing order. A NaN goes to one end, as in [`f64::total_cmp`].
pub fn sort(values: &mut [f64]) {
    Path::current().sort(values);
}

/// The value at rank p (n + 1) of the n `values`, interpolated between neighbours and limited to
/// their range: definition 6 of Hyndman and Fan (1996). A further draw from the same distribution
/// falls below it with probability p.
///
/// Takes linear time and reorders `values`. Gives NaN if there are none, or if p is NaN.
pub fn percentile(values: &mut [f64], p: f64) -> f64 {
    if values.is_empty() || p.is_nan() {
        return f64::NAN;
    }
    let n = values.len() as f64;
    let place = (p * (n + 1.0) - 1.0).clamp(0.0, n - 1.0);
    let (_, &mut low, above) = values.select_nth_unstable_by(place as usize, f64::total_cmp);
    let high = above.iter().copied().fold(f64::INFINITY, f64::min);
    let weight = place.fract();
    if weight == 0.0 || low == high { low } else { (1.0 - weight) * low + weight * high }
}
