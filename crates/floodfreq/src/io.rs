//! Reads river flows from the files that agencies publish and that people make.
//!
//! [`read`] opens one site's file, whose format it knows by its content. A [`Reader`] has the options,
//! and reads files of many sites. [`evidence`] keeps a file's historic and bounded peaks for a
//! likelihood or a posterior.

pub use floodfreq_io::*;

use crate::estimators::{Evidence, Flood, PerceptionPeriod};
use crate::{Error, ErrorKind, Result, Warning};

/// A site's annual maxima, with the peaks that its file marks as bounds or as historic.
///
/// A file does not say how far back its history is complete. As in the USGS's Bulletin 17B, the historic
/// peaks are taken to be all those as large as the least of them, in the ungauged years from the first of
/// them to the last, or to the start of the gauge. If the least is the highest since some year, the
/// period starts after that year. A warning gives the threshold and the length.
///
/// # Errors
///
/// `Unsupported` for a continuous record or a file of peaks over a threshold; those of
/// [`Evidence::with_period`].
pub fn evidence(site: &SiteData) -> Result<Evidence> {
    let (gauged, floods) = gauged_and_historic(site)?;
    let Some(least) = usable(site, true).min_by(|a, b| a.value.total_cmp(&b.value)) else {
        return Ok(gauged);
    };
    let gauged_years = gauged.gauged_years();
    let years = || floods.iter().map(|&(year, _)| year);
    let first = years().chain(least.highest_since.map(|year| year + 1)).fold(least.year, i32::min);
    let last =
        years().chain(gauged_years.iter().min().map(|year| year - 1)).fold(least.year, i32::max);
    let length = (first..=last).filter(|year| !gauged_years.contains(year)).count() as f64;
    let period =
        PerceptionPeriod::from_floods(least.value, length, floods.iter().map(|&(_, flood)| flood))?;
    let assumed = Warning::PerceptionAssumed { threshold: least.value, years: length };
    gauged.with_warnings([assumed]).with_period(period)
}

/// A site's gauged maxima with its bounded peaks, and apart from them each historic peak with its year,
/// to go into a [`PerceptionPeriod`] whose threshold and length are known.
///
/// # Errors
///
/// `Unsupported` for a continuous record or a file of peaks over a threshold; those of
/// [`Evidence::from_maxima`].
pub fn gauged_and_historic(site: &SiteData) -> Result<(Evidence, Vec<(i32, Flood)>)> {
    if site.is_continuous() || site.threshold_and_coverage().is_some() {
        return Err(Error::new(ErrorKind::Unsupported, "the file is not one of annual maxima"));
    }
    let mut warnings = site.warnings_as_maxima();
    warnings.retain(|warning| {
        !matches!(warning, Warning::HistoricPeaksSetAside { .. } | Warning::BoundsSetAside { .. })
    });
    let years = site.years().into_iter().flatten().chain(usable(site, false).map(|peak| peak.year));
    let gauged = usable(site, false)
        .map(flood)
        .try_fold(Evidence::from_maxima(site.values())?, Evidence::with_flood)?
        .with_gauged_years(years)?
        .with_warnings(&warnings);
    Ok((gauged, usable(site, true).map(|peak| (peak.year, flood(peak))).collect()))
}

/// The historic peaks, or the bounded ones of the gauged record.
fn usable(site: &SiteData, historic: bool) -> impl Iterator<Item = &SpecialPeak> {
    site.special_peaks().iter().filter(move |peak| !peak.rejected && peak.historic == historic)
}

fn flood(peak: &SpecialPeak) -> Flood {
    match peak.bound {
        None => Flood::Exact(peak.value),
        Some(Bound::Lower) => Flood::Above(peak.value),
        Some(_) => Flood::Below(peak.value),
    }
}
