//! The file of flows, and how it is read.

use std::path::PathBuf;

use floodfreq::analysis::Input;
use floodfreq::io::{DateOrder, DecimalMark, Reader};

use super::help::choice;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Input")]
pub struct File {
    /// An agency's file, a table in text, xlsx or JSON, or - for standard input
    file: PathBuf,

    /// The name or number of the column that holds the discharge [default: found by its name or content]
    #[arg(long, value_name = "NAME")]
    column: Option<String>,

    /// Make one site for each value of this column
    #[arg(long, value_name = "NAME")]
    by: Option<String>,

    /// Make one site of each column of numbers
    #[arg(long, conflicts_with_all = ["by", "column"])]
    site_in_each_column: bool,

    /// The column that holds the date or year [default: found by its name or content]
    #[arg(long, value_name = "NAME")]
    time_column: Option<String>,

    /// The label of the rows to read, where a column tells quantities apart [default: the discharge, or the maximum]
    #[arg(long, value_name = "LABEL")]
    quantity: Option<String>,

    /// The earliest year that one of two digits may stand for [default: from their order, and not in the future]
    #[arg(long, value_name = "YEAR")]
    century_start: Option<i32>,

    /// The order of day and month [default: learnt from the file]
    #[arg(long, value_parser = choice::<DateOrder>())]
    date_order: Option<DateOrder>,

    /// The mark before a number's fraction [default: learnt from the file]
    #[arg(long, value_parser = choice::<DecimalMark>())]
    decimal_mark: Option<DecimalMark>,

    /// The sheet of a workbook [default: the first visible one with numbers]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

impl From<File> for Input {
    fn from(arguments: File) -> Self {
        let mut reader = Reader::new();
        give!(reader {
            with_column: arguments.column,
            with_site_column: arguments.by,
            with_time_column: arguments.time_column,
            with_quantity: arguments.quantity,
            with_century_start: arguments.century_start,
            with_date_order: arguments.date_order,
            with_decimal_mark: arguments.decimal_mark,
            with_sheet: arguments.sheet,
        });
        if arguments.site_in_each_column {
            reader = reader.with_site_in_each_column();
        }
        let is_piped = arguments.file.as_os_str() == "-";
        if is_piped { Self::standard_input() } else { Self::file(arguments.file) }
            .with_reader(reader)
    }
}
