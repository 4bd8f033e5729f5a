//! The checks that every analysis runs, for use on floods and a curve of your own.
//!
//! A check gives a [`Warning`] that says what was seen, how much it matters and what to do. Where it can, it
//! measures that by the 100-year flood of a fit by L-moments, which is quick and always to be had.
//!
//! ```
//! use floodfreq_analysis::checks;
//! use floodfreq_analysis::report::Floods;
//! use floodfreq_distributions::Gumbel;
//!
//! let maxima = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 999.0, 198.0, 167.0, 239.0, 284.0, 155.0];
//! let floods = Floods::from_maxima(&maxima)?.with_years(2001..=2012)?;
//! assert_eq!(checks::of_floods(&floods)[0].kind(), "fill_value");
//!
//! let own_curve = Gumbel::new(20.0, 5.0)?;
//! assert_eq!(checks::of_curve(&own_curve, &floods)[0].kind(), "poor_fit");
//! # Ok::<(), floodfreq_core::Error>(())
//! ```

// One check a file, which opens with its reason and its rule.
//
// While the floods are taken, since they can change which those are:
pub(crate) mod calendar_years;
pub(crate) mod incomplete_year;
pub(crate) mod independence;
pub(crate) mod season;
// On the floods, or on a catchment that has none:
pub(crate) mod catchment;
mod change;
mod outlier;
mod stated_length;
// On the result:
mod contradiction;
pub(crate) mod design_peak;
pub(crate) mod flattening;
pub(crate) mod heterogeneity;
pub(crate) mod margins;
mod poor_fit;
pub(crate) mod short_record;
mod threshold;
// What they measure with:
pub(crate) mod yardstick;

use floodfreq_core::{Confidence, FrequencyCurve, Result, Uncertainty, Warning};

use crate::report::Floods;

/// What is odd about floods, whatever is fitted to them: dependence, a fill value or an outlier, a length
/// of record that does not suit their dates, and a trend or a step.
pub fn of_floods(floods: &Floods) -> Vec<Warning> {
    let dependence = independence::check(floods.values());
    dependence.into_iter().chain(of_data(floods)).collect()
}

/// What is odd about a curve that was fitted to these floods: a poor fit, a level that hangs on the
/// threshold, and one that L-moments contradict.
pub fn of_curve(curve: &(impl FrequencyCurve + ?Sized), floods: &Floods) -> Vec<Warning> {
    of_result(&curve, floods, Basis::Floods).collect()
}

/// Whether the floods are too few to bound the curve's 100-year level.
///
/// # Errors
///
/// Those of [`Uncertainty::interval`].
pub fn of_intervals(curve: &(impl Uncertainty + ?Sized), floods: &Floods) -> Result<Vec<Warning>> {
    let period = yardstick::century();
    let upper = curve.interval(period, Confidence::default())?.upper();
    let reach =
        short_record::Reach { years: period.years(), estimate: curve.return_level(period), upper };
    Ok(short_record::check(floods, Basis::Floods, &[reach]).into_iter().collect())
}

/// What a curve rests on, which settles the checks that are fair to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    /// One steady law for all the gauged floods.
    Floods,
    /// The largest floods, or every flow above a threshold.
    Tail,
    /// The floods and their covariates.
    Trend,
    /// The floods, and the rain beyond a pivot.
    Rain,
    /// The floods, with historical ones or a region's.
    MoreFloods,
}

/// Floods that have covariates are expected to change.
pub(crate) fn of_data(floods: &Floods) -> impl Iterator<Item = Warning> + use<> {
    let change = floods.covariates.is_none().then(|| change::check(floods)).flatten();
    of_values(floods).chain(stated_length::check(floods)).chain(change)
}

/// For a site that only lends its floods to others.
pub(crate) fn of_values(floods: &Floods) -> impl Iterator<Item = Warning> + use<> {
    outlier::check(floods).into_iter()
}

pub(crate) fn of_result(
    curve: &dyn FrequencyCurve,
    floods: &Floods,
    basis: Basis,
) -> impl Iterator<Item = Warning> + use<> {
    let (fit, threshold) = match basis {
        Basis::Floods => (poor_fit::check(curve, floods), threshold::check(curve, floods)),
        _ => (None, None),
    };
    // A level that hangs on the threshold is contradicted already.
    fit.into_iter().chain(threshold.or_else(|| contradiction::check(curve, floods, basis)))
}
