//! Samples that are drawn in increasing order.

use floodfreq_numerics::private::lanes::{LANES, Row};
use floodfreq_numerics::private::{fill_open_uniform, fill_open_uniform_rows};
use floodfreq_numerics::random::Stream;
use floodfreq_numerics::vector::{self, Function};
use rand::Rng;

/// Fills `values` with ln F for a sorted sample, with no sort: the gaps between exponential order
/// statistics are independent exponentials (Rényi, 1953).
pub(super) fn fill_sorted_ln_cdf<R: Rng + ?Sized>(rng: &mut R, values: &mut [f64]) {
    fill_open_uniform(rng, values);
    vector::ln(values);
    let mut sum = 0.0;
    let mut rank = values.len() as f64;
    for value in values.iter_mut().rev() {
        sum += *value / rank;
        *value = sum;
        rank -= 1.0;
    }
}

/// The same for each column, from its own generator.
pub(super) fn fill_sorted_ln_cdf_rows(streams: &mut [Stream; LANES], rows: &mut [Row]) {
    fill_open_uniform_rows(streams, rows);
    vector::ln(rows.as_flattened_mut());
    let mut sums = [0.0; LANES];
    for (i, row) in rows.iter_mut().enumerate().rev() {
        let share = ((i + 1) as f64).recip();
        sums = std::array::from_fn(|lane| sums[lane] + row[lane] * share);
        *row = sums;
    }
}

/// Maps a sorted slice through an increasing function, and mends any order that rounding upset.
pub(super) fn map_sorted(function: &impl Function, values: &mut [f64]) {
    vector::map(function, values);
    if values.windows(2).fold(false, |upset, pair| upset | (pair[1] < pair[0])) {
        floodfreq_numerics::private::order::sort(values);
    }
}
