//! The covariates that go with each flood.

use std::collections::HashMap;

use floodfreq_core::{Result, error};
use floodfreq_series::Time;
use ndarray::Array2;

use super::Observed;
use crate::plan::sampling::Sampling;
use crate::plan::trend::Covariates;
use crate::report::{CovariateRows, Floods, Notes};

/// About this many rows of a continuous record stand for all its observed time.
const BACKGROUND_ROWS: usize = 5000;

pub(crate) fn with_floods(
    site: Observed<'_>,
    sampling: &Sampling,
    covariates: &Covariates,
    notes: &mut Notes,
) -> Result<Floods> {
    let column = |name: &String| site.data.covariate(name);
    let columns: Vec<Vec<f64>> = covariates.names.iter().map(column).collect::<Result<_>>()?;
    let count = site.data.values().len();
    let times = site.data.times().unwrap_or_default().to_vec();
    let latest = (0..count).max_by_key(|&row| times.get(row));
    let latest = latest.ok_or_else(|| error!(InvalidData, "the site has no values"))?;
    let at =
        columns.iter().zip(&covariates.at).map(|(column, given)| given.unwrap_or(column[latest]));
    let at = at.collect();

    let season = site.years.season;
    let floods = super::gauged(site, sampling, notes)?;
    let table = |rows: &[usize]| {
        Array2::from_shape_fn([rows.len(), columns.len()], |(i, j)| columns[j][rows[i]])
    };
    let rows = match (&floods.record, &floods.times) {
        (Some(_), Some(of_floods)) => {
            // An odd stride keeps the sample from locking on to a daily pattern.
            let spread = (0..count).step_by((count / BACKGROUND_ROWS) | 1);
            let is_in = |&row: &usize| season.is_none_or(|season| season.contains(times[row]));
            let spread: Vec<usize> = spread.filter(is_in).collect();
            CovariateRows {
                of_floods: table(&rows_at(of_floods, &times)),
                background: Some(table(&spread)),
                at,
            }
        }
        _ => CovariateRows { of_floods: table(&floods.rows), background: None, at },
    };
    Ok(Floods { covariates: Some(Box::new(rows)), ..floods })
}

/// The last row of the file at each of the `wanted` times.
fn rows_at(wanted: &[Time], times: &[Time]) -> Vec<usize> {
    let is_wanted = |(_, time): &(usize, &Time)| wanted.binary_search(time).is_ok();
    let rows: HashMap<&Time, usize> =
        times.iter().enumerate().filter(is_wanted).map(|(row, time)| (time, row)).collect();
    wanted.iter().filter_map(|time| rows.get(time).copied()).collect()
}
