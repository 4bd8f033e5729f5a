//! Does the level hang on the threshold?
//!
//! If peaks are generalised Pareto above one threshold, they are so above any higher one, with the same return
//! levels. Below that, the many small peaks set the shape, and the flood follows the user's choice. So it is
//! compared with that of the largest third.

use floodfreq_core::{FrequencyCurve, Warning};

use super::yardstick;
use crate::report::Floods;

/// The fewest peaks above the higher threshold that are worth a second opinion.
const FEWEST: usize = 10;

pub(super) fn check(curve: &dyn FrequencyCurve, floods: &Floods) -> Option<Warning> {
    let peaks = floods.peaks()?;
    let upper_third =
        peaks.at_rate(peaks.rate() / 3.0).ok().filter(|third| third.values().len() >= FEWEST)?;
    let level = curve.return_level(yardstick::century());
    let other = yardstick::of_peaks(&upper_third)?;
    (yardstick::ratio(level, other) > yardstick::chance_ratio(peaks.values().len()))
        .then_some(Warning::HangsOnThreshold { level, threshold: upper_third.threshold(), other })
}
