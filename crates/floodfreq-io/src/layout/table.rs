//! A table that has been found, and its rows of data.

use std::io::Read;

use floodfreq_core::Result;

use crate::cells::unit_in;
use crate::text::{Delimiter, Lines, Row, Rows, decoded};

#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub(crate) delimiter: Delimiter,
    /// A name for each column. They are empty if the table has no header.
    pub(crate) header: Vec<String>,
    /// Whether those names stand over their columns.
    pub(super) has_header: bool,
    /// The titles and comments above the data.
    pub(crate) preamble: Vec<Row>,
    /// The rows below the header, which may give the units.
    pub(super) units: Vec<Row>,
    /// The first rows of data.
    pub(crate) sample: Vec<Row>,
}

impl Layout {
    /// The unit in a column's name, or else in the row under it.
    pub(crate) fn unit(&self, column: usize) -> Option<&'static str> {
        unit_in(&self.header[column])
            .or_else(|| self.units.iter().find_map(|row| unit_in(&decoded(row.cell(column)))))
    }

    /// The rows from the first of the data on, without comments.
    pub(crate) fn body<R: Read>(&self, lines: Lines<R>) -> Body<R> {
        Body {
            rows: Rows::new(lines, self.delimiter),
            first: self.sample.first().map_or(u64::MAX, |row| row.line),
        }
    }
}

pub(crate) struct Body<R> {
    rows: Rows<R>,
    first: u64,
}

impl<R: Read> Body<R> {
    /// Reads the next row, and tells whether there is one.
    #[inline]
    pub(crate) fn read(&mut self, row: &mut Row) -> Result<bool> {
        while self.rows.read(row)? {
            if !row.is_comment && row.line >= self.first {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The cells of some columns, with their lines, as far as they can be read.
    pub(crate) fn cells(mut self, columns: Vec<usize>) -> impl Iterator<Item = (u64, Vec<u8>)> {
        let mut row = Row::default();
        let next = move || {
            self.read(&mut row).ok()?.then(|| {
                columns
                    .iter()
                    .map(|&column| (row.line, row.cell(column).to_vec()))
                    .collect::<Vec<_>>()
            })
        };
        std::iter::from_fn(next).flatten()
    }
}
