//! Do the stated years of observation suit the dates of the peaks?
//!
//! Every return period is in proportion to that length. It is too short if the peaks fall in more years than
//! it can touch, and too long if chance would not have put them so close together.

use floodfreq_core::Warning;

use crate::report::Floods;

/// A record with gaps touches more years than it lasts: up to this many times, and one more.
const MOST_TOUCHED: f64 = 1.2;
const LEAST_EXCESS: f64 = 1.25;
const CHANCE: f64 = 0.01;

pub(super) fn check(floods: &Floods) -> Option<Warning> {
    let years = floods.peaks().filter(|peaks| peaks.coverage().is_none())?.years();
    let mut dates = floods.years()?.to_vec();
    let count = dates.len() as f64;
    dates.dedup();
    let first = *dates.first()?;
    let last = *dates.last()?;

    let is_too_short = dates.len() as f64 > MOST_TOUCHED * years + 1.0;
    let share = (f64::from(last) - f64::from(first) + 1.0) / years;
    // The chance that n uniform times lie within this share of their period is at most n shareⁿ⁻¹.
    let is_too_long = share * LEAST_EXCESS < 1.0 && count * share.powf(count - 1.0) < CHANCE;
    (is_too_short || is_too_long).then_some(Warning::LengthContradictsDates { years, first, last })
}
