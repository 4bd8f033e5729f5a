//! A site's independent peaks over a threshold.

use floodfreq_core::{Result, Warning, ensure, error};
use floodfreq_series::{Independence, Peaks, Record};

use super::Observed;
use super::maxima::of_rows;
use crate::checks::independence;
use crate::plan::sampling::{Declustering, ListLength, PeakRule, Threshold};
use crate::report::{Floods, Notes};

const NO_THRESHOLD: &str = "this site has no threshold of its own";

pub(crate) fn peaks(site: Observed<'_>, rule: &PeakRule, notes: &mut Notes) -> Result<Floods> {
    let is_list = rule.takes_as_list(&site.data, site.years.as_given);
    if !is_list && matches!(rule.length, ListLength::Stated(_)) {
        let reason = independence::NOT_A_LIST.to_owned();
        notes.flag([Warning::OptionIgnored { option: "years".to_owned(), reason }]);
    }
    let floods = if is_list { of_list(&site, rule, notes) } else { of_record(site, rule, notes) }?;
    notes.warn(floods.require_peaks()?.warnings());
    Ok(floods)
}

fn of_record(site: Observed<'_>, rule: &PeakRule, notes: &mut Notes) -> Result<Floods> {
    let year = site.years.kind;
    let record = site.record(notes)?;
    let peaks = declustered(&record, rule.independence, rule.threshold)?;
    let years = peaks.times().map(|times| times.iter().map(|&time| year.of(time)).collect());
    let separation = match rule.independence {
        Declustering::FerroSegers => {
            Some(settled(&record, rule.independence, rule.threshold)?.days())
        }
        Declustering::Stated(_) => None,
    };
    Ok(Floods {
        years,
        record: Some(record),
        declustering: Some((rule.independence, year)),
        separation,
        ..Floods::from_peaks(peaks)
    })
}

pub(crate) fn declustered(
    record: &Record,
    rule: Declustering,
    threshold: Threshold,
) -> Result<Peaks> {
    let independence = settled(record, rule, threshold)?;
    match threshold {
        Threshold::Flow(flow) => independence.peaks_above(record, flow),
        Threshold::Rate(rate) => independence.peaks_at_rate(record, rate),
        Threshold::OfFile => Err(error!(InvalidData, "{NO_THRESHOLD}")),
    }
}

fn settled(record: &Record, rule: Declustering, threshold: Threshold) -> Result<Independence> {
    match (rule, threshold) {
        (Declustering::Stated(independence), _) => Ok(independence),
        (_, Threshold::Flow(flow)) => Independence::ferro_segers(record, flow),
        (_, Threshold::Rate(rate)) => Independence::ferro_segers_at_rate(record, rate),
        (_, Threshold::OfFile) => Err(error!(InvalidData, "{NO_THRESHOLD}")),
    }
}

fn of_list(site: &Observed<'_>, rule: &PeakRule, notes: &mut Notes) -> Result<Floods> {
    let data = &site.data;
    notes.warn(data.warnings());
    independence::admit(data, site.years.as_given, notes)?;
    let in_season = rows_in_season(site)?;
    let values: Vec<f64> = in_season.iter().map(|&row| data.values()[row]).collect();
    let listed = listed_peaks(site, &values, rule)?;
    let rows = in_season.into_iter().filter(|&row| data.values()[row] > listed.threshold());
    let years = data.times().map(|_| data.year_of_each(site.years.kind));
    let floods = of_rows(data, rows, years);
    let peaks = match listed.times() {
        Some(_) => listed,
        // In the order of the floods.
        None => Peaks::over(&floods.values, listed.threshold()).in_years(listed.years())?,
    };
    Ok(Floods { peaks: Some(peaks), ..floods })
}

fn rows_in_season(site: &Observed<'_>) -> Result<Vec<usize>> {
    let all = 0..site.data.values().len();
    let Some(season) = site.years.season else { return Ok(all.collect()) };
    let dates = site
        .data
        .dates()
        .ok_or_else(|| error!(InvalidData, "a season needs the dates of the peaks"))?;
    Ok(all.filter(|&row| season.contains(dates[row])).collect())
}

/// `values` are those of the season.
fn listed_peaks(site: &Observed<'_>, values: &[f64], rule: &PeakRule) -> Result<Peaks> {
    let over = |threshold: f64, stated_years: f64| {
        let years = stated_years - site.lost_years as f64;
        ensure!(
            years > 0.0,
            InvalidData,
            "{} years are left out, of only {stated_years} years of observation",
            site.lost_years
        );
        Peaks::over(values, threshold).in_years(years)
    };
    let all = match (rule.length, rule.threshold, site.data.threshold_and_years()) {
        (ListLength::Stated(years), Threshold::Flow(flow), _) => return over(flow, years),
        (ListLength::Stated(years), ..) => {
            over(values.iter().copied().fold(f64::MAX, f64::min), years)
        }
        // Its gaps already hold the years that are left out.
        _ if site.data.threshold_and_coverage().is_some() => site
            .years
            .season
            .into_iter()
            .try_fold(site.data.to_peaks()?, |all, season| all.only_in(season)),
        (_, _, Some((threshold, years))) => over(threshold, years),
        (ListLength::AtRate(rate), _, None) => {
            return Peaks::over(values, 0.0).in_years(values.len().max(1) as f64 / rate);
        }
        (ListLength::OfFile, _, None) => Err(error!(
            InvalidData,
            "the file is a list of floods and not a continuous record, so the rate of events is \
             unknown; give the years of observation with --years"
        )),
    }?;
    match rule.threshold {
        Threshold::Flow(flow) => all.above(flow),
        Threshold::Rate(rate) => all.at_rate(rate),
        Threshold::OfFile => Ok(all),
    }
}
