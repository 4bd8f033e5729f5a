use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

use floodfreq_core::{Result, ensure, error};

use crate::cells::{Numbers, is_value};
use crate::layout::{Layout, names};
use crate::options::Reader;
use crate::roles::Roles;
use crate::text::{Delimiter, Row, Source, decoded, on_line, with_file};

/// A small table with a header, held whole, in any form that a [`Reader`] takes.
/// Notes and totals under it are left out.
/// Column names are matched in any letter case.
///
/// ```
/// use floodfreq_io::Table;
///
/// let table = Table::read_from("station,area\nS01,77.9\nS02,NA\n".as_bytes())?;
/// assert_eq!(table.text("station")?, ["S01", "S02"]);
/// assert_eq!(table.numbers("Area")?, [Some(77.9), None]);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Table {
    layout: Layout,
    rows: Vec<Row>,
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
        let source = Source::new(source, None)?;
        let mut layout = Layout::new(&source)?;
        let mut body = layout.body(source.into_lines());
        let mut row = Row::default();
        let mut rows = Vec::new();
        let width = layout.header.len();
        let mut cells = 0;
        while body.read(&mut row)? {
            cells += row.cells().len() + 8;
            ensure!(
                cells <= 50_000_000,
                Format,
                "the table has more than the limit of 50 million cells"
            );
            rows.push(row.clone());
        }
        let fits = |row: &Row| {
            row.width() <= width
                && (row.cells().len() >= width || layout.delimiter == Delimiter::Byte(b'\t'))
        };
        // In a column of names, a lone name is a row whose values are missing.
        let has_names = !layout.mostly(0, is_value);
        let is_note = |row: &Row| {
            let is_text = row.width() == 1 && !is_value(row.cell(0));
            width > 1 && (names::is_summary(row) || (is_text && !(has_names && fits(row))))
        };
        rows.truncate(rows.iter().rposition(|row| !is_note(row)).map_or(0, |last| last + 1));
        if let Some(row) = rows.iter().find(|row| !fits(row)) {
            return Err(error!(
                Format,
                "line {} has {} cells where the table has {width} columns",
                row.line,
                row.cells().len()
            ));
        }
        layout.preamble.clear();
        Ok(Self { layout, rows })
    }

    /// The names of the columns.
    pub fn header(&self) -> &[String] {
        &self.layout.header
    }

    /// Whether there is one column of this name.
    pub fn has(&self, name: &str) -> bool {
        self.layout.find(name).is_ok()
    }

    /// The cells of a column.
    ///
    /// # Errors
    ///
    /// `Format` unless one column has this name.
    pub fn text(&self, name: &str) -> Result<Vec<Cow<'_, str>>> {
        let column = self.layout.find(name)?;
        Ok(self.rows.iter().map(|row| decoded(row.cell(column))).collect())
    }

    /// The name of the column that a [`Reader`] would take for the discharge.
    ///
    /// # Errors
    ///
    /// `Format` if it is in doubt.
    pub fn discharge_column(&self) -> Result<&str> {
        Ok(&self.layout.header
            [Roles::choose(&self.layout, None, &Reader::new(), Some(&[]))?.flows[0]])
    }

    /// For the analysis crate: the columns that are named as rain.
    #[doc(hidden)]
    pub fn rain_columns(&self) -> Vec<&str> {
        self.header().iter().map(String::as_str).filter(|name| names::is_rain(name)).collect()
    }

    /// For the analysis crate: the [discharge column](Self::discharge_column), if its name says that it
    /// is one.
    #[doc(hidden)]
    pub fn named_discharge_column(&self) -> Option<&str> {
        self.discharge_column().ok().filter(|name| names::is_discharge(name))
    }

    /// The unit that a column states in its name or under it, spelt as by
    /// [`SiteData::unit`](crate::SiteData::unit).
    pub fn unit(&self, name: &str) -> Option<&str> {
        self.layout.unit(self.layout.find(name).ok()?)
    }

    /// The name of the column that is called `station`, `site` or the like, or else of the first.
    pub fn site_column(&self) -> &str {
        let header = self.header();
        header.get(names::position(header, &names::SITES).unwrap_or(0)).map_or("", String::as_str)
    }

    /// The numbers of a column that has no missing one.
    ///
    /// # Errors
    ///
    /// As for [`numbers`](Self::numbers), and `Format` if one is missing.
    pub fn complete_numbers(&self, name: &str) -> Result<Vec<f64>> {
        let present = |(number, row): (Option<f64>, &Row)| {
            number.ok_or_else(|| error!(Format, "line {} has no {name}", row.line))
        };
        self.numbers(name)?.into_iter().zip(&self.rows).map(present).collect()
    }

    /// The numbers of a column, with `None` for a missing one.
    ///
    /// # Errors
    ///
    /// `Format` unless one column has this name, or if a cell is not a number.
    pub fn numbers(&self, name: &str) -> Result<Vec<Option<f64>>> {
        let column = self.layout.find(name)?;
        // The column itself has the first say on the notation, and the others the next.
        let own = self.rows.iter().map(|row| (row.line, row.cell(column)));
        let learn = |cells: &mut dyn Iterator<Item = (u64, &[u8])>| {
            // A sheet differs only in its warnings, and a table keeps none.
            let is_sheet = false;
            Numbers::learn(cells, self.layout.delimiter, is_sheet, &mut Vec::new())
        };
        let mut all = self.rows.iter().flat_map(|row| row.cells().map(|cell| (row.line, cell)));
        let numbers = learn(&mut own.clone()).or_else(|_| learn(&mut all)).map_err(|_| {
            error!(
                Format,
                "the numbers of {name:?} may have three decimals or thousands; write them with no separator of thousands, or with more decimals"
            )
        })?;
        own.map(|(line, cell)| {
            Ok(Some(numbers.parse(cell).map_err(on_line(line))?).filter(|number| !number.is_nan()))
        })
        .collect()
    }
}
