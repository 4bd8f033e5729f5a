//! `fit --distribution gradex`.

use std::path::{Path, PathBuf};

use floodfreq::estimators::{GradexFit, RainGradex};
use floodfreq::io::SiteData;
use floodfreq::prelude::*;
use floodfreq::{Result, Warning};
use serde_json::{Value, json};

use super::choices::{IntervalName, Method};
use super::{Plan, peaks};
use crate::failure::{Failure, invalid, positive, require, usage};
use crate::floods::{PeakRule, annual_maxima, maxima_of};
use crate::notes::Notes;
use crate::report::{merged, to_stderr};

#[derive(clap::Args)]
#[command(next_help_heading = "GRADEX")]
pub struct GradexOptions {
    /// The gradex: in mm with --area, and otherwise in the unit of the flows [default: from the peaks]
    #[arg(long, value_name = "G", group = "rainfall", value_parser = positive)]
    gradex: Option<f64>,

    /// Estimate the gradex from these annual maxima of the rain over --rain-hours, in mm
    #[arg(long, value_name = "FILE", group = "rainfall", requires = "area")]
    rain: Option<PathBuf>,

    /// The catchment's area, which turns rain into flows in the file's unit, or else in m3/s
    #[arg(long, value_name = "KM2", value_parser = positive, requires_all = ["rainfall", "rain_hours", "peak_ratio"])]
    area: Option<f64>,

    /// The duration of the rain
    #[arg(long, value_name = "HOURS", value_parser = positive, requires = "area")]
    rain_hours: Option<f64>,

    /// A flood's peak over its mean flow in those hours
    #[arg(long, value_name = "R", value_parser = positive, requires = "area")]
    peak_ratio: Option<f64>,

    /// The mean recurrence beyond which floods grow as the rain does [default: 10]
    #[arg(long, value_name = "YEARS", value_parser = positive)]
    pivot: Option<f64>,
}

impl GradexOptions {
    pub(super) fn is_given(&self) -> bool {
        self.gradex.is_some() || self.rain.is_some() || self.pivot.is_some()
    }

    pub(super) fn job<'a>(
        &'a self,
        plan: &'a Plan,
        rule: Option<PeakRule>,
    ) -> Result<impl Fn(SiteData, &mut Notes) -> Result<Value> + Sync + 'a, Failure> {
        let rule = rule.ok_or_else(|| {
            Failure::Usage("GRADEX needs --threshold or --events-per-year".to_owned())
        })?;
        require(
            plan.method == Method::Mle && !plan.known_rate,
            "GRADEX is fitted by --method mle, with an uncertain rate",
        )?;
        require(
            matches!(plan.interval, None | Some(IntervalName::None | IntervalName::Parametric)),
            "the interval of GRADEX is parametric or none",
        )?;
        let (rain, pivot) =
            (self.rain_gradex()?, usage(ReturnPeriod::recurrence(self.pivot.unwrap_or(10.0)))?);
        Ok(move |site, notes: &mut Notes| {
            let rain = rain.map(|rain| self.as_flow(rain, notes)).transpose()?;
            let peaks = rule.peaks(site, notes)?;
            let fit = GradexFit::new(&peaks, rain, pivot)?.with_replicates(plan.replicates.clone());
            let (sample, law) = (peaks::describe_peaks(plan, &peaks, notes), fit.distribution());
            let fitted = json!({
                "parameters": { "location": peaks.threshold(), "scale": law.scale(), "gradex": law.gradex(), "pivot": law.return_level(pivot) },
                "log_likelihood": fit.log_likelihood(),
                "return_levels": plan.table(&fit, notes)?,
            });
            Ok(merged([sample, fitted]))
        })
    }

    /// The gradex as it is given: in mm with --area.
    fn rain_gradex(&self) -> Result<Option<RainGradex>, Failure> {
        require(self.peak_ratio.is_none_or(|ratio| ratio >= 1.0), "--peak-ratio is at least 1")?;
        match (self.gradex, self.rain.as_deref().zip(self.rain_hours)) {
            (Some(value), _) => usage(RainGradex::new(value)).map(Some),
            (None, Some((path, hours))) => Ok(Some(read_rain(path, hours)?)),
            (None, None) => Ok(None),
        }
    }

    /// The gradex in the unit of a site's flows.
    fn as_flow(&self, rain: RainGradex, notes: &mut Notes) -> Result<RainGradex> {
        let (Some(area), Some(hours), Some(ratio)) = (self.area, self.rain_hours, self.peak_ratio)
        else {
            return Ok(rain);
        };
        let in_one_m3s = match notes.unit() {
            Some("m3/s") => 1.0,
            Some("ft3/s") => 0.3048f64.powi(-3),
            Some("l/s") => 1000.0,
            Some("ML/day") => 86.4,
            Some("mm/day") => 86.4 / area,
            Some(unit) => {
                return Err(invalid(format!("--area gives flows, and the record is in {unit}")));
            }
            None => {
                let assumed = "the file states no unit, so --area takes its flows to be in m3/s";
                notes.warn([Warning::Other(assumed.to_owned())]);
                1.0
            }
        };
        // The flow is in proportion to the area.
        rain.to_peak_flow(area * in_one_m3s, hours, ratio)
    }
}

/// From annual maxima of the rain over `hours`, or from a record with that step.
fn read_rain(path: &Path, hours: f64) -> Result<RainGradex> {
    let (site, mut notes) = (floodfreq::io::read(path)?, Notes::default());
    let refuse = |reason: String| Err(invalid(reason).with_context(path.display()));
    if let Some(unit) = site.unit().filter(|unit| !unit.starts_with("mm")) {
        return refuse(format!("the rain must be in mm, not {unit}"));
    }
    let maxima = if site.is_continuous() {
        notes.warn(site.warnings());
        let record = site.into_record()?;
        if record.step_days().is_none_or(|days| (24.0 * days - hours).abs() > 0.01 * hours) {
            return refuse(format!(
                "the record's step is not --rain-hours; give the annual maxima of the rain over {hours} hours"
            ));
        }
        maxima_of(&record, &Blocks::default(), &mut notes)?
    } else {
        annual_maxima(site, &Blocks::default(), &mut notes)?
    };
    for warning in &notes.warnings {
        to_stderr(format_args!("warning: {}: {warning}", path.display()));
    }
    RainGradex::from_maxima(&maxima.values)
}
