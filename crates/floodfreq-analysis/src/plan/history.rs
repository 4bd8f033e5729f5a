//! What is known of the years before the gauge.

use std::ops::RangeInclusive;

use floodfreq_core::Result;

use super::checks::{is_positive, require};
use super::contents::Contents;
use super::recorder::Recorder;
use super::years::Years;
use crate::{FitOptions, TableInput};

#[derive(Clone, Debug)]
pub(crate) enum History {
    /// Only the historic peaks that the file marks, if any, in a period that is assumed.
    OfFile,
    Stated(StatedHistory),
}

#[derive(Clone, Debug)]
pub(crate) struct StatedHistory {
    pub(crate) periods: Periods,
    /// They join the file's own historic peaks.
    pub(crate) floods: Option<TableInput>,
    pub(crate) drops_floods_below_threshold: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Periods {
    One {
        /// With none, it is the smallest of the floods.
        threshold: Option<Perception>,
        years: RangeInclusive<f64>,
        count: Option<usize>,
    },
    Table(TableInput),
}

/// A perception threshold.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Perception {
    pub(crate) flow: f64,
    pub(crate) sd: f64,
}

impl History {
    /// Whether any option of history, or of an uncertain rating, is given.
    pub(super) fn is_asked(options: &FitOptions) -> bool {
        options.historical_years.is_given()
            || options.perception_periods.is_given()
            || options.historical_floods.is_given()
            || options.drop_floods_below_threshold.is_given()
            || options.realisations.is_given()
    }

    pub(super) fn new(
        options: &FitOptions,
        years: &Years,
        contents: Contents<'_>,
        settings: &mut Recorder,
    ) -> Result<Self> {
        let mut marked = contents.sites().flat_map(|site| site.special_peaks());
        let in_file = marked.any(|peak| peak.historic && !peak.rejected && years.keeps(peak.year));
        check(options, in_file)?;
        let periods = if let Some(table) = settings.get(&options.perception_periods) {
            Periods::Table(table)
        } else if let Some(years) = settings.get(&options.historical_years) {
            settings.set(&options.perception_threshold, "the smallest historical flood");
            let threshold = settings.get(&options.perception_threshold);
            let sd = settings.or(&options.perception_threshold_sd, 0.0);
            Periods::One {
                threshold: threshold.map(|flow| Perception { flow, sd }),
                years,
                count: settings.get(&options.historical_count),
            }
        } else {
            return Ok(Self::OfFile);
        };
        Ok(Self::Stated(StatedHistory {
            periods,
            floods: settings.get(&options.historical_floods),
            drops_floods_below_threshold: settings.flag(&options.drop_floods_below_threshold),
        }))
    }
}

/// `in_file` says whether the file of flows has historic peaks of its own.
fn check(options: &FitOptions, in_file: bool) -> Result<()> {
    let FitOptions { perception_threshold, historical_years, perception_periods, .. } = options;
    perception_threshold.finite()?;
    options.perception_threshold_sd.positive()?;
    require(
        historical_years.value.iter().all(|years| {
            is_positive(years.start()) && is_positive(years.end()) && !years.is_empty()
        }),
        "--historical-years is a positive length, or a range with the shorter length first",
    )?;
    perception_periods.excludes(perception_threshold)?;
    perception_periods.excludes(historical_years)?;
    perception_threshold.needs_option(historical_years)?;
    options.perception_threshold_sd.needs_option(perception_threshold)?;
    options.historical_count.needs_option(perception_threshold)?;

    let has_floods = options.historical_floods.is_given() || in_file;
    let has_periods = historical_years.is_given() || perception_periods.is_given();
    historical_years.needs(
        has_floods || options.historical_count.is_given(),
        "--historical-count or --historical-floods",
    )?;
    options.historical_floods.needs(has_periods, "--historical-years or --perception-periods")?;
    let dropping = &options.drop_floods_below_threshold;
    dropping.needs(has_floods && has_periods, "historical floods and their period")
}
