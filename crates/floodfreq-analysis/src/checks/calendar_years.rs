//! Were calendar years given where the length of a historical period is meant?
//!
//! 1890..1929 as a length is some nineteen centuries with few floods, which gives a low flood and a narrow
//! interval. A palaeoflood record can be that long, so this is refused only if the dates bear it out.

use std::ops::RangeInclusive;

use floodfreq_core::{Result, Warning, ensure};

/// A length in this range may be a year, unless it is as round as an estimated age.
const LIKELY_YEARS: RangeInclusive<f64> = 1500.0..=2100.0;
const ROUND_AGE: f64 = 500.0;

/// `floods` are the years of the historical floods, and `gauged` those of the record.
pub(crate) fn check(
    length: &RangeInclusive<f64>,
    floods: &[i32],
    gauged: &[i32],
    as_given: bool,
) -> Result<Option<Warning>> {
    let first = *length.start();
    let last = *length.end();
    if !LIKELY_YEARS.contains(&last) || last.fract() != 0.0 {
        return Ok(None);
    }
    let is_round = first % ROUND_AGE == 0.0 && last % ROUND_AGE == 0.0;
    let holds_the_floods =
        !floods.is_empty() && floods.iter().all(|&year| length.contains(&f64::from(year)));
    let meets_the_gauge =
        gauged.iter().min().is_some_and(|&year| (f64::from(year) - last).abs() <= 1.0);
    ensure!(
        as_given || is_round || first == last || !(holds_the_floods || meets_the_gauge),
        InvalidData,
        "--historical-years is the length of the period, and {first}..{last} looks like its calendar \
         years; give --historical-period {first}..{last}, or --as-given if it did last that long"
    );
    Ok((!is_round && !as_given).then_some(Warning::LengthLikeYear { years: last }))
}
