//! Bayesian flood frequency analysis.
//!
//! A [`Posterior`] is a [`Family`], [`Evidence`] and a [`Prior`], put together by [`Bayes`]. Historical
//! floods are part of the evidence, a region can supply the prior, and an uncertain rating is a set of
//! realisations of the record. They combine freely.
//!
//! ```
//! use floodfreq_bayes::{Bayes, Evidence, Family, PerceptionPeriod};
//! use floodfreq_core::{Confidence, FrequencyCurve, ReturnPeriod, Uncertainty};
//!
//! let gauged = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0];
//! // Two floods above about 450 in the 80 years before.
//! let history = PerceptionPeriod::from_count(450.0, 80.0, 2)?.with_uncertain_threshold(40.0)?;
//! let evidence = Evidence::from_maxima(&gauged)?.with_period(history)?;
//! let posterior = Bayes::new(Family::Gev).fit_evidence(&evidence)?;
//!
//! let century = ReturnPeriod::annual(100.0)?;
//! let median = posterior.return_level(century);
//! assert!(posterior.interval(century, Confidence::new(0.9)?)?.contains(median));
//! assert!(posterior.predictive().return_level(century) > median);
//! # Ok::<(), floodfreq_core::Error>(())
//! ```

mod bayes;
mod density;
mod family;
mod frame;
mod jump;
mod law;
mod period;
mod posterior;
mod prior;
mod space;
mod start;
mod trend;

pub use bayes::Bayes;
pub use family::Family;
#[doc(no_inline)]
pub use floodfreq_estimators::{Evidence, Flood, PerceptionPeriod};
pub use posterior::{Parameter, Posterior};
pub use prior::{Independent, Marginal, MultivariateNormal, PointMass, Prior, WithPointMass};
pub use trend::TrendPosterior;
