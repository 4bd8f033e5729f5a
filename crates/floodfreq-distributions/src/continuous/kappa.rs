use floodfreq_core::{Result, ensure, error};
use floodfreq_numerics::private::special::{ShapeMap, gamma_slope, ln_gamma_difference};
use floodfreq_numerics::roots;
use floodfreq_numerics::vector::Real;

use super::Continuous;
use super::shaped::{Reduced, Shaped, stretch};
use crate::LMoments;

/// The four-parameter Kappa distribution of Hosking (1994).
///
/// F(x) = (1 − h (1 + ξz)^(−1/ξ))^(1/h), with z = (x − location) / scale and shape ξ. It is the
/// generalised Pareto at h = 1, the GEV at h = 0 and the generalised logistic at h = −1.
///
/// [`from_l_moments`](Continuous::from_l_moments) follows Hosking in accepting only ratios on or
/// below the generalised logistic line, where h ≥ −1 and the solution is unique.
///
/// ```
/// use floodfreq_distributions::{Continuous, Gev, Kappa};
///
/// let kappa = Kappa::new(100.0, 30.0, 0.1, 0.0)?;
/// assert!((kappa.quantile(0.99) - Gev::new(100.0, 30.0, 0.1)?.quantile(0.99)).abs() < 1e-9);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq)]
pub struct Kappa(Shaped<ReducedKappa>);

impl Kappa {
    /// The distribution with these parameters. A positive `shape` is a heavy upper tail.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless all are finite and `scale` is positive.
    pub fn new(location: f64, scale: f64, shape: f64, h: f64) -> Result<Self> {
        ensure!(
            h.is_finite(),
            InvalidArgument,
            "the h of a Kappa distribution must be finite, not {h}"
        );
        Shaped::new(Self::NAME, location, scale, shape, ReducedKappa::new(h)).map(Self)
    }

    /// From Hosking's (ξ, α, k, h), whose k is minus our shape.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn from_hosking(location: f64, scale: f64, k: f64, h: f64) -> Result<Self> {
        Self::new(location, scale, -k, h)
    }

    /// Hosking's k, which is minus the shape.
    pub fn hosking_k(&self) -> f64 {
        -self.shape()
    }

    /// The second shape, which governs the lower tail. It has Hosking's sign.
    pub fn h(&self) -> f64 {
        self.0.reduced.h()
    }
}

compiled_once!(Kappa);
sampled_by_inversion!(Kappa: location, scale, shape, h);

impl Continuous for Kappa {
    const NAME: &'static str = "Kappa";
    const PARAMETERS: usize = 4;

    #[inline]
    fn from_list(parameters: &[f64]) -> Option<Result<Self>> {
        let &[location, scale, shape, h] = parameters else { return None };
        Some(Self::new(location, scale, shape, h))
    }

    fn from_parameters(location: f64, scale: f64, shape: f64) -> Result<Self> {
        Self::new(location, scale, shape, 0.0)
    }

    fn parameters(&self) -> Vec<(&'static str, f64)> {
        super::three_named(self).into_iter().chain([("h", self.h())]).collect()
    }

    shaped_methods!();

    fn from_l_moments(l_moments: &LMoments) -> Result<Self> {
        let [t3, t4] = l_moments.ratios_for(Self::NAME)?;
        let logistic = (1.0 + 5.0 * t3 * t3) / 6.0;
        ensure!(
            t4 <= logistic + ROUNDING,
            NoSolution,
            "no Kappa distribution fits the L-kurtosis {t4:.4}: it is above the upper bound, the generalised \
             logistic line (1 + 5 t3^2) / 6 = {logistic:.4}; use the generalised logistic or the Wakeby"
        );
        let too_low = || {
            error!(
                NoSolution,
                "the L-kurtosis {t4:.4} is so near the lower bound (5 t3^2 - 1) / 4 that the parameters of a \
                 Kappa distribution cannot be represented; use a family with fewer parameters"
            )
        };
        let (shape, h) = if t4 >= logistic - ROUNDING {
            (t3, -1.0)
        } else {
            solve_shapes(t3, t4).ok_or_else(too_low)?
        };
        let [l1, l2, ..] = ReducedKappa::new(h).lambdas(shape);
        // Quantiles are the location less a nearly equal term when this ratio is large.
        if (l1 / l2).abs() > 1e9 {
            return Err(too_low());
        }
        let (location, scale) = l_moments.location_and_scale([l1, l2]);
        Self::new(location, scale, shape, h).map_err(|_| too_low())
    }
}

const ROUNDING: f64 = 1e-13;

/// The shape and h with these ratios: along the curve of the given τ₃, the h where τ₄ falls to t₄.
fn solve_shapes(t3: f64, t4: f64) -> Option<(f64, f64)> {
    let mut shape = t3;
    let mut shortfall = |h: f64| {
        let reduced = ReducedKappa::new(h);
        let lowest = if h < 0.0 { (1.0 - 1e-12) / h } else { f64::NEG_INFINITY }.max(-1e6);
        let l_skewness_gap = |shape| reduced.ratios::<3>(shape)[2] - t3;
        // Only an h far beyond the solution has no such shape.
        let Ok(solved) =
            roots::increasing(l_skewness_gap, shape, 0.1, (lowest, 1.0 - 1e-12), 1e-14)
        else {
            return (1.0, shape);
        };
        shape = solved;
        (t4 - reduced.ratios::<4>(shape)[3], shape)
    };
    let h = roots::increasing(|h| shortfall(h).0, 0.0, 0.5, (-1.0, 1000.0), 1e-13).ok()?;
    let (residual, shape) = shortfall(h);
    (residual.abs() < 1e-9).then_some((shape, h))
}

/// F(y) = (1 − h exp(−y))^(1/h).
#[derive(Clone, Copy, PartialEq)]
pub(super) struct ReducedKappa {
    map: ShapeMap,
    ln_abs_h: f64,
}

impl ReducedKappa {
    /// Beyond this an exponential is about to overflow, and 1 is negligible beside it.
    const HUGE: f64 = 700.0;

    pub(super) fn new(h: f64) -> Self {
        Self { map: ShapeMap::new(h), ln_abs_h: h.abs().ln() }
    }

    #[inline(always)]
    fn h(&self) -> f64 {
        self.map.shape()
    }

    #[inline(always)]
    fn ln_cdf<V: Real>(&self, y: V) -> V {
        let direct = self.map.invert(-(-y).exp());
        if self.h() < 0.0 {
            V::select(y.below(-Self::HUGE), (-y + self.ln_abs_h) / self.h(), direct)
        } else {
            direct
        }
    }

    /// ln E[exp(ξY)] / ξ for the largest of r draws, less the part ln Γ(1 − ξ) / ξ that all r share.
    fn slope_of_maximum(&self, r: f64, shape: f64) -> f64 {
        let h = self.h();
        if h > 0.0 {
            (r + h).ln() + gamma_slope(r / h + 1.0, -shape)
        } else {
            r.ln() + gamma_slope(r / h.abs(), shape)
        }
    }

    /// The slope for one draw, λ₂ / E[exp(ξY)], and the ratios τ₃ to τ₅. Those of an order above `N`
    /// are skipped, as NaN.
    fn ratios<const N: usize>(&self, shape: f64) -> [f64; 5] {
        let first = self.slope_of_maximum(1.0, shape);
        // How far the mean of the largest of r draws lies above the mean.
        let [_, d2, d3, d4, d5] = std::array::from_fn(|i| match i {
            0 => 0.0,
            _ if i >= N => f64::NAN,
            _ => stretch(shape, self.slope_of_maximum(i as f64 + 1.0, shape) - first),
        });
        let r3 = d3 / d2;
        let r4 = d4 / d2;
        let r5 = d5 / d2;
        [
            first,
            d2,
            2.0 * r3 - 3.0,
            5.0 * r4 - 10.0 * r3 + 6.0,
            14.0 * r5 - 35.0 * r4 + 30.0 * r3 - 10.0,
        ]
    }
}

impl Reduced for ReducedKappa {
    #[inline(always)]
    fn ln_pdf<V: Real>(&self, y: V) -> V {
        let inside = if self.h() == 1.0 { -y } else { self.ln_cdf(y) * (1.0 - self.h()) - y };
        if self.h() > 0.0 {
            inside.replace(y.below(self.ln_abs_h), f64::NEG_INFINITY)
        } else {
            inside
        }
    }

    #[inline(always)]
    fn cdf<V: Real>(&self, y: V) -> V {
        self.ln_cdf(y).exp()
    }

    #[inline(always)]
    fn sf<V: Real>(&self, y: V) -> V {
        -self.ln_cdf(y).exp_m1()
    }

    #[inline(always)]
    fn at_ln_cdf<V: Real>(&self, ln_cdf: V) -> V {
        let power = ln_cdf * self.h();
        V::select(power.above(Self::HUGE), -power + self.ln_abs_h, -(-self.map.apply(ln_cdf)).ln())
    }

    fn lowest(&self) -> f64 {
        self.quantile(0.0)
    }

    fn has_moment(&self, t: f64) -> bool {
        t < 1.0 && (self.h() >= 0.0 || t * self.h() < 1.0)
    }

    /// The cumulant generating function is ln Γ(1 − t) plus a second log-gamma term that h sets.
    fn cumulant_differences(&self, shape: f64) -> [f64; 4] {
        let h = self.h();
        let difference = |order: u32| {
            let sign = if order == 3 { -1.0 } else { 1.0 };
            let gumbel = sign * ln_gamma_difference(order, 1.0, -shape);
            if h > 0.0 {
                gumbel - sign * ln_gamma_difference(order, 1.0 / h + 1.0, -shape)
            } else {
                gumbel + ln_gamma_difference(order, h.abs().recip(), shape)
            }
        };
        [
            self.slope_of_maximum(1.0, shape) - gamma_slope(1.0, -shape),
            difference(2),
            difference(3),
            difference(4),
        ]
    }

    fn lambdas(&self, shape: f64) -> [f64; 5] {
        let [first, spread, t3, t4, t5] = self.ratios::<5>(shape);
        let slope = first - gamma_slope(1.0, -shape);
        let l2 = (shape * slope).exp() * spread;
        [stretch(shape, slope), l2, l2 * t3, l2 * t4, l2 * t5]
    }
}
