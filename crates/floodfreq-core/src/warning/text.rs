//! What each warning says.

use std::fmt;

use super::Warning;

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
                "the fitted shape {shape:.3} gives the law an abrupt end, for which standard errors and \
                 likelihood intervals are unreliable"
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
            Self::UnboundedPeriod { flow } => write!(f, "the data do not rule out that {} is never reached, so its return period has no upper limit", Rounded(*flow)),
            Self::FlowBelowThreshold { flow } => write!(f, "the flow {} lies below the threshold, where the fit says nothing", Rounded(*flow)),
            Self::FlowBeyondBound { flow } => write!(f, "the fitted law never reaches {}; that is a property of the fit and no bound on the river, so try a family with no upper bound", Rounded(*flow)),
            Self::OptionIgnored { option, reason } => write!(f, "--{option} had no effect: {reason}"),
            Self::Unavailable { part, reason } => write!(f, "no {part}: {reason}"),
            Self::UnitAssumed => f.write_str("the file states no unit, so --area takes its flows to be in m3/s"),
            Self::SiteLeftOut { site, reason } => write!(f, "left {site} out of the region: {reason}"),
            Self::FailedSites { count, site, reason } => write!(f, "failed at {}, which its scores leave out; at {site}, {reason}", Count(*count, "site")),
            Self::Elsewhere { place, warning } => write!(f, "{place}: {warning}"),
            Self::DependentValues { correlation } => write!(f, "each value resembles the one before (rank correlation {correlation:.2}), so these are not independent floods and the intervals are too narrow; if this is a continuous record, give its dates"),
            Self::LengthContradictsDates { years, first, last } => write!(f, "the peaks are dated from {first} to {last}, which does not suit {} years of observation, and every return period is in proportion to that length; check --years", Short(*years)),
            Self::LengthLikeYear { years } => write!(f, "the historical period was taken to last {years} years, which looks like a calendar year; if it is one, give --historical-period FIRST..LAST"),
            Self::FillValue { value, when, effect } => write!(f, "the value {}{} looks like a code for a missing one, and was used{}; if it is one, empty its cell", Rounded(*value), Aside(" of ", when), Aside("; ", effect)),
            Self::Outlier { value, when, next, effect } => write!(f, "the flood {}{} stands far above the rest, which reach {}{}; check it, and if it is real say how rare it is with historical floods", Rounded(*value), Aside(" of ", when), Rounded(*next), Aside("; ", effect)),
            Self::IncompleteYearKept { year, value, effect } => write!(f, "{year} is incomplete, but its flood of {} is among the largest and was kept as its maximum{}; --drop-incomplete-years leaves it out", Rounded(*value), Aside("; ", effect)),
            Self::LargeFloodDropped { year, value, effect } => write!(f, "the incomplete year {year} was left out, though it holds a large flood of {}{}; a lower --least-coverage keeps it", Rounded(*value), Aside("; ", effect)),
            Self::SeasonalGauge { first_month, last_month } => write!(f, "the gauge runs only from month {first_month} to month {last_month}, so each season was counted as a year; the levels are too low if floods also come in the other months (--as-given counts those as gaps)"),
            Self::Trend { p_value, is_rising, effect } => write!(f, "the floods {} over time (Mann-Kendall p = {p_value:.1e}), but were taken as steady{}; consider fit --location-covariate year", if *is_rising { "grow" } else { "shrink" }, Aside("; as for the earlier half, ", effect)),
            Self::Step { p_value, year, effect } => write!(f, "the floods change at {year} (Pettitt p = {p_value:.1e}), but were taken as steady{}; if a dam or a new rating is the cause, give --first-year or --last-year", Aside("; as for the years before, ", effect)),
            Self::NotRain { column } => write!(f, "the column {column:?} was read as rain in mm, though it is named as a discharge; choose another with --rain-column"),
            Self::ShortRecord { floods, reach } => write!(f, "a record of {} cannot bound the tail{}; add what else is known, with --method bayes and a --shape-prior or historical floods, or pool similar sites with region", Count(*floods, "flood"), Aside(": an upper limit is ", &reach.map(|reach| format!("{reach:.0} times its estimate")))),
            Self::PoorFit { statistic, limit } => write!(f, "the law fits the floods badly (Anderson-Darling {statistic:.2}, against at most {limit} by chance); look at --plot, and try another family or threshold"),
            Self::HangsOnThreshold { level, threshold, other } => write!(f, "the 100-year flood hangs on the threshold: it is {} here, and {} by L-moments above {}; try higher thresholds until it settles", Short(*level), Short(*other), Short(*threshold)),
            Self::MethodsDisagree { level, other } => write!(f, "the 100-year flood is {} by this method and {} by the L-moments of the usual family on the same record; look at --plot before relying on either", Short(*level), Short(*other)),
            Self::NoFlow { years } => write!(f, "the {years}-year level is 0, since such years are dry or the fitted law falls below zero there"),
            Self::CovariateOutOfRange { covariate, value, least, greatest } => write!(f, "covariate {} is {}, far outside the record's {} to {}, and nothing shows that the trend goes on so far; give the levels nearer to the record with --at", covariate + 1, Short(*value), Short(*least), Short(*greatest)),
            Self::HeterogeneousRegion { h1 } => write!(f, "the sites do not share one growth curve (H1 = {h1:.1}, against at most 2), so the levels are biased and the intervals too narrow; pool only similar catchments, with --sites and --station-years"),
            Self::TwoStageMargins { is_fallback } => write!(f, "{}two-stage margins give levels about 15% below those of the declustered peaks on most rivers; compare the two columns", if *is_fallback { "the joint fit failed or is far from the exceedances, so the margins were fitted first; " } else { "" }),
            Self::PeakOutsideInterval { years, peak, lower, upper } => write!(f, "the {years}-year design peak of {} lies outside the 90% interval of the annual maxima, {} to {}, so the QdF model does not suit these durations; give --durations near the length of the floods, or a shorter --step", Short(*peak), Short(*lower), Short(*upper)),
            Self::CenturyAssumed { first, last } => write!(f, "years of two digits were read as {first} to {last}; if that is wrong, give the record's first year with --century-start"),
            Self::MissingCode { value, count } => write!(f, "left out {} of {}, which is the only negative one and so marks a missing value", Count(*count, "value"), Rounded(*value)),
            Self::QuantityChosen { chosen, others } => write!(f, "read the rows of {chosen}, and not those of {others}; choose others with --quantity"),
            Self::NotFloods { what } => write!(f, "the values are {what}, so the levels are not peak discharges"),
            Self::UndatedPeaks { years } => write!(f, "peaks with no date were put in {}, next to the rows around them", List(years)),
            Self::HistoricPeaksWithoutFlow { years } => write!(f, "left out the historic floods of {}, which have no discharge; if their stages show that they passed some flow, give that as --perception-threshold, with --historical-period and --historical-count", List(years)),
            Self::HighestSince { value, year, since } => write!(f, "the peak of {} in {year} is the highest since {since}, which the fit does not use; to use it, give --perception-threshold {0} --historical-count 0 and the years from {} to the start of the gauge as --historical-period", Rounded(*value), since + 1),
            Self::PartialDownload => f.write_str("the file is one page of a longer reply, so the record is cut short; download the other pages too"),
            Self::YearDiffers { first_month } => write!(f, "the maxima are of calendar years, while the agency's year starts in month {first_month}; give --year-start {first_month} to follow it"),
            Self::UnmodifiedProfile { reason } => write!(f, "the interval is the plain profile, whose upper limit is a little low, and not the modified one: {reason}"),
            Self::AmongLowOutliers { years } => write!(f, "the {}-year level lies among the censored low floods, which the fit does not follow", Short(*years)),
            Self::ExtremeSkew { skew } => write!(f, "the skew {skew:.2} lies beyond the range of -1.4 to 1.4 that Bulletin 17C is meant for, so the curve and its limits are rough; look for low outliers or floods of two kinds, or give a regional skew"),
            Self::RegulatedPeaksDropped { years } => write!(f, "left out {} marked as regulated or urban, from {} to {}, as PeakFQ does and the other methods do not; --keep-regulated, or Urb/Reg Yes in a specification, keeps them", Count(years.len(), "peak"), years.iter().min().unwrap_or(&0), years.iter().max().unwrap_or(&0)),
            Self::KeywordIgnored { keyword, reason } => write!(f, "{keyword} had no effect, as in PeakFQ: {reason}"),
            Self::MostlyCensored { censored, years } => write!(f, "{censored} of the {years} gauged years are zeros or low outliers, and Bulletin 17C is meant for at most half, so its skew and limits mean little; try --method bayes, or --method lmom, which fits the wet years alone"),
            Self::BelowPerception { years } => write!(f, "the peaks of {} lie below the perception threshold of their year, and were used as they are; lower the PCPT_Thresh of those years, or strike the peaks out", List(years)),
            Self::MissingPositions { sites } => write!(f, "taken to be far from every other site, for lack of coordinates: {}", List(sites)),
            Self::SitesAtOneSpot { sites } => write!(f, "these sites share their coordinates with another, and were used as near neighbours: {}; if one gauge is listed twice, remove one", List(sites)),
            Self::UnknownDescriptors { count } => write!(f, "the catchment lacks {}, so its prior allows for any value that the network has", Count(*count, "descriptor")),
            Self::NoNeighbours { distance } => match distance {
                Some(distance) => write!(f, "the catchment lies {} outside the network, whose rivers may be unlike it; check its coordinates", Short(*distance)),
                None => write!(f, "the catchment has no coordinates, so no site counts as its neighbour"),
            },
            Self::HeterogeneousGroup { h1 } => write!(f, "the sites of the pooling group differ (H1 = {h1:.1}, against at most 2), so the intervals are too narrow; review its list, and edit it with --pool-drop and --pool-add"),
            Self::UnlikeItsCatchment { site, ratio } => write!(f, "the mean flood of {site} is {} times what the other sites suggest, which also widens their intervals; check its unit and its descriptors", Short(*ratio)),
            Self::GradexBelowScale { gradex, scale } => write!(
                f,
                "the rain's gradex of {} is below the floods' own of {}, so the curve flattens beyond the pivot and \
                 rare floods may be too low; check the area, the duration and the peak ratio, and whether snow adds to the rain",
                Short(*gradex),
                Short(*scale)
            ),
            Self::CountsNotPoisson { index, p_value } => write!(
                f,
                "the annual counts of peaks vary {index:.1} times as much as those of independent floods (p = {p_value:.1e}), \
                 which moves the levels of under 10 years; raise --separation, or give --occurrence negative-binomial"
            ),
            Self::CensoredFloods { count } => write!(f, "{count} of the floods are censored, and count only as having exceeded their value"),
            Self::RoughTailInterval => f.write_str("on a generalised plot the upper limits are too low in about a fifth of records; compare them with those of fit --method mle"),
            Self::CoordinatesAsDescriptors { columns } => write!(f, "the columns {} look like positions, and were used as descriptors; give them as --coordinates, or name the others with --descriptors", List(columns)),
            Self::PeaksFlattened { share } => write!(f, "averaging over --step leaves the floods {:.0}% of their peaks, so they last too long, and a design flood with the full peak has too large a volume; give a shorter step", 100.0 * share),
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

/// A number to four significant digits, or as a whole number if it has more.
pub(super) struct Short(pub(super) f64);

impl fmt::Display for Short {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.abs() {
            1e12.. => write!(f, "{:.3e}", self.0),
            1e3.. => write!(f, "{:.0}", self.0),
            _ => write!(f, "{}", format!("{:.3e}", self.0).parse().unwrap_or(self.0)),
        }
    }
}

/// Some words and a value, or nothing if there is no value.
struct Aside<'a, T>(&'static str, &'a Option<T>);

impl<T: fmt::Display> fmt::Display for Aside<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.1.iter().try_for_each(|value| write!(f, "{}{value}", self.0))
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
