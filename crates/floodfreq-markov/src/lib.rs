//! Extremal Markov chains, which use every flow above a threshold and not only the peaks (Smith and
//! others, 1997; Ribatet and others, 2009).
//!
//! Flows above the threshold are generalised Pareto, and each depends on the one before through a
//! bivariate extreme-value [`Dependence`]. [`MarkovChain`] fits both to a [`Series`], and the
//! [`ChainFit`] gives simulated records and a frequency curve.
//!
//! ```
//! use floodfreq_core::{FrequencyCurve, ReturnPeriod};
//! use floodfreq_distributions::{Continuous, Exponential};
//! use floodfreq_markov::{Bivariate, Dependence, MarkovChain, Model, Series};
//! use floodfreq_numerics::random::stream;
//!
//! let mut flows = Bivariate::logistic(0.4)?.simulate_chain(&mut stream(1, 0), 7305);
//! Exponential::new(0.0, 10.0)?.quantile_each(&mut flows);
//! let fit = MarkovChain::new(Model::Log, 30.0).fit(&Series::new(&flows, 365.25)?)?;
//! assert!((fit.dependence().parameters()[0].1 - 0.4).abs() < 0.06);
//! assert!(fit.curve(0)?.return_level(ReturnPeriod::annual(20.0)?) > 60.0);
//! # Ok::<(), floodfreq_core::Error>(())
//! ```

mod curve;
mod dependence;
mod diagnostics;
mod estimator;
mod fit;
mod likelihood;
mod pairs;
mod point;
mod series;

pub use curve::MarkovCurve;
pub use dependence::{Bivariate, Dependence, DependenceFamily, Mixture, MixtureOf, Model};
pub use diagnostics::TailDependence;
pub use estimator::{Margins, MarkovChain};
pub use fit::ChainFit;
pub use floodfreq_numerics::vector::Real;
pub use series::Series;
