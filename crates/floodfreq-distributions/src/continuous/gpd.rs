use floodfreq_core::Result;
use floodfreq_numerics::vector::Real;

use super::Continuous;
use super::kappa::ReducedKappa;
use super::shaped::{Reduced, Shaped};
use crate::LMoments;

/// The generalised Pareto distribution: the limiting law of peaks over a high threshold.
///
/// F(x) = 1 − (1 + ξz)^(−1/ξ), with z = (x − location) / scale ≥ 0 and shape ξ (Pickands, 1975).
/// It is bounded above when ξ < 0, and has moments of order below 1/ξ.
///
/// ```
/// use floodfreq_distributions::{Continuous, Gpd};
///
/// // Peaks above 100: one in four exceeds 160.
/// let peaks = Gpd::new(100.0, 30.0, 0.5)?;
/// assert!((peaks.sf(160.0) - 0.25).abs() < 1e-12);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq)]
pub struct Gpd(Shaped<ReducedExponential>);

three_parameters!(Gpd, ReducedExponential);

impl Continuous for Gpd {
    const NAME: &'static str = "generalised Pareto";

    shaped_methods!(3);

    fn from_l_moments(l_moments: &LMoments) -> Result<Self> {
        let [t3] = l_moments.ratios_for(Self::NAME)?;
        let shape = (3.0 * t3 - 1.0) / (1.0 + t3);
        let [l1, l2, ..] = lambdas(shape);
        let (location, scale) = l_moments.location_and_scale([l1, l2]);
        Self::new(location, scale, shape)
    }
}

/// The exponential distribution, F(x) = 1 − exp(−(x − location) / scale): the [`Gpd`] with shape 0.
///
/// ```
/// use floodfreq_distributions::{Continuous, Exponential};
///
/// // Each further scale divides the share of the peaks by e.
/// let peaks = Exponential::new(100.0, 30.0)?;
/// assert!((peaks.sf(160.0) - (-2f64).exp()).abs() < 1e-12);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq)]
pub struct Exponential(Shaped<ReducedExponential>);

two_parameters!(Exponential, Gpd, ReducedExponential);

impl Continuous for Exponential {
    const NAME: &'static str = "exponential";

    shaped_methods!(2);

    fn from_l_moments(l_moments: &LMoments) -> Result<Self> {
        let (location, scale) = l_moments.location_and_scale([1.0, 0.5]);
        Self::new(location, scale)
    }
}

/// λ₁ to λ₅ at location 0 and scale 1.
pub(super) fn lambdas(shape: f64) -> [f64; 5] {
    let l1 = (1.0 - shape).recip();
    let l2 = l1 / (2.0 - shape);
    let l3 = l2 * (1.0 + shape) / (3.0 - shape);
    let l4 = l3 * (2.0 + shape) / (4.0 - shape);
    [l1, l2, l3, l4, l4 * (3.0 + shape) / (5.0 - shape)]
}

#[derive(Clone, Copy, PartialEq)]
struct ReducedExponential;

impl Reduced for ReducedExponential {
    #[inline(always)]
    fn ln_pdf<V: Real>(&self, y: V) -> V {
        (-y).replace(y.below(0.0), f64::NEG_INFINITY)
    }

    #[inline(always)]
    fn cdf<V: Real>(&self, y: V) -> V {
        -(-y.at_least(0.0)).exp_m1()
    }

    #[inline(always)]
    fn sf<V: Real>(&self, y: V) -> V {
        (-y.at_least(0.0)).exp()
    }

    #[inline(always)]
    fn at_ln_cdf<V: Real>(&self, ln_cdf: V) -> V {
        V::select(ln_cdf.below(-1.0), self.quantile(ln_cdf.exp()), self.isf(-ln_cdf.exp_m1()))
    }

    #[inline(always)]
    fn quantile<V: Real>(&self, p: V) -> V {
        -(-p).ln_1p()
    }

    #[inline(always)]
    fn isf<V: Real>(&self, p: V) -> V {
        -p.ln()
    }

    #[inline]
    fn lowest(&self) -> f64 {
        0.0
    }

    fn has_moment(&self, t: f64) -> bool {
        t < 1.0
    }

    fn cumulant_differences(&self, shape: f64) -> [f64; 4] {
        ReducedKappa::new(1.0).cumulant_differences(shape)
    }

    fn lambdas(&self, shape: f64) -> [f64; 5] {
        lambdas(shape)
    }
}
