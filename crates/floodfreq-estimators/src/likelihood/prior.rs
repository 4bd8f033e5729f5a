use floodfreq_core::{Result, ensure};
use floodfreq_distributions::FamilyName;
use floodfreq_numerics::private::special::{LN_SQRT_2PI, ln_beta};

/// A belief about a family's shape, whose logarithm is added to the log-likelihood.
///
/// It keeps a short record from giving an absurd tail. A positive shape is a heavy tail.
///
/// ```
/// use floodfreq_distributions::{Continuous, Gev};
/// use floodfreq_estimators::{MaximumLikelihood, ShapePrior};
///
/// let maxima = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0, 284.0, 155.0];
/// // The region's shapes are 0.05, give or take 0.02, which twelve years hardly move.
/// let regional = ShapePrior::normal(0.05, 0.02)?;
/// let fit = MaximumLikelihood::<Gev>::new().with_shape_prior(regional).fit(&maxima)?;
/// assert!((fit.distribution().shape() - 0.05).abs() < 0.01);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShapePrior(Kind);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Normal { mean: f64, sd: f64 },
    Beta { a: f64, b: f64, low: f64, high: f64, ln_constant: f64 },
    ColesDixon { alpha: f64, lambda: f64 },
}

impl ShapePrior {
    /// The default of a Bayesian fit: normal, with mean 0 and standard deviation 0.3 (Lucas, 2023).
    pub const WEAK: Self = Self(Kind::Normal { mean: 0.0, sd: 0.3 });

    /// The default of a Bayesian fit of this family: [`WEAK`](Self::WEAK) for the GEV and the generalised
    /// Pareto, and for each other family the normal prior that says about the same of its tail.
    ///
    /// The tail is measured by (Q100 − Q10) / (Q10 − Q2), which is 1.25 for the Gumbel. Every prior has that
    /// at its mean, and about 0.67 and 2.4 one standard deviation to either side. For the log-Pearson III
    /// this holds when the base-10 logarithms have a standard deviation of 0.2.
    ///
    /// | Family | Mean | Standard deviation |
    /// |---|---|---|
    /// | GEV | 0 | 0.3 |
    /// | Generalised logistic | 0.06 | 0.28 |
    /// | Generalised normal | 0.37 | 0.55 |
    /// | Pearson III | 1.4 | 2.2 |
    /// | Log-Pearson III | −0.17 | 1 |
    pub fn for_posterior(family: FamilyName) -> Self {
        let normal = |mean, sd| Self(Kind::Normal { mean, sd });
        match family {
            FamilyName::GeneralisedLogistic => normal(0.06, 0.28),
            FamilyName::GeneralisedNormal => normal(0.37, 0.55),
            FamilyName::Pearson3 => normal(1.4, 2.2),
            FamilyName::LogPearson3 => normal(-0.17, 1.0),
            _ => Self::WEAK,
        }
    }

    /// The default of a penalised likelihood of annual maxima: that of [Martins and
    /// Stedinger](Self::martins_stedinger) for the GEV, and for each other family a beta prior that says
    /// about the same of its tail, in the sense of [`for_posterior`](Self::for_posterior).
    ///
    /// The Pearson III would need a skewness of 2.3, where its likelihood is unbounded, so its prior is
    /// only as heavy as a maximum allows.
    ///
    /// | Family | Exponents | Range | Mean | Standard deviation |
    /// |---|---|---|---|---|
    /// | GEV | 9, 6 | −0.5 to 0.5 | 0.1 | 0.12 |
    /// | Generalised logistic | 9, 6 | −0.4 to 0.52 | 0.15 | 0.11 |
    /// | Generalised normal | 9, 6 | −0.55 to 1.3 | 0.56 | 0.23 |
    /// | Pearson III | 6, 2 | −2 to 2 | 1 | 0.58 |
    /// | Log-Pearson III | 10, 8 | −2 to 2 | 0.22 | 0.46 |
    pub fn for_penalty(family: FamilyName) -> Self {
        match family {
            FamilyName::GeneralisedLogistic => Self::stretched_beta(9.0, 6.0, -0.4, 0.52),
            FamilyName::GeneralisedNormal => Self::stretched_beta(9.0, 6.0, -0.55, 1.3),
            FamilyName::Pearson3 => Self::stretched_beta(6.0, 2.0, -2.0, 2.0),
            FamilyName::LogPearson3 => Self::stretched_beta(10.0, 8.0, -2.0, 2.0),
            _ => Self::martins_stedinger(),
        }
    }

    /// A normal distribution.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `mean` is between −2 and 2 and `sd` is between 1e-6 and 1e6.
    pub fn normal(mean: f64, sd: f64) -> Result<Self> {
        ensure!(
            mean > -2.0 && mean < 2.0 && (1e-6..=1e6).contains(&sd),
            InvalidArgument,
            "a normal prior on the shape needs a mean between -2 and 2 and a standard deviation \
             between 1e-6 and 1e6, not {mean} and {sd}"
        );
        Ok(Self(Kind::Normal { mean, sd }))
    }

    /// The beta(`a`, `b`) distribution, stretched over the range from `low` to `high`.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `a` and `b` exceed 1, so that the density vanishes at both ends,
    /// and −2 ≤ `low` < `high` ≤ 2.
    pub fn beta(a: f64, b: f64, low: f64, high: f64) -> Result<Self> {
        ensure!(
            a > 1.0 && b > 1.0 && (a + b).is_finite() && -2.0 <= low && low < high && high <= 2.0,
            InvalidArgument,
            "a beta prior on the shape needs both exponents above 1 and a range within -2 to 2, \
             not {a} and {b} over {low} to {high}"
        );
        Ok(Self::stretched_beta(a, b, low, high))
    }

    /// The "geophysical" prior of Martins and Stedinger (2000): ξ + ½ is beta(9, 6), so ξ has mean
    /// 0.1 and standard deviation 0.12.
    pub fn martins_stedinger() -> Self {
        Self::stretched_beta(9.0, 6.0, -0.5, 0.5)
    }

    /// The penalty of Coles and Dixon (1999): exp(−λ (ξ / (1 − ξ))^α) for ξ between 0 and 1, 1
    /// below and 0 above. They recommend α = λ = 1. It is not a proper density.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `alpha` ≥ 1 and `lambda` > 0, both finite.
    pub fn coles_dixon(alpha: f64, lambda: f64) -> Result<Self> {
        ensure!(
            alpha >= 1.0 && lambda > 0.0 && (alpha + lambda).is_finite(),
            InvalidArgument,
            "the Coles-Dixon penalty needs alpha >= 1 and lambda > 0, not {alpha} and {lambda}"
        );
        Ok(Self(Kind::ColesDixon { alpha, lambda }))
    }

    /// The logarithm of the density or penalty, which is −∞ for a shape that is ruled out.
    pub fn ln_density(&self, shape: f64) -> f64 {
        self.derivatives(shape).map_or(f64::NEG_INFINITY, |[value, ..]| value)
    }

    /// The mean, unless this is a penalty and no distribution.
    pub fn mean(&self) -> Option<f64> {
        match self.0 {
            Kind::Normal { mean, .. } => Some(mean),
            Kind::Beta { a, b, low, high, .. } => Some(low + (high - low) * a / (a + b)),
            Kind::ColesDixon { .. } => None,
        }
    }

    /// For the bayes crate: the mean and the standard deviation, if it is normal.
    #[doc(hidden)]
    pub fn as_normal(&self) -> Option<(f64, f64)> {
        if let Kind::Normal { mean, sd } = self.0 { Some((mean, sd)) } else { None }
    }

    /// [`ln_density`](Self::ln_density) and its first two derivatives, where it is finite.
    pub(crate) fn derivatives(&self, shape: f64) -> Option<[f64; 3]> {
        match self.0 {
            Kind::Normal { mean, sd } => {
                let z = (shape - mean) / sd;
                let value = -0.5 * z * z - sd.ln() - LN_SQRT_2PI;
                let slope = -z / sd;
                let curvature = -(sd * sd).recip();
                Some([value, slope, curvature])
            }
            Kind::Beta { a, b, low, high, ln_constant } => {
                (low < shape && shape < high).then(|| {
                    // The density is a constant times above^p below^q.
                    let p = a - 1.0;
                    let q = b - 1.0;
                    let above = shape - low;
                    let below = high - shape;
                    let value = p * above.ln() + q * below.ln() + ln_constant;
                    let slope = p / above - q / below;
                    let curvature = -p / (above * above) - q / (below * below);
                    [value, slope, curvature]
                })
            }
            Kind::ColesDixon { .. } if shape <= 0.0 => Some([0.0; 3]),
            Kind::ColesDixon { alpha, lambda } => (shape < 1.0).then(|| {
                let value = -lambda * (shape / (1.0 - shape)).powf(alpha);
                let slope = value * alpha / (shape * (1.0 - shape));
                let curvature = slope * (alpha - 1.0 + 2.0 * shape) / (shape * (1.0 - shape));
                [value, slope, curvature]
            }),
        }
    }

    /// Whether the slope jumps at a shape of 0.
    pub(crate) fn has_corner(&self) -> bool {
        matches!(self.0, Kind::ColesDixon { .. })
    }

    /// A shape near `shape` that the prior finds plausible.
    pub(crate) fn plausible(&self, shape: f64) -> f64 {
        match self.0 {
            Kind::Normal { mean, sd } => shape.clamp(mean - sd, mean + sd),
            _ => self.mean().unwrap_or(shape.min(0.5)),
        }
    }

    fn stretched_beta(a: f64, b: f64, low: f64, high: f64) -> Self {
        let ln_constant = -ln_beta(a, b) - (a + b - 1.0) * (high - low).ln();
        Self(Kind::Beta { a, b, low, high, ln_constant })
    }
}

#[cfg(feature = "serde")]
mod stored {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::{Kind, ShapePrior};

    #[derive(Serialize, Deserialize)]
    #[serde(rename_all = "snake_case", deny_unknown_fields)]
    enum Stored {
        Normal { mean: f64, sd: f64 },
        Beta { a: f64, b: f64, low: f64, high: f64 },
        ColesDixon { alpha: f64, lambda: f64 },
    }

    impl Serialize for ShapePrior {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let stored = match self.0 {
                Kind::Normal { mean, sd } => Stored::Normal { mean, sd },
                Kind::Beta { a, b, low, high, .. } => Stored::Beta { a, b, low, high },
                Kind::ColesDixon { alpha, lambda } => Stored::ColesDixon { alpha, lambda },
            };
            stored.serialize(serializer)
        }
    }

    impl<'de> Deserialize<'de> for ShapePrior {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let prior = match Stored::deserialize(deserializer)? {
                Stored::Normal { mean, sd } => Self::normal(mean, sd),
                Stored::Beta { a, b, low, high } => Self::beta(a, b, low, high),
                Stored::ColesDixon { alpha, lambda } => Self::coles_dixon(alpha, lambda),
            };
            prior.map_err(serde::de::Error::custom)
        }
    }
}
