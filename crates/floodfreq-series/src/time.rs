use std::fmt;

use floodfreq_core::{Result, ensure, error};
use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, date};

pub(crate) const DAY: i64 = 86_400;
const EPOCH: DateTime = date(1970, 1, 1).at(0, 0, 0, 0);

/// A date and time of day, to the second, in the Gregorian calendar and with no time zone.
///
/// Years run from −9000 to 9000.
///
/// ```
/// use floodfreq_series::Time;
///
/// let noon = Time::from_date(2004, 2, 28)?.plus_seconds(12 * 3600)?;
/// assert_eq!(Time::from_date(2004, 3, 1)?.days_since(noon), 1.5);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(pub(crate) i64);

impl Time {
    const LAST_YEAR: i32 = 9000;

    /// The midnight at which a day starts.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if there is no such day.
    #[inline]
    pub fn from_date(year: i32, month: u8, day: u8) -> Result<Self> {
        let in_range = (-Self::LAST_YEAR..=Self::LAST_YEAR).contains(&year);
        let date = in_range.then(|| Date::new(year as i16, month as i8, day as i8).ok()).flatten();
        date.map(Self::midnight)
            .ok_or_else(|| error!(InvalidArgument, "there is no date {year}-{month:02}-{day:02}"))
    }

    /// A year and its fraction: 2001.5 is noon on 2 July.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if the year is out of range.
    pub fn from_decimal_year(year: f64) -> Result<Self> {
        ensure!(
            year.abs() <= f64::from(Self::LAST_YEAR),
            InvalidArgument,
            "there is no year {year}"
        );
        let (start, length) = Self::year_and_length(year.floor() as i32);
        Ok(Self(start + ((year - year.floor()) * length).round() as i64))
    }

    /// The time this many seconds later.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if that is out of range.
    #[inline]
    pub fn plus_seconds(self, seconds: i64) -> Result<Self> {
        // From the start of the first year to the end of the last.
        const RANGE: std::ops::Range<i64> = -4_006_710 * DAY..2_568_020 * DAY;
        let later = self.0.saturating_add(seconds);
        ensure!(
            RANGE.contains(&later),
            InvalidArgument,
            "{seconds} seconds after {self} is out of range"
        );
        Ok(Self(later))
    }

    /// The days from `earlier` to this time.
    #[inline]
    pub fn days_since(self, earlier: Self) -> f64 {
        (self.0 - earlier.0) as f64 / DAY as f64
    }

    /// The calendar year.
    #[inline]
    pub fn year(self) -> i32 {
        self.year_and_month().0
    }

    /// The month, from 1 to 12.
    pub fn month(self) -> u8 {
        self.year_and_month().1
    }

    /// By arithmetic alone, since a record asks this of every value.
    #[inline]
    pub(crate) fn year_and_month(self) -> (i32, u8) {
        const DAYS_IN_400_YEARS: i64 = 146_097;
        const DAYS_IN_4_YEARS: i64 = 1461;
        const DAYS_IN_5_MONTHS: i64 = 153;
        /// Years are counted from 1 March, so that a leap day comes last. This is 1 January 1970.
        const DAYS_SINCE_MARCH_0: i64 = 719_468;
        let quarters = 4 * (self.0.div_euclid(DAY) + DAYS_SINCE_MARCH_0) + 3;
        let century = quarters.div_euclid(DAYS_IN_400_YEARS);
        let quarters = quarters.rem_euclid(DAYS_IN_400_YEARS) / 4 * 4 + 3;
        let day_of_year = quarters % DAYS_IN_4_YEARS / 4;
        let months_since_january = (5 * day_of_year + 2) / DAYS_IN_5_MONTHS + 2;
        let year = 100 * century + quarters / DAYS_IN_4_YEARS + months_since_january / 12;
        (year as i32, (months_since_january % 12) as u8 + 1)
    }

    /// The year and its fraction.
    pub fn decimal_year(self) -> f64 {
        let year = self.year();
        let (start, length) = Self::year_and_length(year);
        f64::from(year) + (self.0 - start) as f64 / length
    }

    /// The start of the month that is `months` after January of `year`, which may be a little out of
    /// range.
    pub(crate) fn month_start(year: i32, months: i32) -> Self {
        let year = year.saturating_add(months.div_euclid(12)).clamp(-9999, 9999);
        Self::midnight(date(year as i16, months.rem_euclid(12) as i8 + 1, 1))
    }

    #[inline]
    fn midnight(date: Date) -> Self {
        Self(date.duration_since(EPOCH.date()).as_secs())
    }

    fn year_and_length(year: i32) -> (i64, f64) {
        let start = Self::month_start(year, 0).0;
        (start, (Self::month_start(year, 12).0 - start) as f64)
    }

    fn civil(self) -> DateTime {
        EPOCH.saturating_add(SignedDuration::from_secs(self.0))
    }
}

/// In ISO 8601, and as the date alone at midnight.
impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 % DAY == 0 { self.civil().date().fmt(f) } else { self.civil().fmt(f) }
    }
}

impl fmt::Debug for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A length of time given in days, as seconds.
pub(crate) fn seconds(days: f64, noun: &str) -> Result<i64> {
    ensure!(
        (0.0..=1e6).contains(&days),
        InvalidArgument,
        "{noun} must be between 0 and a million days, not {days}"
    );
    Ok((days * DAY as f64).round() as i64)
}

#[cfg(feature = "serde")]
floodfreq_core::stored_as!(Time, |own| { seconds_since_1970: i64 = own.0 } => Self(0).plus_seconds(seconds_since_1970));

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn years_and_months_are_those_of_the_calendar() {
        for year in (-9000..=9000).step_by(4).chain(1890..2110) {
            for month in 1..=12 {
                let start = Time::from_date(year, month, 1).unwrap();
                assert_eq!(start.year_and_month(), (year, month));
                let before = if month == 1 { (year - 1, 12) } else { (year, month - 1) };
                assert_eq!(Time(start.0 - 1).year_and_month(), before);
            }
        }
    }
}
