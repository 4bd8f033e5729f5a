//! A posterior, with any history and any uncertain rating.

use floodfreq_bayes::{Bayes, Family, Independent, Parameter, Posterior};
use floodfreq_core::{Confidence, Result};
use floodfreq_distributions::{Continuous, Gev, Gpd};
use floodfreq_estimators::{Evidence, ExtremeValueCurve};
use floodfreq_samplers::{Sampler, Summary};
use ndarray::Array2;

use super::Fitted;
use crate::plan::fit::Shape;
use crate::report::{Curve, FitDetails, Floods, PosteriorParameter};

pub(crate) fn fit(
    floods: &Floods,
    realisations: Option<Array2<f64>>,
    shape: Shape,
    sampler: &Sampler,
    confidence: Confidence,
) -> Result<Fitted<FitDetails>> {
    let evidence = floods.evidence()?;
    let bayes = match (shape, floods.peaks()) {
        (Shape::Zero, None) => Bayes::new(Family::Gumbel),
        (Shape::Zero, Some(_)) => Bayes::new(Family::Exponential),
        (Shape::Free(prior), None) => {
            Bayes::new(Family::Gev).with_prior(Independent::on_shape(prior))
        }
        (Shape::Free(prior), Some(_)) => {
            Bayes::new(Family::Gpd).with_prior(Independent::on_shape(prior))
        }
    };
    let bayes = bayes.with_sampler(sampler.clone());
    let posterior = match realisations {
        Some(versions) => bayes.fit_realisations(&evidence, versions.view()),
        None => bayes.fit_evidence(&evidence),
    }?;

    let unknowns = unknowns(&posterior, evidence.periods().len());
    let median = |wanted| {
        let own = unknowns.iter().find(|unknown| unknown.parameter == wanted);
        own.map(|unknown| unknown.summary.median())
    };
    let parameters = [Parameter::Location, Parameter::Scale, Parameter::Shape].map(median);
    let medians = ExtremeValueCurve::new(
        parameters.map(|own| own.unwrap_or(f64::NAN)),
        median(Parameter::Rate),
    )?;
    let varies = |unknown: &Unknown| unknown.summary.quantile(0.0) < unknown.summary.quantile(1.0);
    let details = FitDetails {
        posterior: unknowns
            .into_iter()
            .filter(varies)
            .map(|own| own.describe(confidence))
            .collect(),
        ..FitDetails::of_curve(floods, &medians, log_likelihood(&evidence, &medians)?)
    };
    Ok(Fitted { stand_in: Some(medians), ..Fitted::steady(Curve::new(posterior), floods, details) })
}

/// At the medians, and in the sense that a fit by likelihood of the same evidence reports.
fn log_likelihood(evidence: &Evidence, medians: &ExtremeValueCurve) -> Result<f64> {
    let [location, scale, shape] = medians.parameters();
    if medians.rate().is_none() {
        return Ok(evidence.log_likelihood(&Gev::new(location, scale, shape)?));
    }
    let law = Gpd::new(location, scale, shape)?;
    let has_history = !evidence.periods().is_empty();
    Ok(if has_history {
        evidence.log_likelihood(&law)
    } else {
        law.log_likelihood(evidence.exact())
    })
}

struct Unknown {
    name: String,
    parameter: Parameter,
    summary: Summary,
}

/// Those that the posterior has.
fn unknowns(posterior: &Posterior, periods: usize) -> Vec<Unknown> {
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
