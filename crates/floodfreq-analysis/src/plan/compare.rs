//! The plan of `compare`.

use floodfreq_core::{Confidence, PeriodKind, Result, ReturnPeriod};
use floodfreq_estimators::FamilyName;
use floodfreq_validation::Split;

use super::contents::Contents;
use super::descriptors::Descriptors;
use super::levels;
use super::recorder::Recorder;
use super::sampling::{self, MaximaRule};
use super::years::Years;
use crate::options::defaults;
use crate::{CompareMethod, CompareOptions};

pub(crate) struct ComparePlan {
    pub(crate) years: Years,
    pub(crate) maxima: MaximaRule,
    pub(crate) descriptors: Descriptors,
    pub(crate) station_years: usize,
    pub(crate) methods: Vec<CompareMethod>,
    /// That of the network.
    pub(crate) family: FamilyName,
    pub(crate) calibration_years: Option<usize>,
    pub(crate) split: Split,
    pub(crate) is_by_calendar: bool,
    /// Whether a network predicts the index flood of the other methods too.
    pub(crate) is_kriged: bool,
    pub(crate) periods: Vec<ReturnPeriod>,
    pub(crate) confidence: Confidence,
    pub(crate) seed: u64,
}

impl ComparePlan {
    pub(crate) fn new(
        options: &CompareOptions,
        site_column: Option<&str>,
        contents: Contents<'_>,
        settings: &mut Recorder,
    ) -> Result<Self> {
        let (split, calibration_years) = split(options, settings)?;
        options.methods.not_empty()?;
        let (years, maxima) =
            sampling::annual(&options.period, &options.coverage, contents, settings)?;
        let catchments = &options.catchments;
        let usual_periods = defaults::COMPARE_PERIODS;
        let plan = Self {
            years,
            maxima,
            periods: levels::periods(
                &options.return_periods,
                usual_periods,
                PeriodKind::Annual,
                settings,
            )?,
            confidence: levels::confidence(&options.level, settings)?,
            descriptors: Descriptors::new(catchments, site_column, contents, settings)?,
            station_years: settings.or(&catchments.station_years, defaults::STATION_YEARS),
            methods: settings.or(&options.methods, defaults::COMPARE_METHODS.to_vec()),
            family: settings.or(&options.distribution, FamilyName::Gev),
            calibration_years,
            split,
            is_by_calendar: options.odd_split.is_given() || options.split_year.is_given(),
            is_kriged: catchments.coordinates.is_given(),
            seed: settings.or(&options.seed, defaults::SEED),
        };

        use CompareMethod::{Bayes, Bootstrap, IndexFlood, Network, Pooled};
        let has_any = |kinds: &[CompareMethod]| plan.methods.iter().any(|own| kinds.contains(own));
        super::region::check_family_of_network(plan.family)?;
        settings.only_if(has_any(&[Network]), &options.distribution, "it is for network");
        let no_intervals = "only bootstrap, bayes, pooled and network have intervals to score";
        settings.only_if(
            has_any(&[Bootstrap, Bayes, Pooled, Network]),
            &options.level,
            no_intervals,
        );
        let pools = has_any(&[IndexFlood, Pooled]) && catchments.sites.is_given();
        // A site that lacks a descriptor is scored by no method.
        let drops_sites = contents.names().any(|name| plan.descriptors.lacks_any(name));
        let at_site = "none of the methods is regional";
        let is_described = pools || drops_sites || has_any(&[Network]);
        settings.only_if(is_described, &catchments.sites, at_site);
        settings.only_if(is_described, &catchments.descriptors, at_site);
        settings.only_if(
            pools,
            &catchments.station_years,
            "none of the methods has a pooling group",
        );
        settings.only_if(
            plan.predicts_an_index(),
            &catchments.coordinates,
            "none of the methods predicts an index flood",
        );
        Ok(plan)
    }

    pub(crate) fn needs_a_network(&self) -> bool {
        self.methods.contains(&CompareMethod::Network)
            || (self.is_kriged && self.predicts_an_index())
    }

    fn predicts_an_index(&self) -> bool {
        self.methods.iter().any(|method| match method {
            CompareMethod::Network | CompareMethod::Pooled => true,
            CompareMethod::IndexFlood => self.calibration_years == Some(0),
            _ => false,
        })
    }
}

/// With the years that the target has, unless it has all that the calendar gives it.
fn split(options: &CompareOptions, settings: &mut Recorder) -> Result<(Split, Option<usize>)> {
    options.odd_split.excludes(&options.split_year)?;
    options.random_split.excludes(&options.odd_split)?;
    options.random_split.excludes(&options.split_year)?;
    let is_random = settings.flag(&options.random_split);
    let odd = settings.flag(&options.odd_split).then(Split::odd_years);
    let by_calendar = settings.get(&options.split_year).map(Split::before).or(odd);
    options
        .calibration_years
        .within(if by_calendar.is_some() { 0 } else { 4 }..=u16::MAX.into())?;
    if let Some(split) = by_calendar {
        let years = settings.get(&options.calibration_years);
        return Ok((years.into_iter().fold(split, Split::with_calibration_years), years));
    }
    let years = settings.or(&options.calibration_years, defaults::CALIBRATION_YEARS);
    Ok((if is_random { Split::at_random(years) } else { Split::by_time(years) }, Some(years)))
}
