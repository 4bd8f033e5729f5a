//! The gradex of the rain, as a flow.

use floodfreq_core::{Result, Warning, ensure, error};
use floodfreq_estimators::RainGradex;
use floodfreq_io::SiteData;
use floodfreq_series::Blocks;

use super::{in_order, maxima_of};
use crate::Input;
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
        GradexSource::Rain { input, catchment, found } => {
            let (depth, warnings) = found.get(|| of_file(input, catchment.rain_hours))?;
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

fn of_file(input: &Input, hours: f64) -> Result<(RainGradex, Vec<Warning>)> {
    let place = input.file_name().unwrap_or_else(|| "the rain".to_owned());
    let mut sites = input.clone().read(|reader| reader)?;
    ensure!(
        sites.len() == 1,
        InvalidData,
        "{place} holds {} gauges, and one is needed",
        sites.len()
    );
    let mut notes = Notes::default();
    let gradex = sites.remove(0).1.and_then(|rain| of_rain(rain, hours, &mut notes));
    Ok((gradex.map_err(|error| error.with_context(&place))?, notes.warnings.at(&place).collect()))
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
    if !rain.is_continuous() {
        return RainGradex::from_maxima(in_order(&rain).values());
    }
    let record = rain.into_record()?;
    ensure!(
        record.step_days().is_some_and(|days| (24.0 * days - hours).abs() <= 0.01 * hours),
        InvalidData,
        "the record's step is not --rain-hours; give the annual maxima of the rain over {hours} hours"
    );
    RainGradex::from_maxima(maxima_of(&record, &Blocks::default(), notes)?.values())
}
