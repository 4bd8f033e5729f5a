//! A gauged record and its history, put together as evidence.

use std::ops::RangeInclusive;

use floodfreq_core::{Result, Warning, ensure, error};
use floodfreq_estimators::{Evidence, Flood, PerceptionPeriod};

use super::tables::{self, ListedFlood, ListedPeriod};
use super::{Observed, annual_maxima, in_order, marked};
use crate::checks::calendar_years;
use crate::plan::history::{History, Perception, Periods, StatedHistory};
use crate::plan::sampling::{MaximaRule, PeakRule};
use crate::report::{Floods, Notes};

/// A flood of unknown size is given a lower bound this many standard deviations below an uncertain
/// threshold, so that it only has to pass the threshold, wherever that lies.
const SDS_BELOW_ANY_THRESHOLD: f64 = 40.0;

/// Annual maxima, with those that the file marks as bounds or as historic, and any stated history.
pub(crate) fn with_maxima(
    mut site: Observed<'_>,
    maxima: &MaximaRule,
    history: &History,
    notes: &mut Notes,
) -> Result<Floods> {
    let periods = listed_periods(history)?;
    if let History::Stated(stated) = history {
        let spans = spans(stated, &periods);
        site.data.forget_requests_for_history(|year| spans.iter().any(|span| span.contains(&year)));
    }
    if !marked::are_in(&site.data) {
        return joined(annual_maxima(site, maxima, notes)?, history, &periods, &[], notes);
    }
    // The user's own periods replace the one that would be assumed.
    let (evidence, historic) = match history {
        History::Stated(_) => marked::gauged_and_historic(&site.data)?,
        History::OfFile => {
            (marked::assumed_history(&site.data, |year| site.years.keeps(year))?, Vec::new())
        }
    };
    let floods = Floods {
        evidence: Some(evidence),
        historical_years: marked::historic(&site.data).map(marked::dated).collect(),
        bounded_years: marked::bounded(&site.data).map(marked::dated).collect(),
        ..in_order(&site.data)
    };
    joined(floods, history, &periods, &historic, notes)
}

/// Those of the user's table, if there is one. It may be a pipe, which cannot be read twice.
fn listed_periods(history: &History) -> Result<Vec<ListedPeriod>> {
    match history {
        History::Stated(StatedHistory { periods: Periods::Table(table), .. }) => {
            table.read(tables::periods)
        }
        _ => Ok(Vec::new()),
    }
}

/// The years of each stated period. One that has only a length may lie anywhere.
fn spans(stated: &StatedHistory, listed: &[ListedPeriod]) -> Vec<RangeInclusive<i32>> {
    match &stated.periods {
        Periods::Table(_) => listed.iter().map(|own| own.years.clone()).collect(),
        Periods::One { years, last_year: Some(last), .. } => vec![ending_in(*last, years)],
        Periods::One { last_year: None, .. } => vec![i32::MIN..=i32::MAX],
    }
}

/// The calendar years of a period, at its greatest length.
fn ending_in(last: i32, length: &RangeInclusive<f64>) -> RangeInclusive<i32> {
    last + 1 - *length.end() as i32..=last
}

/// Peaks, with any stated history.
pub(crate) fn with_peaks(
    site: Observed<'_>,
    rule: &PeakRule,
    history: &History,
    notes: &mut Notes,
) -> Result<Floods> {
    ensure!(
        matches!(history, History::OfFile) || marked::historic(&site.data).next().is_none(),
        InvalidData,
        "the file's historic peaks are annual maxima, so they cannot join a period of peaks over a threshold"
    );
    joined(super::peaks(site, rule, notes)?, history, &listed_periods(history)?, &[], notes)
}

/// `historic` are the file's own peaks, which are not yet in a period.
fn joined(
    mut floods: Floods,
    history: &History,
    periods: &[ListedPeriod],
    historic: &[(i32, Flood)],
    notes: &mut Notes,
) -> Result<Floods> {
    if let History::Stated(stated) = history {
        let gauged = floods.evidence()?;
        let listed = listed_floods(stated, historic, notes.unit())?;
        check_years(&listed, &gauged)?;
        if let Periods::One { years, last_year: None, .. } = &stated.periods {
            notes.flag(calendar_years::check(
                years,
                &sorted_years(&listed),
                gauged.gauged_years(),
                stated.as_given,
            )?);
        }
        let mut assembly = Assembly { stated, placed: Vec::new(), dropped: Vec::new() };
        let periods = assembly.periods(periods, &listed)?;
        floods.historical_years = assembly.placed;
        if !assembly.dropped.is_empty() {
            notes.warn([Warning::FloodsBelowThreshold { years: assembly.dropped }]);
        }
        floods.evidence = Some(periods.into_iter().try_fold(gauged, Evidence::with_period)?);
    }
    notes.warn(floods.evidence.iter().flat_map(Evidence::warnings));
    Ok(floods)
}

/// The user's floods, and the file's in the years that the user's lack.
fn listed_floods(
    stated: &StatedHistory,
    historic: &[(i32, Flood)],
    unit: Option<&str>,
) -> Result<Vec<ListedFlood>> {
    let own = match &stated.floods {
        Some(table) => table.read(|table| tables::floods(table, unit))?,
        None => Vec::new(),
    };
    ensure!(
        historic.is_empty() || own.iter().all(|flood| flood.year.is_some()),
        InvalidData,
        "the record has historic peaks of its own, so --historical-floods needs a column of years"
    );
    let of_file =
        historic.iter().map(|&(year, size)| ListedFlood { year: Some(year), size: Some(size) });
    let others = of_file.filter(|flood| own.iter().all(|listed| listed.year != flood.year));
    Ok(own.iter().copied().chain(others).collect())
}

fn sorted_years(floods: &[ListedFlood]) -> Vec<i32> {
    let mut years: Vec<i32> = floods.iter().filter_map(|flood| flood.year).collect();
    years.sort_unstable();
    years
}

fn check_years(floods: &[ListedFlood], gauged: &Evidence) -> Result<()> {
    let years = sorted_years(floods);
    let are_maxima = gauged.threshold_and_years().is_none();
    for (i, year) in years.iter().enumerate() {
        ensure!(
            !gauged.gauged_years().contains(year),
            InvalidData,
            "the historical flood of {year} overlaps the gauged record; list only the floods of ungauged years, since the gauge has the others"
        );
        ensure!(
            !are_maxima || years.get(i + 1) != Some(year),
            InvalidData,
            "there are two historical floods in {year}; keep the year's largest"
        );
    }
    Ok(())
}

/// Puts floods into their periods.
struct Assembly<'a> {
    stated: &'a StatedHistory,
    /// Those that have a year and a period.
    placed: Vec<(i32, Flood)>,
    /// The years of those that lay below their threshold.
    dropped: Vec<i32>,
}

impl Assembly<'_> {
    fn periods(
        &mut self,
        listed: &[ListedPeriod],
        floods: &[ListedFlood],
    ) -> Result<Vec<PerceptionPeriod>> {
        match &self.stated.periods {
            Periods::Table(table) => {
                self.several(listed, floods).map_err(|error| table.named_in(error))
            }
            Periods::One { threshold, years, last_year, count } => {
                let dates = sorted_years(floods);
                if let Some(last) = *last_year {
                    let period = ending_in(last, years);
                    if let Some(year) = dates.iter().find(|year| !period.contains(year)) {
                        return Err(error!(
                            InvalidData,
                            "the flood of {year} lies outside --historical-period"
                        ));
                    }
                }
                let span = dates.first().zip(dates.last()).map(|(first, last)| last - first);
                ensure!(
                    span.is_none_or(|span| f64::from(span) < *years.end()),
                    InvalidData,
                    "the historical floods span more than the period's {} years",
                    years.end()
                );
                let lower_bounds = floods.iter().filter_map(|flood| Some(flood.size?.bounds().0));
                let smallest =
                    Perception { flow: lower_bounds.fold(f64::INFINITY, f64::min), sd: 0.0 };
                let period =
                    self.period(threshold.unwrap_or(smallest), years.clone(), *count, floods)?;
                Ok(vec![last_year.iter().copied().fold(period, PerceptionPeriod::ending_in)])
            }
        }
    }

    fn several(
        &mut self,
        periods: &[ListedPeriod],
        floods: &[ListedFlood],
    ) -> Result<Vec<PerceptionPeriod>> {
        for flood in floods {
            let year = flood.year.ok_or_else(|| {
                error!(InvalidData, "the historical floods need a column of years")
            })?;
            ensure!(
                periods.iter().any(|period| period.years.contains(&year)),
                InvalidData,
                "the flood of {year} is in no period"
            );
        }
        let one = |period: &ListedPeriod| {
            let is_within =
                |flood: &ListedFlood| flood.year.is_some_and(|year| period.years.contains(&year));
            let own: Vec<ListedFlood> = floods.iter().copied().filter(is_within).collect();
            let length = f64::from(period.years.end() - period.years.start() + 1);
            let undated = self.period(period.threshold, length..=length, period.count, &own)?;
            Ok(undated.with_upper_threshold(period.upper_threshold)?.ending_in(*period.years.end()))
        };
        periods.iter().map(one).collect()
    }

    fn period(
        &mut self,
        Perception { flow: threshold, sd }: Perception,
        years: RangeInclusive<f64>,
        count: Option<usize>,
        listed: &[ListedFlood],
    ) -> Result<PerceptionPeriod> {
        let mut floods = Vec::new();
        for &ListedFlood { year, size } in listed {
            let flood = size.unwrap_or(Flood::Above(threshold - SDS_BELOW_ANY_THRESHOLD * sd));
            if flood.reaches(threshold) {
                floods.push(flood);
                self.placed.extend(year.map(|year| (year, flood)));
                continue;
            }
            ensure!(
                self.stated.drops_floods_below_threshold,
                InvalidData,
                "the historical flood {flood}{} is below its perception threshold {threshold}; lower \
                 the threshold or give --drop-floods-below-threshold",
                year.map(|year| format!(" in {year}")).unwrap_or_default()
            );
            self.dropped.extend(year);
        }
        let period = match count {
            Some(count) if floods.is_empty() => {
                PerceptionPeriod::from_count(threshold, *years.end(), count)
            }
            Some(count) if count != floods.len() => Err(error!(
                InvalidData,
                "{count} historical floods are counted, but {} are listed",
                floods.len()
            )),
            _ => PerceptionPeriod::from_floods(threshold, *years.end(), floods),
        };
        period?.with_uncertain_threshold(sd)?.with_uncertain_years(years)
    }
}
