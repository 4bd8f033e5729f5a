//! From floods to a fitted curve and what is said of it, one file for each method.

pub(crate) mod compare;
pub(crate) mod gradex;
pub(crate) mod hydrograph;
pub(crate) mod inspect;
mod levels;
pub(crate) mod likelihood;
pub(crate) mod markov;
pub(crate) mod maxima;
pub(crate) mod peaks;
pub(crate) mod posterior;
pub(crate) mod region;
pub(crate) mod study;
pub(crate) mod tail;
pub(crate) mod trend;

use crate::report::Curve;

/// What every method that gives return levels ends in.
pub(crate) struct Fitted<D> {
    pub(crate) curve: Curve,
    /// The floods a year above the threshold, if there is one.
    pub(crate) rate: Option<f64>,
    pub(crate) details: D,
}
