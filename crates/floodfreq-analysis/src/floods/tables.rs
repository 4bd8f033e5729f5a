//! The side tables of a fit: historical floods, perception periods and realisations.

use std::ops::RangeInclusive;

use floodfreq_core::{Result, ensure, error};
use floodfreq_estimators::Flood;
use floodfreq_io::Table;
use ndarray::Array2;

use crate::TableInput;
use crate::report::Floods;

use crate::plan::history::Perception;

#[derive(Clone, Copy)]
pub(super) struct ListedFlood {
    pub(super) year: Option<i32>,
    /// With none, it is only known to have passed its perception threshold.
    pub(super) size: Option<Flood>,
}

pub(super) struct ListedPeriod {
    pub(super) years: RangeInclusive<i32>,
    pub(super) threshold: Perception,
    pub(super) upper_threshold: f64,
    pub(super) count: Option<usize>,
}

/// `unit` is that of the gauged record.
pub(super) fn floods(table: &Table, unit: Option<&str>) -> Result<Vec<ListedFlood>> {
    let lower = optional(table, "lower")?;
    let upper = optional(table, "upper")?;
    let column = match table.discharge_column() {
        Err(_) if table.has("lower") || table.has("upper") => None,
        column => Some(column?),
    };
    if let Some((own, unit)) = column.and_then(|name| table.unit(name)).zip(unit) {
        ensure!(
            own == unit,
            InvalidData,
            "these floods are in {own}, and the gauged ones in {unit}"
        );
    }
    let is_a_bound = |name: &&str| ["lower", "upper"].contains(&&*name.to_lowercase());
    let exact = match column.filter(|name| !is_a_bound(name)) {
        Some(name) => table.numbers(name)?,
        None => Vec::new(),
    };
    let years = if table.has("year") { years(table, "year")? } else { Vec::new() };
    let flood = |row: usize| {
        let size = match [&lower, &upper, &exact].map(|column| cell(column, row)) {
            [Some(lower), Some(upper), _] if lower == upper => Some(Flood::Exact(lower)),
            [Some(lower), Some(upper), _] => Some(Flood::Between(lower, upper)),
            [Some(lower), None, _] => Some(Flood::Above(lower)),
            [None, Some(upper), _] => Some(Flood::Below(upper)),
            [None, None, exact] => exact.map(Flood::Exact),
        };
        ListedFlood { year: years.get(row).copied(), size }
    };
    Ok((0..exact.len().max(lower.len()).max(upper.len())).map(flood).collect())
}

pub(super) fn periods(table: &Table) -> Result<Vec<ListedPeriod>> {
    let from = years(table, "from")?;
    let to = years(table, "to")?;
    let thresholds = table.complete_numbers("threshold")?;
    let sds = optional(table, "threshold_sd")?;
    let uppers = optional(table, "upper_threshold")?;
    let counts = optional(table, "count")?;
    let period = |row: usize| {
        let count = cell(&counts, row);
        ensure!(
            count.is_none_or(|count| count >= 0.0 && count.fract() == 0.0),
            InvalidData,
            "a count must be a whole number"
        );
        Ok(ListedPeriod {
            years: from[row]..=to[row],
            threshold: Perception { flow: thresholds[row], sd: cell(&sds, row).unwrap_or(0.0) },
            upper_threshold: cell(&uppers, row).unwrap_or(f64::INFINITY),
            count: count.map(|count| count as usize),
        })
    };
    (0..from.len()).map(period).collect()
}

/// Gives the floods the versions of them that an uncertain rating allows.
pub(crate) fn add_realisations(floods: &mut Floods, table: &TableInput) -> Result<()> {
    floods.realisations = Some(table.read(|table| realisations(table, floods.years()))?.into());
    Ok(())
}

/// One row for each version of the maxima of the `wanted` years, or of all the table's rows.
fn realisations(table: &Table, wanted: Option<&[i32]>) -> Result<Array2<f64>> {
    let names = table.header().iter().filter(|name| !name.eq_ignore_ascii_case("year"));
    let columns = names.map(|name| table.complete_numbers(name)).collect::<Result<Vec<_>>>()?;
    let rows: Vec<usize> = match wanted.filter(|_| table.has("year")) {
        Some(wanted) => {
            let listed = years(table, "year")?;
            let row = |year| {
                let row = listed.iter().position(|own| own == year);
                row.ok_or_else(|| error!(InvalidData, "there is no row for {year}"))
            };
            wanted.iter().map(row).collect::<Result<_>>()?
        }
        None => (0..columns.first().map_or(0, Vec::len)).collect(),
    };
    Ok(Array2::from_shape_fn([columns.len(), rows.len()], |(i, j)| columns[i][rows[j]]))
}

/// A column's numbers, or none if the table lacks it.
fn optional(table: &Table, name: &str) -> Result<Vec<Option<f64>>> {
    if table.has(name) { table.numbers(name) } else { Ok(Vec::new()) }
}

fn cell(column: &[Option<f64>], row: usize) -> Option<f64> {
    column.get(row).copied().flatten()
}

fn years(table: &Table, name: &str) -> Result<Vec<i32>> {
    let year = |year: f64| {
        ensure!(year.fract() == 0.0 && year.abs() < 1e6, InvalidData, "{year} is not a year");
        Ok(year as i32)
    };
    table.complete_numbers(name)?.into_iter().map(year).collect()
}
