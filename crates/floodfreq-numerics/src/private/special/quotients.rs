//! Quotients that are 0 / 0 at zero.

use crate::vector::Real;

/// (eˣ − 1) / x, which is 1 at zero.
#[inline]
pub fn exp_m1_quotient(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { x.exp_m1() / x }
}

/// (eˣ − 1) / x and its first two derivatives.
#[inline]
pub fn exp_m1_quotient_derivatives(x: f64) -> [f64; 3] {
    if x.abs() < 0.5 {
        // The k-th derivative is the integral of tᵏ eˣᵗ over (0, 1), and parts relate them.
        const SECOND: [f64; 15] = {
            let mut series = [0.0; 15];
            let mut factorial = 1.0;
            let mut n = 0;
            while n < series.len() {
                series[n] = 1.0 / (factorial * (n + 3) as f64);
                n += 1;
                factorial *= n as f64;
            }
            series
        };
        let exp = x.exp();
        let second = x.polynomial(&SECOND);
        let first = 0.5 * (exp - x * second);
        [exp - x * first, first, second]
    } else {
        let exp = x.exp();
        let value = (exp - 1.0) / x;
        let first = (exp - value) / x;
        [value, first, (exp - 2.0 * first) / x]
    }
}

/// ln(1 + x) / x, which is 1 at zero.
#[inline]
pub fn ln_1p_quotient(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { x.ln_1p() / x }
}

/// (u − ln(1 + u)) / u², which is ½ at zero.
pub fn ln_1p_remainder(u: f64) -> f64 {
    ln_remainder(u, 1.0 + u)
}

/// [`ln_1p_remainder`], for a caller that knows a small `ratio` = 1 + u better than by that sum.
pub(super) fn ln_remainder(u: f64, ratio: f64) -> f64 {
    if u.abs() < 0.5 {
        // ln(1 + u) = 2 atanh(s), and u − 2s = u s.
        let half = (2.0 + u).recip();
        let square = (u * half).powi(2);
        let series = (0..17).rev().fold(0.0, |sum, k| sum * square + 1.0 / f64::from(2 * k + 3));
        half - 2.0 * u * half.powi(3) * series
    } else {
        (u - ratio.ln()) / u / u
    }
}

/// The map z = (exp(ξy) − 1) / ξ and its inverse y = ln(1 + ξz) / ξ, for one shape ξ.
///
/// It stretches the upper tail when ξ is positive, bounds it when ξ is negative, and is the
/// identity at ξ = 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShapeMap {
    shape: f64,
    inverse: f64,
}

impl ShapeMap {
    /// While |ξy| is below this, the map moves y by far less than an ulp.
    const NEGLIGIBLE: f64 = 1e-20;

    /// The map for this shape. A subnormal one, which has no reciprocal, counts as zero.
    #[inline]
    pub fn new(shape: f64) -> Self {
        let shape = if shape.is_subnormal() { 0.0 } else { shape };
        Self { shape, inverse: shape.recip() }
    }

    /// ξ.
    #[inline(always)]
    pub fn shape(&self) -> f64 {
        self.shape
    }

    /// z for a given y.
    #[inline(always)]
    pub fn apply<V: Real>(&self, y: V) -> V {
        let product = y * self.shape;
        V::select(product.abs().above(Self::NEGLIGIBLE), product.exp_m1() * self.inverse, y)
    }

    /// y for a given z. It is infinite at the bound z = −1 / ξ and beyond.
    #[inline(always)]
    pub fn invert<V: Real>(&self, z: V) -> V {
        Self::invert_in_lanes(z, z.constant(self.shape), z.constant(self.inverse))
    }

    /// The same with a shape, and its reciprocal, for each lane.
    #[inline(always)]
    pub fn invert_in_lanes<V: Real>(z: V, shape: V, inverse: V) -> V {
        let product = z * shape;
        let y = product.at_least(-1.0).ln_1p() * inverse;
        V::select(product.abs().above(Self::NEGLIGIBLE), y, z)
    }
}
