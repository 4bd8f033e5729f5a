//! Markov chain Monte Carlo for any model with a few parameters, with no step size to tune.
//!
//! Put a log density and a starting point in a [`Space`], and hand it to a [`Sampler`]. Add further
//! models and [`Jump`]s between them for reversible jump. A [`Summary`] describes any quantity of
//! the draws, and says how far to trust it.
//!
//! ```
//! use floodfreq_samplers::{Sampler, Space};
//!
//! // A gamma distribution of mean 3.
//! let ln_density = |x: &[f64]| if x[0] > 0.0 { 2.0 * x[0].ln() - x[0] } else { f64::NEG_INFINITY };
//! let chains = Sampler::new().sample(&Space::new(ln_density, &[1.0]))?;
//! let summary = chains.summary(|x| x[0])?;
//! assert!((summary.mean() - 3.0).abs() < 4.0 * summary.standard_error());
//! assert!(chains.warnings().is_empty());
//! # Ok::<(), floodfreq_core::Error>(())
//! ```

mod block;
mod chain;
mod chains;
mod diagnostics;
mod sampler;
mod sieve;
mod space;
mod summary;
mod walker;

pub use chains::Chains;
pub use floodfreq_numerics::random::Stream;
pub use sampler::{Sampler, Update};
pub use space::{Jump, Space, Target};
pub use summary::Summary;
