use std::sync::atomic::{AtomicUsize, Ordering};

use floodfreq_core::{Progress, Result, Warning, ensure};
use floodfreq_numerics::private::parallel;
use floodfreq_numerics::random::stream;

use crate::chain::Chain;
use crate::diagnostics::Diagnostics;
use crate::sieve::Sieve;
use crate::walker::Walker;
use crate::{Chains, Space};

/// How a point is moved within a model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Update {
    /// All coordinates at once, with a mean and covariance that are learnt during burn-in. Random
    /// walk steps are mixed with independent draws from a Student distribution.
    #[default]
    Block,
    /// One coordinate after another, each by its own random walk.
    Componentwise,
}

/// The options of a run.
///
/// By default four chains run in parallel until there are 10,000 effective draws. Proposals are tuned
/// during burn-in and frozen after it. The bayes crate draws a small posterior almost independently
/// instead, unless the update, the burn-in or the number of draws is given. Chain i draws from
/// stream i of the seed, so the result does not depend on the number of threads.
///
/// ```
/// use floodfreq_samplers::{Sampler, Space};
///
/// let standard_normal = |x: &[f64]| -0.5 * x[0] * x[0];
/// let sampler = Sampler::new().with_chains(2).with_draws(5000).with_seed(7);
/// let chains = sampler.sample(&Space::new(standard_normal, &[0.0]))?;
/// assert_eq!(chains.draws().dim(), (2, 5000, 1));
/// assert!((chains.summary(|x| x[0])?.sd() - 1.0).abs() < 0.1);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sampler {
    update: Update,
    chains: usize,
    burn_in: Option<usize>,
    length: Length,
    seed: u64,
    progress: Progress,
}

#[derive(Clone, Copy, Debug)]
enum Length {
    Draws(usize),
    Effective(usize),
}

/// The draws of a run, for each effective one that is wanted.
#[derive(Clone, Copy)]
struct Pace {
    /// Before they are first judged.
    first: f64,
    /// When it gives up.
    patience: usize,
}

impl Pace {
    const OF_WALK: Self = Self { first: 2.0, patience: 100 };
    const OF_SIEVE: Self = Self { first: 1.25, patience: 5 };
}

/// How a run ended.
struct Run {
    chains: Chains,
    /// It has the effective draws that were wanted, and its chains agree.
    converged: bool,
}

impl Default for Sampler {
    fn default() -> Self {
        Self::new()
    }
}

impl Sampler {
    /// No run keeps more numbers than this.
    const MOST_NUMBERS: usize = 100_000_000;
    const SHORTEST: usize = 100;

    /// The default options.
    pub fn new() -> Self {
        Self {
            update: Update::Block,
            chains: 4,
            burn_in: None,
            length: Length::Effective(10_000),
            seed: 0,
            progress: Progress::default(),
        }
    }

    /// Moves points in this way.
    #[must_use]
    pub fn with_update(self, update: Update) -> Self {
        Self { update, ..self }
    }

    /// Runs this many chains.
    #[must_use]
    pub fn with_chains(self, chains: usize) -> Self {
        Self { chains, ..self }
    }

    /// Burns in for this many iterations. In d dimensions the default is 1,000 + 150 d².
    #[must_use]
    pub fn with_burn_in(self, iterations: usize) -> Self {
        Self { burn_in: Some(iterations), ..self }
    }

    /// Keeps exactly this many draws in each chain, at least 100.
    #[must_use]
    pub fn with_draws(self, each_chain: usize) -> Self {
        Self { length: Length::Draws(each_chain), ..self }
    }

    /// Runs until every watched quantity has this bulk effective sample size in all, a quarter of it
    /// in the tails, and an R-hat below 1.01. It gives up, with a warning, at 100 times as many draws.
    #[must_use]
    pub fn with_effective_draws(self, total: usize) -> Self {
        Self { length: Length::Effective(total), ..self }
    }

    floodfreq_core::seed_and_progress! {
        /// Draws from this seed.
        with_seed;
        /// Calls `callback(done, total)` with counts of draws. The total grows if the run is extended.
        with_progress;
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Draws from a space.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if a density is not finite at its start, the jumps do not join the models,
    /// or a count is out of range; `Cancelled` by the progress callback.
    pub fn sample(&self, space: &Space<'_>) -> Result<Chains> {
        self.check(space, self.chains)?;
        if let Some(chains) = self.sieves(space) {
            let run = self.run(space, chains, false, Pace::OF_SIEVE)?;
            if run.converged {
                return Ok(run.chains);
            }
        }
        let chains = parallel::map(0..self.chains, |number| self.start(space, number, None));
        Ok(self.run(space, chains, false, Pace::OF_WALK)?.chains)
    }

    /// Draws equally from several spaces that differ only a little, such as one model under many
    /// versions of its data. There is one chain for each, and its tuning starts from the first's.
    ///
    /// # Errors
    ///
    /// As for [`sample`](Self::sample), and `InvalidArgument` if their dimensions differ.
    pub fn sample_pooled(&self, spaces: &[Space<'_>]) -> Result<Chains> {
        ensure!(!spaces.is_empty(), InvalidArgument, "there is nothing to pool");
        for space in spaces {
            self.check(space, spaces.len())?;
            ensure!(
                space.dimensions().eq(spaces[0].dimensions()),
                InvalidArgument,
                "pooled spaces must have the same dimensions"
            );
        }
        let first = self.start(&spaces[0], spaces.len(), None);
        let start = |(number, space)| self.start(space, number, Some(&first.walkers));
        let chains = parallel::map(spaces.iter().enumerate(), start);
        Ok(self.run(&spaces[0], chains, true, Pace::OF_WALK)?.chains)
    }

    fn check(&self, space: &Space<'_>, chains: usize) -> Result<()> {
        space.check()?;
        let most = Self::MOST_NUMBERS / space.width();
        let total = match self.length {
            Length::Draws(each) if each >= Self::SHORTEST => each.saturating_mul(chains),
            Length::Draws(_) => 0,
            Length::Effective(total) => total,
        };
        ensure!(
            (1..=most).contains(&total)
                && (1..=most / Self::SHORTEST).contains(&chains)
                && self.burn_in.unwrap_or(0) <= most,
            InvalidArgument,
            "a run needs a chain of at least {} draws, and may keep at most {most} draws in all",
            Self::SHORTEST
        );
        Ok(())
    }

    /// Chains of independent draws, if they suit the space and no option asks for a random walk.
    fn sieves<'a>(&self, space: &'a Space<'a>) -> Option<Vec<Chain<'a>>> {
        let is_default = self.update == Update::Block
            && self.burn_in.is_none()
            && matches!(self.length, Length::Effective(_));
        let [model] = &space.models[..] else { return None };
        if !(is_default && space.is_near_normal) {
            return None;
        }
        let rng = |number: usize| stream(self.seed, number as u64);
        let sieve = Sieve::fitted(&*model.target, &model.start, &mut rng(self.chains))?;
        Some(
            (0..self.chains)
                .map(|number| Chain::sieving(space, sieve.clone(), rng(number)))
                .collect(),
        )
    }

    fn start<'a>(&self, space: &'a Space<'a>, number: usize, like: Option<&[Walker]>) -> Chain<'a> {
        let mut rng = stream(self.seed, number as u64);
        let walkers = space.models.iter().enumerate().map(|(i, model)| {
            let burn_in = self.burn_in.unwrap_or(1000 + 150 * model.start.len().pow(2));
            let transferred = like
                .and_then(|walkers| walkers[i].transferred(&*model.target, burn_in / 10, &mut rng));
            transferred.unwrap_or_else(|| {
                Walker::tuned(&*model.target, &model.start, self.update, burn_in, &mut rng)
            })
        });
        Chain::new(space, walkers.collect(), number, rng)
    }

    fn run(
        &self,
        space: &Space<'_>,
        mut chains: Vec<Chain<'_>>,
        pooled: bool,
        pace: Pace,
    ) -> Result<Run> {
        let count = chains.len();
        let (mut length, longest, wanted) = match self.length {
            Length::Draws(each) => (each, each, 400.0),
            Length::Effective(total) => {
                let first =
                    ((pace.first * total as f64) as usize).div_ceil(count).max(4 * Self::SHORTEST);
                let most = (total * pace.patience).min(Self::MOST_NUMBERS / space.width());
                (first, (most / count).max(first), total as f64)
            }
        };
        loop {
            self.extend(&mut chains, length)?;
            let worst = diagnose(space, &chains, pooled);
            let effective_draws = worst.bulk.min(4.0 * worst.tail);
            let converged = effective_draws >= wanted && worst.r_hat < 1.01;
            if converged || length >= longest {
                let warning = Warning::PoorMixing {
                    r_hat: worst.r_hat,
                    effective_draws: worst.bulk.min(worst.tail),
                };
                // A run that was meant to be very precise is still sound if it falls a little short.
                let sound = effective_draws >= wanted.min(1000.0) && worst.r_hat < 1.01;
                let warning = (!sound).then_some(warning);
                let chains = Chains::gather(chains, space.width(), pooled, warning);
                return Ok(Run { chains, converged });
            }
            let factor = if worst.r_hat < 1.01 { 1.1 * wanted / effective_draws } else { 2.0 };
            length = ((length as f64 * factor.min(8.0)) as usize).min(longest);
        }
    }

    fn extend(&self, chains: &mut [Chain<'_>], length: usize) -> Result<()> {
        const BATCH: usize = 4096;
        let done = AtomicUsize::new(chains.len() * chains[0].models.len());
        let total = chains.len() * length;
        parallel::try_map(chains, |chain| {
            while chain.models.len() < length {
                let batch = BATCH.min(length - chain.models.len());
                chain.extend(batch);
                self.progress.report(done.fetch_add(batch, Ordering::Relaxed) + batch, total)?;
            }
            Ok(())
        })?;
        Ok(())
    }
}

/// The worst diagnostics over the watched quantities.
fn diagnose(space: &Space<'_>, chains: &[Chain<'_>], pooled: bool) -> Diagnostics {
    let of = |quantity: &(dyn Fn(&[f64]) -> f64 + Sync)| {
        let draws = chains.iter().flat_map(|chain| chain.draws.chunks_exact(space.width()));
        let mut values = Vec::with_capacity(chains.len() * chains[0].models.len());
        draws.for_each(|draw| values.push(quantity(draw)));
        Diagnostics::new(&values, chains.len(), pooled)
    };
    let shared = if space.watched.is_empty() { space.dimensions().min().unwrap_or(0) } else { 0 };
    let mut all = parallel::map(0..shared, |i| of(&|draw| draw[i]));
    all.extend(parallel::map(&space.watched, |quantity| of(quantity)));
    if space.models.len() > 1 && !pooled {
        // A model that is seldom visited has few effective draws, and needs few.
        let models: Vec<f64> =
            chains.iter().flat_map(|chain| &chain.models).map(|&model| model as f64).collect();
        let switching = models
            .iter()
            .any(|&model| model != models[0])
            .then(|| Diagnostics::new(&models, chains.len(), false));
        all.extend(
            switching.map(|found| Diagnostics { r_hat: found.r_hat, ..Diagnostics::PERFECT }),
        );
    }
    all.into_iter().fold(Diagnostics::PERFECT, Diagnostics::worse)
}
