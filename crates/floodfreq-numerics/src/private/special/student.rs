//! Student's t distribution, and its noncentral form.

use super::{LN_SQRT_2PI, Tails, beta_tails, gamma_slope, normal_cdf, normal_quantile};
use crate::roots;

/// The point of Student's t distribution that has `tail` above it, for a tail of at most ½.
pub fn student_upper_quantile(tail: f64, freedom: f64) -> f64 {
    let normal = -normal_quantile(tail);
    // The Cornish-Fisher expansion, whose next term is below 1e-12 from this many degrees of freedom on.
    const MANY: f64 = 1e5;
    let square = normal * normal;
    let first = (square + 1.0) / 4.0;
    let second = (square * (5.0 * square + 16.0) + 3.0) / 96.0;
    let near = normal * (1.0 + (first + second / freedom) / freedom);
    if freedom >= MANY {
        return near;
    }
    let ln_peak = 0.5 * gamma_slope(0.5 * freedom, 0.5) - LN_SQRT_2PI;
    let equation = |t: f64| {
        let total = freedom + t * t;
        let split = Tails { lower: freedom / total, upper: t * t / total };
        let above = 0.5 * beta_tails(0.5 * freedom, 0.5, split).lower;
        let density = (ln_peak + 0.5 * (freedom + 1.0) * split.lower.ln()).exp();
        ((tail / above).ln(), density / above)
    };
    roots::newton(equation, near, (0.0, 1e100), 1e-7 * (1.0 + near)).unwrap_or(f64::NAN)
}

/// P(T > t), where T = (Z + `shift`) / √(χ² / `freedom`), by the series of Lenth (1989). Its error is below
/// 1e-10. It is NaN for a shift beyond ±37, where the series underflows.
pub fn noncentral_student_sf(t: f64, freedom: f64, shift: f64) -> f64 {
    const TOLERANCE: f64 = 1e-10;
    if t < 0.0 {
        return 1.0 - noncentral_student_sf(-t, freedom, -shift);
    } else if !(shift.abs() <= 37.0 && t.is_finite() && freedom > 0.0) {
        return f64::NAN;
    }
    let b = 0.5 * freedom;
    let half_square = 0.5 * shift * shift;
    let total = freedom + t * t;
    let split = Tails { lower: t * t / total, upper: freedom / total };
    let x = split.lower;
    let power = split.upper.powf(b);
    let first_weight = 0.5 * (-half_square).exp();
    // Two Poisson mixtures of incomplete beta functions I(a, b), for a = ½, 1½, … and a = 1, 2, …
    let mut odd = Mixture {
        a: 0.5,
        weight: first_weight,
        beta: beta_tails(0.5, b, split).lower,
        step: 2.0
            * power
            * (x * b / std::f64::consts::PI).sqrt()
            * (0.5 * gamma_slope(b, 0.5)).exp(),
    };
    let mut even = Mixture {
        a: 1.0,
        weight: first_weight * shift * 2.0 * (-LN_SQRT_2PI).exp(),
        beta: 1.0 - power,
        step: b * x * power,
    };
    let mut below = normal_cdf(-shift);
    let mut weight_left = 0.5;
    while 2.0 * weight_left * odd.beta > TOLERANCE {
        weight_left -= odd.weight;
        below += odd.take(x, b, half_square) + even.take(x, b, half_square);
    }
    (1.0 - below).clamp(0.0, 1.0)
}

struct Mixture {
    a: f64,
    weight: f64,
    beta: f64,
    /// I(a, b) − I(a + 1, b).
    step: f64,
}

impl Mixture {
    /// Gives this term, and moves on to the next.
    #[inline]
    fn take(&mut self, x: f64, b: f64, half_square: f64) -> f64 {
        let term = self.weight * self.beta;
        self.beta -= self.step;
        self.step *= x * (self.a + b) / (self.a + 1.0);
        self.weight *= half_square / (self.a + 0.5);
        self.a += 1.0;
        term
    }
}
