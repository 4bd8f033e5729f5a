//! A site in the years that count.

use std::borrow::Cow;
use std::ops::Range;

use floodfreq_core::{Result, ensure};
use floodfreq_io::SiteData;
use floodfreq_series::{Record, Time};

use crate::checks::season;
use crate::plan::years::Years;
use crate::report::Notes;

pub(crate) struct Observed<'a> {
    pub(crate) data: SiteData,
    pub(crate) years: &'a Years,
    /// How many years were left out between its first and its last, with a value or not.
    pub(super) lost_years: usize,
}

impl<'a> Observed<'a> {
    pub(crate) fn new(data: SiteData, years: &'a Years, notes: &mut Notes) -> Result<Self> {
        notes.unit = data.unit().map(str::to_owned);
        if years.keeps_all() {
            return Ok(Self { data, years, lost_years: 0 });
        }
        let all = data.years_with_values(years.kind);
        let span = all.first().zip(all.last()).into_iter().flat_map(|(&first, &last)| first..=last);
        let lost_years = span.filter(|&year| !years.keeps(year)).count();
        notes.left_out_years = all.into_iter().filter(|&year| !years.keeps(year)).collect();
        let data = data.keeping_years(years.kind, |year| years.keeps(year))?;
        Ok(Self { data, years, lost_years })
    }

    /// Its continuous record, within any season.
    pub(crate) fn record(self, notes: &mut Notes) -> Result<Record> {
        notes.warn(self.data.warnings());
        let record = self.data.into_record()?;
        notes.warn(record.warnings());
        notes.gaps_that_count = (self.lost_years > 0).then(|| gaps_in(self.years, &record));
        match self.years.season {
            Some(season) => record.only_in(season),
            None if self.years.as_given => Ok(record),
            None => Ok(season::recognise(record, notes)),
        }
    }
}

/// The length in days of each gap in the years that count.
fn gaps_in(years: &Years, record: &Record) -> Vec<f64> {
    let days_missing = |gap: Range<Time>| -> f64 {
        let touched = years.kind.of(gap.start)..=years.kind.of(gap.end);
        let kept = touched.filter(|&year| years.keeps(year)).map(|year| years.kind.span(year));
        kept.map(|span| gap.end.min(span.end).days_since(gap.start.max(span.start))).sum()
    };
    // A value stands for a step, which may reach across the edge of a year.
    let step = record.step_days().unwrap_or(1.0);
    record.coverage().gaps().map(days_missing).filter(|&days| days >= step).collect()
}

/// A record at a regular step, which is its own unless one is given.
pub(crate) fn regular(record: &Record, step_days: Option<f64>) -> Result<Cow<'_, Record>> {
    if let Some(days) = step_days {
        return record.averaged(days).map(Cow::Owned);
    }
    ensure!(
        record.step_days().is_some(),
        InvalidData,
        "the record has an irregular time step; average it to a regular one with --step DAYS"
    );
    Ok(Cow::Borrowed(record))
}
