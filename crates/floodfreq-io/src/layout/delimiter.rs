//! What parts the cells of a row.

use floodfreq_core::Result;

use super::header::recognised;
use crate::cells::is_value;
use crate::text::{Delimiter, Row, Rows, Source};

/// The rows from which a layout is learnt.
const SAMPLE: usize = 400;

/// The first rows. A fault after the first is left for the reading proper to report.
pub(super) fn first_rows(source: &Source<'_>, delimiter: Delimiter) -> Result<Vec<Row>> {
    let mut reader = Rows::new(source.head(), delimiter);
    let mut rows = Vec::new();
    let mut count = 0;
    let mut row = Row::default();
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

pub(super) fn of(source: &Source<'_>) -> Result<Delimiter> {
    if let Some((_, line)) = source.head().next()?
        && let Some(&[byte @ ..0x80, ..]) =
            line.strip_prefix(b"\"").unwrap_or(line).strip_prefix(b"sep=")
    {
        return Ok(Delimiter::Byte(byte));
    }
    // How many rows it splits into cells of which some are values, and how many such cells there are.
    let score = |delimiter| {
        let rows = first_rows(source, delimiter).unwrap_or_default();
        let split = rows.iter().filter(|row| !row.is_comment && row.cells().len() > 1);
        let values = split
            .map(|row| row.cells().filter(|cell| is_value(cell)).count())
            .filter(|&count| count > 0);
        values.fold((0, 0), |(rows, cells), count| (rows + 1, cells + count))
    };
    let commas = score(Delimiter::Byte(b','));
    let spaces = score(Delimiter::Spaces);
    let whole = first_rows(source, Delimiter::NONE).unwrap_or_default();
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
    first_rows(source, Delimiter::Byte(b','))
        .is_ok_and(|rows| rows.iter().any(|row| row.width() > 1 && recognised(row) == 2))
}
