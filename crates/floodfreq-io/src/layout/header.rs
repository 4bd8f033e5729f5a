//! Where the header stands, and where the data start.

use super::names;
use crate::cells::{is_date, is_missing, is_number, is_value, resembles_value};
use crate::text::{Delimiter, Row, decoded};

/// The most rows of details, such as `Latitude,49.9`, that can stand above a header and look like data.
const LONGEST_DETAILS: usize = 200;
/// The most rows under a header that say how its columns are written.
const MOST_ANNOTATIONS: usize = 4;

/// The places of a table's parts among its first rows.
pub(super) struct Parts {
    pub(super) header: Option<usize>,
    pub(super) first_data: usize,
}

impl Parts {
    pub(super) fn of(all: &[Row]) -> Self {
        let above = end_of_details(all);
        let rows = &all[above..];
        match find_header(rows) {
            Ok(header) => {
                let under = rows[header + 1..].iter().take(MOST_ANNOTATIONS);
                let annotations = under.take_while(|row| {
                    is_annotation(row, &rows[header]) && !lacks_a_value(row, rows)
                });
                Self {
                    header: Some(above + header),
                    first_data: above + header + 1 + annotations.count(),
                }
            }
            Err(start) => Self { header: None, first_data: above + start },
        }
    }
}

/// The names of the columns, as the `data` bear them out. `above` is the row over the header.
pub(super) fn names_of(
    header: &Row,
    above: Option<&Row>,
    data: &[Row],
    delimiter: Delimiter,
) -> Vec<String> {
    let text = |cell: &[u8]| decoded(cell).trim().to_owned();
    let mut names: Vec<String> = header.cells().take(header.width()).map(text).collect();
    let is_repeated = |name: &String| {
        !name.is_empty() && names.iter().filter(|own| *own == name).nth(1).is_some()
    };
    // Names that repeat, such as Max and Max, are told apart by a row above them.
    if let Some(above) =
        above.filter(|above| above.width() > 1 && above.width() <= names.len() && names.len() <= 64)
        && names.iter().any(is_repeated)
    {
        let mut group = String::new();
        for (column, name) in names.iter_mut().enumerate() {
            if !above.cell(column).is_empty() {
                group = text(above.cell(column));
            }
            if !names::is_time(name) {
                *name = format!("{group} {name}").trim().to_owned();
            }
        }
    }

    let mut lengths =
        data.iter().filter(|row| row.cells().any(is_value)).map(|row| row.cells().len());
    let length = lengths.next().filter(|&first| data.len() > 2 && lengths.all(|own| own == first));
    let is_row_name =
        |row: &Row| !row.cell(0).is_empty() && row.cell(0).iter().all(u8::is_ascii_digit);
    match length {
        // No row reaches the last names, which are details or empty columns. Tabs may have been stripped.
        Some(length @ 2..) if length < names.len() && delimiter != Delimiter::Byte(b'\t') => {
            names.truncate(length)
        }
        // R writes no name over its row names.
        Some(length)
            if length > 2
                && length == header.cells().len() + 1
                && data[0].cell(0) == b"1"
                && data[1].cell(0) == b"2"
                && data.iter().all(is_row_name) =>
        {
            names.insert(0, String::new());
        }
        _ => {}
    }
    names
}

/// The number of rows up to a lone label, such as `Values:`, that closes a run of `key: value` lines. Those may
/// have little tables of their own.
fn end_of_details(rows: &[Row]) -> usize {
    const FEWEST_DETAILS: usize = 3;
    const LONGEST_INNER_TABLE: usize = 30;
    let mut end = 0;
    let mut details = 0;
    let mut since = 0;
    for (i, row) in rows.iter().enumerate() {
        if !is_key_and_value(row) {
            since += 1;
            if since > LONGEST_INNER_TABLE {
                break;
            }
            continue;
        }
        let leads_data = rows
            .get(i + 1)
            .is_some_and(|next| next.cells().any(is_value) && !is_key_and_value(next));
        if row.width() == 1
            && row.cell(0).ends_with(b":")
            && details >= FEWEST_DETAILS
            && since == 0
            && leads_data
        {
            end = i + 1;
        }
        details += 1;
        since = 0;
    }
    end
}

fn is_key_and_value(row: &Row) -> bool {
    !resembles_value(row.cell(0)) && row.cells().take(4).any(|cell| cell.ends_with(b":"))
}

/// How many of a time and a flow a row names.
pub(super) fn recognised(row: &Row) -> usize {
    let mut time = false;
    let mut flow = false;
    for name in row.cells().take(64).map(decoded) {
        let is_time = names::is_time(&name);
        time = time || is_time;
        flow = flow || (!is_time && names::is_flow(&name));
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
    let named = (0..rows.len().min(start + LONGEST_DETAILS)).find(|&i| {
        let row = &rows[i];
        let next = &rows[i + 1..rows.len().min(i + 4)];
        let leads = next
            .iter()
            .find(|own| !is_annotation(own, row) || recognised(own) == 2)
            .is_some_and(|own| recognised(own) < 2 && own.cells().any(is_value));
        recognised(row) == 2 && !row.cells().any(is_value) && leads
    });
    let is_details =
        |row: &Row| start > 0 && row.cells().any(is_date) && !rows[start].cells().all(is_number);
    let candidates = (start.saturating_sub(3)..start).filter(|&i| {
        spans(&rows[i])
            && !is_key_and_value(&rows[i])
            && !is_details(&rows[i])
            && !rows[i].cell(0).starts_with(b"sep=")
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
