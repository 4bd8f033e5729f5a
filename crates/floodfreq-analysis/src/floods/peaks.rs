//! A site's independent peaks over a threshold.

use floodfreq_core::{Result, Warning, ensure, error};
use floodfreq_series::Peaks;

use super::Observed;
use super::maxima::of_rows;
use crate::checks::independence;
use crate::plan::sampling::{ListLength, PeakRule, Threshold};
use crate::report::{Floods, Notes};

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
    let peaks = match rule.threshold {
        Threshold::Flow(flow) => rule.independence.peaks_above(&record, flow),
        Threshold::Rate(rate) => rule.independence.peaks_at_rate(&record, rate),
        Threshold::OfFile => Err(error!(InvalidData, "this site has no threshold of its own")),
    }?;
    let years = peaks.times().map(|times| times.iter().map(|&time| year.of(time)).collect());
    Ok(Floods { years, record: Some(record), ..Floods::from_peaks(peaks) })
}

fn of_list(site: &Observed<'_>, rule: &PeakRule, notes: &mut Notes) -> Result<Floods> {
    let data = &site.data;
    notes.warn(data.warnings());
    independence::admit(data, site.years.as_given, notes)?;
    let listed = listed_peaks(site, rule)?;
    let rows = (0..data.values().len()).filter(|&row| data.values()[row] > listed.threshold());
    let years = data.times().map(|_| data.year_of_each(site.years.kind));
    let floods = of_rows(data, rows, years);
    let peaks = match listed.times() {
        Some(_) => listed,
        // In the order of the floods.
        None => Peaks::over(&floods.values, listed.threshold()).in_years(listed.years())?,
    };
    Ok(Floods { peaks: Some(peaks), ..floods })
}

fn listed_peaks(site: &Observed<'_>, rule: &PeakRule) -> Result<Peaks> {
    let values = site.data.values();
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
        _ if site.data.threshold_and_coverage().is_some() => site.data.to_peaks(),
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
