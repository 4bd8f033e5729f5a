use std::io::Read;
use std::path::Path;

use floodfreq_core::{Named, Result, Warning, ensure};

use crate::text::{Source, with_file};
use crate::{DateOrder, DecimalMark, SiteData, agencies, table};

/// Reads a file that holds one site, with the defaults of [`Reader`].
///
/// # Errors
///
/// As for [`Reader::read`].
pub fn read(path: impl AsRef<Path>) -> Result<SiteData> {
    Reader::new().read(path)
}

/// Reads flows from an agency's file, or from a table in text or xlsx.
///
/// In a table, the discharge is the column with a name such as `discharge`, `flow` or `peak`, or else
/// the only one with numbers that is not a time or a site. A column is chosen by its name, in any letter
/// case, or by its number from 1.
///
/// An empty cell, `NA`, `Ice`, −999, −9999 and the like are missing values. Any other cell that cannot be
/// read is an error that gives its line. Where a file is ambiguous, the error names an option of the
/// command, such as `--date-order`, and the method here has the same name; for `--by` it is
/// [`with_site_column`](Self::with_site_column).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reader {
    pub(crate) column: Option<String>,
    pub(crate) site_column: Option<String>,
    pub(crate) time_column: Option<String>,
    pub(crate) covariates: Vec<String>,
    pub(crate) many_sites: bool,
    pub(crate) site_in_each_column: bool,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) date_order: Option<DateOrder>,
    sheet: Option<String>,
}

impl Reader {
    /// A reader that learns everything from the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the discharge from this column.
    #[must_use]
    pub fn with_column(self, name: impl Into<String>) -> Self {
        Self { column: Some(name.into()), ..self }
    }

    /// Makes one site for each value of this column, as `--by` does.
    #[must_use]
    pub fn with_site_column(self, name: impl Into<String>) -> Self {
        Self { site_column: Some(name.into()), ..self }
    }

    /// Expects several sites, and so uses a column named `station`, `site` or the like if there is one.
    #[must_use]
    pub fn with_many_sites(self) -> Self {
        Self { many_sites: true, ..self }
    }

    /// Makes one site of each column of numbers. It is the default for three or more columns beside a time,
    /// if none is named as a discharge or as another quantity.
    #[must_use]
    pub fn with_site_in_each_column(self) -> Self {
        Self { site_in_each_column: true, ..self }
    }

    /// Takes the time from this column.
    #[must_use]
    pub fn with_time_column(self, name: impl Into<String>) -> Self {
        Self { time_column: Some(name.into()), ..self }
    }

    /// Reads numbers with this mark.
    #[must_use]
    pub fn with_decimal_mark(self, mark: DecimalMark) -> Self {
        Self { decimal_mark: Some(mark), ..self }
    }

    /// Reads dates such as 03/04/2001 in this order.
    #[must_use]
    pub fn with_date_order(self, order: DateOrder) -> Self {
        Self { date_order: Some(order), ..self }
    }

    /// Reads this sheet of a workbook, and not the first that has numbers.
    #[must_use]
    pub fn with_sheet(self, name: impl Into<String>) -> Self {
        Self { sheet: Some(name.into()), ..self }
    }

    /// Also keeps this column, as the next of a site's [covariates](SiteData::covariates). With no
    /// column of that name, `year` and `time` stand for the time.
    #[must_use]
    pub fn with_covariate(mut self, name: impl Into<String>) -> Self {
        self.covariates.push(name.into());
        self
    }

    /// Reads a file that holds one site.
    ///
    /// # Errors
    ///
    /// `Io` if the file cannot be read; `Format` if a cell cannot be, if the discharge column is in
    /// doubt, or if there are several sites.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<SiteData> {
        let mut sites = self.read_sites(&path)?;
        ensure!(
            sites.len() == 1,
            Format,
            "{} holds {} sites; read them with read_sites",
            path.as_ref().display(),
            sites.len()
        );
        sites.remove(0).1.map_err(|error| error.with_context(path.as_ref().display()))
    }

    /// Reads each site, in order of first appearance. A bad cell fails its own site alone. With no
    /// site column, the one site is named for its station, or else for the file.
    ///
    /// # Errors
    ///
    /// `Io` if the file cannot be read; `Format` if it has no data, if the discharge column is in
    /// doubt, or if it holds several stations and no site column was named.
    pub fn read_sites(&self, path: impl AsRef<Path>) -> Result<Vec<(String, Result<SiteData>)>> {
        let name = path.as_ref().file_stem().unwrap_or_default().to_string_lossy();
        with_file(path.as_ref(), |file| self.read_sites_from(file, &name))
    }

    /// As [`read_sites`](Self::read_sites), from any source. `name` stands for the file's.
    ///
    /// # Errors
    ///
    /// As for [`read_sites`](Self::read_sites).
    pub fn read_sites_from(
        &self,
        source: impl Read,
        name: &str,
    ) -> Result<Vec<(String, Result<SiteData>)>> {
        let source = Source::new(source, self.sheet.as_deref())?;
        let mut ignored = Vec::new();
        if self.sheet.is_some() && !source.is_sheet {
            ignored.push(option_ignored("sheet", "the file is not a workbook"));
        }
        let mut sites = match agencies::line_format(&source)? {
            Some(read) => {
                let unused = self.settings().into_iter().filter(|(option, value)| {
                    value.is_some() && !["column", "sheet"].contains(option)
                });
                let reason = "the file's format fixes how it is read";
                ignored.extend(unused.map(|(option, _)| option_ignored(option, reason)));
                read(source, self, name)
            }
            None => table::flows::read(source, self, name),
        }?;
        sites.warnings.extend(ignored);
        Ok(sites.finish(&self.covariates))
    }

    /// For the analysis crate: each option, by its name in the command, with its value if it was given.
    #[doc(hidden)]
    pub fn settings(&self) -> [(&'static str, Option<&str>); 7] {
        [
            ("column", self.column.as_deref()),
            ("by", self.site_column.as_deref()),
            ("site_in_each_column", self.site_in_each_column.then_some("true")),
            ("time_column", self.time_column.as_deref()),
            ("date_order", self.date_order.map(Named::name)),
            ("decimal_mark", self.decimal_mark.map(Named::name)),
            ("sheet", self.sheet.as_deref()),
        ]
    }

    /// For the analysis crate: the column that names the sites, if one was given.
    #[doc(hidden)]
    pub fn site_column(&self) -> Option<&str> {
        self.site_column.as_deref()
    }
}

pub(crate) fn option_ignored(option: &str, reason: &str) -> Warning {
    Warning::OptionIgnored { option: option.replace('_', "-"), reason: reason.to_owned() }
}
