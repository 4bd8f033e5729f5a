use floodfreq_core::{Result, ensure};
use floodfreq_estimators::ShapePrior;
use floodfreq_numerics::private::special::LN_SQRT_2PI;

use super::Prior;

/// The prior of one parameter. A [`ShapePrior`], such as that of Martins and Stedinger, converts
/// into one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Marginal(Kind);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Kind {
    #[default]
    Flat,
    LogFlat,
    Normal {
        mean: f64,
        sd: f64,
        ln_peak: f64,
        of_logarithm: bool,
    },
    Uniform {
        low: f64,
        high: f64,
    },
    Shape(ShapePrior),
}

impl Marginal {
    /// The same density everywhere.
    pub const FLAT: Self = Self(Kind::Flat);
    /// Flat in the logarithm: a density of 1/x.
    pub const LOG_FLAT: Self = Self(Kind::LogFlat);

    /// A normal distribution.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless both are finite and `sd` is positive.
    pub fn normal(mean: f64, sd: f64) -> Result<Self> {
        Self::gaussian(mean, sd, false)
    }

    /// The distribution whose natural logarithm has this mean and standard deviation.
    ///
    /// # Errors
    ///
    /// As for [`normal`](Self::normal).
    pub fn lognormal(mean: f64, sd: f64) -> Result<Self> {
        Self::gaussian(mean, sd, true)
    }

    /// A uniform distribution.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless both are finite and in order.
    pub fn uniform(low: f64, high: f64) -> Result<Self> {
        ensure!(
            low < high && (high - low).is_finite(),
            InvalidArgument,
            "a uniform prior needs finite limits in order, not {low} and {high}"
        );
        Ok(Self(Kind::Uniform { low, high }))
    }

    /// The log density, which is normalised if the prior is proper.
    #[inline]
    pub fn ln_density(&self, x: f64) -> f64 {
        match self.0 {
            Kind::Flat => 0.0,
            Kind::LogFlat | Kind::Normal { of_logarithm: true, .. } if x <= 0.0 => {
                f64::NEG_INFINITY
            }
            Kind::LogFlat => -x.ln(),
            Kind::Normal { mean, sd, ln_peak, of_logarithm } => {
                let (value, ln_slope) = if of_logarithm { (x.ln(), -x.ln()) } else { (x, 0.0) };
                ln_peak - 0.5 * ((value - mean) / sd).powi(2) + ln_slope
            }
            Kind::Uniform { low, high } if (low..=high).contains(&x) => -(high - low).ln(),
            Kind::Uniform { .. } => f64::NEG_INFINITY,
            Kind::Shape(prior) => prior.ln_density(x),
        }
    }

    /// A likely value, if the prior is proper.
    fn typical(&self) -> Option<f64> {
        match self.0 {
            Kind::Flat | Kind::LogFlat => None,
            Kind::Normal { mean, of_logarithm, .. } => {
                Some(if of_logarithm { mean.exp() } else { mean })
            }
            Kind::Uniform { low, high } => Some(0.5 * (low + high)),
            Kind::Shape(prior) => prior.mean(),
        }
    }

    fn gaussian(mean: f64, sd: f64, of_logarithm: bool) -> Result<Self> {
        ensure!(
            mean.is_finite() && sd.is_normal() && sd > 0.0,
            InvalidArgument,
            "a normal prior needs a finite mean and a positive standard deviation, not {mean} and {sd}"
        );
        Ok(Self(Kind::Normal { mean, sd, ln_peak: -sd.ln() - LN_SQRT_2PI, of_logarithm }))
    }
}

impl From<ShapePrior> for Marginal {
    fn from(prior: ShapePrior) -> Self {
        // A normal density is faster here, where its constant is worked out once.
        let normal = prior.as_normal().and_then(|(mean, sd)| Self::normal(mean, sd).ok());
        normal.unwrap_or(Self(Kind::Shape(prior)))
    }
}

/// A prior under which the three parameters are independent.
///
/// The default is flat in the location and the scale, with a normal shape of mean 0 and standard
/// deviation 0.3.
///
/// ```
/// use floodfreq_bayes::{Bayes, Family, Independent, Marginal};
/// use floodfreq_core::{FrequencyCurve, ReturnPeriod};
///
/// // A prior that is proper in all three lets even two floods be fitted.
/// let prior = Independent::new(
///     Marginal::lognormal(200f64.ln(), 0.3)?,
///     Marginal::lognormal(60f64.ln(), 0.3)?,
///     Marginal::normal(0.1, 0.1)?,
/// );
/// let posterior = Bayes::new(Family::Gev).with_prior(prior).fit(&[212.0, 148.0])?;
/// assert!((150.0..250.0).contains(&posterior.return_level(ReturnPeriod::annual(2.0)?)));
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Independent {
    location: Marginal,
    scale: Marginal,
    shape: Marginal,
}

impl Independent {
    /// From the prior of each parameter.
    pub fn new(location: Marginal, scale: Marginal, shape: impl Into<Marginal>) -> Self {
        Self { location, scale, shape: shape.into() }
    }

    /// Flat in the location and the scale.
    pub fn on_shape(shape: impl Into<Marginal>) -> Self {
        Self::new(Marginal::FLAT, Marginal::FLAT, shape)
    }
}

impl Default for Independent {
    fn default() -> Self {
        Self::on_shape(ShapePrior::WEAK)
    }
}

impl Prior for Independent {
    fn ln_density(&self, [location, scale, shape]: [f64; 3]) -> f64 {
        self.location.ln_density(location)
            + self.scale.ln_density(scale)
            + self.shape.ln_density(shape)
    }

    fn typical(&self) -> Option<[f64; 3]> {
        Some([self.location.typical()?, self.scale.typical()?, self.shape.typical()?])
    }

    fn ln_shape_density(&self, shape: f64) -> Option<f64> {
        self.shape.typical().map(|_| self.shape.ln_density(shape))
    }
}
