//! One chain: a walker in each model, and the jumps between them.

use floodfreq_numerics::random::Stream;
use rand::RngExt;

use crate::Space;
use crate::sieve::Sieve;
use crate::walker::{Tally, Walker, accepts};

pub(crate) struct Chain<'a> {
    space: &'a Space<'a>,
    pub(crate) walkers: Vec<Walker>,
    /// It takes the place of the walkers.
    sieve: Option<Sieve>,
    model: usize,
    rng: Stream,
    /// For each model, the jumps that leave it.
    exits: Vec<Vec<usize>>,
    trial: Vec<f64>,
    pub(crate) jumps: Tally,
    /// The draws one after another, each padded to the space's width.
    pub(crate) draws: Vec<f64>,
    pub(crate) models: Vec<usize>,
}

impl<'a> Chain<'a> {
    /// Chains start in different models, so that their disagreement shows if jumps fail.
    pub(crate) fn new(
        space: &'a Space<'a>,
        walkers: Vec<Walker>,
        number: usize,
        rng: Stream,
    ) -> Self {
        let exits = |model| {
            (0..space.jumps.len()).filter(|&jump| space.jumps[jump].0.contains(&model)).collect()
        };
        let count = space.models.len();
        let (exits, trial) = ((0..count).map(exits).collect(), vec![0.0; space.width()]);
        let mut chain = Self {
            space,
            walkers,
            sieve: None,
            model: number % count,
            rng,
            exits,
            trial,
            jumps: Tally::default(),
            draws: Vec::new(),
            models: Vec::new(),
        };
        if count > 1 {
            (0..100).for_each(|_| chain.iterate());
        }
        chain
    }

    /// For a space of one model.
    pub(crate) fn sieving(space: &'a Space<'a>, sieve: Sieve, rng: Stream) -> Self {
        Self { sieve: Some(sieve), ..Self::new(space, Vec::new(), 0, rng) }
    }

    /// The share of proposals within a model that were accepted.
    pub(crate) fn acceptance_rate(&self) -> f64 {
        let of_walkers = self.walkers.iter().map(|walker| walker.tally);
        let tallies = of_walkers.chain(self.sieve.as_ref().map(|sieve| sieve.tally));
        tallies.fold(Tally::default(), Tally::plus).rate()
    }

    pub(crate) fn extend(&mut self, iterations: usize) {
        let width = self.trial.len();
        self.draws.reserve(iterations * width);
        if let Some(sieve) = &mut self.sieve {
            sieve.extend(&*self.space.models[0].target, iterations, &mut self.rng, &mut self.draws);
            self.models.resize(self.models.len() + iterations, 0);
            return;
        }
        for _ in 0..iterations {
            self.iterate();
            self.draws.extend_from_slice(&self.walkers[self.model].point);
            self.models.push(self.model);
            self.draws.resize(self.models.len() * width, f64::NAN);
        }
    }

    #[inline]
    fn iterate(&mut self) {
        self.walkers[self.model].step(&*self.space.models[self.model].target, &mut self.rng);
        if self.walkers.len() > 1 {
            self.jump();
        }
    }

    fn jump(&mut self) {
        let exits = &self.exits[self.model];
        let (ends, jump) = &self.space.jumps[exits[self.rng.random_range(0..exits.len())]];
        let forward = ends[0] == self.model;
        let here = &self.walkers[self.model];
        let other = ends[usize::from(forward)];
        let trial = &mut self.trial[..self.walkers[other].point.len()];
        let correction = if forward {
            jump.forward(&here.point, trial, &mut self.rng)
        } else {
            jump.backward(&here.point, trial, &mut self.rng)
        };
        let choice = (exits.len() as f64 / self.exits[other].len() as f64).ln();
        let ln_density = self.space.models[other].target.ln_density(trial);
        let accepted =
            accepts(ln_density, ln_density - here.ln_density + correction + choice, &mut self.rng);
        if accepted {
            self.walkers[other].land(trial, ln_density);
            self.model = other;
        }
        self.jumps.count(accepted);
    }
}
