use floodfreq_core::Result;

use super::{extract, nrfa, others, usgs};
use crate::Reader;
use crate::builder::{Description, Entry, Remark};
use crate::cells::{Numbers, unit_in};
use crate::table::layout::Layout;
use crate::table::names;
use crate::text::{Row, decoded};

type Annotate = Box<dyn Fn(&Row, Entry) -> Result<(Entry, Remark)>>;
type Describe = Box<dyn Fn(&Row, Numbers) -> Description>;

/// What is particular to one agency's tables. The default is that of a table that someone made.
#[derive(Default)]
pub(crate) struct Dialect {
    /// The names of the columns of the flow, the time and the site.
    pub(super) columns: [Option<String>; 3],
    /// The column that names the site where the usual one is empty.
    pub(super) spare_site: Option<usize>,
    /// A column, and what its cell starts with in the rows that are not discharges.
    pub(super) other_rows: Option<(usize, u8)>,
    /// Stations and their titles.
    pub(super) titles: Vec<(String, String)>,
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
    pub(crate) fn of(layout: &mut Layout) -> Result<Self> {
        for recognise in [
            extract::floods,
            usgs::rdb,
            nrfa::series,
            others::grdc,
            others::hub_eau,
            others::canada,
            others::australia,
        ] {
            if let Some(dialect) = recognise(layout)? {
                return Ok(Self { is_agency: true, ..dialect });
            }
        }
        let unit = detail(layout, &["unit", "units", "unitname"]).as_deref().and_then(unit_in);
        Ok(Self { description: Description { unit, ..Description::default() }, ..Self::default() })
    }

    /// The user's options, with the format's own where none is given.
    pub(crate) fn fill_in(&self, options: &Reader) -> Reader {
        let (mut options, [flow, time, site]) = (options.clone(), self.columns.clone());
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

/// The lines above a table, each as one text.
pub(super) fn preamble(layout: &Layout) -> impl Iterator<Item = String> {
    layout.preamble.iter().map(|row| {
        row.cells()
            .filter(|cell| !cell.is_empty())
            .map(decoded)
            .collect::<Vec<_>>()
            .join(": ")
            .replace('\u{a0}', " ")
    })
}

/// The value of a line above the table that reads `key: value` or `key,value`.
pub(super) fn detail(layout: &Layout, keys: &[&str]) -> Option<String> {
    preamble(layout).find_map(|line| {
        let (key, value) = line.split_once(':')?;
        names::position(&[key.to_owned()], keys)
            .map(|_| value.trim_start_matches([':', ' ']).trim().to_owned())
    })
}

/// The column with this name, whatever its case and punctuation.
pub(super) fn column(layout: &Layout, name: &str) -> Option<usize> {
    names::position(&layout.header, &[name])
}

/// The names of these columns.
pub(super) fn named(layout: &Layout, columns: [Option<usize>; 3]) -> [Option<String>; 3] {
    columns.map(|column| column.map(|column| layout.header[column].clone()))
}
