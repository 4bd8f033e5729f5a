//! What planning may know of the input.

use floodfreq_core::Result;
use floodfreq_io::SiteData;

use crate::input::Sites;

/// The sites that were read. There are none if the file could not be, so that a fault in the options
/// is still found first.
#[derive(Clone, Copy)]
pub(crate) struct Contents<'a> {
    sites: &'a [(String, Result<SiteData>)],
    /// Whether they come from a PeakFQ specification.
    is_specified: bool,
}

impl<'a> Contents<'a> {
    pub(crate) fn of(sites: &'a Result<Sites>) -> Self {
        Self { sites: sites.as_deref().unwrap_or_default(), is_specified: false }
    }

    pub(crate) fn specified_if(self, is_specified: bool) -> Self {
        Self { is_specified, ..self }
    }

    pub(super) fn is_specified(self) -> bool {
        self.is_specified
    }

    pub(super) fn count(self) -> usize {
        self.sites.len()
    }

    pub(super) fn names(self) -> impl Iterator<Item = &'a str> {
        self.sites.iter().map(|(name, _)| name.as_str())
    }

    /// Those that have no fault, with their names.
    pub(super) fn named_sites(self) -> impl Iterator<Item = (&'a str, &'a SiteData)> {
        self.sites.iter().filter_map(|(name, site)| Some((name.as_str(), site.as_ref().ok()?)))
    }

    pub(super) fn sites(self) -> impl Iterator<Item = &'a SiteData> {
        self.named_sites().map(|(_, site)| site)
    }

    pub(super) fn has_continuous(self) -> bool {
        self.sites().any(SiteData::is_continuous)
    }

    /// Whether the file is one of peaks over a threshold of its own.
    pub(super) fn has_peaks(self) -> bool {
        self.sites().any(|site| site.threshold_and_years().is_some())
    }
}
