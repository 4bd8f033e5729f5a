//! The large-sample covariance of the estimated moments (Cohn, Lane and Stedinger, 2001).
//!
//! It is worked out for the standardised logarithm X, whose law has mean 0 and variance 1. Matrices are in
//! the raw moments (X, X², X³), or in θ = (μ, σ², γ).

use std::array::from_fn;

use floodfreq_numerics::private::small::{self, Square};

use super::Moments;
use super::record::Span;
use super::truncated::{Standard, moved};

/// PeakFQ takes the size of the skew to lie in this range here.
pub(super) const LEAST_SKEW: f64 = 0.0632456;
const MOST_SKEW: f64 = 1.41;

/// Of the central differences in θ.
const STEP: f64 = 1e-4;

/// What years with these perception thresholds tell of the moments.
pub(super) struct Information {
    skew: f64,
    years: f64,
    /// B: the covariance of a year's Y, which is (X, X², X³) if X is perceptible, and otherwise its mean in
    /// that tail.
    spread: Square<3>,
    /// Σ P(tail) ∂E[Y | tail] / ∂θ: how far a step of the algorithm follows the law that it started from.
    feedback: Square<3>,
}

impl Information {
    pub(super) fn new(perceptions: &[Span], law: Moments) -> Self {
        let skew = law.skew.abs().clamp(LEAST_SKEW, MOST_SKEW).copysign(law.skew);
        let years: f64 = perceptions.iter().map(|span| span.years).sum();
        let [below, standard, above] = [skew - STEP, skew, skew + STEP].map(Standard::new);
        let whole: [f64; 7] = standard.within(f64::NEG_INFINITY, f64::INFINITY);
        let mut spread = from_fn(|i| from_fn(|j| whole[i + j + 2] - whole[i + 1] * whole[j + 1]));
        let mut feedback: Square<3> = [[0.0; 3]; 3];

        for span in perceptions {
            let [lowest, highest] = [span.lower, span.upper].map(|x| (x - law.mean) / law.sd);
            for (lower, upper) in [(f64::NEG_INFINITY, lowest), (highest, f64::INFINITY)] {
                let tail: [f64; 7] = standard.within(lower, upper);
                if tail[0] < 1e-14 {
                    continue;
                }
                let under = |law: &Standard, mean: f64, variance: f64| {
                    let sd = variance.sqrt();
                    moved(law.within((lower - mean) / sd, (upper - mean) / sd), mean, sd)
                };
                let ends = [
                    (under(&standard, -STEP, 1.0), under(&standard, STEP, 1.0)),
                    (under(&standard, 0.0, 1.0 - STEP), under(&standard, 0.0, 1.0 + STEP)),
                    (under(&below, 0.0, 1.0), under(&above, 0.0, 1.0)),
                ];
                let share = span.years / years;
                let mean = |i: usize| tail[i + 1] / tail[0];
                let slope =
                    |power: usize, j: usize| (ends[j].1[power] - ends[j].0[power]) / (2.0 * STEP);
                // What varies within a tail is lost.
                let lost = |i: usize, j: usize| tail[i + j + 2] - mean(i) * tail[j + 1];
                let followed = |i: usize, j: usize| slope(i + 1, j) - mean(i) * slope(0, j);
                spread = from_fn(|i| from_fn(|j| spread[i][j] - share * lost(i, j)));
                feedback = from_fn(|i| from_fn(|j| feedback[i][j] + share * followed(i, j)));
            }
        }
        Self { skew, years, spread, feedback }
    }

    /// R = (I − D)⁻¹ B (I − D)⁻ᵀ / n: the covariance of the estimated raw moments.
    pub(super) fn raw_covariance(&self) -> Square<3> {
        let feedback = small::product(self.feedback, by_raw_moments(self.skew));
        let covariance =
            small::mapped_covariance(small::inverse(less_from_one(feedback)), self.spread);
        covariance.map(|row| row.map(|entry| entry / self.years))
    }

    /// W = det(I − D) over that of its part in μ and σ², with D in θ: the share of the skew that a step takes
    /// from the data and not from the law that it started from.
    pub(super) fn skew_share(&self) -> f64 {
        let own = less_from_one(small::product(by_raw_moments(self.skew), self.feedback));
        small::determinant(own) / (own[0][0] * own[1][1] - own[0][1] * own[1][0])
    }
}

/// ∂θ / ∂(raw moments), at mean 0 and variance 1.
pub(super) fn by_raw_moments(skew: f64) -> Square<3> {
    [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [-3.0, -1.5 * skew, 1.0]]
}

fn less_from_one(matrix: Square<3>) -> Square<3> {
    from_fn(|i| from_fn(|j| f64::from(i == j) - matrix[i][j]))
}
