//! Moments and L-moments of a sorted slice of at least two values.
//!
//! Sums are taken about the median, so a location far larger than the scale costs no digits.

use floodfreq_core::{Result, ensure};
use floodfreq_distributions::LMoments;
use floodfreq_numerics::vector::{self, Real, Terms};

use super::PlottingPosition;

fn median(sorted: &[f64]) -> f64 {
    sorted[sorted.len() / 2]
}

/// The unbiased L-moments, up to the fifth.
#[inline]
pub(crate) fn l_moments(sorted: &[f64]) -> Result<LMoments> {
    from_lambdas(first_lambdas(sorted), sorted.len())
}

/// The plotting-position L-moments, up to the fifth.
pub(crate) fn l_moments_by_position(
    sorted: &[f64],
    position: PlottingPosition,
) -> Result<LMoments> {
    let mut lambdas = [0.0; 5];
    lambdas_by_position(sorted, position, &mut lambdas);
    from_lambdas(lambdas, sorted.len())
}

#[inline]
pub(super) fn from_lambdas([l1, l2, l3, l4, l5]: [f64; 5], n: usize) -> Result<LMoments> {
    ensure!(l2 > 0.0, InvalidData, "the sample's L-scale is {l2}, and must be positive");
    let ratios = [l3 / l2, l4 / l2, l5 / l2];
    // The usual case stands apart, so that it is compiled without a loop.
    if n >= 5 { LMoments::new(l1, l2, &ratios) } else { LMoments::new(l1, l2, &ratios[..n - 2]) }
}

/// l₁, l₂ and t₃.
#[inline]
pub(crate) fn l_summary(sorted: &[f64]) -> [f64; 3] {
    let [l1, l2, l3] = first_lambdas(sorted);
    [l1, l2, l3 / l2]
}

/// The first `N` unbiased L-moments in one pass. Those of an order above the size are meaningless.
#[inline]
fn first_lambdas<const N: usize>(sorted: &[f64]) -> [f64; N] {
    let n = sorted.len() as f64;
    let recurrence = std::array::from_fn(|r| {
        let r = r as f64;
        let inverse = ((r + 1.0) * (n - r - 1.0).max(1.0)).recip();
        ((2.0 * r + 1.0) * inverse, r * (n + r) * inverse)
    });
    let origin = median(sorted);
    let sums = vector::sum(&DiscreteLegendre { origin, last: n - 1.0, recurrence }, sorted);
    let mut lambdas = sums.map(|sum| sum / n);
    lambdas[0] += origin;
    lambdas
}

/// Weights each value by the discrete Legendre polynomials of its rank.
struct DiscreteLegendre<const N: usize> {
    origin: f64,
    last: f64,
    /// (a, b) in Pᵣ₊₁ = a u Pᵣ − b Pᵣ₋₁, where u is twice the rank's distance from the middle.
    recurrence: [(f64, f64); N],
}

impl<const N: usize> Terms<N> for DiscreteLegendre<N> {
    #[inline(always)]
    fn at<V: Real>(&self, x: V, index: V) -> [V; N] {
        let u = index * 2.0 - self.last;
        let mut terms = [x - self.origin; N];
        for r in 1..N {
            let (a, b) = self.recurrence[r - 1];
            terms[r] = u * a * terms[r - 1] - terms[r.saturating_sub(2)] * b;
        }
        terms
    }
}

/// Fills `lambdas` with unbiased L-moments of any order up to the size.
///
/// The recurrence in the degree loses all its digits at high orders. This one, for the Hahn
/// polynomials, runs over the ranks from both ends inwards, where the weights only grow.
pub(super) fn unbiased_lambdas(sorted: &[f64], lambdas: &mut [f64]) {
    let n = sorted.len();
    let origin = median(sorted);
    let last = (n - 1) as f64;
    for (r, lambda) in lambdas.iter_mut().enumerate() {
        let sign = if r % 2 == 0 { 1.0 } else { -1.0 };
        let mut weight = 1.0;
        let mut step = 0.0;
        let mut sum = 0.0;
        for i in 0..n.div_ceil(2) {
            sum += weight * ((sorted[n - 1 - i] - origin) + sign * (sorted[i] - origin));
            let j = i as f64;
            step = (j * (last + 1.0 - j) * step - (r * (r + 1)) as f64 * weight)
                / ((j + 1.0) * (last - j));
            weight += step;
        }
        *lambda = sum / n as f64 + if r == 0 { origin } else { 0.0 };
    }
}

/// Fills `lambdas` with plotting-position L-moments.
pub(super) fn lambdas_by_position(sorted: &[f64], position: PlottingPosition, lambdas: &mut [f64]) {
    let n = sorted.len();
    for (x, p) in sorted.iter().zip(position.probabilities(n)) {
        let mut previous = 0.0;
        let mut term = x / n as f64;
        for (r, lambda) in lambdas.iter_mut().enumerate() {
            *lambda += term;
            let r = r as f64;
            (previous, term) =
                (term, ((2.0 * r + 1.0) * (2.0 * p - 1.0) * term - r * previous) / (r + 1.0));
        }
    }
}

/// The means of x Fʳ for r below `count`, where F grows along `values`.
pub(super) fn pwms<'a>(
    values: impl ExactSizeIterator<Item = &'a f64>,
    count: usize,
    position: Option<PlottingPosition>,
) -> Vec<f64> {
    let n = values.len();
    let mut positions = position.map(|position| position.probabilities(n));
    let mut moments = vec![0.0; count];
    for (i, x) in values.enumerate() {
        let p = positions.as_mut().and_then(Iterator::next);
        let mut term = x / n as f64;
        for (r, moment) in moments.iter_mut().enumerate() {
            *moment += term;
            term *= p.unwrap_or_else(|| i.saturating_sub(r) as f64 / (n - 1 - r).max(1) as f64);
        }
    }
    moments
}

/// The mean, the standard deviation with divisor n − 1, and the skewness n Σz³ / ((n − 1)(n − 2)),
/// which is meaningless for two values.
pub(crate) fn moments(sorted: &[f64]) -> [f64; 3] {
    let n = sorted.len() as f64;
    let origin = median(sorted);
    let range = sorted[sorted.len() - 1] - sorted[0];
    let [first, second, third] = vector::sum(&Powers { origin, inverse: range.recip() }, sorted);
    // The mean is within one standard deviation of the median, so little cancels here.
    let mean = first / n;
    let deviation = ((second - first * mean) / (n - 1.0)).sqrt();
    let cubes = third - 3.0 * mean * second + 2.0 * first * mean * mean;
    [
        origin + range * mean,
        range * deviation,
        n * cubes / ((n - 1.0) * (n - 2.0) * deviation.powi(3)),
    ]
}

struct Powers {
    origin: f64,
    inverse: f64,
}

impl Terms<3> for Powers {
    #[inline(always)]
    fn at<V: Real>(&self, x: V, _index: V) -> [V; 3] {
        let z = (x - self.origin) * self.inverse;
        [z, z * z, z * z * z]
    }
}
