//! The plans of `extract` and `inspect`.

use floodfreq_core::Result;
use floodfreq_estimators::Replicates;

use super::contents::Contents;
use super::recorder::Recorder;
use super::sampling::{self, MaximaRule, PeakRule, Sampling, Threshold};
use super::years::Years;
use crate::options::defaults;
use crate::{ExtractOptions, InspectOptions};

pub(crate) fn extract(
    options: &ExtractOptions,
    contents: Contents<'_>,
    settings: &mut Recorder,
) -> Result<(Years, Sampling)> {
    let (years, sampling) =
        Sampling::new(&options.period, &options.coverage, &options.peaks, contents, settings)?;
    if contents.has_continuous() {
        // Even a peak is listed with its year.
        settings.set(&options.period.year_start, &years.kind.first_month());
    }
    Ok((years, sampling))
}

pub(crate) struct InspectPlan {
    pub(crate) years: Years,
    pub(crate) maxima: MaximaRule,
    /// None for a list of annual maxima.
    pub(crate) scan: Option<Scan>,
}

/// A scan of thresholds.
pub(crate) struct Scan {
    /// The peaks at the lowest.
    pub(crate) lowest: PeakRule,
    /// Whether that may be raised, if the record has not so many peaks.
    pub(crate) is_usual: bool,
    pub(crate) replicates: Replicates,
}

impl InspectPlan {
    pub(crate) fn new(
        options: &InspectOptions,
        contents: Contents<'_>,
        settings: &mut Recorder,
    ) -> Result<Self> {
        let InspectOptions { period, coverage, peaks, seed, .. } = options;
        let (years, maxima) = sampling::annual(period, coverage, contents, settings)?;
        let usual = contents.has_continuous().then_some(Threshold::Rate(defaults::SCANNED_RATE));
        let lowest = PeakRule::new(peaks, usual, years.as_given, contents, settings)?;
        let replicates = Replicates::new(defaults::SCAN_REPLICATES)?;
        let replicates = replicates.with_seed(settings.or(seed, defaults::SEED));
        settings.only_if(lowest.is_some(), seed, "there are no thresholds to scan");
        let is_usual = !peaks.threshold.is_given() && !peaks.events_per_year.is_given();
        Ok(Self { years, maxima, scan: lowest.map(|lowest| Scan { lowest, is_usual, replicates }) })
    }
}
