//! The 100-year flood by L-moments, against which the checks measure.

use floodfreq_core::{Effect, FrequencyCurve, ReturnPeriod};
use floodfreq_distributions::Gev;
use floodfreq_estimators::{GpdMethod, MethodOfLMoments, PeaksFit, WithDryYears};
use floodfreq_series::Peaks;

use crate::report::Floods;

pub(crate) fn century() -> ReturnPeriod {
    ReturnPeriod::from_exceedance(0.01)
}

/// As the default fit takes them, with any dry years set apart.
pub(super) fn of_maxima(maxima: &[f64]) -> Option<f64> {
    let has_dry_years = maxima.contains(&0.0) && maxima.iter().all(|&flood| flood >= 0.0);
    if !has_dry_years {
        return level(&MethodOfLMoments::<Gev>::new().fit(maxima).ok()?);
    }
    let wet: Vec<f64> = maxima.iter().copied().filter(|&flood| flood > 0.0).collect();
    let law = MethodOfLMoments::<Gev>::new().fit(&wet).ok()?;
    let curve = WithDryYears::new(law, wet.len(), maxima.len() - wet.len()).ok()?;
    Some(curve.return_level(century())).filter(|&level| level > 0.0)
}

pub(super) fn of_peaks(peaks: &Peaks) -> Option<f64> {
    level(&fit_peaks(peaks)?)
}

/// The generalised Pareto with the threshold as its location.
pub(crate) fn fit_peaks(peaks: &Peaks) -> Option<PeaksFit> {
    GpdMethod::UnbiasedPwm.fit(peaks).ok()
}

pub(super) fn of_floods(floods: &Floods) -> Option<f64> {
    floods.peaks().map_or_else(|| of_maxima(floods.values()), of_peaks)
}

/// What the floods above `level` do.
pub(super) fn effect_of_those_above(level: f64, floods: &Floods) -> Option<Effect> {
    let rest: Vec<f64> = floods.values().iter().copied().filter(|&flood| flood <= level).collect();
    let without = match floods.peaks() {
        Some(peaks) => {
            of_peaks(&Peaks::over(&rest, peaks.threshold()).in_years(peaks.years()).ok()?)
        }
        None => of_maxima(&rest),
    };
    Some(Effect { with: of_floods(floods)?, without: without? })
}

pub(super) fn effect(with: &[f64], without: &[f64]) -> Option<Effect> {
    Some(Effect { with: of_maxima(with)?, without: of_maxima(without)? })
}

/// The ratio that two sound estimates of the 100-year flood from the same `count` floods seldom pass. The
/// standard error of its logarithm is 1 / √n to 2 / √n on most rivers. Under a half is never worth a warning.
pub(super) fn chance_ratio(count: usize) -> f64 {
    (4.0 / (count as f64).sqrt()).exp().max(1.5)
}

/// The larger of two positive levels over the smaller.
pub(super) fn ratio(a: f64, b: f64) -> f64 {
    if a > 0.0 && b > 0.0 { (a / b).max(b / a) } else { 1.0 }
}

fn level(curve: &impl FrequencyCurve) -> Option<f64> {
    Some(curve.return_level(century())).filter(|level| level.is_finite() && curve.covers(century()))
}
