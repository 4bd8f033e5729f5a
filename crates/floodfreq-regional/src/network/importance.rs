//! Adaptive importance sampling in three dimensions, for a posterior that is nearly normal.
//!
//! The proposal is a multivariate Student law, which once or twice takes the weighted moments of a small sample. The
//! draws are then resampled, so that they are equally likely.

use floodfreq_estimators::Replicates;
use floodfreq_numerics::linalg;
use floodfreq_numerics::random::{Stream, open_uniform, stream};
use ndarray::{Array1, Array2, Axis, arr1};
use rand::RngExt;
use rand_distr::StandardNormal;

const PILOTS: usize = 2;
const PILOT_DRAWS: usize = 300;
/// A pilot with fewer effective draws says nothing of the moments.
const FEWEST_EFFECTIVE: f64 = 20.0;
/// The most draws for each effective one.
const MOST_WASTE: usize = 8;
/// Of the proposal. Its χ² is the sum of three exponentials.
const FREEDOM: f64 = 6.0;

/// Roughly where the posterior lies.
pub(super) struct Guess {
    pub(super) centre: [f64; 3],
    pub(super) variances: [f64; 3],
}

struct Draw<T> {
    point: [f64; 3],
    ln_weight: f64,
    outcome: T,
}

/// `target` gives a point's log density, and what is wanted of that point. The result is `None` if the weights
/// are too uneven.
pub(super) fn sample<T: Copy>(
    target: &impl Fn([f64; 3]) -> Option<(f64, T)>,
    guess: Guess,
    wanted: &Replicates,
) -> Option<Vec<T>> {
    let rng = &mut stream(wanted.seed(), 0);
    let count = wanted.count();
    let mut proposal = Proposal::new(guess.centre, Array2::from_diag(&arr1(&guess.variances)))?;
    for _ in 0..PILOTS {
        let pilot = proposal.draws(target, PILOT_DRAWS, rng);
        proposal = Proposal::like(&pilot).unwrap_or(proposal);
        if effective_count(&weights(&pilot)) > 0.5 * PILOT_DRAWS as f64 {
            break;
        }
    }

    let mut draws = Vec::new();
    let mut made = 0;
    let mut batch = count;
    while made < MOST_WASTE * count {
        draws.extend(proposal.draws(target, batch, rng));
        made += batch;
        let weights = weights(&draws);
        let effective = effective_count(&weights);
        if effective >= count as f64 {
            return Some(resampled(&draws, &weights, count, rng));
        }
        // What is still needed at this yield, and a little more.
        let needed = made as f64 * (1.02 * count as f64 / effective - 1.0);
        batch = (needed as usize).clamp(1, count);
    }
    None
}

struct Proposal {
    centre: [f64; 3],
    /// The Cholesky factor of its scale matrix.
    factor: [[f64; 3]; 3],
}

impl Proposal {
    fn new(centre: [f64; 3], scale: Array2<f64>) -> Option<Self> {
        let lower = linalg::cholesky(scale.view()).ok()?;
        Some(Self {
            centre,
            factor: std::array::from_fn(|i| std::array::from_fn(|j| lower[[i, j]])),
        })
    }

    fn like<T>(draws: &[Draw<T>]) -> Option<Self> {
        let weights = weights(draws);
        if effective_count(&weights) < FEWEST_EFFECTIVE {
            return None;
        }
        let points = Array2::from_shape_fn([draws.len(), 3], |(i, k)| draws[i].point[k]);
        let mean = points.t().dot(&weights);
        let away = points - &mean;
        let covariance = (&away * &weights.insert_axis(Axis(1))).t().dot(&away);
        Self::new([mean[0], mean[1], mean[2]], covariance)
    }

    /// Without those at which the target has no density.
    fn draws<T>(
        &self,
        target: &impl Fn([f64; 3]) -> Option<(f64, T)>,
        count: usize,
        rng: &mut Stream,
    ) -> Vec<Draw<T>> {
        let draw = |_| {
            let chi_square =
                -2.0 * (open_uniform(rng) * open_uniform(rng) * open_uniform(rng)).ln();
            let stretch = (FREEDOM / chi_square).sqrt();
            let z: [f64; 3] =
                std::array::from_fn(|_| stretch * rng.sample::<f64, _>(StandardNormal));
            let dot = |row: [f64; 3]| row[0] * z[0] + row[1] * z[1] + row[2] * z[2];
            let point = std::array::from_fn(|i| self.centre[i] + dot(self.factor[i]));
            let (ln_density, outcome) = target(point)?;
            let ln_proposal = -0.5 * (FREEDOM + 3.0) * (1.0 + dot(z) / FREEDOM).ln();
            ln_density.is_finite().then_some(Draw {
                point,
                ln_weight: ln_density - ln_proposal,
                outcome,
            })
        };
        (0..count).filter_map(draw).collect()
    }
}

/// They sum to 1.
fn weights<T>(draws: &[Draw<T>]) -> Array1<f64> {
    let largest = draws.iter().map(|draw| draw.ln_weight).fold(f64::NEG_INFINITY, f64::max);
    let weights: Array1<f64> = draws.iter().map(|draw| (draw.ln_weight - largest).exp()).collect();
    &weights / weights.sum()
}

fn effective_count(weights: &Array1<f64>) -> f64 {
    if weights.is_empty() { 0.0 } else { weights.dot(weights).recip() }
}

/// Systematic resampling: `count` evenly spaced marks along the cumulative weight.
fn resampled<T: Copy>(
    draws: &[Draw<T>],
    weights: &Array1<f64>,
    count: usize,
    rng: &mut Stream,
) -> Vec<T> {
    let mut chosen = Vec::with_capacity(count);
    let mut reached = open_uniform(rng);
    for (draw, weight) in draws.iter().zip(weights) {
        reached += weight * count as f64;
        chosen.resize((reached as usize).min(count), draw.outcome);
    }
    chosen
}
