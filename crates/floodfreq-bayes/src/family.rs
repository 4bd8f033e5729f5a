use floodfreq_core::{Result, ensure, error};
use floodfreq_estimators::{Evidence, FamilyName};

/// The law of the floods.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// GEV annual maxima.
    Gev,
    /// Gumbel annual maxima.
    Gumbel,
    /// Generalised Pareto peaks, whose location is their threshold.
    Gpd,
    /// Exponential peaks, whose location is their threshold.
    Exponential,
    /// Generalised Pareto peaks whose location is estimated too, as a regional prior needs.
    GpdWithLocation,
    /// Generalised logistic annual maxima.
    GeneralisedLogistic,
    /// Generalised normal annual maxima.
    GeneralisedNormal,
    /// Pearson III annual maxima.
    ///
    /// Beyond a skewness of ±2 the density is infinite at its end point. If the flood nearest to that end
    /// is tied the posterior would be improper, so the skewness then stays within ±2.
    Pearson3,
    /// Log-Pearson III annual maxima. The parameters, and so the prior, are those of the base-10 logarithms.
    LogPearson3,
}

impl Family {
    pub(crate) fn name(self) -> FamilyName {
        match self {
            Self::Gev => FamilyName::Gev,
            Self::Gumbel => FamilyName::Gumbel,
            Self::Gpd | Self::GpdWithLocation => FamilyName::Gpd,
            Self::Exponential => FamilyName::Exponential,
            Self::GeneralisedLogistic => FamilyName::GeneralisedLogistic,
            Self::GeneralisedNormal => FamilyName::GeneralisedNormal,
            Self::Pearson3 => FamilyName::Pearson3,
            Self::LogPearson3 => FamilyName::LogPearson3,
        }
    }

    pub(crate) fn is_of_peaks(self) -> bool {
        matches!(self, Self::Gpd | Self::Exponential | Self::GpdWithLocation)
    }

    pub(crate) fn is_pearson(self) -> bool {
        matches!(self, Self::Pearson3 | Self::LogPearson3)
    }

    pub(crate) fn has_shape(self) -> bool {
        self.name().parameters() > 2
    }

    /// An error unless it can be the law of these floods.
    pub(crate) fn admit(self, evidence: &Evidence) -> Result<()> {
        ensure!(
            evidence.threshold_and_years().is_some() == self.is_of_peaks(),
            InvalidArgument,
            "the generalised Pareto and the exponential are for peaks over a threshold, and the other \
             families for annual maxima"
        );
        if self == Self::LogPearson3 { evidence.require_positive() } else { Ok(()) }
    }

    /// Beyond this shape, in either direction, its density is infinite at its end point.
    pub(crate) fn spiked_beyond(self) -> f64 {
        match self {
            Self::Pearson3 | Self::LogPearson3 => 2.0,
            Self::GeneralisedLogistic => 1.0,
            _ => f64::INFINITY,
        }
    }

    /// What the parameters are of: the flow, or its logarithm.
    pub(crate) fn variable(self, flow: f64) -> f64 {
        if self == Self::LogPearson3 { flow.max(0.0).log10() } else { flow }
    }
}

/// The generalised Pareto and the exponential are those of peaks over their threshold. The Kappa and the
/// Wakeby are `Unsupported`.
impl TryFrom<FamilyName> for Family {
    type Error = floodfreq_core::Error;

    fn try_from(name: FamilyName) -> Result<Self> {
        use Family::*;
        let all = [
            Gev,
            Gumbel,
            Gpd,
            Exponential,
            GeneralisedLogistic,
            GeneralisedNormal,
            Pearson3,
            LogPearson3,
        ];
        let found = all.into_iter().find(|family| family.name() == name);
        found.ok_or_else(|| error!(Unsupported, "the {name} has no posterior; use lmom"))
    }
}
