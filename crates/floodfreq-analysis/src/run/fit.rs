//! `fit`.

use floodfreq_core::Result;
use floodfreq_io::Reader;

use super::each_site;
use crate::fit::{self, Fitted};
use crate::floods::{self, Observed, covariates, history, rain};
use crate::plan::contents::Contents;
use crate::plan::fit::{Analysis, FitPlan};
use crate::plan::recorder::Recorder;
use crate::plan::sampling::Sampling;
use crate::plan::trend::Covariates;
use crate::report::{Estimate, FitDetails, FitReport, FitSummary, Floods, Layout, Notes, Report};
use crate::{FitOptions, Input};

impl FitOptions {
    /// Fits each site of the input.
    ///
    /// # Errors
    ///
    /// `InvalidOptions` if the options are out of range or do not go together; `Io` or `Format` if the
    /// file cannot be read; `Cancelled` by the progress callback. A site's own error is in the report.
    pub fn run(&self, input: impl Into<Input>) -> Result<FitReport> {
        self.run_on(input.into())
    }

    fn run_on(&self, input: Input) -> Result<FitReport> {
        let with_covariates =
            |reader| Covariates::names(self).iter().fold(reader, Reader::with_covariate);
        let (mut settings, sites) = Recorder::reading(self.listed(), input, with_covariates);
        let plan = FitPlan::new(self, Contents::of(&sites), &mut settings)?;
        let sites = each_site(sites?, &plan.years, &self.control, &|site, notes| {
            estimate(&plan, site, notes)
        })?;
        let summary = FitSummary {
            distribution: plan.law,
            method: plan.method,
            period_kind: plan.levels.kind,
            level: plan.levels.confidence.probability(),
        };
        Ok(Report::new(summary, sites, settings.finish(), Layout::LEVELS))
    }
}

fn estimate(plan: &FitPlan, site: Observed<'_>, notes: &mut Notes) -> Result<Estimate<FitDetails>> {
    let (floods, fitted) = floods_and_fit(plan, site, notes)?;
    fitted.estimate(Some(floods), &plan.levels, notes)
}

fn floods_and_fit(
    plan: &FitPlan,
    site: Observed<'_>,
    notes: &mut Notes,
) -> Result<(Floods, Fitted<FitDetails>)> {
    let floods;
    let fitted = match &plan.analysis {
        Analysis::Maxima { blocks, estimator, intervals } => {
            floods = floods::annual_maxima(site, blocks, notes)?;
            fit::maxima::fit(&floods, estimator, intervals)?
        }
        Analysis::Peaks { rule, method, known_rate, intervals } => {
            floods = floods::peaks(site, rule, notes)?;
            fit::peaks::fit(&floods, method, *known_rate, intervals)?
        }
        Analysis::MaximaAndHistory { blocks, history, estimator, intervals } => {
            floods = history::with_maxima(site, blocks, history, notes)?;
            match &floods.evidence {
                Some(evidence) => {
                    fit::likelihood::describe(&floods, estimator.fit_evidence(evidence)?)
                }
                // Only other sites of the file have marked peaks.
                None => fit::maxima::fit(&floods, estimator, intervals)?,
            }
        }
        Analysis::PeaksAndHistory { rule, history, method } => {
            floods = history::with_peaks(site, rule, history, notes)?;
            fit::likelihood::describe(&floods, method.fit_evidence(&floods.evidence()?)?)
        }
        Analysis::Posterior { sampling, history, realisations, shape, sampler } => {
            floods = match sampling {
                Sampling::Maxima(blocks) => history::with_maxima(site, blocks, history, notes),
                Sampling::Peaks(rule) => history::with_peaks(site, rule, history, notes),
            }?;
            let read = |table: &_| floods::realisations(table, floods.years());
            let versions = realisations.as_ref().map(|table| table.read(read)).transpose()?;
            fit::posterior::fit(&floods, versions, *shape, sampler, plan.levels.confidence)?
        }
        Analysis::Trend { sampling, covariates, inference } => {
            let rows;
            (floods, rows) = covariates::with_floods(site, sampling, covariates, notes)?;
            fit::trend::fit(&floods, &rows, covariates, inference)?
        }
        Analysis::Gradex { rule, rainfall, replicates } => {
            let gradex = rain::gradex(&rainfall.gradex, notes)?;
            floods = floods::peaks(site, rule, notes)?;
            fit::gradex::fit(&floods, gradex, rainfall.pivot, replicates)?
        }
    };
    Ok((floods, fitted))
}
