//! The names of laws and methods, as a reader knows them.

use floodfreq_core::private::Named;
use floodfreq_estimators::{FamilyName, MethodName};
use floodfreq_regional::RegionalMethod;

use super::blocks;
use crate::Law;
use crate::report::TrendDetails;

pub(super) fn family(family: FamilyName) -> &'static str {
    match family {
        FamilyName::Gev => "GEV",
        FamilyName::Gumbel => "Gumbel",
        FamilyName::Gpd => "generalised Pareto",
        FamilyName::GeneralisedLogistic => "generalised logistic",
        FamilyName::GeneralisedNormal => "generalised normal",
        FamilyName::Pearson3 => "Pearson III",
        FamilyName::LogPearson3 => "log-Pearson III",
        FamilyName::Kappa => "Kappa",
        FamilyName::Wakeby => "Wakeby",
        other => other.name(),
    }
}

/// With none, it is an average.
pub(super) fn law(law: Option<Law>) -> &'static str {
    match law {
        Some(Law::Family(name)) => family(name),
        Some(Law::Gradex) => "GRADEX",
        Some(Law::Agregee) => "AGREGEE",
        None => "average of families",
    }
}

pub(super) fn method(method: MethodName) -> &'static str {
    match method {
        MethodName::LMoments => "L-moments",
        MethodName::MaximumLikelihood => "maximum likelihood",
        MethodName::Penalised => "penalised likelihood",
        MethodName::Bayes => "Bayesian inference",
        MethodName::Moments => "moments",
        MethodName::UnbiasedPwm => "unbiased probability-weighted moments",
        MethodName::BiasedPwm => "biased probability-weighted moments",
        MethodName::GeneralisedPwm => "generalised probability-weighted moments",
        MethodName::LikelihoodMoment => "likelihood moments",
        MethodName::DensityPowerDivergence => "minimum density power divergence",
        MethodName::Medians => "medians",
        MethodName::OptimalRobust => "the optimal bias-robust estimator",
        MethodName::Bulletin17c => "expected moments (Bulletin 17C)",
        other => other.name(),
    }
}

pub(super) fn regional_method(method: RegionalMethod) -> &'static str {
    match method {
        RegionalMethod::IndexFlood => "the index flood",
        RegionalMethod::Bay => "a regional prior (BAY)",
        RegionalMethod::Rev => "a regional prior (REV)",
        RegionalMethod::Pooled => "a pooled prior",
        RegionalMethod::Network => "a network prior",
        other => other.name(),
    }
}

pub(super) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// `0.9` as `90%`.
pub(super) fn percent(probability: f64) -> String {
    format!("{}%", (1e6 * probability).round() / 1e4)
}

impl TrendDetails {
    /// The covariates at which its levels are given.
    pub(super) fn place(&self) -> String {
        let each = self.at.iter().map(|(name, value)| format!("{name} {}", blocks::rounded(value)));
        each.collect::<Vec<_>>().join(", ")
    }
}
