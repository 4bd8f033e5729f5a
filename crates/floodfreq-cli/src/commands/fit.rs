//! `fit`.

use std::path::PathBuf;
use std::process::ExitCode;

use floodfreq::Result;
use floodfreq::analysis::private::defaults;
use floodfreq::analysis::{
    FitOptions, IntervalName, Law, LowOutliers, MethodName, Occurrence, SkewWeighting,
};
use floodfreq::estimators::ShapePrior;

use crate::arguments::groups::{History, Levels, Maxima, Peaks, Seed};
use crate::arguments::help::{choice, or, or_list};
use crate::arguments::input::File;
use crate::arguments::values;
use crate::output::Output;

#[derive(clap::Args)]
pub struct Fit {
    /// The family, or several to set side by side [default: gev, or gpd over a threshold]
    #[arg(long, value_name = "A,B,...", value_delimiter = ',', value_parser = choice::<Law>())]
    distribution: Option<Vec<Law>>,

    #[arg(long, help = or_list("Give the average of the families, weighted by their AIC", defaults::AVERAGED))]
    average: bool,

    /// The estimator [default: lmom; mle over a threshold or with low outliers; bayes with historical floods]
    #[arg(long, value_parser = choice::<MethodName>())]
    method: Option<MethodName>,

    /// How intervals are found [default: profile for a likelihood fit, otherwise a bootstrap]
    #[arg(long, value_parser = choice::<IntervalName>())]
    interval: Option<IntervalName>,

    #[arg(long, value_name = "MEAN,SD", value_parser = values::shape_prior, allow_hyphen_values = true)]
    #[arg(help = or(
        "A normal prior on the family's shape, which is positive for a heavy tail",
        ShapePrior::WEAK.as_normal().map(|(mean, sd)| format!("for bayes, {mean},{sd} or its like in the family")).unwrap_or_default(),
    ))]
    shape_prior: Option<ShapePrior>,

    /// Censor the annual maxima below Q, or those that the multiple Grubbs-Beck test finds [default: mgbt for
    /// b17c; otherwise zeros are censored, or for moments set apart]
    #[arg(long, value_name = "mgbt|none|Q", allow_hyphen_values = true)]
    low_outliers: Option<LowOutliers>,

    /// Leave the uncertainty of the rate of peaks out of the intervals
    #[arg(long)]
    known_rate: bool,

    #[arg(long, value_parser = choice::<Occurrence>())]
    #[arg(help = or("How the number of peaks varies from year to year", defaults::OCCURRENCE))]
    occurrence: Option<Occurrence>,

    #[arg(long, value_name = "N", help = or("The number of bootstrap replicates", defaults::REPLICATES))]
    replicates: Option<usize>,

    #[arg(long, value_name = "N")]
    #[arg(help = or("The effective number of posterior draws to reach", defaults::EFFECTIVE_DRAWS))]
    effective_draws: Option<usize>,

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
    #[command(flatten)]
    history: History,
    #[command(flatten)]
    bulletin: Bulletin,
    #[command(flatten)]
    trend: Trend,
    #[command(flatten)]
    gradex: Gradex,
}

#[derive(clap::Args)]
#[command(
    next_help_heading = "Bulletin 17C (--method b17c, or a PeakFQ specification as FILE.psf)"
)]
struct Bulletin {
    /// A regional skew of the base-10 logarithms, and its standard error [default: the station's own skew]
    #[arg(long, value_name = "G,SD", value_parser = values::mean_and_sd, allow_hyphen_values = true)]
    regional_skew: Option<(f64, f64)>,

    #[arg(long, value_parser = choice::<SkewWeighting>(), help = or("How it joins the station's", SkewWeighting::InverseMse))]
    skew_weighting: Option<SkewWeighting>,

    /// Keep the peaks that the USGS marks as regulated or urban, as the other methods do
    #[arg(long)]
    keep_regulated: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Trends")]
struct Trend {
    /// Make the location linear in this column; a date counts as a decimal year
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    location_covariate: Option<Vec<String>>,

    /// Make the logarithm of the scale linear in this column
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    scale_covariate: Option<Vec<String>>,

    /// Give the return levels at these covariates [default: those of the latest row]
    #[arg(long, value_name = "NAME=VALUE", value_delimiter = ',', value_parser = values::covariate)]
    at: Option<Vec<(String, f64)>>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Floods from rain (--distribution gradex or agregee)")]
struct Gradex {
    /// The gradex: in mm with --area, and otherwise in the unit of the flows [default: from the peaks]
    #[arg(long, value_name = "G")]
    gradex: Option<f64>,

    /// Estimate the gradex from this rain in mm: a daily or hourly record, or its annual maxima
    #[arg(long, value_name = "FILE")]
    rain: Option<PathBuf>,

    /// The column that holds the rain, in that file or else in FILE [default: found by its name]
    #[arg(long, value_name = "NAME")]
    rain_column: Option<String>,

    /// Take the rain of these months alone, such as 9..12 [default: those of --season]
    #[arg(long, value_name = "FIRST..LAST", value_parser = values::months)]
    rain_season: Option<(u8, u8)>,

    /// The catchment's area, which turns rain into flows in the file's unit, or else in m3/s
    #[arg(long, value_name = "KM2")]
    area: Option<f64>,

    /// The duration of the rain [default: the median time that a flood spends above half its peak]
    #[arg(long, value_name = "HOURS")]
    rain_hours: Option<f64>,

    /// A flood's peak over its mean flow in those hours [default: the mean of the record's floods]
    #[arg(long, value_name = "R")]
    peak_ratio: Option<f64>,

    #[arg(long, value_name = "YEARS")]
    #[arg(help = or("The mean recurrence beyond which floods grow as the rain does", defaults::PIVOT))]
    pivot: Option<f64>,

    /// Fit the scale below the pivot by the likelihood of the whole law, so that it depends on the gradex
    #[arg(long)]
    joint_likelihood: bool,
}

impl Fit {
    pub fn run(self, output: &Output) -> Result<ExitCode> {
        let Self { history, bulletin, trend, gradex, .. } = self;
        let mut options = for_sites!(FitOptions, output)
            .with_average(self.average)
            .with_keep_regulated(bulletin.keep_regulated)
            .with_known_rate(self.known_rate)
            .with_joint_likelihood(gradex.joint_likelihood);
        give!(options {
            with_low_outliers: self.low_outliers,
            with_distributions: self.distribution,
            with_method: self.method,
            with_interval: self.interval,
            with_shape_prior: self.shape_prior,
            with_occurrence: self.occurrence,
            with_replicates: self.replicates,
            with_effective_draws: self.effective_draws,
            with_seed: self.seed.seed,
            with_regional_skew: bulletin.regional_skew,
            with_skew_weighting: bulletin.skew_weighting,
            with_location_covariate: trend.location_covariate,
            with_scale_covariate: trend.scale_covariate,
            with_at: trend.at,
            with_gradex: gradex.gradex,
            with_rain: gradex.rain,
            with_rain_column: gradex.rain_column,
            with_rain_season: gradex.rain_season,
            with_area: gradex.area,
            with_rain_hours: gradex.rain_hours,
            with_peak_ratio: gradex.peak_ratio,
            with_pivot: gradex.pivot,
        });
        give_history!(options, history);
        give_levels!(options, self.levels);
        give_maxima!(options, self.maxima);
        give_peaks!(options, self.peaks);
        let report = { options }.run(self.file)?;
        output.write(report)
    }
}
