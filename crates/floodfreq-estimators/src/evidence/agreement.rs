//! Whether a historical period and the gauged record can be of one river, in one unit.

use super::{Evidence, PerceptionPeriod};

/// The χ² of one degree of freedom that chance exceeds once in 10,000.
const MOST_DEVIANCE: f64 = 15.1;

/// Historical floods this many times the largest gauged one are more likely in another unit.
const MOST_RATIO: f64 = 10.0;

pub(super) fn disagrees(gauged: &Evidence, period: &PerceptionPeriod) -> bool {
    let floods = gauged.typical_floods();
    if floods.is_empty() {
        return false;
    }
    let threshold = period.threshold();
    let slack = 2.0 * period.threshold_sd();
    let largest = floods.iter().copied().fold(0.0, f64::max);
    if period.count() > 0 && largest > 0.0 && threshold - slack > MOST_RATIO * largest {
        return true;
    }
    // An uncertain length or threshold takes the value at which the two rates are nearest.
    let above = |level: f64| floods.iter().filter(|&&flood| flood > level).count() as f64;
    let count = period.count() as f64;
    let (shortest, longest) = period.years().into_inner();
    let gauged_years = gauged.peaks.map_or(floods.len() as f64, |(_, years)| years);
    let years = (count * gauged_years / above(threshold)).max(shortest).min(longest);
    let gauged_count =
        (count * gauged_years / years).max(above(threshold + slack)).min(above(threshold - slack));
    deviance([(count, years), (gauged_count, gauged_years)]) > MOST_DEVIANCE
}

/// Of one Poisson rate for two counts, each with its time.
fn deviance(counts: [(f64, f64); 2]) -> f64 {
    let rate = (counts[0].0 + counts[1].0) / (counts[0].1 + counts[1].1);
    let term = |&(count, time): &(f64, f64)| 2.0 * count * (count / (rate * time)).ln();
    counts.iter().filter(|(count, _)| *count > 0.0).map(term).sum()
}
