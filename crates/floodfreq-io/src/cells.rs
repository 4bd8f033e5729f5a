//! What one cell means.

use floodfreq_core::{Result, error};
use floodfreq_series::Time;

const MISSING_WORDS: [&str; 9] = ["", "na", "n/a", "#n/a", "nan", "null", "ice", "-", "--"];
const MISSING_NUMBERS: [f64; 5] = [-999.0, -9999.0, -99_999.0, -999_999.0, -999.9];

pub(crate) fn is_missing(cell: &str) -> bool {
    MISSING_WORDS.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// A finite number, or NaN for a marker of a missing value.
#[inline]
pub(crate) fn number(cell: &str) -> Result<f64> {
    match cell.parse::<f64>() {
        Ok(value) if value < 0.0 && MISSING_NUMBERS.contains(&value) => Ok(f64::NAN),
        Ok(value) if value.is_finite() => Ok(value),
        _ if is_missing(cell) => Ok(f64::NAN),
        _ => Err(error!(
            Format,
            "{} is not a number; correct it, or write NA if it is missing",
            quoted(cell)
        )),
    }
}

/// An ISO 8601 date with any time and offset, a year, or a decimal year.
///
/// A time with an offset is moved to UTC. A month or day that is 00 or left off is taken as the
/// first.
#[inline]
pub(crate) fn time(cell: &str) -> Result<Time> {
    let time = match cell.as_bytes().get(4) {
        Some(b'-' | b'/') => dated(cell.as_bytes()),
        _ => cell.parse().ok().and_then(|year| Time::from_decimal_year(year).ok()),
    };
    time.ok_or_else(|| {
        error!(
            Format,
            "{} is not a date; write it as 2001-03-25, 2001-03-25 14:30 or a year",
            quoted(cell)
        )
    })
}

fn dated(mut rest: &[u8]) -> Option<Time> {
    let rest = &mut rest;
    let year = digits(rest)?;
    let mut part =
        || if skip(rest, b"-/") { u8::try_from(digits(rest)?.max(1)).ok() } else { Some(1) };
    let date = Time::from_date(year as i32, part()?, part()?).ok()?;
    let mut seconds = 0;
    if skip(rest, b"T ") {
        seconds = clock(rest)?;
        let sign = if rest.first() == Some(&b'+') { -1 } else { 1 };
        if skip(rest, b"+-") {
            seconds += sign * clock(rest)?;
        } else {
            skip(rest, b"Z");
        }
    }
    date.plus_seconds(seconds).ok().filter(|_| rest.is_empty())
}

/// The seconds in hh, hh:mm or hh:mm:ss, without any fraction.
fn clock(rest: &mut &[u8]) -> Option<i64> {
    let hours = digits(rest)?;
    let mut part =
        || if skip(rest, b":") { digits(rest).filter(|&count| count < 60) } else { Some(0) };
    let seconds = 3600 * hours + 60 * part()? + part()?;
    if skip(rest, b".") {
        digits(rest)?;
    }
    (seconds <= 86_400).then_some(seconds)
}

fn digits(rest: &mut &[u8]) -> Option<i64> {
    let count = rest.iter().take(9).take_while(|byte| byte.is_ascii_digit()).count();
    let digits = rest.split_off(..count).filter(|digits| !digits.is_empty())?;
    Some(digits.iter().fold(0, |sum, digit| 10 * sum + i64::from(digit - b'0')))
}

fn skip(rest: &mut &[u8], any: &[u8]) -> bool {
    rest.first().is_some_and(|byte| any.contains(byte)) && rest.split_off_first().is_some()
}

/// A cell as it should stand in a message.
pub(crate) fn quoted(cell: &str) -> String {
    let start: String = cell.chars().take(40).collect();
    format!("{start:?}{}", if start.len() < cell.len() { "..." } else { "" })
}
