//! `fit`.

use floodfreq_core::Result;
use floodfreq_io::Reader;

use super::each_site;
use crate::checks;
use crate::fit::{self, Fitted};
use crate::floods::{self, Observed, bulletin, covariates, history, low};
use crate::plan::contents::Contents;
use crate::plan::fit::{Analysis, Choice, FitPlan};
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
        let input = input.into();
        if self.rain_column.is_given() && !self.rain.is_given() && input.can_be_read_twice() {
            return self.clone().with_rain(input.clone()).run_on(input);
        }
        self.run_on(input)
    }

    fn run_on(&self, input: Input) -> Result<FitReport> {
        let with_covariates =
            |reader| Covariates::names(self).iter().fold(reader, Reader::with_covariate);
        let is_specified = input.is_specification();
        let (mut settings, sites) = Recorder::reading(
            self.listed(),
            &self.control,
            input.running_specifications(),
            with_covariates,
        );
        let contents = Contents::of(&sites).specified_if(is_specified);
        let counter = self.control.counter();
        let plan = FitPlan::new(self, contents, &counter, &mut settings)?;
        let sites =
            each_site(sites?, &plan.years, &counter, &|site, notes| estimate(&plan, site, notes))?;
        let summary = FitSummary {
            distribution: plan.choice.law(),
            method: plan.method,
            period_kind: plan.levels.kind,
            level: plan.levels.confidence.probability(),
        };
        Ok(Report::new(summary, sites, settings.finish(), Layout::LEVELS))
    }
}

fn estimate(plan: &FitPlan, site: Observed<'_>, notes: &mut Notes) -> Result<Estimate<FitDetails>> {
    let mut floods = take_floods(plan.choice.first(), site, notes)?;
    if let Analysis::Posterior { realisations: Some(table), .. } = plan.choice.first() {
        floods::add_realisations(&mut floods, table)?;
    }
    notes.flag(checks::of_data(&floods));
    let floods = low::set_apart(floods, plan.low_floods, notes)?;
    let fit = |analysis: &Analysis, floods: &Floods, notes: &mut Notes| {
        fit_floods(analysis, plan, floods, notes)
    };
    match &plan.choice {
        Choice::One(_, analysis) => {
            fit(analysis, &floods, notes)?.estimate(Some(floods), &plan.levels, notes)
        }
        Choice::Several(several) => fit::candidates::estimate(plan, several, floods, notes, fit),
    }
}

fn take_floods(analysis: &Analysis, site: Observed<'_>, notes: &mut Notes) -> Result<Floods> {
    match analysis {
        Analysis::Maxima { maxima, .. } => floods::annual_maxima(site, maxima, notes),
        Analysis::Peaks { rule, .. } => floods::peaks(site, rule, notes),
        Analysis::Gradex { sampling, .. } => floods::gauged(site, sampling, notes),
        Analysis::MaximaAndHistory { maxima, history, .. }
        | Analysis::Posterior { sampling: Sampling::Maxima(maxima), history, .. } => {
            history::with_maxima(site, maxima, history, notes)
        }
        Analysis::PeaksAndHistory { rule, history, .. }
        | Analysis::Posterior { sampling: Sampling::Peaks(rule), history, .. } => {
            history::with_peaks(site, rule, history, notes)
        }
        Analysis::Bulletin17c { maxima, history, options } => {
            bulletin::years(site, maxima, history, options.keeps_regulated, notes)
        }
        Analysis::Trend { sampling, covariates, .. } => {
            covariates::with_floods(site, sampling, covariates, notes)
        }
    }
}

fn fit_floods(
    analysis: &Analysis,
    plan: &FitPlan,
    floods: &Floods,
    notes: &mut Notes,
) -> Result<Fitted<FitDetails>> {
    match analysis {
        Analysis::Maxima { estimator, intervals, .. }
        | Analysis::MaximaAndHistory { estimator, intervals, .. } => match &floods.evidence {
            Some(evidence) => Ok(fit::likelihood::describe(
                floods,
                estimator.fit_evidence(evidence)?,
                intervals,
                notes,
            )),
            None => fit::maxima::fit(floods, estimator, intervals),
        },
        Analysis::Peaks { method, known_rate, occurrence, intervals, .. } => {
            let occurrence = fit::occurrence::choose(floods, *occurrence, plan.years.kind, notes)?;
            fit::peaks::fit(floods, method, *known_rate, occurrence, intervals)
        }
        Analysis::PeaksAndHistory { method, intervals, .. } => {
            let fit = method.fit_evidence(&floods.evidence()?)?;
            Ok(fit::likelihood::describe(floods, fit, intervals, notes))
        }
        Analysis::Posterior { bayes, .. } => {
            fit::posterior::fit(floods, bayes, plan.levels.confidence)
        }
        Analysis::Bulletin17c { options, .. } => fit::bulletin::fit(floods, options),
        Analysis::Trend { covariates, inference, .. } => {
            fit::trend::fit(floods, covariates, inference)
        }
        Analysis::Gradex { rainfall, replicates, .. } => {
            fit::gradex::fit(floods, rainfall, replicates, notes)
        }
    }
}
