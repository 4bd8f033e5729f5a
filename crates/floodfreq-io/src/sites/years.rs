//! Leaving some years of a site out.

use std::collections::BTreeSet;

use floodfreq_core::{Result, Warning, ensure};
use floodfreq_series::{Coverage, Time, WaterYear};

use super::SiteData;

impl SiteData {
    /// For the analysis crate: the years in which there is a value. `of_record` is the kind of year
    /// into which a continuous record is cut; a list has its own.
    #[doc(hidden)]
    pub fn years_with_values(&self, of_record: WaterYear) -> BTreeSet<i32> {
        let special = self.special.iter().map(|peak| peak.year);
        let mut years = self.year_of_each(of_record);
        years.dedup();
        years.into_iter().chain(special).collect()
    }

    /// For the analysis crate: the year of each flow, or none if they have no dates.
    #[doc(hidden)]
    pub fn year_of_each(&self, of_record: WaterYear) -> Vec<i32> {
        if !self.years.is_empty() {
            return self.years.clone();
        }
        let kind = self.kind_of_year(of_record);
        self.times.iter().map(|&time| kind.of(time)).collect()
    }

    /// For the analysis crate: the site as if the other years had not been observed.
    #[doc(hidden)]
    pub fn keeping_years(
        mut self,
        of_record: WaterYear,
        keep: impl Fn(i32) -> bool,
    ) -> Result<Self> {
        ensure!(
            !self.times.is_empty(),
            InvalidData,
            "years cannot be left out, since the flows have no years or dates"
        );
        let kind = self.kind_of_year(of_record);
        let kept: Vec<bool> = self.year_of_each(of_record).into_iter().map(&keep).collect();
        ensure!(kept.contains(&true), TooFewValues, "every year of the record is left out");
        retain_rows(&mut self.values, &kept);
        retain_rows(&mut self.times, &kept);
        retain_rows(&mut self.years, &kept);
        retain_rows(&mut self.covariates, &kept);
        self.missing_times.retain(|&time| keep(kind.of(time)));
        self.special.retain(|peak| keep(peak.year));
        self.regulated_years.retain(|&year| keep(year));
        self.repeated_years.retain(|&year| keep(year));
        self.warnings.retain_mut(|warning| match warning {
            Warning::RejectedValues { years }
            | Warning::HistoricPeaksSetAside { years }
            | Warning::HistoricPeaksWithoutFlow { years }
            | Warning::BoundsSetAside { years } => {
                years.retain(|&year| keep(year));
                !years.is_empty()
            }
            _ => true,
        });
        if let Some((_, coverage)) = &mut self.description.peaks {
            let period = coverage.period();
            let left_out =
                (kind.of(period.start)..=kind.of(period.end)).filter(|&year| !keep(year));
            let gaps = coverage.gaps().chain(left_out.map(|year| kind.span(year)));
            *coverage = Coverage::new(period, gaps)?;
        }
        Ok(self)
    }

    /// For the analysis crate: drops the warnings that ask for a historical period, as far as one was given.
    /// `is_covered` says that of a year.
    #[doc(hidden)]
    pub fn forget_requests_for_history(&mut self, is_covered: impl Fn(i32) -> bool) {
        self.warnings.retain_mut(|warning| match warning {
            Warning::HistoricPeaksWithoutFlow { years } => {
                years.retain(|&year| !is_covered(year));
                !years.is_empty()
            }
            Warning::HighestSince { since, .. } => !is_covered(*since + 1),
            _ => true,
        });
    }

    /// For the analysis crate: the date of each flow, unless only their years are known.
    #[doc(hidden)]
    pub fn dates(&self) -> Option<&[Time]> {
        let starts_a_year = |time: &Time| WaterYear::CALENDAR.span(time.year()).start == *time;
        self.times().filter(|times| !times.iter().all(starts_a_year))
    }

    fn kind_of_year(&self, of_record: WaterYear) -> WaterYear {
        if self.continuous { of_record } else { self.water_year().unwrap_or_default() }
    }
}

/// Keeps the rows that are marked, of a table that has any number of items in a row.
pub(super) fn retain_rows<T>(items: &mut Vec<T>, kept: &[bool]) {
    let width = items.len() / kept.len();
    let mut marks = kept.iter().flat_map(|&mark| std::iter::repeat_n(mark, width));
    items.retain(|_| marks.next().unwrap_or(false));
}
