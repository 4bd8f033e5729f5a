//! Running a job on each site of a file.

use floodfreq::Result;
use floodfreq::io::SiteData;
use floodfreq::plot::Figure;
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::notes::{Detail, Notes};
use crate::progress;
use crate::report::{Report, merged, to_stderr, warning_list};

/// A page has the figures of this many sites at most.
const MOST_DRAWN: usize = 12;

pub struct Sites(pub Vec<(String, Result<SiteData>)>);

/// A site's part of a report.
pub struct Entry {
    pub json: Value,
    pub figures: Vec<Figure>,
}

impl Sites {
    /// Whether the file is one of peaks over a threshold of its own.
    pub fn are_peaks(&self) -> bool {
        self.any(|site| site.threshold_and_coverage().is_some())
    }

    /// Whether any site that could be read passes the test.
    pub fn any(&self, test: impl Fn(&SiteData) -> bool) -> bool {
        self.0.iter().any(|(_, site)| site.as_ref().is_ok_and(&test))
    }

    /// Runs `job` on every site in parallel.
    pub fn each(
        self,
        detail: Detail,
        job: impl Fn(SiteData, &mut Notes) -> Result<Value> + Sync,
    ) -> Vec<Entry> {
        if detail > Detail::Nothing && self.0.len() > MOST_DRAWN {
            to_stderr(format_args!("warning: the figure shows the first {MOST_DRAWN} sites"));
        }
        let bar = progress::bar(self.0.len(), "sites");
        let run = |(i, (name, site)): (usize, (String, Result<SiteData>))| {
            let title = site.as_ref().ok().and_then(SiteData::title).map(str::to_owned);
            let entry = Entry::new(
                &name,
                title.as_deref(),
                if i < MOST_DRAWN { detail } else { Detail::Nothing },
                |notes| {
                    let site = site?;
                    notes.unit = site.unit().map(str::to_owned);
                    job(site, notes)
                },
            );
            bar.inc(1);
            entry
        };
        self.0.into_par_iter().enumerate().map(run).collect()
    }
}

impl Entry {
    /// The site's name, what `job` gives or its error, and its warnings.
    pub fn new(
        name: &str,
        title: Option<&str>,
        detail: Detail,
        job: impl FnOnce(&mut Notes) -> Result<Value>,
    ) -> Self {
        let mut notes = Notes::new(detail);
        let outcome = job(&mut notes).unwrap_or_else(|error| {
            notes.warn(error.warnings());
            json!({ "error": error.to_string() })
        });
        let facts = json!({ "site": name, "title": title, "unit": notes.unit });
        Self {
            figures: notes
                .figures(&title.map_or(name.to_owned(), |title| format!("{title} ({name})"))),
            json: merged([facts, outcome, json!({ "warnings": warning_list(&notes.warnings) })]),
        }
    }
}

/// A report of some facts and then the sites. `rows` is as for [`Report::new`].
pub fn report(facts: Value, entries: Vec<Entry>, rows: &'static [&'static str]) -> Report {
    let (sites, figures): (Vec<Value>, Vec<_>) =
        entries.into_iter().map(|entry| (entry.json, entry.figures)).unzip();
    let mut json = facts;
    json["sites"] = sites.into();
    Report::new(json, rows).with_figures(figures.into_iter().flatten())
}
