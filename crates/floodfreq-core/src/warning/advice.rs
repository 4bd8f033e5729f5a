//! What a written report adds to a warning.

use super::Warning;

impl Warning {
    /// What to do about it, unless its own text says so. Like that text, it is for people and may change.
    pub fn advice(&self) -> Option<&'static str> {
        match self {
            Self::MissingValues { .. }
            | Self::MissingCode { .. }
            | Self::RejectedValues { .. }
            | Self::UndatedPeaks { .. }
            | Self::RepeatedYears { .. }
            | Self::RepeatedTimes { .. }
            | Self::UnsortedTimes
            | Self::IgnoredFooter { .. } => Some(
                "Look at those rows in the file, and make sure that no large flood is lost or misplaced.",
            ),
            Self::Gaps { .. } | Self::IncompleteYears { .. } | Self::BrokenHydrographs { .. } => {
                Some(
                    "Ask the gauge's keeper, or look at a neighbouring gauge, whether a large flood fell in the missing time.",
                )
            }
            Self::DoubtfulValues { .. } => Some(
                "Find out why they are marked. If they are among the largest floods, also run without their years.",
            ),
            Self::NotFloods { .. }
            | Self::UnitAssumed
            | Self::KeywordIgnored { .. }
            | Self::OptionIgnored { .. } => Some("Make sure that this is what was meant."),
            Self::BelowThreshold { .. } | Self::FlowBelowThreshold { .. } => {
                Some("Lower the threshold if that figure is needed.")
            }
            Self::BoundExcludesObservation { .. } => Some(
                "Do not use the curve near that bound. Fit by likelihood, or try another family.",
            ),
            Self::IrregularLikelihood { .. }
            | Self::IntervalAtShapeLimit { .. }
            | Self::EstimateOnBoundary
            | Self::RoughInterval
            | Self::UnmodifiedProfile { .. } => {
                Some("Take the interval as rough, and compare it with that of another method.")
            }
            Self::FailedReplicates { .. } => Some(
                "If they are more than a few in a hundred, take the interval as rough and compare it with another.",
            ),
            Self::FloodsBelowThreshold { .. } => Some(
                "Check the perception threshold, and lower it if all such floods would have been noticed.",
            ),
            Self::MissingDescriptors { .. }
            | Self::MissingPositions { .. }
            | Self::UnknownDescriptors { .. }
            | Self::NoNeighbours { .. } => {
                Some("Complete or check the table of sites, and run again.")
            }
            Self::SimulatedLogistic => {
                Some("H and Z are then approximate, so look at the diagram of L-moment ratios too.")
            }
            Self::UnfittedSites { .. } | Self::SiteLeftOut { .. } | Self::FailedSites { .. } => {
                Some("Check those records, and whether they matter to the sites that are wanted.")
            }
            Self::UnboundedPeriod { .. } => {
                Some("Quote the lower limit of its return period, and not the estimate alone.")
            }
            Self::NoFlow { .. } | Self::AmongLowOutliers { .. } => {
                Some("Take such common floods from the record itself.")
            }
            Self::CensoredFloods { .. } => {
                Some("If their sizes can be estimated, give those instead.")
            }
            Self::Unavailable { .. } => Some(
                "The other results stand without it. If it is needed, mend the cause and run again.",
            ),
            Self::Elsewhere { warning, .. } => warning.advice(),
            _ => None,
        }
    }

    /// Whether it tells of data that were not used.
    #[doc(hidden)]
    pub fn leaves_out(&self) -> bool {
        matches!(
            self,
            Self::MissingValues { .. }
                | Self::MissingCode { .. }
                | Self::IgnoredFooter { .. }
                | Self::RejectedValues { .. }
                | Self::HistoricPeaksSetAside { .. }
                | Self::BoundsSetAside { .. }
                | Self::RepeatedTimes { .. }
                | Self::Gaps { .. }
                | Self::IncompleteYears { .. }
                | Self::HistoricPeaksWithoutFlow { .. }
                | Self::RegulatedPeaksDropped { .. }
                | Self::LargeFloodDropped { .. }
                | Self::FloodsBelowThreshold { .. }
                | Self::SiteLeftOut { .. }
                | Self::BrokenHydrographs { .. }
                | Self::QuantityChosen { .. }
                | Self::UnfittedSites { .. }
        )
    }
}
