//! `study`.

use std::path::PathBuf;
use std::process::ExitCode;

use floodfreq::Result;
use floodfreq::analysis::private::defaults;
use floodfreq::analysis::report::StudyReport;
use floodfreq::analysis::{
    FamilyName, IntervalName, MethodName, RegionalStudyOptions, StudyOptions, merge_studies,
};
use floodfreq::regional::RegionalMethod;

use crate::arguments::groups::Seed;
use crate::arguments::help::{choice, or, or_list};
use crate::arguments::values;
use crate::output::Output;
use crate::progress;

#[derive(clap::Subcommand)]
pub enum Study {
    /// Estimators of the GEV, on annual maxima with location 100 and scale 30
    Gev(AtSite),
    /// Estimators of the GPD, on excesses that come at one a year
    Gpd(AtSite),
    /// Regional estimators, on the regions of Ribatet and others (2007)
    Regional(Regional),
    /// Put saved shards together, and report what one run would have
    Merge {
        /// The files that --shard saved
        #[arg(required = true)]
        files: Vec<PathBuf>,
    },
}

#[derive(clap::Args)]
pub struct AtSite {
    #[arg(long, value_name = "N,...", value_delimiter = ',')]
    #[arg(help = or_list("The sample sizes", defaults::SIZES))]
    sizes: Option<Vec<usize>>,

    #[arg(long, value_name = "XI,...", value_delimiter = ',', allow_hyphen_values = true)]
    #[arg(help = or_list("The true shapes", defaults::SHAPES))]
    shapes: Option<Vec<f64>>,

    #[arg(long, value_delimiter = ',', value_parser = choice::<MethodName>())]
    #[arg(help = or_list("The estimators", defaults::STUDY_METHODS))]
    methods: Option<Vec<MethodName>>,

    /// Score intervals too, by this method or else by each estimator's default
    #[arg(long, num_args = 0..=1, value_parser = choice::<IntervalName>())]
    interval: Option<Option<IntervalName>>,

    #[arg(long, value_name = "N")]
    #[arg(help = or("The number of replicates of each bootstrap", defaults::BOOTSTRAP_REPLICATES))]
    bootstrap_replicates: Option<usize>,

    #[arg(long, value_name = "T,...", value_delimiter = ',')]
    #[arg(help = or_list("The return periods, in years; for the GPD, mean recurrences", defaults::STUDY_PERIODS))]
    return_periods: Option<Vec<f64>>,

    #[arg(long, value_name = "P")]
    #[arg(help = or("The probability that a value is wrongly recorded as ten times its size", defaults::CONTAMINATION))]
    contamination: Option<f64>,

    #[command(flatten)]
    run: Run,
}

#[derive(clap::Args)]
pub struct Regional {
    #[arg(long, value_name = "1..6", help = or("The kind of region", defaults::CONFIGURATION))]
    configuration: Option<usize>,

    #[arg(long, value_name = "N", help = or("The number of peaks at the target site", defaults::TARGET_SIZE))]
    target_size: Option<usize>,

    #[arg(long, value_delimiter = ',', value_parser = choice::<RegionalMethod>())]
    #[arg(help = or_list("The estimators", defaults::REGIONAL_STUDY_METHODS))]
    methods: Option<Vec<RegionalMethod>>,

    /// The setting of the published tables: an exact area at the target, H1 below 1, and the variance of
    /// the fitted mean
    #[arg(long)]
    as_published: bool,

    #[arg(long, value_name = "N")]
    #[arg(help = or("The length of each chain, with its burn-in of 2,000", defaults::ITERATIONS))]
    iterations: Option<usize>,

    #[command(flatten)]
    run: Run,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The run")]
struct Run {
    #[arg(long, value_name = "N", help = or("The number of simulated samples", defaults::STUDY_REPLICATES))]
    replicates: Option<usize>,

    #[arg(long, value_name = "P")]
    #[arg(help = or("The probability that an interval is meant to hold the true level", defaults::LEVEL))]
    level: Option<f64>,

    #[command(flatten)]
    seed: Seed,

    /// Run part I of N, counting from 1, and save it. A part that was interrupted goes on from its file
    #[arg(long, value_name = "I/N", value_parser = values::shard)]
    shard: Option<(usize, usize)>,

    /// The file of that part [default: study-I-of-N.json]
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,

    /// Also report the time for each fit, which differs from run to run
    #[arg(long)]
    timing: bool,
}

macro_rules! give_run {
    ($options:ident, $run:expr) => {
        $options =
            $options.with_progress(progress::callback("replicates")).with_timing($run.timing);
        give!($options {
            with_replicates: $run.replicates,
            with_level: $run.level,
            with_seed: $run.seed.seed,
            with_shard: $run.shard,
            with_save: $run.save,
        })
    };
}

impl Study {
    pub fn run(self, output: &Output) -> Result<ExitCode> {
        let report = match self {
            Self::Gev(arguments) => arguments.run(FamilyName::Gev),
            Self::Gpd(arguments) => arguments.run(FamilyName::Gpd),
            Self::Regional(arguments) => arguments.run(),
            Self::Merge { files } => merge_studies(files),
        };
        output.write(report?)
    }
}

impl AtSite {
    fn run(self, family: FamilyName) -> Result<StudyReport> {
        let mut options = StudyOptions::new().with_distribution(family);
        give!(options {
            with_sizes: self.sizes,
            with_shapes: self.shapes,
            with_methods: self.methods,
            with_interval: self.interval,
            with_bootstrap_replicates: self.bootstrap_replicates,
            with_return_periods: self.return_periods,
            with_contamination: self.contamination,
        });
        give_run!(options, self.run);
        options.run()
    }
}

impl Regional {
    fn run(self) -> Result<StudyReport> {
        let mut options = RegionalStudyOptions::new().with_as_published(self.as_published);
        give!(options {
            with_configuration: self.configuration,
            with_target_size: self.target_size,
            with_methods: self.methods,
            with_iterations: self.iterations,
        });
        give_run!(options, self.run);
        options.run()
    }
}
