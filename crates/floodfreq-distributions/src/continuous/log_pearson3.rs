use std::f64::consts::LN_10;

use floodfreq_core::{Result, ensure, error};
use floodfreq_numerics::private::special::{ln_1p_quotient, ln_1p_remainder};
use floodfreq_numerics::roots;
use ndarray::AsArray;
use rand::Rng;
use rand::distr::Distribution;

use super::shaped::stretch;
use super::{Continuous, Pearson3};
use crate::l_moments::integrate_lambdas;
use crate::{LMoments, Moments};

/// The log-Pearson type III distribution, the standard in the United States: the base-10 logarithm
/// of the flow is [`Pearson3`].
///
/// Its location, scale and shape are the mean, standard deviation and skewness of that logarithm.
///
/// [`from_l_moments`](Continuous::from_l_moments) matches L-moments of the flow itself, by a search
/// that takes milliseconds. The usual fit matches those of the logarithms instead: fit a
/// [`Pearson3`] to them and use [`from_logarithms`](Self::from_logarithms).
///
/// ```
/// use floodfreq_distributions::{Continuous, LogPearson3};
///
/// // The mean, the standard deviation and the skew of the base-10 logarithms.
/// let law = LogPearson3::new(3.0, 0.25, 0.0)?;
/// assert_eq!(law.quantile(0.5).round(), 1000.0);
/// assert_eq!(law.quantile(0.99).round(), 3816.0);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq)]
pub struct LogPearson3(Pearson3);

impl LogPearson3 {
    /// The distribution whose base-10 logarithm has this mean, standard deviation and skewness.
    ///
    /// # Errors
    ///
    /// As for [`Pearson3::new`].
    pub fn new(location: f64, scale: f64, shape: f64) -> Result<Self> {
        Pearson3::new(location, scale, shape).map(Self)
    }

    /// The distribution whose base-10 logarithm follows `logarithms`.
    pub fn from_logarithms(logarithms: Pearson3) -> Self {
        Self(logarithms)
    }

    /// The distribution of the base-10 logarithm.
    pub fn logarithms(&self) -> Pearson3 {
        self.0
    }

    /// The flow is 10^location × exp(sZ), for a Pearson III variate Z of mean 0 and variance 1.
    /// This gives s and half the skewness, g. The moment of order r exists while r s g < 1.
    fn exponent(&self) -> (f64, f64) {
        (self.scale() * LN_10, 0.5 * self.shape())
    }
}

debug_parameters!(LogPearson3: location, scale, shape);

/// The base-10 logarithm, with −∞ for all that lies below the support.
fn logarithm(x: f64) -> f64 {
    if x < 0.0 { f64::NEG_INFINITY } else { x.log10() }
}

fn power(logarithm: f64) -> f64 {
    10f64.powf(logarithm)
}

impl Continuous for LogPearson3 {
    const NAME: &'static str = "log-Pearson III";
    const PARAMETERS: usize = 3;
    const LOGARITHMIC: bool = true;

    #[inline]
    fn from_parameters(location: f64, scale: f64, shape: f64) -> Result<Self> {
        Self::new(location, scale, shape)
    }

    fn location(&self) -> f64 {
        self.0.location()
    }

    fn scale(&self) -> f64 {
        self.0.scale()
    }

    fn shape(&self) -> f64 {
        self.0.shape()
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        if x <= 0.0 { f64::NEG_INFINITY } else { self.0.ln_pdf(x.log10()) - x.ln() - LN_10.ln() }
    }

    fn log_likelihood<'a>(&self, values: impl AsArray<'a, f64>) -> f64 {
        let values = values.into();
        let at_once = values.as_slice().and_then(|values| self.0.sum_inside::<true>(values));
        at_once.unwrap_or_else(|| values.iter().map(|&x| self.ln_pdf(x)).sum())
    }

    fn cdf(&self, x: f64) -> f64 {
        self.0.cdf(logarithm(x))
    }

    fn sf(&self, x: f64) -> f64 {
        self.0.sf(logarithm(x))
    }

    fn quantile(&self, p: f64) -> f64 {
        power(self.0.quantile(p))
    }

    fn isf(&self, p: f64) -> f64 {
        power(self.0.isf(p))
    }

    fn moments(&self) -> Moments {
        // Z's cumulant generating function is −(ln(1 − gt) + gt) / g², and each of its differences
        // is the logarithm of a rational function of u = −gs.
        let (s, g) = self.exponent();
        let u = -g * s;
        let second = (1.0 + u).powi(-2);
        let third = (2.0 + 3.0 * u) / (1.0 + 2.0 * u).powi(3);
        let r = (u / (1.0 + 2.0 * u)).powi(2);
        let fourth = (6.0 - r * (4.0 - r)) / ((1.0 + 2.0 * u) * (1.0 - r)).powi(4);
        let differences = [
            s * ln_1p_remainder(u),
            second * ln_1p_quotient(-u * u * second),
            g * third * ln_1p_quotient(u.powi(3) * third),
            g * g * fourth * ln_1p_quotient(-u.powi(4) * fourth),
        ];
        let unit = power(self.location());
        Moments::of_shaped(s, differences, |order| order * s * g < 1.0).rescaled(unit, unit * s)
    }

    fn l_moments(&self) -> Option<LMoments> {
        let (s, g) = self.exponent();
        let mean = (s * g < 1.0).then(|| stretch(s, s * ln_1p_remainder(-g * s)))?;
        let standard = Pearson3::new(0.0, 1.0, self.shape()).ok()?;
        let lambdas = integrate_lambdas(|tails| stretch(s, standard.at(tails)));
        // A very heavy tail holds part of the mean beyond the reach of the quadrature. Every
        // Legendre polynomial is 1 there, so each L-moment lacks the same amount.
        let beyond = if s * g > 0.5 { mean - lambdas[0] } else { 0.0 };
        let unit = power(self.location());
        Some(LMoments::from_lambdas(lambdas.map(|lambda| lambda + beyond)).rescaled(unit, unit * s))
    }

    fn from_l_moments(l_moments: &LMoments) -> Result<Self> {
        let [t3] = l_moments.ratios_for(Self::NAME)?;
        let l_cv = l_moments.l_cv();
        ensure!(
            l_cv > 0.0 && l_cv < 1.0 && t3 > 2.0 * l_cv - 1.0,
            NoSolution,
            "no log-Pearson III distribution has the L-CV {l_cv:.4} and L-skewness {t3:.4}: positive flows need \
             0 < L-CV < 1 and an L-skewness above 2 L-CV - 1"
        );
        // For each skewness, the scale that gives the L-CV; then the skewness that gives t3.
        let mut ln_scale = (0.8 * l_cv).ln();
        let mut with_l_cv = |skewness: f64| {
            let at = |ln_scale: f64| Self::new(0.0, ln_scale.exp(), skewness).ok()?.l_moments();
            let gap = |ln_scale| at(ln_scale).map_or(1.0, |found| found.l_cv() - l_cv);
            ln_scale = roots::increasing(gap, ln_scale, 0.1, (-700.0, 4.0), 1e-13).ok()?;
            Some((ln_scale.exp(), at(ln_scale)?))
        };
        let gap = |skewness| {
            with_l_cv(skewness)
                .and_then(|(_, found)| found.t3())
                .map_or(f64::NAN, |found| found - t3)
        };
        let solved = roots::increasing(gap, 0.0, 0.5, (-20.0, 20.0), 1e-12)
            .ok()
            .and_then(|g| Some((g, with_l_cv(g)?)));
        let (skewness, (scale, found)) = solved.ok_or_else(|| {
            error!(NoSolution, "the L-CV {l_cv:.4} and L-skewness {t3:.4} need a log-Pearson III skewness beyond ±20")
        })?;
        Self::new((l_moments.l1() / found.l1()).log10(), scale, skewness)
    }

    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, values: &mut [f64]) {
        self.0.fill(rng, values);
        values.iter_mut().for_each(|x| *x = power(*x));
    }
}

impl Distribution<f64> for LogPearson3 {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        power(self.0.sample(rng))
    }
}
