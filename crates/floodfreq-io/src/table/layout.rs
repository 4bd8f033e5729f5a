//! Where a table lies in a text: its delimiter, its header and its first row of data.

use std::io::Read;

use floodfreq_core::{Result, ensure};

use super::names;
use crate::cells::{is_date, is_missing, is_number, is_value, resembles_value, year};
use crate::text::{Delimiter, Row, Rows, Source, decoded};

/// The rows from which a layout is learnt.
const SAMPLE: usize = 400;

#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub(crate) delimiter: Delimiter,
    /// A name for each column. They are empty if the table has no header.
    pub(crate) header: Vec<String>,
    /// The titles and comments above the data.
    pub(crate) preamble: Vec<Row>,
    /// The row below the header that gives the units, if there is one.
    pub(crate) units: Row,
    /// The first rows of data.
    pub(crate) sample: Vec<Row>,
}

impl Layout {
    /// The unit in a column's name, or else in the row under it.
    pub(crate) fn unit(&self, column: usize) -> Option<&'static str> {
        let unit_in = crate::cells::unit_in;
        unit_in(&self.header[column]).or_else(|| unit_in(&decoded(self.units.cell(column))))
    }

    pub(crate) fn new(source: &Source<'_>) -> Result<Self> {
        let delimiter = if source.is_sheet { Delimiter::Byte(b'\t') } else { delimiter(source)? };
        let layout = Self::with(source, delimiter)?;
        if layout.is_one_number_a_line(source)? {
            Self::with(source, Delimiter::NONE)
        } else {
            Ok(layout)
        }
    }

    /// The rows from the first of the data on, without comments.
    pub(crate) fn body<R: Read>(&self, lines: crate::text::Lines<R>) -> Body<R> {
        Body {
            rows: Rows::new(lines, self.delimiter),
            first: self.sample.first().map_or(u64::MAX, |row| row.line),
        }
    }

    /// Whether most of a column's cells that are not missing pass a test.
    pub(crate) fn mostly(&self, column: usize, test: impl Fn(&[u8]) -> bool) -> bool {
        let cells = self.sample.iter().map(|row| row.cell(column)).filter(|cell| !is_missing(cell));
        cells.map(|cell| if test(cell) { 1 } else { -1 }).sum::<i32>() > 0
    }

    /// Whether a column holds dates, years, or the numbers of the rows.
    pub(crate) fn holds_times(&self, column: usize) -> bool {
        let years: Vec<_> = self.sample.iter().map(|row| year(row.cell(column))).collect();
        let counts = years.len() > 2
            && years
                .windows(2)
                .all(|pair| pair[0].is_some() && pair[0].map(|year| year + 1) == pair[1]);
        let is_year = |cell: &[u8]| {
            cell.get(..4).and_then(year).is_some_and(|year| (1500..2200).contains(&year))
                && !cell.get(4).is_some_and(u8::is_ascii_digit)
        };
        let all_years = self
            .sample
            .iter()
            .map(|row| row.cell(column))
            .all(|cell| is_year(cell) || !is_value(cell));
        counts || self.mostly(column, is_date) || (all_years && self.mostly(column, is_year))
    }

    fn with(source: &Source<'_>, delimiter: Delimiter) -> Result<Self> {
        let (comments, mut rows): (Vec<Row>, Vec<Row>) =
            sample(source, delimiter)?.into_iter().partition(|row| row.is_comment);
        ensure!(!rows.is_empty(), Format, "the file is empty");
        let (header, start) = match find_header(&rows) {
            Ok(index) => (Some(rows[index].clone()), index + 1),
            Err(start) => (None, start),
        };
        let annotations = rows[start..]
            .iter()
            .take(2)
            .take_while(|row| header.as_ref().is_some_and(|header| is_annotation(row, header)))
            .take_while(|row| !lacks_a_value(row, &rows))
            .count();
        let sample = rows.split_off(start + annotations);
        let (first, width) = (
            sample.first().map_or(u64::MAX, |row| row.line),
            sample
                .iter()
                .filter(|row| row.cells().any(is_value))
                .map(Row::width)
                .max()
                .unwrap_or(1),
        );
        let units = rows.get(start).cloned().unwrap_or_default();
        let comments = comments.into_iter().take_while(|row| row.line < first);
        let mut preamble: Vec<Row> = comments.chain(rows).collect();
        preamble.sort_by_key(|row| row.line);
        // Names with spaces in them cannot be told apart, and some programs write the header as a comment.
        let header = header.filter(|header| {
            delimiter != Delimiter::Spaces
                || sample.iter().all(|row| !row.cells().any(is_value))
                || header.width() <= width
        });
        let header = header.as_ref().or(preamble
            .last()
            .filter(|row| row.is_comment && row.width() >= width && recognised(row) == 2));
        let header = match header {
            Some(row) => {
                row.cells().take(row.width()).map(|name| decoded(name).trim().to_owned()).collect()
            }
            None => vec![String::new(); width],
        };
        Ok(Self { delimiter, header, preamble, units, sample })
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
        let lines: Vec<Row> = sample(source, Delimiter::NONE)?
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

/// The first rows. A fault after the first is left for the reading proper to report.
fn sample(source: &Source<'_>, delimiter: Delimiter) -> Result<Vec<Row>> {
    let (mut reader, mut rows, mut count, mut row) =
        (Rows::new(source.head(), delimiter), Vec::new(), 0, Row::default());
    while count < SAMPLE {
        match reader.read(&mut row) {
            Ok(true) if row.is_comment && rows.len() > 10 * SAMPLE => {}
            Ok(true) => {
                count += usize::from(!row.is_comment);
                rows.push(row.clone());
            }
            Err(error) if count < 2 => return Err(error),
            _ => break,
        }
    }
    Ok(rows)
}

fn delimiter(source: &Source<'_>) -> Result<Delimiter> {
    if let Some((_, line)) = source.head().next()?
        && let Some(&[byte @ ..0x80, ..]) =
            line.strip_prefix(b"\"").unwrap_or(line).strip_prefix(b"sep=")
    {
        return Ok(Delimiter::Byte(byte));
    }
    // How many rows it splits into cells of which some are values, and how many such cells there are.
    let score = |delimiter| {
        let rows = sample(source, delimiter).unwrap_or_default();
        let split = rows.iter().filter(|row| !row.is_comment && row.cells().len() > 1);
        let values = split
            .map(|row| row.cells().filter(|cell| is_value(cell)).count())
            .filter(|&count| count > 0);
        values.fold((0, 0), |(rows, cells), count| (rows + 1, cells + count))
    };
    let (commas, spaces) = (score(Delimiter::Byte(b',')), score(Delimiter::Spaces));
    let whole = sample(source, Delimiter::NONE).unwrap_or_default();
    let most = commas
        .0
        .max(spaces.0)
        .max(whole.iter().filter(|row| !row.is_comment && is_value(row.cell(0))).count());
    let firm = [b'\t', b';', b'|']
        .map(Delimiter::Byte)
        .into_iter()
        .find(|&delimiter| 2 * score(delimiter).0 > most);
    let has_comma_and_space = whole.iter().any(|row| {
        !row.is_comment
            && row.cell(0).windows(3).any(|three| three[0].is_ascii_digit() && &three[1..] == b", ")
    });
    Ok(firm.unwrap_or(match (commas.0, spaces.0) {
        (_, 0) => Delimiter::Byte(b','),
        _ if 2 * commas.0 > most
            && (commas.1 >= spaces.1 || has_comma_and_space || has_names(source)) =>
        {
            Delimiter::Byte(b',')
        }
        _ if 2 * spaces.0 > most => Delimiter::Spaces,
        _ => Delimiter::Byte(b','),
    }))
}

/// Whether commas part the names of a time and a flow.
fn has_names(source: &Source<'_>) -> bool {
    sample(source, Delimiter::Byte(b','))
        .is_ok_and(|rows| rows.iter().any(|row| row.width() > 1 && recognised(row) == 2))
}

/// How many of a time and a flow a row names.
fn recognised(row: &Row) -> usize {
    let (mut time, mut flow) = (false, false);
    for name in row.cells().take(64).map(decoded) {
        let is_time = names::is_time(&name);
        (time, flow) = (time || is_time, flow || (!is_time && names::is_flow(&name)));
    }
    usize::from(time) + usize::from(flow)
}

/// The header's index, or else that of the first row of data.
fn find_header(rows: &[Row]) -> Result<usize, usize> {
    let data: Vec<&Row> = rows.iter().filter(|row| row.cells().any(is_value)).collect();
    let width = data.iter().rev().take(50).map(|row| row.width()).max().unwrap_or(0);
    // The first column of values tells data from what stands above them.
    let key = |data: &[&Row]| {
        (0..width.min(64)).find(|&column| {
            2 * data.iter().filter(|row| is_value(row.cell(column))).count() > data.len()
        })
    };
    let Some(key) = key(&data).or_else(|| key(&data[data.len() / 2..])) else { return Ok(0) };
    let lone = data
        .iter()
        .rev()
        .take(50)
        .all(|row| row.cells().filter(|cell| !cell.is_empty()).count() == 1);
    let is_data = |row: &Row| {
        (resembles_value(row.cell(key)) || (lone && is_marker(row.cell(key))))
            && (lone || row.cells().len() > 1 || is_value(row.cell(key)))
    };
    let spans = |row: &Row| {
        lone || row.cells().filter(|cell| !cell.is_empty()).count() > 1
            || (row.cell(0).is_empty() && row.width() == width)
    };
    let start = rows.iter().position(is_data).unwrap_or(rows.len());
    // The data start earlier if rows that lack a value stand between there and a row of names.
    let earlier =
        start - rows[..start].iter().rev().take_while(|row| lacks_a_value(row, rows)).count();
    let has_names = |row: &Row| row.width() >= width && !is_missing(row.cell(key));
    let start = if rows[earlier.saturating_sub(3)..earlier].iter().any(has_names) {
        earlier
    } else {
        start
    };
    // A title may have a time and a flow in it too, but no data follow it closely.
    let named = (0..rows.len().min(start + 40)).find(|&i| {
        let (row, next) = (&rows[i], &rows[i + 1..rows.len().min(i + 4)]);
        let leads = next
            .iter()
            .find(|own| !is_annotation(own, row) || recognised(own) == 2)
            .is_some_and(|own| recognised(own) < 2 && own.cells().any(is_value));
        recognised(row) == 2 && !row.cells().any(is_value) && leads
    });
    let is_details =
        |row: &Row| start > 0 && row.cells().any(is_date) && !rows[start].cells().all(is_number);
    let candidates = (start.saturating_sub(3)..start).filter(|&i| {
        spans(&rows[i]) && !is_details(&rows[i]) && !rows[i].cell(0).starts_with(b"sep=")
    });
    named
        .or_else(|| candidates.max_by_key(|&i| (!is_unit(&rows[i]), recognised(&rows[i]))))
        .ok_or(start)
}

/// Whether it is like the other rows of data, but for one or more missing values.
fn lacks_a_value(row: &Row, rows: &[Row]) -> bool {
    let data = || rows.iter().rev().filter(|row| row.cells().any(is_value)).take(50);
    let holds_values = |&column: &usize| data().any(|row| is_value(row.cell(column)));
    let cells = (0..row.cells().len().min(64)).filter(holds_values).map(|column| row.cell(column));
    let cells: Vec<&[u8]> = cells.filter(|cell| is_missing(cell) || !is_value(cell)).collect();
    row.cells().len() > 1 && !is_unit(row) && !cells.is_empty() && cells.into_iter().all(is_missing)
}

fn is_marker(cell: &[u8]) -> bool {
    cell.starts_with(b"#") || (is_missing(cell) && !cell.starts_with(b"-"))
}

/// Whether a row under a header says how its columns are written.
fn is_annotation(row: &Row, header: &Row) -> bool {
    is_unit(row) || (header.width() > 1 && !row.cells().any(resembles_value))
}

/// Whether a row has only units, rules, or the field widths of an RDB file.
fn is_unit(row: &Row) -> bool {
    let is_unit = |cell: &[u8]| {
        matches!(cell, [] | [b'(' | b'[', ..])
            || cell.iter().all(|byte| b"-=_:".contains(byte))
            || (!is_value(cell)
                && !names::is_flow(&decoded(cell))
                && crate::cells::unit_in(&decoded(cell)).is_some())
    };
    is_widths(row) || row.cells().all(is_unit)
}

pub(crate) fn is_widths(row: &Row) -> bool {
    row.width() > 2
        && row
            .cells()
            .take(row.width())
            .all(|cell| matches!(cell, [b'0'..=b'9', .., b's' | b'd' | b'n']))
}
