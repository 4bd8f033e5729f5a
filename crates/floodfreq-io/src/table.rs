use std::io::Read;
use std::path::Path;

use floodfreq_core::{Result, error};

use crate::columns::{Columns, Names};
use crate::rows::{Rows, with_file};
use crate::{cells, columns};

/// A small CSV file with a header, held whole. Column names are matched in any letter case.
///
/// ```
/// use floodfreq_io::Table;
///
/// let table = Table::read_from("station,area\nS01,77.9\nS02,NA\n".as_bytes())?;
/// assert_eq!(table.text("station")?, ["S01", "S02"]);
/// assert_eq!(table.numbers("Area")?, [Some(77.9), None]);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    header: Vec<String>,
    rows: Vec<(u64, Vec<String>)>,
}

impl Table {
    /// Reads a file.
    ///
    /// # Errors
    ///
    /// `Io` if it cannot be read; `Format` if it is empty or a row has the wrong number of cells.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        with_file(path.as_ref(), Self::read_from)
    }

    /// As [`read`](Self::read), from any source.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn read_from(source: impl Read) -> Result<Self> {
        let (mut source, mut rows) = (Rows::new(source)?, Vec::new());
        while source.advance()? {
            source
                .check_width()
                .map_err(|error| error.with_context(format_args!("line {}", source.line())))?;
            rows.push((
                source.line(),
                (0..source.header.len()).map(|column| source.cell(column).to_owned()).collect(),
            ));
        }
        Ok(Self { header: source.header, rows })
    }

    /// The names of the columns.
    pub fn header(&self) -> &[String] {
        &self.header
    }

    /// Whether there is one column of this name.
    pub fn has(&self, name: &str) -> bool {
        columns::find(&self.header, name).is_ok()
    }

    /// The cells of a column.
    ///
    /// # Errors
    ///
    /// `Format` unless one column has this name.
    pub fn text(&self, name: &str) -> Result<Vec<&str>> {
        let column = columns::find(&self.header, name)?;
        Ok(self.rows.iter().map(|(_, cells)| cells[column].as_str()).collect())
    }

    /// The name of the column that a [`Reader`](crate::Reader) would take for the discharge.
    ///
    /// # Errors
    ///
    /// `Format` if it is in doubt.
    pub fn discharge_column(&self) -> Result<&str> {
        Ok(&self.header[Columns::choose(&self.header, &Names::default())?.flow])
    }

    /// The numbers of a column that has no missing one.
    ///
    /// # Errors
    ///
    /// As for [`numbers`](Self::numbers), and `Format` if one is missing.
    pub fn complete_numbers(&self, name: &str) -> Result<Vec<f64>> {
        let present = |(number, (line, _)): (Option<f64>, &(u64, _))| {
            number.ok_or_else(|| error!(Format, "line {line} has no {name}"))
        };
        self.numbers(name)?.into_iter().zip(&self.rows).map(present).collect()
    }

    /// The numbers of a column, with `None` for a missing one.
    ///
    /// # Errors
    ///
    /// `Format` unless one column has this name, or if a cell is not a number.
    pub fn numbers(&self, name: &str) -> Result<Vec<Option<f64>>> {
        let parse = |(cell, (line, _)): (&str, &(u64, _))| match cells::number(cell) {
            Ok(number) => Ok((!number.is_nan()).then_some(number)),
            Err(error) => Err(error.with_context(format_args!("line {line}"))),
        };
        self.text(name)?.into_iter().zip(&self.rows).map(parse).collect()
    }
}
