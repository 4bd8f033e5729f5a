use std::f64::consts::{LN_10, LOG10_E, PI};

use floodfreq_core::{Result, ensure};
use floodfreq_numerics::private::special::{StandardGamma, Tails, beta_tails, gamma_slope};
use floodfreq_numerics::roots;
use floodfreq_numerics::vector::{self, Real, Terms};
use ndarray::AsArray;
use rand::Rng;
use rand::distr::Distribution;

use super::{Continuous, check_parameters, probability};
use crate::l_moments::integrate_lambdas;
use crate::{LMoments, Moments};

/// The Pearson type III distribution: a gamma distribution, moved, scaled and perhaps mirrored.
///
/// Its location is the mean, its scale the standard deviation and its shape the skewness γ. The
/// gamma distribution behind it has shape 4/γ², and γ = 0 is the normal distribution.
///
/// ```
/// use floodfreq_distributions::{Continuous, Pearson3};
///
/// // At a mean of 0 and a standard deviation of 1, a quantile is the frequency factor of the printed tables.
/// let factor = Pearson3::new(0.0, 1.0, 1.0)?.quantile(0.99);
/// assert!((factor - 3.02256).abs() < 1e-5);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq)]
pub struct Pearson3 {
    mean: f64,
    deviation: f64,
    skewness: f64,
    gamma: StandardGamma,
}

impl Pearson3 {
    /// Beyond this nearly all the mass lies within rounding error of the end point.
    const MAX_SKEWNESS: f64 = 1000.0;

    /// The distribution with this mean, standard deviation and skewness.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless all are finite, `scale` is positive and |`shape`| is at most 1,000.
    pub fn new(location: f64, scale: f64, shape: f64) -> Result<Self> {
        check_parameters(Self::NAME, location, scale, shape)?;
        ensure!(
            shape.abs() <= Self::MAX_SKEWNESS,
            InvalidArgument,
            "the skewness of a Pearson III distribution must be within ±{}, not {shape}",
            Self::MAX_SKEWNESS
        );
        Ok(Self {
            mean: location,
            deviation: scale,
            skewness: shape,
            gamma: StandardGamma::new(shape),
        })
    }

    /// The standard deviation, negated if the gamma distribution is mirrored.
    fn signed_scale(&self) -> f64 {
        if self.skewness < 0.0 { -self.deviation } else { self.deviation }
    }

    fn mirrored(&self, tails: Tails) -> Tails {
        if self.skewness < 0.0 { tails.swapped() } else { tails }
    }

    fn tails(&self, x: f64) -> Tails {
        self.mirrored(self.gamma.tails((x - self.mean) / self.signed_scale()))
    }

    /// The summed log density of the values, or of their base-10 logarithms as a density of the values
    /// themselves. It is `None` unless all are inside the support.
    pub(super) fn sum_inside<const OF_LOGARITHMS: bool>(&self, values: &[f64]) -> Option<f64> {
        let [sum] = vector::sum(&LnKernel::<OF_LOGARITHMS>(self), values);
        let unit = if OF_LOGARITHMS { self.deviation * LN_10 } else { self.deviation };
        sum.is_finite().then(|| sum - values.len() as f64 * unit.ln())
    }

    pub(super) fn at(&self, tails: Tails) -> f64 {
        self.mean + self.signed_scale() * self.gamma.quantile(self.mirrored(tails))
    }
}

struct LnKernel<'a, const OF_LOGARITHMS: bool>(&'a Pearson3);

impl<const OF_LOGARITHMS: bool> Terms<1> for LnKernel<'_, OF_LOGARITHMS> {
    #[inline(always)]
    fn at<V: Real>(&self, x: V, _index: V) -> [V; 1] {
        let law = self.0;
        let ln_slope = if OF_LOGARITHMS { x.ln() } else { x.constant(0.0) };
        let value = if OF_LOGARITHMS { ln_slope * LOG10_E } else { x };
        [law.gamma.ln_pdf_inside((value - law.mean) * law.signed_scale().recip()) - ln_slope]
    }
}

debug_parameters!(Pearson3: location, scale, shape);

impl Continuous for Pearson3 {
    const NAME: &'static str = "Pearson III";
    const PARAMETERS: usize = 3;

    #[inline]
    fn from_parameters(location: f64, scale: f64, shape: f64) -> Result<Self> {
        Self::new(location, scale, shape)
    }

    fn location(&self) -> f64 {
        self.mean
    }

    fn scale(&self) -> f64 {
        self.deviation
    }

    fn shape(&self) -> f64 {
        self.skewness
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        self.gamma.ln_pdf((x - self.mean) / self.signed_scale()) - self.deviation.ln()
    }

    fn log_likelihood<'a>(&self, values: impl AsArray<'a, f64>) -> f64 {
        let values = values.into();
        let at_once = values.as_slice().and_then(|values| self.sum_inside::<false>(values));
        at_once.unwrap_or_else(|| values.iter().map(|&x| self.ln_pdf(x)).sum())
    }

    fn cdf(&self, x: f64) -> f64 {
        self.tails(x).lower
    }

    fn sf(&self, x: f64) -> f64 {
        self.tails(x).upper
    }

    fn quantile(&self, p: f64) -> f64 {
        self.at(Tails::from_lower(probability(p)))
    }

    fn isf(&self, p: f64) -> f64 {
        self.at(Tails::from_upper(probability(p)))
    }

    fn moments(&self) -> Moments {
        Moments::new(
            [self.mean, self.deviation.powi(2), self.skewness, 1.5 * self.skewness.powi(2)],
            |_| true,
        )
    }

    fn l_moments(&self) -> Option<LMoments> {
        let l2 = l_scale(self.skewness);
        let t3 = l_skewness(self.skewness.abs());
        let [.., l4, l5] = integrate_lambdas(|tails| self.gamma.quantile(tails));
        Some(
            LMoments::from_lambdas([0.0, l2, l2 * t3, l4, l5])
                .rescaled(self.mean, self.signed_scale()),
        )
    }

    fn from_l_moments(l_moments: &LMoments) -> Result<Self> {
        let [t3] = l_moments.ratios_for(Self::NAME)?;
        let size = t3.abs();
        ensure!(
            size < 0.9999,
            NoSolution,
            "the L-skewness {t3} is beyond ±0.9999, the bound for a Pearson III distribution"
        );
        let gap = |skewness| l_skewness(skewness) - size;
        let skewness = roots::increasing(gap, 6.0 * size, 0.05, (0.0, Self::MAX_SKEWNESS), 1e-15)?;
        Self::new(l_moments.l1(), l_moments.l2() / l_scale(skewness), skewness.copysign(t3))
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, values: &mut [f64]) {
        // A gamma variate less its mean keeps too few digits when the skewness is tiny.
        let shape = 4.0 / self.skewness.powi(2);
        match rand_distr::Gamma::new(shape, 1.0) {
            Ok(gamma) if shape < 1e10 => {
                let unit = self.signed_scale() / shape.sqrt();
                let support = self.support();
                values.fill_with(|| {
                    (self.mean + unit * (gamma.sample(rng) - shape))
                        .clamp(*support.start(), *support.end())
                });
            }
            _ => values.fill_with(|| self.isf(floodfreq_numerics::random::open_uniform(rng))),
        }
    }
}

impl Distribution<f64> for Pearson3 {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        let mut value = [0.0];
        self.fill(rng, &mut value);
        value[0]
    }
}

/// λ₂ at unit variance: Γ(a + ½) / (Γ(a) √(πa)), with a = 4/γ².
fn l_scale(skewness: f64) -> f64 {
    (0.5 * gamma_slope(4.0 / skewness.powi(2), 0.5)).exp() / PI.sqrt()
}

/// τ₃ = 6 I_⅓(a, 2a) − 3, for a skewness that is not negative.
fn l_skewness(skewness: f64) -> f64 {
    /// τ₃ / γ as a Chebyshev interpolant in γ², good to 1e-15 for γ up to ½, where the formula
    /// would cancel.
    const NEAR_NORMAL: [f64; 7] = [
        0.1628675039676398,
        0.0020735446107627855,
        -0.00026606562413742805,
        -1.942551718373014e-05,
        3.915654029380928e-06,
        5.665416166965502e-07,
        -1.780631851177783e-07,
    ];
    let square = skewness * skewness;
    if square <= 0.25 {
        skewness * square.polynomial(&NEAR_NORMAL)
    } else {
        6.0 * beta_tails(4.0 / square, 8.0 / square, Tails::from_lower(1.0 / 3.0)).lower - 3.0
    }
}
