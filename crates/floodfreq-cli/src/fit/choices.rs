//! The names that `fit` gives to families and methods.

use clap::ValueEnum;
use floodfreq::Result;
use floodfreq::estimators::PlottingPosition;
use floodfreq::prelude::*;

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
    /// Exponential peaks that grow as the rain does beyond --pivot (fit, over a threshold)
    Gradex,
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
    /// Probability-weighted moments with the position (j - 0.35) / n; for maxima they depend on the origin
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

impl Method {
    /// The fit of a GPD by this method. Bayes has the likelihood's.
    pub fn for_peaks(self) -> Result<GpdMethod> {
        Ok(match self {
            Self::Mple => GpdMethod::Penalised(ShapePrior::coles_dixon(1.0, 1.0)?),
            Self::Mle | Self::Bayes => GpdMethod::MaximumLikelihood,
            Self::Lmom => GpdMethod::LMoments,
            Self::Mom => GpdMethod::Moments,
            Self::Pwu => GpdMethod::UnbiasedPwm,
            Self::Pwb => GpdMethod::BiasedPwm,
            Self::Gpwm => GpdMethod::GeneralisedPwm,
            Self::Lme => GpdMethod::LikelihoodMoment { r: -0.5 },
            Self::Mdpd => GpdMethod::DensityPowerDivergence { alpha: 0.1 },
            Self::Medians => GpdMethod::Medians,
            Self::Obre => GpdMethod::OptimalRobust { bound: 4.0 },
        })
    }

    /// The fit of any family to annual maxima by moments of some kind.
    pub fn by_moments<D: Continuous>(self, maxima: &[f64]) -> Result<Fit<D>> {
        match self {
            Self::Mom => MethodOfMoments::new().fit(maxima),
            Self::Pwb => MethodOfLMoments::new()
                .with_plotting_position(PlottingPosition::LANDWEHR)
                .fit(maxima),
            _ => MethodOfLMoments::new().fit(maxima),
        }
    }

    /// The fit of a GEV by a method that [suits maxima](Self::suits_maxima) and is not Bayes.
    pub fn fit_gev(self, maxima: &[f64]) -> Result<Fit<Gev>> {
        match self {
            Self::Mle => MaximumLikelihood::new().fit(maxima),
            Self::Mple => MaximumLikelihood::new()
                .with_shape_prior(ShapePrior::martins_stedinger())
                .fit(maxima),
            _ => self.by_moments(maxima),
        }
    }

    pub fn suits_maxima(self) -> bool {
        matches!(
            self,
            Self::Lmom | Self::Pwu | Self::Pwb | Self::Mom | Self::Mle | Self::Mple | Self::Bayes
        )
    }
}

/// The instance, for one family, of a function that is generic in it.
macro_rules! for_family {
    ($family:expr, $function:ident) => {{
        use $crate::fit::choices::Family;
        match $family {
            Family::Gev => $function::<Gev>,
            Family::Gumbel => $function::<Gumbel>,
            Family::Gpd => $function::<Gpd>,
            Family::Exponential | Family::Gradex => $function::<Exponential>,
            Family::Glo => $function::<GeneralisedLogistic>,
            Family::Gno => $function::<GeneralisedNormal>,
            Family::Pe3 => $function::<Pearson3>,
            Family::Lp3 => $function::<LogPearson3>,
            Family::Kappa => $function::<Kappa>,
            Family::Wakeby => $function::<Wakeby>,
        }
    }};
}
pub(crate) use for_family;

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
