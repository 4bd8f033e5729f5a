//! `fit` with covariates.

use std::collections::HashMap;

use floodfreq::Result;
use floodfreq::bayes::TrendPosterior;
use floodfreq::estimators::{ExtremeValueCurve, Trend, TrendFit};
use floodfreq::io::{Reader, SiteData};
use floodfreq::prelude::*;
use ndarray::{Array2, Axis, s};
use serde_json::{Value, json};

use super::choices::{Family, IntervalName, Method};
use super::evidence::describe_curve;
use super::{Plan, diagnostics, peaks};
use crate::failure::{Failure, finite, invalid, require};
use crate::floods::{PeakRule, annual_maxima};
use crate::notes::{Detail, Notes};
use crate::report::merged;

#[derive(clap::Args)]
#[command(next_help_heading = "Trends")]
pub struct TrendOptions {
    /// Make the location linear in this column; a date counts as a decimal year
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    location_covariate: Vec<String>,

    /// Make the logarithm of the scale linear in this column
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    scale_covariate: Vec<String>,

    /// Give the return levels at these covariates [default: those of the latest row]
    #[arg(long, value_name = "NAME=VALUE", value_delimiter = ',', value_parser = setting)]
    at: Vec<(String, f64)>,
}

fn setting(text: &str) -> Result<(String, f64), String> {
    let (name, value) = text.split_once('=').ok_or("give a name and a value, such as year=2050")?;
    Ok((name.to_owned(), finite(value)?))
}

impl TrendOptions {
    pub(super) fn is_given(&self) -> bool {
        !(self.location_covariate.is_empty()
            && self.scale_covariate.is_empty()
            && self.at.is_empty())
    }

    /// Each covariate, once.
    fn names(&self) -> Vec<&String> {
        let mut names: Vec<_> =
            self.location_covariate.iter().chain(&self.scale_covariate).collect();
        names.sort();
        names.dedup();
        names
    }

    /// One that keeps the covariates.
    pub(super) fn reader(&self) -> Reader {
        self.names().into_iter().fold(Reader::new(), Reader::with_covariate)
    }

    pub(super) fn check(&self, plan: &Plan, over_threshold: bool) -> Result<(), Failure> {
        let (names, family) =
            (self.names(), if over_threshold { Family::Gpd } else { Family::Gev });
        require(
            self.at.iter().all(|(name, _)| names.contains(&name)),
            "--at names something that is not a covariate",
        )?;
        require(
            names.iter().all(|&name| self.at.iter().filter(|(own, _)| own == name).count() < 2),
            "--at gives a covariate twice; run the command once for each value",
        )?;
        require(
            plan.family == family,
            "a trend is fitted with the gev, or the gpd over a threshold",
        )?;
        require(
            plan.method == Method::Bayes
                || (plan.method == Method::Mle && plan.shape_prior.is_none()),
            "a trend is fitted by --method mle, or by bayes with any --shape-prior",
        )?;
        require(
            matches!(plan.interval, None | Some(IntervalName::None | IntervalName::Profile)),
            "with a trend the interval is the profile",
        )
    }

    pub(super) fn run(
        &self,
        plan: &Plan,
        site: SiteData,
        rule: Option<&PeakRule>,
        blocks: &Blocks,
        notes: &mut Notes,
    ) -> Result<Value> {
        let names = self.names();
        let latest = site.times().and_then(|times| (0..times.len()).max_by_key(|&i| times[i]));
        let latest = latest
            .or(site.values().len().checked_sub(1))
            .ok_or_else(|| invalid("the site has no values"))?;
        let given =
            |name: &String| self.at.iter().find(|(own, _)| own == name).map(|&(_, value)| value);
        let row: Vec<f64> = names
            .iter()
            .zip(site.covariates().row(latest))
            .map(|(name, &own)| given(name).unwrap_or(own))
            .collect();
        let (sample, fit) = self.fit(plan, site, rule, blocks, notes)?;
        // Floods from other years do not belong beside the curve of one.
        notes.floods = None;
        let at: Value = names.iter().map(|name| name.as_str()).zip(row.iter().copied()).collect();
        let test = json!({ "at": at, "log_likelihood": fit.log_likelihood(), "aic": fit.aic(), "p_value": fit.p_value().ok() });
        Ok(merged([sample, test, self.describe(plan, &fit, &row, notes)?]))
    }

    fn fit(
        &self,
        plan: &Plan,
        site: SiteData,
        rule: Option<&PeakRule>,
        blocks: &Blocks,
        notes: &mut Notes,
    ) -> Result<(Value, TrendFit)> {
        let (names, all, continuous) =
            (self.names(), site.covariates().to_owned(), site.is_continuous());
        let (values, rows): (_, HashMap<Time, usize>) = (
            site.values().to_vec(),
            site.times().unwrap_or_default().iter().copied().zip(0..).collect(),
        );
        let at_times = |times: &[Time]| {
            times.iter().filter_map(|time| rows.get(time).copied()).collect::<Vec<_>>()
        };
        let numbered = |chosen: &[String]| {
            chosen.iter().filter_map(|name| names.binary_search(&name).ok()).collect::<Vec<_>>()
        };
        let trend = |rows: &Array2<f64>| {
            Trend::new(rows.view())
                .with_location(&numbered(&self.location_covariate))
                .with_scale(&numbered(&self.scale_covariate))
        };
        let (sample, fit) = match rule {
            Some(rule) => {
                let peaks = rule.peaks(site, notes)?;
                notes.warn(peaks.warnings());
                let above =
                    || (0..values.len()).filter(|&i| values[i] > peaks.threshold()).collect();
                let trend =
                    trend(&all.select(Axis(0), &peaks.times().map_or_else(above, at_times)));
                let fit = if continuous && !self.location_covariate.is_empty() {
                    // An odd stride keeps the sample from locking on to a daily pattern.
                    trend.fit_point_process(&peaks, all.slice(s![..;(values.len() / 5000) | 1, ..]))
                } else {
                    trend.fit_peaks(&peaks)
                };
                (peaks::describe_peaks(plan, &peaks, notes), fit)
            }
            None if continuous => {
                let annual = annual_maxima(site, blocks, notes)?;
                let own =
                    all.select(Axis(0), &at_times(annual.times.as_deref().unwrap_or_default()));
                (json!({ "n": annual.values.len() }), trend(&own).fit_maxima(&annual.values))
            }
            None => {
                annual_maxima(site.clone(), blocks, notes)?;
                (json!({ "n": values.len() }), trend(&all).fit_maxima(&values))
            }
        };
        let key: Vec<String> =
            names.iter().enumerate().map(|(i, name)| format!("{i} = {name}")).collect();
        Ok((
            sample,
            fit.map_err(|error| {
                error.with_context(format_args!("with covariate {}", key.join(", ")))
            })?,
        ))
    }

    /// The parameter and the covariate of each coefficient.
    fn terms(&self) -> impl Iterator<Item = (&str, Option<&String>)> {
        let constants = ["location", "ln_scale", "shape"].map(|parameter| (parameter, None));
        constants
            .into_iter()
            .chain(self.location_covariate.iter().map(|name| ("location", Some(name))))
            .chain(self.scale_covariate.iter().map(|name| ("ln_scale", Some(name))))
    }

    fn describe(
        &self,
        plan: &Plan,
        fit: &TrendFit,
        row: &[f64],
        notes: &mut Notes,
    ) -> Result<Value> {
        let (curve, table, estimates): (_, _, Vec<(f64, Option<f64>)>) = if plan.method
            == Method::Bayes
        {
            let posterior = TrendPosterior::new(
                fit,
                plan.shape_prior.map_or(ShapePrior::normal(0.0, 0.3), Ok)?,
                &plan.sampler,
            )?;
            notes.draw(Detail::Diagnostics, |_| {
                let summary = |(i, (parameter, covariate)): (usize, (&str, Option<&String>))| {
                    Ok((
                        covariate.map_or(parameter.to_owned(), |name| {
                            format!("Slope of {parameter} in {name}")
                        }),
                        posterior.coefficient(i)?,
                    ))
                };
                diagnostics::of_draws(self.terms().enumerate().map(summary), plan.levels.confidence)
            });
            let curves = posterior.at(row)?;
            let median = |i: usize| {
                floodfreq::numerics::order::percentile(
                    &mut curves
                        .curves()
                        .iter()
                        .map(|curve| curve.parameters()[i])
                        .collect::<Vec<_>>(),
                    0.5,
                )
            };
            let summaries = (0..fit.coefficients().len()).map(|i| {
                posterior.coefficient(i).map(|summary| (summary.median(), Some(summary.sd())))
            });
            (
                ExtremeValueCurve::new([0, 1, 2].map(median), fit.at(row)?.curve().rate())?,
                plan.table(&curves, notes)?,
                summaries.collect::<Result<_>>()?,
            )
        } else {
            let (curve, covariance) = (fit.at(row)?, fit.covariance().ok());
            let estimate = |(i, &value): (usize, &f64)| {
                (value, covariance.as_ref().map(|matrix| matrix[[i, i]].sqrt()))
            };
            (
                *curve.curve(),
                plan.table(&curve, notes)?,
                fit.coefficients().iter().enumerate().map(estimate).collect(),
            )
        };
        let coefficient = |((parameter, covariate), (estimate, sd))| json!({ "parameter": parameter, "covariate": covariate, "estimate": estimate, "sd": sd });
        Ok(merged([
            describe_curve(&curve),
            json!({ "coefficients": self.terms().zip(estimates).map(coefficient).collect::<Vec<_>>(), "return_levels": table }),
        ]))
    }
}
