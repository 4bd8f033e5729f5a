use super::Warning;

impl Warning {
    /// A name for scripts, which no release changes: that of the variant, in snake case.
    ///
    /// ```
    /// use floodfreq_core::Warning;
    ///
    /// assert_eq!(Warning::ZeroFlows { count: 2 }.kind(), "zero_flows");
    /// ```
    pub fn kind(&self) -> &'static str {
        match self {
            Self::MissingValues { .. } => "missing_values",
            Self::IgnoredFooter { .. } => "ignored_footer",
            Self::NotationAssumed { .. } => "notation_assumed",
            Self::SheetChosen { .. } => "sheet_chosen",
            Self::RejectedValues { .. } => "rejected_values",
            Self::HistoricPeaksSetAside { .. } => "historic_peaks_set_aside",
            Self::BoundsSetAside { .. } => "bounds_set_aside",
            Self::PerceptionAssumed { .. } => "perception_assumed",
            Self::DoubtfulValues { .. } => "doubtful_values",
            Self::RepeatedYears { .. } => "repeated_years",
            Self::UnsortedTimes => "unsorted_times",
            Self::RepeatedTimes { .. } => "repeated_times",
            Self::Gaps { .. } => "gaps",
            Self::IncompleteYears { .. } => "incomplete_years",
            Self::StraddlingFloods { .. } => "straddling_floods",
            Self::BelowThreshold { .. } => "below_threshold",
            Self::ZeroFlows { .. } => "zero_flows",
            Self::NegativeValues { .. } => "negative_values",
            Self::BoundExcludesObservation { .. } => "bound_excludes_observation",
            Self::InfiniteMean { .. } => "infinite_mean",
            Self::IrregularLikelihood { .. } => "irregular_likelihood",
            Self::IntervalAtShapeLimit { .. } => "interval_at_shape_limit",
            Self::RoughInterval => "rough_interval",
            Self::EstimateOutsideInterval => "estimate_outside_interval",
            Self::FailedReplicates { .. } => "failed_replicates",
            Self::PoorMixing { .. } => "poor_mixing",
            Self::FloodsBelowThreshold { .. } => "floods_below_threshold",
            Self::HistoryDisagrees { .. } => "history_disagrees",
            Self::MissingDescriptors { .. } => "missing_descriptors",
            Self::DescriptorOutOfRange { .. } => "descriptor_out_of_range",
            Self::SimulatedLogistic => "simulated_logistic",
            Self::UnfittedSites { .. } => "unfitted_sites",
            Self::EstimateOnBoundary => "estimate_on_boundary",
            Self::MarginsDisagree { .. } => "margins_disagree",
            Self::BrokenHydrographs { .. } => "broken_hydrographs",
            Self::WindowTooNarrow => "window_too_narrow",
            Self::UnboundedPeriod { .. } => "unbounded_period",
            Self::FlowBelowThreshold { .. } => "flow_below_threshold",
            Self::FlowBeyondBound { .. } => "flow_beyond_bound",
            Self::OptionIgnored { .. } => "option_ignored",
            Self::Unavailable { .. } => "unavailable",
            Self::UnitAssumed => "unit_assumed",
            Self::SiteLeftOut { .. } => "site_left_out",
            Self::FailedSites { .. } => "failed_sites",
            Self::Elsewhere { warning, .. } => warning.kind(),
            Self::Other(_) => "other",
        }
    }
}
