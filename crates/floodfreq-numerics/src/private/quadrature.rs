//! Integrals.

use std::f64::consts::PI;
use std::sync::LazyLock;

/// The integrals over (0, 1) of `N` functions, by the tanh-sinh rule of Takahasi and Mori (1974).
///
/// `f` receives p and 1 − p, each to full precision down to 1e-300, so it may be singular at either
/// end, as a quantile function is. The step is halved until the results settle to 1e-13 of the
/// largest integral of an absolute value, or ten times at most.
pub fn unit_interval<const N: usize>(mut f: impl FnMut(f64, f64) -> [f64; N]) -> [f64; N] {
    const REACH: f64 = 6.08;
    let mut sums = f(0.5, 0.5).map(|value| 0.25 * PI * value);
    let mut magnitude = 0.0;
    let mut estimate = [f64::NAN; N];
    for level in 0..=10 {
        let step = 0.5f64.powi(level + 1);
        // After the first level, the even multiples of the step have been visited already.
        for multiple in (1..=(REACH / step) as u32).step_by(if level == 0 { 1 } else { 2 }) {
            let t = step * f64::from(multiple);
            let small = 1.0 / (1.0 + (PI * t.sinh()).exp());
            let weight = PI * t.cosh() * small * (1.0 - small);
            let left = f(small, 1.0 - small);
            let right = f(1.0 - small, small);
            let mut largest = 0.0f64;
            for i in 0..N {
                sums[i] += weight * (left[i] + right[i]);
                largest = largest.max(left[i].abs() + right[i].abs());
            }
            magnitude += weight * largest;
        }
        let previous = std::mem::replace(&mut estimate, sums.map(|sum| step * sum));
        if (0..N).all(|i| (estimate[i] - previous[i]).abs() <= 1e-13 * step * magnitude) {
            break;
        }
    }
    estimate
}

/// The integral of a smooth `f` from `a` to `b` by the 16-point Gauss-Legendre rule, which is exact
/// for polynomials up to degree 31.
pub fn gauss_legendre(mut f: impl FnMut(f64) -> f64, a: f64, b: f64) -> f64 {
    static NODES: LazyLock<[(f64, f64); POINTS / 2]> =
        LazyLock::new(|| std::array::from_fn(legendre_node));
    let centre = 0.5 * (a + b);
    let radius = 0.5 * (b - a);
    radius
        * NODES
            .iter()
            .map(|&(x, w)| w * (f(centre - radius * x) + f(centre + radius * x)))
            .sum::<f64>()
}

const POINTS: usize = 16;

/// The `i`-th largest zero of the Legendre polynomial, by Newton's method, and its weight.
fn legendre_node(i: usize) -> (f64, f64) {
    let n = POINTS as f64;
    let mut x = (PI * (i as f64 + 0.75) / (n + 0.5)).cos();
    let mut slope = 0.0;
    for _ in 0..6 {
        let mut previous = 1.0;
        let mut value = x;
        for degree in 1..POINTS {
            let r = degree as f64;
            (previous, value) = (value, ((2.0 * r + 1.0) * x * value - r * previous) / (r + 1.0));
        }
        slope = n * (x * value - previous) / (x * x - 1.0);
        x -= value / slope;
    }
    (x, 2.0 / ((1.0 - x * x) * slope * slope))
}
