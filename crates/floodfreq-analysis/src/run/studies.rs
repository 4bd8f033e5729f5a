//! `study`.

use std::path::Path;

use floodfreq_core::{Result, Warning};
use floodfreq_samplers::Sampler;
use floodfreq_validation::{Results, Shard, Study};
use serde_json::{Value, json};

use crate::control::Control;
use crate::fit::study;
use crate::origin::{Origin, Source};
use crate::plan::checks::as_refusal;
use crate::plan::recorder::Recorder;
use crate::plan::studies::{
    BURN_IN, Estimators, Extent, RegionalStudyPlan, Replication, StudyPlan,
};
use crate::report::{Report, Settings, Studies, StudyReport};
use crate::{RegionalStudyOptions, StudyOptions};

impl StudyOptions {
    /// Runs a study for each size and shape, or saves one shard of them.
    ///
    /// # Errors
    ///
    /// `InvalidOptions` if the options are out of range or do not go together; `Cancelled` by the
    /// progress callback; those of [`Shard::run`].
    pub fn run(&self) -> Result<StudyReport> {
        let mut settings = Recorder::new(self.listed());
        let plan = StudyPlan::new(self, &mut settings)?;
        let run = Run { replication: &plan.replication, control: &self.control, settings };
        match &plan.estimators {
            Estimators::Gev(methods) => run.report(study::of_gev(&plan, methods)),
            Estimators::Gpd(methods) => run.report(study::of_gpd(&plan, methods)),
        }
    }
}

impl RegionalStudyOptions {
    /// Runs the study, or saves one shard of it.
    ///
    /// # Errors
    ///
    /// As for [`StudyOptions::run`].
    pub fn run(&self) -> Result<StudyReport> {
        let mut settings = Recorder::new(self.listed());
        let plan = RegionalStudyPlan::new(self, &mut settings)?;
        let sampler = Sampler::new()
            .with_chains(1)
            .with_burn_in(BURN_IN)
            .with_draws(plan.iterations - BURN_IN);
        let study = plan.configuration.study(&plan.methods, &sampler);
        let study = study.with_setting("iterations", plan.iterations as f64);
        Run { replication: &plan.replication, control: &self.control, settings }.report(vec![study])
    }
}

/// Puts saved shards together, and reports what one run would have.
///
/// # Errors
///
/// Those of [`Shard::load`] and [`Shard::merge`].
pub fn merge_studies(files: impl IntoIterator<Item: AsRef<Path>>) -> Result<StudyReport> {
    let files: Vec<_> = files.into_iter().collect();
    let shards = files.iter().map(Shard::load).collect::<Result<Vec<_>>>()?;
    let results = Shard::merge(&shards)?;
    let saved = shards.iter().find_map(Shard::settings).cloned();
    let settings = saved.or_else(|| results.first().map(known_settings));
    let settings = settings.as_ref().and_then(Value::as_object).cloned().unwrap_or_default();
    let sources = files.iter().map(|file| Source::of_file(Source::SHARD, file.as_ref())).collect();
    let origin = Origin { given: Vec::new(), sources };
    Ok(scores(results, false, (Settings { values: settings, origin }, Vec::new())))
}

/// For shards that were saved without their settings. The report of each study has the rest.
fn known_settings(results: &Results) -> Value {
    json!({ "replicates": results.range().len(), "seed": results.seed() })
}

struct Run<'a> {
    replication: &'a Replication,
    control: &'a Control,
    settings: Recorder,
}

impl Run<'_> {
    fn report<S>(self, studies: Vec<Study<'_, S>>) -> Result<StudyReport> {
        let Replication { replicates, confidence, seed, extent } = self.replication;
        let prepared = studies.into_iter().map(|study| {
            let study =
                study.with_replicates(*replicates).with_seed(*seed).with_confidence(*confidence);
            study.with_progress(self.control.progress.callback())
        });
        let studies: Vec<_> = prepared.collect();
        let settings = self.settings.finish();
        match extent {
            Extent::Whole { timing } => {
                let results = as_refusal(studies.iter().map(Study::run).collect())?;
                Ok(scores(results, *timing, settings))
            }
            Extent::Shard { number, count, path } => {
                // What is kept is the same in every shard, and in a single run.
                let mut whole = Value::Object(settings.0.values.clone());
                whole["shard"] = Value::Null;
                whole["save"] = Value::Null;
                let shard = Shard::run_with_settings(&studies, *number, *count, path, Some(whole))?;
                let summary = Studies {
                    results: shard.results().to_vec(),
                    saved: Some(path.clone()),
                    shard: Some((*number, *count)),
                    timing: false,
                };
                let layout = summary.layout();
                Ok(Report::new(summary, Vec::new(), settings, layout))
            }
        }
    }
}

fn scores(results: Vec<Results>, timing: bool, settings: (Settings, Vec<Warning>)) -> StudyReport {
    let summary = Studies { results, saved: None, shard: None, timing };
    let layout = summary.layout();
    Report::new(summary, Vec::new(), settings, layout)
}
