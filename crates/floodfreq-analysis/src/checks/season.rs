//! Does the gauge run only in one season?
//!
//! Such a gauge has no complete year, and its observed time is a part of the years that it stands for, which
//! would overstate the rate of its floods. So each season counts as a year. [`Season::of`] has the rule.

use floodfreq_core::Warning;
use floodfreq_series::{Record, Season};

use crate::report::Notes;

pub(crate) fn recognise(record: Record, notes: &mut Notes) -> Record {
    let Some(season) = Season::of(record.coverage()) else { return record };
    let first_month = season.first_month();
    let last_month = season.last_month();
    notes.warn([Warning::SeasonalGauge { first_month, last_month }]);
    record.in_season(season)
}
