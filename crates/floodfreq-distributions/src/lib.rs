//! Probability distributions for flood sizes and flood counts.
//!
//! Every law of sizes implements [`Continuous`], and every law of counts [`Discrete`]. All of them
//! implement `rand`'s `Distribution`.
//!
//! **A positive shape means a heavy upper tail, in every family.** Hosking's papers, the R package
//! lmom and SciPy's `genextreme` use the opposite sign: convert with `from_hosking` and
//! `hosking_k`.
//!
//! ```
//! use floodfreq_distributions::{Continuous, Gev};
//!
//! let gev = Gev::new(100.0, 30.0, 0.1)?;
//! let flood = gev.isf(0.01);
//! assert!((flood - 275.229).abs() < 1e-3);
//! assert!((gev.cdf(flood) - 0.99).abs() < 1e-15);
//! assert_eq!(gev, Gev::from_hosking(100.0, 30.0, -0.1)?);
//! # Ok::<(), floodfreq_core::Error>(())
//! ```

mod continuous;
mod discrete;
mod family;
mod l_moments;
mod moments;
#[cfg(feature = "serde")]
mod stored;

pub use continuous::{
    Continuous, Exponential, GeneralisedLogistic, GeneralisedNormal, Gev, Gpd, Gumbel, Kappa,
    LogPearson3, Pearson3, Wakeby,
};
pub use discrete::{Binomial, Discrete, NegativeBinomial, Poisson};
pub use family::{FamilyName, HasLikelihood};
#[doc(no_inline)]
pub use floodfreq_core::{Error, ErrorKind, FrequencyCurve, Result, ReturnPeriod};
pub use l_moments::LMoments;
pub use moments::Moments;

mod sealed {
    pub trait Sealed {}

    pub trait InFamily {
        const FAMILY: crate::FamilyName;
    }
}

/// What the other crates of the workspace share with this one. It is no part of the interface.
#[doc(hidden)]
pub mod private {
    pub use crate::family::ForFamily;
}
