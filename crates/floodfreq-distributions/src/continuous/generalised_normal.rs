use std::f64::consts::{FRAC_2_SQRT_PI, PI};

use floodfreq_core::Result;
use floodfreq_numerics::private::quadrature;
use floodfreq_numerics::private::special::{
    LN_SQRT_2PI, Tails, erf, exp_m1_quotient, normal_cdf, normal_quantile,
};
use floodfreq_numerics::roots;
use floodfreq_numerics::vector::Real;

use super::Continuous;
use super::shaped::{Reduced, Shaped, stretch};
use crate::LMoments;
use crate::l_moments::integrate_lambdas;

/// The generalised normal distribution of Hosking and Wallis (1997): the three-parameter lognormal,
/// extended to the normal and to negative skewness.
///
/// F(x) = Φ(ln(1 + ξz) / ξ), with z = (x − location) / scale. The location is the median, and |ξ|
/// is the standard deviation of the logarithm.
///
/// ```
/// use floodfreq_distributions::{Continuous, GeneralisedNormal};
///
/// // With a scale of shape × location it is the lognormal of that median.
/// let lognormal = GeneralisedNormal::new(100.0, 50.0, 0.5)?;
/// let one_deviation_up = 100.0 * 0.5f64.exp();
/// assert!((lognormal.cdf(one_deviation_up) - 0.8413).abs() < 1e-4);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq)]
pub struct GeneralisedNormal(Shaped<ReducedNormal>);

three_parameters!(GeneralisedNormal, ReducedNormal);

impl Continuous for GeneralisedNormal {
    const NAME: &'static str = "generalised normal";

    shaped_methods!(3);

    fn from_l_moments(l_moments: &LMoments) -> Result<Self> {
        let [t3] = l_moments.ratios_for(Self::NAME)?;
        let shape = roots::increasing(
            |shape| l_skewness(shape) - t3,
            2.05 * t3,
            0.1,
            (-12.0, 12.0),
            1e-15,
        )?;
        let (location, scale) = l_moments.location_and_scale(mean_and_l_scale(shape));
        Self::new(location, scale, shape)
    }
}

/// erf(ξ / 2) / ξ.
fn erf_quotient(shape: f64) -> f64 {
    if shape.abs() < 1e-100 { 0.5 * FRAC_2_SQRT_PI } else { erf(0.5 * shape) / shape }
}

fn mean_and_l_scale(shape: f64) -> [f64; 2] {
    [stretch(shape, 0.5 * shape), (0.5 * shape * shape).exp() * erf_quotient(shape)]
}

/// τ₃ = (1 − 12 T(ξ/√2, 1/√3)) / erf(ξ/2), where T is Owen's function, written as its integral.
fn l_skewness(shape: f64) -> f64 {
    let integrand = |x: f64| exp_m1_quotient(-0.25 * shape * shape * (1.0 + x * x));
    1.5 / PI * shape * quadrature::gauss_legendre(integrand, 0.0, 3f64.sqrt().recip())
        / erf_quotient(shape)
}

#[derive(Clone, Copy, PartialEq)]
struct ReducedNormal;

impl Reduced for ReducedNormal {
    #[inline(always)]
    fn ln_pdf<V: Real>(&self, y: V) -> V {
        y * y * -0.5 - LN_SQRT_2PI
    }

    #[inline(always)]
    fn cdf<V: Real>(&self, y: V) -> V {
        y.each(normal_cdf)
    }

    #[inline(always)]
    fn sf<V: Real>(&self, y: V) -> V {
        (-y).each(normal_cdf)
    }

    #[inline(always)]
    fn at_ln_cdf<V: Real>(&self, ln_cdf: V) -> V {
        let low = ln_cdf.below(-1.0);
        let y = self.quantile(V::select(low, ln_cdf.exp(), -ln_cdf.exp_m1()));
        V::select(low, y, -y)
    }

    #[inline(always)]
    fn quantile<V: Real>(&self, p: V) -> V {
        p.each(normal_quantile)
    }

    #[inline(always)]
    fn isf<V: Real>(&self, p: V) -> V {
        -p.each(normal_quantile)
    }

    fn has_moment(&self, _t: f64) -> bool {
        true
    }

    fn cumulant_differences(&self, shape: f64) -> [f64; 4] {
        [0.5 * shape, 1.0, 0.0, 0.0]
    }

    fn lambdas(&self, shape: f64) -> [f64; 5] {
        let [l1, l2] = mean_and_l_scale(shape);
        // Beyond a shape of 14 the ratios are ±1 to rounding, and the integrand would overflow.
        let limited = shape.clamp(-14.0, 14.0);
        let z = |Tails { lower, upper }| normal_quantile(lower.min(upper)).copysign(lower - upper);
        let [_, second, l3, l4, l5] = integrate_lambdas(|tails| stretch(limited, z(tails)));
        [l1, l2, l2 * (l3 / second), l2 * (l4 / second), l2 * (l5 / second)]
    }
}
