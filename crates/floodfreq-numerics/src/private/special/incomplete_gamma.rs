//! The incomplete gamma function and its inverse.

use super::gamma::stirling_remainder;
use super::quotients::ln_remainder;
use super::{
    LN_SQRT_2PI, Tails, continued_fraction, exp_m1_quotient, ln_gamma, normal_cdf, normal_quantile,
};
use crate::roots;
use crate::vector::Real;

/// The regularised incomplete gamma functions P(a, x) and Q(a, x).
pub fn gamma_tails(a: f64, x: f64) -> Tails {
    if !(a > 0.0 && x >= 0.0) {
        return Tails::from_lower(f64::NAN);
    }
    let gamma =
        StandardGamma { variation: a.sqrt().recip(), shape: a, remainder: stirling_remainder(a) };
    gamma.tails_at(Point { z: (x - a) * gamma.variation, ratio: x / a })
}

/// The gamma distribution moved and scaled to mean 0 and variance 1.
///
/// It is indexed by its skewness 2 / √a, so that it passes smoothly into the standard normal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StandardGamma {
    /// 1 / √a.
    variation: f64,
    /// a, which is infinite for the normal.
    shape: f64,
    remainder: f64,
}

/// A gamma variate x in the two forms that keep its digits: z = (x − a) / √a near the mean, and
/// x / a near zero.
#[derive(Clone, Copy)]
struct Point {
    z: f64,
    ratio: f64,
}

impl StandardGamma {
    /// The distribution whose skewness is the absolute value of `skewness`.
    pub fn new(skewness: f64) -> Self {
        let variation = 0.5 * skewness.abs();
        let shape = variation.powi(-2);
        Self { variation, shape, remainder: stirling_remainder(shape) }
    }

    /// The logarithm of the density at `z`.
    pub fn ln_pdf(&self, z: f64) -> f64 {
        let point = self.point(z);
        if point.ratio < 0.0 || z.is_infinite() {
            f64::NEG_INFINITY
        } else if point.ratio == 0.0 {
            if self.shape == 1.0 { 0.0 } else { (1.0 - self.shape) * f64::INFINITY }
        } else {
            self.ln_kernel(self.deviance(point)) - point.ratio.ln()
        }
    }

    /// For the other crates: [`ln_pdf`](Self::ln_pdf) without branches, to a relative error of 1e-13. It is
    /// NaN at the end point and beyond.
    #[inline(always)]
    pub fn ln_pdf_inside<V: Real>(&self, z: V) -> V {
        /// (u − ln(1 + u)) / u².
        const SERIES: [f64; 10] = {
            let mut series = [0.0; 10];
            let mut k = 0;
            while k < series.len() {
                series[k] = (1.0 - 2.0 * (k % 2) as f64) / (k + 2) as f64;
                k += 1;
            }
            series
        };
        let u = z * self.variation;
        let ln_ratio = u.ln_1p();
        let deviance = V::select(
            u.abs().below(0.03),
            z * z * u.polynomial(&SERIES),
            (u - ln_ratio) * self.shape,
        );
        -deviance - ln_ratio - (self.remainder + LN_SQRT_2PI)
    }

    /// The probabilities below and above `z`.
    pub fn tails(&self, z: f64) -> Tails {
        self.tails_at(self.point(z))
    }

    /// The point with these tails. The smaller of the two is the one that is used.
    pub fn quantile(&self, tails: Tails) -> f64 {
        let (sign, p) =
            if tails.lower <= tails.upper { (1.0, tails.lower) } else { (-1.0, tails.upper) };
        let normal = sign * normal_quantile(p);
        let g = self.variation;
        if g == 0.0 || !normal.is_finite() {
            return if normal == f64::NEG_INFINITY { -g.recip() } else { normal };
        }
        // Solve in v = ln(x / a) / g. The logarithm of either tail is concave in it, which makes
        // Newton's method converge from anywhere.
        let at = |v: f64| Point { z: v * exp_m1_quotient(g * v), ratio: (g * v).exp() };
        let ln_lower = if sign > 0.0 { p.ln() } else { (-p).ln_1p() };
        // P(a, x) ≤ xᵃ / Γ(a + 1) bounds x from below, and is nearly exact when x is small.
        let floor = if g > 0.1 {
            ((ln_lower + ln_gamma(self.shape + 1.0)) / self.shape - self.shape.ln()) / g
        } else {
            f64::NEG_INFINITY
        };
        if g > 0.1 && g * floor + self.shape.ln() < -40.0 {
            return at(floor).z;
        }
        let wilson_hilferty = 3.0 * (g * (normal - g / 3.0) / 3.0).ln_1p() / g;
        let start = if g < 1e-8 { normal } else { wilson_hilferty.max(floor) };
        let equation = |v: f64| {
            let point = at(v);
            let tails = self.tails_at(point);
            let tail = if sign > 0.0 { tails.lower } else { tails.upper };
            (sign * (tail.ln() - p.ln()), self.ln_kernel(self.deviance(point)).exp() / tail)
        };
        let bounds = (if g > 0.1 { floor - 1.0 } else { -150.0 }, 40.0);
        roots::newton(equation, start, bounds, 1e-9 / g.max(1.0)).map_or(f64::NAN, |v| at(v).z)
    }

    fn point(&self, z: f64) -> Point {
        Point { z, ratio: 1.0 + self.variation * z }
    }

    /// a (λ − 1 − ln λ) for λ = x / a, which is z² / 2 for the normal.
    fn deviance(&self, Point { z, ratio }: Point) -> f64 {
        z * (z * ln_remainder(self.variation * z, ratio))
    }

    /// ln(xᵃ e⁻ˣ / (√a Γ(a))).
    fn ln_kernel(&self, deviance: f64) -> f64 {
        -deviance - self.remainder - LN_SQRT_2PI
    }

    fn tails_at(&self, point: Point) -> Tails {
        if point.z.is_nan() {
            return Tails::from_lower(f64::NAN);
        } else if point.ratio <= 0.0 || point.z == f64::NEG_INFINITY {
            return Tails::from_lower(0.0);
        } else if point.z == f64::INFINITY || point.ratio == f64::INFINITY {
            return Tails::from_upper(0.0);
        }
        let deviance = self.deviance(point);
        let kernel = self.ln_kernel(deviance).exp();
        if kernel == 0.0 {
            return Tails::from_lower(f64::from(point.z > 0.0));
        }
        let a = self.shape;
        let x = self.shape * point.ratio;
        let w = (2.0 * deviance).sqrt().copysign(point.z);
        if a >= 12.0 && (w * self.variation).abs() <= 1.0 {
            let correction = kernel * self.variation * temme_series(w * self.variation, a.recip());
            if w > 0.0 {
                Tails::from_upper(normal_cdf(-w) + correction)
            } else {
                Tails::from_lower(normal_cdf(w) - correction)
            }
        } else if x < a + 1.0 {
            let mut sum = 1.0;
            let mut term = 1.0;
            let mut n = 0.0;
            while term > 0.25 * f64::EPSILON * sum {
                n += 1.0;
                term *= x / (a + n);
                sum += term;
            }
            Tails::from_lower((kernel * self.variation * sum).min(1.0))
        } else {
            let fraction =
                continued_fraction(x + 1.0 - a, |m| (m * (a - m), x + 2.0 * m + 1.0 - a));
            Tails::from_upper(kernel / self.variation / fraction)
        }
    }
}

/// The sum in Temme's uniform expansion, by the backward recurrence of Gil, Segura and Temme (2012).
fn temme_series(eta: f64, inverse_shape: f64) -> f64 {
    /// The Taylor coefficients of η / (λ − 1) from the first power on, where η² / 2 = λ − 1 − ln λ.
    #[rustfmt::skip]
    const TAYLOR: [f64; 27] = [
        -0.3333333333333333, 0.08333333333333333, -0.014814814814814815, 0.0011574074074074073,
        0.0003527336860670194, -0.0001787551440329218, 3.919263178522438e-05, -2.185448510679992e-06,
        -1.85406221071516e-06, 8.296711340953087e-07, -1.7665952736826078e-07, 6.707853543401498e-09,
        1.0261809784240309e-08, -4.382036018453353e-09, 9.14769958223679e-10, -2.5514193994946248e-11,
        -5.830772132550426e-11, 2.4361948020667415e-11, -5.0276692801141755e-12, 1.1004392031956135e-13,
        3.371763262400985e-13, -1.392388722418162e-13, 2.8534893807047445e-14, -5.139111834242572e-16,
        -1.9752288294349442e-15, 8.099521156704561e-16, -1.6522531216398162e-16,
    ];
    let mut sum = 0.0;
    let mut next = 0.0;
    let mut after_next = 0.0;
    for (m, coefficient) in TAYLOR.iter().enumerate().rev() {
        let term = coefficient + (m + 2) as f64 * after_next * inverse_shape;
        (sum, next, after_next) = (sum * eta + term, term, next);
    }
    sum
}
