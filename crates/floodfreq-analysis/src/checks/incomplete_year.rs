//! Does a year that is too incomplete to count hold a large flood?
//!
//! A great flood often takes the gauge with it, so to drop every incomplete year is to drop the floods that
//! matter most. The rest of the year is unlikely to have topped such a flood, so it is kept as the maximum.

use floodfreq_core::{Result, Warning};
use floodfreq_numerics::private::order::percentile;
use floodfreq_series::{Blocks, Maxima, Record};

use super::yardstick;

/// A flood is kept if it is above this share of the complete years' maxima.
const KEPT_ABOVE: f64 = 0.9;
/// One that is dropped is worth a warning if it is above this share, and would raise the 100-year flood by
/// this factor.
const LARGE_ABOVE: f64 = 0.75;
const LEAST_RISE: f64 = 1.1;

/// The maxima of every year that has a value, with those that count.
pub(crate) struct Reviewed {
    pub(crate) all: Maxima,
    /// The places in `all` of the complete years and of those that are kept.
    pub(crate) counted: Vec<usize>,
    pub(crate) warnings: Vec<Warning>,
}

/// `complete` are the maxima of the `blocks`. Unless it `may_keep` a flood, this only warns.
pub(crate) fn review(
    record: &Record,
    blocks: &Blocks,
    complete: Maxima,
    may_keep: bool,
) -> Result<Reviewed> {
    let mut warnings = complete.warnings().to_vec();
    if complete.incomplete_years().is_empty() {
        return Ok(Reviewed {
            counted: (0..complete.values().len()).collect(),
            all: complete,
            warnings,
        });
    }
    let all = blocks.clone().with_least_coverage(0.0)?.maxima(record)?;
    let [kept_above, large_above] =
        [KEPT_ABOVE, LARGE_ABOVE].map(|share| percentile(complete.values(), share));

    let mut counted = Vec::new();
    for (place, (&year, &value)) in all.years().iter().zip(all.values()).enumerate() {
        let effect =
            || yardstick::effect(&[complete.values(), &[value]].concat(), complete.values());
        if !complete.incomplete_years().contains(&year) {
            counted.push(place);
        } else if value <= large_above || is_counted_next_door(year, value, &all) {
            continue;
        } else if may_keep && value > kept_above {
            counted.push(place);
            warnings.retain_mut(|warning| {
                let Warning::IncompleteYears { years } = warning else { return true };
                years.retain(|&own| own != year);
                !years.is_empty()
            });
            warnings.push(Warning::IncompleteYearKept { year, value, effect: effect() });
        } else if value > kept_above
            || effect().is_some_and(|own| own.with > LEAST_RISE * own.without)
        {
            warnings.push(Warning::LargeFloodDropped { year, value, effect: effect() });
        }
    }
    Ok(Reviewed { all, counted, warnings })
}

/// Whether the flood straddles the turn of the year, and peaks in the year on the other side.
fn is_counted_next_door(year: i32, value: f64, all: &Maxima) -> bool {
    let is_as_large = |other: i32| {
        all.years().binary_search(&other).is_ok_and(|place| all.values()[place] >= value)
    };
    all.warnings().iter().any(|warning| match warning {
        Warning::StraddlingFloods { years: later } => {
            (later.contains(&year) && is_as_large(year - 1))
                || (later.contains(&(year + 1)) && is_as_large(year + 1))
        }
        _ => false,
    })
}
