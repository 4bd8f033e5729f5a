//! What is known of the years before the gauge.

use std::ops::RangeInclusive;

use floodfreq_core::Result;

use super::checks::{is_positive, require};
use super::contents::Contents;
use super::recorder::Recorder;
use super::years::Years;
use crate::TableInput;
use crate::options::HistoryOptions;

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
    /// Whether a length that looks like calendar years is meant.
    pub(crate) as_given: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Periods {
    One {
        /// With none, it is the smallest of the floods.
        threshold: Option<Perception>,
        years: RangeInclusive<f64>,
        /// Its last calendar year, if that is known.
        last_year: Option<i32>,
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
    pub(super) fn is_asked(options: &HistoryOptions) -> bool {
        options.historical_years.is_given()
            || options.historical_period.is_given()
            || options.perception_periods.is_given()
            || options.historical_floods.is_given()
            || options.drop_floods_below_threshold.is_given()
            || options.realisations.is_given()
    }

    pub(super) fn new(
        options: &HistoryOptions,
        years: &Years,
        contents: Contents<'_>,
        settings: &mut Recorder,
    ) -> Result<Self> {
        let mut marked = contents.sites().flat_map(|site| site.special_peaks());
        let in_file = marked.any(|peak| peak.historic && !peak.rejected && years.keeps(peak.year));
        check(options, in_file)?;
        let dates = settings.get(&options.historical_period);
        let of_dates = dates.as_ref().map(|dates| {
            let length = f64::from(*dates.end()) - f64::from(*dates.start()) + 1.0;
            length..=length
        });
        let periods = if let Some(table) = settings.get(&options.perception_periods) {
            Periods::Table(table)
        } else if let Some(years) = settings.get(&options.historical_years).or(of_dates) {
            settings.set(&options.perception_threshold, "the smallest historical flood");
            let threshold = settings.get(&options.perception_threshold);
            let sd = settings.or(&options.perception_threshold_sd, 0.0);
            Periods::One {
                threshold: threshold.map(|flow| Perception { flow, sd }),
                years,
                last_year: dates.map(|dates| *dates.end()),
                count: settings.get(&options.historical_count),
            }
        } else {
            return Ok(Self::OfFile);
        };
        Ok(Self::Stated(StatedHistory {
            periods,
            floods: settings.get(&options.historical_floods),
            drops_floods_below_threshold: settings.flag(&options.drop_floods_below_threshold),
            as_given: years.as_given,
        }))
    }
}

/// `in_file` says whether the file of flows has historic peaks of its own.
fn check(options: &HistoryOptions, in_file: bool) -> Result<()> {
    let HistoryOptions {
        perception_threshold,
        historical_years,
        historical_period,
        perception_periods,
        ..
    } = options;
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
    require(
        historical_period.value.iter().all(|dates| {
            dates.start() < dates.end()
                && dates.start().unsigned_abs().max(dates.end().unsigned_abs()) < 1_000_000
        }),
        "--historical-period is a first and a later year, such as 1890..1929",
    )?;
    historical_period.excludes(historical_years)?;
    historical_period.excludes(perception_periods)?;
    let has_one_period = historical_years.is_given() || historical_period.is_given();
    perception_threshold.needs(has_one_period, "--historical-years or --historical-period")?;
    options.perception_threshold_sd.needs_option(perception_threshold)?;
    options.historical_count.needs_option(perception_threshold)?;

    let has_floods = options.historical_floods.is_given() || in_file;
    let has_periods = has_one_period || perception_periods.is_given();
    let is_filled = has_floods || options.historical_count.is_given();
    let filling = "--historical-count or --historical-floods";
    historical_years.needs(is_filled, filling)?;
    historical_period.needs(is_filled, filling)?;
    options
        .historical_floods
        .needs(has_periods, "--historical-years, --historical-period or --perception-periods")?;
    let dropping = &options.drop_floods_below_threshold;
    dropping.needs(has_floods && has_periods, "historical floods and their period")
}
