//! What a user may ask of each analysis. Nothing is checked or defaulted here.

#[macro_use]
mod declare;
#[macro_use]
mod examples;
#[macro_use]
mod shared;

mod by_name;
mod choices;
#[doc(hidden)]
pub mod defaults;
mod fit;
mod records;
mod regions;
mod studies;

pub use self::by_name::{ByName, Given, Taken, unknown_option};
pub use self::choices::{
    Clustering, CompareMethod, DesignForm, IntervalName, Law, Occurrence, RegionsBy, TailMethod,
};
pub(crate) use self::declare::Setting;
pub use self::fit::FitOptions;
pub use self::records::{
    ExtractOptions, HydrographOptions, InspectOptions, MarkovOptions, TailOptions,
};
pub use self::regions::{CompareOptions, RegionOptions};
pub(crate) use self::shared::{
    CatchmentOptions, CoverageOptions, HistoryOptions, LevelOptions, PeakOptions, ReplicateOptions,
    YearOptions,
};
pub use self::studies::{RegionalStudyOptions, StudyOptions};
