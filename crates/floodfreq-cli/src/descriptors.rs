//! The file of catchment descriptors, and the size of a pooling group.

use std::collections::HashMap;
use std::path::PathBuf;

use floodfreq::Result;
use floodfreq::io::Table;
use floodfreq::regional::suits_logarithm;

use crate::failure::invalid;
use crate::input::from_file;
use crate::sites::Sites;

#[derive(clap::Args)]
#[command(next_help_heading = "Catchments")]
pub struct DescriptorOptions {
    /// A table with a row of descriptors for each site, named in the site column or the first
    #[arg(long, value_name = "FILE")]
    sites: Option<PathBuf>,

    /// The columns to use, such as ln:area,ln:saar,bfihost [default: every numeric one, as its
    /// logarithm if it is positive and skewed]
    #[arg(long, value_name = "[ln:]NAME,...", value_delimiter = ',', requires = "sites")]
    descriptors: Vec<String>,

    /// Pool the most similar catchments up to this many floods [default: 500; for a region's index
    /// flood, every site]
    #[arg(long, value_name = "N", requires = "sites")]
    pub station_years: Option<usize>,
}

/// Each site's descriptors, after any logarithm.
#[derive(Default)]
pub struct Descriptors {
    pub names: Vec<String>,
    rows: HashMap<String, Vec<f64>>,
}

impl DescriptorOptions {
    pub const USUAL_STATION_YEARS: usize = 500;

    pub fn read(&self, site_column: Option<&str>) -> Result<Descriptors> {
        self.sites.as_deref().map_or(Ok(Descriptors::default()), |path| {
            from_file(path, |table| self.choose(table, site_column))
        })
    }

    fn choose(&self, table: &Table, site_column: Option<&str>) -> Result<Descriptors> {
        let key = site_column.filter(|name| table.has(name)).unwrap_or(table.site_column());
        let column = |name: &str| {
            Ok(table
                .numbers(name)?
                .into_iter()
                .map(|x| x.unwrap_or(f64::NAN))
                .collect::<Vec<f64>>())
        };
        let mut names = self.descriptors.clone();
        if names.is_empty() {
            for name in table.header().iter().filter(|name| !name.eq_ignore_ascii_case(key)) {
                // A column with some numbers is meant to be numeric, so a bad cell in it is an error.
                if table
                    .text(name)?
                    .iter()
                    .any(|cell| cell.replace(',', ".").parse::<f64>().is_ok_and(f64::is_finite))
                {
                    names.push(format!(
                        "{}{name}",
                        if suits_logarithm(&column(name)?) { "ln:" } else { "" }
                    ));
                }
            }
        }
        if names.is_empty() {
            return Err(invalid("it has no numeric column"));
        }
        let transformed = |name: &String| match name.strip_prefix("ln:") {
            Some(name) => Ok(column(name)?.into_iter().map(f64::ln).collect()),
            None => column(name),
        };
        let columns: Vec<Vec<f64>> = names.iter().map(transformed).collect::<Result<_>>()?;
        let mut rows = HashMap::new();
        for (i, site) in table.text(key)?.into_iter().enumerate() {
            if rows
                .insert(site.to_string(), columns.iter().map(|column| column[i]).collect())
                .is_some()
            {
                return Err(invalid(format!("the site {site} has two rows")));
            }
        }
        Ok(Descriptors { names, rows })
    }
}

impl Descriptors {
    /// If there are any, refuses sites that state different units, which a regression on them would mix.
    pub fn check_units(&self, sites: &Sites) -> Result<()> {
        let mut units =
            sites.0.iter().filter_map(|(name, site)| Some((name, site.as_ref().ok()?.unit()?)));
        if !self.names.is_empty()
            && let Some((first, unit)) = units.next()
            && let Some((name, own)) = units.find(|&(_, own)| own != unit)
        {
            return Err(invalid(format!(
                "{first} is in {unit} and {name} in {own}; with --sites they need one unit"
            )));
        }
        Ok(())
    }

    /// A site's descriptors, with NaN for those that it lacks.
    pub fn of(&self, site: &str) -> Vec<f64> {
        self.rows.get(site).cloned().unwrap_or_else(|| vec![f64::NAN; self.names.len()])
    }

    /// A site's descriptors if it has them all, and otherwise none.
    pub fn complete(&self, site: &str) -> &[f64] {
        self.rows
            .get(site)
            .filter(|row| row.iter().all(|x| x.is_finite()))
            .map_or(&[], Vec::as_slice)
    }
}
