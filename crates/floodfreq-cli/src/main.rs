//! The `floodfreq` command: arguments in, text out. The analysis crate does the rest.

#[macro_use]
mod arguments;
mod commands;
mod output;
mod progress;

use std::num::NonZeroU16;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use floodfreq::{Error, ErrorKind, Result};

use crate::commands::{fit, records, regions, study};
use crate::output::{Output, to_stderr};

/// More threads than this only cost memory.
const MOST_THREADS: usize = 1024;

/// Flood frequency analysis: how large is the 100-year flood, and how sure are we?
///
/// A positive shape means a heavy upper tail. Results go to standard output, and warnings to
/// standard error. The exit status is 1 if the input or any site failed, and 2 for wrong usage.
#[derive(Parser)]
#[command(name = "floodfreq", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,

    #[command(flatten)]
    output: Output,

    /// The number of threads, which never changes a result [default: one for each core]
    #[arg(long, global = true, value_name = "N", help_heading = "Output")]
    threads: Option<NonZeroU16>,
}

#[derive(Subcommand)]
enum Command {
    /// Fit a distribution to annual maxima or to peaks over a threshold, and give return levels
    Fit(Box<fit::Fit>),
    /// List the annual maxima or the peaks that fit would use, as a CSV file that it reads back
    Extract(records::Extract),
    /// Report what a file holds, its gaps, tests for trend and change, and a scan of thresholds
    Inspect(records::Inspect),
    /// Estimate the slope of the tail from the largest floods
    Tail(records::Tail),
    /// Fit an extremal Markov chain to every flow above a threshold, and give return levels
    Markov(records::Markov),
    /// Describe the shape and duration of floods, and give design hydrographs
    Hydrograph(records::Hydrograph),
    /// Test whether sites are alike, and estimate each with the help of the others
    Region(Box<regions::Region>),
    /// Score methods on real records, fitted to each site's first years and tested on the rest
    Compare(regions::Compare),
    /// Score methods on simulated samples, whose truth is known
    #[command(subcommand)]
    Study(study::Study),
}

fn run(Arguments { command, output, threads }: Arguments) -> Result<ExitCode> {
    let threads = threads.map_or(0, |count| usize::from(count.get()).min(MOST_THREADS));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(|cause| {
        Error::new(ErrorKind::InvalidOptions, format!("cannot start {threads} threads: {cause}"))
    })?;
    pool.install(|| match command {
        Command::Fit(arguments) => arguments.run(&output),
        Command::Extract(arguments) => arguments.run(&output),
        Command::Inspect(arguments) => arguments.run(&output),
        Command::Tail(arguments) => arguments.run(&output),
        Command::Markov(arguments) => arguments.run(&output),
        Command::Hydrograph(arguments) => arguments.run(&output),
        Command::Region(arguments) => arguments.run(&output),
        Command::Compare(arguments) => arguments.run(&output),
        Command::Study(arguments) => arguments.run(&output),
    })
}

fn main() -> ExitCode {
    let matches = Arguments::command().get_matches();
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    arguments.output.check(&matches).and_then(|()| run(arguments)).unwrap_or_else(|error| {
        to_stderr(format_args!("error: {error}"));
        ExitCode::from(if error.kind() == ErrorKind::InvalidOptions { 2 } else { 1 })
    })
}
