//! What the first rows of data say of a column.

use std::collections::HashSet;

use super::Layout;
use crate::cells::{self, is_date, is_missing, is_number, is_value, year};
use crate::text::Row;

/// The years in which a river's record can lie.
const YEARS: std::ops::Range<i32> = 1500..2200;

impl Layout {
    /// The cells of a column that are not missing.
    pub(crate) fn present(&self, column: usize) -> impl Iterator<Item = &[u8]> + Clone {
        self.sample.iter().map(move |row| row.cell(column)).filter(|cell| !is_missing(cell))
    }

    /// Whether most of those pass a test.
    pub(crate) fn mostly(&self, column: usize, test: impl Fn(&[u8]) -> bool) -> bool {
        self.present(column).map(|cell| if test(cell) { 1 } else { -1 }).sum::<i32>() > 0
    }

    /// Whether nine in ten of them do, which leaves room for a footer.
    pub(crate) fn nearly_all(&self, column: usize, test: impl Fn(&[u8]) -> bool) -> bool {
        let count = self.present(column).count();
        count > 0 && self.present(column).filter(|cell| !test(cell)).nth(count / 10).is_none()
    }

    /// Whether nine in ten of a column's cells are present.
    pub(crate) fn is_filled(&self, column: usize) -> bool {
        10 * self.present(column).count() >= 9 * self.sample.len()
    }

    pub(crate) fn holds_text(&self, column: usize) -> bool {
        self.mostly(column, |cell| !is_number(cell))
    }

    pub(crate) fn is_constant(&self, column: usize) -> bool {
        let first = self.present(column).next();
        self.nearly_all(column, |cell| Some(cell) == first)
    }

    /// How many different rows these columns make.
    pub(crate) fn distinct(&self, columns: &[usize]) -> usize {
        let key = |row| columns.iter().map(|&column| Row::cell(row, column)).collect::<Vec<_>>();
        self.sample.iter().map(key).collect::<HashSet<_>>().len()
    }

    /// The numbers of a column, if nearly all are whole and of up to four digits.
    pub(crate) fn whole_numbers(&self, column: usize) -> Option<Vec<i32>> {
        self.nearly_all(column, |cell| year(cell).is_some())
            .then(|| self.present(column).filter_map(year).collect())
    }

    /// Whether a column holds dates, years, or the numbers of the rows.
    pub(crate) fn holds_times(&self, column: usize) -> bool {
        let is_year = |cell: &[u8]| {
            cell.get(..4).and_then(year).is_some_and(|year| YEARS.contains(&year))
                && !cell.get(4).is_some_and(u8::is_ascii_digit)
        };
        let all_years = || self.present(column).all(|cell| is_year(cell) || !is_value(cell));
        self.counts_rows(column)
            || self.mostly(column, is_date)
            || (all_years() && self.mostly(column, is_year))
    }

    pub(crate) fn counts_rows(&self, column: usize) -> bool {
        let number = |row: &Row| str::from_utf8(row.cell(column)).ok()?.parse::<u32>().ok();
        let follows = |pair: &[_]| {
            number(&pair[0])
                .and_then(|own| own.checked_add(1))
                .is_some_and(|next| Some(next) == number(&pair[1]))
        };
        self.sample.len() > 2
            && self.sample.windows(2).all(follows)
            && year(self.sample[0].cell(column)).is_some()
    }

    /// Whether a column holds years, and not flows of that size: most are close to the one before.
    pub(crate) fn holds_years(&self, column: usize) -> bool {
        const CLOSE: i32 = 3;
        self.whole_numbers(column).is_some_and(|years| {
            let close = years.windows(2).filter(|pair| (pair[1] - pair[0]).abs() <= CLOSE).count();
            years.len() > 2
                && years.iter().all(|year| YEARS.contains(year))
                && 3 * close >= 2 * (years.len() - 1)
        })
    }

    /// Whether it holds spans such as 1980-81.
    pub(crate) fn holds_spans(&self, column: usize) -> bool {
        self.mostly(column, |cell| cell.len() > 6 && !is_number(cell) && year(cell).is_some())
    }

    /// Whether it holds dates such as 20110101 or 192311011200, which read as numbers too.
    pub(crate) fn holds_compact_dates(&self, column: usize) -> bool {
        let is_compact = |cell: &[u8]| {
            let cell = cells::without_zero_fraction(cell);
            [8, 10, 12, 14].contains(&cell.len())
                && cell.iter().all(u8::is_ascii_digit)
                && cells::Dates::new(None, false)
                    .quickly(cell)
                    .is_some_and(|time| YEARS.contains(&time.year()))
        };
        self.nearly_all(column, is_compact) && !self.is_constant(column)
    }
}
