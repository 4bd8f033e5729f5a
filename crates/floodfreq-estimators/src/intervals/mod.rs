//! The choice of interval method, and what the bootstrap methods share.

mod average;
mod dry_years;
mod ensemble;
pub(crate) mod limits;
pub(crate) mod matching;
pub(crate) mod matching_in_lanes;
mod non_negative;
mod predictive;
mod rarity;
mod remembered;

use floodfreq_core::{FrequencyCurve, Interval, Result, ReturnPeriod, Warning, ensure};
use floodfreq_numerics::private::order;
use floodfreq_numerics::random::Stream;
use rand::RngExt;

pub use self::average::Average;
pub use self::dry_years::WithDryYears;
pub use self::ensemble::Ensemble;
pub(crate) use self::ensemble::count_failures;
pub use self::non_negative::NonNegative;
pub use self::predictive::Predictive;
pub use self::rarity::Rarity;
pub use self::remembered::Remembered;

/// How the interval of a return level is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum IntervalMethod {
    /// The levels that a likelihood-ratio test would accept. The default for a likelihood fit, and
    /// only available for one.
    Profile,
    /// The estimate, give or take a normal quantile times its large-sample standard error. It is
    /// symmetric, so its upper limit is too low for a short record.
    Delta,
    /// The matched, or implicit, bootstrap (Guerrier and others, 2019). Each replicate fixes a
    /// sorted uniform sample and finds the parameters at which that sample has the observed
    /// statistics. The limits are percentiles of the resulting levels.
    ///
    /// The default for every fit of up to three parameters that is not by likelihood.
    MatchedBootstrap,
    /// A parametric bootstrap of the estimate's error divided by the spread of the refitted curve,
    /// in the manner of the bootstrap-t. The default for the Kappa and the Wakeby.
    StudentisedBootstrap,
    /// Percentiles of the levels refitted to samples drawn from the fit. Its upper limit is too low
    /// for a short record.
    ParametricBootstrap,
    /// Percentiles of the levels refitted to samples drawn from the record, with replacement. Its
    /// upper limit is too low for a short record.
    ResamplingBootstrap,
    /// The profile interval with the higher-order correction r* of the tangent exponential model (Fraser,
    /// Reid and Wu, 1999), which mends an upper limit that is too low for a short record.
    ///
    /// It needs exact floods and no shape prior. Otherwise it is the plain profile, with a warning.
    ModifiedProfile,
}

impl IntervalMethod {
    pub(crate) fn is_bootstrap(self) -> bool {
        !matches!(self, Self::Profile | Self::ModifiedProfile | Self::Delta)
    }
}

/// Keeps the intervals of the periods that the curve covers, and makes the others unbounded.
pub(crate) fn where_covered(
    curve: &dyn FrequencyCurve,
    periods: &[ReturnPeriod],
    intervals: Vec<Interval>,
) -> Vec<Interval> {
    let keep = |(interval, &period)| {
        if curve.covers(period) { interval } else { Interval::below_threshold(period) }
    };
    intervals.into_iter().zip(periods).map(keep).collect()
}

/// Adds a warning to each interval that does not hold the curve's own level.
pub(crate) fn check_estimates(
    curve: &dyn FrequencyCurve,
    periods: &[ReturnPeriod],
    intervals: Vec<Interval>,
) -> Vec<Interval> {
    let check = |(interval, &period): (Interval, &ReturnPeriod)| {
        let outside = !interval.contains(curve.return_level(period));
        interval.with_warnings(outside.then_some(Warning::EstimateOutsideInterval))
    };
    intervals.into_iter().zip(periods).map(check).collect()
}

/// An error for the periods 1 and ∞, whose levels are the ends of the support.
pub(crate) fn check_period(period: ReturnPeriod) -> Result<()> {
    ensure!(
        period.rate() > 0.0 && period.rate().is_finite(),
        InvalidArgument,
        "there is no interval for a return period of {} years",
        period.years()
    );
    Ok(())
}

/// Fills `values` with a sorted sample drawn from `record` with replacement.
pub(crate) fn resample(record: &[f64], rng: &mut Stream, values: &mut [f64]) {
    values.fill_with(|| record[rng.random_range(0..record.len())]);
    order::sort(values);
}
