//! The plan of `fit`, with one variant for each kind of analysis.

use floodfreq_estimators::{
    AnyEstimator, GpdMethod, IntervalMethod, MethodName, Replicates, ShapePrior,
};
use floodfreq_samplers::Sampler;

use super::gradex::Rainfall;
use super::history::History;
use super::levels::Levels;
use super::sampling::{MaximaRule, PeakRule, Sampling};
use super::trend::Covariates;
use super::years::Years;
use crate::{IntervalName, Law, TableInput};

pub(crate) struct FitPlan {
    pub(crate) law: Law,
    pub(crate) method: MethodName,
    pub(crate) years: Years,
    pub(crate) analysis: Analysis,
    pub(crate) levels: Levels,
}

pub(crate) enum Analysis {
    /// Gauged annual maxima alone.
    Maxima {
        maxima: MaximaRule,
        estimator: AnyEstimator,
        intervals: Intervals,
    },
    /// Gauged peaks alone.
    Peaks {
        rule: PeakRule,
        method: GpdMethod,
        known_rate: bool,
        intervals: Intervals,
    },
    /// A likelihood of annual maxima with historical or bounded floods.
    MaximaAndHistory {
        maxima: MaximaRule,
        history: History,
        estimator: AnyEstimator,
        intervals: Intervals,
    },
    /// A likelihood of peaks with historical floods.
    PeaksAndHistory {
        rule: PeakRule,
        history: History,
        method: GpdMethod,
    },
    Posterior {
        sampling: Sampling,
        history: History,
        realisations: Option<TableInput>,
        shape: Shape,
        sampler: Sampler,
    },
    Trend {
        sampling: Sampling,
        covariates: Covariates,
        inference: Inference,
    },
    Gradex {
        rule: PeakRule,
        rainfall: Rainfall,
        replicates: Replicates,
    },
}

/// The shape of a posterior.
#[derive(Clone, Copy)]
pub(crate) enum Shape {
    /// The Gumbel or the exponential.
    Zero,
    Free(ShapePrior),
}

pub(crate) enum Inference {
    Likelihood,
    Bayes(ShapePrior, Sampler),
}

pub(crate) struct Intervals {
    /// What the report calls them, which may be none.
    pub(crate) name: IntervalName,
    /// What the curve uses if it is asked.
    pub(crate) method: IntervalMethod,
    pub(crate) replicates: Replicates,
}
