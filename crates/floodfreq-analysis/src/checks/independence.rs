//! Is a list really one of independent floods?
//!
//! A continuous record that has lost its dates looks like a long list of annual maxima, and gives a flood that
//! is far too small. It shows itself in that each flow resembles the one before, and that the likeness fades
//! with the lag. Under a trend it does not fade, and a sorted list never turns.

use floodfreq_core::{Result, Warning, ensure};
use floodfreq_io::SiteData;

use crate::report::Notes;

const FEWEST: usize = 30;
/// The correlation of independent values has a standard error of 1 / √n.
const STANDARD_ERRORS: f64 = 4.0;
/// A weaker one does little harm, however sure it is.
const LEAST_CORRELATION: f64 = 0.2;
const LONG_LAG: usize = 8;
/// One less the correlation must grow by this factor from lag 1 to the long lag.
const FADING: f64 = 1.3;
/// A list is sorted if no more than this share of its steps go the other way.
const SORTED: f64 = 0.02;

/// A list is surely not one of floods if it is this long, this dependent, and has no year for each value.
const SURE_COUNT: usize = 200;
const SURE_CORRELATION: f64 = 0.4;

/// No river has more independent floods than this in a year.
const MOST_FLOODS_A_YEAR: f64 = 25.0;

/// Why a stated length has no effect on a record that [is dense](is_dense).
pub(crate) const NOT_A_LIST: &str = "the file is a continuous record, so its peaks were separated and its dates give its length; \
     --as-given takes every value as a peak";

/// Whether a site has too many values a year for each to be a flood.
pub(crate) fn is_dense(site: &SiteData) -> bool {
    let Some(times) = site.times() else { return false };
    let Some((first, last)) = times.iter().min().zip(times.iter().max()) else { return false };
    let years = (last.decimal_year() - first.decimal_year()).max(1.0);
    times.len() as f64 > MOST_FLOODS_A_YEAR * years
}

/// Warns of a list that is dependent, and refuses one that surely is unless it is taken `as_given`.
pub(crate) fn admit(list: &SiteData, as_given: bool, notes: &mut Notes) -> Result<()> {
    let Some(correlation) = fading_correlation(list.values()) else { return Ok(()) };
    let count = list.values().len();
    let is_sure = count >= SURE_COUNT
        && correlation > SURE_CORRELATION
        && (list.times().is_none() || is_dense(list));
    ensure!(
        as_given || !is_sure,
        InvalidData,
        "these {count} values look like a continuous record and not a list of floods, since each \
         resembles the one before (rank correlation {correlation:.2}); add a column of dates or name it \
         with --time-column, or give --as-given to take each value as a flood"
    );
    notes.flag([Warning::DependentValues { correlation }]);
    Ok(())
}

pub(super) fn check(values: &[f64]) -> Option<Warning> {
    fading_correlation(values).map(|correlation| Warning::DependentValues { correlation })
}

/// The rank correlation of successive values, if it is clear and fades.
fn fading_correlation(values: &[f64]) -> Option<f64> {
    if values.len() < FEWEST || is_sorted(values) {
        return None;
    }
    let ranks = centred_ranks(values);
    let variance = ranks.iter().map(|rank| rank * rank).sum::<f64>() / ranks.len() as f64;
    // The variogram, which is one less the correlation.
    let unlikeness = |lag: usize| {
        let squares = ranks.iter().zip(&ranks[lag..]).map(|(a, b)| (a - b) * (a - b));
        squares.sum::<f64>() / (2.0 * variance * (ranks.len() - lag) as f64)
    };
    let correlation = 1.0 - unlikeness(1);
    let by_chance = STANDARD_ERRORS / (values.len() as f64).sqrt();
    (correlation > by_chance.max(LEAST_CORRELATION)
        && unlikeness(LONG_LAG) > FADING * unlikeness(1))
    .then_some(correlation)
}

fn is_sorted(values: &[f64]) -> bool {
    let rises = values.windows(2).filter(|pair| pair[1] > pair[0]).count();
    let falls = values.windows(2).filter(|pair| pair[1] < pair[0]).count();
    rises.min(falls) as f64 <= SORTED * (rises + falls) as f64
}

/// Twice each value's rank, less the mean of that. Ties share their ranks.
fn centred_ranks(values: &[f64]) -> Vec<f64> {
    let mut order: Vec<(f64, usize)> = values.iter().copied().zip(0..).collect();
    order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut ranks = vec![0.0; values.len()];
    let mut smaller = 0;
    for tied in order.chunk_by(|a, b| a.0 == b.0) {
        let rank = (2 * smaller + tied.len()) as f64 - values.len() as f64;
        tied.iter().for_each(|&(_, place)| ranks[place] = rank);
        smaller += tied.len();
    }
    ranks
}
