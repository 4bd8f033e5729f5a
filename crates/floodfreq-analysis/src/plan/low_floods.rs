//! What becomes of dry years and low floods.

use floodfreq_core::Result;

use super::checks::require;
use super::recorder::Recorder;
use crate::{FitOptions, LowOutliers};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LowFloods {
    /// A zero is a value like any other.
    Ordinary,
    /// A likelihood censors zeros below the least positive flood.
    ZerosCensored,
    /// A fit by moments gives zeros a mass of their own.
    ZerosApart,
    CensoredBelow(f64),
}

impl LowFloods {
    /// `are_steady_maxima` is false for peaks and for a trend. `can_censor` says whether the method has a
    /// likelihood.
    pub(super) fn new(
        options: &FitOptions,
        are_steady_maxima: bool,
        can_censor: bool,
        settings: &mut Recorder,
    ) -> Result<Self> {
        let option = &options.low_outliers;
        let Some(LowOutliers::Below(level)) = settings.get(option) else {
            settings.only_if(are_steady_maxima, option, "it is for annual maxima with no trend");
            return Ok(match option.value {
                None if are_steady_maxima && can_censor => Self::ZerosCensored,
                None if are_steady_maxima => Self::ZerosApart,
                _ => Self::Ordinary,
            });
        };
        require(level.is_finite(), "--low-outliers must be a flow, or none")?;
        option.needs(are_steady_maxima, "annual maxima with no trend")?;
        option.needs(can_censor, "--method mle, mple or bayes")?;
        Ok(Self::CensoredBelow(level))
    }
}
