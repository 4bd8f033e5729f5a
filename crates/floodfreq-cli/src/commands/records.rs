//! `extract`, `inspect`, `tail`, `markov` and `hydrograph`.

use std::process::ExitCode;

use floodfreq::Result;
use floodfreq::analysis::private::defaults;
use floodfreq::analysis::{
    DesignForm, ExtractOptions, HydrographOptions, InspectOptions, MarkovOptions, TailMethod,
    TailOptions,
};
use floodfreq::estimators::TailKind;
use floodfreq::markov::{Margins, Model};

use crate::arguments::groups::{Levels, Maxima, Peaks, Seed, Step, Years};
use crate::arguments::help::{choice, or, or_list};
use crate::arguments::input::File;
use crate::output::{Format, Output};

#[derive(clap::Args)]
pub struct Extract {
    #[command(flatten)]
    file: File,
    #[command(flatten)]
    maxima: Maxima,
    #[command(flatten)]
    peaks: Peaks,
}

impl Extract {
    pub fn run(self, output: &Output) -> Result<ExitCode> {
        let mut options = for_sites!(ExtractOptions, output);
        give_maxima!(options, self.maxima);
        give_peaks!(options, self.peaks);
        let report = { options }.run(self.file)?;
        output.usually(Format::Csv).write(report)
    }
}

#[derive(clap::Args)]
pub struct Inspect {
    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    file: File,
    #[command(flatten)]
    maxima: Maxima,
    #[command(flatten)]
    peaks: Peaks,
}

impl Inspect {
    pub fn run(self, output: &Output) -> Result<ExitCode> {
        let mut options = for_sites!(InspectOptions, output);
        give!(options { with_seed: self.seed.seed });
        give_peaks!(options, self.peaks);
        give_maxima!(options, self.maxima);
        let report = { options }.run(self.file)?;
        output.write(report)
    }
}

#[derive(clap::Args)]
pub struct Tail {
    /// The number of largest floods that give the slope [default: from the floods]
    #[arg(long, value_name = "K")]
    k: Option<usize>,

    #[arg(long, value_parser = choice::<TailKind>())]
    #[arg(help = or("The kind of tail, and so of quantile plot", defaults::TAIL))]
    tail: Option<TailKind>,

    #[arg(long, value_parser = choice::<TailMethod>())]
    #[arg(help = or("The slope behind the return levels", defaults::TAIL_METHOD))]
    method: Option<TailMethod>,

    /// Overbank flow flattens the floods above this one, so fit one slope below it and one above
    #[arg(long, value_name = "Q")]
    flooding_level: Option<f64>,

    /// Carry the lower slope on through that level, for the floods that higher banks would give
    #[arg(long)]
    undistorted: bool,

    /// A flood that reaches this flow is known only to have exceeded it, as at the top of a gauge
    #[arg(long, value_name = "Q")]
    censored_above: Option<f64>,

    #[arg(long, value_name = "N")]
    #[arg(help = or(
        "The number of bootstrap replicates. There are intervals if this or --level is given",
        defaults::TAIL_REPLICATES,
    ))]
    replicates: Option<usize>,

    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    file: File,
    #[command(flatten)]
    levels: Levels,
    #[command(flatten)]
    maxima: Maxima,
    #[command(flatten)]
    peaks: Peaks,
}

impl Tail {
    pub fn run(self, output: &Output) -> Result<ExitCode> {
        let mut options = for_sites!(TailOptions, output);
        give!(options {
            with_k: self.k,
            with_tail: self.tail,
            with_method: self.method,
            with_flooding_level: self.flooding_level,
            with_undistorted: Some(self.undistorted),
            with_censored_above: self.censored_above,
            with_replicates: self.replicates,
            with_seed: self.seed.seed,
        });
        give_levels!(options, self.levels);
        give_maxima!(options, self.maxima);
        give_peaks!(options, self.peaks);
        let report = { options }.run(self.file)?;
        output.write(report)
    }
}

#[derive(clap::Args)]
pub struct Markov {
    /// Model every flow above this one
    #[arg(long, value_name = "U", allow_negative_numbers = true)]
    threshold: f64,

    /// The dependence between successive flows [default: the one with the least AIC]
    #[arg(long, value_parser = choice::<Model>())]
    model: Option<Model>,

    /// How the law of one exceedance is fitted [default: joint only where it agrees with two-stage]
    #[arg(long, value_parser = choice::<Margins>())]
    margins: Option<Margins>,

    #[arg(long, value_name = "N")]
    #[arg(help = or("Make each flow depend on the one this many steps before", defaults::LAG))]
    lag: Option<usize>,

    #[arg(long, value_name = "N")]
    #[arg(help = or(
        "The number of block-bootstrap replicates behind the intervals, or 0 for none",
        defaults::MARKOV_REPLICATES,
    ))]
    replicates: Option<usize>,

    /// Simulate this many years from the chain, and set their floods' shape and duration beside the record's
    #[arg(long, value_name = "N")]
    simulated_years: Option<usize>,

    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    step: Step,
    #[command(flatten)]
    file: File,
    #[command(flatten)]
    levels: Levels,
    #[command(flatten)]
    years: Years,
}

impl Markov {
    pub fn run(self, output: &Output) -> Result<ExitCode> {
        let mut options = for_sites!(MarkovOptions, output).with_threshold(self.threshold);
        give!(options {
            with_model: self.model,
            with_margins: self.margins,
            with_lag: self.lag,
            with_simulated_years: self.simulated_years,
            with_replicates: self.replicates,
            with_seed: self.seed.seed,
            with_step: self.step.step,
        });
        give_levels!(options, self.levels);
        give_years!(options, self.years);
        let report = { options }.run(self.file)?;
        output.write(report)
    }
}

#[derive(clap::Args)]
pub struct Hydrograph {
    #[arg(long, value_name = "DAYS")]
    #[arg(help = or("The days on each side of a peak that belong to its flood", defaults::WINDOW))]
    window: Option<f64>,

    /// The durations of the QdF model [default: those that suit the river's floods]
    #[arg(long, value_name = "DAYS,...", value_delimiter = ',')]
    durations: Option<Vec<f64>>,

    #[arg(long, value_name = "T,...", value_delimiter = ',')]
    #[arg(help = or_list("The return periods of the design floods, in years", defaults::HYDROGRAPH_PERIODS))]
    return_periods: Option<Vec<f64>>,

    /// Make the design hydrographs the CSV, as the next three options do too
    #[arg(long)]
    design: bool,

    /// Their peaks, one for each of any --return-periods [default: those of the default fit]
    #[arg(long, value_name = "Q,...", value_delimiter = ',')]
    peak: Option<Vec<f64>>,

    /// Their shape [default: the formula that is nearest to the mean flood]
    #[arg(long, value_parser = choice::<DesignForm>())]
    form: Option<DesignForm>,

    /// The flow at their start and end [default: that from which the median flood rises]
    #[arg(long, value_name = "Q")]
    base_flow: Option<f64>,

    /// Also give the return period of each of these peak flows
    #[arg(long, value_name = "Q,...", value_delimiter = ',')]
    flow: Option<Vec<f64>>,

    #[command(flatten)]
    step: Step,
    #[command(flatten)]
    file: File,
    #[command(flatten)]
    maxima: Maxima,
}

impl Hydrograph {
    pub fn run(self, output: &Output) -> Result<ExitCode> {
        let mut options = for_sites!(HydrographOptions, output);
        give!(options {
            with_window: self.window,
            with_durations: self.durations,
            with_return_periods: self.return_periods,
            with_design: Some(self.design),
            with_peak: self.peak,
            with_form: self.form,
            with_base_flow: self.base_flow,
            with_flow: self.flow,
            with_step: self.step.step,
        });
        give_maxima!(options, self.maxima);
        let report = { options }.run(self.file)?;
        output.write(report)
    }
}
