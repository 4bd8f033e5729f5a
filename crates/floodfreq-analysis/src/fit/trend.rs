//! A law that changes with covariates.

use std::sync::Arc;

use floodfreq_bayes::TrendPosterior;
use floodfreq_core::{
    Confidence, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty, Warning, error,
};
use floodfreq_estimators::{ExtremeValueCurve, Trend, TrendFit};
use floodfreq_numerics::private::order::percentile;

use super::Fitted;
use crate::checks::Basis;
use crate::plan::fit::Inference;
use crate::plan::trend::Covariates;
use crate::report::{Coefficient, CovariateRows, Curve, FitDetails, Floods, TrendDetails};

pub(crate) fn fit(
    floods: &Floods,
    covariates: &Covariates,
    inference: &Inference,
) -> Result<Fitted<FitDetails>> {
    let rows = floods
        .covariates
        .as_deref()
        .ok_or_else(|| error!(Unsupported, "a trend needs covariates"))?;
    let fit = Arc::new(by_likelihood(floods, rows, covariates)?);
    let at_maximum = *fit.at(&rows.at)?.curve();
    let mut coefficients = coefficients(covariates);
    let (curve, parameters) = match inference {
        Inference::Likelihood => {
            let covariance = fit.covariance().ok();
            for (i, (coefficient, estimate)) in
                coefficients.iter_mut().zip(fit.coefficients()).enumerate()
            {
                coefficient.estimate = estimate;
                coefficient.sd = covariance.as_ref().map(|matrix| matrix[[i, i]].sqrt());
            }
            let at_row = AtRow {
                fit: fit.clone(),
                row: rows.at.clone(),
                curve: at_maximum,
                threshold: floods.peaks().map_or(f64::NEG_INFINITY, |peaks| peaks.threshold()),
                warnings: fit.at(&rows.at)?.warnings().to_vec(),
            };
            (Curve::part_of(fit.clone(), at_row), at_maximum)
        }
        Inference::Bayes(prior, sampler) => {
            let posterior = TrendPosterior::new(&fit, *prior, sampler)?;
            for (i, coefficient) in coefficients.iter_mut().enumerate() {
                let summary = posterior.coefficient(i)?;
                coefficient.estimate = summary.median();
                coefficient.sd = Some(summary.sd());
            }
            let draws = posterior.at(&rows.at)?;
            let median = |parameter: fn(&ExtremeValueCurve) -> f64| {
                percentile(&draws.curves().iter().map(parameter).collect::<Vec<_>>(), 0.5)
            };
            let medians =
                [ExtremeValueCurve::location, ExtremeValueCurve::scale, ExtremeValueCurve::shape]
                    .map(median);
            (
                Curve::part_of(Arc::new(posterior), draws),
                ExtremeValueCurve::new(medians, at_maximum.rate())?,
            )
        }
    };
    let at = covariates.names.iter().cloned().zip(rows.at.iter().copied()).collect();
    let details = FitDetails {
        aic: Some(fit.aic()),
        trend: Some(TrendDetails { at, p_value: fit.p_value().ok(), coefficients }),
        ..FitDetails::of_curve(floods, &parameters, fit.log_likelihood())
    };
    Ok(Fitted::new(curve, floods.rate(), Basis::Trend, details))
}

fn by_likelihood(
    floods: &Floods,
    rows: &CovariateRows,
    covariates: &Covariates,
) -> Result<TrendFit> {
    let trend = Trend::new(rows.of_floods.view())
        .with_location(&covariates.location)
        .with_scale(&covariates.scale);
    let fit = match (floods.peaks(), &rows.background) {
        (None, _) => trend.fit_maxima(floods.values()),
        (Some(peaks), Some(background)) if !covariates.location.is_empty() => {
            trend.fit_point_process(peaks, background.view())
        }
        (Some(peaks), _) => trend.fit_peaks(peaks),
    };
    fit.map_err(|error| {
        let numbered = covariates.names.iter().enumerate().map(|(i, name)| format!("{i} = {name}"));
        error.with_context(format_args!(
            "with covariate {}",
            numbered.collect::<Vec<_>>().join(", ")
        ))
    })
}

/// In the order of [`TrendFit::coefficients`], and not yet estimated.
fn coefficients(covariates: &Covariates) -> Vec<Coefficient> {
    let term = |parameter, covariate: Option<&usize>| Coefficient {
        parameter,
        covariate: covariate.map(|&i| covariates.names[i].clone()),
        estimate: f64::NAN,
        sd: None,
    };
    let constants = ["location", "ln_scale", "shape"].map(|parameter| term(parameter, None));
    let of_location = covariates.location.iter().map(|i| term("location", Some(i)));
    let of_scale = covariates.scale.iter().map(|i| term("ln_scale", Some(i)));
    constants.into_iter().chain(of_location).chain(of_scale).collect()
}

/// A [`TrendCurve`](floodfreq_estimators::TrendCurve) that owns its fit.
struct AtRow {
    fit: Arc<TrendFit>,
    row: Vec<f64>,
    curve: ExtremeValueCurve,
    threshold: f64,
    warnings: Vec<Warning>,
}

impl FrequencyCurve for AtRow {
    floodfreq_core::curve_with_warnings!(|own| own.curve, &own.warnings, above own.threshold);
}

impl Uncertainty for AtRow {
    fn interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
        self.fit.at(&self.row)?.interval(period, confidence)
    }
}
