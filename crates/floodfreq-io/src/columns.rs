//! Which column holds what.

use floodfreq_core::{Result, error};

use crate::cells::quoted;

const TIMES: [&str; 5] = ["datetime", "timestamp", "date", "time", "day"];
const YEARS: [&str; 6] = ["wateryear", "year", "wy", "yr", "annee", "année"];
const SITES: [&str; 10] = [
    "station",
    "site",
    "gauge",
    "gage",
    "stationid",
    "siteid",
    "siteno",
    "stationnumber",
    "river",
    "id",
];
const FLOWS: [&str; 11] = [
    "discharge",
    "flow",
    "streamflow",
    "q",
    "peak",
    "amax",
    "qmax",
    "debit",
    "débit",
    "cfs",
    "value",
];

/// The names that a user gave.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    pub(crate) flow: Option<String>,
    pub(crate) site: Option<String>,
    /// Whether a site column that is found by its name may be used.
    pub(crate) any_site: bool,
    pub(crate) time: Option<String>,
    pub(crate) covariates: Vec<String>,
}

pub(crate) struct Columns {
    pub(crate) flow: usize,
    /// The named site column, or else one that looks like it.
    pub(crate) site: Option<usize>,
    pub(crate) time: Option<usize>,
    /// The hour, where it stands apart from the date.
    pub(crate) clock: Option<usize>,
    pub(crate) year: Option<usize>,
    pub(crate) covariates: Vec<usize>,
}

impl Columns {
    pub(crate) fn choose(header: &[String], names: &Names) -> Result<Self> {
        let named =
            |name: &Option<String>| name.as_deref().map(|name| find(header, name)).transpose();
        let like = |words: &[&str]| {
            words.iter().find_map(|&word| {
                header
                    .iter()
                    .position(|name| name.to_lowercase().replace([' ', '_', '-', '.'], "") == word)
            })
        };
        let site = named(&names.site)?.or_else(|| like(&SITES));
        let year = like(&YEARS);
        let bare_pair = header.len() == 2 && header.iter().all(String::is_empty);
        let time =
            named(&names.time)?.or_else(|| like(&TIMES[..4])).or(year).or(bare_pair.then_some(0));
        let clock = like(&["time", "hour"]).filter(|_| time.is_some() && time == like(&["date"]));
        let covariates =
            names.covariates.iter().map(|name| find(header, name)).collect::<Result<Vec<_>>>()?;
        let others = || {
            (0..header.len()).filter(|&i| {
                ![site, time, clock, year, like(&TIMES[4..])].contains(&Some(i))
                    && !covariates.contains(&i)
            })
        };
        let is_flow = |&i: &usize| {
            header[i]
                .to_lowercase()
                .split(|c: char| !c.is_alphanumeric())
                .any(|word| FLOWS.contains(&word))
        };
        let mut candidates: Vec<usize> = others().filter(is_flow).collect();
        if candidates.is_empty() {
            candidates = others().collect();
        }
        let flow = match (named(&names.flow)?, &candidates[..]) {
            (Some(flow), _) | (None, &[flow]) => flow,
            _ => {
                return Err(error!(
                    Format,
                    "cannot tell which of the columns {} is the discharge; name it with --column",
                    list(header)
                ));
            }
        };
        Ok(Self { flow, site, time, clock, year, covariates })
    }
}

/// The one column with this name, in any letter case.
pub(crate) fn find(header: &[String], name: &str) -> Result<usize> {
    let mut matches =
        (0..header.len()).filter(|&i| header[i].to_lowercase() == name.trim().to_lowercase());
    match (matches.next(), matches.next()) {
        (Some(column), None) => Ok(column),
        (None, _) => Err(error!(
            Format,
            "there is no column {}; the columns are {}",
            quoted(name),
            list(header)
        )),
        _ => Err(error!(Format, "more than one column is named {}", quoted(name))),
    }
}

fn list(header: &[String]) -> String {
    let shown: Vec<String> = header.iter().take(12).map(|name| quoted(name)).collect();
    shown.join(", ") + if header.len() > shown.len() { ", ..." } else { "" }
}
