//! The file of flows, and how it is read.

use std::path::{Path, PathBuf};

use floodfreq::Result;
use floodfreq::io::{self, Reader, Table};

use crate::sites::Sites;

#[derive(Clone, Copy, clap::ValueEnum)]
enum DateOrder {
    /// 03/04/2001 is 3 April
    #[value(alias = "dmy")]
    DayFirst,
    /// 03/04/2001 is March 4
    #[value(alias = "mdy")]
    MonthFirst,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum DecimalMark {
    /// 1,234.5
    #[value(alias = ".")]
    Point,
    /// 1.234,5
    #[value(alias = ",")]
    Comma,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct Input {
    /// An agency's file, a table in text or xlsx, or - for standard input
    file: PathBuf,

    /// The name or number of the column that holds the discharge [default: found by its name]
    #[arg(long, value_name = "NAME")]
    column: Option<String>,

    /// Make one site for each value of this column
    #[arg(long, value_name = "NAME")]
    by: Option<String>,

    /// Make one site of each column of numbers
    #[arg(long, conflicts_with_all = ["by", "column"])]
    site_in_each_column: bool,

    /// The column that holds the date or year [default: found by its name]
    #[arg(long, value_name = "NAME")]
    time_column: Option<String>,

    /// The order of day and month [default: learnt from the file]
    #[arg(long, value_enum)]
    date_order: Option<DateOrder>,

    /// The mark before a number's fraction [default: learnt from the file]
    #[arg(long, value_enum)]
    decimal_mark: Option<DecimalMark>,

    /// The sheet of a workbook [default: the first with numbers]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

impl Input {
    pub fn path(&self) -> &Path {
        &self.file
    }

    pub fn site_column(&self) -> Option<&str> {
        self.by.as_deref()
    }

    pub fn read(&self) -> Result<Sites> {
        self.read_with(Reader::new())
    }

    /// As [`read`](Self::read), with a reader that has options of its own.
    pub fn read_with(&self, reader: Reader) -> Result<Sites> {
        let reader = self.column.iter().fold(reader, Reader::with_column);
        let reader = self.by.iter().fold(reader, Reader::with_site_column);
        let reader = self.time_column.iter().fold(reader, Reader::with_time_column);
        let reader = self.sheet.iter().fold(reader, Reader::with_sheet);
        let reader =
            if self.site_in_each_column { reader.with_site_in_each_column() } else { reader };
        let reader = match self.date_order {
            Some(DateOrder::DayFirst) => reader.with_date_order(io::DateOrder::DayFirst),
            Some(DateOrder::MonthFirst) => reader.with_date_order(io::DateOrder::MonthFirst),
            None => reader,
        };
        let reader = match self.decimal_mark {
            Some(DecimalMark::Point) => reader.with_decimal_mark(io::DecimalMark::Point),
            Some(DecimalMark::Comma) => reader.with_decimal_mark(io::DecimalMark::Comma),
            None => reader,
        };
        let sites = if self.file.as_os_str() == "-" {
            reader.read_sites_from(std::io::stdin(), "stdin")
        } else {
            reader.read_sites(&self.file)
        };
        sites.map(Sites)
    }
}

/// Reads a table, and names the file in any error about it.
pub fn from_file<T>(path: &Path, read: impl FnOnce(&Table) -> Result<T>) -> Result<T> {
    read(&Table::read(path)?).map_err(|error| error.with_context(path.display()))
}
