//! The ways to show a report. Each is a function of the report, and estimates nothing.

mod blocks;
mod columns;
mod csv;
#[cfg(feature = "plot")]
pub(crate) mod figures;
#[cfg(feature = "plot")]
mod listing;
#[cfg(feature = "plot")]
pub(crate) mod page;
#[cfg(feature = "plot")]
pub(crate) mod style;
mod table;
#[cfg(feature = "plot")]
mod words;

use std::fmt;
use std::io::{self, Write};

use serde::Serialize;

use crate::Report;

impl<S: Serialize, T: Serialize> Report<S, T> {
    /// The results as aligned text, rounded for reading, and then the version and the settings. It lacks
    /// the warnings, which `Display` adds.
    pub fn table(&self) -> String {
        let mut text = String::new();
        if self.sites.is_empty() {
            table::add(&mut text, self);
        } else {
            // A site at a time, so that thousands of them are never held twice.
            table::add(&mut text, &self.summary);
            self.sites.iter().for_each(|site| table::add(&mut text, site));
        }
        text + &table::footer(self.version, &self.settings)
    }

    /// Writes everything as JSON, at full precision. A number that is not finite is null.
    ///
    /// # Errors
    ///
    /// Those of the writer.
    pub fn write_json(&self, mut out: impl Write) -> io::Result<()> {
        serde_json::to_writer_pretty(&mut out as &mut dyn Write, self)?;
        writeln!(out)
    }

    /// Writes CSV, at full precision: a row for each site and return period, or flood, or score.
    ///
    /// # Errors
    ///
    /// Those of the writer.
    pub fn write_csv(&self, mut out: impl Write) -> io::Result<()>
    where
        T: Sync,
    {
        let mut head = serde_json::to_value(self.head())?;
        head["settings"] = self.settings.to_string().into();
        let sites = &self.sites;
        let site = |place: usize| serde_json::to_value(&sites[place]).unwrap_or_default();
        csv::write(&mut out, &head, sites.len(), &site, self.layout)
    }
}

impl<S: Serialize, T: Serialize> fmt::Display for Report<S, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.table())?;
        self.all_warnings().iter().try_for_each(|warning| writeln!(f, "warning: {warning}"))
    }
}
