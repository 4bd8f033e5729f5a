use floodfreq_core::{Result, error};

use crate::{GpdMethod, ShapePrior};

floodfreq_core::named! {
    /// An at-site method that is chosen at run time. [`AnyEstimator`](super::AnyEstimator) applies it
    /// to annual maxima, and [`for_peaks`](Self::for_peaks) to peaks.
    pub enum MethodName: "method" {
        /// L-moments; over a threshold they estimate the location too
        LMoments = "lmom",
        /// Maximum likelihood
        MaximumLikelihood = "mle",
        /// Likelihood with a shape prior: by default that of Martins and Stedinger or its like in the
        /// family, and over a threshold that of Coles and Dixon
        Penalised = "mple" | "gmle",
        /// The posterior median
        Bayes = "bayes",
        /// Ordinary moments
        Moments = "mom",
        /// Unbiased probability-weighted moments
        UnbiasedPwm = "pwu",
        /// Probability-weighted moments with the position (j - 0.35) / n; for maxima they depend on
        /// the origin
        BiasedPwm = "pwb",
        /// Generalised probability-weighted moments (over a threshold)
        GeneralisedPwm = "gpwm",
        /// Likelihood moments, r = -0.5 (over a threshold)
        LikelihoodMoment = "lme",
        /// Minimum density power divergence, alpha = 0.1 (over a threshold)
        DensityPowerDivergence = "mdpd",
        /// Medians (over a threshold)
        Medians = "medians" | "med",
        /// Optimal bias-robust, bound 4 (over a threshold)
        OptimalRobust = "obre",
        /// Bulletin 17C: the log-Pearson III by expected moments, as PeakFQ computes it
        Bulletin17c = "b17c",
    }
}

impl MethodName {
    /// The estimator of generalised Pareto peaks, with its usual constants.
    ///
    /// # Errors
    ///
    /// `Unsupported` for [`Bayes`](Self::Bayes), which the bayes crate has, and for Bulletin 17C.
    pub fn for_peaks(self) -> Result<GpdMethod> {
        Ok(match self {
            Self::LMoments => GpdMethod::LMoments,
            Self::MaximumLikelihood => GpdMethod::MaximumLikelihood,
            Self::Penalised => GpdMethod::Penalised(ShapePrior::coles_dixon(1.0, 1.0)?),
            Self::Bayes => return Err(needs_a_sampler()),
            Self::Bulletin17c => return Err(error!(Unsupported, "b17c is for annual maxima")),
            Self::Moments => GpdMethod::Moments,
            Self::UnbiasedPwm => GpdMethod::UnbiasedPwm,
            Self::BiasedPwm => GpdMethod::BiasedPwm,
            Self::GeneralisedPwm => GpdMethod::GeneralisedPwm,
            Self::LikelihoodMoment => GpdMethod::LikelihoodMoment { r: -0.5 },
            Self::DensityPowerDivergence => GpdMethod::DensityPowerDivergence { alpha: 0.1 },
            Self::Medians => GpdMethod::Medians,
            Self::OptimalRobust => GpdMethod::OptimalRobust { bound: 4.0 },
        })
    }

    /// For the analysis crate: whether it can fit annual maxima, and not only peaks over a threshold.
    #[doc(hidden)]
    pub fn suits_maxima(self) -> bool {
        match self {
            Self::LMoments
            | Self::MaximumLikelihood
            | Self::Penalised
            | Self::Bayes
            | Self::Bulletin17c
            | Self::Moments
            | Self::UnbiasedPwm
            | Self::BiasedPwm => true,
            Self::GeneralisedPwm
            | Self::LikelihoodMoment
            | Self::DensityPowerDivergence
            | Self::Medians
            | Self::OptimalRobust => false,
        }
    }
}

pub(super) fn needs_a_sampler() -> floodfreq_core::Error {
    error!(Unsupported, "a posterior needs a sampler: use the type Bayes, or the analysis crate")
}

#[cfg(feature = "serde")]
floodfreq_core::stored_by_name!(MethodName);
