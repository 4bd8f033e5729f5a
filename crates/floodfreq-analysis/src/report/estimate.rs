//! What every analysis that gives return levels reports of a site.

use floodfreq_core::{Result, error};
use serde::Serialize;

use super::{Curve, Floods, Kept, Sketch};

/// A site's return levels, with the details `D` of their method and the curve that gave them.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Estimate<D> {
    /// What is particular to the method.
    #[serde(flatten)]
    pub details: D,
    /// One for each return period that was asked for.
    pub return_levels: Vec<ReturnLevel>,
    /// One for each flow that was asked for.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rarity: Vec<FlowRarity>,
    #[serde(skip)]
    pub(crate) kept: Option<Box<Kept>>,
    #[serde(skip)]
    pub(crate) sketch: Option<Box<Sketch>>,
}

impl<D> Estimate<D> {
    /// The row of this return period, if it was asked for.
    pub fn return_level(&self, years: f64) -> Option<&ReturnLevel> {
        self.return_levels.iter().find(|row| row.return_period == years)
    }

    /// The fitted curve, to ask for other levels, periods and intervals.
    ///
    /// # Errors
    ///
    /// `Unsupported` if the options kept the curves of only the sites before this one.
    pub fn curve(&self) -> Result<&Curve> {
        Ok(&self.whole()?.curve)
    }

    pub(crate) fn whole(&self) -> Result<&Kept> {
        self.kept.as_deref().ok_or_else(|| {
            error!(Unsupported, "this site's curve was not kept; raise with_curves_kept")
        })
    }

    /// The site's floods, if it has any and the options kept any curve.
    pub fn floods(&self) -> Option<&Floods> {
        let of_sketch = || self.sketch.as_ref()?.floods.as_ref();
        self.kept.as_ref().map_or_else(of_sketch, |kept| kept.floods.as_ref())
    }
}

/// The flood of one return period. It has no figures if it lies below the threshold.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ReturnLevel {
    /// In years.
    pub return_period: f64,
    /// The chance that a year's maximum exceeds the level, if the method is Bulletin 17C.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exceedance_probability: Option<f64>,
    /// The level. That of a posterior is its median.
    pub estimate: Option<f64>,
    /// Its lower limit, if there are intervals.
    pub lower: Option<f64>,
    /// Its upper limit.
    pub upper: Option<f64>,
    /// What more a posterior says of it.
    #[serde(flatten)]
    pub posterior: Option<PosteriorLevel>,
    /// Beside a Markov chain's level, that of its record's independent peaks by L-moments.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub declustered: Option<f64>,
}

/// The posterior of a return level.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PosteriorLevel {
    /// Its mean.
    pub mean: f64,
    /// Its standard deviation.
    pub sd: f64,
    /// The level at the parameters' joint mode, if there is one.
    pub mode: Option<f64>,
    /// The level of the predictive distribution, which counts the doubt as part of the risk.
    pub predictive: f64,
}

/// How rare a flow is, in years. It has no figures if it lies below the threshold, and a figure is
/// infinite if the flow is never reached. See [`Rarity`](floodfreq_estimators::Rarity).
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FlowRarity {
    /// The flow.
    pub flow: f64,
    /// Its return period.
    pub return_period: Option<f64>,
    /// The period whose upper limit is the flow, if there are intervals.
    pub lower: Option<f64>,
    /// The period whose lower limit is the flow.
    pub upper: Option<f64>,
}
