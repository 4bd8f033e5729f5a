use floodfreq_core::{Error, Result, error};
use floodfreq_series::Time;

use super::numbers::Numbers;
use crate::text::quoted;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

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

/// The way in which a column writes times.
///
/// A time with an offset is moved to UTC. A month or day that is 00 or left off is the first.
#[derive(Clone, Debug)]
pub(crate) struct Dates {
    order: Option<DateOrder>,
    /// Whether the column is one of years, which may then lie in the far future, or be spans.
    of_years: bool,
    /// The date that was read last, which most rows of a long record repeat.
    last: Option<([u8; 10], Time)>,
}

impl Dates {
    pub(crate) fn new(order: Option<DateOrder>, of_years: bool) -> Self {
        Self { order, of_years, last: None }
    }

    /// Whether the two orders read this cell differently.
    pub(crate) fn needs_an_order(cell: &[u8], of_years: bool) -> bool {
        let read = |order| Self::new(Some(order), of_years).parse(cell).ok();
        read(DateOrder::DayFirst) != read(DateOrder::MonthFirst)
    }

    /// Learns the order from the first cell that only one order can read.
    pub(crate) fn learn(cells: impl Iterator<Item = impl AsRef<[u8]>>, of_years: bool) -> Self {
        let reads = |cell: &[u8], order| Self::new(Some(order), of_years).attempt(cell).is_some();
        let mut undecided = cells.take_while(|cell| !matches!(cell.as_ref(), [b'0'..=b'9', _, _, b'0'..=b'9', b'-', ..] if year(&cell.as_ref()[..4]).is_some()));
        let order = undecided.find_map(|cell| {
            match [DateOrder::DayFirst, DateOrder::MonthFirst]
                .map(|order| reads(cell.as_ref(), order))
            {
                [true, false] => Some(DateOrder::DayFirst),
                [false, true] => Some(DateOrder::MonthFirst),
                _ => None,
            }
        });
        Self::new(order, of_years)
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
                .or_else(|| after(*date, rest)),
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
            after(date, rest)
        });
        // Anything later is more likely a spreadsheet's count of days.
        let as_year = || {
            number(cell)
                .filter(|&year| self.of_years || year < 2300.0)
                .and_then(|year| Time::from_decimal_year(year).ok())
        };
        dated.or_else(as_year)
    }

    fn date(&self, rest: &mut &[u8]) -> Option<Time> {
        let first = part(rest)?;
        let (year, month, day) = if let Part::Digits(date, 8) = first {
            (date / 10_000, date / 100 % 100, date % 100)
        } else {
            let dotted = rest.first() == Some(&b'.');
            let second = next_part(rest)?;
            match (first, second, if rest.is_empty() { None } else { Some(next_part(rest)?) }) {
                (
                    Part::Digits(year, 4),
                    Part::Digits(month, ..=2) | Part::Month(month),
                    Some(Part::Digits(day, ..=2)),
                ) => (year, month, day),
                (Part::Digits(year, 4), Part::Digits(month, ..=2) | Part::Month(month), None)
                    if !dotted =>
                {
                    (year, month, 1)
                }
                (Part::Digits(month, ..=2) | Part::Month(month), Part::Digits(year, 4), None)
                    if !dotted =>
                {
                    (year, month, 1)
                }
                (Part::Digits(day, ..=2), Part::Month(month), Some(Part::Digits(year, 4)))
                | (Part::Month(month), Part::Digits(day, ..=2), Some(Part::Digits(year, 4))) => {
                    (year, month, day)
                }
                (Part::Digits(a, ..=2), Part::Digits(b, ..=2), Some(Part::Digits(year, 4))) => {
                    match self.order.or((dotted || a == b).then_some(DateOrder::DayFirst))? {
                        DateOrder::DayFirst => (year, b, a),
                        DateOrder::MonthFirst => (year, a, b),
                    }
                }
                _ => return None,
            }
        };
        Time::from_date(year as i32, month.max(1) as u8, day.max(1) as u8).ok()
    }

    #[cold]
    fn complaint(&self, cell: &[u8]) -> Error {
        let advice = match (super::is_date(cell), self.order) {
            (true, None) => {
                "may have its day or its month first; give --date-order day-first or --date-order month-first"
            }
            (true, Some(_)) => {
                "has its day and month in another order than the rest of the file; correct it, or give --date-order"
            }
            _ if number(cell).is_some() => {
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
    let comma = || Numbers::new(super::DecimalMark::Comma).parse(cell).ok();
    Numbers::PLAIN
        .parse(cell)
        .ok()
        .filter(|_| !cell.contains(&b',') || cell.get(1) == Some(&b','))
        .or_else(comma)
        .filter(|number| !number.is_nan())
}

/// A whole year, or the first of a span such as 1969/70.
pub(crate) fn year(mut cell: &[u8]) -> Option<i32> {
    let (first, length) = digits(&mut cell)?;
    let spans = |rest: &mut &[u8]| {
        skip(rest, b"-/")
            && digits(rest).is_some_and(|(next, _)| [first + 1, (first + 1) % 100].contains(&next))
            && rest.is_empty()
    };
    (length <= 4 && (cell.is_empty() || spans(&mut cell))).then_some(first as i32)
}

pub(crate) fn is_month(word: &[u8]) -> bool {
    month(word).is_some()
}

fn month(word: &[u8]) -> Option<i64> {
    let starts = |name: &&str| {
        word.len() >= 3
            && name
                .as_bytes()
                .get(..word.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(word))
    };
    MONTHS.iter().position(starts).map(|index| index as i64 + 1)
}

#[derive(Clone, Copy)]
enum Part {
    /// A number and its length.
    Digits(i64, usize),
    Month(i64),
}

fn part(rest: &mut &[u8]) -> Option<Part> {
    digits(rest).map(|(number, length)| Part::Digits(number, length)).or_else(|| {
        let length = rest.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
        month(rest.split_off(..length)?).map(Part::Month)
    })
}

fn next_part(rest: &mut &[u8]) -> Option<Part> {
    while skip(rest, b"-/., ") {}
    part(rest)
}

/// The seconds in `Thh:mm` or `Thh:mm:ss`, as most long records write them.
#[inline(always)]
fn plain_clock(text: &[u8]) -> Option<i64> {
    let pair = |tens: u8, units: u8, limit| {
        let [tens, units] = [tens, units].map(|digit| i64::from(digit.wrapping_sub(b'0')));
        Some(10 * tens + units).filter(|&number| units < 10 && number < limit)
    };
    let (&[b'T' | b' ', a, b, b':', c, d], rest) = text.split_first_chunk()? else { return None };
    let seconds = match *rest {
        [] => 0,
        [b':', e, f] | [b':', e, f, b'Z'] => pair(e, f, 60)?,
        _ => return None,
    };
    Some(3600 * pair(a, b, 24)? + 60 * pair(c, d, 60)? + seconds)
}

/// A date and whatever follows it.
fn after(date: Time, mut rest: &[u8]) -> Option<Time> {
    if rest.is_empty() {
        return Some(date);
    }
    skip(&mut rest, b",");
    skip(&mut rest, b"T ").then(|| date.plus_seconds(clock(rest.trim_ascii_start())?).ok())?
}

/// The seconds from midnight in UTC of a time of day, with any AM, PM or offset.
#[inline]
pub(crate) fn clock(mut rest: &[u8]) -> Option<i64> {
    let seconds = duration(&mut rest)?;
    match rest.trim_ascii_start() {
        b"" | b"Z" | b"UTC" | b"GMT" => Some(seconds),
        b"AM" | b"am" if seconds < 13 * 3600 => Some(seconds % 43_200),
        b"PM" | b"pm" if seconds < 13 * 3600 => Some(seconds % 43_200 + 43_200),
        [sign @ (b'+' | b'-'), offset @ ..] => {
            let mut offset = offset;
            duration(&mut offset)
                .filter(|_| offset.is_empty())
                .map(|offset| if *sign == b'+' { seconds - offset } else { seconds + offset })
        }
        _ => None,
    }
}

/// The seconds in hh, hhmm, hh:mm or hh:mm:ss, with any fraction rounded.
#[inline]
fn duration(rest: &mut &[u8]) -> Option<i64> {
    let (first, length) = digits(rest)?;
    let mut next = || if skip(rest, b":") { digits(rest).map(|(count, _)| count) } else { Some(0) };
    let (hours, minutes) = if length > 2 { (first / 100, first % 100) } else { (first, next()?) };
    let seconds = next()?;
    let mut total = 3600 * hours + 60 * minutes + seconds;
    if skip(rest, b".") {
        total += i64::from(rest.first()? >= &b'5');
        digits(rest)?;
    }
    (minutes < 60 && seconds < 60 && total <= 86_400).then_some(total)
}

/// A number of up to nine digits, and its length.
#[inline]
fn digits(rest: &mut &[u8]) -> Option<(i64, usize)> {
    let (mut number, mut length) = (0, 0);
    while let (Some(digit @ b'0'..=b'9'), ..9) = (rest.get(length), length) {
        (number, length) = (10 * number + i64::from(digit - b'0'), length + 1);
    }
    *rest = &rest[length..];
    (length > 0).then_some((number, length))
}

#[inline]
fn skip(rest: &mut &[u8], any: &[u8]) -> bool {
    rest.first().is_some_and(|byte| any.contains(byte)) && rest.split_off_first().is_some()
}
