//! An extremal Markov chain.

use floodfreq_core::{FrequencyCurve, Result, ReturnPeriod, Warning};
use floodfreq_markov::{ChainFit, Dependence, Margins, MarkovChain, Model, Series};
use floodfreq_series::{Peaks, Record};

use super::{Fitted, simulated};
use crate::checks::{Basis, margins, yardstick};
use crate::plan::markov::MarkovPlan;
use crate::report::{
    Alternative, ChainDetails, Curve, KeptChains, MarkovDetails, ModelScore, Notes, ReturnLevel,
    Values,
};

pub(crate) fn fit(
    record: &Record,
    plan: &MarkovPlan,
    notes: &mut Notes,
) -> Result<Fitted<MarkovDetails>> {
    let series = Series::from_record(record)?;
    let ranked = match plan.margins {
        Some(margins) => Ranked::new(&series, plan, margins),
        None => Ranked::with_credible_margins(&series, plan)?,
    };
    let (model, fit) = ranked.chosen()?;
    if ranked.margins == Margins::TwoStage {
        notes.flag([Warning::TwoStageMargins { is_fallback: plan.margins.is_none() }]);
    }
    let Fitted { curve, rate, basis, details, .. } = describe(fit, plan)?;

    let mut alternatives = Vec::new();
    if margins::are_dragged(fit) {
        alternatives.extend(alternative(&series, model, Margins::TwoStage, plan, notes).ok());
    }
    let score = |(model, fit): &(Model, Result<ChainFit<Model>>)| ModelScore {
        model: *model,
        log_likelihood: fit.as_ref().ok().map(ChainFit::log_likelihood),
        aic: fit.as_ref().ok().map(ChainFit::aic),
    };
    let dependence = |(model, fit): &(Model, Result<ChainFit<Model>>)| {
        Some((*model, *fit.as_ref().ok()?.dependence()))
    };
    let simulated =
        plan.simulated_years.map(|years| simulated::compare(record, fit, years, plan, notes));
    let details = MarkovDetails {
        n: series.values().iter().filter(|&&flow| flow > plan.threshold).count(),
        threshold: plan.threshold,
        model,
        margins: ranked.margins,
        observed_extremal_index: series.extremal_index(plan.threshold)?,
        models: ranked.fits.iter().map(score).collect(),
        chain: details,
        alternatives,
        simulated: simulated.and_then(|found| notes.optional("simulated floods", found)),
        kept: notes.keep(|| KeptChains {
            models: ranked.fits.iter().filter_map(dependence).collect(),
            series,
            lag: plan.lag,
            seed: plan.seed,
        }),
    };
    Ok(Fitted::new(curve, rate, basis, details))
}

/// Every model with one kind of margins, from the least AIC to the most.
struct Ranked {
    margins: Margins,
    wanted: Option<Model>,
    fits: Vec<(Model, Result<ChainFit<Model>>)>,
}

impl Ranked {
    fn new(series: &Series, plan: &MarkovPlan, margins: Margins) -> Self {
        Self { margins, wanted: plan.model, fits: chain(plan, Model::Log, margins).rank(series) }
    }

    /// Joint margins, unless they fail or two-stage ones contradict them.
    fn with_credible_margins(series: &Series, plan: &MarkovPlan) -> Result<Self> {
        let joint = Self::new(series, plan, Margins::Joint);
        let two_stage = Self::new(series, plan, Margins::TwoStage);
        let is_credible = match (joint.chosen(), two_stage.chosen()) {
            (Ok((_, joint)), Ok((_, two_stage))) => margins::agree(joint, two_stage)?,
            (_, two_stage) => two_stage.is_err(),
        };
        Ok(if is_credible { joint } else { two_stage })
    }

    fn chosen(&self) -> Result<(Model, &ChainFit<Model>)> {
        let is_wanted = |model: Model| self.wanted.is_none_or(|wanted| wanted == model);
        let (model, fit) =
            self.fits.iter().find(|(model, _)| is_wanted(*model)).unwrap_or(&self.fits[0]);
        Ok((*model, fit.as_ref().map_err(Clone::clone)?))
    }
}

/// Sets the levels of the record's independent `peaks` beside those of the chain.
pub(crate) fn add_declustered(peaks: &Peaks, periods: &[ReturnPeriod], rows: &mut [ReturnLevel]) {
    let Some(fit) = yardstick::fit_peaks(peaks) else { return };
    for (row, &period) in rows.iter_mut().zip(periods) {
        row.declustered = fit.covers(period).then(|| fit.return_level(period));
    }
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
    let rate = Some(curve.rate());
    Ok(Fitted::new(Curve::new(curve), rate, Basis::Tail, details))
}
