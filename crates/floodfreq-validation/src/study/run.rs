//! Running the replicates of a study.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use floodfreq_core::{
    Confidence, FrequencyCurve, PeriodKind, Result, ReturnPeriod, Uncertainty, ensure,
};
use floodfreq_numerics::private::parallel;
use floodfreq_numerics::random::stream;
use rand::Rng;

use super::Study;
use super::results::{Identity, Results};
use super::tally::{Outcome, Tally};

/// Takes down one method's answers.
pub(super) struct Recorder<'a> {
    periods: &'a [ReturnPeriod],
    confidence: Confidence,
    truth: &'a [f64],
    outcome: &'a mut Outcome,
}

impl Recorder<'_> {
    pub(super) fn levels(&mut self, curve: &impl FrequencyCurve) -> Result<()> {
        let errors = self
            .periods
            .iter()
            .zip(self.truth)
            .map(|(&period, truth)| (curve.return_level(period) - truth) / truth.abs());
        self.outcome.errors.extend(errors);
        ensure!(
            self.outcome.errors.iter().all(|error| error.abs() < 1e70),
            InvalidData,
            "a relative error is not finite"
        );
        self.outcome.warned = !curve.warnings().is_empty();
        Ok(())
    }

    pub(super) fn levels_and_intervals(&mut self, curve: &impl Uncertainty) -> Result<()> {
        self.levels(curve)?;
        let limits = curve.intervals(self.periods, self.confidence).and_then(|intervals| {
            let defined = intervals.iter().all(|interval| interval.lower() <= interval.upper());
            ensure!(
                defined && intervals.len() == self.periods.len(),
                InvalidData,
                "an interval is missing or undefined"
            );
            let relative = |limit: f64, truth: f64| (limit - truth) / truth.abs();
            self.outcome.limits.extend(
                intervals
                    .iter()
                    .zip(self.truth)
                    .map(|(i, &truth)| (relative(i.lower(), truth), relative(i.upper(), truth))),
            );
            Ok(())
        });
        self.outcome.interval_failure = limits.err().map(|error| error.kind());
        Ok(())
    }
}

impl<S> Study<'_, S> {
    /// Runs every replicate, in parallel.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless there are a period, a replicate, and estimators of different names;
    /// `Cancelled` by the progress callback; the generator's error if it fails on the first 1,000
    /// replicates. An estimator's own errors are counted, not returned.
    pub fn run(&self) -> Result<Results> {
        self.run_range(0..self.replicates)
    }

    /// Runs some of the replicates. [`Results::merge`] puts such parts together.
    ///
    /// # Errors
    ///
    /// As for [`run`](Self::run), and `InvalidArgument` for a range that is not within the study.
    pub fn run_range(&self, range: Range<usize>) -> Result<Results> {
        let mut results = self.begin(range.start)?;
        ensure!(
            range.start <= range.end && range.end <= self.replicates,
            InvalidArgument,
            "the study has no replicates {range:?}"
        );
        self.advance(&mut results, range.end, range.len())?;
        Ok(results)
    }

    /// The results of no replicates yet.
    pub(super) fn begin(&self, start: usize) -> Result<Results> {
        let methods: Vec<String> = self.methods.iter().map(|(name, _)| name.clone()).collect();
        ensure!(
            (1..=1_000_000_000).contains(&self.replicates) && !self.periods.is_empty(),
            InvalidArgument,
            "a study needs a return period, and from 1 to a billion replicates"
        );
        crate::check_names(&self.methods)?;
        let numbers = self
            .periods
            .iter()
            .map(|period| period.years())
            .chain(self.settings.iter().map(|setting| setting.1));
        ensure!(
            numbers.into_iter().all(f64::is_finite),
            InvalidArgument,
            "a study's periods and settings must be finite"
        );
        self.check_generator()?;
        let mut outcomes = vec![Outcome::default(); methods.len()];
        self.replicate(0, &mut Vec::new(), &mut outcomes);
        let identity = Identity {
            name: self.name.clone(),
            settings: self.settings.clone(),
            seed: self.seed,
            replicates: self.replicates,
            periods: self
                .periods
                .iter()
                .map(|period| (period.years(), period.kind() == PeriodKind::Recurrence))
                .collect(),
            confidence: self.confidence.probability(),
            methods,
        };
        let fingerprint = outcomes.into_iter().flat_map(|outcome| outcome.errors).collect();
        Ok(Results {
            identity,
            fingerprint,
            range: start..start,
            tally: Tally::new(self.methods.len(), self.periods.len()),
        })
    }

    /// A generator that never gives a sample is at fault, and not the estimators.
    fn check_generator(&self) -> Result<()> {
        let attempt = |index: usize| {
            (self.generate)(
                index,
                &mut stream(self.seed, index as u64),
                &self.periods,
                &mut Vec::new(),
            )
        };
        match attempt(0) {
            Err(error) if (1..self.replicates.min(1000)).all(|index| attempt(index).is_err()) => {
                Err(error.with_context("the study's generator gives no sample"))
            }
            _ => Ok(()),
        }
    }

    /// Takes the results on to replicate `end`. `total` is what progress is measured against.
    pub(super) fn advance(&self, results: &mut Results, end: usize, total: usize) -> Result<()> {
        let first = results.range.end;
        let threads = rayon::current_num_threads();
        let batch = ((end - first) / (64 * threads)).clamp(1, 256);
        let next = AtomicUsize::new(first);
        let done = AtomicUsize::new(results.range.len());
        // Each thread keeps one tally, and takes batches until none is left.
        let work = |_| {
            let mut tally = Tally::new(self.methods.len(), self.periods.len());
            let (mut truth, mut outcomes) =
                (Vec::new(), vec![Outcome::default(); self.methods.len()]);
            loop {
                let start = next.fetch_add(batch, Ordering::Relaxed);
                if start >= end {
                    return Ok(tally);
                }
                let indices = start..end.min(start + batch);
                for index in indices.clone() {
                    self.replicate(index, &mut truth, &mut outcomes);
                    tally.add(index, &outcomes);
                }
                let finished = done.fetch_add(indices.len(), Ordering::Relaxed) + indices.len();
                self.progress
                    .report(finished, total)
                    .inspect_err(|_| next.store(end, Ordering::Relaxed))?;
            }
        };
        let tallies: Vec<Tally> = parallel::try_map(0..threads, work)?;
        results.tally = tallies.iter().fold(results.tally.clone(), Tally::merged);
        results.range.end = end;
        Ok(())
    }

    fn replicate(&self, index: usize, truth: &mut Vec<f64>, outcomes: &mut [Outcome]) {
        let mut rng = stream(self.seed, index as u64);
        truth.clear();
        let sample = (self.generate)(index, &mut rng, &self.periods, truth);
        let seed = rng.next_u64();
        let mut clock = Instant::now();
        for ((_, method), outcome) in self.methods.iter().zip(outcomes) {
            outcome.errors.clear();
            outcome.limits.clear();
            outcome.warned = false;
            outcome.interval_failure = None;
            let mut recorder =
                Recorder { periods: &self.periods, confidence: self.confidence, truth, outcome };
            let result = sample
                .as_ref()
                .map_err(Clone::clone)
                .and_then(|sample| method(sample, seed, &mut recorder));
            outcome.failure = result.err().map(|error| error.kind());
            if outcome.failure.is_some() {
                outcome.errors.clear();
            }
            let now = Instant::now();
            outcome.nanoseconds = (now - clock).as_nanos() as u64;
            clock = now;
        }
    }
}
