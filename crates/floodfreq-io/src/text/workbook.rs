//! A sheet of an xlsx workbook as text, with a line for each row and tabs between the cells.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader as _, SheetVisible, Xlsx};
use floodfreq_core::{Error, Result, Warning, ensure, error};

use super::file::unreadable;

const LARGEST: u64 = 512 << 20;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

fn damaged(cause: impl Display) -> Error {
    error!(
        Format,
        "it is not an xlsx workbook, or it is damaged ({cause}); if it is a zip archive, unpack it first"
    )
}

fn check_size(bytes: u64) -> Result<()> {
    ensure!(
        bytes <= LARGEST,
        Format,
        "the workbook unpacks to more than the limit of 512 MiB; save its sheet as CSV"
    );
    Ok(())
}

/// The sheet of that name, or else the first visible one that has numbers in it.
pub(super) fn as_text(source: impl Read, sheet: Option<&str>) -> Result<(Vec<u8>, Vec<Warning>)> {
    let mut bytes = Vec::new();
    source.take(LARGEST + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    check_size(bytes.len() as u64)?;
    check_unpacked_size(&bytes)?;
    // The parser indexes with numbers from the file.
    std::panic::catch_unwind(|| choose(Xlsx::new(Cursor::new(&bytes[..])).map_err(damaged)?, sheet))
        .unwrap_or_else(|_| Err(damaged("it cannot be parsed")))
}

/// The sizes that an archive declares refuse it at once, but they may be false.
fn check_unpacked_size(bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut total = 0;
    check_size(
        archive.decompressed_size().map_or(0, |size| u64::try_from(size).unwrap_or(u64::MAX)),
    )?;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        total += io::copy(&mut part.take(LARGEST + 1 - total), &mut io::sink()).map_err(damaged)?;
        check_size(total)?;
    }
    Ok(())
}

fn choose(mut book: Workbook<'_>, wanted: Option<&str>) -> Result<(Vec<u8>, Vec<Warning>)> {
    let names = book.sheet_names();
    if let Some(wanted) = wanted {
        let name = names.iter().find(|name| name.to_lowercase() == wanted.to_lowercase());
        let name = name.ok_or_else(|| {
            error!(Format, "there is no sheet {wanted:?}; the sheets are {names:?}")
        })?;
        return Ok((sheet(&mut book, name)?.0, Vec::new()));
    }
    let visible =
        book.sheets_metadata().iter().filter(|sheet| sheet.visible == SheetVisible::Visible);
    let names: Vec<String> = visible.map(|sheet| sheet.name.clone()).collect();
    ensure!(!names.is_empty(), Format, "every sheet is hidden; choose one with --sheet");
    ensure!(
        names.len() <= 256,
        Format,
        "the workbook has over 256 sheets; choose one with --sheet"
    );
    let mut sheets = names
        .iter()
        .map(|name| Ok((name, sheet(&mut book, name)?)))
        .filter(|sheet: &Result<(_, (_, usize))>| !matches!(sheet, Ok((_, (_, 0..=2)))));
    let Some((name, (text, _))) = sheets.next().transpose()? else {
        return Ok((sheet(&mut book, names.first().map_or("", String::as_str))?.0, Vec::new()));
    };
    let others = sheets.next().map(|_| Warning::SheetChosen { name: name.clone() });
    Ok((text, others.into_iter().collect()))
}

/// Its text, and how many of its cells start with a digit.
fn sheet(book: &mut Workbook<'_>, name: &str) -> Result<(Vec<u8>, usize)> {
    let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
    let mut text = Vec::new();
    let mut numbers = 0;
    let mut row = 0;
    let mut column = 0;
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let own = written(cell.get_value());
        let (own_row, own_column) = cell.get_position();
        if own.is_empty() {
            continue;
        }
        if (own_row, own_column) < (row, column) || own_row >= 1 << 20 || own_column >= 1 << 14 {
            return Err(damaged("its cells are out of place"));
        }
        text.extend(std::iter::repeat_n(b'\n', (own_row - row) as usize));
        text.extend(std::iter::repeat_n(
            b'\t',
            (own_column - if own_row > row { 0 } else { column }) as usize,
        ));
        text.extend(own.bytes());
        numbers +=
            usize::from(own.trim_start_matches('"').starts_with(|c: char| c.is_ascii_digit()));
        row = own_row;
        column = own_column;
        check_size(text.len() as u64)?;
    }
    Ok((text, numbers))
}

fn written(value: &DataRef<'_>) -> String {
    let quoted =
        |text: &str| format!("\"{}\"", text.replace('"', "\"\"").replace(char::is_control, " "));
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) if number.fract() == 0.0 => number.to_string(),
        // With an exponent, the point cannot be taken for a separator of thousands.
        DataRef::Float(number) => format!("{number:e}"),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            quoted(text)
        }
        DataRef::SharedString(text) => quoted(text),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::Error(error) => quoted(&error.to_string()),
        DataRef::DateTime(time) if !(0.0..3e6).contains(&time.as_f64()) => "\"#NUM!\"".to_owned(),
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, thousandths) = time.to_ymd_hms_milli();
            let clock = format!("{hour:02}:{minute:02}:{second:02}.{thousandths:03}");
            if time.as_f64() < 1.0 {
                clock
            } else {
                format!("{year:04}-{month:02}-{day:02} {clock}")
            }
        }
    }
}
