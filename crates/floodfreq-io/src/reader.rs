use std::collections::HashMap;
use std::io::Read;
use std::path::Path;

use floodfreq_core::{Result, ensure};

use crate::cells::{self, quoted};
use crate::columns::{Columns, Names};
use crate::rows::{Rows, with_file};
use crate::site::{Row, Site, SiteBuilder};

/// Reads a file that holds one site, with the defaults of [`Reader`].
///
/// # Errors
///
/// As for [`Reader::read`].
pub fn read(path: impl AsRef<Path>) -> Result<Site> {
    Reader::new().read(path)
}

/// Reads flows from comma-separated UTF-8 text.
///
/// The discharge is the column with a name such as `discharge`, `flow` or `peak`, or else the only
/// one that is not a time or a site. The time is the one named `date`, `time` or `year`, if any.
///
/// An empty cell, `NA`, `Ice`, −999, −9999 and the like are missing values. Any other cell that
/// cannot be read is an error that gives its line.
#[derive(Clone, Debug, Default)]
pub struct Reader(Names);

impl Reader {
    /// A reader that finds the columns by their names.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the discharge from this column.
    #[must_use]
    pub fn with_column(self, name: impl Into<String>) -> Self {
        Self(Names { flow: Some(name.into()), ..self.0 })
    }

    /// Makes one site for each value of this column.
    #[must_use]
    pub fn with_site_column(self, name: impl Into<String>) -> Self {
        Self(Names { site: Some(name.into()), ..self.0 })
    }

    /// Makes one site for each value of the column named `station`, `site` or the like, if there is one.
    #[must_use]
    pub fn with_any_site_column(self) -> Self {
        Self(Names { any_site: true, ..self.0 })
    }

    /// Takes the time from this column.
    #[must_use]
    pub fn with_time_column(self, name: impl Into<String>) -> Self {
        Self(Names { time: Some(name.into()), ..self.0 })
    }

    /// Also keeps this column, as the next of a site's [covariates](Site::covariates).
    #[must_use]
    pub fn with_covariate(mut self, name: impl Into<String>) -> Self {
        self.0.covariates.push(name.into());
        self
    }

    /// Reads a file that holds one site.
    ///
    /// # Errors
    ///
    /// `Io` if the file cannot be read; `Format` if a cell cannot be, if the discharge column is in
    /// doubt, or if there are several sites.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Site> {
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
    /// site column, the one site is named for the file.
    ///
    /// # Errors
    ///
    /// `Io` if the file cannot be read; `Format` if it has no data, if the discharge column is in
    /// doubt, or if it holds several stations and no site column was named.
    pub fn read_sites(&self, path: impl AsRef<Path>) -> Result<Vec<(String, Result<Site>)>> {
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
    ) -> Result<Vec<(String, Result<Site>)>> {
        let mut rows = Rows::new(source)?;
        let columns = Columns::choose(&rows.header, &self.0)?;
        let mut sites: Vec<(String, Result<SiteBuilder>)> = Vec::new();
        let mut indices: HashMap<String, usize> = HashMap::new();
        let by_site = self.0.site.is_some() || (self.0.any_site && columns.site.is_some());
        let mut current = 0;
        while rows.advance()? {
            let site = columns.site.map_or("", |column| rows.cell(column));
            if sites.get(current).is_none_or(|(name, _)| name != site) {
                ensure!(!by_site || !site.is_empty(), Format, "line {} names no site", rows.line());
                ensure!(
                    by_site || sites.is_empty(),
                    Format,
                    "line {}: the column {1} has more than one value; if they are sites, give --by {1}",
                    rows.line(),
                    quoted(&rows.header[columns.site.unwrap_or(0)])
                );
                current = *indices.entry(site.to_owned()).or_insert(sites.len());
                if current == sites.len() {
                    sites.push((site.to_owned(), Ok(SiteBuilder::default())));
                }
            }
            if let Ok(builder) = &mut sites[current].1 {
                match parse(&rows, &columns) {
                    Ok(row) => builder.push(row, rows.line()),
                    Err(error) => {
                        sites[current].1 =
                            Err(error.with_context(format_args!("line {}", rows.line())))
                    }
                }
            }
        }
        ensure!(!sites.is_empty(), Format, "the file has a header but no data");
        let named = |site| if by_site { site } else { name.to_owned() };
        Ok(sites
            .into_iter()
            .map(|(site, builder)| (named(site), builder.map(SiteBuilder::finish)))
            .collect())
    }
}

fn parse(rows: &Rows<impl Read>, columns: &Columns) -> Result<Row> {
    rows.check_width()?;
    let time = match (columns.time, columns.clock) {
        (Some(date), Some(clock)) => {
            Some(cells::time(format!("{} {}", rows.cell(date), rows.cell(clock)).trim_end())?)
        }
        (Some(column), _) => Some(cells::time(rows.cell(column))?),
        (None, _) => None,
    };
    let year = columns.year.and_then(|column| rows.cell(column).parse().ok());
    let covariate = |&column: &usize| {
        cells::number(rows.cell(column)).or_else(|error| {
            cells::time(rows.cell(column)).map(|time| time.decimal_year()).or(Err(error))
        })
    };
    let covariates = columns.covariates.iter().map(covariate).collect::<Result<_>>()?;
    Ok(Row { flow: cells::number(rows.cell(columns.flow))?, time, year, covariates })
}
