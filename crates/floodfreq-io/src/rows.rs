//! The rows of a delimited file, with their line numbers.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use floodfreq_core::{Error, Result, ensure, error};

use crate::cells;

/// Opens a file for `read`, and names it in any error.
pub(crate) fn with_file<T>(path: &Path, read: impl FnOnce(File) -> Result<T>) -> Result<T> {
    let file = File::open(path).map_err(|cause| error!(Io, "cannot open it: {cause}"));
    file.and_then(read).map_err(|error| error.with_context(path.display()))
}

pub(crate) struct Rows<R> {
    reader: csv::Reader<R>,
    row: csv::StringRecord,
    /// Whether `row` has been read but not yet handed out.
    pending: bool,
    /// Empty names if the file starts with data.
    pub(crate) header: Vec<String>,
}

impl<R: Read> Rows<R> {
    pub(crate) fn new(source: R) -> Result<Self> {
        let reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .comment(Some(b'#'))
            .from_reader(source);
        let mut rows =
            Self { reader, row: csv::StringRecord::new(), pending: false, header: Vec::new() };
        ensure!(rows.advance()?, Format, "the file is empty");
        let names = || rows.row.iter().map(str::trim);
        ensure!(
            rows.row.len() > 1 || !rows.row[0].trim().contains([';', '\t']),
            Format,
            "line {}: the columns are not separated by commas; save the file as comma-separated CSV",
            rows.line()
        );
        rows.pending = names().all(|name| cells::number(name).is_ok() || cells::time(name).is_ok());
        rows.header = names()
            .map(|name| if rows.pending { String::new() } else { name.to_owned() })
            .collect();
        Ok(rows)
    }

    /// Moves to the next row that is not blank, and tells whether there is one.
    pub(crate) fn advance(&mut self) -> Result<bool> {
        if std::mem::take(&mut self.pending) {
            return Ok(true);
        }
        while self.reader.read_record(&mut self.row).map_err(unreadable)? {
            if self.row.iter().any(|cell| !cell.trim_ascii().is_empty()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// An error if the row's cells do not line up with the header, as when a number holds a comma.
    pub(crate) fn check_width(&self) -> Result<()> {
        let (cells, columns) = (self.row.len(), self.header.len());
        ensure!(
            cells == columns
                || (cells > columns && self.row.iter().skip(columns).all(str::is_empty)),
            Format,
            "it has {cells} cells where the first line has {columns}; numbers must have no comma in them"
        );
        Ok(())
    }

    pub(crate) fn cell(&self, column: usize) -> &str {
        self.row.get(column).unwrap_or_default().trim()
    }

    pub(crate) fn line(&self) -> u64 {
        self.row.position().map_or(0, csv::Position::line)
    }
}

fn unreadable(cause: csv::Error) -> Error {
    match cause.kind() {
        csv::ErrorKind::Io(cause) => error!(Io, "cannot read it: {cause}"),
        _ => error!(
            Format,
            "line {} is not UTF-8 text; save the file as CSV in UTF-8",
            cause.position().map_or(1, csv::Position::line)
        ),
    }
}
