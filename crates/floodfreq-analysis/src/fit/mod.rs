//! From floods to a fitted curve and what is said of it, one file for each method.

pub(crate) mod bulletin;
pub(crate) mod candidates;
pub(crate) mod clusters;
pub(crate) mod compare;
pub(crate) mod design;
pub(crate) mod draws;
pub(crate) mod gradex;
mod group;
pub(crate) mod hydrograph;
pub(crate) mod inspect;
mod judgement;
mod levels;
pub(crate) mod likelihood;
pub(crate) mod many;
pub(crate) mod markov;
pub(crate) mod maxima;
pub(crate) mod occurrence;
pub(crate) mod peaks;
pub(crate) mod posterior;
pub(crate) mod region;
mod simulated;
pub(crate) mod study;
pub(crate) mod tail;
pub(crate) mod thresholds;
pub(crate) mod trend;

use floodfreq_estimators::ExtremeValueCurve;

use crate::checks::Basis;
use crate::report::{Curve, Floods, Low};

/// What every method that gives return levels ends in.
pub(crate) struct Fitted<D> {
    pub(crate) curve: Curve,
    /// The floods a year above the threshold, if there is one.
    pub(crate) rate: Option<f64>,
    pub(crate) basis: Basis,
    /// What the checks ask in place of a curve that is slow to ask.
    pub(crate) stand_in: Option<ExtremeValueCurve>,
    /// Whether it is made of curves that have had their checks.
    pub(crate) is_checked: bool,
    /// What became of the low floods, if the fit itself chose that.
    pub(crate) low: Option<Low>,
    pub(crate) details: D,
}

impl<D> Fitted<D> {
    pub(crate) fn new(curve: Curve, rate: Option<f64>, basis: Basis, details: D) -> Self {
        Self { curve, rate, basis, stand_in: None, is_checked: false, low: None, details }
    }

    /// One steady law for these floods, and for any history that they have.
    fn steady(curve: Curve, floods: &Floods, details: D) -> Self {
        let basis = if floods.has_history() { Basis::MoreFloods } else { Basis::Floods };
        Self::new(curve, floods.rate(), basis, details)
    }
}
