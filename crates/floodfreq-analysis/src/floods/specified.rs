//! A station's years, as a PeakFQ specification and its data file state them, or as PeakFQ takes them by default.

use std::collections::{BTreeMap, BTreeSet};

use floodfreq_core::{Result, Warning, ensure};
use floodfreq_estimators::{Flood, Observation};
use floodfreq_io::SiteData;
use floodfreq_io::private::{AddedPeak, FlowRange, Station};

use super::marked;
use crate::report::Notes;

#[derive(Clone, Copy)]
struct Peak {
    flood: Flood,
    is_historic: bool,
}

pub(super) fn years(
    site: &SiteData,
    station: &Station,
    notes: &mut Notes,
) -> Result<Vec<Observation>> {
    let (evidence, historic) = marked::gauged_and_historic(site)?;
    // Zeros are counted again later, and thresholds are how a user says what a peak is the highest since.
    let is_open = |warning: &&Warning| match warning {
        Warning::ZeroFlows { .. } => false,
        Warning::HighestSince { .. } | Warning::HistoricPeaksWithoutFlow { .. } => {
            station.thresholds.is_empty()
        }
        _ => true,
    };
    notes.warn(evidence.warnings().iter().filter(is_open).chain(&station.warnings));
    let mut peaks = of_file(site, historic)?;
    for added in &station.peaks {
        match added_peak(added, station.keeps_regulated) {
            Some(peak) => peaks.insert(added.year, peak),
            None => peaks.remove(&added.year),
        };
    }
    for interval in &station.intervals {
        let year = *interval.years.start();
        let is_historic = peaks.get(&year).is_some_and(|peak| peak.is_historic);
        match flood_within(interval) {
            Some(flood) => peaks.insert(year, Peak { flood, is_historic }),
            None => peaks.remove(&year),
        };
    }

    let by_default;
    let thresholds = if station.thresholds.is_empty() {
        by_default = default_thresholds(&peaks, notes);
        &by_default
    } else {
        &station.thresholds
    };
    let known = || {
        peaks
            .keys()
            .chain(thresholds.iter().flat_map(|own| [own.years.start(), own.years.end()]))
            .copied()
    };
    let first = known().min().unwrap_or_default().max(station.first_year.unwrap_or(i32::MIN));
    let last = known().max().unwrap_or_default().min(station.last_year.unwrap_or(i32::MAX));
    let observation = |year: i32| {
        let threshold = thresholds.iter().rfind(|own| own.years.contains(&year));
        Some(observation(peaks.get(&year).copied(), threshold)?.starting_in(year))
    };
    let observations: Vec<Observation> = (first..=last).filter_map(observation).collect();
    notes.warn(below_perception(&observations));
    Ok(observations)
}

fn below_perception(observations: &[Observation]) -> Option<Warning> {
    let is_below = |own: &&Observation| matches!(own.flood(), Flood::Exact(flow) if flow < *own.perception().start());
    let years: Vec<i32> =
        observations.iter().filter(is_below).filter_map(Observation::first_year).collect();
    (!years.is_empty()).then_some(Warning::BelowPerception { years })
}

/// PeakFQ's default. The smallest historic peak is the threshold from each of them until gauging resumes, and after
/// the gauge has closed, until the last of them.
fn default_thresholds(peaks: &BTreeMap<i32, Peak>, notes: &mut Notes) -> Vec<FlowRange> {
    let historic = || peaks.iter().filter(|(_, peak)| peak.is_historic);
    let gauged = || peaks.iter().filter(|(_, peak)| !peak.is_historic).map(|(&year, _)| year);
    let size = |peak: &Peak| match peak.flood.bounds() {
        (lower @ 0.0.., _) => lower,
        (_, upper) => upper,
    };
    let lower = historic().map(|(_, peak)| size(peak)).fold(f64::INFINITY, f64::min);
    let around = |(&year, _): (&i32, &Peak)| {
        let years = match gauged().find(|&own| own > year) {
            Some(resumed) => year..=resumed - 1,
            None => gauged().next_back().map_or(year, |last| last + 1)..=year,
        };
        FlowRange { years, lower, upper: f64::INFINITY }
    };
    let thresholds: Vec<FlowRange> = historic().map(around).collect();
    let years =
        thresholds.iter().flat_map(|own| own.years.clone()).collect::<BTreeSet<i32>>().len() as f64;
    notes.warn((years > 0.0).then_some(Warning::PerceptionAssumed { threshold: lower, years }));
    thresholds
}

/// A year says nothing if no flow could have been seen in it, or if any could and it has no peak.
fn observation(peak: Option<Peak>, threshold: Option<&FlowRange>) -> Option<Observation> {
    let lower = threshold.map_or(0.0, |own| own.lower);
    let own = match peak {
        _ if lower.is_infinite() => return None,
        None if lower == 0.0 => return None,
        None => Observation::none_above(lower, 1.0),
        Some(Peak { flood, is_historic: true }) => Observation::historical(flood, lower),
        Some(Peak { flood, is_historic: false }) => Observation::gauged(flood),
    };
    Some(threshold.map_or(own, |threshold| own.with_perception(lower..=threshold.upper)))
}

fn of_file(site: &SiteData, historic: Vec<(i32, Flood)>) -> Result<BTreeMap<i32, Peak>> {
    let years = site.years().unwrap_or_default();
    ensure!(
        years.len() == site.values().len(),
        InvalidData,
        "a specification needs peaks that have years"
    );
    let exact = years.into_iter().zip(site.values().iter().copied().map(Flood::Exact));
    let bounded = marked::bounded(site).map(|peak| (peak.year, marked::flood(peak)));
    let gauged =
        exact.chain(bounded).map(|(year, flood)| (year, Peak { flood, is_historic: false }));
    let historic =
        historic.into_iter().map(|(year, flood)| (year, Peak { flood, is_historic: true }));
    let mut peaks = BTreeMap::new();
    for (year, peak) in gauged.chain(historic) {
        ensure!(
            peaks.insert(year, peak).is_none(),
            InvalidData,
            "the water year {year} has two peaks"
        );
    }
    Ok(peaks)
}

/// `None` for one that is struck out, or that its codes leave out.
fn added_peak(added: &AddedPeak, keeps_regulated: bool) -> Option<Peak> {
    let has = |codes: &str| added.codes.contains(|code| codes.contains(code));
    let flood = match added.flow {
        flow if flow < 0.0 || has("3O") || (has("6C") && !keeps_regulated) => return None,
        flow if has("8") => Flood::Above(flow),
        flow if has("4") => Flood::Below(flow),
        flow => Flood::Exact(flow),
    };
    Some(Peak { flood, is_historic: has("7") })
}

/// `None` for an interval that holds every flow, or none.
fn flood_within(interval: &FlowRange) -> Option<Flood> {
    match (interval.lower, interval.upper) {
        (0.0 | f64::INFINITY, f64::INFINITY) => None,
        (lower, upper) if lower == upper => Some(Flood::Exact(lower)),
        (0.0, upper) => Some(Flood::Below(upper)),
        (lower, f64::INFINITY) => Some(Flood::Above(lower)),
        (lower, upper) => Some(Flood::Between(lower, upper)),
    }
}
