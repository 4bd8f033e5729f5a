//! The groups of arguments that several commands have, each with a macro that gives it to the options.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use floodfreq::PeriodKind;
use floodfreq::analysis::private::defaults;

use super::help::{choice, or, or_list};
use super::values;

#[derive(clap::Args)]
#[command(next_help_heading = "Return levels")]
pub struct Levels {
    #[arg(long, value_name = "T,...", value_delimiter = ',')]
    #[arg(help = or_list("The return periods, in years; b17c has the Bulletin's own", defaults::RETURN_PERIODS))]
    pub return_periods: Option<Vec<f64>>,

    #[arg(long, value_parser = choice::<PeriodKind>())]
    #[arg(help = or("What a return period means", defaults::PERIOD_KIND))]
    pub period_kind: Option<PeriodKind>,

    #[arg(long, value_name = "P")]
    #[arg(help = or("The probability that an interval holds the true level", defaults::LEVEL))]
    pub level: Option<f64>,

    /// Also give the return period of each of these flows, with its interval
    #[arg(long, value_name = "Q,...", value_delimiter = ',', allow_negative_numbers = true)]
    pub flow: Option<Vec<f64>>,
}

macro_rules! give_levels {
    ($options:ident, $levels:expr) => {
        give!($options {
            with_return_periods: $levels.return_periods,
            with_period_kind: $levels.period_kind,
            with_level: $levels.level,
            with_flow: $levels.flow,
        })
    };
}

#[derive(clap::Args)]
#[command(next_help_heading = "Years")]
pub struct Years {
    #[arg(long, value_name = "MONTH")]
    #[arg(help = or(
        "The month in which a year of a continuous record starts; the year is named for its start",
        defaults::YEAR_START,
    ))]
    pub year_start: Option<u8>,

    /// Leave out the years of FILE before this one
    #[arg(long, value_name = "YEAR", allow_negative_numbers = true)]
    pub first_year: Option<i32>,

    /// Leave out the years of FILE after this one, as for a river that was dammed
    #[arg(long, value_name = "YEAR", allow_negative_numbers = true)]
    pub last_year: Option<i32>,

    /// Leave out these years of FILE, such as 1977,1990..1995
    #[arg(long, value_name = "YEARS,...", value_delimiter = ',', value_parser = values::years)]
    pub exclude_years: Option<Vec<RangeInclusive<i32>>>,

    /// Take the floods of these months alone, such as 11..3 for November to March
    #[arg(long, value_name = "FIRST..LAST", value_parser = values::months)]
    pub season: Option<(u8, u8)>,

    /// Overrule the checks that would refuse the data or read them otherwise: a list that looks like a
    /// continuous record, a length that looks like calendar years, or a gauge that looks seasonal
    #[arg(long)]
    pub as_given: bool,
}

macro_rules! give_years {
    ($options:ident, $years:expr) => {
        give!($options {
            with_year_start: $years.year_start,
            with_first_year: $years.first_year,
            with_last_year: $years.last_year,
            with_exclude_years: $years.exclude_years,
            with_season: $years.season,
            with_as_given: Some($years.as_given),
        })
    };
}

#[derive(clap::Args)]
#[command(next_help_heading = "Years")]
pub struct Maxima {
    #[command(flatten)]
    pub years: Years,

    #[arg(long, value_name = "SHARE")]
    #[arg(help = or(
        "The share of a year that must have been observed for it to give a maximum",
        defaults::LEAST_COVERAGE,
    ))]
    pub least_coverage: Option<f64>,

    /// Leave out an incomplete year even if it holds one of the largest floods
    #[arg(long)]
    pub drop_incomplete_years: bool,
}

macro_rules! give_maxima {
    ($options:ident, $maxima:expr) => {
        give_years!($options, $maxima.years);
        give!($options {
            with_least_coverage: $maxima.least_coverage,
            with_drop_incomplete_years: Some($maxima.drop_incomplete_years),
        })
    };
}

#[derive(clap::Args)]
#[command(next_help_heading = "Peaks over a threshold")]
pub struct Peaks {
    /// Take the independent peaks above this flow
    #[arg(long, value_name = "U", allow_negative_numbers = true)]
    pub threshold: Option<f64>,

    /// Find the threshold that gives this many peaks a year
    #[arg(long, value_name = "R")]
    pub events_per_year: Option<f64>,

    #[arg(long, value_name = "DAYS")]
    #[arg(help = or("The least time below the threshold between two floods", defaults::SEPARATION))]
    pub separation: Option<f64>,

    /// Instead, find that time from the record's extremal index, as Ferro and Segers do
    #[arg(long)]
    pub auto_separation: bool,

    /// Instead, peaks are over --separation apart and the flow falls below this share of the smaller
    #[arg(long, value_name = "SHARE")]
    pub recession: Option<f64>,

    /// The file is a list of independent peaks from this many years of observation
    #[arg(long, value_name = "N")]
    pub years: Option<f64>,
}

macro_rules! give_peaks {
    ($options:ident, $peaks:expr) => {
        give!($options {
            with_threshold: $peaks.threshold,
            with_events_per_year: $peaks.events_per_year,
            with_separation: $peaks.separation,
            with_auto_separation: Some($peaks.auto_separation),
            with_recession: $peaks.recession,
            with_years: $peaks.years,
        })
    };
}

#[derive(clap::Args)]
#[command(next_help_heading = "Historical floods and an uncertain rating")]
pub struct History {
    /// Every historical flood above this flow left a record; SD makes it uncertain
    #[arg(long, value_name = "S[,SD]", value_parser = values::uncertain)]
    pub perception_threshold: Option<(f64, Option<f64>)>,

    /// The length of the historical period, or the range in which it lies
    #[arg(long, value_name = "N|LOW..HIGH", value_parser = values::range::<f64>)]
    pub historical_years: Option<RangeInclusive<f64>>,

    /// Instead, the calendar years of that period, such as 1890..1929
    #[arg(long, value_name = "FIRST..LAST", value_parser = values::years, allow_hyphen_values = true)]
    pub historical_period: Option<RangeInclusive<i32>>,

    /// The number of floods above the perception threshold, if their sizes are unknown
    #[arg(long, value_name = "K")]
    pub historical_count: Option<usize>,

    /// The floods themselves: a year, and a discharge or the columns lower and upper. With no
    /// threshold they are taken to be the largest of their period. They join any historic peaks of FILE
    #[arg(long, value_name = "FILE")]
    pub historical_floods: Option<PathBuf>,

    /// Several periods: the columns from, to and threshold, and optionally threshold_sd, upper_threshold and count
    #[arg(long, value_name = "FILE")]
    pub perception_periods: Option<PathBuf>,

    /// Take a flood below its perception threshold as a year below it, and not as an error
    #[arg(long)]
    pub drop_floods_below_threshold: bool,

    /// Other versions of the annual maxima: a column of years, and one column for each version
    #[arg(long, value_name = "FILE")]
    pub realisations: Option<PathBuf>,
}

macro_rules! give_history {
    ($options:ident, $history:expr) => {
        let (threshold, threshold_sd) = $history.perception_threshold.unzip();
        give!($options {
            with_perception_threshold: threshold,
            with_perception_threshold_sd: threshold_sd.flatten(),
            with_historical_years: $history.historical_years,
            with_historical_period: $history.historical_period,
            with_historical_count: $history.historical_count,
            with_historical_floods: $history.historical_floods,
            with_perception_periods: $history.perception_periods,
            with_realisations: $history.realisations,
            with_drop_floods_below_threshold: Some($history.drop_floods_below_threshold),
        })
    };
}

#[derive(clap::Args)]
#[command(next_help_heading = "Catchments")]
pub struct Catchments {
    /// A table with a row of descriptors for each site, named in the site column or the first
    #[arg(long, value_name = "FILE")]
    pub sites: Option<PathBuf>,

    /// The columns to use, such as ln:area,ln:saar,bfihost [default: every numeric one, as its
    /// logarithm if it is positive and skewed]
    #[arg(long, value_name = "[ln:]NAME,...", value_delimiter = ',')]
    pub descriptors: Option<Vec<String>>,

    /// The columns of its easting and northing, or of its longitude and latitude if they are named so. A
    /// network then knows the neighbours, and the other methods krige the index flood
    #[arg(long, value_name = "X,Y", value_delimiter = ',')]
    pub coordinates: Option<Vec<String>>,

    #[arg(long, value_name = "N")]
    #[arg(help = or(
        "Pool the most similar catchments up to this many floods",
        format!("{}; for a region's index flood, every site", defaults::STATION_YEARS),
    ))]
    pub station_years: Option<usize>,
}

macro_rules! give_catchments {
    ($options:ident, $catchments:expr) => {
        give!($options {
            with_sites: $catchments.sites,
            with_descriptors: $catchments.descriptors,
            with_coordinates: $catchments.coordinates,
            with_station_years: $catchments.station_years,
        })
    };
}

#[derive(clap::Args)]
pub struct Seed {
    #[arg(long, value_name = "N", help = or("The seed of the random numbers", defaults::SEED))]
    pub seed: Option<u64>,
}

#[derive(clap::Args)]
pub struct Step {
    /// First average the record over steps of this length, as an irregular one needs
    #[arg(long, value_name = "DAYS")]
    pub step: Option<f64>,
}
