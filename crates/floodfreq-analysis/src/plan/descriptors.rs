//! The catchment descriptors of a region.

use std::collections::HashMap;

use floodfreq_core::{Result, ensure};
use floodfreq_io::Table;
use floodfreq_regional::suits_logarithm;

use super::contents::Contents;
use super::recorder::Recorder;
use crate::options::CatchmentOptions;

/// Before a column's name, for its logarithm.
const LOGARITHM: &str = "ln:";

/// Each site's descriptors, after any logarithm.
#[derive(Default)]
pub(crate) struct Descriptors {
    pub(crate) names: Vec<String>,
    rows: HashMap<String, Vec<f64>>,
}

impl Descriptors {
    /// `site_column` names the sites in the file of flows, and so perhaps in this table.
    pub(super) fn new(
        options: &CatchmentOptions,
        site_column: Option<&str>,
        contents: Contents<'_>,
        settings: &mut Recorder,
    ) -> Result<Self> {
        options.descriptors.needs_option(&options.sites)?;
        options.station_years.needs_option(&options.sites)?;
        let Some(table) = settings.get(&options.sites) else { return Ok(Self::default()) };
        let chosen = options.descriptors.value.clone();
        let descriptors = table.read(|table| Self::read(table, site_column, chosen))?;
        settings.set(&options.descriptors, &descriptors.names);
        check_one_unit(contents)?;
        Ok(descriptors)
    }

    fn read(table: &Table, site_column: Option<&str>, chosen: Option<Vec<String>>) -> Result<Self> {
        let key = site_column.filter(|name| table.has(name)).unwrap_or(table.site_column());
        let names = chosen.map_or_else(|| numeric_columns(table, key), Ok)?;
        ensure!(!names.is_empty(), InvalidData, "it has no numeric column");
        let transformed = |name: &String| match name.strip_prefix(LOGARITHM) {
            Some(name) => Ok(numbers(table, name)?.into_iter().map(f64::ln).collect()),
            None => numbers(table, name),
        };
        let columns: Vec<Vec<f64>> = names.iter().map(transformed).collect::<Result<_>>()?;
        let mut rows = HashMap::new();
        for (i, site) in table.text(key)?.into_iter().enumerate() {
            let row = columns.iter().map(|column| column[i]).collect();
            let earlier = rows.insert(site.to_string(), row);
            ensure!(earlier.is_none(), InvalidData, "the site {site} has two rows");
        }
        Ok(Self { names, rows })
    }

    /// A site's descriptors, with NaN for those that it lacks.
    pub(crate) fn of(&self, site: &str) -> Vec<f64> {
        self.rows.get(site).cloned().unwrap_or_else(|| vec![f64::NAN; self.names.len()])
    }

    /// A site's descriptors if it has them all, and otherwise none.
    pub(crate) fn complete(&self, site: &str) -> &[f64] {
        let row = self.rows.get(site).filter(|row| row.iter().all(|x| x.is_finite()));
        row.map_or(&[], Vec::as_slice)
    }

    pub(crate) fn lacks_any(&self, site: &str) -> bool {
        self.complete(site).len() < self.names.len()
    }
}

/// With NaN for a missing one.
fn numbers(table: &Table, name: &str) -> Result<Vec<f64>> {
    Ok(table.numbers(name)?.into_iter().map(|x| x.unwrap_or(f64::NAN)).collect())
}

/// A column with some numbers is meant to be numeric, so a bad cell in it is an error.
fn numeric_columns(table: &Table, key: &str) -> Result<Vec<String>> {
    let is_number = |cell: &str| cell.replace(',', ".").parse::<f64>().is_ok_and(f64::is_finite);
    let mut names = Vec::new();
    for name in table.header().iter().filter(|name| !name.eq_ignore_ascii_case(key)) {
        if table.text(name)?.iter().any(|cell| is_number(cell)) {
            let prefix = if suits_logarithm(&numbers(table, name)?) { LOGARITHM } else { "" };
            names.push(format!("{prefix}{name}"));
        }
    }
    Ok(names)
}

/// A regression on descriptors would mix sites that state different units.
fn check_one_unit(contents: Contents<'_>) -> Result<()> {
    let mut units = contents.named_sites().filter_map(|(name, site)| Some((name, site.unit()?)));
    let Some((first, unit)) = units.next() else { return Ok(()) };
    units.try_for_each(|(name, own)| {
        ensure!(
            own == unit,
            InvalidData,
            "{first} is in {unit} and {name} in {own}; with --sites they need one unit"
        );
        Ok(())
    })
}
