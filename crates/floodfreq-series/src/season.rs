use std::ops::Range;

use floodfreq_core::Result;

use crate::{Coverage, Time, WaterYear};

/// Some months of every year: those in which a gauge runs, or those whose floods are wanted.
///
/// A record that is [given its season](crate::Record::in_season) counts each season as a year.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Season {
    /// Counted from January, and from 0. It may run on into the next year.
    start: i32,
    length: i32,
}

impl Season {
    /// A month is in the season if it was observed this often, as a share of the best observed month.
    const OPEN: f64 = 0.75;
    /// Some month must have been observed no more often than this.
    const SHUT: f64 = 0.25;
    /// Fewer seasons than three may be chance gaps.
    const FEWEST: f64 = 2.5;

    /// The months from `first` to `last`, such as 11 and 3 for a winter.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless both are from 1 to 12.
    pub fn new(first: u8, last: u8) -> Result<Self> {
        let from_january = |month| WaterYear::starting_in(month).map(|_| i32::from(month) - 1);
        let start = from_january(first)?;
        Ok(Self { start, length: (from_january(last)? - start).rem_euclid(12) + 1 })
    }

    /// The season, if the gauge ran in the same months of three years or more, and hardly ever in
    /// some others.
    ///
    /// ```
    /// use floodfreq_series::{Record, Season, Time};
    ///
    /// let start = Time::from_date(2001, 1, 1)?;
    /// let in_summer = |day: i32| if (90..273).contains(&(day % 365)) { 1.0 } else { f64::NAN };
    /// let record = Record::regular(start, 1.0, (0..1095).map(in_summer).collect())?;
    /// let season = Season::of(record.coverage()).expect("April to September");
    /// assert_eq!((season.first_month(), season.last_month()), (4, 9));
    /// assert!((record.in_season(season).coverage().years() - 3.0).abs() < 1e-9);
    /// # Ok::<(), floodfreq_core::Error>(())
    /// ```
    pub fn of(coverage: &Coverage) -> Option<Self> {
        if coverage.gaps().len() < 2 {
            return None;
        }
        let year = WaterYear::CALENDAR;
        let times_observed: [f64; 12] = std::array::from_fn(|month| {
            let month = month as i32;
            let share = |name| {
                let span = year.months(name, month..month + 1);
                coverage.days_within(&span) / span.end.days_since(span.start)
            };
            coverage.water_years(year).map(share).filter(|share| share.is_finite()).sum()
        });
        let most = times_observed.into_iter().fold(0.0, f64::max);
        let is_open = |month: i32| times_observed[month as usize % 12] >= Self::OPEN * most;
        let is_ever_shut = times_observed.iter().any(|&times| times <= Self::SHUT * most);

        let mut openings = (0..12).filter(|&month| is_open(month) && !is_open(month + 11));
        let start = openings.next()?;
        let length = (start..start + 12).take_while(|&month| is_open(month)).count() as i32;
        (most >= Self::FEWEST && is_ever_shut && openings.next().is_none())
            .then_some(Self { start, length })
    }

    /// Its first month, from 1 to 12.
    pub fn first_month(self) -> u8 {
        self.start as u8 + 1
    }

    /// Its last month.
    pub fn last_month(self) -> u8 {
        ((self.start + self.length - 1) % 12) as u8 + 1
    }

    /// Whether a time falls in it.
    pub fn contains(self, time: Time) -> bool {
        self.months_until(time.month()) < self.length
    }

    /// For the analysis crate: whether this kind of year starts within it, and so cuts it in two.
    #[doc(hidden)]
    pub fn is_cut_by(self, year: WaterYear) -> bool {
        (1..self.length).contains(&self.months_until(year.first_month()))
    }

    fn months_until(self, month: u8) -> i32 {
        (i32::from(month) - 1 - self.start).rem_euclid(12)
    }

    /// Its mean length.
    pub(crate) fn days(self) -> f64 {
        const LEAP_CYCLE: Range<i32> = 2000..2004;
        let lengths =
            LEAP_CYCLE.map(|year| self.span(year)).map(|own| own.end.days_since(own.start));
        lengths.sum::<f64>() / LEAP_CYCLE.len() as f64
    }

    /// The parts of a range of times that are in season.
    pub(crate) fn parts(self, range: Range<Time>) -> impl Iterator<Item = Range<Time>> {
        (range.start.year() - 1..=range.end.year())
            .map(move |year| self.span(year))
            .map(move |span| span.start.max(range.start)..span.end.min(range.end))
            .filter(|part| !part.is_empty())
    }

    fn span(self, year: i32) -> Range<Time> {
        WaterYear::CALENDAR.months(year, self.start..self.start + self.length)
    }
}
