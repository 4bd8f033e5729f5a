//! Finding the table in a text.

use floodfreq_core::{Result, ensure};

use super::delimiter::{self, first_rows};
use super::{Layout, header, names};
use crate::cells::{is_number, is_value, resembles_value};
use crate::text::{Delimiter, Row, Source};

impl Layout {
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
