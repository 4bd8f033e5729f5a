//! What one cell means.

mod centuries;
mod clocks;
mod dates;
mod months;
mod numbers;
mod units;

pub(crate) use self::centuries::this_year;
pub(crate) use self::clocks::clock;
pub use self::dates::DateOrder;
pub(crate) use self::dates::{Dates, OTHER_CALENDAR, without_zero_fraction, year};
pub(crate) use self::months::month;
pub use self::numbers::DecimalMark;
pub(crate) use self::numbers::{Numbers, is_missing, is_number};
pub(crate) use self::units::{is_discharge_unit, unit_in};

/// Whether it is a number or a date in some notation.
pub(crate) fn is_value(cell: &[u8]) -> bool {
    is_number(cell) || is_date(cell)
}

/// Whether it is a date in some notation, and more than a number.
pub(crate) fn is_date(cell: &[u8]) -> bool {
    cell.len() <= 64
        && cell.iter().any(u8::is_ascii_digit)
        && !is_number(cell)
        && Dates::every_reading().any(|mut dates| dates.attempt(cell).is_some())
}

/// Whether it is a value, or was meant for one: `12x` and `<5` were, and `2019 report` was not.
pub(crate) fn resembles_value(cell: &[u8]) -> bool {
    let starts_so =
        cell.first().is_some_and(|byte| b"0123456789+-.,<>~".contains(byte) || !byte.is_ascii());
    let has_word = cell.windows(3).any(|three| three.iter().all(u8::is_ascii_alphabetic));
    let has_digit = crate::text::decoded(cell).contains(char::is_numeric);
    (starts_so && has_digit && !has_word) || is_value(cell)
}
