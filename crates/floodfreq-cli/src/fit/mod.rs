//! `floodfreq fit`.

pub mod choices;
mod diagnostics;
mod evidence;
mod gradex;
mod maxima;
mod peaks;
mod trend;

use floodfreq::Result;
use floodfreq::io::SiteData;
use floodfreq::prelude::*;
use serde_json::{Value, json};

use self::choices::{Family, IntervalName, Method, name_of};

use crate::failure::{Failure, require, usage};
use crate::floods::{PeakOptions, YearOptions, annual_maxima};
use crate::history::HistoryOptions;
use crate::input::Input;
use crate::levels::{LevelOptions, Levels};
use crate::notes::{Detail, Notes};
use crate::report::{Report, parameters};
use crate::sites;

#[derive(clap::Args)]
pub struct Options {
    /// The family [default: gev, or gpd over a threshold]
    #[arg(long, value_enum)]
    distribution: Option<Family>,

    /// The estimator [default: lmom; mle over a threshold; bayes with historical floods]
    #[arg(long, value_enum)]
    method: Option<Method>,

    /// How intervals are found [default: profile for a likelihood fit, otherwise a bootstrap]
    #[arg(long, value_enum)]
    interval: Option<IntervalName>,

    /// A normal prior on the shape, which is positive for a heavy tail
    #[arg(long, value_name = "MEAN,SD", value_parser = choices::shape_prior, allow_hyphen_values = true)]
    shape_prior: Option<ShapePrior>,

    /// Leave the uncertainty of the rate of peaks out of the intervals
    #[arg(long, requires = "peaks")]
    known_rate: bool,

    /// The number of bootstrap replicates
    #[arg(long, value_name = "N", default_value_t = 1999)]
    replicates: usize,

    /// The effective number of posterior draws to reach
    #[arg(long, value_name = "N", default_value_t = 20_000, value_parser = clap::value_parser!(u32).range(100..=5_000_000))]
    effective_draws: u32,

    /// The seed of the random numbers
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    levels: LevelOptions,
    #[command(flatten)]
    years: YearOptions,
    #[command(flatten)]
    peaks: PeakOptions,
    #[command(flatten)]
    history: HistoryOptions,
    #[command(flatten)]
    trend: trend::TrendOptions,
    #[command(flatten)]
    gradex: gradex::GradexOptions,
}

/// The options once they are checked and their defaults filled in.
struct Plan {
    family: Family,
    method: Method,
    interval: Option<IntervalName>,
    shape_prior: Option<ShapePrior>,
    known_rate: bool,
    replicates: Replicates,
    sampler: Sampler,
    levels: Levels,
}

impl Options {
    pub fn run(&self, detail: Detail) -> Result<Report, Failure> {
        let sites = self.input.read_with(self.trend.reader());
        let (rule, blocks) = (self.peaks.rule(&sites)?, self.years.blocks()?);
        let (family, method) =
            if rule.is_some() { (Family::Gpd, Method::Mle) } else { (Family::Gev, Method::Lmom) };
        let method = if self.trend.is_given() { Method::Mle } else { method };
        let method = if self.history.is_given() { Method::Bayes } else { method };
        let plan = Plan {
            family: self.distribution.unwrap_or(family),
            method: self.method.unwrap_or(method),
            interval: self.interval,
            shape_prior: self.shape_prior,
            known_rate: self.known_rate,
            replicates: usage(Replicates::new(self.replicates))?.with_seed(self.seed),
            sampler: Sampler::new()
                .with_seed(self.seed)
                .with_effective_draws(self.effective_draws as usize),
            levels: self.levels.checked()?,
        };
        plan.check(rule.is_some())?;
        let is_gradex = plan.family == Family::Gradex;
        require(
            is_gradex || !self.gradex.is_given(),
            "the options of GRADEX need --distribution gradex",
        )?;
        require(
            [is_gradex, self.trend.is_given(), self.history.is_given()]
                .iter()
                .filter(|&&given| given)
                .count()
                < 2,
            "GRADEX, covariates and historical floods cannot be combined",
        )?;
        require(
            !self.known_rate
                || !(plan.method == Method::Bayes
                    || self.trend.is_given()
                    || self.history.is_given()),
            "--known-rate is not for --method bayes, covariates or historical floods",
        )?;
        let in_file =
            |test: fn(&SiteData) -> bool| sites.as_ref().is_ok_and(|sites| sites.any(test));
        self.history.check(in_file(evidence::has_historic_peaks))?;
        let entries = match rule {
            _ if is_gradex => {
                let job = self.gradex.job(&plan, rule)?;
                sites?.each(detail, job)
            }
            _ if self.trend.is_given() => {
                self.trend.check(&plan, rule.is_some())?;
                sites?.each(detail, |site, notes| {
                    self.trend.run(&plan, site, rule.as_ref(), &blocks, notes)
                })
            }
            _ if plan.method == Method::Bayes || self.history.is_given() => {
                let job = evidence::Job::new(&plan, &self.history, rule, blocks)?;
                let sites = sites?;
                require(
                    !self.history.is_given() || sites.0.len() == 1,
                    "historical floods and realisations are for one site, and the file has several",
                )?;
                sites.each(detail, |site, notes| job.run(site, notes))
            }
            Some(rule) => {
                let method = peaks::method(&plan)?;
                sites?.each(detail, |site, notes| {
                    peaks::fit(&plan, method, &rule.peaks(site, notes)?, notes)
                })
            }
            None => {
                let fit = maxima::fitter(&plan)?;
                let job = (matches!(plan.method, Method::Mle | Method::Mple)
                    && in_file(evidence::is_in))
                .then(|| evidence::Job::new(&plan, &self.history, None, blocks.clone()))
                .transpose()?;
                sites?.each(detail, |site, notes| match &job {
                    Some(job) if evidence::is_in(&site) => job.run(site, notes),
                    _ => fit(&plan, &annual_maxima(site, &blocks, notes)?.values, notes),
                })
            }
        };
        let (family, method) = (name_of(plan.family), name_of(plan.method));
        let facts = json!({ "distribution": family, "method": method, "period_kind": plan.levels.kind(), "level": plan.levels.confidence.probability() });
        Ok(sites::report(facts, entries, &["sites", "return_levels"]))
    }
}

impl Plan {
    fn check(&self, over_threshold: bool) -> Result<(), Failure> {
        let likelihood = matches!(self.method, Method::Mle | Method::Mple);
        let has_shape = matches!(self.family, Family::Gev | Family::Gpd);
        require(
            self.shape_prior.is_none()
                || ((likelihood || self.method == Method::Bayes) && has_shape),
            "--shape-prior needs --method mle, mple or bayes, and the gev or gpd",
        )?;
        match self.interval {
            Some(name) if self.method == Method::Bayes => require(
                name == IntervalName::None,
                "--method bayes gives credible intervals, so --interval can only be none",
            ),
            Some(IntervalName::Profile) => {
                require(likelihood, "--interval profile needs --method mle or mple")
            }
            Some(IntervalName::Delta) => require(
                likelihood || over_threshold,
                "--interval delta needs --method mle or mple, or a threshold",
            ),
            Some(IntervalName::Matched) => require(
                !likelihood && !matches!(self.family, Family::Kappa | Family::Wakeby),
                "--interval matched is for fits of up to three parameters that are not by likelihood",
            ),
            _ => Ok(()),
        }
    }

    /// The return levels, with intervals unless none are wanted.
    fn table(&self, curve: &dyn Uncertainty, notes: &mut Notes) -> Result<Vec<Value>> {
        if self.interval == Some(IntervalName::None) {
            Ok(self.levels.table(curve, notes))
        } else {
            self.levels.full_table(curve, notes)
        }
    }

    /// What every fit reports. `interval` is the method that the curve uses.
    fn describe(
        &self,
        curve: &dyn Uncertainty,
        law: &impl Continuous,
        log_likelihood: f64,
        aic: Option<f64>,
        interval: IntervalMethod,
        notes: &mut Notes,
    ) -> Result<Value> {
        let wanted = self.interval != Some(IntervalName::None);
        Ok(json!({
            "parameters": parameters(law),
            "log_likelihood": log_likelihood,
            "aic": aic,
            "interval": name_of(IntervalName::of(wanted.then_some(interval))),
            "return_levels": self.table(curve, notes)?,
        }))
    }
}
