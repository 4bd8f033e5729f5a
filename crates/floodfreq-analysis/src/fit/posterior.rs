//! A posterior, with any history and any uncertain rating.

use floodfreq_bayes::{Bayes, Parameter, Posterior};
use floodfreq_core::{Confidence, Result};
use floodfreq_distributions::Continuous;
use floodfreq_estimators::{Evidence, ExtremeValueCurve};
use floodfreq_samplers::Summary;
use ndarray::{Array2, Axis};

use super::Fitted;
use crate::report::{Curve, FitDetails, Floods, PosteriorParameter};

pub(crate) fn fit(
    floods: &Floods,
    bayes: &Bayes,
    confidence: Confidence,
) -> Result<Fitted<FitDetails>> {
    let evidence = floods.evidence()?;
    let posterior = match uncensored_realisations(floods) {
        Some(versions) => bayes.fit_realisations(&evidence, versions.view()),
        None => bayes.fit_evidence(&evidence),
    }?;

    let unknowns = unknowns(&posterior, evidence.periods().len());
    let median = |wanted| {
        let own = unknowns.iter().find(|unknown| unknown.parameter == wanted);
        own.map(|unknown| unknown.summary.median())
    };
    let parameters = [Parameter::Location, Parameter::Scale, Parameter::Shape].map(median);
    let parameters = parameters.map(|own| own.unwrap_or(f64::NAN));
    let medians = match median(Parameter::Rate) {
        Some(rate) => ExtremeValueCurve::new(parameters, Some(rate)),
        None => ExtremeValueCurve::of_maxima(posterior.curves()[0].family(), parameters),
    }?;
    let varies = |unknown: &Unknown| unknown.summary.quantile(0.0) < unknown.summary.quantile(1.0);
    let details = FitDetails {
        posterior: unknowns
            .into_iter()
            .filter(varies)
            .map(|own| own.describe(confidence))
            .collect(),
        ..FitDetails::of_curve(floods, &medians, log_likelihood(&evidence, &medians))
    };
    Ok(Fitted { stand_in: Some(medians), ..Fitted::steady(Curve::new(posterior), floods, details) })
}

/// At the medians, and in the sense that a fit by likelihood of the same evidence reports.
fn log_likelihood(evidence: &Evidence, medians: &ExtremeValueCurve) -> f64 {
    match medians {
        ExtremeValueCurve::Peaks(curve) if evidence.periods().is_empty() => {
            curve.peaks().log_likelihood(evidence.exact())
        }
        _ => medians.log_likelihood(evidence),
    }
}

/// A year that is censored in the record is so in every realisation.
pub(super) fn uncensored_realisations(floods: &Floods) -> Option<Array2<f64>> {
    let values = floods.values();
    let versions = floods.realisations.as_deref()?;
    Some(match floods.low.threshold() {
        Some(threshold) if versions.ncols() == values.len() => {
            let kept: Vec<usize> = (0..values.len()).filter(|&i| values[i] >= threshold).collect();
            versions.select(Axis(1), &kept)
        }
        _ => versions.clone(),
    })
}

pub(super) struct Unknown {
    pub(super) name: String,
    parameter: Parameter,
    pub(super) summary: Summary,
}

/// Those that the posterior has.
pub(super) fn unknowns(posterior: &Posterior, periods: usize) -> Vec<Unknown> {
    let mut names = vec![
        ("location".to_owned(), Parameter::Location),
        ("scale".to_owned(), Parameter::Scale),
        ("shape".to_owned(), Parameter::Shape),
        ("events_per_year".to_owned(), Parameter::Rate),
    ];
    for i in 0..periods {
        let number = if periods > 1 { format!("_{}", i + 1) } else { String::new() };
        names.push((format!("perception_threshold{number}"), Parameter::Threshold(i)));
        names.push((format!("historical_years{number}"), Parameter::Years(i)));
    }
    let unknown = |(name, parameter)| {
        Some(Unknown { name, parameter, summary: posterior.parameter(parameter).ok()? })
    };
    names.into_iter().filter_map(unknown).collect()
}

impl Unknown {
    fn describe(self, confidence: Confidence) -> PosteriorParameter {
        let interval = self.summary.equal_tailed(confidence);
        PosteriorParameter {
            parameter: self.name,
            median: self.summary.median(),
            lower: interval.lower(),
            upper: interval.upper(),
            mean: self.summary.mean(),
            sd: self.summary.sd(),
            r_hat: self.summary.r_hat(),
            effective_draws: self.summary.bulk_effective_draws().round(),
        }
    }
}
