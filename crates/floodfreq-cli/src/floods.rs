//! From a site's flows to the sample of floods that is analysed.

use floodfreq::estimators::ThresholdAids;
use floodfreq::io::SiteData;
use floodfreq::prelude::*;
use floodfreq::renewal::CumulatedEvents;
use floodfreq::{Result, plot};

use crate::failure::{Failure, finite, invalid, positive, usage};
use crate::notes::{Detail, Notes};
use crate::sites::Sites;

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
    pub years: Option<Vec<i32>>,
}

/// The site's own values, or the maxima of its continuous record.
pub fn annual_maxima(site: SiteData, blocks: &Blocks, notes: &mut Notes) -> Result<Annual> {
    if site.threshold_and_coverage().is_some() {
        return Err(invalid("the file holds peaks over a threshold, not annual maxima"));
    }
    notes.warn(site.warnings_as_maxima());
    let annual = if site.is_continuous() {
        maxima_of(&site.into_record()?, blocks, notes)?
    } else {
        in_order(&site)
    };
    notes.keep_floods(|| Evidence::from_maxima(&annual.values));
    Ok(annual)
}

pub fn in_order(site: &SiteData) -> Annual {
    let mut order: Vec<usize> = (0..site.values().len()).collect();
    order.sort_by_key(|&i| site.times().map(|times| times[i]));
    Annual {
        values: order.iter().map(|&i| site.values()[i]).collect(),
        times: site.times().map(|times| order.iter().map(|&i| times[i]).collect()),
        years: site.years().map(|years| order.iter().map(|&i| years[i]).collect()),
    }
}

pub fn maxima_of(record: &Record, blocks: &Blocks, notes: &mut Notes) -> Result<Annual> {
    let maxima = blocks.maxima(record)?;
    notes.warn(maxima.warnings());
    Ok(Annual {
        values: maxima.values().to_vec(),
        times: Some(maxima.times().to_vec()),
        years: Some(maxima.years().to_vec()),
    })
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
    OfFile,
}

impl PeakOptions {
    /// `None` if annual maxima are wanted. A file of peaks needs no option.
    pub fn rule(&self, sites: &Result<Sites>) -> Result<Option<PeakRule>, Failure> {
        let independence = usage(match self.recession {
            Some(fraction) => Independence::recession(self.separation, fraction),
            None => Independence::separation(self.separation),
        })?;
        let of_file = sites.as_ref().is_ok_and(Sites::are_peaks).then_some(Level::OfFile);
        let level = self
            .threshold
            .map(Level::Threshold)
            .or(self.events_per_year.map(Level::Rate))
            .or(of_file);
        Ok(level.map(|level| PeakRule { level, independence, years: self.years }))
    }
}

impl PeakRule {
    /// As [`peaks`](Self::peaks), but a plain list with a rate and no years is taken whole.
    pub fn peaks_of_region(&self, site: SiteData, notes: &mut Notes) -> Result<Peaks> {
        match (self.years, self.level) {
            (None, Level::Rate(rate))
                if !site.is_continuous() && site.threshold_and_coverage().is_none() =>
            {
                notes.warn(site.warnings());
                Peaks::new(site.values(), 0.0, site.values().len().max(1) as f64 / rate)
            }
            _ => self.peaks(site, notes),
        }
    }

    pub fn peaks(&self, site: SiteData, notes: &mut Notes) -> Result<Peaks> {
        notes.warn(site.warnings());
        let peaks = if site.is_continuous() && self.years.is_none() {
            self.of_record(&site.into_record()?, notes)
        } else {
            self.of_list(&site)
        }?;
        notes.keep_floods(|| Evidence::from_peaks(&peaks));
        notes.draw(Detail::Diagnostics, |notes| {
            let events = CumulatedEvents::new(&peaks, Confidence::default())
                .map(|events| plot::cumulated_events(&events));
            let aids = ThresholdAids::scan(&peaks, 30, Confidence::default()).unwrap_or_default();
            Ok(events.into_iter().chain(plot::threshold_aids(&aids, notes.unit())))
        });
        Ok(peaks)
    }

    fn of_record(&self, record: &Record, notes: &mut Notes) -> Result<Peaks> {
        let peaks = match self.level {
            Level::Threshold(threshold) => self.independence.peaks_above(record, threshold),
            Level::Rate(rate) => self.independence.peaks_at_rate(record, rate),
            Level::OfFile => Err(invalid("this site has no threshold of its own")),
        }?;
        notes.draw(Detail::Diagnostics, |notes| {
            Ok([plot::record(record, Some(&peaks), notes.unit())])
        });
        Ok(peaks)
    }

    fn of_list(&self, site: &SiteData) -> Result<Peaks> {
        let all = match (self.years, self.level) {
            (Some(years), Level::Threshold(threshold)) => {
                return Peaks::new(site.values(), threshold, years);
            }
            (Some(years), _) => Peaks::new(
                site.values(),
                site.values().iter().copied().fold(f64::MAX, f64::min),
                years,
            ),
            (None, _) if site.threshold_and_coverage().is_some() => site.to_peaks(),
            (None, _) => Err(invalid(
                "the file is a list of floods and not a continuous record, so the rate of events is unknown; give the years of observation with --years",
            )),
        }?;
        match self.level {
            Level::Threshold(threshold) => all.above(threshold),
            Level::Rate(rate) => all.at_rate(rate),
            Level::OfFile => Ok(all),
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
    pub fn record(&self, site: SiteData, notes: &mut Notes) -> Result<Record> {
        notes.warn(site.warnings());
        let record = site.into_record()?;
        notes.warn(record.warnings());
        match self.step {
            Some(days) => record.averaged(days),
            None if record.step_days().is_some() => Ok(record),
            None => Err(invalid(
                "the record has an irregular time step; average it to a regular one with --step DAYS",
            )),
        }
    }
}
