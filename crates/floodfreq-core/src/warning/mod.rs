mod advice;
mod effect;
mod kind;
mod text;

pub use self::effect::Effect;

/// Something about a result that its user should know before relying on it.
///
/// Match on the variant or its [`kind`](Self::kind); the text that `Display` gives is for people and may change.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Warning {
    /// Rows had no value, or a missing-value marker, and were left out.
    MissingValues {
        /// How many rows.
        count: usize,
        /// The first such row's line in its file, counting from 1.
        first_line: u64,
    },
    /// Rows with values under a table, such as a total, were not read as data.
    IgnoredFooter {
        /// The first such row's line.
        first_line: u64,
    },
    /// Numbers such as "1,234" or "1.234" could be read in two ways, and the point was taken as the
    /// decimal mark.
    NotationAssumed {
        /// The first such number's line.
        line: u64,
    },
    /// A workbook has several sheets with numbers, and the first was read.
    SheetChosen {
        /// Its name.
        name: String,
    },
    /// Values that their file marks as unfit for analysis were left out.
    RejectedValues {
        /// Their years.
        years: Vec<i32>,
    },
    /// Historic peaks are no part of the gauged record, and were left out.
    HistoricPeaksSetAside {
        /// Their years.
        years: Vec<i32>,
    },
    /// Peaks that are known only by a bound were left out.
    BoundsSetAside {
        /// Their years.
        years: Vec<i32>,
    },
    /// A file's historic peaks were taken to be all those above a threshold, in a period that the file
    /// does not state.
    PerceptionAssumed {
        /// The least of them.
        threshold: f64,
        /// The years without a gauge from the first of them on.
        years: f64,
    },
    /// Values on which their file casts a doubt were used.
    DoubtfulValues {
        /// How many.
        count: usize,
        /// What the file says of them.
        doubt: String,
    },
    /// Some years have more than one annual maximum. All of them were used.
    RepeatedYears {
        /// The years, in increasing order.
        years: Vec<i32>,
    },
    /// The times were out of order, and were sorted.
    UnsortedTimes,
    /// Some times came more than once. The largest value at each was kept.
    RepeatedTimes {
        /// How many values were dropped.
        count: usize,
    },
    /// The record has gaps, which do not count as observed time.
    Gaps {
        /// How many.
        count: usize,
        /// Their total length.
        days: f64,
    },
    /// Some years have too little data to give a maximum.
    IncompleteYears {
        /// The years, in increasing order.
        years: Vec<i32>,
    },
    /// One flood at the turn of a year supplies the maxima of both years.
    StraddlingFloods {
        /// The later year of each such pair.
        years: Vec<i32>,
    },
    /// A return period is so short that its level lies below the threshold, where the fit says
    /// nothing. The threshold stands in for the level.
    BelowThreshold {
        /// The return period.
        years: f64,
    },
    /// The sample holds zero flows.
    ZeroFlows {
        /// How many.
        count: usize,
    },
    /// The sample holds negative values.
    NegativeValues {
        /// How many.
        count: usize,
    },
    /// A bound of the fitted distribution excludes a value that was observed.
    BoundExcludesObservation {
        /// The bound.
        bound: f64,
        /// The observation furthest beyond it.
        observation: f64,
    },
    /// The fitted tail is so heavy that the distribution has no mean.
    InfiniteMean {
        /// The fitted shape.
        shape: f64,
    },
    /// The density ends so abruptly that the large-sample theory of maximum likelihood fails (Smith, 1985):
    /// a GEV's shape is below −0.5, a generalised logistic's beyond ±0.5, or a skewness beyond ±√2.
    IrregularLikelihood {
        /// The fitted shape.
        shape: f64,
    },
    /// A limit of an interval lies at the edge of the range of shapes that is searched.
    IntervalAtShapeLimit {
        /// That edge.
        shape: f64,
    },
    /// The family has more than three parameters, and no bootstrap holds its confidence for those.
    RoughInterval,
    /// An interval does not hold its own estimate, as happens when one value dwarfs the others.
    EstimateOutsideInterval,
    /// Some simulated samples could not be fitted, and the result rests on the others.
    FailedReplicates {
        /// How many failed.
        failed: usize,
        /// How many were drawn.
        total: usize,
    },
    /// The Markov chains disagree, or hold fewer effective draws than were wanted.
    PoorMixing {
        /// The worst R-hat, which should be below 1.01.
        #[cfg_attr(feature = "serde", serde(with = "crate::stored::unbounded"))]
        r_hat: f64,
        /// The smallest effective sample size.
        #[cfg_attr(feature = "serde", serde(with = "crate::stored::unbounded"))]
        effective_draws: f64,
    },
    /// Floods recorded below their perception threshold were taken as years below it.
    FloodsBelowThreshold {
        /// Their years.
        years: Vec<i32>,
    },
    /// A historical period's floods are far rarer, commoner or larger than the gauged record allows.
    HistoryDisagrees {
        /// The period's perception threshold.
        threshold: f64,
    },
    /// Sites lack a descriptor, and were left out wherever descriptors are needed.
    MissingDescriptors {
        /// Their names.
        sites: Vec<String>,
    },
    /// A catchment's descriptor lies beyond those of the region by over half their range, so its index
    /// flood is an extrapolation.
    DescriptorOutOfRange {
        /// Its position among the descriptors, from 0.
        descriptor: usize,
        /// Its value.
        value: f64,
        /// The least and the greatest in the region.
        range: [f64; 2],
    },
    /// No Kappa distribution has the region's L-kurtosis, so the generalised logistic was simulated.
    SimulatedLogistic,
    /// Some sites of a region could not be fitted by likelihood, and were left out of a prior.
    UnfittedSites {
        /// Their names.
        sites: Vec<String>,
    },
    /// An estimate lies on the edge of its range, where standard errors do not apply.
    EstimateOnBoundary,
    /// A chain's margins, fitted jointly with its dependence, are far from those of the exceedances
    /// alone.
    MarginsDisagree {
        /// The scale and the shape when fitted jointly.
        joint: [f64; 2],
        /// Those when fitted alone.
        alone: [f64; 2],
    },
    /// Some floods were left out of the hydrographs, since the record around them has a gap.
    BrokenHydrographs {
        /// Their years.
        years: Vec<i32>,
    },
    /// A hydrograph is still above half its peak at the edge of its window, so durations are too short.
    WindowTooNarrow,
    /// A warning from a method outside floodfreq.
    Other(String),
    // Binary formats store a variant by its number, so a new one goes last.
    /// The record does not rule out that a flow is never reached, so its return period has no upper
    /// limit.
    UnboundedPeriod {
        /// The flow.
        flow: f64,
    },
    /// A flow lies below the threshold, where the fit says nothing, so it has no return period.
    FlowBelowThreshold {
        /// The flow.
        flow: f64,
    },
    /// A flow lies above the upper bound of the fitted law, so its return period is infinite.
    FlowBeyondBound {
        /// The flow.
        flow: f64,
    },
    /// An option was given that had no effect on this analysis of these data.
    OptionIgnored {
        /// Its name in the command, such as `year-start`.
        option: String,
        /// Why not.
        reason: String,
    },
    /// A part of a report could not be computed. The rest stands.
    Unavailable {
        /// That part, such as `intervals`.
        part: String,
        /// Why not.
        reason: String,
    },
    /// The flows have no stated unit and one was needed, so they were taken to be in m³/s.
    UnitAssumed,
    /// A site could not be used, and is no part of its region.
    SiteLeftOut {
        /// Its name.
        site: String,
        /// Why not.
        reason: String,
    },
    /// A method failed at some sites of a comparison, and its scores leave them out.
    FailedSites {
        /// How many.
        count: usize,
        /// The first of them.
        site: String,
        /// Why it failed there.
        reason: String,
    },
    /// A warning about another site or file than the one that is reported.
    Elsewhere {
        /// That site or file.
        place: String,
        /// The warning, whose kind this one shares.
        warning: Box<Warning>,
    },
    /// Each value of a list resembles the one before, as the flows of a continuous record do and floods do not.
    DependentValues {
        /// The rank correlation of successive values.
        correlation: f64,
    },
    /// The stated years of observation do not suit the dates of the peaks.
    LengthContradictsDates {
        /// The stated length.
        years: f64,
        /// The year of the first peak.
        first: i32,
        /// That of the last.
        last: i32,
    },
    /// The length of a historical period looks like a calendar year.
    LengthLikeYear {
        /// That length.
        years: f64,
    },
    /// The largest value looks like a code for a missing one, such as 999. It was used.
    FillValue {
        /// The value.
        value: f64,
        /// Its date or year, if that is known.
        when: Option<String>,
        /// What it does.
        effect: Option<Effect>,
    },
    /// The largest flood lies far above the others. It was used.
    Outlier {
        /// The flood.
        value: f64,
        /// Its date or year, if that is known.
        when: Option<String>,
        /// The largest of those that do not stand apart.
        next: f64,
        /// What it does.
        effect: Option<Effect>,
    },
    /// An incomplete year holds a large flood, which was taken as its maximum.
    IncompleteYearKept {
        /// The year.
        year: i32,
        /// The flood.
        value: f64,
        /// What it does.
        effect: Option<Effect>,
    },
    /// An incomplete year holds a large flood, which was left out with the year.
    LargeFloodDropped {
        /// The year.
        year: i32,
        /// The flood.
        value: f64,
        /// What it would do.
        effect: Option<Effect>,
    },
    /// The gauge runs only in some months, and each season was counted as a year.
    SeasonalGauge {
        /// The first of them, from 1.
        first_month: u8,
        /// The last.
        last_month: u8,
    },
    /// The floods grow or shrink over time, and the fit takes them as steady.
    Trend {
        /// That of the test of Mann and Kendall.
        p_value: f64,
        /// Whether they grow.
        is_rising: bool,
        /// What the earlier half of the record does.
        effect: Option<Effect>,
    },
    /// The floods change suddenly, and the fit takes them as steady.
    Step {
        /// That of the test of Pettitt.
        p_value: f64,
        /// The first year after the change.
        year: i32,
        /// What the years before it do.
        effect: Option<Effect>,
    },
    /// The column that was read as rain is named as a discharge.
    NotRain {
        /// Its name.
        column: String,
    },
    /// The record cannot bound the tail.
    ShortRecord {
        /// How many floods it has.
        floods: usize,
        /// An upper limit over its estimate, if that is what shows it.
        reach: Option<f64>,
    },
    /// The fitted law is far from the floods.
    PoorFit {
        /// The A² of Anderson and Darling.
        statistic: f64,
        /// The most that a fitted law of the right family is likely to give.
        limit: f64,
    },
    /// The 100-year flood is quite another above a higher threshold.
    HangsOnThreshold {
        /// The flood by this fit.
        #[cfg_attr(feature = "serde", serde(with = "crate::stored::unbounded"))]
        level: f64,
        /// The higher threshold, which keeps a third of the peaks.
        threshold: f64,
        /// The flood above it, by L-moments.
        other: f64,
    },
    /// The 100-year flood is far from the one that L-moments give on the same record.
    MethodsDisagree {
        /// The flood by this fit.
        #[cfg_attr(feature = "serde", serde(with = "crate::stored::unbounded"))]
        level: f64,
        /// That by L-moments.
        other: f64,
    },
    /// The river is dry in so many years, or the fitted law falls so low, that a level is zero.
    NoFlow {
        /// The return period.
        years: f64,
    },
    /// A covariate lies beyond those of the record by over half their range.
    CovariateOutOfRange {
        /// Its position among the covariates, from 0.
        covariate: usize,
        /// Its value.
        value: f64,
        /// The least in the record.
        least: f64,
        /// The greatest.
        greatest: f64,
    },
    /// The sites do not share one growth curve, as the index-flood method takes them to.
    HeterogeneousRegion {
        /// The measure H1 of Hosking and Wallis.
        h1: f64,
    },
    /// A chain's margins were fitted apart from its dependence, which gives levels that are somewhat low.
    TwoStageMargins {
        /// Whether that was because the joint fit failed, or did not agree.
        is_fallback: bool,
    },
    /// The peak of a design hydrograph lies outside the 90% interval that the annual maxima give.
    PeakOutsideInterval {
        /// The return period.
        years: f64,
        /// The peak.
        peak: f64,
        /// The lower limit.
        #[cfg_attr(feature = "serde", serde(with = "crate::stored::unbounded"))]
        lower: f64,
        /// The upper limit.
        #[cfg_attr(feature = "serde", serde(with = "crate::stored::unbounded"))]
        upper: f64,
    },
    /// Years were written with two digits, and their century was chosen.
    CenturyAssumed {
        /// The earliest that they were taken for.
        first: i32,
        /// The latest.
        last: i32,
    },
    /// The only negative value among some flows was taken to mark a missing one.
    MissingCode {
        /// That value.
        value: f64,
        /// How often it comes.
        count: usize,
    },
    /// A file has several quantities for a site, and one was read.
    QuantityChosen {
        /// Its labels.
        chosen: String,
        /// Those of the others.
        others: String,
    },
    /// The values are not discharges, or are too smooth to show floods.
    NotFloods {
        /// What they are, such as `monthly means`.
        what: String,
    },
    /// Annual peaks have no date, and were put in the years next to their neighbours'.
    UndatedPeaks {
        /// Those years.
        years: Vec<i32>,
    },
    /// Historic peaks have no discharge, and were left out.
    HistoricPeaksWithoutFlow {
        /// Their years.
        years: Vec<i32>,
    },
    /// A gauged peak is known to be the highest since a year before the record, which the fit does not use.
    HighestSince {
        /// The peak.
        value: f64,
        /// Its year.
        year: i32,
        /// That earlier year.
        since: i32,
    },
    /// The file is one page of a longer reply.
    PartialDownload,
    /// A record was cut into calendar years, and its agency's year starts in another month.
    YearDiffers {
        /// That month, from 1.
        first_month: u8,
    },
    /// A modified profile interval was asked for, and is the plain one.
    UnmodifiedProfile {
        /// Why the correction does not apply.
        reason: String,
    },
    /// A level lies below the flow at which low floods were censored, where the fit does not follow them.
    AmongLowOutliers {
        /// Its return period.
        years: f64,
    },
    /// A skew of Bulletin 17C lies beyond ±1.4, where its error and the limits are rough.
    ExtremeSkew {
        /// That skew.
        skew: f64,
    },
    /// Peaks that are marked as regulated or urban were left out, as PeakFQ does.
    RegulatedPeaksDropped {
        /// Their years.
        years: Vec<i32>,
    },
    /// A line of a PeakFQ specification had no effect, as it has none in PeakFQ.
    KeywordIgnored {
        /// Its keyword.
        keyword: String,
        /// Why.
        reason: String,
    },
    /// Over half of the gauged years of a fit by Bulletin 17C are zeros or low outliers.
    MostlyCensored {
        /// How many are.
        censored: usize,
        /// The gauged years.
        years: usize,
    },
    /// Exact peaks of a specification lie below the perception threshold of their year.
    BelowPerception {
        /// Their years.
        years: Vec<i32>,
    },
    /// Some sites of a network have no coordinates.
    MissingPositions {
        /// Their names.
        sites: Vec<String>,
    },
    /// Sites of a network have the same coordinates.
    SitesAtOneSpot {
        /// Their names.
        sites: Vec<String>,
    },
    /// A catchment lacks descriptors, so its prior is wider.
    UnknownDescriptors {
        /// How many.
        count: usize,
    },
    /// A catchment lies far outside a network, or has no coordinates.
    NoNeighbours {
        /// From the box that holds the sites, in the unit of their positions.
        distance: Option<f64>,
    },
    /// The sites of a pooling group do not share one growth curve.
    HeterogeneousGroup {
        /// Its heterogeneity.
        h1: f64,
    },
    /// The mean flood of a site is far from what the rest of its network predicts.
    UnlikeItsCatchment {
        /// Its name.
        site: String,
        /// Its mean flood over that prediction.
        ratio: f64,
    },
    /// The rain's gradex is below that of the floods, so the curve flattens beyond its pivot.
    GradexBelowScale {
        /// The rain's, as a flow.
        gradex: f64,
        /// The floods'.
        scale: f64,
    },
    /// The peaks come in wet and dry years, more than a Poisson process would have them.
    CountsNotPoisson {
        /// The variance of the annual counts over their mean.
        index: f64,
        /// That of the dispersion test.
        p_value: f64,
    },
    /// Some floods count only as having exceeded their value.
    CensoredFloods {
        /// How many.
        count: usize,
    },
    /// The intervals of a generalised quantile plot are too narrow.
    RoughTailInterval,
    /// Columns that are named as positions were among the descriptors that were taken by default.
    CoordinatesAsDescriptors {
        /// Their names.
        columns: Vec<String>,
    },
    /// Averaging the record to a regular step has lowered its floods, and so broadened their shape.
    PeaksFlattened {
        /// Their mean peak after it, over that before.
        share: f64,
    },
}

impl Warning {
    /// For the other crates: adds to a list those that it lacks.
    #[doc(hidden)]
    pub fn add_to(
        list: &mut Vec<Self>,
        warnings: impl IntoIterator<Item: std::borrow::Borrow<Self>>,
    ) {
        for warning in warnings {
            let warning = std::borrow::Borrow::borrow(&warning);
            if !list.contains(warning) {
                list.push(Self::clone(warning));
            }
        }
    }
}
