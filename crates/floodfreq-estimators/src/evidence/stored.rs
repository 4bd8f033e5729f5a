//! The stored form of evidence. A release must read what any earlier one wrote.

use floodfreq_core::{Result, Warning, ensure, stored_as};
use floodfreq_series::Peaks;

use super::{Evidence, Flood, PerceptionPeriod};

stored_as!(PerceptionPeriod, |own| {
    threshold: f64 = own.threshold(),
    threshold_sd: f64 = own.threshold_sd(),
    shortest_years: f64 = *own.years().start(),
    longest_years: f64 = *own.years().end(),
    last_year: Option<i32> = own.span().map(|span| *span.end()),
    count: usize = own.count(),
    floods: Vec<Flood> = own.floods().to_vec(),
    #[serde(default, skip_serializing_if = "Option::is_none")]
    upper_threshold: Option<f64> = Some(own.upper_threshold()).filter(|upper| upper.is_finite()),
} => {
    let period = counted(threshold, longest_years, count, floods)
        .and_then(|period| period.with_upper_threshold(upper_threshold.unwrap_or(f64::INFINITY)))
        .and_then(|period| period.with_uncertain_threshold(threshold_sd))
        .and_then(|period| period.with_uncertain_years(shortest_years..=longest_years));
    period.map(|period| last_year.into_iter().fold(period, Self::ending_in))
});

fn counted(
    threshold: f64,
    years: f64,
    count: usize,
    floods: Vec<Flood>,
) -> Result<PerceptionPeriod> {
    if floods.is_empty() {
        return PerceptionPeriod::from_count(threshold, years, count);
    }
    ensure!(count == floods.len(), InvalidData, "{count} floods are counted, and others listed");
    PerceptionPeriod::from_floods(threshold, years, floods)
}

#[derive(serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct OverThreshold {
    threshold: f64,
    years: f64,
}

stored_as!(Evidence, |own| {
    exact: Vec<f64> = own.exact.clone(),
    bounded: Vec<Flood> = own.bounded.clone(),
    periods: Vec<PerceptionPeriod> = own.periods.clone(),
    peaks: Option<OverThreshold> = own.peaks.map(|(threshold, years)| OverThreshold { threshold, years }),
    gauged_years: Vec<i32> = own.gauged_years.clone(),
    warnings: Vec<Warning> = own.warnings.clone(),
} => empty(peaks)
    .and_then(|evidence| evidence.with_exact(&exact))
    .and_then(|evidence| bounded.into_iter().try_fold(evidence, Self::with_flood))
    .and_then(|evidence| evidence.with_gauged_years(gauged_years))
    .and_then(|evidence| periods.into_iter().try_fold(evidence, Self::with_period))
    .map(|evidence| Self { warnings, ..evidence }));

fn empty(peaks: Option<OverThreshold>) -> Result<Evidence> {
    if let Some(peaks) = &peaks {
        // Only to check the threshold and the years.
        Peaks::new(&[f64::MAX], peaks.threshold, peaks.years)?;
    }
    let peaks = peaks.map(|peaks| (peaks.threshold, peaks.years));
    Ok(Evidence { peaks, ..Evidence::from_maxima(&[])? })
}
