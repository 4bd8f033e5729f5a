//! The levels of many Pearson III curves at once, as a posterior needs them.
//!
//! Each quantile takes a search, but the frequency factor K = (level − mean) / sd depends only on the
//! skewness, and smoothly. So it is tabulated once and interpolated.

use floodfreq_core::{FrequencyCurve, ReturnPeriod};
use floodfreq_distributions::{Continuous, Pearson3};

use super::ExtremeValueCurve;

/// Between skewnesses this far apart, a cubic gives K to about 1e-8.
const STEP: f64 = 1.0 / 128.0;

/// `None` unless they are all Pearson III or log-Pearson III, and so many that a table pays.
pub(super) fn pearson_levels(
    curves: &[ExtremeValueCurve],
    period: ReturnPeriod,
) -> Option<Vec<f64>> {
    let mut least = f64::INFINITY;
    let mut most = f64::NEG_INFINITY;
    for curve in curves {
        let skewness = law(curve)?.shape();
        least = least.min(skewness);
        most = most.max(skewness);
    }
    let first = least - STEP;
    let count = ((most - least) / STEP) as usize + 5;
    if 4 * count > curves.len() {
        return None;
    }
    let factor = |i: usize| {
        let standard = Pearson3::new(0.0, 1.0, first + STEP * i as f64).ok()?;
        Some(standard.return_level(period)).filter(|factor| factor.is_finite())
    };
    let factors: Vec<f64> = (0..count).map(factor).collect::<Option<_>>()?;

    let level = |curve: &ExtremeValueCurve| {
        let law = law(curve)?;
        let place = (law.shape() - least) / STEP;
        let factor =
            cubic(factors.get(place as usize..)?.first_chunk()?, place - (place as usize) as f64);
        let level = law.location() + law.scale() * factor;
        let is_logarithmic = matches!(curve, ExtremeValueCurve::LogPearson3(_));
        Some(if is_logarithmic { (level * std::f64::consts::LN_10).exp() } else { level })
    };
    curves.iter().map(level).collect()
}

fn law(curve: &ExtremeValueCurve) -> Option<Pearson3> {
    match curve {
        ExtremeValueCurve::Pearson3(law) => Some(*law),
        ExtremeValueCurve::LogPearson3(law) => Some(law.logarithms()),
        _ => None,
    }
}

/// Lagrange's cubic through values at −1, 0, 1 and 2.
fn cubic(&[before, start, end, after]: &[f64; 4], t: f64) -> f64 {
    let outer = t * (t - 1.0) * (after * (t + 1.0) - before * (t - 2.0)) / 6.0;
    let inner = (t + 1.0) * (t - 2.0) * (start * (t - 1.0) - end * t) / 2.0;
    outer + inner
}
