//! Which floods are taken from a record.

use floodfreq_core::Result;
use floodfreq_estimators::FamilyName;
use floodfreq_io::SiteData;
use floodfreq_series::{Blocks, Independence};

use super::checks::as_refusal;
use super::contents::Contents;
use super::recorder::Recorder;
use super::years::Years;
use crate::checks::independence;
use crate::options::{CoverageOptions, PeakOptions, YearOptions, defaults};

#[derive(Clone, Debug)]
pub(crate) enum Sampling {
    Maxima(MaximaRule),
    Peaks(PeakRule),
}

/// How a continuous record gives annual maxima.
#[derive(Clone, Debug)]
pub(crate) struct MaximaRule {
    pub(crate) blocks: Blocks,
    /// Whether an incomplete year counts if it holds a large flood.
    pub(crate) keeps_large_floods: bool,
}

impl From<Blocks> for MaximaRule {
    fn from(blocks: Blocks) -> Self {
        Self { blocks, keeps_large_floods: true }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PeakRule {
    pub(crate) threshold: Threshold,
    /// For a continuous record.
    pub(crate) independence: Declustering,
    /// For a list.
    pub(crate) length: ListLength,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Declustering {
    Stated(Independence),
    FerroSegers,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Threshold {
    Flow(f64),
    /// The one that gives this many peaks a year.
    Rate(f64),
    OfFile,
}

/// How many years of observation gave a list of peaks.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ListLength {
    Stated(f64),
    /// The file must say.
    OfFile,
    /// Unless the file says, every value is a peak, and they come at this many a year.
    AtRate(f64),
}

pub(super) const NEEDS_PEAKS: &str = "--threshold or --events-per-year";

impl Sampling {
    /// The years that count, and the floods that are taken from them.
    pub(super) fn new(
        period: &YearOptions,
        coverage: &CoverageOptions,
        peaks: &PeakOptions,
        contents: Contents<'_>,
        settings: &mut Recorder,
    ) -> Result<(Years, Self)> {
        let rule = PeakRule::new(peaks, None, period.as_given.is_given(), contents, settings)?;
        let years = Years::new(period, rule.is_none(), contents, settings)?;
        let maxima = maxima_rule(coverage, &years, contents, settings)?;
        settings.only_if(rule.is_none(), &coverage.least_coverage, "it is for annual maxima");
        settings.only_if(
            rule.is_none(),
            &coverage.drop_incomplete_years,
            "it is for annual maxima",
        );
        Ok((years, rule.map_or(Self::Maxima(maxima), Self::Peaks)))
    }

    pub(super) fn usual_family(&self) -> FamilyName {
        if self.is_of_peaks() { FamilyName::Gpd } else { FamilyName::Gev }
    }

    pub(super) fn is_of_peaks(&self) -> bool {
        matches!(self, Self::Peaks(_))
    }
}

/// For the analyses that take only annual maxima.
pub(super) fn annual(
    period: &YearOptions,
    coverage: &CoverageOptions,
    contents: Contents<'_>,
    settings: &mut Recorder,
) -> Result<(Years, MaximaRule)> {
    let years = Years::new(period, true, contents, settings)?;
    let maxima = maxima_rule(coverage, &years, contents, settings)?;
    Ok((years, maxima))
}

fn maxima_rule(
    options: &CoverageOptions,
    years: &Years,
    contents: Contents<'_>,
    settings: &mut Recorder,
) -> Result<MaximaRule> {
    let share = settings.or(&options.least_coverage, defaults::LEAST_COVERAGE);
    let why_not = "it is for a continuous record, and this is a list of floods";
    settings.only_if(contents.has_continuous(), &options.least_coverage, why_not);
    let keeps_large_floods = !settings.flag(&options.drop_incomplete_years);
    settings.only_if(contents.has_continuous(), &options.drop_incomplete_years, why_not);
    let blocks = as_refusal(Blocks::new(years.kind).with_least_coverage(share))?;
    Ok(MaximaRule { blocks, keeps_large_floods })
}

impl PeakRule {
    /// Whether each value of the site is a peak. A stated length says so, unless they are too many for that.
    pub(crate) fn takes_as_list(&self, site: &SiteData, as_given: bool) -> bool {
        let is_stated = matches!(self.length, ListLength::Stated(_));
        !site.is_continuous() || (is_stated && (as_given || !independence::is_dense(site)))
    }

    /// `None` if annual maxima are wanted. A file of peaks needs no option, and nor does any with a `usual` threshold.
    pub(super) fn new(
        options: &PeakOptions,
        usual: Option<Threshold>,
        as_given: bool,
        contents: Contents<'_>,
        settings: &mut Recorder,
    ) -> Result<Option<Self>> {
        options.threshold.finite()?;
        options.events_per_year.positive()?;
        options.years.positive()?;
        options.threshold.excludes(&options.events_per_year)?;
        options.years.excludes(&options.separation)?;
        options.years.excludes(&options.recession)?;
        let stated = settings.get(&options.threshold).map(Threshold::Flow);
        let stated = stated.or(settings.get(&options.events_per_year).map(Threshold::Rate));
        let stated = stated.or(usual.filter(|_| !contents.has_peaks()));
        for option in [&options.separation, &options.recession, &options.years] {
            option.needs(stated.is_some(), NEEDS_PEAKS)?;
            options.auto_separation.excludes(option)?;
        }
        options.auto_separation.needs(stated.is_some(), NEEDS_PEAKS)?;
        let threshold = match stated {
            Some(threshold) => threshold,
            None if contents.has_peaks() => {
                settings.set(&options.threshold, "the file's own");
                Threshold::OfFile
            }
            None => return Ok(None),
        };

        let independence = Declustering::new(options, settings)?;
        let length = settings.get(&options.years).map_or(ListLength::OfFile, ListLength::Stated);
        let is_list =
            |site| PeakRule { threshold, independence, length }.takes_as_list(site, as_given);
        let declusters = !contents.sites().all(is_list);
        let has_list = contents.count() == 0 || contents.sites().any(is_list);
        settings.only_if(has_list, &options.years, independence::NOT_A_LIST);
        let of_list = "the peaks of a list are taken as independent";
        settings.only_if(declusters, &options.separation, of_list);
        settings.only_if(declusters, &options.recession, of_list);
        settings.only_if(declusters, &options.auto_separation, of_list);
        Ok(Some(Self { threshold, independence, length }))
    }
}

impl Declustering {
    fn new(options: &PeakOptions, settings: &mut Recorder) -> Result<Self> {
        if settings.get(&options.auto_separation).is_some() {
            return Ok(Self::FerroSegers);
        }
        let days = settings.or(&options.separation, defaults::SEPARATION);
        let rule = match settings.get(&options.recession) {
            Some(share) => Independence::recession(days, share),
            None => Independence::separation(days),
        };
        as_refusal(rule).map(Self::Stated)
    }
}
