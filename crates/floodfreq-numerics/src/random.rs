//! Seeded replicates that give the same result on any number of threads.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use floodfreq_core::{Progress, Result, ensure};
use rand::{Rng, SeedableRng};

use crate::private::parallel;
use crate::vector::rows::LANES;

/// The generator that replicates draw from: ChaCha with eight rounds.
pub type Stream = rand_chacha::ChaCha8Rng;

/// Stream number `index` of `seed`. Different streams are independent.
pub fn stream(seed: u64, index: u64) -> Stream {
    let mut stream = Stream::seed_from_u64(seed);
    stream.set_stream(index);
    stream
}

/// A uniform draw that is never 0 or 1, so that its logarithm and its quantile are finite.
#[inline]
pub fn open_uniform<R: Rng + ?Sized>(rng: &mut R) -> f64 {
    midpoint(rng.next_u64())
}

/// The midpoint of one of 2⁵² equal cells.
#[inline]
pub(crate) fn midpoint(bits: u64) -> f64 {
    f64::from_bits(1f64.to_bits() | bits >> 12) - (1.0 - 0.5 * f64::EPSILON)
}

/// How many times to repeat a random experiment, and from which seed.
///
/// Replicate i draws from [`stream`] i of the seed. The work runs on the current `rayon` pool.
///
/// ```
/// use floodfreq_numerics::random::{Replicates, open_uniform};
///
/// let draws = Replicates::new(10_000)?.with_seed(7).run(|_, rng| open_uniform(rng))?;
/// let mean = draws.iter().sum::<f64>() / 10_000.0;
/// assert!((mean - 0.5).abs() < 0.01);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Replicates {
    count: usize,
    seed: u64,
    progress: Progress,
}

/// 1,999 replicates of seed 0. With this count the usual percentiles fall on whole ranks.
impl Default for Replicates {
    fn default() -> Self {
        Self { count: 1999, seed: 0, progress: Progress::default() }
    }
}

impl Replicates {
    const MAX_COUNT: usize = 100_000_000;

    /// `count` replicates of seed 0.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `count` is between 1 and 100,000,000, since every result is kept.
    pub fn new(count: usize) -> Result<Self> {
        ensure!(
            (1..=Self::MAX_COUNT).contains(&count),
            InvalidArgument,
            "the number of replicates must be between 1 and {}, not {count}",
            Self::MAX_COUNT
        );
        Ok(Self { count, ..Self::default() })
    }

    floodfreq_core::seed_and_progress! {
        /// Draws from this seed.
        with_seed;
        /// Calls `callback(done, total)` as replicates finish.
        with_progress;
    }

    /// The number of replicates.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Runs `replicate(index, stream)` for each index, and returns the results in that order.
    ///
    /// # Errors
    ///
    /// `Cancelled` if the progress callback asks to stop; `InvalidArgument` if the results do not fit in memory.
    pub fn run<T: Send>(
        &self,
        replicate: impl Fn(usize, &mut Stream) -> T + Sync,
    ) -> Result<Vec<T>> {
        self.run_with(|| (), |(), index, stream| replicate(index, stream))
    }

    /// As [`run`](Self::run), with scratch space that consecutive replicates share instead of each
    /// allocating its own. A result must not depend on what an earlier replicate left there.
    ///
    /// # Errors
    ///
    /// `Cancelled` if the progress callback asks to stop; `InvalidArgument` if the results do not fit in memory.
    pub fn run_with<S, T: Send>(
        &self,
        scratch: impl Fn() -> S + Sync,
        replicate: impl Fn(&mut S, usize, &mut Stream) -> T + Sync,
    ) -> Result<Vec<T>> {
        self.in_batches(1, &|indices, key| {
            let mut scratch = scratch();
            let one = |index: usize| {
                let mut stream = key.clone();
                stream.set_stream(index as u64);
                replicate(&mut scratch, index, &mut stream)
            };
            indices.map(one).collect()
        })
    }

    /// For the other crates: as [`run_with`](Self::run_with), for replicates that are simulated in step.
    #[doc(hidden)]
    pub fn run_in_lanes<S, T: Send>(
        &self,
        scratch: impl Fn() -> S + Sync,
        replicates: impl Fn(&mut S, &mut [Stream; LANES]) -> [T; LANES] + Sync,
    ) -> Result<Vec<T>> {
        self.in_batches(16 * LANES, &|indices, key| {
            let mut scratch = scratch();
            let mut results = Vec::with_capacity(indices.len() + LANES);
            let mut streams = std::array::from_fn(|_| key.clone());
            for first in indices.clone().step_by(LANES) {
                for (stream, index) in streams.iter_mut().zip(first..) {
                    stream.clone_from(key);
                    stream.set_stream(index as u64);
                }
                results.extend(replicates(&mut scratch, &mut streams));
            }
            results.truncate(indices.len());
            results
        })
    }

    /// Shares out the indices among the threads, in batches whose length is a multiple of `step`.
    fn in_batches<T: Send>(
        &self,
        step: usize,
        work: &(dyn Fn(Range<usize>, &Stream) -> Vec<T> + Sync),
    ) -> Result<Vec<T>> {
        let length = self.count.div_ceil(128).min(256).next_multiple_of(step);
        let done = AtomicUsize::new(0);
        let key = Stream::seed_from_u64(self.seed);
        let mut results = self.reserve()?;
        // The batches need as much again.
        drop(self.reserve::<T>()?);
        let batches = parallel::try_map((0..self.count).step_by(length), |first| {
            let batch = work(first..self.count.min(first + length), &key);
            let before = done.fetch_add(batch.len(), Ordering::Relaxed);
            self.progress.report(before + batch.len(), self.count)?;
            Ok(batch)
        })?;
        batches.into_iter().for_each(|batch| results.extend(batch));
        Ok(results)
    }

    /// Room for a result of each replicate, or an error where a plain allocation would abort.
    fn reserve<T>(&self) -> Result<Vec<T>> {
        let mut room = Vec::new();
        ensure!(
            room.try_reserve_exact(self.count).is_ok(),
            InvalidArgument,
            "{} replicates do not fit in memory; use fewer",
            self.count
        );
        Ok(room)
    }
}
