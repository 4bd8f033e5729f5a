//! An extremal Markov chain.

use floodfreq_core::{Result, Warning};
use floodfreq_markov::{ChainFit, Dependence, Margins, MarkovChain, Model, Series};
use floodfreq_series::Record;

use super::Fitted;
use crate::plan::records::MarkovPlan;
use crate::report::{
    Alternative, ChainDetails, Curve, KeptChains, MarkovDetails, ModelScore, Notes, Values,
};

pub(crate) fn fit(
    record: &Record,
    plan: &MarkovPlan,
    notes: &Notes,
) -> Result<Fitted<MarkovDetails>> {
    let series = Series::from_record(record)?;
    let ranked = chain(plan, Model::Log, plan.margins).rank(&series);
    let is_wanted = |model: Model| plan.model.is_none_or(|wanted| wanted == model);
    let (model, fit) = ranked.iter().find(|(model, _)| is_wanted(*model)).unwrap_or(&ranked[0]);
    let fit = fit.as_ref().map_err(Clone::clone)?;
    let Fitted { curve, rate, details } = describe(fit, plan)?;

    let mut alternatives = Vec::new();
    if fit.warnings().iter().any(|warning| matches!(warning, Warning::MarginsDisagree { .. })) {
        alternatives.extend(alternative(&series, *model, Margins::TwoStage, plan, notes).ok());
    }
    let score = |(model, fit): &(Model, Result<ChainFit<Model>>)| ModelScore {
        model: *model,
        log_likelihood: fit.as_ref().ok().map(ChainFit::log_likelihood),
        aic: fit.as_ref().ok().map(ChainFit::aic),
    };
    let dependence = |(model, fit): &(Model, Result<ChainFit<Model>>)| {
        Some((*model, *fit.as_ref().ok()?.dependence()))
    };
    let details = MarkovDetails {
        n: series.values().iter().filter(|&&flow| flow > plan.threshold).count(),
        threshold: plan.threshold,
        model: *model,
        observed_extremal_index: series.extremal_index(plan.threshold)?,
        models: ranked.iter().map(score).collect(),
        chain: details,
        alternatives,
        kept: notes.keep(|| KeptChains {
            models: ranked.iter().filter_map(dependence).collect(),
            series,
            lag: plan.lag,
            seed: plan.seed,
        }),
    };
    Ok(Fitted { curve, rate, details })
}

fn chain(plan: &MarkovPlan, model: Model, margins: Margins) -> MarkovChain<Model> {
    MarkovChain::new(model, plan.threshold).with_lag(plan.lag).with_margins(margins)
}

fn alternative(
    series: &Series,
    model: Model,
    margins: Margins,
    plan: &MarkovPlan,
    notes: &Notes,
) -> Result<Alternative> {
    let fit = chain(plan, model, margins).fit(series)?;
    let estimate = describe(&fit, plan)?.estimate(None, &plan.levels, &mut notes.aside())?;
    Ok(Alternative { margins, estimate })
}

fn describe(fit: &ChainFit<Model>, plan: &MarkovPlan) -> Result<Fitted<ChainDetails>> {
    let mut curve = fit.curve(plan.seed)?;
    if let Some(replicates) = &plan.replicates {
        curve = curve.with_replicates(replicates.clone());
    }
    let dependence = fit.dependence().parameters();
    let names = ["scale", "shape"].into_iter().chain(dependence.iter().map(|&(name, _)| name));
    let details = ChainDetails {
        parameters: Values::of_law(fit.exceedance_distribution()),
        dependence: dependence.iter().map(|&(_, value)| value).collect(),
        standard_errors: names.zip(fit.standard_errors().unwrap_or_default()).collect(),
        chi: fit.dependence().chi(),
        extremal_index: curve.extremal_index(),
        events_per_year: curve.rate(),
        log_likelihood: fit.log_likelihood(),
        aic: fit.aic(),
    };
    Ok(Fitted { rate: Some(curve.rate()), curve: Curve::new(curve), details })
}
