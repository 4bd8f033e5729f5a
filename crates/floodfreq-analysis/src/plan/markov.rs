//! The plan of `markov`.

use floodfreq_core::Result;
use floodfreq_estimators::Replicates;
use floodfreq_markov::{Margins, Model};

use super::checks::refusal;
use super::contents::Contents;
use super::levels::Levels;
use super::recorder::Recorder;
use super::years::Years;
use crate::MarkovOptions;
use crate::control::Counter;
use crate::options::defaults;

pub(crate) struct MarkovPlan {
    pub(crate) years: Years,
    pub(crate) step_days: Option<f64>,
    pub(crate) threshold: f64,
    /// With none, it is the one with the least AIC.
    pub(crate) model: Option<Model>,
    /// With none, they are joint only if that agrees with two-stage.
    pub(crate) margins: Option<Margins>,
    pub(crate) lag: usize,
    pub(crate) seed: u64,
    /// None if there are no intervals.
    pub(crate) replicates: Option<Replicates>,
    pub(crate) simulated_years: Option<u16>,
    pub(crate) levels: Levels,
}

impl MarkovPlan {
    pub(crate) fn new(
        options: &MarkovOptions,
        contents: Contents<'_>,
        counter: &Counter,
        settings: &mut Recorder,
    ) -> Result<Self> {
        options.threshold.finite()?;
        options.step.positive()?;
        options.lag.within(1..=u32::MAX as usize)?;
        options.replicates.within(0..=100_000)?;
        options.simulated_years.within(10..=5000)?;
        let simulated_years = settings.get(&options.simulated_years).map(|years| years as u16);
        let threshold = settings.get(&options.threshold);
        let seed = settings.or(&options.seed, defaults::SEED);
        let count = settings.or(&options.replicates, defaults::MARKOV_REPLICATES);
        let replicates = Replicates::new(count).ok().map(|replicates| {
            replicates.with_seed(seed).with_progress(counter.heartbeat(contents.count()))
        });
        settings.set(&options.model, "the least AIC");
        settings.set(&options.margins, "joint if it agrees with two-stage");
        let draws = replicates.is_some() || simulated_years.is_some();
        settings.only_if(draws, &options.seed, "nothing is drawn at random");
        let years = Years::new(&options.period, false, contents, settings)?;
        if simulated_years.is_some() {
            settings.set(&options.period.year_start, &years.kind.first_month());
        }
        Ok(Self {
            years,
            step_days: settings.get(&options.step),
            threshold: threshold.ok_or_else(|| refusal("a Markov chain needs --threshold"))?,
            model: settings.get(&options.model),
            margins: settings.get(&options.margins),
            lag: settings.or(&options.lag, defaults::LAG),
            seed,
            simulated_years,
            levels: Levels::new(&options.levels, replicates.is_some(), settings)?,
            replicates,
        })
    }
}
