//! How the sites of `region` are cut into several.

use floodfreq_core::Result;
use floodfreq_regional::RegionalMethod;

use super::checks::require;
use super::recorder::Recorder;
use crate::options::defaults;
use crate::{Clustering, RegionOptions, RegionsBy};

#[derive(Clone, Copy)]
pub(crate) struct Clusters {
    pub(crate) count: usize,
    pub(crate) by: RegionsBy,
    pub(crate) method: Clustering,
}

impl Clusters {
    /// `None` if the sites are one region.
    pub(super) fn new(options: &RegionOptions, settings: &mut Recorder) -> Result<Option<Self>> {
        let RegionOptions { regions, regions_by, clustering, catchments, .. } = options;
        regions.within(1..=1000)?;
        regions_by.needs_option(regions)?;
        clustering.needs_option(regions)?;
        let Some(count) = settings.get(regions) else { return Ok(None) };
        require(
            options.method.value != Some(RegionalMethod::Network)
                && !catchments.coordinates.is_given(),
            "--regions is not for --method network or --coordinates, which use every site",
        )?;
        regions.excludes(&options.pool_add)?;
        regions.excludes(&options.pool_drop)?;
        let by = settings.or(regions_by, defaults::REGIONS_BY);
        regions.needs(
            by != RegionsBy::Descriptors || catchments.sites.is_given(),
            "--sites, or --regions-by seasonality",
        )?;
        Ok(Some(Self { count, by, method: settings.or(clustering, defaults::CLUSTERING) }))
    }
}
