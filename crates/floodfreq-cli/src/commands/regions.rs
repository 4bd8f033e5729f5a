//! `region` and `compare`.

use std::process::ExitCode;

use floodfreq::Result;
use floodfreq::analysis::private::defaults;
use floodfreq::analysis::{
    Clustering, CompareMethod, CompareOptions, FamilyName, RegionOptions, RegionsBy,
};
use floodfreq::regional::RegionalMethod;

use crate::arguments::groups::{Catchments, History, Levels, Maxima, Peaks, Seed};
use crate::arguments::help::{choice, or, or_list};
use crate::arguments::input::File;
use crate::output::Output;
use crate::progress;

#[derive(clap::Args)]
pub struct Region {
    #[arg(long, value_parser = choice::<RegionalMethod>())]
    #[arg(help = or("The estimator", defaults::REGION_METHOD))]
    method: Option<RegionalMethod>,

    /// Estimate only this site; it may be repeated. One that is only in --sites is taken as ungauged
    #[arg(long, value_name = "SITE")]
    target: Option<Vec<String>>,

    /// Also estimate every site that is only in --sites
    #[arg(long)]
    ungauged: bool,

    /// Cut the sites into this many regions, and test and estimate each apart
    #[arg(long, value_name = "N")]
    regions: Option<usize>,

    #[arg(long, value_parser = choice::<RegionsBy>())]
    #[arg(help = or("What makes sites alike in that", defaults::REGIONS_BY))]
    regions_by: Option<RegionsBy>,

    #[arg(long, value_parser = choice::<Clustering>(), help = or("How they are cut", defaults::CLUSTERING))]
    clustering: Option<Clustering>,

    /// Also test each region and pooling group by the bootstrap Anderson-Darling test
    #[arg(long)]
    anderson_darling: bool,

    /// Add these sites to the pooling group
    #[arg(long, value_name = "SITE,...", value_delimiter = ',')]
    pool_add: Option<Vec<String>>,

    /// Keep these sites out of the pooling group; the next most similar take their place
    #[arg(long, value_name = "SITE,...", value_delimiter = ',')]
    pool_drop: Option<Vec<String>>,

    /// The family of an index flood, or gev or glo for a network [default: gev, or gpd over a threshold]
    #[arg(long, value_parser = choice::<FamilyName>())]
    distribution: Option<FamilyName>,

    /// Take the median as the index flood, and not the mean
    #[arg(long)]
    median_index: bool,

    #[arg(long, value_name = "R")]
    #[arg(help = or("The correlation between sites, which widens the index flood's intervals", defaults::CORRELATION))]
    correlation: Option<f64>,

    #[arg(long, value_name = "N")]
    #[arg(help = or("The number of regions simulated for H, Z and the index flood's intervals", defaults::SIMULATIONS))]
    simulations: Option<usize>,

    #[arg(long, value_name = "N")]
    #[arg(help = or("The effective number of posterior draws to reach at each site", defaults::REGION_EFFECTIVE_DRAWS))]
    effective_draws: Option<usize>,

    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    file: File,
    #[command(flatten)]
    catchments: Catchments,
    #[command(flatten)]
    levels: Levels,
    #[command(flatten)]
    maxima: Maxima,
    #[command(flatten)]
    peaks: Peaks,
    #[command(flatten)]
    history: History,
}

impl Region {
    pub fn run(self, output: &Output) -> Result<ExitCode> {
        let mut options = for_sites!(RegionOptions, output)
            .with_median_index(self.median_index)
            .with_ungauged(self.ungauged);
        give!(options {
            with_method: self.method,
            with_targets: self.target,
            with_regions: self.regions,
            with_regions_by: self.regions_by,
            with_clustering: self.clustering,
            with_anderson_darling: Some(self.anderson_darling),
            with_pool_add: self.pool_add,
            with_pool_drop: self.pool_drop,
            with_distribution: self.distribution,
            with_correlation: self.correlation,
            with_simulations: self.simulations,
            with_effective_draws: self.effective_draws,
            with_seed: self.seed.seed,
        });
        give_catchments!(options, self.catchments);
        give_levels!(options, self.levels);
        give_maxima!(options, self.maxima);
        give_peaks!(options, self.peaks);
        give_history!(options, self.history);
        let report = { options }.run(self.file)?;
        output.write(report)
    }
}

#[derive(clap::Args)]
pub struct Compare {
    #[arg(long, value_delimiter = ',', value_parser = choice::<CompareMethod>())]
    #[arg(help = or_list("The methods to compare", defaults::COMPARE_METHODS))]
    methods: Option<Vec<CompareMethod>>,

    /// The family of network: gev or glo [default: gev]
    #[arg(long, value_parser = choice::<FamilyName>(), hide_possible_values = true)]
    distribution: Option<FamilyName>,

    #[arg(long, value_name = "N")]
    #[arg(help = or(
        "Fit each site's first N annual maxima. A site needs 15 more to be scored",
        defaults::CALIBRATION_YEARS,
    ))]
    calibration_years: Option<usize>,

    /// Draw those years at random
    #[arg(long)]
    random_split: bool,

    /// Calibrate every site on the odd years and score the even. --calibration-years then cuts the target to
    /// its last N of those, or to none [default: all]
    #[arg(long)]
    odd_split: bool,

    /// The same for the years before this one, and those from it on
    #[arg(long, value_name = "YEAR", allow_negative_numbers = true)]
    split_year: Option<i32>,

    #[arg(long, value_name = "T,...", value_delimiter = ',')]
    #[arg(help = or_list("The return periods, in years", defaults::COMPARE_PERIODS))]
    return_periods: Option<Vec<f64>>,

    #[arg(long, value_name = "P")]
    #[arg(help = or("The probability of the intervals whose overlap is scored", defaults::LEVEL))]
    level: Option<f64>,

    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    file: File,
    #[command(flatten)]
    catchments: Catchments,
    #[command(flatten)]
    maxima: Maxima,
}

impl Compare {
    pub fn run(self, output: &Output) -> Result<ExitCode> {
        let mut options = CompareOptions::new()
            .with_progress(progress::callback("fits"))
            .with_random_split(self.random_split)
            .with_odd_split(self.odd_split);
        give!(options {
            with_methods: self.methods,
            with_distribution: self.distribution,
            with_calibration_years: self.calibration_years,
            with_split_year: self.split_year,
            with_return_periods: self.return_periods,
            with_level: self.level,
            with_seed: self.seed.seed,
        });
        give_catchments!(options, self.catchments);
        give_maxima!(options, self.maxima);
        let report = { options }.run(self.file)?;
        output.write(report)
    }
}
