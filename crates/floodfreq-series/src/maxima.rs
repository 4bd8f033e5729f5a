use std::ops::Range;

use floodfreq_core::{Result, Warning, ensure};

use crate::time::{DAY, seconds};
use crate::{Record, Time, WaterYear};

/// How a record is cut into years, or into one season of each year.
///
/// A block gives maxima only if enough of it was observed: 90% by default.
///
/// ```
/// use floodfreq_series::{Blocks, Record, Time, WaterYear};
///
/// let flows = (0..900).map(f64::from).collect();
/// let record = Record::regular(Time::from_date(2000, 10, 1)?, 1.0, flows)?;
/// let maxima = Blocks::new(WaterYear::USGS).maxima(&record)?;
/// assert_eq!(maxima.years(), [2001, 2002]);
/// assert_eq!(maxima.values(), [364.0, 729.0]);
/// assert_eq!(maxima.incomplete_years(), [2003]);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Blocks {
    year: WaterYear,
    /// Counted from the start of the year.
    months: Range<i32>,
    least_share: f64,
}

impl Default for Blocks {
    fn default() -> Self {
        Self::new(WaterYear::CALENDAR)
    }
}

impl Blocks {
    /// Whole years.
    pub fn new(year: WaterYear) -> Self {
        Self { year, months: 0..12, least_share: 0.9 }
    }

    /// Only the months from `first` to `last`, such as 11 and 3 for a winter. A season belongs to
    /// the year in which it starts.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless both are from 1 to 12.
    pub fn with_season(self, first: u8, last: u8) -> Result<Self> {
        let month = |month| WaterYear::starting_in(month).map(|_| i32::from(month));
        let start = (month(first)? - i32::from(self.year.first_month())).rem_euclid(12);
        Ok(Self {
            months: start..start + (month(last)? - month(first)?).rem_euclid(12) + 1,
            ..self
        })
    }

    /// Sets the share of a block that must have been observed.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `share` is from 0 to 1.
    pub fn with_least_coverage(self, share: f64) -> Result<Self> {
        ensure!(
            (0.0..=1.0).contains(&share),
            InvalidArgument,
            "the least coverage of a year is from 0 to 1, not {share}"
        );
        Ok(Self { least_share: share, ..self })
    }

    /// The years of a record that are too incomplete to give a maximum.
    pub fn incomplete_years(&self, record: &Record) -> Vec<i32> {
        self.blocks(record)
            .filter(|(_, indices)| indices.is_empty())
            .map(|(year, _)| year)
            .collect()
    }

    /// The largest flow of each block, at its first occurrence.
    ///
    /// # Errors
    ///
    /// `TooFewValues` if no block is complete enough.
    pub fn maxima(&self, record: &Record) -> Result<Maxima> {
        let values = record.values();
        self.collect(record, |indices| {
            indices.reduce(|best, i| if values[i] > values[best] { i } else { best })
        })
    }

    /// The `k` largest peaks of each block, largest first. A peak is the highest flow of the block
    /// within `separation_days` on either side, so a block may have fewer than `k`.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if `k` is 0 or the separation negative; `TooFewValues` if no block is
    /// complete enough.
    pub fn k_largest(&self, record: &Record, k: usize, separation_days: f64) -> Result<Maxima> {
        ensure!(k > 0, InvalidArgument, "at least one value a year must be taken");
        let separation = seconds(separation_days, "the separation")?;
        self.collect(record, |indices| {
            let mut peaks = isolated_peaks(record, indices, separation);
            peaks.sort_by(|&a, &b| record.values()[b].total_cmp(&record.values()[a]));
            peaks.into_iter().take(k)
        })
    }

    /// Each year that the record touches, with its values' indices if it is complete enough.
    fn blocks<'a>(&'a self, record: &'a Record) -> impl Iterator<Item = (i32, Range<usize>)> + 'a {
        let coverage = record.coverage();
        let period = record.coverage().period();
        let (first, last) = coverage.water_years(self.year).into_inner();
        // The last value's step may reach into a year that has no value of its own.
        let last_value = record.times()[record.times().len() - 1];
        (first - 1..=last).filter_map(move |year| {
            let span = self.year.months(year, self.months.clone());
            let complete = coverage.share(&span) >= self.least_share - 1e-12;
            (span.start < period.end && span.start <= last_value && period.start < span.end)
                .then(|| (year, if complete { record.indices(&span) } else { 0..0 }))
        })
    }

    fn collect<I: IntoIterator<Item = usize>>(
        &self,
        record: &Record,
        pick: impl Fn(Range<usize>) -> I,
    ) -> Result<Maxima> {
        let (years, indices): (Vec<i32>, Vec<usize>) = self
            .blocks(record)
            .flat_map(|(year, indices)| pick(indices).into_iter().map(move |i| (year, i)))
            .unzip();
        ensure!(
            !years.is_empty(),
            TooFewValues,
            "no year of the record is {}% complete, so there are no annual maxima; lower \
             --least-coverage, or take peaks over a threshold",
            100.0 * self.least_share
        );
        let incomplete = self.incomplete_years(record);
        let firsts: Vec<usize> =
            (0..years.len()).filter(|&i| i == 0 || years[i] != years[i - 1]).collect();
        let straddling =
            firsts.windows(2).filter(|pair| same_flood(record, indices[pair[0]], indices[pair[1]]));
        let straddling: Vec<i32> = straddling.map(|pair| years[pair[1]]).collect();
        let mut warnings = record.warnings().to_vec();
        warnings.extend(
            (!incomplete.is_empty())
                .then(|| Warning::IncompleteYears { years: incomplete.clone() }),
        );
        warnings.extend(
            (!straddling.is_empty()).then_some(Warning::StraddlingFloods { years: straddling }),
        );
        let times = indices.iter().map(|&i| record.times()[i]).collect();
        let values = indices.iter().map(|&i| record.values()[i]).collect();
        Ok(Maxima { years, times, values, incomplete, warnings })
    }
}

/// Whether two peaks are within a week, or within three months with no fall between them to three
/// quarters of the smaller (the test of the US Water Resources Council, 1976).
fn same_flood(record: &Record, first: usize, second: usize) -> bool {
    let apart = record.times()[second].0 - record.times()[first].0;
    let values = &record.values()[first..=second];
    let floor = 0.75 * values[0].min(values[values.len() - 1]);
    apart <= 7 * DAY || (apart <= 90 * DAY && values.iter().all(|&value| value > floor))
}

/// The indices of the values that no neighbour, and no value within `separation`, tops.
fn isolated_peaks(record: &Record, indices: Range<usize>, separation: i64) -> Vec<usize> {
    let times = record.times();
    let values = record.values();
    let near = |a: usize, b: usize| b == a + 1 || times[b].0 - times[a].0 <= separation;
    // Values that nothing has topped yet, in decreasing order, and whether each is clear on its left.
    let mut open: Vec<(usize, bool)> = Vec::new();
    let mut peaks = Vec::new();
    for i in indices {
        while let Some((topped, clear)) = open.pop_if(|&mut (j, _)| values[j] < values[i]) {
            peaks.extend((clear && !near(topped, i)).then_some(topped));
        }
        open.push((i, open.last().is_none_or(|&(j, _)| !near(j, i))));
    }
    peaks.extend(open.into_iter().filter(|&(_, clear)| clear).map(|(i, _)| i));
    peaks.sort_unstable();
    peaks
}

/// The largest flows of each year or season, in order of year.
#[derive(Clone, Debug, PartialEq)]
pub struct Maxima {
    years: Vec<i32>,
    times: Vec<Time>,
    values: Vec<f64>,
    incomplete: Vec<i32>,
    warnings: Vec<Warning>,
}

impl Maxima {
    /// The flows.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The year of each.
    pub fn years(&self) -> &[i32] {
        &self.years
    }

    /// The time of each.
    pub fn times(&self) -> &[Time] {
        &self.times
    }

    /// The years that gave none.
    pub fn incomplete_years(&self) -> &[i32] {
        &self.incomplete
    }

    /// The record's warnings, and any about incomplete years or floods that straddle two years.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
