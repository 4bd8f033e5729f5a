//! From a depth of rain to a peak flow.

use std::borrow::Cow;

use floodfreq_core::{Result, Warning, error};
use floodfreq_estimators::RainGradex;
use floodfreq_hydrographs::AnnualHydrographs;
use floodfreq_series::Blocks;

use super::rain::Gauge;
use crate::plan::gradex::{Catchment, GradexSource};
use crate::report::{Floods, Notes, RainDetails};

const METRES_IN_A_FOOT: f64 = 0.3048;
/// 1 m³/s for a day is this many megalitres, or millimetres on one km².
const MEGALITRES_A_DAY: f64 = 86.4;
const HOURS_IN_A_DAY: f64 = 24.0;

/// The gradex in the unit of the site's flows, unless the peaks are to give it, and how a depth became that.
pub(crate) fn gradex(
    source: &GradexSource,
    floods: &Floods,
    notes: &mut Notes,
) -> Result<(Option<RainGradex>, Option<RainDetails>)> {
    let (depth, hours, years, catchment) = match source {
        GradexSource::Peaks => return Ok((None, None)),
        GradexSource::Flow(gradex) => return Ok((Some(*gradex), None)),
        GradexSource::Depth(depth, catchment) => {
            (*depth, duration(catchment, floods)?, None, catchment)
        }
        GradexSource::Rain(file, catchment) => {
            let gauge = Gauge::read(file, notes)?;
            let hours = match catchment.rain_hours {
                Some(hours) => hours,
                None => gauge.in_whole_steps(duration(catchment, floods)?)?,
            };
            let maxima = gauge.maxima(hours, notes)?;
            let depth =
                RainGradex::from_maxima(&maxima).map_err(|own| own.with_context("the rain"))?;
            (depth, hours, Some(maxima.len()), catchment)
        }
    };
    let peak_ratio = match catchment.peak_ratio {
        Some(ratio) => ratio,
        None => peak_ratio(catchment, floods, hours).map_err(give("--peak-ratio"))?,
    };
    // The flow is in proportion to the area, so a change of unit can be made there.
    let area = catchment.area_km2 * in_one_cumec(catchment.area_km2, notes)?;
    let details = RainDetails {
        hours,
        peak_ratio,
        gradex_mm: depth.value(),
        gradex_sd_mm: years.map(|_| depth.value() * depth.relative_error()),
        years,
    };
    Ok((Some(depth.to_peak_flow(area, hours, peak_ratio)?), Some(details)))
}

/// In hours: that which is given, or else the floods' median time above half their peak.
fn duration(catchment: &Catchment, floods: &Floods) -> Result<f64> {
    if let Some(hours) = catchment.rain_hours {
        return Ok(hours);
    }
    let shapes = shapes(catchment, floods, None).map_err(give("--rain-hours"))?;
    Ok(HOURS_IN_A_DAY * shapes.median_duration())
}

fn peak_ratio(catchment: &Catchment, floods: &Floods, hours: f64) -> Result<f64> {
    let days = hours / HOURS_IN_A_DAY;
    // A larger flood of the next year can lie in the window.
    Ok(shapes(catchment, floods, Some(days))?.peak_ratio(days)?.max(1.0))
}

/// Within `reach_days` of each peak, or else in a window that suits the river.
fn shapes(
    catchment: &Catchment,
    floods: &Floods,
    reach_days: Option<f64>,
) -> Result<AnnualHydrographs> {
    let record = floods.record.as_ref();
    let record = record.ok_or_else(|| error!(InvalidData, "the flows are no continuous record"))?;
    let (record, step) = match record.step_days() {
        Some(step) => (Cow::Borrowed(record), step),
        None => (Cow::Owned(record.averaged(HOURS_IN_A_DAY.recip())?), HOURS_IN_A_DAY.recip()),
    };
    let blocks = Blocks::new(catchment.year);
    match reach_days {
        Some(days) => AnnualHydrographs::new(&record, &blocks, days.max(2.0 * step)),
        None => AnnualHydrographs::suited(&record, &blocks),
    }
}

fn give(option: &str) -> impl Fn(floodfreq_core::Error) -> floodfreq_core::Error {
    move |error| error.with_context(format_args!("give {option}, which cannot be estimated"))
}

/// 1 m³/s in a unit of flow. That of a depth a day needs the area.
pub(crate) fn one_cumec_in(unit: &str, area_km2: Option<f64>) -> Option<f64> {
    match unit {
        "m3/s" => Some(1.0),
        "ft3/s" => Some(METRES_IN_A_FOOT.powi(-3)),
        "l/s" => Some(1000.0),
        "ML/day" => Some(MEGALITRES_A_DAY),
        "mm/day" => Some(MEGALITRES_A_DAY / area_km2?),
        _ => None,
    }
}

fn in_one_cumec(area_km2: f64, notes: &mut Notes) -> Result<f64> {
    let Some(unit) = notes.unit() else {
        notes.warn([Warning::UnitAssumed]);
        return Ok(1.0);
    };
    one_cumec_in(unit, Some(area_km2))
        .ok_or_else(|| error!(InvalidData, "--area gives flows, and the record is in {unit}"))
}
