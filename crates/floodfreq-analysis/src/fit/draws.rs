//! The draws of a site's posterior, as arrays.

use floodfreq_bayes::{Posterior, TrendPosterior};
use floodfreq_core::{FrequencyCurve, Result, error};
use floodfreq_estimators::{Ensemble, ExtremeValueCurve};
use ndarray::Array2;

use super::posterior::unknowns;
use crate::plan::levels::period;
use crate::report::Estimate;

/// Each unknown's name and its draws, with a row for each chain. A regional posterior has one row. With `years`
/// there is a further `return_level`.
///
/// `coefficients` name those of a trend, in their order.
///
/// # Errors
///
/// `Unsupported` unless the method has a posterior; `InvalidArgument` for a period that is out of range.
pub fn posterior_draws<D>(
    estimate: &Estimate<D>,
    coefficients: &[String],
    years: Option<f64>,
) -> Result<Vec<(String, Array2<f64>)>> {
    let kept = estimate.whole()?;
    let mut chains = 1;
    let mut named: Vec<(String, Vec<f64>)> = Vec::new();
    let curves = if let Some(posterior) = kept.curve.fit::<Posterior>() {
        let periods = kept.floods.as_ref().and_then(|floods| floods.evidence.as_ref());
        for unknown in unknowns(posterior, periods.map_or(0, |own| own.periods().len())) {
            chains = unknown.summary.chains();
            named.push((unknown.name, unknown.summary.values().to_vec()));
        }
        posterior.curves().to_vec()
    } else if let Some(trend) = kept.curve.fit::<TrendPosterior>() {
        for (i, name) in coefficients.iter().enumerate() {
            let summary = trend.coefficient(i)?;
            chains = summary.chains();
            named.push((name.clone(), summary.values().to_vec()));
        }
        let rows = kept.floods.as_ref().and_then(|floods| floods.covariates.as_ref());
        trend.at(rows.map_or(&[][..], |rows| &rows.at))?.curves().to_vec()
    } else if let Some(ensemble) = kept.curve.fit::<Ensemble<ExtremeValueCurve>>() {
        let of_each = |part: fn(&ExtremeValueCurve) -> Option<f64>| {
            ensemble.curves().iter().map(part).collect()
        };
        let parts: [(&str, Option<Vec<f64>>); 4] = [
            ("location", of_each(|curve| Some(curve.location()))),
            ("scale", of_each(|curve| Some(curve.scale()))),
            ("shape", of_each(|curve| Some(curve.shape()))),
            ("events_per_year", of_each(ExtremeValueCurve::rate)),
        ];
        named.extend(parts.into_iter().filter_map(|(name, draws)| Some((name.to_owned(), draws?))));
        ensemble.curves().to_vec()
    } else {
        return Err(error!(
            Unsupported,
            "this method has no posterior; use bayes, pooled or network"
        ));
    };
    if let Some(years) = years {
        let period = period(years, kept.levels.kind)?;
        named.push((
            "return_level".to_owned(),
            ExtremeValueCurve::return_level_of_each(&curves, period),
        ));
    }
    let in_rows = |(name, draws): (String, Vec<f64>)| {
        let length = draws.len() / chains;
        (name, Array2::from_shape_fn([chains, length], |(chain, i)| draws[chain * length + i]))
    };
    Ok(named.into_iter().map(in_rows).collect())
}
