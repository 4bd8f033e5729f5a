//! The catchment descriptors of a region.

use std::collections::{HashMap, HashSet};

use floodfreq_core::{Result, Warning, ensure};
use floodfreq_io::Table;
use floodfreq_regional::{Catchment, Position, Region, Site, suits_logarithm};

use super::checks::require;
use super::contents::Contents;
use super::recorder::Recorder;
use crate::options::CatchmentOptions;

/// Before a column's name, for its logarithm.
pub(crate) const LOGARITHM: &str = "ln:";

/// Each site's descriptors, after any logarithm.
#[derive(Default)]
pub(crate) struct Descriptors {
    pub(crate) names: Vec<String>,
    /// In the order of the table.
    pub(crate) sites: Vec<String>,
    rows: HashMap<String, Vec<f64>>,
    positions: HashMap<String, Position>,
    /// For a map: east and north, in one unit.
    pub(crate) places: Vec<(String, [f64; 2])>,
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
        options.coordinates.needs_option(&options.sites)?;
        let coordinates = settings.get(&options.coordinates).unwrap_or_default();
        require(
            matches!(coordinates.len(), 0 | 2),
            "--coordinates names two columns, such as easting,northing",
        )?;
        let is_twice = matches!(&coordinates[..], [x, y] if x.eq_ignore_ascii_case(y));
        require(!is_twice, "--coordinates names two columns that differ")?;
        let Some(table) = settings.get(&options.sites) else { return Ok(Self::default()) };
        let chosen = options.descriptors.value.clone();
        let descriptors =
            table.read(|table| Self::read(table, site_column, chosen, &coordinates, contents))?;
        settings.set(&options.descriptors, &descriptors.names);
        settings.warn(descriptors.doubt().filter(|_| !options.descriptors.is_given()));
        check_one_unit(contents)?;
        Ok(descriptors)
    }

    fn read(
        table: &Table,
        site_column: Option<&str>,
        chosen: Option<Vec<String>>,
        coordinates: &[String],
        contents: Contents<'_>,
    ) -> Result<Self> {
        let key = site_column.filter(|name| table.has(name)).unwrap_or(table.site_column());
        let names =
            chosen.map_or_else(|| numeric_columns(table, key, coordinates, contents), Ok)?;
        ensure!(
            !names.is_empty() || !coordinates.is_empty(),
            InvalidData,
            "it has no numeric column"
        );
        let transformed = |name: &String| match name.strip_prefix(LOGARITHM) {
            Some(name) => Ok(numbers(table, name)?.into_iter().map(f64::ln).collect()),
            None => numbers(table, name),
        };
        let columns: Vec<Vec<f64>> = names.iter().map(transformed).collect::<Result<_>>()?;
        let mut rows = HashMap::new();
        let sites: Vec<String> = table.text(key)?.into_iter().map(String::from).collect();
        for (i, site) in sites.iter().enumerate() {
            let row = columns.iter().map(|column| column[i]).collect();
            let earlier = rows.insert(site.to_string(), row);
            ensure!(earlier.is_none(), InvalidData, "the site {site} has two rows");
        }
        let mut descriptors = Self { names, sites, rows, ..Self::default() };
        if let [x, y] = coordinates {
            descriptors.locate(table, x, y)?;
        }
        Ok(descriptors)
    }

    /// If one column is named as a latitude they are in degrees, in either order.
    fn locate(&mut self, table: &Table, x: &str, y: &str) -> Result<()> {
        let is_latitude = |name: &str| {
            let name = name.to_lowercase();
            name.split(|c: char| !c.is_alphabetic()).any(|word| word.starts_with("lat"))
        };
        let (x, y) = if is_latitude(x) { (y, x) } else { (x, y) };
        let position = if is_latitude(y) { Position::geographic } else { Position::planar };
        for (site, (x, y)) in
            self.sites.iter().zip(table.numbers(x)?.into_iter().zip(table.numbers(y)?))
        {
            if let Some((x, y)) = x.zip(y) {
                self.positions.insert(
                    site.clone(),
                    position(x, y).map_err(|error| error.with_context(site))?,
                );
                self.places.push((site.clone(), [x, y]));
            }
        }
        if is_latitude(y) {
            // A degree of longitude is shorter by the cosine of the latitude.
            let latitude = self.places.iter().map(|(_, [_, north])| north).sum::<f64>()
                / self.places.len() as f64;
            self.places.iter_mut().for_each(|(_, [east, _])| *east *= latitude.to_radians().cos());
        }
        Ok(())
    }

    /// A position is seldom meant as a measure of likeness.
    fn doubt(&self) -> Option<Warning> {
        const POSITIONS: [&str; 8] =
            ["easting", "northing", "longitude", "latitude", "lon", "lat", "x", "y"];
        let is_position = |name: &&str| POSITIONS.iter().any(|own| own.eq_ignore_ascii_case(name));
        let columns: Vec<String> = self.columns().filter(is_position).map(String::from).collect();
        (!columns.is_empty()).then_some(Warning::CoordinatesAsDescriptors { columns })
    }

    /// The name of each in the table.
    fn columns(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(|name| name.strip_prefix(LOGARITHM).unwrap_or(name))
    }

    /// The columns in which a site has no value, or one that has no logarithm.
    pub(crate) fn lacking(&self, site: &str) -> Vec<&str> {
        let row = self.of(site);
        self.columns()
            .zip(row)
            .filter(|(_, value)| !value.is_finite())
            .map(|(name, _)| name)
            .collect()
    }

    /// The site with its descriptors and its position.
    pub(crate) fn describe(&self, site: Site) -> Site {
        let descriptors = self.of(site.name());
        let position = self.positions.get(site.name()).copied();
        position.into_iter().fold(site.with_descriptors(&descriptors), Site::with_position)
    }

    /// What to ask a network of these sites about the one of this name, which need not be among them.
    pub(crate) fn catchment(&self, sites: &Region, name: &str) -> Catchment {
        match sites.site(name) {
            Ok(site) => site.into(),
            Err(_) => {
                let position = self.positions.get(name).copied();
                position.into_iter().fold(Catchment::new(&self.of(name)), Catchment::with_position)
            }
        }
    }

    pub(crate) fn has(&self, site: &str) -> bool {
        self.rows.contains_key(site)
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
fn numeric_columns(
    table: &Table,
    key: &str,
    coordinates: &[String],
    contents: Contents<'_>,
) -> Result<Vec<String>> {
    let is_number = |cell: &str| cell.replace(',', ".").parse::<f64>().is_ok_and(f64::is_finite);
    let mut names = Vec::new();
    let sites = table.text(key)?;
    let gauged = contents.names().collect::<HashSet<_>>();
    let is_taken = |name: &str| {
        name.eq_ignore_ascii_case(key)
            || coordinates.iter().any(|own| own.eq_ignore_ascii_case(name))
    };
    for name in table.header().iter().filter(|name| !is_taken(name)) {
        if table.text(name)?.iter().any(|cell| is_number(cell)) {
            // The row of an ungauged site must not change the model of the others.
            let all = numbers(table, name)?;
            let of_gauged =
                all.iter().zip(&sites).filter(|(_, site)| gauged.contains(site.as_ref()));
            let of_gauged: Vec<f64> = of_gauged.map(|(&value, _)| value).collect();
            let is_skewed = suits_logarithm(if of_gauged.is_empty() { &all } else { &of_gauged });
            let prefix = if is_skewed { LOGARITHM } else { "" };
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
