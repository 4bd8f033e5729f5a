//! `extract`, `inspect`, `tail`, `markov` and `hydrograph`.

use floodfreq_core::{Result, Warning};
use floodfreq_markov::Margins;
use floodfreq_series::{Blocks, Independence};

use super::each_site;
use crate::floods::Observed;
use crate::input::Sites;
use crate::options::defaults;
use crate::plan::contents::Contents;
use crate::plan::hydrograph::HydrographPlan;
use crate::plan::markov::MarkovPlan;
use crate::plan::recorder::Recorder;
use crate::plan::records::{self, InspectPlan};
use crate::plan::tail::TailPlan;
use crate::report::{
    Estimate, ExtractReport, Floods, HydrographReport, InspectReport, Layout, MarkovDetails,
    MarkovReport, MarkovSummary, Notes, Report, SiteReport, TailReport, TailSummary,
};
use crate::{
    ExtractOptions, HydrographOptions, Input, InspectOptions, MarkovOptions, TailOptions, checks,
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
                let (settings, sites) = Recorder::reading(self.listed(), &self.control, input.into(), |reader| reader);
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
    let sites = each_site(sites?, &years, &options.control.counter(), &|site, notes| {
        let mut floods = floods::gauged(site, &sampling, notes)?;
        floodfreq_core::ensure!(!floods.values.is_empty(), TooFewValues, "the site has no floods");
        notes.flag(checks::of_data(&floods));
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
    let plan = InspectPlan::new(options, Contents::of(&sites), &mut settings)?;
    let sites = each_site(sites?, &plan.years, &options.control.counter(), &|site, notes| {
        fit::inspect::describe(site, &plan, notes)
    })?;
    Ok(Report::new((), sites, settings.finish(), Layout::SITES))
}

fn tail(options: &TailOptions, sites: Result<Sites>, mut settings: Recorder) -> Result<TailReport> {
    let counter = options.control.counter();
    let plan = TailPlan::new(options, Contents::of(&sites), &counter, &mut settings)?;
    let sites = each_site(sites?, &plan.years, &counter, &|site, notes| {
        let marked = site.data.special_peaks().to_vec();
        let floods = floods::gauged(site, &plan.sampling, notes)?;
        let mut floods = floods::marked::with_lower_bounds(floods, &marked, notes)?;
        floods.censored_above = plan.censored_above;
        notes.flag(checks::of_data(&floods));
        fit::tail::fit(&floods, &plan, notes)?.estimate(Some(floods), &plan.levels, notes)
    })?;
    let summary =
        TailSummary { tail: plan.kind, method: plan.method, period_kind: plan.levels.kind };
    Ok(Report::new(summary, sites, settings.finish(), Layout::LEVELS))
}

fn markov(
    options: &MarkovOptions,
    sites: Result<Sites>,
    mut settings: Recorder,
) -> Result<MarkovReport> {
    let counter = options.control.counter();
    let plan = MarkovPlan::new(options, Contents::of(&sites), &counter, &mut settings)?;
    let sites = each_site(sites?, &plan.years, &counter, &|site, notes| chain(&plan, site, notes))?;
    let is_two_stage = |site: &SiteReport<Estimate<MarkovDetails>>| {
        site.outcome.as_ref().is_ok_and(|own| own.details.margins == Margins::TwoStage)
    };
    let found = if sites.iter().any(is_two_stage) { Margins::TwoStage } else { Margins::Joint };
    let summary = MarkovSummary {
        margins: plan.margins.unwrap_or(found),
        period_kind: plan.levels.kind,
        level: plan.levels.confidence.probability(),
    };
    Ok(Report::new(summary, sites, settings.finish(), Layout::LEVELS))
}

fn chain(
    plan: &MarkovPlan,
    site: Observed<'_>,
    notes: &mut Notes,
) -> Result<Estimate<MarkovDetails>> {
    let observed = site.record(notes)?;
    let record = floods::regular(&observed, plan.step_days)?;
    // The chain is checked against the independent peaks of its record.
    let peaks =
        Independence::separation(defaults::SEPARATION)?.peaks_above(&record, plan.threshold).ok();
    let floods = peaks.clone().map(Floods::from_peaks);
    notes.flag(floods.iter().flat_map(checks::of_data));
    let mut estimate =
        fit::markov::fit(&record, plan, notes)?.estimate(floods, &plan.levels, notes)?;
    if let Some(peaks) = &peaks {
        fit::markov::add_declustered(peaks, &plan.levels.periods, &mut estimate.return_levels);
    }
    // Its figure sets the annual maxima beside the curve.
    let maxima = || {
        floods::maxima_of(&record, &Blocks::new(plan.years.kind).into(), &mut notes.aside()).ok()
    };
    if let Some(kept) = &mut estimate.kept {
        kept.floods =
            maxima().map(|floods| Floods { record: Some(record.as_ref().clone()), ..floods });
    }
    if let Some(sketch) = &mut estimate.sketch {
        sketch.floods = maxima().map(|floods| Floods { record: None, ..floods });
    }
    Ok(estimate)
}

fn hydrograph(
    options: &HydrographOptions,
    sites: Result<Sites>,
    mut settings: Recorder,
) -> Result<HydrographReport> {
    let plan = HydrographPlan::new(options, Contents::of(&sites), &mut settings)?;
    let sites = each_site(sites?, &plan.years, &options.control.counter(), &|site, notes| {
        let observed = site.record(notes)?;
        let record = floods::regular(&observed, plan.step_days)?;
        // The design peaks come from the maxima that `fit` would take.
        let mut aside = notes.aside();
        let maxima = floods::maxima_of(&observed, &plan.maxima, &mut aside).ok();
        let is_of_a_large_flood = |own: &&Warning| {
            matches!(own, Warning::LargeFloodDropped { .. } | Warning::IncompleteYearKept { .. })
        };
        notes.flag(aside.warnings.iter().filter(is_of_a_large_flood).cloned());
        notes.flag(maxima.iter().flat_map(checks::of_data));
        fit::hydrograph::describe(&record, maxima.as_ref(), &plan, notes)
    })?;
    let layout = if plan.design.is_asked { Layout::DESIGN } else { Layout::HYDROGRAPHS };
    Ok(Report::new((), sites, settings.finish(), layout))
}
