//! The names that `fit` gives to families and methods.

use clap::ValueEnum;
use floodfreq::prelude::{IntervalMethod, ShapePrior};

use crate::failure::finite;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Family {
    /// Generalised extreme-value
    Gev,
    /// Gumbel
    Gumbel,
    /// Generalised Pareto
    Gpd,
    /// Exponential
    #[value(alias = "exp")]
    Exponential,
    /// Generalised logistic
    Glo,
    /// Generalised normal, which is the three-parameter lognormal
    Gno,
    /// Pearson III
    #[value(alias = "pearson3")]
    Pe3,
    /// Log-Pearson III, fitted to base-10 logarithms
    #[value(alias = "log-pearson3")]
    Lp3,
    /// Four-parameter Kappa
    Kappa,
    /// Five-parameter Wakeby
    Wakeby,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Method {
    /// L-moments; over a threshold they estimate the location too
    Lmom,
    /// Maximum likelihood
    Mle,
    /// Likelihood with --shape-prior, or else that of Martins and Stedinger (gev) or Coles and Dixon (gpd)
    #[value(alias = "gmle")]
    Mple,
    /// The posterior median, with a shape prior of 0,0.3 unless --shape-prior is given
    Bayes,
    /// Ordinary moments
    Mom,
    /// Unbiased probability-weighted moments
    Pwu,
    /// Probability-weighted moments with the position (j - 0.35) / n
    Pwb,
    /// Generalised probability-weighted moments (over a threshold)
    Gpwm,
    /// Likelihood moments, r = -0.5 (over a threshold)
    Lme,
    /// Minimum density power divergence, alpha = 0.1 (over a threshold)
    Mdpd,
    /// Medians (over a threshold)
    #[value(alias = "med")]
    Medians,
    /// Optimal bias-robust, bound 4 (over a threshold)
    Obre,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum IntervalName {
    /// No intervals
    None,
    /// Profile likelihood
    Profile,
    /// Estimate give or take standard errors
    Delta,
    /// Matched bootstrap
    Matched,
    /// Studentised parametric bootstrap
    Studentised,
    /// Percentiles of a parametric bootstrap, too low for a short record
    Parametric,
    /// Percentiles of a resampling bootstrap, too low for a short record
    Resampling,
}

impl IntervalName {
    pub fn method(self) -> Option<IntervalMethod> {
        match self {
            Self::None => None,
            Self::Profile => Some(IntervalMethod::Profile),
            Self::Delta => Some(IntervalMethod::Delta),
            Self::Matched => Some(IntervalMethod::MatchedBootstrap),
            Self::Studentised => Some(IntervalMethod::StudentisedBootstrap),
            Self::Parametric => Some(IntervalMethod::ParametricBootstrap),
            Self::Resampling => Some(IntervalMethod::ResamplingBootstrap),
        }
    }

    pub fn of(method: Option<IntervalMethod>) -> Self {
        Self::value_variants()
            .iter()
            .copied()
            .find(|name| name.method() == method)
            .unwrap_or(Self::None)
    }
}

/// A choice as it is typed.
pub fn name_of(choice: impl ValueEnum) -> String {
    choice.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

pub fn shape_prior(text: &str) -> Result<ShapePrior, String> {
    let (mean, sd) =
        text.split_once(',').ok_or("give a mean and a standard deviation, such as 0.1,0.2")?;
    ShapePrior::normal(finite(mean)?, finite(sd)?).map_err(|error| error.to_string())
}
