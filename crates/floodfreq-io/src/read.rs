//! A file's way from bytes to sites.

use std::collections::HashMap;
use std::io::Read;
use std::path::Path;

use floodfreq_core::{Result, ensure, error};

use crate::options::{Reader, option_ignored};
use crate::sites::SiteData;
use crate::specification::{self, Specification};
use crate::text::{Source, with_file};
use crate::{body, dialects};

/// Reads a file that holds one site, with the defaults of [`Reader`].
///
/// # Errors
///
/// As for [`Reader::read`].
pub fn read(path: impl AsRef<Path>) -> Result<SiteData> {
    Reader::new().read(path)
}

impl Reader {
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
        ensure!(
            !specification::is_named_as_one(path.as_ref()),
            Format,
            "{} is a PeakFQ specification, which only fit runs; give the file of peaks that it names",
            path.as_ref().display()
        );
        let name = path.as_ref().file_stem().unwrap_or_default().to_string_lossy();
        with_file(path.as_ref(), |file| self.read_sites_from(file, &name))
    }

    /// For the analysis crate: as [`read_sites`](Self::read_sites), but a PeakFQ specification gives its own
    /// stations, each with what it says of them.
    #[doc(hidden)]
    pub fn read_specified_sites(&self, path: &Path) -> Result<Vec<(String, Result<SiteData>)>> {
        if !specification::is_named_as_one(path) {
            return self.read_sites(path);
        }
        let Specification { data_file, stations } = Specification::read(path)?;
        let sites: HashMap<String, Result<SiteData>> =
            self.read_sites(&data_file)?.into_iter().collect();
        let specified = |(name, station): (String, Result<_>)| {
            let absent = || error!(Format, "{} has no peaks of this station", data_file.display());
            let site = station.and_then(|station| {
                let site = sites.get(&name).ok_or_else(absent)?.clone()?;
                Ok(SiteData { specification: Some(station), ..site })
            });
            (name, site)
        };
        Ok(stations.into_iter().map(specified).collect())
    }

    /// As [`read_sites`](Self::read_sites), from any source. `name` stands for the file's.
    ///
    /// # Errors
    ///
    /// As for [`read_sites`](Self::read_sites).
    pub fn read_sites_from(
        &self,
        mut source: impl Read,
        name: &str,
    ) -> Result<Vec<(String, Result<SiteData>)>> {
        self.read_any(&mut source, name)
    }

    /// It is not generic, so that the readers are compiled once.
    fn read_any(
        &self,
        source: &mut dyn Read,
        name: &str,
    ) -> Result<Vec<(String, Result<SiteData>)>> {
        ensure!(
            self.century_start.is_none_or(|year| (0..9900).contains(&year)),
            InvalidArgument,
            "--century-start is a year of four digits, such as 1900"
        );
        let source = Source::new(source, self.sheet.as_deref())?;
        let mut ignored = Vec::new();
        if self.sheet.is_some() && !source.is_sheet {
            ignored.push(option_ignored("sheet", "the file is not a workbook"));
        }
        let source = dialects::as_table(source, name)?;
        let mut sites = match dialects::line_format(&source)? {
            Some(read) => {
                let unused = self.settings().into_iter().filter(|(option, value)| {
                    value.is_some() && !["column", "sheet"].contains(option)
                });
                let reason = "the file's format fixes how it is read";
                ignored.extend(unused.map(|(option, _)| option_ignored(option, reason)));
                read(source, self, name)
            }
            None => body::read(source, self, name),
        }?;
        sites.warnings.extend(ignored);
        Ok(sites.finish(&self.covariates, self.quantity.as_deref()))
    }
}
