//! The gradex of the rain, as a flow.

use floodfreq_core::{Error, Result, Warning, ensure, error};
use floodfreq_estimators::RainGradex;
use floodfreq_io::{Reader, SiteData, Table};
use floodfreq_series::Blocks;

use super::{in_order, maxima_of};
use crate::Input;
use crate::checks::{self, independence, season};
use crate::plan::gradex::{Catchment, GradexSource};
use crate::report::Notes;

const METRES_IN_A_FOOT: f64 = 0.3048;
/// 1 m³/s for a day is this many megalitres, or millimetres on one km².
const MEGALITRES_A_DAY: f64 = 86.4;

/// The gradex in the unit of the site's flows, unless the peaks are to give it.
pub(crate) fn gradex(source: &GradexSource, notes: &mut Notes) -> Result<Option<RainGradex>> {
    let (depth, catchment) = match source {
        GradexSource::Peaks => return Ok(None),
        GradexSource::Flow(gradex) => return Ok(Some(*gradex)),
        GradexSource::Depth(depth, catchment) => (*depth, catchment),
        GradexSource::Rain { input, column, catchment, found } => {
            let (depth, warnings) =
                found.get(|| of_file(input, column.as_deref(), catchment.rain_hours))?;
            notes.warn(warnings);
            (*depth, catchment)
        }
    };
    let Catchment { area_km2, rain_hours, peak_ratio } = *catchment;
    // The flow is in proportion to the area, so a change of unit can be made there.
    depth.to_peak_flow(area_km2 * in_one_cumec(area_km2, notes)?, rain_hours, peak_ratio).map(Some)
}

/// 1 m³/s in the site's unit.
fn in_one_cumec(area_km2: f64, notes: &mut Notes) -> Result<f64> {
    match notes.unit() {
        Some("m3/s") => Ok(1.0),
        Some("ft3/s") => Ok(METRES_IN_A_FOOT.powi(-3)),
        Some("l/s") => Ok(1000.0),
        Some("ML/day") => Ok(MEGALITRES_A_DAY),
        Some("mm/day") => Ok(MEGALITRES_A_DAY / area_km2),
        Some(unit) => Err(error!(InvalidData, "--area gives flows, and the record is in {unit}")),
        None => {
            notes.warn([Warning::UnitAssumed]);
            Ok(1.0)
        }
    }
}

fn of_file(input: &Input, column: Option<&str>, hours: f64) -> Result<(RainGradex, Vec<Warning>)> {
    let place = input.file_name().unwrap_or_else(|| "the rain".to_owned());
    let mut notes = Notes::default();
    let column = match column {
        Some(column) => Some(column.to_owned()),
        None => rain_column(input, &mut notes).map_err(|error| error.with_context(&place))?,
    };
    let mut sites = input
        .clone()
        .read(|reader| column.into_iter().fold(reader, Reader::with_column))
        .map_err(|error| {
            Error::new(
                error.kind(),
                error
                    .to_string()
                    .replace(", or give --site-in-each-column if each is a station", "")
                    .replace("--column", "--rain-column"),
            )
        })?;
    ensure!(
        sites.len() == 1,
        InvalidData,
        "{place} holds {} gauges, and one is needed",
        sites.len()
    );
    let gradex = sites.remove(0).1.and_then(|rain| of_rain(rain, hours, &mut notes));
    Ok((
        gradex.map_err(|error| error.with_context(&place))?,
        notes.take_warnings().at(&place).collect(),
    ))
}

/// The one that is named as rain. Without it the reader would look for a discharge.
fn rain_column(input: &Input, notes: &mut Notes) -> Result<Option<String>> {
    let is_chosen =
        input.reader().settings().iter().any(|(name, value)| *name == "column" && value.is_some());
    let table = input.path().filter(|_| !is_chosen).and_then(|path| Table::read(path).ok());
    let Some(table) = table else { return Ok(None) };
    match table.rain_columns()[..] {
        [] => {
            let discharge = table.named_discharge_column().map(str::to_owned);
            notes.warn(discharge.map(|column| Warning::NotRain { column }));
            Ok(None)
        }
        [only] => Ok(Some(only.to_owned())),
        ref several => Err(error!(
            Format,
            "the columns {several:?} are all named as rain; choose one with --rain-column"
        )),
    }
}

/// From annual maxima of the rain over `hours`, or from a record with that step.
fn of_rain(rain: SiteData, hours: f64, notes: &mut Notes) -> Result<RainGradex> {
    if let Some(unit) = rain.unit() {
        ensure!(unit.starts_with("mm"), InvalidData, "the rain must be in mm, not {unit}");
    }
    ensure!(
        rain.threshold_and_years().is_none(),
        InvalidData,
        "the file holds peaks over a threshold, not annual maxima"
    );
    notes.warn(rain.warnings_as_maxima());
    let maxima = if rain.is_continuous() {
        let record = season::recognise(rain.into_record()?, notes);
        ensure!(
            record.step_days().is_some_and(|days| (24.0 * days - hours).abs() <= 0.01 * hours),
            InvalidData,
            "the record's step is not --rain-hours; give the annual maxima of the rain over {hours} hours"
        );
        maxima_of(&record, &Blocks::default().into(), notes)?
    } else {
        independence::admit(&rain, true, notes)?;
        in_order(&rain)
    };
    notes.flag(checks::of_values(&maxima));
    RainGradex::from_maxima(maxima.values())
}
