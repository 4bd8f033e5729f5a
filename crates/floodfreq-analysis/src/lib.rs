//! From a river's record and a few options to a flood that can be defended.
//!
//! This is all that the `floodfreq` command does, as a library. Each command has a type of options,
//! whose `with_` methods are named for the command's own, and whose `run` gives a [`Report`].
//!
//! ```
//! use floodfreq_analysis::{FitOptions, MethodName};
//!
//! let maxima = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0, 284.0, 155.0];
//! let report = FitOptions::new().with_method(MethodName::Bayes).with_flow([500.0]).run(&maxima)?;
//! // The table, the settings and every warning.
//! println!("{report}");
//!
//! let site = report.only()?;
//! println!("500 comes once in {:?} years", site.rarity[0].return_period);
//! # Ok::<(), floodfreq_core::Error>(())
//! ```
//!
//! | Command | Options | What it does |
//! |---|---|---|
//! | `fit` | [`FitOptions`] | Return levels from one site's maxima, peaks or history |
//! | `extract` | [`ExtractOptions`] | The floods that a fit would use |
//! | `inspect` | [`InspectOptions`] | What a file holds, tests for trend and change, and a scan of thresholds |
//! | `tail` | [`TailOptions`] | The slope of the tail |
//! | `markov` | [`MarkovOptions`] | Return levels from an extremal Markov chain |
//! | `hydrograph` | [`HydrographOptions`] | The shape and duration of floods, and design hydrographs |
//! | `region` | [`RegionOptions`] | Regional tests and estimates |
//! | `compare` | [`CompareOptions`] | Scores of methods on real records |
//! | `study` | [`StudyOptions`], [`RegionalStudyOptions`] | Scores of methods on simulated ones |
//!
//! Options that do not go together are an error of the kind `InvalidOptions`, and one that has no effect
//! gives a warning. A site that fails does not stop the others: its error is in the report.

// Data go one way: `options` become a `plan`, which takes `floods` from the `input` and has them `fit`,
// for a `report` to `show`, with `checks` on the floods and on the result. `run` takes each command through those steps.
pub mod checks;
mod control;
mod fit;
mod floods;
mod input;
mod options;
mod origin;
mod plan;
pub mod report;
mod run;
mod show;

#[doc(no_inline)]
pub use floodfreq_core::{Error, ErrorKind, PeriodKind, Result, Warning};
#[doc(no_inline)]
pub use floodfreq_estimators::{FamilyName, LowOutliers, MethodName, SkewWeighting};
#[doc(no_inline)]
pub use floodfreq_io::{Reader, SiteData, Table};
#[doc(no_inline)]
pub use floodfreq_regional::RegionalMethod;
pub use input::{Input, TableInput};
pub use options::{
    Clustering, CompareMethod, CompareOptions, DesignForm, ExtractOptions, FitOptions,
    HydrographOptions, InspectOptions, IntervalName, Law, MarkovOptions, Occurrence, RegionOptions,
    RegionalStudyOptions, RegionsBy, StudyOptions, TailMethod, TailOptions,
};
#[doc(no_inline)]
pub use report::Report;
pub use run::merge_studies;

/// What the other crates of the workspace share with this one. It is no part of the interface.
#[doc(hidden)]
pub mod private {
    pub use floodfreq_core::private::{Named, write_whole};

    pub use crate::fit::draws::posterior_draws;
    pub use crate::fit::many::ManyOptions;
    pub use crate::floods::marked::{assumed_history, gauged_and_historic};
    pub use crate::options::{ByName, Given, Taken, defaults, unknown_option};
    #[cfg(feature = "plot")]
    pub use crate::show::page::Told;
}
