//! The annual maxima that a file marks as historic, or as bounds.

use floodfreq_core::{Result, Warning, ensure};
use floodfreq_estimators::{Evidence, Flood, PerceptionPeriod};
use floodfreq_io::{Bound, SiteData, SpecialPeak};

use crate::report::{Floods, Notes};

/// Whether a site has any.
pub(super) fn are_in(site: &SiteData) -> bool {
    site.special_peaks().iter().any(|peak| !peak.rejected)
}

/// Adds the gauged maxima that are known only to have exceeded their value, which are then not set aside.
pub(crate) fn with_lower_bounds(
    floods: Floods,
    marked: &[SpecialPeak],
    notes: &mut Notes,
) -> Result<Floods> {
    let is_bound = |peak: &&SpecialPeak| !peak.rejected && !peak.historic && peak.bound.is_some();
    let (lower, upper): (Vec<&SpecialPeak>, Vec<&SpecialPeak>) =
        marked.iter().filter(is_bound).partition(|peak| peak.bound == Some(Bound::Lower));
    if lower.is_empty() || floods.peaks().is_some() {
        return Ok(floods);
    }
    notes.warnings.0.retain_mut(|warning| {
        let Warning::BoundsSetAside { years } = warning else { return true };
        *years = upper.iter().map(|peak| peak.year).collect();
        !years.is_empty()
    });
    let evidence =
        lower.iter().copied().map(flood).try_fold(floods.evidence()?, Evidence::with_flood)?;
    let bounded_years = lower.into_iter().map(dated).collect();
    Ok(Floods { evidence: Some(evidence), bounded_years, ..floods })
}

/// The gauged maxima and the marked ones, with the period that the file implies for its historic peaks.
/// A year counts in that period only if it `was_watched`.
///
/// # Errors
///
/// Those of [`gauged_and_historic`] and [`Evidence::with_period`].
pub fn assumed_history(site: &SiteData, was_watched: impl Fn(i32) -> bool) -> Result<Evidence> {
    let (gauged, floods) = gauged_and_historic(site)?;
    let Some(least) = historic(site).min_by(|a, b| a.value.total_cmp(&b.value)) else {
        return Ok(gauged);
    };
    let gauged_years = gauged.gauged_years();
    let years = || floods.iter().map(|&(year, _)| year);
    let after_a_higher = least.highest_since.map(|year| year + 1);
    let before_the_gauge = gauged_years.iter().min().map(|year| year - 1);
    let first = years().chain(after_a_higher).fold(least.year, i32::min);
    let last = years().chain(before_the_gauge).fold(least.year, i32::max);
    let is_historical = |year: &i32| !gauged_years.contains(year) && was_watched(*year);
    let length = (first..=last).filter(is_historical).count() as f64;
    let sizes = floods.iter().map(|&(_, flood)| flood);
    let period = PerceptionPeriod::from_floods(least.value, length, sizes)?;
    let assumed = Warning::PerceptionAssumed { threshold: least.value, years: length };
    gauged.with_warnings([assumed]).with_period(period)
}

/// The gauged maxima with the bounded ones, and apart from them each historic peak with its year.
///
/// # Errors
///
/// `Unsupported` unless the file is one of annual maxima; those of [`Evidence::from_maxima`].
pub fn gauged_and_historic(site: &SiteData) -> Result<(Evidence, Vec<(i32, Flood)>)> {
    ensure!(
        !site.is_continuous() && site.threshold_and_years().is_none(),
        Unsupported,
        "the file is not one of annual maxima"
    );
    let mut warnings = site.warnings_as_maxima();
    warnings.retain(|warning| {
        !matches!(warning, Warning::HistoricPeaksSetAside { .. } | Warning::BoundsSetAside { .. })
    });
    let years = site.years().into_iter().flatten().chain(bounded(site).map(|peak| peak.year));
    let gauged = bounded(site)
        .map(flood)
        .try_fold(Evidence::from_maxima(site.values())?, Evidence::with_flood)?
        .with_gauged_years(years)?
        .with_warnings(&warnings);
    Ok((gauged, historic(site).map(dated).collect()))
}

pub(super) fn historic(site: &SiteData) -> impl Iterator<Item = &SpecialPeak> {
    site.special_peaks().iter().filter(|peak| !peak.rejected && peak.historic)
}

pub(super) fn bounded(site: &SiteData) -> impl Iterator<Item = &SpecialPeak> {
    site.special_peaks().iter().filter(|peak| !peak.rejected && !peak.historic)
}

pub(super) fn dated(peak: &SpecialPeak) -> (i32, Flood) {
    (peak.year, flood(peak))
}

pub(super) fn flood(peak: &SpecialPeak) -> Flood {
    match peak.bound {
        None => Flood::Exact(peak.value),
        Some(Bound::Lower) => Flood::Above(peak.value),
        Some(_) => Flood::Below(peak.value),
    }
}
