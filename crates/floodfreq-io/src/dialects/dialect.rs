use floodfreq_core::Result;

use crate::cells::Numbers;
use crate::layout::Layout;
use crate::layout::names;
use crate::options::Reader;
use crate::sites::{Description, Entry, Quantity, Remark};
use crate::text::Row;

type Annotate = Box<dyn Fn(&Row, Entry) -> Result<(Entry, Remark)>>;
/// From a flag to any doubt that it casts, in words that follow "marked as".
pub(super) type Doubt = fn(&[u8]) -> Option<&'static str>;
type Describe = Box<dyn Fn(&Row, Numbers) -> Description>;

/// What is particular to one agency's tables. The default is that of a table that someone made.
#[derive(Default)]
pub(crate) struct Dialect {
    /// The names of the columns of the flow, the time and the site.
    pub(super) columns: [Option<String>; 3],
    /// The column that names the site where the usual one is empty.
    pub(crate) spare_site: Option<usize>,
    /// A column, and what its cell starts with in the rows that are not discharges.
    pub(super) other_rows: Option<(usize, u8)>,
    /// Stations and their titles.
    pub(super) titles: Vec<(String, String)>,
    /// The column that gives the title.
    pub(crate) title_column: Option<usize>,
    /// The columns that say what a row measures, and what their codes mean unless they are words.
    pub(crate) quantities: Vec<usize>,
    pub(crate) classify: Option<fn(&str) -> Quantity>,
    /// The columns of water levels.
    pub(crate) stages: Vec<usize>,
    /// A column of flags.
    pub(super) doubt: Option<(usize, Doubt)>,
    /// Whether the agency itself parts the cells with semicolons.
    pub(crate) has_semicolons: bool,
    pub(crate) is_agency: bool,
    pub(crate) station: Option<String>,
    pub(crate) description: Description,
    /// For a format whose rows describe their own site.
    pub(crate) describe: Option<Describe>,
    /// Whether rows differ in length.
    pub(crate) ragged: bool,
    pub(crate) annotate: Option<Annotate>,
}

impl Dialect {
    /// The user's options, with the format's own where none is given.
    pub(crate) fn fill_in(&self, options: &Reader) -> Reader {
        let mut options = options.clone();
        let [flow, time, site] = self.columns.clone();
        (options.column, options.time_column, options.site_column) =
            (options.column.or(flow), options.time_column.or(time), options.site_column.or(site));

        options
    }

    /// The format's unit, unless the user chose another column than its flow.
    pub(crate) fn unit_of(&self, column: &str) -> Option<&'static str> {
        self.description.unit.filter(|_| {
            self.columns[0].as_ref().is_none_or(|flow| flow.eq_ignore_ascii_case(column))
        })
    }

    pub(crate) fn title(&self, station: &str) -> Option<String> {
        self.titles
            .iter()
            .find(|(own, _)| own == station)
            .map(|(_, title)| title.clone())
            .or_else(|| self.description.title.clone())
    }

    #[inline]
    pub(crate) fn skips(&self, row: &Row) -> bool {
        self.other_rows.is_some_and(|(column, start)| row.cell(column).first() == Some(&start))
    }

    #[inline]
    pub(crate) fn doubt(&self, row: &Row) -> Option<&'static str> {
        self.doubt.and_then(|(column, doubt)| doubt(row.cell(column)))
    }

    #[inline]
    pub(crate) fn site_cell<'a>(&self, row: &'a Row, column: usize) -> &'a [u8] {
        row.cell(self.spare_site.filter(|_| row.cell(column).is_empty()).unwrap_or(column))
    }

    /// The USGS writes words for a flow of zero.
    #[inline]
    pub(crate) fn flow(&self, cell: &[u8], numbers: Numbers) -> Result<f64> {
        if self.is_agency && matches!(cell, b"ZFl" | b"Dry") {
            Ok(0.0)
        } else {
            numbers.parse(cell)
        }
    }
}

/// The column with this name, whatever its case and punctuation.
pub(super) fn column(layout: &Layout, name: &str) -> Option<usize> {
    names::position(&layout.header, &[name])
}

/// The names of these columns.
pub(super) fn named(layout: &Layout, columns: [Option<usize>; 3]) -> [Option<String>; 3] {
    columns.map(|column| column.map(|column| layout.header[column].clone()))
}
