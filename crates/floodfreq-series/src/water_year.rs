use std::ops::Range;

use floodfreq_core::{Result, ensure};

use crate::Time;

/// When a year of record starts, and which calendar year it is named for.
///
/// The default is the calendar year.
///
/// ```
/// use floodfreq_series::{Time, WaterYear};
///
/// let flood = Time::from_date(2015, 12, 26)?;
/// let british = WaterYear::starting_in(10)?;
/// assert_eq!(british.of(flood), 2015);
/// // The USGS names the same year for its end.
/// assert_eq!(british.named_for_end().of(flood), 2016);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct WaterYear {
    /// Months from January of the year that it is named for to its start.
    offset: i32,
}

impl WaterYear {
    /// January to December.
    pub const CALENDAR: Self = Self { offset: 0 };
    /// October to September, named for the year in which it ends.
    pub const USGS: Self = Self { offset: -3 };
    /// October to September, named for the year in which it starts.
    pub const UK: Self = Self { offset: 9 };

    /// A year that starts on the first of this month, named for the year in which it starts.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `month` is from 1 to 12.
    pub fn starting_in(month: u8) -> Result<Self> {
        ensure!((1..=12).contains(&month), InvalidArgument, "a month is from 1 to 12, not {month}");
        Ok(Self { offset: i32::from(month) - 1 })
    }

    /// The same year, named for the calendar year in which it ends.
    #[must_use]
    pub fn named_for_end(self) -> Self {
        Self { offset: if self.offset > 0 { self.offset - 12 } else { self.offset } }
    }

    /// The month in which the year starts, from 1 to 12.
    pub fn first_month(self) -> u8 {
        self.offset.rem_euclid(12) as u8 + 1
    }

    /// The year that holds this time.
    pub fn of(self, time: Time) -> i32 {
        let (year, month) = time.year_and_month();
        year + (i32::from(month) - 1 - self.offset).div_euclid(12)
    }

    /// The times that a year holds.
    pub fn span(self, year: i32) -> Range<Time> {
        self.months(year, 0..12)
    }

    /// The times in some months of a year, which are counted from its start.
    pub(crate) fn months(self, year: i32, months: Range<i32>) -> Range<Time> {
        Time::month_start(year, self.offset + months.start)
            ..Time::month_start(year, self.offset + months.end)
    }
}
