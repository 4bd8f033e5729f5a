//! A likelihood with historical or bounded floods.

use floodfreq_estimators::EvidenceFit;

use super::Fitted;
use crate::report::{Curve, FitDetails, Floods};

pub(crate) fn describe(floods: &Floods, fit: EvidenceFit) -> Fitted<FitDetails> {
    let details = FitDetails::of_curve(floods, fit.curve(), fit.log_likelihood());
    Fitted::steady(Curve::new(fit), floods, details)
}
