//! R-hat and effective sample sizes, for equally long chains laid end to end.

use floodfreq_numerics::private::parallel;
use floodfreq_numerics::private::special::normal_quantile;
use ndarray::aview1;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Diagnostics {
    pub(crate) r_hat: f64,
    pub(crate) bulk: f64,
    pub(crate) tail: f64,
}

impl Diagnostics {
    pub(crate) const PERFECT: Self = Self { r_hat: 1.0, bulk: f64::INFINITY, tail: f64::INFINITY };
    const STUCK: Self = Self { r_hat: f64::INFINITY, bulk: 0.0, tail: 0.0 };

    pub(crate) fn new(values: &[f64], chains: usize, pooled: bool) -> Self {
        if pooled {
            let each = values.chunks(values.len() / chains);
            let each = parallel::map(each, |chain| Self::new(chain, 1, false));
            let total = |part: fn(&Self) -> f64| each.iter().map(part).sum::<f64>();
            return Self {
                r_hat: total(|d| d.r_hat) / chains as f64,
                bulk: total(|d| d.bulk),
                tail: total(|d| d.tail),
            };
        }
        let runs = sorted_runs(values);
        if runs[0].value == runs[runs.len() - 1].value || values.iter().any(|x| x.is_nan()) {
            return Self::STUCK;
        }
        let quantile = |p: f64| {
            let mut passed = 0;
            let reached = runs.iter().find(|run| {
                passed += run.length as usize;
                passed as f64 >= p * values.len() as f64
            });
            reached.map_or(f64::NAN, |run| run.value)
        };
        let mut scores = vec![0.0; values.len()];
        fill_normal_scores(&runs, &mut scores);
        let halves = Halves::new(&scores, chains);
        let r_hat = halves.r_hat();
        let bulk = halves.effective_draws();
        fill_normal_scores(&folded(&runs, quantile(0.5)), &mut scores);
        let r_hat = r_hat.max(Halves::new(&scores, chains).r_hat());
        let tail = [0.05, 0.95].map(quantile).map(|limit| {
            scores.iter_mut().zip(values).for_each(|(score, &x)| *score = f64::from(x <= limit));
            // A limit at the largest value is an atom, which is known as well as the bulk is.
            if limit < runs[runs.len() - 1].value {
                Halves::new(&scores, chains).effective_draws()
            } else {
                bulk
            }
        });
        Self { r_hat, bulk, tail: tail[0].min(tail[1]) }
    }

    pub(crate) fn worse(self, other: Self) -> Self {
        Self {
            r_hat: self.r_hat.max(other.r_hat),
            bulk: self.bulk.min(other.bulk),
            tail: self.tail.min(other.tail),
        }
    }
}

/// The effective sample size for the mean of `values`.
pub(crate) fn effective_draws(values: &[f64], chains: usize, pooled: bool) -> f64 {
    if pooled {
        values
            .chunks(values.len() / chains)
            .map(|chain| Halves::new(chain, 1).effective_draws())
            .sum()
    } else {
        Halves::new(values, chains).effective_draws()
    }
}

/// A value that a chain kept for some iterations. Sorting these is quicker than sorting the draws.
#[derive(Clone, Copy)]
struct Run {
    value: f64,
    start: u32,
    length: u32,
}

fn sorted_runs(values: &[f64]) -> Vec<Run> {
    let mut start = 0;
    let run = |same: &[f64]| {
        start += same.len() as u32;
        Run { value: same[0], start: start - same.len() as u32, length: same.len() as u32 }
    };
    let mut runs: Vec<Run> = values.chunk_by(|a, b| a == b).map(run).collect();
    runs.sort_unstable_by(|a, b| a.value.total_cmp(&b.value));
    runs
}

/// The runs as distances from `median`, in order.
fn folded(runs: &[Run], median: f64) -> Vec<Run> {
    let (below, above) = runs.split_at(runs.partition_point(|run| run.value < median));
    let mut runs: Vec<Run> = below
        .iter()
        .rev()
        .chain(above)
        .map(|&run| Run { value: (run.value - median).abs(), ..run })
        .collect();
    // The stable sort merges the two ordered halves in one pass.
    runs.sort_by(|a, b| a.value.total_cmp(&b.value));
    runs
}

fn fill_normal_scores(runs: &[Run], scores: &mut [f64]) {
    let mut smaller = 0.0;
    let inverse = (scores.len() as f64 + 0.25).recip();
    for tied in runs.chunk_by(|a, b| a.value == b.value) {
        let count = f64::from(tied.iter().map(|run| run.length).sum::<u32>());
        let score = normal_quantile((smaller + 0.5 * count + 0.125) * inverse);
        tied.iter().for_each(|run| scores[run.start as usize..][..run.length as usize].fill(score));
        smaller += count;
    }
}

/// The two halves of each chain, each less its own mean.
struct Halves {
    centred: Vec<f64>,
    length: usize,
    /// The mean variance within a half.
    within: f64,
    /// The estimate of the whole variance, which counts that between the halves.
    total: f64,
}

impl Halves {
    /// Beyond this lag it is quicker to go on with the means of batches.
    const LONGEST_LAG: usize = 64;
    const BATCH: usize = 8;

    fn new(values: &[f64], chains: usize) -> Self {
        let whole = values.len() / chains;
        Self::of(
            values
                .chunks(whole)
                .flat_map(|chain| [&chain[..whole / 2], &chain[whole - whole / 2..]]),
            whole / 2,
        )
    }

    fn of<'a>(halves: impl Iterator<Item = &'a [f64]>, length: usize) -> Self {
        let mut centred = Vec::new();
        let mut means = Vec::new();
        let n = length as f64;
        for half in halves {
            let mean = aview1(half).sum() / n;
            centred.extend(half.iter().map(|x| x - mean));
            means.push(mean);
        }
        let biased = aview1(&centred).dot(&aview1(&centred)) / centred.len() as f64;
        Self {
            centred,
            length,
            within: biased * n / (n - 1.0),
            total: biased + aview1(&means).var(1.0),
        }
    }

    fn r_hat(&self) -> f64 {
        (self.total / self.within).sqrt()
    }

    fn effective_draws(&self) -> f64 {
        let count = self.centred.len() as f64;
        if self.total > 0.0 {
            count / self.correlation_time().max(count.log10().recip())
        } else {
            0.0
        }
    }

    /// Geyer's (1992) initial monotone sum of pairs of autocorrelations.
    fn correlation_time(&self) -> f64 {
        let correlation = |lag: usize| {
            let products = self
                .centred
                .chunks(self.length)
                .map(|half| aview1(&half[lag..]).dot(&aview1(&half[..self.length - lag])));
            1.0 - (self.within - products.sum::<f64>() / self.centred.len() as f64) / self.total
        };
        let mut time = -1.0;
        let mut previous = f64::INFINITY;
        for lag in (0..self.length - 1).step_by(2) {
            if lag >= Self::LONGEST_LAG && self.length >= 4 * Self::LONGEST_LAG {
                return self.time_from_batches();
            }
            previous =
                previous.min(if lag == 0 { 1.0 } else { correlation(lag) } + correlation(lag + 1));
            if previous <= 0.0 {
                break;
            }
            time += 2.0 * previous;
        }
        time
    }

    fn time_from_batches(&self) -> f64 {
        let batches =
            self.centred.chunks(self.length).flat_map(|half| half.chunks_exact(Self::BATCH));
        let means: Vec<f64> =
            batches.map(|batch| batch.iter().sum::<f64>() / Self::BATCH as f64).collect();
        let length = self.length / Self::BATCH;
        let mut coarse = Self::of(means.chunks(length), length);
        coarse.total += self.total - self.within * (1.0 - (self.length as f64).recip());
        Self::BATCH as f64 * coarse.correlation_time() * coarse.total / self.total
    }
}
