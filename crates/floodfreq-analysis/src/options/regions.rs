//! The options of the analyses of many sites.

use floodfreq_estimators::FamilyName;
use floodfreq_regional::RegionalMethod;

use super::{Clustering, CompareMethod, RegionsBy};

options! {
    /// The options of `region`: whether sites are alike, and each one's floods with the help of the
    /// others.
    ///
    /// ```
    /// use floodfreq_analysis::{RegionOptions, RegionalMethod};
    ///
    #[doc = example_region!()]
    /// // One site, helped by the catchments that are most like it.
    /// let report = RegionOptions::new()
    ///     .with_sites(catchments)
    ///     .with_method(RegionalMethod::Pooled)
    ///     .with_station_years(200)
    ///     .with_target("S1")
    ///     .run(stations)?;
    /// let group = report.only()?.details.pooling_group.as_ref().unwrap();
    /// assert!(group.sites.len() < 12);
    /// # Ok::<(), floodfreq_core::Error>(())
    /// ```
    pub struct RegionOptions [
        catchments: CatchmentOptions = catchment_options,
        levels: LevelOptions = level_options,
        period: YearOptions = year_options,
        coverage: CoverageOptions = coverage_options,
        peaks: PeakOptions = peak_options,
        history: HistoryOptions = history_options
    ] {
        /// Estimates by this method.
        method, with_method: value RegionalMethod;
        /// Estimates only these sites. One that has descriptors and no floods is taken as ungauged. Historical
        /// floods are those of a lone target.
        target, with_targets: names Vec<String>;
        /// Also estimates every site that has descriptors and no floods.
        ungauged, with_ungauged: flag bool;
        /// Cuts the sites into this many regions, each of which is tested and estimated apart.
        regions, with_regions: value usize;
        /// Says what makes sites alike in that.
        regions_by, with_regions_by: value RegionsBy;
        /// Cuts them by this method.
        clustering, with_clustering: value Clustering;
        /// Also tests each region and pooling group by the bootstrap Anderson-Darling test.
        anderson_darling, with_anderson_darling: flag bool;
        /// Adds these sites to each pooling group.
        pool_add, with_pool_add: names Vec<String>;
        /// Keeps these sites out of each pooling group. The next most similar take their place.
        pool_drop, with_pool_drop: names Vec<String>;
        /// Sets the family of an index flood or a network. By default it is the GEV, or the GPD over a
        /// threshold.
        distribution, with_distribution: value FamilyName;
        /// Takes the median as the index flood, and not the mean.
        median_index, with_median_index: flag bool;
        /// Sets the correlation between sites, which widens the index flood's intervals.
        correlation, with_correlation: value f64;
        /// Sets the number of regions that are simulated for H, Z and the index flood's intervals.
        simulations, with_simulations: value usize;
        /// Sets the effective number of posterior draws to reach at each site.
        effective_draws, with_effective_draws: value usize;
        /// Sets the seed of the random numbers.
        seed, with_seed: value u64;
    }
}

for_sites!(RegionOptions);

impl RegionOptions {
    /// Estimates this site alone.
    #[must_use]
    pub fn with_target(self, site: impl Into<String>) -> Self {
        self.with_targets([site])
    }
}

options! {
    /// The options of `compare`: methods fitted to each site's first years, and scored on the rest.
    ///
    /// ```
    /// use floodfreq_analysis::{CompareMethod, CompareOptions};
    ///
    #[doc = example_region!()]
    /// let report = CompareOptions::new()
    ///     .with_sites(catchments)
    ///     .with_methods([CompareMethod::LMoments, CompareMethod::IndexFlood])
    ///     .with_calibration_years(10)
    ///     .run(stations)?;
    /// assert_eq!(report.summary.methods.len(), 2);
    /// println!("{report}");
    /// # Ok::<(), floodfreq_core::Error>(())
    /// ```
    pub struct CompareOptions [
        catchments: CatchmentOptions = catchment_options,
        period: YearOptions = year_options,
        coverage: CoverageOptions = coverage_options
    ] {
        /// Compares these methods.
        methods, with_methods: into Vec<CompareMethod>;
        /// Sets the family of the network: the GEV, by default, or the generalised logistic.
        distribution, with_distribution: value FamilyName;
        /// Fits this many of each site's annual maxima. A site needs 15 more to be scored. In a split by the
        /// calendar they are its last calibration years, and may be none; by default it has them all.
        calibration_years, with_calibration_years: value usize;
        /// Draws those years at random, where they are otherwise the first.
        random_split, with_random_split: flag bool;
        /// Calibrates every site on the odd years, and scores the even.
        odd_split, with_odd_split: flag bool;
        /// Calibrates every site on the years before this one, and scores the rest.
        split_year, with_split_year: value i32;
        /// Scores the levels of these return periods, in years.
        return_periods, with_return_periods: into Vec<f64>;
        /// Sets the probability of the intervals whose overlap is scored.
        level, with_level: value f64;
        /// Sets the seed of the random numbers.
        seed, with_seed: value u64;
    }
}

impl CompareOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }
}
