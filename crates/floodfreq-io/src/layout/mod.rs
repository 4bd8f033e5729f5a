//! Where a table lies in a text: its delimiter, its header and its first row of data.

mod delimiter;
mod header;
pub(crate) mod names;
mod preamble;
mod sample;

use std::io::Read;

use floodfreq_core::{Result, ensure, error};

use self::delimiter::first_rows;
pub(crate) use self::header::is_widths;
use crate::cells::{is_number, is_value, resembles_value};
use crate::text::{Delimiter, Row, Rows, Source, decoded, quoted};

#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub(crate) delimiter: Delimiter,
    /// A name for each column. They are empty if the table has no header.
    pub(crate) header: Vec<String>,
    /// Whether those names stand over their columns.
    has_header: bool,
    /// The titles and comments above the data.
    pub(crate) preamble: Vec<Row>,
    /// The rows below the header, which may give the units.
    units: Vec<Row>,
    /// The first rows of data.
    pub(crate) sample: Vec<Row>,
}

impl Layout {
    /// The unit in a column's name, or else in the row under it.
    pub(crate) fn unit(&self, column: usize) -> Option<&'static str> {
        let unit_in = crate::cells::unit_in;
        unit_in(&self.header[column])
            .or_else(|| self.units.iter().find_map(|row| unit_in(&decoded(row.cell(column)))))
    }

    pub(crate) fn new(source: &Source<'_>) -> Result<Self> {
        let delimiter =
            if source.is_sheet { Delimiter::Byte(b'\t') } else { delimiter::of(source)? };
        let layout = Self::with(source, delimiter)?;
        if layout.is_one_number_a_line(source)? {
            Self::with(source, Delimiter::NONE)
        } else {
            Ok(layout)
        }
    }

    /// The one column with this name, in any letter case, or else with this number.
    pub(crate) fn find(&self, name: &str) -> Result<usize> {
        let wanted = name.trim().to_lowercase();
        let mut matches =
            (0..self.header.len()).filter(|&i| self.header[i].to_lowercase() == wanted);
        match (matches.next().or_else(|| self.numbered(wanted.parse().ok()?)), matches.next()) {
            (Some(column), None) => Ok(column),
            (None, _) => Err(error!(
                Format,
                "there is no column {}; the columns are {}",
                quoted(name),
                self.list(0..self.header.len())
            )),
            _ => Err(error!(
                Format,
                "more than one column is named {}; give its number",
                quoted(name)
            )),
        }
    }

    /// The same for a column of values, which a clock is not: its number stands for the column after it.
    pub(crate) fn find_values(&self, name: &str) -> Result<usize> {
        let column = self.find(name)?;
        let is_its_clock =
            self.looks_like_two(column) && name.trim().parse() == Ok(self.number(column) + 1);
        Ok((column + usize::from(is_its_clock)).min(self.header.len() - 1))
    }

    /// Some columns, as the user would name them.
    pub(crate) fn list(&self, columns: impl ExactSizeIterator<Item = usize>) -> String {
        const MOST_SHOWN: usize = 12;
        let more = if columns.len() > MOST_SHOWN { ", ..." } else { "" };
        let shown = |column: usize| match &self.header[column][..] {
            "" => self.number(column).to_string(),
            name => quoted(name),
        };
        columns.take(MOST_SHOWN).map(shown).collect::<Vec<_>>().join(", ") + more
    }

    /// The number, from 1, that a column has for one who looks at the file.
    fn number(&self, column: usize) -> usize {
        column + 1 + (0..column).filter(|&before| self.looks_like_two(before)).count()
    }

    fn numbered(&self, number: usize) -> Option<usize> {
        let mut last = 0;
        (0..self.header.len()).filter(|_| number > 0).find(|&column| {
            last += 1 + usize::from(self.looks_like_two(column));
            number <= last
        })
    }

    /// Whether spaces part a date from its clock as they part the columns, and no one name stands over both.
    fn looks_like_two(&self, column: usize) -> bool {
        let has_space =
            |row: &Row| row.cell(column).contains(&b' ') && row.cell(column).contains(&b':');
        let has_one_name = self.has_header && !self.header[column].contains(' ');
        self.delimiter == Delimiter::Spaces
            && !has_one_name
            && self.sample.first().is_some_and(has_space)
    }

    /// The rows from the first of the data on, without comments.
    pub(crate) fn body<R: Read>(&self, lines: crate::text::Lines<R>) -> Body<R> {
        Body {
            rows: Rows::new(lines, self.delimiter),
            first: self.sample.first().map_or(u64::MAX, |row| row.line),
        }
    }

    fn with(source: &Source<'_>, delimiter: Delimiter) -> Result<Self> {
        let (comments, mut rows): (Vec<Row>, Vec<Row>) =
            first_rows(source, delimiter)?.into_iter().partition(|row| row.is_comment);
        ensure!(!rows.is_empty(), Format, "the file is empty");
        let parts = header::Parts::of(&rows);
        let mut sample = rows.split_off(parts.first_data);
        // A total says nothing of the columns above it.
        sample.truncate(
            sample.iter().rposition(|row| !names::is_total(row)).map_or(1, |last| last + 1),
        );
        let first_line = sample.first().map_or(u64::MAX, |row| row.line);
        let with_values = || sample.iter().filter(|row| row.cells().any(is_value));
        let width = with_values().map(Row::width).max().unwrap_or(1);
        let comments: Vec<Row> =
            comments.into_iter().take_while(|row| row.line < first_line).collect();

        // Names with spaces in them cannot be told apart, and some programs write the header as a comment.
        let place = parts.header.filter(|&place| {
            delimiter != Delimiter::Spaces
                || with_values().next().is_none()
                || rows[place].width() <= width
        });
        let commented = comments.last().filter(|row| {
            rows.last().is_none_or(|last| last.line < row.line)
                && row.width() >= width
                && header::recognised(row) == 2
        });
        let above = place.and_then(|place| rows.get(place.checked_sub(1)?));
        let header = match place.map(|place| &rows[place]).or(commented) {
            Some(row) => header::names_of(row, above, &sample, delimiter),
            None => vec![String::new(); width],
        };
        let units = rows.split_at(parts.header.map_or(rows.len(), |place| place + 1)).1.to_vec();
        let mut preamble = [comments, rows].concat();
        preamble.sort_by_key(|row| row.line);
        let has_header = header.iter().any(|name| !name.is_empty());
        let mut layout = Self { delimiter, header, has_header, preamble, units, sample };
        layout.name_listed_columns();
        Ok(layout)
    }

    /// Whether the delimiter is really part of the numbers, as in a bare column of `12,5` or `1 250`.
    fn is_one_number_a_line(&self, source: &Source<'_>) -> Result<bool> {
        let has_columns = self.header.len() > 1 && self.header.iter().any(|name| !name.is_empty());
        if !matches!(self.delimiter, Delimiter::Byte(b',') | Delimiter::Spaces)
            || (has_columns && self.delimiter != Delimiter::Spaces)
        {
            return Ok(false);
        }
        let first = self.sample.first().map_or(0, |row| row.line);
        let lines: Vec<Row> = first_rows(source, Delimiter::NONE)?
            .into_iter()
            .filter(|row| !row.is_comment && row.line >= first && resembles_value(row.cell(0)))
            .collect();
        let all_split = self.sample.iter().all(|row| row.width() > 1 || !is_value(row.cell(0)));
        Ok(!lines.is_empty()
            && lines.iter().all(|row| is_number(row.cell(0)))
            && !(all_split && self.holds_times(0)))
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
