//! The options and files that add historical floods and an uncertain rating to a record.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use floodfreq::io::Table;
use floodfreq::prelude::*;
use floodfreq::{Result, Warning};
use ndarray::Array2;

use crate::failure::{Failure, finite, invalid, positive, require};
use crate::input::from_file;
use crate::notes::Notes;

#[derive(clap::Args)]
#[command(next_help_heading = "Historical floods and an uncertain rating")]
pub struct HistoryOptions {
    /// Every historical flood above this flow left a record; SD makes it uncertain
    #[arg(long, value_name = "S[,SD]", value_parser = threshold, requires = "historical_years")]
    perception_threshold: Option<(f64, f64)>,

    /// The length of the historical period, or the range in which it lies
    #[arg(long, value_name = "N|LOW..HIGH", value_parser = years)]
    historical_years: Option<RangeInclusive<f64>>,

    /// The number of floods above the perception threshold, if their sizes are unknown
    #[arg(long, value_name = "K", requires = "perception_threshold")]
    historical_count: Option<usize>,

    /// The floods themselves: a year, and a discharge or the columns lower and upper. With no
    /// threshold they are taken to be the largest of their period. They join any historic peaks of FILE
    #[arg(long, value_name = "FILE")]
    historical_floods: Option<PathBuf>,

    /// Several periods: the columns from, to and threshold, and optionally threshold_sd and count
    #[arg(long, value_name = "FILE", conflicts_with_all = ["perception_threshold", "historical_years"])]
    perception_periods: Option<PathBuf>,

    /// Take a flood below its perception threshold as a year below it, and not as an error
    #[arg(long)]
    drop_floods_below_threshold: bool,

    /// Other versions of the annual maxima: a column of years, and one column for each version
    #[arg(long, value_name = "FILE", conflicts_with = "peaks")]
    realisations: Option<PathBuf>,
}

fn threshold(text: &str) -> Result<(f64, f64), String> {
    text.split_once(',')
        .map_or_else(|| Ok((finite(text)?, 0.0)), |(mean, sd)| Ok((finite(mean)?, positive(sd)?)))
}

fn years(text: &str) -> Result<RangeInclusive<f64>, String> {
    let (low, high) = text.split_once("..").unwrap_or((text, text));
    Some(positive(low)?..=positive(high)?)
        .filter(|range| !range.is_empty())
        .ok_or_else(|| "the shorter length comes first".to_owned())
}

/// A historical flood's year, if the file has years, and its size, if that is known.
type Entry = (Option<i32>, Option<Flood>);

impl HistoryOptions {
    pub fn is_given(&self) -> bool {
        self.has_periods()
            || self.historical_floods.is_some()
            || self.drop_floods_below_threshold
            || self.has_realisations()
    }

    pub fn has_periods(&self) -> bool {
        self.historical_years.is_some() || self.perception_periods.is_some()
    }

    pub fn has_realisations(&self) -> bool {
        self.realisations.is_some()
    }

    /// `in_file` says whether the file of flows has historic peaks of its own.
    pub fn check(&self, in_file: bool) -> Result<(), Failure> {
        let floods = self.historical_floods.is_some();
        require(
            self.historical_years.is_none() || floods || in_file || self.historical_count.is_some(),
            "--historical-years needs --historical-count or --historical-floods",
        )?;
        require(
            !floods || self.has_periods(),
            "--historical-floods needs --historical-years or --perception-periods",
        )?;
        require(
            !self.drop_floods_below_threshold || (self.has_periods() && (floods || in_file)),
            "--drop-floods-below-threshold needs historical floods and their period",
        )
    }

    /// Adds the historical periods to a gauged record. The `historic` peaks of its file
    /// join them, unless --historical-floods has that year too.
    pub fn add_to(
        &self,
        gauged: Evidence,
        historic: &[(i32, Flood)],
        notes: &mut Notes,
    ) -> Result<Evidence> {
        let read = |path| from_file(path, |table| read_floods(table, notes.unit()));
        let mut entries = self.historical_floods.as_deref().map_or(Ok(Vec::new()), read)?;
        if !historic.is_empty() && entries.iter().any(|(year, _)| year.is_none()) {
            return Err(invalid(
                "the record has historic peaks of its own, so --historical-floods needs a column of years",
            ));
        }
        let listed: Vec<i32> = entries.iter().filter_map(|&(year, _)| year).collect();
        let others = historic.iter().filter(|(year, _)| !listed.contains(year));
        entries.extend(others.map(|&(year, flood)| (Some(year), Some(flood))));
        let mut years: Vec<i32> = entries.iter().filter_map(|&(year, _)| year).collect();
        years.sort_unstable();
        if let Some(year) = years.iter().find(|year| gauged.gauged_years().contains(year)) {
            return Err(invalid(format!(
                "the historical flood of {year} overlaps the gauged record"
            )));
        }
        if let Some(pair) = years
            .windows(2)
            .find(|pair| pair[0] == pair[1] && gauged.threshold_and_years().is_none())
        {
            return Err(invalid(format!(
                "there are two historical floods in {}; keep the year's largest",
                pair[0]
            )));
        }
        let mut dropped = Vec::new();
        let periods = match (&self.perception_periods, &self.historical_years) {
            (Some(path), _) => {
                from_file(path, |table| self.read_periods(table, &entries, &mut dropped))?
            }
            (None, Some(length)) => {
                if years
                    .first()
                    .zip(years.last())
                    .is_some_and(|(first, last)| f64::from(last - first) >= *length.end())
                {
                    return Err(invalid(format!(
                        "the historical floods span more than the period's {} years",
                        length.end()
                    )));
                }
                let smallest = entries
                    .iter()
                    .filter_map(|entry| Some(entry.1?.bounds().0))
                    .fold(f64::INFINITY, f64::min);
                let threshold = self.perception_threshold.unwrap_or((smallest, 0.0));
                vec![self.period(
                    threshold,
                    length.clone(),
                    self.historical_count,
                    &entries,
                    &mut dropped,
                )?]
            }
            (None, None) => Vec::new(),
        };
        notes.warn(
            (!dropped.is_empty()).then_some(Warning::FloodsBelowThreshold { years: dropped }),
        );
        periods.into_iter().try_fold(gauged, Evidence::with_period)
    }

    fn period(
        &self,
        (threshold, sd): (f64, f64),
        years: RangeInclusive<f64>,
        count: Option<usize>,
        entries: &[Entry],
        dropped: &mut Vec<i32>,
    ) -> Result<PerceptionPeriod> {
        let mut floods = Vec::new();
        for &(year, flood) in entries {
            // A flood of unknown size is only known to be above the threshold, wherever that lies.
            match flood.unwrap_or(Flood::Above(threshold - 40.0 * sd)) {
                flood if flood.reaches(threshold) => floods.push(flood),
                _ if self.drop_floods_below_threshold => dropped.extend(year),
                flood => {
                    let year = year.map(|year| format!(" in {year}")).unwrap_or_default();
                    let remedy = "lower the threshold or give --drop-floods-below-threshold";
                    return Err(invalid(format!(
                        "the historical flood {flood}{year} is below its perception threshold {threshold}; {remedy}"
                    )));
                }
            }
        }
        let period = match count {
            Some(count) if floods.is_empty() => {
                PerceptionPeriod::from_count(threshold, *years.end(), count)
            }
            Some(count) if count != floods.len() => Err(invalid(format!(
                "{count} historical floods are counted, but {} are listed",
                floods.len()
            ))),
            _ => PerceptionPeriod::from_floods(threshold, *years.end(), floods),
        };
        period?.with_uncertain_threshold(sd)?.with_uncertain_years(years)
    }

    fn read_periods(
        &self,
        table: &Table,
        entries: &[Entry],
        dropped: &mut Vec<i32>,
    ) -> Result<Vec<PerceptionPeriod>> {
        let (from, to, thresholds) =
            (whole(table, "from")?, whole(table, "to")?, table.complete_numbers("threshold")?);
        let (sds, counts) = (optional(table, "threshold_sd")?, optional(table, "count")?);
        let within =
            |i: usize, entry: &Entry| entry.0.is_some_and(|year| (from[i]..=to[i]).contains(&year));
        if let Some((year, _)) =
            entries.iter().find(|entry| !(0..from.len()).any(|i| within(i, entry)))
        {
            return Err(invalid(
                year.map_or("the historical floods need a column of years".to_owned(), |year| {
                    format!("the flood of {year} is in no period")
                }),
            ));
        }
        let period = |i: usize| {
            let count = counts.get(i).copied().flatten();
            if count.is_some_and(|count| count < 0.0 || count.fract() != 0.0) {
                return Err(invalid("a count must be a whole number"));
            }
            let own: Vec<Entry> =
                entries.iter().copied().filter(|entry| within(i, entry)).collect();
            let (threshold, length) = (
                (thresholds[i], sds.get(i).copied().flatten().unwrap_or(0.0)),
                f64::from(to[i] - from[i] + 1),
            );
            Ok(self
                .period(
                    threshold,
                    length..=length,
                    count.map(|count| count as usize),
                    &own,
                    dropped,
                )?
                .ending_in(to[i]))
        };
        (0..from.len()).map(period).collect()
    }

    /// One row for each version of the maxima of these years, or of all the file's rows.
    pub fn realisations(&self, years: Option<&[i32]>) -> Result<Option<Array2<f64>>> {
        let read = |table: &Table| {
            let names = table.header().iter().filter(|name| !name.eq_ignore_ascii_case("year"));
            let columns =
                names.map(|name| table.complete_numbers(name)).collect::<Result<Vec<_>>>()?;
            let rows: Vec<usize> = match years.filter(|_| table.has("year")) {
                Some(years) => {
                    let own = whole(table, "year")?;
                    let row = |year| {
                        own.iter()
                            .position(|own| own == year)
                            .ok_or_else(|| invalid(format!("there is no row for {year}")))
                    };
                    years.iter().map(row).collect::<Result<_>>()?
                }
                None => (0..columns.first().map_or(0, Vec::len)).collect(),
            };
            Ok(Array2::from_shape_fn([columns.len(), rows.len()], |(i, j)| columns[i][rows[j]]))
        };
        self.realisations.as_deref().map(|path| from_file(path, read)).transpose()
    }
}

/// `unit` is that of the gauged record.
fn read_floods(table: &Table, unit: Option<&str>) -> Result<Vec<Entry>> {
    let (lower, upper) = (optional(table, "lower")?, optional(table, "upper")?);
    let bounded = table.has("lower") || table.has("upper");
    let column = table
        .discharge_column()
        .map(Some)
        .or_else(|error| if bounded { Ok(None) } else { Err(error) })?;
    if let Some((own, unit)) =
        column.and_then(|name| table.unit(name)).zip(unit).filter(|(own, unit)| own != unit)
    {
        return Err(invalid(format!("these floods are in {own}, and the gauged ones in {unit}")));
    }
    let exact = column
        .filter(|name| !["lower", "upper"].contains(&&*name.to_lowercase()))
        .map_or(Ok(Vec::new()), |name| table.numbers(name))?;
    let years = if table.has("year") { whole(table, "year")? } else { Vec::new() };
    let entry = |i: usize| {
        let flood = match [&lower, &upper, &exact].map(|column| column.get(i).copied().flatten()) {
            [Some(lower), Some(upper), _] => Some(if lower == upper {
                Flood::Exact(lower)
            } else {
                Flood::Between(lower, upper)
            }),
            [Some(lower), None, _] => Some(Flood::Above(lower)),
            [None, Some(upper), _] => Some(Flood::Below(upper)),
            [None, None, exact] => exact.map(Flood::Exact),
        };
        (years.get(i).copied(), flood)
    };
    Ok((0..exact.len().max(lower.len()).max(upper.len())).map(entry).collect())
}

/// A column's numbers, or none if the table lacks it.
fn optional(table: &Table, name: &str) -> Result<Vec<Option<f64>>> {
    if table.has(name) { table.numbers(name) } else { Ok(Vec::new()) }
}

fn whole(table: &Table, name: &str) -> Result<Vec<i32>> {
    let year = |year: f64| {
        if year.fract() == 0.0 && year.abs() < 1e6 {
            Ok(year as i32)
        } else {
            Err(invalid(format!("{year} is not a year")))
        }
    };
    table.complete_numbers(name)?.into_iter().map(year).collect()
}
