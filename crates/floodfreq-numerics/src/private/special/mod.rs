//! Gamma, beta and normal functions.
//!
//! These are the ones that the `special` crate lacks: upper tails that keep their digits, and
//! quotients that stay accurate as a shape parameter goes to zero. Arguments outside a function's
//! domain give NaN.

mod beta;
mod gamma;
mod incomplete_gamma;
mod normal;
mod quotients;
mod student;

pub use beta::{beta_tails, ln_beta, ln_binomial_term};
pub use gamma::{
    gamma_slope, ln_gamma, ln_gamma_difference, ln_poisson_term, stirling_remainder_by_variation,
};
pub use incomplete_gamma::{StandardGamma, gamma_tails};
pub use normal::{LN_SQRT_2PI, erf, normal_cdf, normal_quantile};
pub use quotients::{
    ShapeMap, exp_m1_quotient, exp_m1_quotient_derivatives, ln_1p_quotient, ln_1p_remainder,
};
pub use student::{noncentral_student_sf, student_upper_quantile};

/// The probabilities on the two sides of a point, each to full relative precision.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tails {
    /// The probability at or below the point.
    pub lower: f64,
    /// The probability above it.
    pub upper: f64,
}

impl Tails {
    /// The tails of which the lower is known.
    pub fn from_lower(lower: f64) -> Self {
        Self { lower, upper: 1.0 - lower }
    }

    /// The tails of which the upper is known.
    pub fn from_upper(upper: f64) -> Self {
        Self { lower: 1.0 - upper, upper }
    }

    /// The tails of the mirrored distribution.
    #[must_use]
    pub fn swapped(self) -> Self {
        Self { lower: self.upper, upper: self.lower }
    }
}

/// b₀ + a₁ / (b₁ + a₂ / (b₂ + …)) by Lentz's method, where `term(m)` is (aₘ, bₘ).
fn continued_fraction(b0: f64, term: impl Fn(f64) -> (f64, f64)) -> f64 {
    let nonzero = |x: f64| if x == 0.0 { 1e-300 } else { x };
    let mut value = nonzero(b0);
    let mut c = nonzero(b0);
    let mut d = 0.0;
    for m in 1..1_000_000 {
        let (a, b) = term(f64::from(m));
        d = nonzero(b + a * d).recip();
        c = nonzero(b + a / c);
        value *= c * d;
        if (c * d - 1.0).abs() <= f64::EPSILON || value.is_nan() {
            return value;
        }
    }
    f64::NAN
}
