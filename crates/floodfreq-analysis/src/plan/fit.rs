//! The plan of `fit`, with one variant for each kind of analysis.

use floodfreq_bayes::Bayes;
use floodfreq_estimators::{
    AnyEstimator, FamilyName, GpdMethod, IntervalMethod, MethodName, Replicates, ShapePrior,
};
use floodfreq_samplers::Sampler;

use super::bulletin::BulletinOptions;
use super::gradex::Rainfall;
use super::history::History;
use super::levels::Levels;
use super::low_floods::LowFloods;
use super::sampling::{MaximaRule, PeakRule, Sampling};
use super::trend::Covariates;
use super::years::Years;
use crate::{IntervalName, Law, Occurrence, TableInput};

pub(crate) struct FitPlan {
    pub(crate) method: MethodName,
    pub(crate) years: Years,
    pub(crate) low_floods: LowFloods,
    pub(crate) choice: Choice,
    pub(crate) levels: Levels,
}

pub(crate) enum Choice {
    One(Law, Box<Analysis>),
    Several(Several),
}

impl Choice {
    /// The analysis of the first family.
    pub(crate) fn first(&self) -> &Analysis {
        match self {
            Self::One(_, analysis) => analysis,
            Self::Several(several) => &several.families[0].1,
        }
    }

    /// Whose the site's own results are, unless they are an average.
    pub(crate) fn law(&self) -> Option<Law> {
        match self {
            Self::One(law, _) => Some(*law),
            Self::Several(several) => (!several.averages).then(|| several.families[0].0.into()),
        }
    }
}

pub(crate) struct Several {
    /// At least two, whose analyses take the same floods.
    pub(crate) families: Vec<(FamilyName, Analysis)>,
    pub(crate) averages: bool,
    /// For the tests of fit.
    pub(crate) replicates: Replicates,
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
        occurrence: Occurrence,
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
        intervals: Intervals,
    },
    Posterior {
        sampling: Sampling,
        history: History,
        realisations: Option<TableInput>,
        bayes: Bayes,
    },
    Bulletin17c {
        maxima: MaximaRule,
        history: History,
        options: BulletinOptions,
    },
    Trend {
        sampling: Sampling,
        covariates: Covariates,
        inference: Inference,
    },
    Gradex {
        sampling: Sampling,
        rainfall: Rainfall,
        replicates: Replicates,
    },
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
