//! Does another method contradict this one on the same record?
//!
//! Two sound methods that share their floods share most of their error, so a wide gap between them means that
//! one of them does not suit the river.

use floodfreq_core::{FrequencyCurve, Warning};

use super::{Basis, yardstick};
use crate::report::Floods;

const FEWEST: usize = 10;
/// Other floods are there to overrule a short record, so only one this long may contradict them.
const FEWEST_AGAINST_OTHERS: usize = 30;
/// The rain is meant to raise the tail, but not by more than this.
const MOST_BY_RAIN: f64 = 10.0;

pub(super) fn check(curve: &dyn FrequencyCurve, floods: &Floods, basis: Basis) -> Option<Warning> {
    let count = floods.values().len();
    let fewest = if basis == Basis::MoreFloods { FEWEST_AGAINST_OTHERS } else { FEWEST };
    if count < fewest || basis == Basis::Trend {
        return None;
    }
    let level = curve.return_level(yardstick::century());
    let other = yardstick::of_floods(floods)?;
    let is_raised_by_rain = basis == Basis::Rain && level > other;
    let most = if is_raised_by_rain { MOST_BY_RAIN } else { yardstick::chance_ratio(count) };
    (yardstick::ratio(level, other) > most).then_some(Warning::MethodsDisagree { level, other })
}
