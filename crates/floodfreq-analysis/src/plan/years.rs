//! Which years of a record count.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use floodfreq_core::Result;
use floodfreq_series::{Season, WaterYear};

use super::checks::{as_refusal, require};
use super::contents::Contents;
use super::recorder::{Recorder, years_text};
use crate::options::{Setting, YearOptions, defaults};

#[derive(Clone, Debug)]
pub(crate) struct Years {
    /// The years into which a continuous record is cut.
    pub(crate) kind: WaterYear,
    /// Whether the user chose that, or a season.
    pub(crate) is_chosen: bool,
    /// The months whose floods count, unless all do. No year cuts it.
    pub(crate) season: Option<Season>,
    left_out: Vec<RangeInclusive<i32>>,
    /// Whether the checks that would refuse the data, or read them otherwise, are overruled.
    pub(crate) as_given: bool,
}

impl Years {
    /// `takes_maxima` says whether a continuous record gives a flood for each year.
    pub(super) fn new(
        options: &YearOptions,
        takes_maxima: bool,
        contents: Contents<'_>,
        settings: &mut Recorder,
    ) -> Result<Self> {
        let season = season(&options.season, settings)?;
        let usual = uncut(WaterYear::starting_in(defaults::YEAR_START)?, season)?;
        let month = settings.or(&options.year_start, usual.first_month());
        let kind = as_refusal(WaterYear::starting_in(month))?;
        require(
            season.is_none_or(|season| !season.is_cut_by(kind)),
            "--year-start would cut --season in two; leave it out",
        )?;
        options.season.needs(
            !takes_maxima || contents.sites().all(|site| site.is_continuous()),
            "a continuous record or dated peaks; a year's maximum says nothing of its other seasons",
        )?;
        let first = settings.get(&options.first_year);
        let last = settings.get(&options.last_year);
        let excluded = settings.get(&options.exclude_years).unwrap_or_default();
        require(
            first.zip(last).is_none_or(|(first, last)| first <= last),
            "--first-year comes after --last-year",
        )?;
        require(
            !excluded.iter().any(RangeInclusive::is_empty),
            "in --exclude-years the earlier year comes first, as in 1990..1995",
        )?;
        let before = first.map(|first| i32::MIN..=first.saturating_sub(1));
        let after = last.map(|last| last.saturating_add(1)..=i32::MAX);
        let left_out: Vec<_> = excluded.iter().chain(&before).chain(&after).cloned().collect();

        let is_continuous = contents.has_continuous();
        settings.only_if(is_continuous, &options.year_start, "a list of floods has its own years");
        settings.only_if(
            takes_maxima || !left_out.is_empty(),
            &options.year_start,
            "the record is not cut into years",
        );
        if !left_out.is_empty() {
            let observed = observed_years(contents, kind, takes_maxima);
            // Flows with no years fail later, with an error of their own.
            let is_idle = |years: &RangeInclusive<i32>| {
                !observed.is_empty() && observed.range(years.clone()).next().is_none()
            };
            let nothing = "the record has no year to leave out there";
            settings.only_if(!before.iter().any(is_idle), &options.first_year, nothing);
            settings.only_if(!after.iter().any(is_idle), &options.last_year, nothing);
            for years in excluded.iter().filter(|years| is_idle(years)) {
                let reason = format!("the record has nothing in {}", years_text(years));
                settings.partly(&options.exclude_years, reason);
            }
        }
        Ok(Self {
            kind,
            is_chosen: options.year_start.is_given() || season.is_some(),
            season,
            left_out,
            as_given: settings.flag(&options.as_given),
        })
    }

    pub(crate) fn keeps_all(&self) -> bool {
        self.left_out.is_empty()
    }

    pub(crate) fn keeps(&self, year: i32) -> bool {
        !self.left_out.iter().any(|years| years.contains(&year))
    }
}

pub(super) fn season(
    option: &Setting<(u8, u8)>,
    settings: &mut Recorder,
) -> Result<Option<Season>> {
    as_refusal(settings.get(option).map(|(first, last)| Season::new(first, last)).transpose())
}

/// This kind of year, or one that starts with the season if it would cut that in two.
pub(super) fn uncut(year: WaterYear, season: Option<Season>) -> Result<WaterYear> {
    match season {
        Some(season) if season.is_cut_by(year) => WaterYear::starting_in(season.first_month()),
        _ => Ok(year),
    }
}

/// A year without a peak was observed too, so among peaks it counts.
fn observed_years(contents: Contents<'_>, kind: WaterYear, takes_maxima: bool) -> BTreeSet<i32> {
    let mut all = BTreeSet::new();
    for site in contents.sites() {
        let years = site.years_with_values(kind);
        match years.first().zip(years.last()) {
            Some((&first, &last)) if !takes_maxima => all.extend(first..=last),
            _ => all.extend(years),
        }
    }
    all
}
