//! Metropolis-Hastings within one model, and its tuning.

use floodfreq_numerics::random::{Stream, open_uniform};
use ndarray::{Array2, aview1};
use rand::RngExt;
use rand_distr::{Exp1, StandardNormal};

use crate::block::Block;
use crate::{Target, Update};

/// The acceptance rates at which a random walk on a normal mixes best, in one dimension and in three or four
/// (Gelman, Roberts and Gilks, 1996).
const ACCEPTANCE_OF_ONE: f64 = 0.44;
const ACCEPTANCE_OF_BLOCK: f64 = 0.3;

/// How many proposals were accepted, and how many made.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    accepted: f64,
    proposed: f64,
}

impl Tally {
    pub(crate) fn rate(self) -> f64 {
        self.accepted / self.proposed.max(1.0)
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        Self { accepted: self.accepted + other.accepted, proposed: self.proposed + other.proposed }
    }

    pub(crate) fn count(&mut self, accepted: bool) {
        self.accepted += f64::from(accepted);
        self.proposed += 1.0;
    }
}

/// Whether a proposal of this log density, with this log acceptance ratio, is taken.
#[inline]
pub(crate) fn accepts(ln_density: f64, ln_ratio: f64, rng: &mut Stream) -> bool {
    ln_density.is_finite() && ln_ratio > -rng.sample::<f64, _>(Exp1)
}

#[derive(Clone)]
pub(crate) struct Walker {
    pub(crate) point: Vec<f64>,
    pub(crate) ln_density: f64,
    pub(crate) tally: Tally,
    trial: Vec<f64>,
    /// The steps of single coordinates, which are used while there is no `block`.
    steps: Vec<f64>,
    block: Option<Block>,
}

impl Walker {
    /// A walker that has burnt in for `iterations`. Its proposals do not change after this.
    pub(crate) fn tuned(
        target: &dyn Target,
        start: &[f64],
        update: Update,
        iterations: usize,
        rng: &mut Stream,
    ) -> Self {
        let steps = start.iter().map(|x| if x.is_normal() { 0.1 * x.abs() } else { 0.1 }).collect();
        let ln_density = target.ln_density(start);
        let mut walker = Self {
            point: start.to_vec(),
            ln_density,
            tally: Tally::default(),
            trial: start.to_vec(),
            steps,
            block: None,
        };
        if update == Update::Componentwise || start.is_empty() {
            walker.tune_steps(target, iterations, rng);
        } else {
            walker.tune_steps(target, iterations / 10, rng);
            // Each window forgets the one before, which may still have been on its way in.
            for share in [0.05, 0.05, 0.1, 0.2, 0.5] {
                let draws = walker.window(target, (share * iterations as f64) as usize, rng);
                let learnt = Block::learn(draws.view()).map(|mut block| {
                    block.place(&walker.point);
                    walker.block.as_ref().inspect(|old| {
                        (block.step, block.independent_share) =
                            (old.step.min(block.step), old.independent_share)
                    });
                    block
                });
                walker.block = learnt.or(walker.block.take());
            }
        }
        walker.tally = Tally::default();
        walker
    }

    /// This walker, moved over to a target much like its own. Only its centre is learnt anew.
    pub(crate) fn transferred(
        &self,
        target: &dyn Target,
        iterations: usize,
        rng: &mut Stream,
    ) -> Option<Self> {
        let mut walker = Self {
            ln_density: Some(target.ln_density(&self.point)).filter(|x| x.is_finite())?,
            ..self.clone()
        };
        for share in [0.3, 0.7] {
            let mean = walker
                .window(target, (share * iterations as f64) as usize, rng)
                .mean_axis(ndarray::Axis(0))?;
            if let Some(block) = &mut walker.block {
                block.mean = mean.to_vec();
                block.place(&walker.point);
            }
        }
        Some(Self { tally: Tally::default(), ..walker })
    }

    /// One iteration. For a block, tells whether the proposal was independent and whether it was
    /// accepted.
    #[inline]
    pub(crate) fn step(&mut self, target: &dyn Target, rng: &mut Stream) -> (bool, bool) {
        let Some(block) = &mut self.block else {
            (0..self.point.len()).for_each(|i| _ = self.move_coordinate(i, target, rng));
            return (false, false);
        };
        let independent = open_uniform(rng) < block.independent_share;
        let correction = block.propose(independent, rng, &mut self.trial);
        let ln_density = target.ln_density(&self.trial);
        let accepted = accepts(ln_density, ln_density - self.ln_density + correction, rng);
        if accepted {
            block.accept();
            std::mem::swap(&mut self.point, &mut self.trial);
            self.ln_density = ln_density;
        }
        self.tally.count(accepted);
        (independent, accepted)
    }

    /// What it has learnt of the target.
    pub(crate) fn into_block(self) -> Option<Block> {
        self.block
    }

    /// Lands after a jump from another model.
    pub(crate) fn land(&mut self, point: &[f64], ln_density: f64) {
        self.point.copy_from_slice(point);
        self.ln_density = ln_density;
        if let Some(block) = &mut self.block {
            block.place(point);
        }
    }

    fn move_coordinate(&mut self, i: usize, target: &dyn Target, rng: &mut Stream) -> bool {
        let before = self.point[i];
        self.point[i] += self.steps[i] * rng.sample::<f64, _>(StandardNormal);
        let ln_density = target.ln_density(&self.point);
        let accepted =
            self.point[i].is_finite() && accepts(ln_density, ln_density - self.ln_density, rng);
        if accepted {
            self.ln_density = ln_density;
        } else {
            self.point[i] = before;
        }
        self.tally.count(accepted);
        accepted
    }

    /// Steers each coordinate's acceptance rate to its best. The gain falls only when an outcome differs
    /// from the last (Kesten, 1958), so a step that is wrong by many orders is soon put right.
    fn tune_steps(&mut self, target: &dyn Target, sweeps: usize, rng: &mut Stream) {
        let mut history = vec![(1.0f64, false); self.point.len()];
        for _ in 0..sweeps {
            for (i, (turns, last)) in history.iter_mut().enumerate() {
                let accepted = self.move_coordinate(i, target, rng);
                *turns += f64::from(accepted != *last);
                *last = accepted;
                self.steps[i] *=
                    (2.0 * (f64::from(accepted) - ACCEPTANCE_OF_ONE) / turns.powf(0.7)).exp();
            }
        }
    }

    /// Runs while steering the random walk's acceptance rate to its best, then sets the share of
    /// independent proposals by how well they did. Returns the draws.
    fn window(&mut self, target: &dyn Target, iterations: usize, rng: &mut Stream) -> Array2<f64> {
        let mut draws = Array2::zeros([iterations, self.point.len()]);
        let mut independents = Tally::default();
        let mut gain = 0.3;
        for mut row in draws.rows_mut() {
            let (independent, accepted) = self.step(target, rng);
            if independent {
                independents.count(accepted);
            } else if let Some(block) = &mut self.block {
                block.step *= 1.0 + gain * (f64::from(accepted) - ACCEPTANCE_OF_BLOCK);
                gain /= 1.0 + 0.2 * gain;
            }
            row.assign(&aview1(&self.point));
        }
        if let Some(block) = &mut self.block {
            block.independent_share = (3.0 * independents.rate()).clamp(0.1, 0.85);
        }
        draws
    }
}
