//! Sorting and percentiles.

use std::cmp::Ordering;

use crate::vector::Path;

/// Sorts into increasing order. A NaN goes to one end, as in [`f64::total_cmp`].
pub fn sort(values: &mut [f64]) {
    Path::current().sort(values);
}

/// The value at rank p (n + 1) of the n `values`, interpolated between neighbours and limited to
/// their range: definition 6 of Hyndman and Fan (1996). A further draw from the same distribution
/// falls below it with probability p.
///
/// Takes linear time. Gives NaN if there are none, or if p is NaN.
pub fn percentile(values: &[f64], p: f64) -> f64 {
    if values.is_empty() || p.is_nan() {
        return f64::NAN;
    }
    let n = values.len() as f64;
    let place = (p * (n + 1.0) - 1.0).clamp(0.0, n - 1.0);
    let (mut near, rank) =
        around(values, place as usize).unwrap_or_else(|| (values.to_vec(), place as usize));
    let (_, &mut low, above) = near.select_nth_unstable_by(rank, f64::total_cmp);
    let weight = place.fract();
    if weight == 0.0 {
        return low;
    }
    let high = above.iter().fold(f64::INFINITY, |least, &x| if x < least { x } else { least });
    if low == high { low } else { (1.0 - weight) * low + weight * high }
}

/// A few of many values, among them those of this rank and the next, and the rank among those few.
///
/// A subsample suggests two limits, and one pass keeps what lies between them (Floyd and Rivest, 1975). It
/// is `None` if the values are few, if one is NaN, or if the limits miss.
fn around(values: &[f64], rank: usize) -> Option<(Vec<f64>, usize)> {
    const SUBSAMPLE: usize = 96;
    const STANDARD_ERRORS: f64 = 2.5;
    let stride = Some(values.len() / SUBSAMPLE).filter(|&stride| stride >= 8)?;
    let mut subsample: [f64; SUBSAMPLE] = std::array::from_fn(|i| values[i * stride]);
    sort(&mut subsample);
    let share = rank as f64 / values.len() as f64;
    let middle = share * SUBSAMPLE as f64;
    let reach = 1.0 + STANDARD_ERRORS * (middle * (1.0 - share)).sqrt();
    let lowest =
        if middle > reach { subsample[(middle - reach) as usize] } else { f64::NEG_INFINITY };
    let highest = subsample.get((middle + reach) as usize).copied().unwrap_or(f64::INFINITY);

    // Room for twice as many as are expected. Each value is written, and only those between are kept.
    let mut near = vec![0.0; (4.0 * reach + 4.0) as usize * stride];
    let mut kept = 0;
    for &x in values {
        *near.get_mut(kept)? = x;
        kept += usize::from((lowest <= x) & (x <= highest));
    }
    near.truncate(kept);
    let (below, above) = values.iter().fold((0, 0), |(below, above), &x| {
        (below + usize::from(x < lowest), above + usize::from(x > highest))
    });
    let has_the_next = rank + 1 < below + kept || above == 0;
    let is_found = below <= rank && has_the_next && below + kept + above == values.len();
    is_found.then(|| (near, rank - below))
}

/// Stable sorts for where speed does not matter.
///
/// The standard library compiles its whole sort anew for each use. These share one copy.
pub trait Order<T> {
    /// As `sort_by`.
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// As `sort_by_key`.
    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let mut sources = sorted_places(self.len(), &|i, j| compare(&self[i], &self[j]));
        // Follow each cycle of the permutation.
        for start in 0..self.len() {
            let mut place = start;
            loop {
                let source = std::mem::replace(&mut sources[place], place);
                if source == start || source == place {
                    break;
                }
                self.swap(place, source);
                place = source;
            }
        }
    }
}

#[inline(never)]
fn sorted_places(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places: Vec<usize> = (0..count).collect();
    places.sort_by(|&i, &j| compare(i, j));
    places
}
