//! The groups of options that several commands have. Each is a table, which declares the group's
//! fields here and its methods in each command.

macro_rules! level_options {
    ($use:ident $head:tt) => {
        $use! { $head
            /// Gives the levels of these return periods, in years.
            return_periods, with_return_periods: into Vec<f64>;
            /// Sets what a return period means. By default it is annual.
            period_kind, with_period_kind: value floodfreq_core::PeriodKind;
            /// Sets the probability that an interval holds the true level.
            level, with_level: value f64;
            /// Also says how rare each of these flows is.
            flow, with_flow: into Vec<f64>;
        }
    };
}

macro_rules! year_options {
    ($use:ident $head:tt) => {
        $use! { $head
            /// Starts each year of a continuous record in this month, from 1. A year is named for its
            /// start.
            year_start, with_year_start: value u8;
            /// Leaves out the years of the record before this one.
            first_year, with_first_year: value i32;
            /// Leaves out the years of the record after this one.
            last_year, with_last_year: value i32;
            /// Leaves out these years of the record, such as `[1977..=1977, 1990..=1995]`.
            exclude_years, with_exclude_years: into Vec<std::ops::RangeInclusive<i32>>;
            /// Takes the floods of these months alone, such as `(11, 3)` for November to March. A return period
            /// is then that of a flood in the season.
            season, with_season: value (u8, u8);
            /// Takes the data as they are given, where a check would refuse them or read them otherwise: a
            /// list that looks like a continuous record, a length that looks like calendar years, or a gauge
            /// that looks seasonal.
            as_given, with_as_given: flag bool;
        }
    };
}

macro_rules! coverage_options {
    ($use:ident $head:tt) => {
        $use! { $head
            /// Sets the share of a year that must have been observed for it to give a maximum.
            least_coverage, with_least_coverage: value f64;
            /// Leaves out an incomplete year even if it holds one of the largest floods.
            drop_incomplete_years, with_drop_incomplete_years: flag bool;
        }
    };
}

macro_rules! peak_options {
    ($use:ident $head:tt) => {
        $use! { $head
            /// Takes the independent peaks above this flow, in place of annual maxima.
            threshold, with_threshold: value f64;
            /// Takes independent peaks, above the threshold that gives this many a year.
            events_per_year, with_events_per_year: value f64;
            /// Sets the least time below the threshold between two floods, in days.
            separation, with_separation: value f64;
            /// Instead finds that time from the record's extremal index, as Ferro and Segers do.
            auto_separation, with_auto_separation: flag bool;
            /// Instead, two floods are over the separation apart, and the flow between them falls below
            /// this share of the smaller.
            recession, with_recession: value f64;
            /// Says that the input is a list of independent peaks from this many years of observation.
            years, with_years: value f64;
        }
    };
}

macro_rules! history_options {
    ($use:ident $head:tt) => {
        $use! { $head
            /// Says that every historical flood above this flow left a record.
            perception_threshold, with_perception_threshold: value f64;
            /// Makes that threshold uncertain, with this standard deviation.
            perception_threshold_sd, with_perception_threshold_sd: value f64;
            /// Gives the range in which the length of the historical period lies: `40.0..=40.0` if it is
            /// known.
            historical_years, with_historical_years: value std::ops::RangeInclusive<f64>;
            /// Instead gives the first and the last calendar year of that period.
            historical_period, with_historical_period: value std::ops::RangeInclusive<i32>;
            /// Gives the number of floods above the perception threshold, if their sizes are unknown.
            historical_count, with_historical_count: value usize;
            /// Gives the historical floods: a year, and a discharge or the columns `lower` and `upper`. With
            /// no threshold they are taken to be the largest of their period.
            historical_floods, with_historical_floods: into $crate::TableInput;
            /// Gives several periods: the columns `from`, `to` and `threshold`, and optionally `threshold_sd`,
            /// `upper_threshold` and `count`.
            perception_periods, with_perception_periods: into $crate::TableInput;
            /// Takes a flood below its perception threshold as a year below it, and not as an error.
            drop_floods_below_threshold, with_drop_floods_below_threshold: flag bool;
            /// Gives other versions of the annual maxima, from an uncertain rating: a column of years, and
            /// one for each version.
            realisations, with_realisations: into $crate::TableInput;
        }
    };
}

macro_rules! catchment_options {
    ($use:ident $head:tt) => {
        $use! { $head
            /// Takes catchment descriptors from this table, which has a row for each site.
            sites, with_sites: into $crate::TableInput;
            /// Uses these columns of that table, with `ln:` before one for its logarithm. By default every
            /// numeric one is used, as its logarithm if it is positive and skewed.
            descriptors, with_descriptors: names Vec<String>;
            /// Takes each catchment's position from these two columns of that table: an easting and a northing,
            /// or a longitude and a latitude if they are named so.
            coordinates, with_coordinates: names Vec<String>;
            /// Pools the most similar catchments up to this many floods.
            station_years, with_station_years: value usize;
        }
    };
}

macro_rules! replicate_options {
    ($use:ident $head:tt) => {
        $use! { $head
            /// Sets the number of simulated samples.
            replicates, with_replicates: value usize;
            /// Sets the probability that an interval is meant to hold the true level.
            level, with_level: value f64;
            /// Sets the seed of the random numbers.
            seed, with_seed: value u64;
            /// Runs only part `i` of `n`, counting from 1, and saves it for
            /// [`merge_studies`](crate::merge_studies). A part that was interrupted goes on from its file.
            shard, with_shard: value (usize, usize);
            /// Names the file of that part. By default it is `study-I-of-N.json`.
            save, with_save: into std::path::PathBuf;
            /// Also reports the time for each fit, which differs from run to run.
            timing, with_timing: flag bool;
        }
    };
}

level_options!(fields [pub(crate) LevelOptions,]);
year_options!(fields [pub(crate) YearOptions,]);
coverage_options!(fields [pub(crate) CoverageOptions,]);
peak_options!(fields [pub(crate) PeakOptions,]);
history_options!(fields [pub(crate) HistoryOptions,]);
catchment_options!(fields [pub(crate) CatchmentOptions,]);
replicate_options!(fields [pub(crate) ReplicateOptions,]);
