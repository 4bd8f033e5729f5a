//! `extract`, `inspect`, `tail`, `markov` and `hydrograph`.

use floodfreq_core::Result;
use floodfreq_series::Blocks;

use super::each_site;
use crate::input::Sites;
use crate::plan::contents::Contents;
use crate::plan::recorder::Recorder;
use crate::plan::records::{self, HydrographPlan, MarkovPlan, TailLine, TailPlan};
use crate::report::{
    ExtractReport, HydrographReport, InspectReport, Layout, MarkovReport, MarkovSummary, Report,
    TailReport, TailSummary,
};
use crate::{
    ExtractOptions, HydrographOptions, Input, InspectOptions, MarkovOptions, TailOptions, defaults,
    fit, floods,
};

/// Gives each of these options its `run`, whose body has the sites and the recorder of settings.
macro_rules! runs {
    ($(#[doc = $doc:literal] $options:ident -> $report:ident = $analyse:ident;)+) => {$(
        impl $options {
            #[doc = $doc]
            ///
            /// # Errors
            ///
            /// As for [`FitOptions::run`](crate::FitOptions::run).
            pub fn run(&self, input: impl Into<Input>) -> Result<$report> {
                let (settings, sites) = Recorder::reading(self.listed(), input.into(), |reader| reader);
                $analyse(self, sites, settings)
            }
        }
    )+};
}

runs! {
    /// Takes the floods of each site of the input.
    ExtractOptions -> ExtractReport = extract;
    /// Describes each site of the input.
    InspectOptions -> InspectReport = inspect;
    /// Estimates the tail of each site of the input.
    TailOptions -> TailReport = tail;
    /// Fits a chain to each site of the input.
    MarkovOptions -> MarkovReport = markov;
    /// Describes the floods of each site of the input.
    HydrographOptions -> HydrographReport = hydrograph;
}

fn extract(
    options: &ExtractOptions,
    sites: Result<Sites>,
    mut settings: Recorder,
) -> Result<ExtractReport> {
    let (years, sampling) = records::extract(options, Contents::of(&sites), &mut settings)?;
    let sites = each_site(sites?, &years, &options.control, &|site, notes| {
        let mut floods = floods::gauged(site, &sampling, notes)?;
        floodfreq_core::ensure!(!floods.values.is_empty(), TooFewValues, "the site has no floods");
        floods.record = notes.keep(|| floods.record.take()).flatten();
        Ok(floods)
    })?;
    Ok(Report::new((), sites, settings.finish(), Layout::FLOODS))
}

fn inspect(
    options: &InspectOptions,
    sites: Result<Sites>,
    mut settings: Recorder,
) -> Result<InspectReport> {
    let (years, blocks) = records::inspect(options, Contents::of(&sites), &mut settings)?;
    let sites = each_site(sites?, &years, &options.control, &|site, notes| {
        fit::inspect::describe(site, &blocks, notes)
    })?;
    Ok(Report::new((), sites, settings.finish(), Layout::SITES))
}

fn tail(options: &TailOptions, sites: Result<Sites>, mut settings: Recorder) -> Result<TailReport> {
    let plan = TailPlan::new(options, Contents::of(&sites), &mut settings)?;
    let sites = each_site(sites?, &plan.years, &options.control, &|site, notes| {
        let floods = floods::gauged(site, &plan.sampling, notes)?;
        fit::tail::fit(&floods, plan.kind, plan.line, notes)?.estimate(
            Some(floods),
            &plan.levels,
            notes,
        )
    })?;
    let method = match plan.line {
        TailLine::One { method, .. } => method,
        TailLine::Two { .. } => defaults::TAIL_METHOD,
    };
    let summary = TailSummary { tail: plan.kind, method, period_kind: plan.levels.kind };
    Ok(Report::new(summary, sites, settings.finish(), Layout::LEVELS))
}

fn markov(
    options: &MarkovOptions,
    sites: Result<Sites>,
    mut settings: Recorder,
) -> Result<MarkovReport> {
    let plan = MarkovPlan::new(options, Contents::of(&sites), &mut settings)?;
    let sites = each_site(sites?, &plan.years, &options.control, &|site, notes| {
        let record = site.regular_record(plan.step_days, notes)?;
        // The annual maxima are only there to be set beside the curve.
        let blocks = Blocks::new(plan.years.kind);
        let maxima = notes.keep(|| floods::maxima_of(&record, &blocks, &mut notes.aside()).ok());
        fit::markov::fit(&record, &plan, notes)?.estimate(maxima.flatten(), &plan.levels, notes)
    })?;
    let summary = MarkovSummary {
        margins: plan.margins,
        period_kind: plan.levels.kind,
        level: plan.levels.confidence.probability(),
    };
    Ok(Report::new(summary, sites, settings.finish(), Layout::LEVELS))
}

fn hydrograph(
    options: &HydrographOptions,
    sites: Result<Sites>,
    mut settings: Recorder,
) -> Result<HydrographReport> {
    let plan = HydrographPlan::new(options, Contents::of(&sites), &mut settings)?;
    let sites = each_site(sites?, &plan.years, &options.control, &|site, notes| {
        fit::hydrograph::describe(&site.regular_record(plan.step_days, notes)?, &plan, notes)
    })?;
    Ok(Report::new((), sites, settings.finish(), Layout::HYDROGRAPHS))
}
