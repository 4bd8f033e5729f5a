//! The rejection sampling chain of Tierney (1994), for a target that a Student distribution nearly fits.
//!
//! Candidates come from that distribution, many at a time. Each has the weight w, its density under the target
//! over that under the Student, and passes with the chance w / c. That is exact wherever w ≤ c, and a
//! Metropolis-Hastings step mends the rest. So the draws are almost independent.

use floodfreq_numerics::random::{Stream, open_uniform};
use ndarray::Array2;

use crate::block::Block;
use crate::walker::{Tally, Walker};
use crate::{Target, Update};

/// The iterations of the random walk that finds the target.
const SCOUTING: usize = 300;
/// The candidates of each round that refits the Student distribution, and of the one that judges it.
const REFITS: [usize; 2] = [256, 512];
const JUDGING: usize = 768;
/// The candidates that are evaluated together.
const BATCH: usize = 128;
/// The ceiling c is the lowest at which the target's mean of (w / c − 1)₊ is below this. That mean is about
/// the share of draws that repeat the last.
const REPEATS: f64 = 0.03;
/// If fewer candidates than this would pass, the fit is too poor.
const LEAST_PASSING: f64 = 0.1;

#[derive(Clone)]
pub(crate) struct Sieve {
    student: Block,
    ln_ceiling: f64,
    point: Vec<f64>,
    /// ln(w / c) at the point, or 0 if that is more.
    ln_excess: f64,
    pub(crate) tally: Tally,
}

struct Candidates {
    /// One after another.
    points: Vec<f64>,
    ln_weights: Vec<f64>,
}

impl Sieve {
    /// A chain for this target, unless no Student distribution fits it well enough.
    pub(crate) fn fitted(target: &dyn Target, start: &[f64], rng: &mut Stream) -> Option<Self> {
        let scout = Walker::tuned(target, start, Update::Block, SCOUTING, rng);
        let mut student = scout.into_block()?;
        for count in REFITS {
            let candidates = Candidates::draw(&student, target, count, rng);
            student = Block::learn(candidates.resampled()?.view())?;
        }

        let (ln_heaviest, weights) = Candidates::draw(&student, target, JUDGING, rng).weights()?;
        let total: f64 = weights.iter().sum();
        let repeats = |ceiling: f64| {
            weights.iter().map(|weight| weight * (weight / ceiling - 1.0).max(0.0)).sum::<f64>()
                / total
        };
        let lower_and_lower = std::iter::successors(Some(1.0), |ceiling| Some(0.9 * ceiling));
        let ceiling = lower_and_lower.take_while(|&ceiling| repeats(ceiling) < REPEATS).last()?;
        let passing = weights.iter().map(|weight| (weight / ceiling).min(1.0)).sum::<f64>();
        (passing >= LEAST_PASSING * JUDGING as f64).then(|| Self {
            student,
            ln_ceiling: ln_heaviest + ceiling.ln(),
            // The first candidate that passes replaces it.
            point: start.to_vec(),
            ln_excess: 0.0,
            tally: Tally::default(),
        })
    }

    /// Adds this many draws, one after another.
    pub(crate) fn extend(
        &mut self,
        target: &dyn Target,
        count: usize,
        rng: &mut Stream,
        draws: &mut Vec<f64>,
    ) {
        let dimension = self.point.len();
        let wanted = draws.len() + count * dimension;
        while draws.len() < wanted {
            let Candidates { points, ln_weights } =
                Candidates::draw(&self.student, target, BATCH, rng);
            let mut chances: Vec<f64> =
                ln_weights.iter().map(|own| (own - self.ln_ceiling).max(-100.0)).collect();
            floodfreq_numerics::vector::exp(&mut chances);
            for ((point, ln_weight), chance) in
                points.chunks_exact(dimension).zip(ln_weights).zip(chances)
            {
                let passes = open_uniform(rng) < chance;
                let ln_excess = (ln_weight - self.ln_ceiling).max(0.0);
                let is_taken = passes
                    && (ln_excess >= self.ln_excess
                        || open_uniform(rng).ln() < ln_excess - self.ln_excess);
                if is_taken {
                    self.point.iter_mut().zip(point).for_each(|(own, new)| *own = *new);
                    self.ln_excess = ln_excess;
                }
                if passes {
                    draws.extend(self.point.iter().copied());
                }
                self.tally.count(is_taken);
            }
        }
        draws.truncate(wanted);
    }
}

impl Candidates {
    fn draw(student: &Block, target: &dyn Target, count: usize, rng: &mut Stream) -> Self {
        let (points, ln_student) = student.draw_many(count, rng);
        let mut ln_weights = target.ln_densities(&points, student.mean.len());
        for (ln_weight, ln_student) in ln_weights.iter_mut().zip(ln_student) {
            *ln_weight =
                if ln_weight.is_finite() { *ln_weight - ln_student } else { f64::NEG_INFINITY };
        }
        Self { points, ln_weights }
    }

    /// The logarithm of the greatest weight, and each over that.
    fn weights(&self) -> Option<(f64, Vec<f64>)> {
        let ln_heaviest = self.ln_weights.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let weights = self.ln_weights.iter().map(|own| (own - ln_heaviest).exp());
        ln_heaviest.is_finite().then(|| (ln_heaviest, weights.collect()))
    }

    /// Rough draws from the target, one a row: each candidate as often as its weight deserves.
    fn resampled(&self) -> Option<Array2<f64>> {
        let (_, weights) = self.weights()?;
        let dimension = self.points.len() / weights.len();
        let spacing = weights.iter().sum::<f64>() / weights.len() as f64;
        let mut draws = Vec::with_capacity(self.points.len() + dimension);
        let mut owed = 0.5 * spacing;
        for (point, weight) in self.points.chunks_exact(dimension).zip(weights) {
            owed += weight;
            while owed >= spacing {
                draws.extend_from_slice(point);
                owed -= spacing;
            }
        }
        Array2::from_shape_vec([draws.len() / dimension, dimension], draws).ok()
    }
}
