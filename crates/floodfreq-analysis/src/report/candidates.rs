//! What `fit` reports of several families.

use floodfreq_core::Result;
use floodfreq_estimators::FamilyName;
use serde::Serialize;

use super::{Estimate, FitDetails, FlowRarity, ReturnLevel, Values, Warnings};

/// One of several families that were fitted to the same floods.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Candidate {
    /// The family.
    pub distribution: FamilyName,
    /// Why it has no fit, and so no figures.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    /// As in [`FitDetails`].
    pub parameters: Values,
    /// Akaike's criterion. Lower is better. For a method that has none it is that of the family's maximum
    /// likelihood, or if there is no maximum that at the fitted parameters.
    pub aic: Option<f64>,
    /// Akaike's weight, which is its share of an average.
    pub weight: Option<f64>,
    /// That of the Anderson-Darling test on the gauged floods. A small one rejects the family.
    pub p_value: Option<f64>,
    /// The L-skewness of the fitted law, to set beside the record's.
    pub t3: Option<f64>,
    /// Its L-kurtosis.
    pub t4: Option<f64>,
    /// Its levels.
    pub return_levels: Vec<ReturnLevel>,
    /// One for each flow that was asked for.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rarity: Vec<FlowRarity>,
    /// What to know of its fit.
    #[serde(flatten)]
    pub warnings: Warnings,
}

/// The L-moment ratios of the gauged floods.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LMomentRatios {
    /// The L-CV.
    pub t: f64,
    /// The L-skewness, which needs three floods.
    pub t3: Option<f64>,
    /// The L-kurtosis, which needs four.
    pub t4: Option<f64>,
}

impl Candidate {
    pub(crate) fn new(distribution: FamilyName, estimate: &Result<Estimate<FitDetails>>) -> Self {
        let fitted = estimate.as_ref().ok();
        Self {
            distribution,
            error: estimate.as_ref().err().map(ToString::to_string),
            parameters: fitted.map(|own| own.details.parameters.clone()).unwrap_or_default(),
            aic: None,
            weight: None,
            p_value: None,
            t3: None,
            t4: None,
            return_levels: fitted.map(|own| own.return_levels.clone()).unwrap_or_default(),
            rarity: fitted.map(|own| own.rarity.clone()).unwrap_or_default(),
            warnings: Warnings::default(),
        }
    }
}
