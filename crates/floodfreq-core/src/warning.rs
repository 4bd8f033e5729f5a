use std::fmt;

/// Something about a result that its user should know before relying on it.
///
/// Match on the variant; the text that `Display` gives is for people and may change.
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
    /// The shape is below −0.5, where the large-sample theory of maximum likelihood fails
    /// (Smith, 1985).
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
        r_hat: f64,
        /// The smallest effective sample size.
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

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MissingValues { count, first_line } => {
                write!(
                    f,
                    "left out {} with no value, first on line {first_line}",
                    Count(*count, "row")
                )
            }
            Self::IgnoredFooter { first_line } => write!(f, "what stands under the table, from line {first_line}, was not read as data"),
            Self::NotationAssumed { line } => write!(f, "in numbers such as that on line {line}, a point was taken for decimals and a comma for thousands; if that is wrong, give --decimal-mark comma"),
            Self::SheetChosen { name } => write!(f, "of several sheets, {name:?} was read; choose another with --sheet"),
            Self::RejectedValues { years } => write!(f, "left out values that the file rejects, in {}", List(years)),
            Self::HistoricPeaksSetAside { years } => write!(f, "left out the historic peaks of {}; a likelihood or a posterior of the annual maxima, with no trend, can use them", List(years)),
            Self::BoundsSetAside { years } => write!(f, "left out the peaks of {}, which are only bounds; that biases the fit, so prefer a likelihood or a posterior of the annual maxima, with no trend", List(years)),
            Self::PerceptionAssumed { threshold, years } => write!(f, "the historic peaks were taken to be all those above {} in {years} ungauged years; give the perception threshold and period if they are known", Rounded(*threshold)),
            Self::DoubtfulValues { count, doubt } => write!(f, "used {} marked as {doubt}", Count(*count, "value")),
            Self::RepeatedYears { years } => {
                write!(f, "more than one maximum for {}; every row was used", List(years))
            }
            Self::UnsortedTimes => f.write_str("the times were out of order, and were sorted"),
            Self::RepeatedTimes { count } => write!(
                f,
                "dropped {} whose time was repeated, keeping the largest value at each time",
                Count(*count, "value")
            ),
            Self::Gaps { count, days } => write!(
                f,
                "the record has {}, {days:.1} days in all, not counted as observed time",
                Count(*count, "gap")
            ),
            Self::IncompleteYears { years } => {
                write!(f, "no maximum for incomplete years: {}", List(years))
            }
            Self::StraddlingFloods { years } => write!(
                f,
                "one flood supplies two annual maxima at the start of {}; consider starting the year in a dry month",
                List(years)
            ),
            Self::BelowThreshold { years } => write!(
                f,
                "the {years}-year level lies below the threshold, where the fit says nothing"
            ),
            Self::ZeroFlows { count } => write!(
                f,
                "the sample holds {}; check whether they are dry years or missing values",
                Count(*count, "zero flow")
            ),
            Self::NegativeValues { count } => write!(
                f,
                "the sample holds {}; check that none marks a missing value",
                Count(*count, "negative value")
            ),
            Self::BoundExcludesObservation { bound, observation } => write!(
                f,
                "the fitted {} bound {} excludes the observed value {}",
                if observation < bound { "lower" } else { "upper" },
                Rounded(*bound),
                Rounded(*observation)
            ),
            Self::InfiniteMean { shape } => write!(
                f,
                "the fitted shape {shape:.3} gives a distribution with no mean; high return levels \
                 are not credible, so consider L-moments or a shape prior"
            ),
            Self::IrregularLikelihood { shape } => write!(
                f,
                "the fitted shape {shape:.3} is below -0.5, where standard errors and likelihood \
                 intervals are unreliable"
            ),
            Self::IntervalAtShapeLimit { shape } => write!(
                f,
                "an interval ends where the shape reaches its limit of {shape}: the data alone \
                 allow a wider one"
            ),
            Self::RoughInterval => f.write_str(
                "with more than three parameters the intervals are rough, and for a short record \
                 their upper limits are too low",
            ),
            Self::FailedReplicates { failed, total } => {
                write!(
                    f,
                    "{failed} of {total} simulated samples could not be fitted and were left out"
                )
            }
            Self::PoorMixing { r_hat, effective_draws } => write!(f, "the chains mixed badly (R-hat {r_hat:.3}, {effective_draws:.0} effective draws), so the results are rough; a firmer prior usually helps"),
            Self::FloodsBelowThreshold { years } => write!(f, "the floods of {} lie below their perception threshold, and count only as years below it", List(years)),
            Self::HistoryDisagrees { threshold } => write!(f, "the historical floods above {} are at odds with the gauged record; check their unit, and that none is missing", Rounded(*threshold)),
            Self::MissingDescriptors { sites } => write!(f, "left out where descriptors are needed, for lack of one: {}", List(sites)),
            Self::DescriptorOutOfRange { descriptor, value, range } => write!(f, "descriptor {} is {}, far outside the region's {} to {}, so the index flood is an extrapolation; check its unit and its logarithm", descriptor + 1, Rounded(*value), Rounded(range[0]), Rounded(range[1])),
            Self::EstimateOutsideInterval => f.write_str("an estimate lies outside its own interval, so the fit cannot be trusted; look for a gross error among the floods"),
            Self::SimulatedLogistic => f.write_str("no Kappa distribution has the region's L-moments, so the generalised logistic was simulated"),
            Self::UnfittedSites { sites } => write!(f, "left out of the prior, since their likelihood has no maximum: {}", List(sites)),
            Self::EstimateOnBoundary => f.write_str("the estimate lies on the edge of its range, and its standard errors hold it there"),
            Self::MarginsDisagree { joint, alone } => write!(f, "the dependence model drags the margins from scale {} and shape {:.3} alone to {} and {:.3} jointly, so it does not fit; use two-stage margins or another model", Rounded(alone[0]), alone[1], Rounded(joint[0]), joint[1]),
            Self::BrokenHydrographs { years } => write!(f, "no hydrograph for floods with a gap nearby: {}", List(years)),
            Self::WindowTooNarrow => f.write_str("a flood is above half its peak at the edge of the window, so widen it"),
            Self::Other(message) => f.write_str(message),
        }
    }
}

/// "1 row", "2 rows".
struct Count(usize, &'static str);

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}{}", self.0, self.1, if self.0 == 1 { "" } else { "s" })
    }
}

/// A number to seven significant digits.
struct Rounded(f64);

impl fmt::Display for Rounded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", format!("{:.6e}", self.0).parse().unwrap_or(self.0))
    }
}

/// Items joined by commas.
struct List<'a, T>(&'a [T]);

impl<T: fmt::Display> fmt::Display for List<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let items: Vec<String> = self.0.iter().map(T::to_string).collect();
        f.write_str(&items.join(", "))
    }
}
