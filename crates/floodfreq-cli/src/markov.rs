//! `floodfreq markov`.

use floodfreq::markov::{self, ChainFit, Dependence, MarkovChain, Series};
use floodfreq::prelude::*;
use floodfreq::{Result, Warning, plot};
use serde_json::{Value, json};

use crate::failure::{Failure, finite};
use crate::fit::choices::name_of;
use crate::floods::StepOptions;
use crate::input::Input;
use crate::levels::{LevelOptions, Levels};
use crate::notes::{Detail, Notes};
use crate::report::{Report, merged, parameters};
use crate::sites;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Model {
    /// Logistic
    Log,
    /// Negative logistic
    Nlog,
    /// Mixed
    Mix,
    /// Asymmetric logistic
    Alog,
    /// Asymmetric negative logistic
    Anlog,
    /// Asymmetric mixed
    Amix,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Margins {
    /// Fitted together with the dependence
    Joint,
    /// Fitted first, as if the exceedances were independent
    TwoStage,
}

#[derive(clap::Args)]
pub struct Options {
    /// Model every flow above this one
    #[arg(long, value_name = "U", value_parser = finite, allow_negative_numbers = true)]
    threshold: f64,

    /// The dependence between successive flows [default: the one with the least AIC]
    #[arg(long, value_enum)]
    model: Option<Model>,

    /// How the law of one exceedance is fitted
    #[arg(long, value_enum, default_value = "joint")]
    margins: Margins,

    /// Make each flow depend on the one this many steps before
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    lag: u32,

    /// The number of block-bootstrap replicates behind the intervals, or 0 for none
    #[arg(long, value_name = "N", default_value_t = 199, value_parser = clap::value_parser!(u32).range(..=100_000))]
    replicates: u32,

    /// The seed of the random numbers
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    step: StepOptions,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    levels: LevelOptions,
}

impl Options {
    pub fn run(&self, detail: Detail) -> Result<Report, Failure> {
        let levels = self.levels.checked()?;
        let entries = self.input.read()?.each(detail, |site, notes| {
            let record = self.step.record(site, notes)?;
            notes
                .keep_floods(|| Evidence::from_maxima(Blocks::default().maxima(&record)?.values()));
            self.fit(&Series::from_record(&record)?, &levels, notes)
        });
        let facts = json!({ "margins": name_of(self.margins), "period_kind": levels.kind(), "level": levels.confidence.probability() });
        Ok(sites::report(facts, entries, &["sites", "return_levels"]))
    }

    fn fit(&self, series: &Series, levels: &Levels, notes: &mut Notes) -> Result<Value> {
        let chain = |model, margins| {
            let margins = if margins == Margins::Joint {
                markov::Margins::Joint
            } else {
                markov::Margins::TwoStage
            };
            MarkovChain::new(model, self.threshold)
                .with_lag(self.lag as usize)
                .with_margins(margins)
        };
        let ranked = chain(markov::Model::Log, self.margins).rank(series);
        let (model, fit) = ranked
            .iter()
            .find(|(model, _)| self.model.is_none_or(|wanted| name_of(wanted) == model.to_string()))
            .unwrap_or(&ranked[0]);
        let fit = fit.as_ref().map_err(Clone::clone)?;
        let row = |(model, fit): &(markov::Model, Result<ChainFit<_>>)| {
            let fit = fit.as_ref().ok();
            json!({ "model": model.to_string(), "log_likelihood": fit.map(ChainFit::log_likelihood), "aic": fit.map(ChainFit::aic) })
        };
        notes.draw(Detail::Diagnostics, |_| {
            let probabilities: Vec<f64> = (0..20).map(|i| 0.8 + 0.01 * f64::from(i)).collect();
            let replicates = Replicates::new(199)?.with_seed(self.seed);
            let fitted: Vec<_> = ranked
                .iter()
                .filter_map(|(model, fit)| {
                    Some((model.to_string(), fit.as_ref().ok()?.dependence()))
                })
                .collect();
            Ok([
                plot::tail_dependence(&series.tail_dependence(
                    &probabilities,
                    self.lag as usize,
                    levels.confidence,
                    &replicates,
                )?),
                plot::pickands(
                    &fitted.iter().map(|(name, model)| (name.as_str(), *model)).collect::<Vec<_>>(),
                ),
            ])
        });
        let sample = json!({
            "n": series.values().iter().filter(|&&flow| flow > self.threshold).count(),
            "threshold": self.threshold,
            "model": model.to_string(),
            "observed_extremal_index": series.extremal_index(self.threshold)?,
            "models": ranked.iter().map(row).collect::<Vec<_>>(),
        });
        let mut report = merged([sample, self.describe(fit, levels, notes)?]);
        if fit.warnings().iter().any(|warning| matches!(warning, Warning::MarginsDisagree { .. })) {
            let other = chain(*model, Margins::TwoStage)
                .fit(series)
                .and_then(|fit| self.describe(&fit, levels, &mut Notes::default()));
            report["alternatives"] = other
                .into_iter()
                .map(|other| merged([json!({ "margins": name_of(Margins::TwoStage) }), other]))
                .collect();
        }
        Ok(report)
    }

    fn describe(
        &self,
        fit: &ChainFit<markov::Model>,
        levels: &Levels,
        notes: &mut Notes,
    ) -> Result<Value> {
        let curve = fit.curve(self.seed)?;
        levels.check_rate(curve.rate(), notes);
        let table = match Replicates::new(self.replicates as usize) {
            Ok(replicates) => levels.full_table(
                &curve.clone().with_replicates(replicates.with_seed(self.seed)),
                notes,
            )?,
            Err(_) => levels.table(&curve, notes),
        };
        let dependence = fit.dependence().parameters();
        let names = ["scale", "shape"].into_iter().chain(dependence.iter().map(|&(name, _)| name));
        Ok(json!({
            "parameters": parameters(fit.exceedance_distribution()),
            "dependence": dependence.iter().map(|&(_, value)| value).collect::<Vec<_>>(),
            "standard_errors": names.zip(fit.standard_errors().unwrap_or_default()).collect::<Value>(),
            "chi": fit.dependence().chi(),
            "extremal_index": curve.extremal_index(),
            "events_per_year": curve.rate(),
            "log_likelihood": fit.log_likelihood(),
            "aic": fit.aic(),
            "return_levels": table,
        }))
    }
}
