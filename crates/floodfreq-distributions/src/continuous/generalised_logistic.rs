use floodfreq_core::Result;
use floodfreq_numerics::private::special::gamma_slope;
use floodfreq_numerics::vector::Real;

use super::Continuous;
use super::kappa::ReducedKappa;
use super::shaped::{Reduced, Shaped, stretch};
use crate::LMoments;

/// The generalised logistic distribution of Hosking and Wallis (1997), the standard in the UK.
///
/// F(x) = 1 / (1 + (1 + ξz)^(−1/ξ)), with z = (x − location) / scale. The location is the median,
/// and the shape ξ is the L-skewness. It has moments of order below 1/|ξ|.
///
/// ```
/// use floodfreq_distributions::{Continuous, GeneralisedLogistic};
///
/// // A British growth curve, whose median is 1. The Flood Estimation Handbook's k is Hosking's.
/// let growth = GeneralisedLogistic::from_hosking(1.0, 0.2, -0.15)?;
/// assert!((growth.quantile(0.5) - 1.0).abs() < 1e-12);
/// assert!((growth.quantile(0.99) - 2.32).abs() < 0.01);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq)]
pub struct GeneralisedLogistic(Shaped<ReducedLogistic>);

three_parameters!(GeneralisedLogistic, ReducedLogistic);

impl Continuous for GeneralisedLogistic {
    const NAME: &'static str = "generalised logistic";

    shaped_methods!(3);

    fn from_l_moments(l_moments: &LMoments) -> Result<Self> {
        let [shape] = l_moments.ratios_for(Self::NAME)?;
        let [l1, l2, ..] = ReducedLogistic.lambdas(shape);
        let (location, scale) = l_moments.location_and_scale([l1, l2]);
        Self::new(location, scale, shape)
    }
}

#[derive(Clone, Copy, PartialEq)]
struct ReducedLogistic;

impl Reduced for ReducedLogistic {
    #[inline(always)]
    fn ln_pdf<V: Real>(&self, y: V) -> V {
        -y.abs() - (-y.abs()).exp().ln_1p() * 2.0
    }

    #[inline(always)]
    fn cdf<V: Real>(&self, y: V) -> V {
        ((-y).exp() + 1.0).recip()
    }

    #[inline(always)]
    fn sf<V: Real>(&self, y: V) -> V {
        self.cdf(-y)
    }

    #[inline(always)]
    fn at_ln_cdf<V: Real>(&self, ln_cdf: V) -> V {
        -(-ln_cdf).exp_m1().ln()
    }

    #[inline(always)]
    fn quantile<V: Real>(&self, p: V) -> V {
        (p / (-p + 1.0)).ln()
    }

    #[inline(always)]
    fn isf<V: Real>(&self, p: V) -> V {
        -self.quantile(p)
    }

    fn has_moment(&self, t: f64) -> bool {
        t.abs() < 1.0
    }

    fn cumulant_differences(&self, shape: f64) -> [f64; 4] {
        ReducedKappa::new(-1.0).cumulant_differences(shape)
    }

    fn lambdas(&self, shape: f64) -> [f64; 5] {
        // λ₂ = Γ(1 + ξ) Γ(1 − ξ), and λ₁ = (λ₂ − 1) / ξ.
        let slope = gamma_slope(1.0, shape) - gamma_slope(1.0, -shape);
        let l2 = (shape * slope).exp();
        let square = shape * shape;
        let t4 = (1.0 + 5.0 * square) / 6.0;
        let t5 = shape * (5.0 + 7.0 * square) / 12.0;
        [stretch(shape, slope), l2, l2 * shape, l2 * t4, l2 * t5]
    }
}
