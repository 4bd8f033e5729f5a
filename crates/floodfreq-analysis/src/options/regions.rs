//! The options of the analyses of many sites.

use floodfreq_estimators::FamilyName;
use floodfreq_regional::RegionalMethod;

use super::CompareMethod;

options! {
    /// The options of `region`: whether sites are alike, and each one's floods with the help of the
    /// others.
    pub struct RegionOptions [
        catchments: CatchmentOptions = catchment_options,
        levels: LevelOptions = level_options,
        period: YearOptions = year_options,
        coverage: CoverageOptions = coverage_options,
        peaks: PeakOptions = peak_options
    ] {
        /// Estimates by this method.
        method, with_method: value RegionalMethod;
        /// Estimates this site alone. One that has descriptors and no floods is taken as ungauged.
        target, with_target: into String;
        /// Sets the family of the index flood's growth curve. By default it is the GEV, or the GPD over a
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

options! {
    /// The options of `compare`: methods fitted to each site's first years, and scored on the rest.
    pub struct CompareOptions [
        catchments: CatchmentOptions = catchment_options,
        period: YearOptions = year_options,
        coverage: CoverageOptions = coverage_options
    ] {
        /// Compares these methods.
        methods, with_methods: into Vec<CompareMethod>;
        /// Fits this many of each site's annual maxima. A site needs 15 more to be scored.
        calibration_years, with_calibration_years: value usize;
        /// Draws those years at random, where they are otherwise the first.
        random_split, with_random_split: flag bool;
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
