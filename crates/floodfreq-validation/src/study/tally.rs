//! What a study keeps of its replicates: sums, whose size does not grow with their number.
//!
//! These types are the stored format. See `docs/validation.md` before changing one.

use std::collections::BTreeMap;

use floodfreq_core::ErrorKind;
use serde::{Deserialize, Serialize};

use super::exact::ExactSum;

/// Replicates are dealt into this many groups, for the jackknife of the rank score.
pub(super) const GROUPS: usize = 10;

/// One method's answer on one replicate, relative to the truth.
#[derive(Clone, Default)]
pub(super) struct Outcome {
    pub(super) failure: Option<ErrorKind>,
    pub(super) interval_failure: Option<ErrorKind>,
    pub(super) warned: bool,
    pub(super) nanoseconds: u64,
    /// (estimate − truth) / truth, for each period.
    pub(super) errors: Vec<f64>,
    /// The same for the limits. Empty if the method has no intervals.
    pub(super) limits: Vec<(f64, f64)>,
}

/// The count, the sum and the sum of squares of one quantity.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Moments(pub(super) u32, pub(super) ExactSum, pub(super) ExactSum);

impl Moments {
    #[inline]
    fn add(&mut self, value: f64) {
        self.0 += 1;
        self.1.add(value);
        self.2.add(value * value);
    }

    pub(super) fn merge(&mut self, other: &Self) {
        self.0 = self.0.saturating_add(other.0);
        self.1.merge(&other.1);
        self.2.merge(&other.2);
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct LevelTally {
    pub(super) errors: [Moments; GROUPS],
    pub(super) cubes: ExactSum,
    pub(super) fourth_powers: ExactSum,
    /// How many intervals lay above the truth, held it, and lay below it.
    pub(super) intervals: [u32; 3],
    /// Of the intervals that are finite.
    pub(super) widths: Moments,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct MethodTally {
    pub(super) levels: Vec<LevelTally>,
    pub(super) failures: BTreeMap<ErrorKind, u32>,
    pub(super) interval_failures: BTreeMap<ErrorKind, u32>,
    pub(super) warned: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Tally {
    pub(super) methods: Vec<MethodTally>,
    /// For each method, each earlier method and each period: the differences of the errors and of
    /// their squares, where both succeeded.
    pub(super) pairs: Vec<[Moments; 2]>,
    pub(super) nanoseconds: Vec<u64>,
}

impl Tally {
    pub(super) fn new(methods: usize, periods: usize) -> Self {
        Self {
            methods: vec![
                MethodTally {
                    levels: vec![LevelTally::default(); periods],
                    ..MethodTally::default()
                };
                methods
            ],
            pairs: vec![Default::default(); pairs_before(methods) * periods],
            nanoseconds: vec![0; methods],
        }
    }

    pub(super) fn has_shape(&self, methods: usize, periods: usize) -> bool {
        let lengths = [self.methods.len(), self.nanoseconds.len(), self.pairs.len()];
        lengths == [methods, methods, pairs_before(methods) * periods]
            && self.methods.iter().all(|method| method.levels.len() == periods)
    }

    pub(super) fn add(&mut self, replicate: usize, outcomes: &[Outcome]) {
        for (i, (tally, outcome)) in self.methods.iter_mut().zip(outcomes).enumerate() {
            self.nanoseconds[i] += outcome.nanoseconds;
            for (kind, counts) in [
                (outcome.failure, &mut tally.failures),
                (outcome.interval_failure, &mut tally.interval_failures),
            ] {
                kind.inspect(|&kind| *counts.entry(kind).or_default() += 1);
            }
            tally.warned += u32::from(outcome.warned);
            for (level, &error) in tally.levels.iter_mut().zip(&outcome.errors) {
                level.errors[replicate % GROUPS].add(error);
                level.cubes.add(error.powi(3));
                level.fourth_powers.add(error.powi(4));
            }
            for (level, &(lower, upper)) in tally.levels.iter_mut().zip(&outcome.limits) {
                level.intervals[usize::from(lower <= 0.0) + usize::from(upper < 0.0)] += 1;
                if upper - lower < 1e150 {
                    level.widths.add(upper - lower);
                }
            }
            for (j, earlier) in outcomes[..i].iter().enumerate() {
                let pairs = &mut self.pairs[(pairs_before(i) + j) * tally.levels.len()..];
                for ([plain, squared], (a, b)) in
                    pairs.iter_mut().zip(outcome.errors.iter().zip(&earlier.errors))
                {
                    plain.add(a - b);
                    squared.add(a * a - b * b);
                }
            }
        }
    }

    pub(super) fn merged(mut self, other: &Self) -> Self {
        for (own, other) in self.methods.iter_mut().zip(&other.methods) {
            for (own, other) in own.levels.iter_mut().zip(&other.levels) {
                own.errors.iter_mut().zip(&other.errors).for_each(|(own, other)| own.merge(other));
                own.cubes.merge(&other.cubes);
                own.fourth_powers.merge(&other.fourth_powers);
                own.intervals =
                    std::array::from_fn(|i| own.intervals[i].saturating_add(other.intervals[i]));
                own.widths.merge(&other.widths);
            }
            for (counts, more) in [
                (&mut own.failures, &other.failures),
                (&mut own.interval_failures, &other.interval_failures),
            ] {
                for (kind, &count) in more {
                    let total = counts.entry(*kind).or_default();
                    *total = total.saturating_add(count);
                }
            }
            own.warned = own.warned.saturating_add(other.warned);
        }
        self.pairs
            .as_flattened_mut()
            .iter_mut()
            .zip(other.pairs.as_flattened())
            .for_each(|(own, other)| own.merge(other));
        self.nanoseconds
            .iter_mut()
            .zip(&other.nanoseconds)
            .for_each(|(own, other)| *own = own.saturating_add(*other));
        self
    }
}

/// The number of pairs among this many methods.
pub(super) fn pairs_before(method: usize) -> usize {
    method * method.saturating_sub(1) / 2
}
