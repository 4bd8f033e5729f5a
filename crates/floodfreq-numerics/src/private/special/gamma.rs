//! The logarithm of the gamma function, and its differences.

use super::quotients::ln_remainder;
use super::{LN_SQRT_2PI, ln_1p_quotient};
use crate::Expansion;
use crate::vector::Real;

/// Stirling's series Σ B₂ⱼ / (2j (2j − 1) x²ʲ⁻¹), which is exact to rounding from `LARGE` on.
const STIRLING: [f64; 7] = [
    1.0 / 12.0,
    -1.0 / 360.0,
    1.0 / 1260.0,
    -1.0 / 1680.0,
    1.0 / 1188.0,
    -691.0 / 360_360.0,
    1.0 / 156.0,
];
const LARGE: f64 = 11.0;

/// ln Γ(x), for positive x.
pub fn ln_gamma(x: f64) -> f64 {
    if x < 0.0 { f64::NAN } else { ::special::Gamma::ln_gamma(x).0 }
}

/// ln Γ(x) less Stirling's formula (x − ½) ln x − x + ½ ln 2π. It is 0 at infinity.
pub(super) fn stirling_remainder(x: f64) -> f64 {
    if x >= LARGE {
        x.powi(-2).polynomial(&STIRLING) / x
    } else {
        ln_gamma(x) - (x - 0.5) * x.ln() + x - LN_SQRT_2PI
    }
}

/// The remainder of Stirling's formula at x = 1/v², and its first two derivatives in
/// v, which is the coefficient of variation of a gamma variate of shape x. It is v²/12 for small v.
pub fn stirling_remainder_by_variation(variation: f64) -> [f64; 3] {
    let [v] = Expansion::variables([variation]);
    let mut inverse = v * v;
    let mut steps = Expansion::constant(0.0);
    if inverse.value * LARGE > 1.0 {
        // Step up to where the series holds, by Γ(x + 1) = x Γ(x).
        let start = inverse.recip();
        let mut x = start;
        let mut product = Expansion::constant(1.0);
        while x.value < LARGE {
            product = product * x;
            x = x + 1.0;
        }
        let stirling = |x: Expansion<1>| (x - 0.5) * x.ln() - x;
        steps = stirling(x) - stirling(start) - product.ln();
        inverse = x.recip();
    }
    let square = inverse * inverse;
    let series = STIRLING.iter().rev().fold(Expansion::constant(0.0), |sum, &c| sum * square + c);
    let remainder = series * inverse + steps;
    [remainder.value, remainder.gradient[0], remainder.hessian[0][0]]
}

/// ln(Γ(a + k) / (Γ(a) aᵏ)) / k, for positive a and a + k.
///
/// Adding ln a gives the slope of ln Γ between a and a + k, which at k = 0 is the digamma function.
/// This form keeps its accuracy as k goes to 0, and as a goes to infinity, where it is 0.
pub fn gamma_slope(a: f64, k: f64) -> f64 {
    if !(a > 0.0 && a + k > 0.0) {
        return f64::NAN;
    } else if a == f64::INFINITY {
        return 0.0;
    }
    // Step up to where Stirling's series holds. Over the steps, the product of x + k is `upper` and
    // that of x is `lower`; `gap` is their difference over k, formed without subtracting.
    let mut x = a;
    let mut upper = 1.0;
    let mut lower = 1.0;
    let mut gap = 0.0;
    while x.min(x + k) < LARGE {
        (upper, lower, gap) = (upper * (x + k), lower * x, gap * x + upper);
        x += 1.0;
    }
    let steps = if upper < 0.25 * lower {
        (upper / lower).ln() / k
    } else {
        gap / lower * ln_1p_quotient(k * gap / lower)
    };
    // The series at x + k less that at x, over k, by Horner's rule for a divided difference.
    let u = (x + k).recip();
    let v = x.recip();
    let (at_v, divided) = STIRLING
        .iter()
        .rev()
        .fold((0.0, 0.0), |(at_v, divided), c| (at_v * (v * v) + c, divided * (u * u) + at_v));
    let series = -u * v * (at_v + u * (u + v) * divided);
    (x / a).ln() + ((1.0 + (k - 0.5) * v) * ln_1p_quotient(k * v) - 1.0) + series - steps
}

/// The forward difference of ln Γ of order 2, 3 or 4, from `a` in steps of `k`, divided by k to
/// that power. At k = 0 it is the derivative of that order.
pub fn ln_gamma_difference(order: u32, a: f64, k: f64) -> f64 {
    let m = f64::from(order);
    if !((2..=4).contains(&order) && a > 0.0 && a + m * k > 0.0) {
        return f64::NAN;
    } else if a == f64::INFINITY {
        return 0.0;
    }
    let weights =
        [[-2.0, 1.0, 0.0, 0.0], [3.0, -3.0, 1.0, 0.0], [-4.0, 6.0, -4.0, 1.0]][order as usize - 2];
    let difference = |f: &dyn Fn(f64) -> f64| {
        (1..=order).map(|i| weights[i as usize - 1] * f(f64::from(i))).sum::<f64>()
    };
    if m * k.abs() > 0.4 * a {
        return difference(&|i| i * gamma_slope(a, i * k)) / k.powi(order as i32 - 1);
    }
    // Taylor's series of ln Γ about a has the coefficients (−1)ʲ ζ(j, a) / j.
    let term = |j: i32| {
        (-k / a).powi(j - order as i32) * difference(&|i| i.powi(j)) * scaled_zeta(j, a)
            / f64::from(j)
    };
    (order as i32..order as i32 + 44).rev().map(term).sum::<f64>() / (-a).powi(order as i32)
}

/// aʲ ζ(j, a), Hurwitz's zeta function over its first term, by the Euler-Maclaurin formula.
fn scaled_zeta(j: i32, a: f64) -> f64 {
    const DIRECT: i32 = 14;
    let head: f64 = (0..DIRECT).map(|i| (a / (a + f64::from(i))).powi(j)).sum();
    let x = a + f64::from(DIRECT);
    let s = f64::from(j);
    let mut tail = x / (s - 1.0) + 0.5;
    let mut factor = s / x;
    for (i, coefficient) in STIRLING.iter().enumerate() {
        tail += coefficient * factor;
        let even = 2.0 * i as f64;
        factor *= (s + even + 1.0) * (s + even + 2.0) / ((even + 1.0) * (even + 2.0) * x * x);
    }
    head + (a / x).powi(j) * tail
}

/// x ln(x / mean) + mean − x, given `excess` = mean − x, without cancellation when they are close.
pub(super) fn deviance(x: f64, mean: f64, excess: f64) -> f64 {
    if excess.abs() < 0.5 * x {
        excess * excess / x * ln_remainder(excess / x, mean / x)
    } else {
        let ratio = x / mean;
        x * if ratio.is_normal() { ratio.ln() } else { x.ln() - mean.ln() } + excess
    }
}

/// ln(meanˣ e⁻ᵐᵉᵃⁿ / Γ(x + 1)), by the saddle-point form of Loader (2000).
pub fn ln_poisson_term(x: f64, mean: f64) -> f64 {
    if x == 0.0 {
        return -mean;
    }
    -stirling_remainder(x) - deviance(x, mean, mean - x) - 0.5 * x.ln() - LN_SQRT_2PI
}
