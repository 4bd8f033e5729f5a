//! The vocabulary that every floodfreq crate shares.
//!
//! - A method of any kind ends in a [`FrequencyCurve`], which relates flood levels to
//!   [`ReturnPeriod`]s. One that knows how sure it is also implements [`Uncertainty`].
//! - An [`Estimator`] turns data into such a curve.
//! - What cannot be computed is an [`Error`]. What was computed but deserves a second look carries
//!   a [`Warning`].
//!
//! Implement the traits to use a method of your own wherever floodfreq takes one:
//!
//! ```
//! use floodfreq_core::{FrequencyCurve, ReturnPeriod};
//!
//! /// Annual maxima that are exponential with this mean.
//! struct Exponential(f64);
//!
//! impl FrequencyCurve for Exponential {
//!     fn return_level(&self, period: ReturnPeriod) -> f64 {
//!         -self.0 * period.exceedance().ln()
//!     }
//!     fn return_period(&self, level: f64) -> ReturnPeriod {
//!         ReturnPeriod::from_exceedance((-level / self.0).exp())
//!     }
//! }
//!
//! let curve = Exponential(50.0);
//! let flood = curve.return_level(ReturnPeriod::annual(100.0)?);
//! assert!((curve.return_period(flood).years() - 100.0).abs() < 1e-9);
//! # Ok::<(), floodfreq_core::Error>(())
//! ```

mod curve;
mod error;
mod interval;
mod names;
mod output;
mod period;
mod progress;
#[cfg(feature = "serde")]
mod stored;
mod warning;

pub use curve::{Estimator, FrequencyCurve, Uncertainty};
pub use error::{Error, ErrorKind, Result};
pub use interval::{Confidence, Interval};
pub use period::{PeriodKind, ReturnPeriod};
pub use progress::Progress;
pub use warning::{Effect, Warning};

/// What the other crates of the workspace share with this one. It is no part of the interface.
#[doc(hidden)]
pub mod private {
    pub use crate::names::{Name, Named};
    pub use crate::output::write_whole;
}
