//! A likelihood with historical, bounded or censored floods.

use floodfreq_core::Warning;
use floodfreq_estimators::{EvidenceFit, IntervalMethod};

use super::Fitted;
use crate::IntervalName;
use crate::plan::fit::Intervals;
use crate::report::{Curve, FitDetails, Floods, Notes};

pub(crate) fn describe(
    floods: &Floods,
    fit: EvidenceFit,
    intervals: &Intervals,
    notes: &mut Notes,
) -> Fitted<FitDetails> {
    let mut name = intervals.name;
    let mut method = intervals.method;
    if name.is_bootstrap() {
        let reason = "censored years have no bootstrap, so the interval is the profile".to_owned();
        notes.warn([Warning::OptionIgnored { option: "interval".to_owned(), reason }]);
        name = IntervalName::Profile;
        method = IntervalMethod::Profile;
    }
    let mut details = FitDetails::of_curve(floods, fit.curve(), fit.log_likelihood());
    if !floods.has_history() {
        details.aic = Some(fit.aic());
        details.interval = Some(name);
    }
    Fitted::steady(Curve::new(fit.with_interval_method(method)), floods, details)
}
