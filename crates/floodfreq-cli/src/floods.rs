//! From a site's flows to the sample of floods that is analysed.

use floodfreq::io::Site;
use floodfreq::prelude::*;
use floodfreq::{Result, Warning};

use crate::failure::{Failure, finite, invalid, positive, usage};

#[derive(clap::Args)]
#[command(next_help_heading = "Annual maxima of a continuous record")]
pub struct YearOptions {
    /// The month in which a year starts; the year is named for its start
    #[arg(long, value_name = "MONTH", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=12))]
    year_start: u8,

    /// The share of a year that must have been observed for it to give a maximum
    #[arg(long, value_name = "SHARE", default_value_t = 0.9)]
    least_coverage: f64,
}

impl YearOptions {
    pub fn blocks(&self) -> Result<Blocks, Failure> {
        usage(
            WaterYear::starting_in(self.year_start)
                .and_then(|year| Blocks::new(year).with_least_coverage(self.least_coverage)),
        )
    }
}

/// Annual maxima in order of time.
pub struct Annual {
    pub values: Vec<f64>,
    pub times: Option<Vec<Time>>,
}

impl Annual {
    pub fn years(&self) -> Option<Vec<i32>> {
        self.times.as_ref().map(|times| times.iter().map(|time| time.year()).collect())
    }
}

/// The site's own values, or the maxima of its continuous record.
pub fn annual_maxima(site: Site, blocks: &Blocks, warnings: &mut Vec<Warning>) -> Result<Annual> {
    warnings.extend(site.warnings_as_maxima());
    if site.is_continuous() {
        return maxima_of(&site.into_record()?, blocks, warnings);
    }
    let Some(times) = site.times() else {
        return Ok(Annual { values: site.values().to_vec(), times: None });
    };
    let mut pairs: Vec<(Time, f64)> =
        times.iter().copied().zip(site.values().iter().copied()).collect();
    pairs.sort_by_key(|&(time, _)| time);
    let (times, values) = pairs.into_iter().unzip();
    Ok(Annual { values, times: Some(times) })
}

pub fn maxima_of(record: &Record, blocks: &Blocks, warnings: &mut Vec<Warning>) -> Result<Annual> {
    let maxima = blocks.maxima(record)?;
    warnings.extend_from_slice(maxima.warnings());
    Ok(Annual { values: maxima.values().to_vec(), times: Some(maxima.times().to_vec()) })
}

#[derive(clap::Args)]
#[command(next_help_heading = "Peaks over a threshold")]
pub struct PeakOptions {
    /// Take the independent peaks above this flow
    #[arg(long, value_name = "U", group = "peaks", value_parser = finite, allow_negative_numbers = true)]
    threshold: Option<f64>,

    /// Find the threshold that gives this many peaks a year
    #[arg(long, value_name = "R", group = "peaks", value_parser = positive)]
    events_per_year: Option<f64>,

    /// The least time below the threshold between two floods
    #[arg(long, value_name = "DAYS", default_value_t = 7.0, requires = "peaks")]
    separation: f64,

    /// Instead, peaks are over --separation apart and the flow falls below this share of the smaller
    #[arg(long, value_name = "SHARE", requires = "peaks")]
    recession: Option<f64>,

    /// The file is a list of independent peaks from this many years of observation
    #[arg(long, value_name = "N", requires = "peaks", value_parser = positive, conflicts_with_all = ["separation", "recession"])]
    years: Option<f64>,
}

/// How peaks are taken from a site.
pub struct PeakRule {
    level: Level,
    independence: Independence,
    years: Option<f64>,
}

#[derive(Clone, Copy)]
enum Level {
    Threshold(f64),
    Rate(f64),
}

impl PeakOptions {
    /// `None` if annual maxima are wanted.
    pub fn rule(&self) -> Result<Option<PeakRule>, Failure> {
        let independence = usage(match self.recession {
            Some(fraction) => Independence::recession(self.separation, fraction),
            None => Independence::separation(self.separation),
        })?;
        let level = self.threshold.map(Level::Threshold).or(self.events_per_year.map(Level::Rate));
        Ok(level.map(|level| PeakRule { level, independence, years: self.years }))
    }
}

impl PeakRule {
    /// As [`peaks`](Self::peaks), but a plain list with a rate and no years is taken whole.
    pub fn peaks_of_region(&self, site: Site, warnings: &mut Vec<Warning>) -> Result<Peaks> {
        match (self.years, self.level) {
            (None, Level::Rate(rate)) if !site.is_continuous() => {
                warnings.extend_from_slice(site.warnings());
                Peaks::new(site.values(), 0.0, site.values().len().max(1) as f64 / rate)
            }
            _ => self.peaks(site, warnings),
        }
    }

    pub fn peaks(&self, site: Site, warnings: &mut Vec<Warning>) -> Result<Peaks> {
        warnings.extend_from_slice(site.warnings());
        match (self.years, self.level) {
            (Some(years), Level::Threshold(threshold)) => {
                Peaks::new(site.values(), threshold, years)
            }
            (Some(years), Level::Rate(rate)) => Peaks::new(
                site.values(),
                site.values().iter().copied().fold(f64::MAX, f64::min),
                years,
            )?
            .at_rate(rate),
            (None, _) if !site.is_continuous() => Err(invalid(
                "the file is a list of floods and not a continuous record, so the rate of events is unknown; give the years of observation with --years",
            )),
            (None, Level::Threshold(threshold)) => {
                self.independence.peaks_above(&site.into_record()?, threshold)
            }
            (None, Level::Rate(rate)) => {
                self.independence.peaks_at_rate(&site.into_record()?, rate)
            }
        }
    }
}

#[derive(clap::Args)]
pub struct StepOptions {
    /// First average the record over steps of this length, as an irregular one needs
    #[arg(long, value_name = "DAYS", value_parser = positive)]
    step: Option<f64>,
}

impl StepOptions {
    /// The site's record, at a regular step.
    pub fn record(&self, site: Site, warnings: &mut Vec<Warning>) -> Result<Record> {
        warnings.extend_from_slice(site.warnings());
        let record = site.into_record()?;
        warnings.extend_from_slice(record.warnings());
        match self.step {
            Some(days) => record.averaged(days),
            None if record.step_days().is_some() => Ok(record),
            None => Err(invalid(
                "the record has an irregular time step; average it to a regular one with --step DAYS",
            )),
        }
    }
}
