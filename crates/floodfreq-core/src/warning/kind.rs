use super::Warning;

macro_rules! kinds {
    ($($variant:ident $kind:literal,)+) => {
        impl Warning {
            /// For the other crates: every kind.
            #[doc(hidden)]
            pub const KINDS: &[&str] = &[$($kind),+];

            /// A name for scripts, which no release changes: that of the variant, in snake case.
            ///
            /// ```
            /// use floodfreq_core::Warning;
            ///
            /// assert_eq!(Warning::ZeroFlows { count: 2 }.kind(), "zero_flows");
            /// ```
            pub fn kind(&self) -> &'static str {
                match self {
                    Self::Elsewhere { warning, .. } => warning.kind(),
                    $(Self::$variant { .. } => $kind,)+
                }
            }
        }
    };
}

kinds! {
    MissingValues "missing_values",
    IgnoredFooter "ignored_footer",
    NotationAssumed "notation_assumed",
    SheetChosen "sheet_chosen",
    RejectedValues "rejected_values",
    HistoricPeaksSetAside "historic_peaks_set_aside",
    BoundsSetAside "bounds_set_aside",
    PerceptionAssumed "perception_assumed",
    DoubtfulValues "doubtful_values",
    RepeatedYears "repeated_years",
    UnsortedTimes "unsorted_times",
    RepeatedTimes "repeated_times",
    Gaps "gaps",
    IncompleteYears "incomplete_years",
    StraddlingFloods "straddling_floods",
    BelowThreshold "below_threshold",
    ZeroFlows "zero_flows",
    NegativeValues "negative_values",
    BoundExcludesObservation "bound_excludes_observation",
    InfiniteMean "infinite_mean",
    IrregularLikelihood "irregular_likelihood",
    IntervalAtShapeLimit "interval_at_shape_limit",
    RoughInterval "rough_interval",
    EstimateOutsideInterval "estimate_outside_interval",
    FailedReplicates "failed_replicates",
    PoorMixing "poor_mixing",
    FloodsBelowThreshold "floods_below_threshold",
    HistoryDisagrees "history_disagrees",
    MissingDescriptors "missing_descriptors",
    DescriptorOutOfRange "descriptor_out_of_range",
    SimulatedLogistic "simulated_logistic",
    UnfittedSites "unfitted_sites",
    EstimateOnBoundary "estimate_on_boundary",
    MarginsDisagree "margins_disagree",
    BrokenHydrographs "broken_hydrographs",
    WindowTooNarrow "window_too_narrow",
    Other "other",
    UnboundedPeriod "unbounded_period",
    FlowBelowThreshold "flow_below_threshold",
    FlowBeyondBound "flow_beyond_bound",
    OptionIgnored "option_ignored",
    Unavailable "unavailable",
    UnitAssumed "unit_assumed",
    SiteLeftOut "site_left_out",
    FailedSites "failed_sites",
    DependentValues "dependent_values",
    LengthContradictsDates "length_contradicts_dates",
    LengthLikeYear "length_like_year",
    FillValue "fill_value",
    Outlier "outlier",
    IncompleteYearKept "incomplete_year_kept",
    LargeFloodDropped "large_flood_dropped",
    SeasonalGauge "seasonal_gauge",
    Trend "trend",
    Step "step",
    NotRain "not_rain",
    ShortRecord "short_record",
    PoorFit "poor_fit",
    HangsOnThreshold "hangs_on_threshold",
    MethodsDisagree "methods_disagree",
    NoFlow "no_flow",
    CovariateOutOfRange "covariate_out_of_range",
    HeterogeneousRegion "heterogeneous_region",
    TwoStageMargins "two_stage_margins",
    PeakOutsideInterval "peak_outside_interval",
    CenturyAssumed "century_assumed",
    MissingCode "missing_code",
    QuantityChosen "quantity_chosen",
    NotFloods "not_floods",
    UndatedPeaks "undated_peaks",
    HistoricPeaksWithoutFlow "historic_peaks_without_flow",
    HighestSince "highest_since",
    PartialDownload "partial_download",
    YearDiffers "year_differs",
    UnmodifiedProfile "unmodified_profile",
    AmongLowOutliers "among_low_outliers",
    ExtremeSkew "extreme_skew",
    RegulatedPeaksDropped "regulated_peaks_dropped",
    KeywordIgnored "keyword_ignored",
    MostlyCensored "mostly_censored",
    BelowPerception "below_perception",
    MissingPositions "missing_positions",
    SitesAtOneSpot "sites_at_one_spot",
    UnknownDescriptors "unknown_descriptors",
    NoNeighbours "no_neighbours",
    HeterogeneousGroup "heterogeneous_group",
    UnlikeItsCatchment "unlike_its_catchment",
    GradexBelowScale "gradex_below_scale",
    CountsNotPoisson "counts_not_poisson",
    CensoredFloods "censored_floods",
    RoughTailInterval "rough_tail_interval",
    CoordinatesAsDescriptors "coordinates_as_descriptors",
    PeaksFlattened "peaks_flattened",
}
