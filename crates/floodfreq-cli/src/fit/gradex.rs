//! `fit --distribution gradex`.

use std::path::PathBuf;

use floodfreq::Result;
use floodfreq::estimators::{GradexFit, RainGradex};
use floodfreq::io::SiteData;
use floodfreq::prelude::*;
use serde_json::{Value, json};

use super::choices::{IntervalName, Method};
use super::{Plan, peaks};
use crate::failure::{Failure, positive, require, usage};
use crate::floods::{PeakRule, annual_maxima};
use crate::notes::Notes;
use crate::report::merged;

#[derive(clap::Args)]
#[command(next_help_heading = "GRADEX")]
pub struct GradexOptions {
    /// The gradex: in mm with --area, and otherwise in the unit of the flows [default: from the peaks]
    #[arg(long, value_name = "G", group = "rainfall", value_parser = positive)]
    gradex: Option<f64>,

    /// Estimate the gradex from these annual maxima of the rain over --rain-hours, in mm
    #[arg(long, value_name = "FILE", group = "rainfall", requires = "area")]
    rain: Option<PathBuf>,

    /// The catchment's area, which turns rain into flows in m3/s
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
        &self,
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

    fn rain_gradex(&self) -> Result<Option<RainGradex>, Failure> {
        let rain = match (self.gradex, &self.rain) {
            (Some(value), _) => usage(RainGradex::new(value))?,
            (None, Some(path)) => {
                let mut notes = Notes::default();
                let maxima =
                    annual_maxima(floodfreq::io::read(path)?, &Blocks::default(), &mut notes)?;
                notes.warnings.iter().for_each(|warning| {
                    crate::report::to_stderr(format_args!("warning: {}: {warning}", path.display()))
                });
                RainGradex::from_maxima(&maxima.values)?
            }
            (None, None) => return Ok(None),
        };
        match (self.area, self.rain_hours, self.peak_ratio) {
            (Some(area), Some(hours), Some(ratio)) => {
                usage(rain.to_peak_flow(area, hours, ratio)).map(Some)
            }
            _ => Ok(Some(rain)),
        }
    }
}
