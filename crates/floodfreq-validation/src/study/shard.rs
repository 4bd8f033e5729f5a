use std::fs::File;
use std::ops::Range;
use std::path::Path;
use std::time::{Duration, Instant};

use floodfreq_core::{Result, ensure, error};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::results::Identity;
use super::tally::Tally;
use super::{Results, Study};

const FORMAT: &str = "floodfreq-study";
const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
struct Stored {
    format: String,
    version: u64,
    studies: Vec<(Identity, Vec<f64>, Range<usize>, Tally)>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    settings: Option<Value>,
}

/// One machine's part of one or more studies, as it is kept in a file.
#[derive(Clone, Debug, PartialEq)]
pub struct Shard {
    results: Vec<Results>,
    /// The settings of the analysis that ran it, if one did.
    settings: Option<Value>,
}

impl Shard {
    const SAVE_EVERY: Duration = Duration::from_secs(2);

    /// Runs part `number` of `count` of each study, counting from 1, and keeps it in the file at `path`.
    ///
    /// The file is saved every few seconds. If it already holds some of this part, the run goes on
    /// from there.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless 1 ≤ `number` ≤ `count`; `InvalidData` or `Format` if the file holds
    /// something else, which is left as it is; those of [`Study::run`] and [`save`](Self::save).
    pub fn run<S>(
        studies: &[Study<'_, S>],
        number: usize,
        count: usize,
        path: impl AsRef<Path>,
    ) -> Result<Self> {
        Self::run_with_settings(studies, number, count, path.as_ref(), None)
    }

    /// For the analysis crate: as [`run`](Self::run), and keeps the settings in the file.
    #[doc(hidden)]
    pub fn run_with_settings<S>(
        studies: &[Study<'_, S>],
        number: usize,
        count: usize,
        path: &Path,
        settings: Option<Value>,
    ) -> Result<Self> {
        ensure!(
            (1..=count).contains(&number) && count <= 1_000_000,
            InvalidArgument,
            "there is no shard {number} of {count}"
        );
        let edge = |study: &Study<'_, S>, number: usize| {
            (study.replicates as u128 * number as u128 / count as u128) as usize
        };
        let begun = studies.iter().map(|study| study.begin(edge(study, number - 1)));
        let mut shard = Self { results: begun.collect::<Result<_>>()?, settings };
        if path.exists() {
            let saved = Self::load(path)?;
            shard.check_same_studies(&saved).map_err(|error| error.with_context(path.display()))?;
            let ours = |(results, study): (&Results, _)| {
                results.range.start == edge(study, number - 1)
                    && results.range.end <= edge(study, number)
            };
            ensure!(
                saved.results.iter().zip(studies).all(ours),
                InvalidData,
                "{} holds another shard",
                path.display()
            );
            shard.results = saved.results;
        }
        shard.save(path)?;
        for (i, study) in studies.iter().enumerate() {
            let end = edge(study, number);
            let mut batch = 64;
            while shard.results[i].range.end < end {
                let clock = Instant::now();
                let Range { start, end: reached } = shard.results[i].range();
                study.advance(&mut shard.results[i], end.min(reached + batch), end - start)?;
                shard.save(path)?;
                batch *= if clock.elapsed() < Self::SAVE_EVERY { 2 } else { 1 };
            }
        }
        Ok(shard)
    }

    /// Puts shards together into the results of each study.
    ///
    /// # Errors
    ///
    /// As for [`Results::merge`].
    pub fn merge(shards: &[Self]) -> Result<Vec<Results>> {
        let first =
            shards.first().ok_or_else(|| error!(InvalidData, "there is nothing to merge"))?;
        shards.iter().try_for_each(|shard| first.check_same_studies(shard))?;
        (0..first.results.len())
            .map(|i| Results::merge(shards.iter().map(|shard| shard.results[i].clone())))
            .collect()
    }

    /// The results so far of each study.
    pub fn results(&self) -> &[Results] {
        &self.results
    }

    /// For the analysis crate: the settings that were kept with it.
    #[doc(hidden)]
    pub fn settings(&self) -> Option<&Value> {
        self.settings.as_ref()
    }

    /// Writes the file whole or not at all.
    ///
    /// # Errors
    ///
    /// `Io` if it cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let studies = self
            .results
            .iter()
            .cloned()
            .map(|r| (r.identity, r.fingerprint, r.range, r.tally))
            .collect();
        let stored = Stored {
            format: FORMAT.to_owned(),
            version: VERSION,
            studies,
            settings: self.settings.clone(),
        };
        let bytes = serde_json::to_vec(&stored)
            .map_err(|cause| error!(Io, "cannot write {}: {cause}", path.display()))?;
        floodfreq_core::private::write_whole(path, &bytes)
    }

    /// Reads a file that this or any earlier release wrote.
    ///
    /// # Errors
    ///
    /// `Io` if it cannot be read; `Format` if it is damaged, is something else, or is from a later
    /// release.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Self::load_from(path.as_ref())
    }

    fn load_from(path: &Path) -> Result<Self> {
        let read = || {
            let file = File::open(path).map_err(|cause| error!(Io, "cannot open it: {cause}"))?;
            let damaged = |cause: serde_json::Error| {
                error!(Format, "it is not a saved study, or it is damaged: {cause}")
            };
            let json: serde_json::Value =
                serde_json::from_reader(std::io::BufReader::new(file)).map_err(damaged)?;
            ensure!(json["format"] == FORMAT, Format, "it is not a saved study");
            ensure!(
                json["version"] == VERSION,
                Format,
                "its format has version {}, and this release reads {VERSION}",
                json["version"]
            );
            let stored: Stored = serde_json::from_value(json).map_err(damaged)?;
            let results =
                stored.studies.into_iter().map(|(identity, fingerprint, range, tally)| {
                    let whole = tally.has_shape(identity.methods.len(), identity.periods.len());
                    ensure!(
                        whole && range.start <= range.end && range.end <= identity.replicates,
                        Format,
                        "it is damaged: its parts do not fit together"
                    );
                    Ok(Results { identity, fingerprint, range, tally })
                });
            Ok(Self { results: results.collect::<Result<_>>()?, settings: stored.settings })
        };
        read().map_err(|error| error.with_context(path.display()))
    }

    fn check_same_studies(&self, other: &Self) -> Result<()> {
        ensure!(
            self.results.len() == other.results.len(),
            InvalidData,
            "these are different studies: one has {} parts and one {}",
            self.results.len(),
            other.results.len()
        );
        self.results.iter().zip(&other.results).try_for_each(|(a, b)| a.check_same_study(b))?;
        if let (Some(own), Some(other)) = (&self.settings, &other.settings) {
            ensure!(own == other, InvalidData, "these are different studies: {own} and {other}");
        }
        Ok(())
    }
}

/// A shard of results that were run by hand, ready to save.
impl From<Vec<Results>> for Shard {
    fn from(results: Vec<Results>) -> Self {
        Self { results, settings: None }
    }
}
