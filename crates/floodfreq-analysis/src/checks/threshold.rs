//! Does the level hang on the threshold?
//!
//! If peaks are generalised Pareto above one threshold, they are so above any higher one, with the same return
//! levels. Below that, the many small peaks set the shape, and the flood follows the user's choice.

use floodfreq_core::{FrequencyCurve, Warning};

use super::yardstick;
use crate::report::Floods;

/// The fewest peaks above the higher threshold that are worth a second opinion.
const FEWEST: usize = 10;

pub(super) fn check(curve: &dyn FrequencyCurve, floods: &Floods) -> Option<Warning> {
    let peaks = floods.peaks()?;
    let upper_half =
        peaks.at_rate(0.5 * peaks.rate()).ok().filter(|half| half.values().len() >= FEWEST)?;
    let level = curve.return_level(yardstick::century());
    let other = yardstick::of_peaks(&upper_half)?;
    (yardstick::ratio(level, other) > yardstick::chance_ratio(upper_half.values().len()))
        .then_some(Warning::HangsOnThreshold { level, threshold: upper_half.threshold(), other })
}
