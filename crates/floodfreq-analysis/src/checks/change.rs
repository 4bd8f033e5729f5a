//! Did the floods stay the same over time?
//!
//! A steady law that is fitted across a trend or a step gives the flood of no period at all. The tests are
//! those of `inspect`, and the one with the smaller p-value names the change.

use floodfreq_core::Warning;
use floodfreq_series::{MannKendall, Pettitt};

use super::yardstick;
use crate::report::Floods;

const FEWEST: usize = 10;
const CHANCE: f64 = 0.01;

pub(super) fn check(floods: &Floods) -> Option<Warning> {
    // The order of floods that have no dates means nothing.
    let years = floods.years().filter(|years| years.len() >= FEWEST)?;
    let values = floods.values();
    let trend = MannKendall::new(values).ok()?;
    let step = Pettitt::new(values).ok()?;
    let effect_of_those_before = |place: usize| {
        floods.peaks().is_none().then(|| yardstick::effect(values, &values[place..])).flatten()
    };
    if trend.p_value() <= step.p_value() {
        (trend.p_value() < CHANCE).then(|| Warning::Trend {
            p_value: trend.p_value(),
            is_rising: trend.z() > 0.0,
            effect: effect_of_those_before(values.len() / 2),
        })
    } else {
        (step.p_value() < CHANCE).then(|| Warning::Step {
            p_value: step.p_value(),
            year: years[step.change()],
            effect: effect_of_those_before(step.change()),
        })
    }
}
