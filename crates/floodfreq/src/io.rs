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
    if site.is_continuous() || site.threshold_and_coverage().is_some() {
        return Err(Error::new(ErrorKind::Unsupported, "the file is not one of annual maxima"));
    }
    let usable = site.special_peaks().iter().filter(|peak| !peak.rejected);
    let (historic, bounded): (Vec<&SpecialPeak>, Vec<_>) = usable.partition(|peak| peak.historic);
    let mut warnings = site.warnings_as_maxima();
    warnings.retain(|warning| {
        !matches!(warning, Warning::HistoricPeaksSetAside { .. } | Warning::BoundsSetAside { .. })
    });
    let gauged =
        bounded.iter().try_fold(Evidence::from_maxima(site.values())?, |evidence, peak| {
            evidence.with_flood(flood(peak))
        })?;
    let Some(least) = historic.iter().min_by(|a, b| a.value.total_cmp(&b.value)) else {
        return Ok(gauged.with_warnings(&warnings));
    };
    let gauged_years: Vec<i32> =
        site.years().into_iter().flatten().chain(bounded.iter().map(|peak| peak.year)).collect();
    let years = || historic.iter().map(|peak| peak.year);
    let first = years().chain(least.highest_since.map(|year| year + 1)).fold(least.year, i32::min);
    let last =
        years().chain(gauged_years.iter().min().map(|year| year - 1)).fold(least.year, i32::max);
    let length = (first..=last).filter(|year| !gauged_years.contains(year)).count() as f64;
    warnings.push(Warning::PerceptionAssumed { threshold: least.value, years: length });
    gauged.with_warnings(&warnings).with_period(PerceptionPeriod::from_floods(
        least.value,
        length,
        historic.iter().map(|peak| flood(peak)),
    )?)
}

fn flood(peak: &SpecialPeak) -> Flood {
    match peak.bound {
        None => Flood::Exact(peak.value),
        Some(Bound::Lower) => Flood::Above(peak.value),
        Some(_) => Flood::Below(peak.value),
    }
}
