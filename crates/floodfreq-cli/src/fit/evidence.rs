//! `fit` by Bayes, and by likelihood with historical floods.

use floodfreq::Result;
use floodfreq::bayes::{self, Independent, Parameter};
use floodfreq::estimators::ExtremeValueCurve;
use floodfreq::io::{self, SiteData};
use floodfreq::prelude::*;
use serde_json::{Value, json};

use super::choices::{Family, IntervalName, Method};
use super::{Plan, diagnostics, maxima, peaks};
use crate::failure::{Failure, invalid, require};
use crate::floods::{PeakRule, annual_maxima};
use crate::history::HistoryOptions;
use crate::notes::{Detail, Notes};
use crate::report::merged;

/// Whether a site's file has historic or bounded annual maxima.
pub(super) fn is_in(site: &SiteData) -> bool {
    site.special_peaks().iter().any(|peak| !peak.rejected)
}

pub(super) fn has_historic_peaks(site: &SiteData) -> bool {
    site.special_peaks().iter().any(|peak| peak.historic && !peak.rejected)
}

pub(super) struct Job<'a> {
    plan: &'a Plan,
    history: &'a HistoryOptions,
    /// For peaks over a threshold.
    rule: Option<(PeakRule, GpdMethod)>,
    blocks: Blocks,
}

impl<'a> Job<'a> {
    pub(super) fn new(
        plan: &'a Plan,
        history: &'a HistoryOptions,
        rule: Option<PeakRule>,
        blocks: Blocks,
    ) -> Result<Self, Failure> {
        require(
            matches!(plan.method, Method::Bayes | Method::Mle | Method::Mple),
            "historical floods need --method bayes, mle or mple",
        )?;
        require(
            plan.method == Method::Bayes || !history.has_realisations(),
            "--realisations needs --method bayes",
        )?;
        require(
            matches!(plan.interval, None | Some(IntervalName::None | IntervalName::Profile)),
            "with historical or bounded floods the interval is the profile",
        )?;
        require(
            rule.is_some() || matches!(plan.family, Family::Gev | Family::Gumbel),
            "for annual maxima this method fits the gev or the gumbel",
        )?;
        let rule = rule.map(|rule| peaks::method(plan).map(|method| (rule, method))).transpose()?;
        Ok(Self { plan, history, rule, blocks })
    }

    pub(super) fn run(&self, site: SiteData, notes: &mut Notes) -> Result<Value> {
        let mut historic = Vec::new();
        // `years` are those of the exact values, which realisations replace.
        let (sample, gauged, years) = match &self.rule {
            Some(_) if self.history.has_periods() && has_historic_peaks(&site) => {
                return Err(invalid(
                    "the file's historic peaks are annual maxima, so they cannot join a period of peaks over a threshold",
                ));
            }
            Some((rule, _)) => {
                let peaks = rule.peaks(site, notes)?;
                let evidence = Evidence::from_peaks(&peaks)?;
                let years = peaks.times().map(|_| evidence.gauged_years().to_vec());
                (peaks::describe_peaks(self.plan, &peaks, notes), evidence, years)
            }
            None if is_in(&site) => {
                let evidence;
                // The user's own periods replace the one that would be assumed.
                if self.history.has_periods() {
                    (evidence, historic) = io::gauged_and_historic(&site)?;
                } else {
                    evidence = io::evidence(&site)?;
                }
                let n = evidence.exact().len() + evidence.bounded().len();
                (json!({ "n": n }), evidence, site.years())
            }
            None => {
                let annual = annual_maxima(site, &self.blocks, notes)?;
                let evidence = Evidence::from_maxima(&annual.values)?
                    .with_gauged_years(annual.years.iter().flatten().copied())?;
                (json!({ "n": annual.values.len() }), evidence, annual.years)
            }
        };
        let evidence = self.history.add_to(gauged, &historic, notes)?;
        notes.warn(evidence.warnings());
        notes.keep_floods(|| Ok(evidence.clone()));
        let fitted = match self.plan.method {
            Method::Bayes => self.by_bayes(&evidence, years.as_deref(), notes),
            _ => self.by_likelihood(&evidence, notes),
        };
        Ok(merged([sample, fitted?]))
    }

    fn by_likelihood(&self, evidence: &Evidence, notes: &mut Notes) -> Result<Value> {
        let fit = match (&self.rule, self.plan.family) {
            (Some((_, method)), _) => method.fit_evidence(evidence),
            (None, Family::Gumbel) => MaximumLikelihood::<Gumbel>::new().fit_evidence(evidence),
            (None, _) => maxima::gev_likelihood(self.plan).fit_evidence(evidence),
        }?;
        let table = self.plan.table(&fit, notes)?;
        Ok(merged([
            describe_curve(fit.curve()),
            json!({ "log_likelihood": fit.log_likelihood(), "return_levels": table }),
        ]))
    }

    fn by_bayes(
        &self,
        evidence: &Evidence,
        years: Option<&[i32]>,
        notes: &mut Notes,
    ) -> Result<Value> {
        let family = match self.plan.family {
            Family::Gumbel => bayes::Family::Gumbel,
            Family::Gpd => bayes::Family::Gpd,
            Family::Exponential => bayes::Family::Exponential,
            _ => bayes::Family::Gev,
        };
        let prior = self.plan.shape_prior.map(Independent::on_shape).unwrap_or_default();
        let bayes = Bayes::new(family).with_prior(prior).with_sampler(self.plan.sampler.clone());
        let posterior = match self.history.realisations(years)? {
            Some(versions) => bayes.fit_realisations(evidence, versions.view()),
            None => bayes.fit_evidence(evidence),
        }?;
        notes.draw(Detail::Diagnostics, |notes| {
            let unit = |parameter| {
                notes
                    .unit()
                    .filter(|_| parameter != Parameter::Shape)
                    .map(|unit| format!(" ({unit})"))
            };
            let summary = |parameter| {
                Ok((
                    format!("{parameter:?}{}", unit(parameter).unwrap_or_default()),
                    posterior.parameter(parameter)?,
                ))
            };
            diagnostics::of_draws(
                [Parameter::Location, Parameter::Scale, Parameter::Shape].map(summary),
                self.plan.levels.confidence,
            )
        });
        let median = |parameter| posterior.parameter(parameter).map(|summary| summary.median());
        let [location, scale, shape] =
            [median(Parameter::Location)?, median(Parameter::Scale)?, median(Parameter::Shape)?];
        let log_likelihood = match self.rule {
            Some(_) => Gpd::new(location, scale, shape)?.log_likelihood(evidence.exact()),
            None => Gev::new(location, scale, shape)?.log_likelihood(evidence.exact()),
        };
        let (mode, predictive) = (posterior.mode().ok(), posterior.predictive());
        let row = |(row, &period): (Value, &ReturnPeriod)| {
            let level = posterior.level(period)?;
            let mode = mode.map(|mode| mode.return_level(period));
            let more = json!({ "mean": level.mean(), "sd": level.sd(), "mode": mode, "predictive": predictive.return_level(period) });
            Ok(if row["estimate"].is_null() { row } else { merged([row, more]) })
        };
        let table =
            self.plan.table(&posterior, notes)?.into_iter().zip(&self.plan.levels.periods).map(row);
        Ok(merged([
            describe_curve(&ExtremeValueCurve::new(
                [location, scale, shape],
                median(Parameter::Rate).ok(),
            )?),
            json!({
                "log_likelihood": log_likelihood,
                "posterior": self.unknowns(&posterior, evidence.periods().len()),
                "return_levels": table.collect::<Result<Vec<_>>>()?,
            }),
        ]))
    }

    /// A row for each parameter that varies.
    fn unknowns(&self, posterior: &Posterior, periods: usize) -> Vec<Value> {
        let plain = [
            ("location", Parameter::Location),
            ("scale", Parameter::Scale),
            ("shape", Parameter::Shape),
            ("events_per_year", Parameter::Rate),
        ];
        let numbered = |name: &str, i: usize| {
            if periods > 1 { format!("{name}_{}", i + 1) } else { name.to_owned() }
        };
        let of_periods = (0..periods).flat_map(|i| {
            [
                (numbered("perception_threshold", i), Parameter::Threshold(i)),
                (numbered("historical_years", i), Parameter::Years(i)),
            ]
        });
        let row = |(name, parameter): (String, Parameter)| {
            let summary = posterior
                .parameter(parameter)
                .ok()
                .filter(|summary| summary.quantile(0.0) < summary.quantile(1.0))?;
            let interval = summary.equal_tailed(self.plan.levels.confidence);
            Some(json!({
                "parameter": name, "median": summary.median(), "lower": interval.lower(), "upper": interval.upper(),
                "mean": summary.mean(), "sd": summary.sd(), "r_hat": summary.r_hat(), "effective_draws": summary.bulk_effective_draws().round(),
            }))
        };
        plain
            .into_iter()
            .map(|(name, parameter)| (name.to_owned(), parameter))
            .chain(of_periods)
            .filter_map(row)
            .collect()
    }
}

pub(super) fn describe_curve(curve: &ExtremeValueCurve) -> Value {
    let rate = curve.rate().map_or(json!({}), |rate| json!({ "events_per_year": rate }));
    merged([
        rate,
        json!({ "parameters": { "location": curve.location(), "scale": curve.scale(), "shape": curve.shape() } }),
    ])
}
