use std::fmt;
use std::ops::Range;

use floodfreq_core::{Result, ensure, error};
use floodfreq_numerics::private::order::Order;
use serde::{Deserialize, Serialize};

use super::tally::Tally;

/// What makes a study the one that it is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Identity {
    pub(super) name: String,
    pub(super) settings: Vec<(String, f64)>,
    pub(super) seed: u64,
    pub(super) replicates: usize,
    /// The years, and whether they are a mean recurrence.
    pub(super) periods: Vec<(f64, bool)>,
    pub(super) confidence: f64,
    pub(super) methods: Vec<String>,
}

/// The outcome of a range of a study's replicates. Two are equal if all but their timings are.
#[derive(Clone)]
pub struct Results {
    pub(super) identity: Identity,
    /// The errors on replicate 0, which change if the generator or an estimator does.
    pub(super) fingerprint: Vec<f64>,
    pub(super) range: Range<usize>,
    pub(super) tally: Tally,
}

impl Results {
    /// Puts ranges of one study together, in any order. The outcome is exactly that of a single run.
    ///
    /// # Errors
    ///
    /// `InvalidData` if they are of different studies, overlap, or leave out a replicate.
    pub fn merge(parts: impl IntoIterator<Item = Self>) -> Result<Self> {
        let mut parts: Vec<Self> = parts.into_iter().collect();
        parts.order_by_key(|part| (part.range.start, part.range.end));
        let first =
            parts.first().ok_or_else(|| error!(InvalidData, "there is nothing to merge"))?;
        let mut whole = Self {
            range: 0..0,
            tally: Tally::new(first.identity.methods.len(), first.identity.periods.len()),
            ..first.clone()
        };
        parts.iter().try_for_each(|part| whole.check_same_study(part))?;
        for part in parts.iter().filter(|part| !part.range.is_empty()) {
            let reached = whole.range.end;
            let Range { start, end } = part.range.clone();
            ensure!(
                start >= reached,
                InvalidData,
                "replicates {start} to {} were run twice",
                reached.min(end) - 1
            );
            ensure!(
                start == reached,
                InvalidData,
                "replicates {reached} to {} are missing",
                start - 1
            );
            whole.tally = whole.tally.merged(&part.tally);
            whole.range.end = end;
        }
        let reached = whole.range.end;
        let total = whole.identity.replicates;
        ensure!(
            reached == total,
            InvalidData,
            "replicates {reached} to {} are missing",
            total.saturating_sub(1)
        );
        Ok(whole)
    }

    /// The study's name.
    pub fn name(&self) -> &str {
        &self.identity.name
    }

    /// The study's settings.
    pub fn settings(&self) -> &[(String, f64)] {
        &self.identity.settings
    }

    /// The seed of its random numbers.
    pub fn seed(&self) -> u64 {
        self.identity.seed
    }

    /// The replicates that were run.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    pub(super) fn check_same_study(&self, other: &Self) -> Result<()> {
        let a = &self.identity;
        let b = &other.identity;
        ensure!(a == b, InvalidData, "these are different studies: {a:?} and {b:?}");
        // Processors differ in the last digits.
        let close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-4 * (1.0 + a.abs());
        ensure!(
            self.fingerprint.len() == other.fingerprint.len()
                && self.fingerprint.iter().zip(&other.fingerprint).all(close),
            InvalidData,
            "these are different studies: their samples or their estimators differ"
        );
        Ok(())
    }
}

impl PartialEq for Results {
    fn eq(&self, other: &Self) -> bool {
        (&self.identity, &self.range, &self.tally.methods, &self.tally.pairs)
            == (&other.identity, &other.range, &other.tally.methods, &other.tally.pairs)
    }
}

impl fmt::Debug for Results {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Results")
            .field("study", &self.identity)
            .field("range", &self.range)
            .finish_non_exhaustive()
    }
}

/// A table of the scores.
impl fmt::Display for Results {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width =
            self.identity.methods.iter().map(|name| name.chars().count()).fold(6, usize::max);
        writeln!(f, "{}, {} replicates", self.name(), self.range.len())?;
        writeln!(
            f,
            "{:width$} {:>7} {:>15} {:>15} {:>15} {:>7}",
            "method", "years", "NBIAS", "NRMSE", "coverage", "failed"
        )?;
        for method in self.methods() {
            let failed: usize = method.failures.iter().map(|(_, count)| count).sum();
            for level in &method.levels {
                let coverage =
                    level.coverage.map(|coverage| coverage.to_string()).unwrap_or_default();
                let years = level.period.years();
                let nbias = level.nbias.to_string();
                let nrmse = level.nrmse.to_string();
                writeln!(
                    f,
                    "{:width$} {years:>7.0} {nbias:>15} {nrmse:>15} {coverage:>15} {failed:>7}",
                    method.name
                )?;
            }
        }
        for method in self.methods() {
            for (kind, count) in &method.interval_failures {
                writeln!(f, "{} gave no interval {count} times: {kind}", method.name)?;
            }
        }
        Ok(())
    }
}
