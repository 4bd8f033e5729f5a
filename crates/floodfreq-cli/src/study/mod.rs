//! `floodfreq study`.

mod at_site;
mod scores;

use std::path::PathBuf;

use floodfreq::prelude::*;
use floodfreq::regional::{Configuration, RegionalMethod};
use floodfreq::validation::Shard;

use self::at_site::AtSite;
use crate::failure::{Failure, usage};
use crate::report::Report;
use crate::{progress, region};

#[derive(clap::Subcommand)]
pub enum Kind {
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
pub struct Regional {
    /// The kind of region
    #[arg(long, value_name = "1..6", default_value_t = 1)]
    configuration: usize,

    /// The number of peaks at the target site
    #[arg(long, value_name = "N", default_value_t = 10)]
    target_size: usize,

    /// The estimators
    #[arg(long, value_enum, value_delimiter = ',', default_value = "index-flood,bay,rev,pooled")]
    methods: Vec<region::Method>,

    /// The setting of the published tables: an exact area at the target, H1 below 1, and the variance of the fitted mean
    #[arg(long)]
    as_published: bool,

    /// The length of each chain, with its burn-in of 2,000
    #[arg(long, value_name = "N", default_value_t = 15_000, value_parser = clap::value_parser!(u32).range(2500..=1_000_000))]
    iterations: u32,

    #[command(flatten)]
    run: Run,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The run")]
struct Run {
    /// The number of simulated samples
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u32).range(1..=1_000_000_000))]
    replicates: u32,

    /// The probability that an interval is meant to hold the true level
    #[arg(long, value_name = "P", default_value_t = 0.9)]
    level: f64,

    /// The seed of the random numbers
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// Run part I of N, counting from 1, and save it. A part that was interrupted goes on from its file
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(usize, usize)>,

    /// The file of that part [default: study-I-of-N.json]
    #[arg(long, value_name = "FILE", requires = "shard")]
    save: Option<PathBuf>,

    /// Also report the time for each fit, which differs from run to run
    #[arg(long, conflicts_with = "shard")]
    timing: bool,
}

fn shard(text: &str) -> Result<(usize, usize), String> {
    let parsed = text
        .split_once('/')
        .and_then(|(number, count)| Some((number.parse().ok()?, count.parse().ok()?)));
    parsed
        .filter(|&(number, count)| (1..=count).contains(&number))
        .ok_or_else(|| "give a part and the number of parts, from 1/4 to 4/4".to_owned())
}

impl Kind {
    pub fn run(&self) -> Result<Report, Failure> {
        match self {
            Self::Gev(options) => options.run.report(options.gev()?),
            Self::Gpd(options) => options.run.report(options.gpd()?),
            Self::Regional(options) => {
                let configuration =
                    usage(Configuration::new(options.configuration, options.target_size))?;
                let configuration =
                    if options.as_published { configuration.as_published() } else { configuration };
                let methods: Vec<RegionalMethod> =
                    options.methods.iter().map(|&method| method.into()).collect();
                let sampler = Sampler::new()
                    .with_chains(1)
                    .with_burn_in(2000)
                    .with_draws(options.iterations as usize - 2000);
                options.run.report(vec![
                    configuration
                        .study(&methods, &sampler)
                        .with_setting("iterations", options.iterations.into()),
                ])
            }
            Self::Merge { files } => Ok(scores::report(
                &Shard::merge(&files.iter().map(Shard::load).collect::<Result<Vec<_>, _>>()?)?,
                false,
            )),
        }
    }
}

impl Run {
    fn report<S>(&self, studies: Vec<Study<'_, S>>) -> Result<Report, Failure> {
        let (confidence, callback) =
            (usage(Confidence::new(self.level))?, progress::callback("replicates"));
        let studies = studies
            .into_iter()
            .map(|study| study.with_replicates(self.replicates as usize).with_seed(self.seed));
        let studies: Vec<_> = studies
            .map(|study| study.with_confidence(confidence).with_progress(callback.clone()))
            .collect();
        let Some((number, count)) = self.shard else {
            return Ok(scores::report(
                &usage(studies.iter().map(Study::run).collect::<Result<Vec<_>, _>>())?,
                self.timing,
            ));
        };
        let path =
            self.save.clone().unwrap_or_else(|| format!("study-{number}-of-{count}.json").into());
        Shard::run(&studies, number, count, &path)?;
        Ok(Report::new(
            serde_json::json!({ "shard": format!("{number}/{count}"), "saved": path.to_string_lossy() }),
            &[],
        ))
    }
}
