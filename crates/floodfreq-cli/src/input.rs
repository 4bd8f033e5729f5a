//! The file of flows, and running a job on each of its sites.

use std::path::{Path, PathBuf};

use floodfreq::io::{Reader, Site, Table};
use floodfreq::{Result, Warning};
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::progress;
use crate::report::{merged, warning_list};

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct Input {
    /// A CSV file of flows, or - for standard input
    file: PathBuf,

    /// The column that holds the discharge [default: found by its name]
    #[arg(long, value_name = "NAME")]
    column: Option<String>,

    /// Make one site for each value of this column
    #[arg(long, value_name = "NAME")]
    by: Option<String>,

    /// The column that holds the date or year [default: found by its name]
    #[arg(long, value_name = "NAME")]
    time_column: Option<String>,
}

impl Input {
    pub fn path(&self) -> &Path {
        &self.file
    }

    pub fn site_column(&self) -> Option<&str> {
        self.by.as_deref()
    }

    /// The sites of a file that is expected to hold several, so that --by may be left out.
    pub fn many_sites(&self) -> Result<Vec<(String, Result<Site>)>> {
        self.sites(Reader::new().with_any_site_column())
    }

    fn sites(&self, reader: Reader) -> Result<Vec<(String, Result<Site>)>> {
        let reader = self.column.iter().fold(reader, Reader::with_column);
        let reader = self.by.iter().fold(reader, Reader::with_site_column);
        let reader = self.time_column.iter().fold(reader, Reader::with_time_column);
        if self.file.as_os_str() == "-" {
            reader.read_sites_from(std::io::stdin(), "stdin")
        } else {
            reader.read_sites(&self.file)
        }
    }

    /// Runs `job` on every site in parallel. It may add to the site's warnings.
    pub fn each_site(
        &self,
        job: impl Fn(Site, &mut Vec<Warning>) -> Result<Value> + Sync,
    ) -> Result<Vec<Value>> {
        self.each_site_of(Reader::new(), job)
    }

    /// As [`each_site`](Self::each_site), with a reader that has options of its own.
    pub fn each_site_of(
        &self,
        reader: Reader,
        job: impl Fn(Site, &mut Vec<Warning>) -> Result<Value> + Sync,
    ) -> Result<Vec<Value>> {
        let sites = self.sites(reader)?;
        let bar = progress::bar(sites.len(), "sites");
        let run = |(name, site): (String, Result<Site>)| {
            let entry = site_entry(&name, |warnings| job(site?, warnings));
            bar.inc(1);
            entry
        };
        Ok(sites.into_par_iter().map(run).collect())
    }
}

/// A site's part of a report: its name, what `job` gives or its error, and its warnings.
pub fn site_entry(name: &str, job: impl FnOnce(&mut Vec<Warning>) -> Result<Value>) -> Value {
    let mut warnings = Vec::new();
    let outcome = job(&mut warnings).unwrap_or_else(|error| {
        warnings.extend_from_slice(error.warnings());
        json!({ "error": error.to_string() })
    });
    merged([json!({ "site": name }), outcome, json!({ "warnings": warning_list(&warnings) })])
}

/// Reads a table, and names the file in any error about it.
pub fn from_file<T>(path: &Path, read: impl FnOnce(&Table) -> Result<T>) -> Result<T> {
    read(&Table::read(path)?).map_err(|error| error.with_context(path.display()))
}
