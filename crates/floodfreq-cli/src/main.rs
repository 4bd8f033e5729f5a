//! The `floodfreq` command: arguments in, library calls, a report out.

mod compare;
mod descriptors;
mod failure;
mod fit;
mod floods;
mod history;
mod hydrograph;
mod input;
mod inspect;
mod levels;
mod markov;
mod notes;
mod output;
mod progress;
mod region;
mod report;
mod sites;
mod study;
mod tail;

use std::num::NonZeroU16;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::failure::Failure;
use crate::notes::Detail;
use crate::output::Output;
use crate::report::Report;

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
    Fit(Box<fit::Options>),
    /// Report what a file holds, its gaps, and tests for trend and change
    Inspect(inspect::Options),
    /// Estimate the slope of the tail from the largest floods
    Tail(tail::Options),
    /// Fit an extremal Markov chain to every flow above a threshold, and give return levels
    Markov(markov::Options),
    /// Describe the shape and duration of floods, and give design hydrographs
    Hydrograph(hydrograph::Options),
    /// Test whether sites are alike, and estimate each with the help of the others
    Region(Box<region::Options>),
    /// Score methods on real records, fitted to each site's first years and tested on the rest
    Compare(compare::Options),
    /// Score methods on simulated samples, whose truth is known
    #[command(subcommand)]
    Study(study::Kind),
}

fn run(arguments: &Arguments, detail: Detail) -> Result<Report, Failure> {
    // More threads than this only cost memory.
    let threads = arguments.threads.map_or(0, |count| usize::from(count.get()).min(1024));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.map_err(|cause| Failure::Usage(format!("cannot start {threads} threads: {cause}")))?
        .install(|| match &arguments.command {
            Command::Fit(options) => options.run(detail),
            Command::Inspect(options) => options.run(detail),
            Command::Tail(options) => options.run(detail),
            Command::Markov(options) => options.run(detail),
            Command::Hydrograph(options) => options.run(detail),
            Command::Region(options) => options.run(detail),
            Command::Compare(options) => options.run(detail),
            Command::Study(kind) => kind.run(),
        })
}

fn main() -> ExitCode {
    let matches = Arguments::command().get_matches();
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let report = arguments.output.checked(&matches).and_then(|detail| run(&arguments, detail));
    report.and_then(|report| arguments.output.write(report)).unwrap_or_else(Failure::print)
}
