//! What becomes of dry years and low floods.

use floodfreq_core::Result;
use floodfreq_estimators::{LowOutliers, MethodName};

use super::checks::refusal;
use super::recorder::Recorder;
use crate::FitOptions;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LowFloods {
    /// A zero is a value like any other.
    Ordinary,
    /// A likelihood censors zeros below the least positive flood.
    ZerosCensored,
    /// A fit by moments gives zeros a mass of their own.
    ZerosApart,
    CensoredBelow(f64),
    /// Those that the multiple Grubbs-Beck test finds are censored.
    Tested,
}

impl LowFloods {
    /// `are_steady_maxima` is false for peaks, a trend and GRADEX.
    pub(super) fn new(
        options: &FitOptions,
        method: MethodName,
        are_steady_maxima: bool,
        settings: &mut Recorder,
    ) -> Result<Self> {
        let option = &options.low_outliers;
        let can_censor = matches!(
            method,
            MethodName::MaximumLikelihood | MethodName::Penalised | MethodName::Bayes
        );
        let rule = match settings.get(option) {
            Some(LowOutliers::Below(level)) if !level.is_finite() => {
                return Err(refusal("--low-outliers must be a flow, mgbt or none"));
            }
            // That estimator does it itself.
            _ if method == MethodName::Bulletin17c => return Ok(Self::Ordinary),
            Some(LowOutliers::Below(level)) => Self::CensoredBelow(level),
            Some(LowOutliers::Test) => Self::Tested,
            None if are_steady_maxima && can_censor => return Ok(Self::ZerosCensored),
            None if are_steady_maxima => return Ok(Self::ZerosApart),
            _ => {
                settings.only_if(
                    are_steady_maxima,
                    option,
                    "it is for annual maxima with no trend or rain",
                );
                return Ok(Self::Ordinary);
            }
        };
        option.needs(are_steady_maxima, "annual maxima with no trend or rain")?;
        option.needs(can_censor, "--method mle, mple, bayes or b17c")?;
        Ok(rule)
    }
}
