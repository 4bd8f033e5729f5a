//! Does the law fit the floods?
//!
//! An interval takes the family to be right, so it does not widen when the family is wrong. The measure is the
//! A² of Anderson and Darling (1954), which weighs the tails.

use floodfreq_core::{FrequencyCurve, Warning};
use floodfreq_numerics::private::order;
use floodfreq_numerics::vector;

use crate::report::Floods;

/// A fitted law of the right family passes these about once in a hundred samples, or less. The 1% points are
/// 1.04 for the Gumbel and 1.96 for the exponential (Stephens, 1977 and 1974), and lower with a fitted shape.
const MOST_FOR_MAXIMA: f64 = 1.2;
const MOST_FOR_PEAKS: f64 = 2.0;
const FEWEST: usize = 10;

pub(super) fn check(curve: &dyn FrequencyCurve, floods: &Floods) -> Option<Warning> {
    // With dry or censored years, the law is held only to the floods above them.
    let floor = floods.low.threshold().or(floods.low.dry_years().map(|_| 0.0));
    let mut values = floods.values().to_vec();
    values.retain(|&flood| floor.is_none_or(|floor| flood > floor));
    if values.len() < FEWEST {
        return None;
    }
    order::sort(&mut values);
    let n = values.len() as f64;
    let rate_of_peaks = floods.peaks().map(|peaks| curve.return_period(peaks.threshold()).rate());
    let share_above = floor.map_or(1.0, |floor| curve.return_period(floor).exceedance());
    // A flood beyond a bound has a warning of its own, and here counts only as a rare one.
    let rarest = 0.01 / n;
    let exceedance = |&flood: &f64| {
        let period = curve.return_period(flood);
        rate_of_peaks
            .map_or(period.exceedance() / share_above, |all| period.rate() / all)
            .clamp(rarest, 1.0 - rarest)
    };
    let mut ln_above: Vec<f64> = values.iter().map(exceedance).collect();
    let mut ln_below: Vec<f64> = ln_above.iter().map(|above| 1.0 - above).collect();
    vector::ln(&mut ln_above);
    vector::ln(&mut ln_below);
    let term = |i: usize| {
        let weight = 2.0 * i as f64 + 1.0;
        weight * ln_below[i] + (2.0 * n - weight) * ln_above[i]
    };
    let statistic = -n - (0..values.len()).map(term).sum::<f64>() / n;
    let limit = if rate_of_peaks.or(floor).is_some() { MOST_FOR_PEAKS } else { MOST_FOR_MAXIMA };
    (statistic > limit).then_some(Warning::PoorFit { statistic, limit })
}
