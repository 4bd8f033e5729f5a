//! Which column holds what.

use floodfreq_core::{Result, ensure, error};

use super::layout::Layout;
use super::names::{self, CLOCKS, DATES, DAYS, MINUTES, MONTHS, SITES, YEARS};
use crate::Reader;
use crate::cells::{is_date, is_number};
use crate::text::quoted;

/// The columns that make up a time.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TimeColumns {
    /// A date or a year.
    pub(crate) main: Option<usize>,
    pub(crate) year: Option<usize>,
    pub(crate) month: Option<usize>,
    /// Of the month, or of the year if there is no month.
    pub(crate) day: Option<usize>,
    pub(crate) clock: Option<usize>,
    pub(crate) minute: Option<usize>,
}

#[derive(Debug)]
pub(crate) struct Columns {
    /// One, or one for each site.
    pub(crate) flows: Vec<usize>,
    pub(crate) each_is_a_site: bool,
    /// The named site column, or else one that looks like it.
    pub(crate) site: Option<usize>,
    pub(crate) time: TimeColumns,
    pub(crate) covariates: Vec<usize>,
}

impl Columns {
    pub(crate) fn choose(layout: &Layout, options: &Reader) -> Result<Self> {
        let header = &layout.header;
        let named =
            |name: &Option<String>| name.as_deref().map(|name| find(header, name)).transpose();
        let (flow, site) = (
            named(&options.column)?,
            named(&options.site_column)?.or_else(|| names::position(header, &SITES)),
        );
        let time = TimeColumns::choose(layout, named(&options.time_column)?, [flow, site]);
        let covariate = |name: &String| {
            find(header, name).or_else(|error| {
                time.main.filter(|_| ["year", "time"].contains(&name.as_str())).ok_or(error)
            })
        };
        let covariates = options.covariates.iter().map(covariate).collect::<Result<Vec<_>>>()?;
        if let Some(flow) = flow {
            return Ok(Self { flows: vec![flow], each_is_a_site: false, site, time, covariates });
        }
        let taken = [site, time.main, time.year, time.month, time.day, time.clock, time.minute];
        let free: Vec<usize> = (0..header.len())
            .filter(|i| !taken.contains(&Some(*i)) && !covariates.contains(i))
            .collect();
        let is_text = |column| layout.mostly(column, |cell| !is_number(cell));
        let is_index = |column: usize| {
            header[column].is_empty() && free.len() > 1 && layout.holds_times(column)
        };
        let numeric: Vec<usize> =
            free.iter().copied().filter(|&column| !is_text(column) && !is_index(column)).collect();
        let among = |columns: &[usize]| {
            columns
                .iter()
                .copied()
                .filter(|&column| names::is_flow(&header[column]))
                .collect::<Vec<_>>()
        };
        let filled = numeric
            .iter()
            .copied()
            .filter(|&column| layout.mostly(column, is_number))
            .collect::<Vec<_>>();
        let are_sites = numeric
            .iter()
            .all(|&column| !header[column].is_empty() && !names::is_other(&header[column]));
        let plainly_sites = are_sites
            && among(&free).is_empty()
            && filled.len() > 2 - usize::from(options.many_sites);
        let each_is_a_site =
            options.site_in_each_column || (plainly_sites && time.main.is_some() && site.is_none());
        let choices = [among(&numeric), among(&free), filled, free.clone()];
        let flows = if each_is_a_site {
            numeric
        } else {
            choices.into_iter().find(|found| !found.is_empty()).unwrap_or_default()
        };
        ensure!(
            !flows.is_empty(),
            Format,
            "none of the columns {} holds a discharge",
            list(header)
        );
        ensure!(
            each_is_a_site || flows.len() == 1,
            Format,
            "line {}: cannot tell which of the columns {} is the discharge; choose one with --column, or give --site-in-each-column",
            layout.preamble.last().or(layout.sample.first()).map_or(1, |row| row.line),
            list(header)
        );
        Ok(Self { flows, each_is_a_site, site: site.filter(|_| !each_is_a_site), time, covariates })
    }
}

impl TimeColumns {
    fn choose(layout: &Layout, named: Option<usize>, taken: [Option<usize>; 2]) -> Self {
        let header = &layout.header;
        let like = |names: &[&str]| {
            names::position(header, names).filter(|&column| !taken.contains(&Some(column)))
        };
        let first = |test: &dyn Fn(usize) -> bool| {
            (0..header.len()).find(|&column| !taken.contains(&Some(column)) && test(column))
        };
        let year = like(&YEARS).or_else(|| {
            first(&|column| {
                names::has_word(&header[column], &["year"])
                    && !header[column].contains("last")
                    && layout.holds_times(column)
            })
        });
        // Beside a year, a column named "time" or "jour" is only a part.
        let date = like(&DATES).filter(|&column| {
            year.is_none()
                || layout.mostly(column, is_date)
                || header[column].eq_ignore_ascii_case("date")
        });
        let unnamed = || {
            first(&|column| {
                column == 0
                    && header.len() > 1
                    && !names::is_flow(&header[0])
                    && (layout.holds_times(0) || header == &["", ""])
            })
        };
        let main = named
            .or(date)
            .or_else(|| first(&|column| layout.mostly(column, is_date)))
            .or(year)
            .or_else(unnamed);
        let part = |names: &[&str], wanted: bool| {
            like(names).filter(|&column| wanted && main != Some(column))
        };
        let (month, day) = (part(&MONTHS, main.is_some()), part(&DAYS, main.is_some()));
        let clock = part(&CLOCKS, main.is_some() && (main != year || day.is_some()));
        Self { main, year, month, day, clock, minute: part(&MINUTES, clock.is_some()) }
    }
}

/// The one column with this name, in any letter case, or else with this number.
pub(crate) fn find(header: &[String], name: &str) -> Result<usize> {
    let wanted = name.trim().to_lowercase();
    let mut matches = (0..header.len()).filter(|&i| header[i].to_lowercase() == wanted);
    let numbered = || {
        wanted
            .parse::<usize>()
            .ok()
            .filter(|number| (1..=header.len()).contains(number))
            .map(|number| number - 1)
    };
    match (matches.next().or_else(numbered), matches.next()) {
        (Some(column), None) => Ok(column),
        (None, _) => Err(error!(
            Format,
            "there is no column {}; the columns are {}",
            quoted(name),
            list(header)
        )),
        _ => Err(error!(Format, "more than one column is named {}; give its number", quoted(name))),
    }
}

fn list(header: &[String]) -> String {
    let shown = |(name, number): (&String, usize)| {
        if name.is_empty() { number.to_string() } else { quoted(name) }
    };
    let shown: Vec<String> = header.iter().zip(1..=12).map(shown).collect();
    shown.join(", ") + if header.len() > shown.len() { ", ..." } else { "" }
}
