//! Reads river flows from the files that agencies publish and that people make.
//!
//! [`read`] opens one site's file, whose format it knows by its content. A [`Reader`] has the options,
//! and reads files of many sites. [`evidence`] keeps a file's historic and bounded peaks for a
//! likelihood or a posterior.

pub use floodfreq_io::*;

use crate::Result;
use crate::analysis::private as analysis;
use crate::estimators::{Evidence, Flood};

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
    analysis::assumed_history(site, |_| true)
}

/// A site's gauged maxima with its bounded peaks, and apart from them each historic peak with its year,
/// to go into a [`PerceptionPeriod`](crate::estimators::PerceptionPeriod) whose threshold and length are known.
///
/// # Errors
///
/// `Unsupported` for a continuous record or a file of peaks over a threshold; those of
/// [`Evidence::from_maxima`].
pub fn gauged_and_historic(site: &SiteData) -> Result<(Evidence, Vec<(i32, Flood)>)> {
    analysis::gauged_and_historic(site)
}
