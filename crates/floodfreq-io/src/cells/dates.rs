//! Dates and times, in the ways that files write them.

use std::ops::RangeInclusive;

use floodfreq_core::{Error, Result, error};
use floodfreq_series::Time;

use super::centuries::{Centuries, Run};
use super::clocks::{self, digits, plain_clock, skip};
use super::months::month;
use super::numbers::{DecimalMark, Numbers, is_number};
use crate::text::quoted;

/// What `03/04/2001` means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DateOrder {
    /// 3 April.
    DayFirst,
    /// March 4.
    MonthFirst,
}

floodfreq_core::names_of!(DateOrder: "order of dates" {
    DayFirst = "day-first" | "dmy": "03/04/2001 is 3 April",
    MonthFirst = "month-first" | "mdy": "03/04/2001 is March 4",
});

const ORDERS: [DateOrder; 2] = [DateOrder::DayFirst, DateOrder::MonthFirst];

pub(crate) const OTHER_CALENDAR: &str = "if it is from a model with a 360-day calendar, which is not read, \
     give the annual maxima or the peaks";

/// The way in which a column writes times.
///
/// A time with an offset is moved to UTC. A month or day that is 00 or left off is the first.
#[derive(Clone, Debug)]
pub(crate) struct Dates {
    order: Option<DateOrder>,
    /// Whether the column is one of years, which may then lie in the far future, or be spans.
    of_years: bool,
    /// Whether a year of two digits comes first, as in 01/03/25.
    short_year_first: bool,
    centuries: Centuries,
    /// The first and the last of the years that were written with two digits.
    short_years: Option<RangeInclusive<i32>>,
    /// Whether an offset is passed over, so that a day stays the one that the file names.
    keeps_days: bool,
    /// The date that was read last, which most rows of a long record repeat.
    last: Option<([u8; 10], Time)>,
}

impl Dates {
    pub(crate) fn new(order: Option<DateOrder>, of_years: bool) -> Self {
        Self {
            order,
            of_years,
            short_year_first: false,
            centuries: Centuries::until_now(),
            short_years: None,
            keeps_days: false,
            last: None,
        }
    }

    /// Whether the two orders read this cell differently.
    pub(crate) fn needs_an_order(cell: &[u8], of_years: bool) -> bool {
        let [day_first, month_first] =
            ORDERS.map(|order| Self::new(Some(order), of_years).attempt(cell));
        day_first != month_first
    }

    /// Whether it is a date whose year has two digits.
    pub(crate) fn has_short_year(cell: &[u8]) -> bool {
        Self::every_reading()
            .any(|mut dates| dates.attempt(cell).is_some() && dates.short_years.is_some())
    }

    pub(super) fn every_reading() -> impl Iterator<Item = Self> {
        let year_first = Self { short_year_first: true, ..Self::new(None, false) };
        ORDERS.map(|order| Self::new(Some(order), false)).into_iter().chain([year_first])
    }

    /// Learns the order from the first cell that only one order can read.
    pub(crate) fn learn(cells: impl Iterator<Item = impl AsRef<[u8]>>, of_years: bool) -> Self {
        let starts_with_year =
            |cell: &[u8]| cell.len() > 4 && cell[..4].iter().all(u8::is_ascii_digit);
        let mut undecided = cells.take_while(|cell| !starts_with_year(cell.as_ref()));
        let order = undecided.find_map(|cell| {
            match ORDERS
                .map(|order| Self::new(Some(order), of_years).attempt(cell.as_ref()).is_some())
            {
                [true, false] => Some(DateOrder::DayFirst),
                [false, true] => Some(DateOrder::MonthFirst),
                _ => None,
            }
        });
        Self::new(order, of_years)
    }

    /// Settles the years of these dates, which have two digits. Their order counts only if they are
    /// `of_one_site`. `start` is the earliest year that they may stand for.
    pub(crate) fn with_centuries(
        self,
        cells: &[Vec<u8>],
        of_one_site: bool,
        may_be_year_first: bool,
        start: Option<i32>,
    ) -> Self {
        // Every fourth year of this century is a leap year, so no date is refused for its century.
        let read = |dates: &Self| -> Option<Vec<Time>> {
            let mut dates = Self { centuries: Centuries::UpTo { last: 2099 }, ..dates.clone() };
            cells.iter().map(|cell| dates.attempt(cell)).collect()
        };
        let run = |dates: &Self| Run::of(&read(dates)?);
        let year_first = Self { short_year_first: true, ..self.clone() };
        let runs_with_year_last =
            || ORDERS.iter().any(|&order| run(&Self::new(Some(order), false)).is_some());
        let is_year_first =
            may_be_year_first && run(&year_first).is_some() && !runs_with_year_last();
        let dates = if is_year_first { year_first } else { self };
        let centuries = Centuries::new(run(&dates).as_ref().filter(|_| of_one_site), start);
        Self { centuries, ..dates }
    }

    /// Keeps the days of values that all have one time of day, whatever their offset.
    pub(crate) fn keeping_days_of<'a>(self, sample: impl Iterator<Item = &'a [u8]>) -> Self {
        let local = Self { keeps_days: true, ..self.clone() };
        let time_of_day = |cell: &[u8]| {
            let mut rest = cell;
            let date = local.clone().date(&mut rest)?;
            Some(local.after(date, rest)?.days_since(date))
        };
        let times: Vec<f64> = sample.filter_map(time_of_day).collect();
        if times.len() > 1 && times.iter().all(|&time| time == times[0]) { local } else { self }
    }

    /// The years that two digits have been taken for.
    pub(crate) fn short_years(&self) -> Option<RangeInclusive<i32>> {
        self.short_years.clone()
    }

    pub(crate) fn parse(&mut self, cell: &[u8]) -> Result<Time> {
        self.quickly(cell).ok_or_else(|| self.complaint(cell))
    }

    /// As [`parse`](Self::parse), with no account of a failure.
    #[inline(always)]
    pub(crate) fn quickly(&mut self, cell: &[u8]) -> Option<Time> {
        match (&self.last, cell.split_first_chunk()) {
            (Some((known, date)), Some((start, rest))) if known == start => plain_clock(rest)
                .and_then(|seconds| date.plus_seconds(seconds).ok())
                .or_else(|| self.after(*date, rest)),
            _ => None,
        }
        .or_else(|| self.attempt(cell))
    }

    pub(super) fn attempt(&mut self, cell: &[u8]) -> Option<Time> {
        if self.of_years
            && let Some(time) = year(cell).and_then(|year| Time::from_date(year, 1, 1).ok())
        {
            return Some(time);
        }
        let mut rest = cell;
        let dated = self.date(&mut rest).and_then(|date| {
            self.last = cell[..cell.len() - rest.len()].try_into().ok().map(|text| (text, date));
            self.after(date, rest)
        });
        // Anything later is more likely a spreadsheet's count of days.
        let of_years = self.of_years;
        let as_year = || {
            number(cell)
                .filter(|&year| of_years || year < 2300.0)
                .and_then(|year| Time::from_decimal_year(year).ok())
        };
        dated
            .or_else(|| self.without_separators(cell))
            .or_else(|| self.after_its_clock(cell))
            .or_else(as_year)
    }

    /// `2011010112`, with any minutes and seconds.
    fn without_separators(&mut self, cell: &[u8]) -> Option<Time> {
        let cell = without_zero_fraction(cell);
        if ![8, 10, 12, 14].contains(&cell.len()) || !cell.iter().all(u8::is_ascii_digit) {
            return None;
        }
        let (mut date, clock) = cell.split_at(8);
        self.date(&mut date)?
            .plus_seconds(if clock.is_empty() { 0 } else { clocks::clock(clock)? })
            .ok()
    }

    /// `14:30 25/03/2001`.
    fn after_its_clock(&mut self, cell: &[u8]) -> Option<Time> {
        let (clock, date) = cell.split_at(cell.iter().position(|&byte| byte == b' ')?);
        let seconds = clocks::clock(clock).filter(|_| clock.contains(&b':'))?;
        let mut rest = date.trim_ascii_start();
        self.date(&mut rest).filter(|_| rest.is_empty())?.plus_seconds(seconds).ok()
    }

    /// A date and whatever follows it.
    fn after(&self, date: Time, mut rest: &[u8]) -> Option<Time> {
        if rest.is_empty() {
            return Some(date);
        }
        skip(&mut rest, b",");
        skip(&mut rest, b"T /_").then_some(())?;
        let clock = clocks::with_offset(rest.trim_ascii_start())?;
        date.plus_seconds(if self.keeps_days { clock.local } else { clock.local - clock.offset })
            .ok()
    }

    fn date(&mut self, rest: &mut &[u8]) -> Option<Time> {
        let (year, month, day) = self.year_month_day(rest)?;
        Time::from_date(year as i32, month.max(1) as u8, day.max(1) as u8).ok()
    }

    fn year_month_day(&mut self, rest: &mut &[u8]) -> Option<(i64, i64, i64)> {
        use Part::{Digits, Month};

        let first = part(rest)?;
        if let Digits(date, 8) = first {
            return Some((date / 10_000, date / 100 % 100, date % 100));
        }
        let separator = rest.first().copied();
        let dotted = separator == Some(b'.');
        let second = next_part(rest)?;
        // Three short numbers are a date only if one mark parts them all.
        let is_marked =
            matches!(separator, Some(b'-' | b'/' | b'.')) && rest.first().copied() == separator;
        let third = if rest.is_empty() { None } else { Some(next_part(rest)?) };
        let (year, month, day) = match (first, second, third) {
            (year @ Digits(_, 4), Digits(month, ..=2) | Month(month), Some(Digits(day, ..=2))) => {
                (year, month, day)
            }
            (year @ Digits(_, 4), Digits(month, ..=2) | Month(month), None)
            | (Digits(month, ..=2) | Month(month), year @ Digits(_, 4), None)
                if !dotted =>
            {
                (year, month, 1)
            }
            (year @ Digits(_, 2), Digits(month, ..=2) | Month(month), Some(Digits(day, ..=2)))
                if self.short_year_first && is_marked =>
            {
                (year, month, day)
            }
            (Digits(day, ..=2), Month(month), Some(year @ Digits(_, 2 | 4)))
            | (Month(month), Digits(day, ..=2), Some(year @ Digits(_, 2 | 4))) => {
                (year, month, day)
            }
            (Digits(a, ..=2), Digits(b, ..=2), Some(year @ Digits(_, length @ (2 | 4))))
                if length == 4 || is_marked =>
            {
                match self.order.or((dotted || a == b).then_some(DateOrder::DayFirst))? {
                    DateOrder::DayFirst => (year, b, a),
                    DateOrder::MonthFirst => (year, a, b),
                }
            }
            _ => return None,
        };
        match year {
            Digits(year, 4) => Some((year, month, day)),
            Digits(digits, _) if (1..=12).contains(&month) && day > 0 => {
                Some((self.in_full(digits)?, month, day))
            }
            _ => None,
        }
    }

    fn in_full(&mut self, digits: i64) -> Option<i64> {
        let year = self.centuries.year(digits as i32)?;
        let (first, last) =
            self.short_years.take().map_or((year, year), RangeInclusive::into_inner);
        self.short_years = Some(first.min(year)..=last.max(year));
        Some(year.into())
    }

    #[cold]
    fn complaint(&self, cell: &[u8]) -> Error {
        let is_end_of_february = Self::every_reading()
            .any(|mut dates| matches!(dates.year_month_day(&mut &cell[..]), Some((_, 2, 29 | 30))));
        let runs_into_the_future =
            Self { centuries: Centuries::until_now(), ..self.clone() }.attempt(cell).is_some();
        let advice = match (super::is_date(cell), self.order) {
            _ if runs_into_the_future => {
                "would lie in the future; give the record's first year with --century-start"
            }
            (true, None) if Self::has_short_year(cell) => {
                "may have its day, its month or its year first; give --date-order day-first or --date-order \
                 month-first, or write the years with four digits"
            }
            (true, None) => {
                "may have its day or its month first; give --date-order day-first or --date-order month-first"
            }
            (true, Some(_)) => {
                "has its day and month in another order than the rest of the file; correct it"
            }
            _ if is_end_of_february => {
                return error!(Format, "{} is not a date; {OTHER_CALENDAR}", quoted(cell));
            }
            _ if is_number(cell) => {
                "is not a year; if it is a spreadsheet's number for a day, format the column as dates"
            }
            _ => {
                "is not a date; write it with a year of four digits, as 2001-03-25, 2001-03-25 14:30 or 2001"
            }
        };
        error!(Format, "{} {advice}", quoted(cell))
    }
}

fn number(cell: &[u8]) -> Option<f64> {
    let comma = || Numbers::new(DecimalMark::Comma).parse(cell).ok();
    Numbers::PLAIN
        .parse(cell)
        .ok()
        .filter(|_| !cell.contains(&b',') || cell.get(1) == Some(&b','))
        .or_else(comma)
        .filter(|number| !number.is_nan())
}

/// A whole number as it was before a program wrote it as `1929.0`.
pub(crate) fn without_zero_fraction(cell: &[u8]) -> &[u8] {
    match cell {
        [whole @ .., b'.' | b',', b'0'] => whole,
        _ => cell,
    }
}

/// A whole year, or the first of a span such as 1969/70.
pub(crate) fn year(cell: &[u8]) -> Option<i32> {
    let mut cell = without_zero_fraction(cell);
    let (first, length) = digits(&mut cell)?;
    let spans = |rest: &mut &[u8]| {
        let after_dash = rest.strip_prefix("–".as_bytes()).or(rest.strip_prefix(b"\x96"));
        (after_dash.map(|after| *rest = after).is_some() || skip(rest, b"-/"))
            && digits(rest).is_some_and(|(next, _)| [first + 1, (first + 1) % 100].contains(&next))
            && rest.is_empty()
    };
    (length <= 4 && (cell.is_empty() || spans(&mut cell))).then_some(first as i32)
}

#[derive(Clone, Copy)]
enum Part {
    /// A number and its length.
    Digits(i64, usize),
    Month(i64),
}

fn part(rest: &mut &[u8]) -> Option<Part> {
    digits(rest).map(|(number, length)| Part::Digits(number, length)).or_else(|| {
        let length =
            rest.iter().take_while(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii()).count();
        month(rest.split_off(..length)?).map(Part::Month)
    })
}

fn next_part(rest: &mut &[u8]) -> Option<Part> {
    while skip(rest, b"-/., ") {}
    // As in "3 de enero de 2001".
    *rest = rest.strip_prefix(b"de ").unwrap_or(rest);
    part(rest)
}
