//! Flood frequency analysis: how large is the 100-year flood, and how sure are we?
//!
//! This crate gathers the others of the workspace. Start from the [`prelude`]. The module `analysis`
//! goes from a file to a checked report, as the command does, and the others have its parts.
//!
//! ```
//! use floodfreq::prelude::*;
//!
//! let maxima = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0, 284.0, 155.0];
//! let fit = MethodOfLMoments::<Gev>::new().fit(&maxima)?;
//! let century = ReturnPeriod::annual(100.0)?;
//! let interval = fit.interval(century, Confidence::new(0.9)?)?;
//! println!("{:.0} ({:.0} to {:.0})", fit.return_level(century), interval.lower(), interval.upper());
//! # Ok::<(), floodfreq::Error>(())
//! ```
//!
//! **A positive shape means a heavy upper tail**, in every family.
//!
//! The features `io` and `plot`, which are on by default, add the readers, the analyses and the
//! figures. The feature `serde` lets distributions and other plain values be stored, and `lapack` takes linear algebra from
//! the system's OpenBLAS. The versions of `ndarray` and `rand` that the interface uses are re-exported.

#[cfg(feature = "io")]
#[doc(inline)]
pub use floodfreq_analysis as analysis;
#[doc(inline)]
pub use floodfreq_bayes as bayes;
pub use floodfreq_core::{
    Confidence, Effect, Error, ErrorKind, Estimator, FrequencyCurve, Interval, PeriodKind,
    Progress, Result, ReturnPeriod, Uncertainty, Warning,
};
#[doc(inline)]
pub use floodfreq_distributions as distributions;
#[doc(inline)]
pub use floodfreq_estimators as estimators;
#[doc(inline)]
pub use floodfreq_hydrographs as hydrographs;
#[cfg(feature = "io")]
pub mod io;
#[doc(inline)]
pub use floodfreq_markov as markov;
#[doc(inline)]
pub use floodfreq_numerics as numerics;
#[cfg(feature = "plot")]
#[doc(inline)]
pub use floodfreq_plot as plot;
#[doc(inline)]
pub use floodfreq_regional as regional;
#[doc(inline)]
pub use floodfreq_renewal as renewal;
#[doc(inline)]
pub use floodfreq_samplers as samplers;
#[doc(inline)]
pub use floodfreq_series as series;
#[doc(inline)]
pub use floodfreq_validation as validation;

pub use {ndarray, rand};

/// The traits, and the types that most programs need.
pub mod prelude {
    #[cfg(feature = "io")]
    pub use crate::analysis::{FitOptions, RegionOptions};
    pub use crate::bayes::{Bayes, Family, Posterior};
    pub use crate::distributions::{
        Continuous, Discrete, Exponential, GeneralisedLogistic, GeneralisedNormal, Gev, Gpd,
        Gumbel, Kappa, LMoments, LogPearson3, Pearson3, Wakeby,
    };
    pub use crate::estimators::{
        AnyEstimator, AnyFit, Bulletin17c, Evidence, FamilyName, Fit, Flood, GpdMethod,
        IntervalMethod, MaximumLikelihood, MethodName, MethodOfLMoments, MethodOfMoments, PeaksFit,
        PerceptionPeriod, Rarity, RegionalSkew, Replicates, Sample, ShapePrior,
        WithShapePrior as _,
    };
    pub use crate::regional::{IndexFlood, Neighbourhood, Region, Site};
    pub use crate::samplers::Sampler;
    pub use crate::series::{Blocks, Independence, Peaks, Record, Time, WaterYear};
    pub use crate::validation::{Comparison, Split, Study};
    pub use crate::{
        Confidence, ErrorKind, Estimator, FrequencyCurve, Interval, ReturnPeriod, Uncertainty,
        Warning,
    };
}
