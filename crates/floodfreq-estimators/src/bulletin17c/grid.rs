//! Eight laws that stand for the sampling distribution of the moments: Cohn's quadrature.
//!
//! The mean and the skew have the two nodes of a normal law, and the variance the two of a gamma law.

use std::array::from_fn;

use floodfreq_core::{Result, ensure};
use floodfreq_numerics::private::small::{self, Square};

use super::Moments;
use super::covariance::{Information, by_raw_moments};
use super::record::Span;

/// PeakFQ takes the skew to lie within this of zero here.
const MOST_SKEW: f64 = 1.5;

/// The lower triangle of a symmetric matrix, whose rows and columns these are.
type Entries = [f64; 6];
const PLACES: [(usize, usize); 6] = [(0, 0), (1, 0), (1, 1), (2, 0), (2, 1), (2, 2)];

/// S, the covariance of the standardised moments, as its Cholesky factor in the order σ², μ, γ: what each of
/// three independent variates adds to each moment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    variance: f64,
    mean: [f64; 2],
    skew: [f64; 3],
}

/// One law of a grid.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub(super) weight: f64,
    pub(super) law: Moments,
}

impl Grid {
    /// The grid whose raw moments have the covariance R that these years give them.
    ///
    /// The delta method would move a limit by up to 260%, so Newton's method goes on from it. A step is halved
    /// until S is a covariance. In a short and much censored record the search can end at that edge, short of R, as
    /// PeakFQ's does.
    pub(super) fn new(perceptions: &[Span], law: Moments) -> Result<Self> {
        const TOLERANCE: f64 = 1e-9;
        const MOST_STEPS: usize = 50;
        const MOST_HALVINGS: i32 = 20;
        let skew = law.skew.clamp(-MOST_SKEW, MOST_SKEW);
        let raw = Information::new(perceptions, law).raw_covariance();
        let misfit = |entries: Entries| {
            let found = Self::from_covariance(entries).raw_covariance(skew);
            PLACES.map(|(i, j)| (found[i][j] - raw[i][j]) / (raw[i][i] * raw[j][j]).sqrt())
        };
        let is_finite = |misfit: &Entries| misfit.iter().all(|x| x.is_finite());

        let by_delta_method = small::mapped_covariance(by_raw_moments(skew), raw);
        let mut entries = PLACES.map(|(i, j)| by_delta_method[i][j]);
        let mut here = misfit(entries);
        ensure!(
            is_finite(&here),
            NoSolution,
            "the exact floods are too few for the sampling error of the moments to be found"
        );
        for _ in 0..MOST_STEPS {
            if here.iter().all(|x| x.abs() < TOLERANCE) {
                break;
            }
            let step = newton_step(misfit, entries, here);
            let shortened = |halvings| from_fn(|i| entries[i] - step[i] * 0.5f64.powi(halvings));
            let mut tried = (0..MOST_HALVINGS).map(shortened).map(|own| (own, misfit(own)));
            let Some(next) = tried.find(|(_, misfit)| is_finite(misfit)) else { break };
            (entries, here) = next;
        }
        Ok(Self::from_covariance(entries))
    }

    /// The variance of the skew.
    pub(super) fn skew_variance(&self) -> f64 {
        self.skew.iter().map(|part| part * part).sum()
    }

    /// That of a skew which is this share of the station's, and for the rest a regional one of this error.
    pub(super) fn weighted(self, station_share: f64, regional_sd: f64) -> Self {
        let [with_variance, with_mean, own] = self.skew.map(|part| station_share * part);
        Self {
            skew: [with_variance, with_mean, own.hypot((1.0 - station_share) * regional_sd)],
            ..self
        }
    }

    /// The eight laws around this one.
    pub(super) fn around(&self, law: Moments) -> [Node; 8] {
        // The two-point rule of a gamma variate of shape α = 1 / v², standardised.
        let v = self.variance;
        let root = (1.0 + v * v).sqrt();
        from_fn(|corner| {
            let [first, second, third] =
                [1, 2, 4].map(|bit| if corner & bit == 0 { -1.0 } else { 1.0 });
            let gamma = v + first * root;
            let law = Moments {
                mean: law.mean + law.sd * (self.mean[0] * gamma + self.mean[1] * second),
                sd: law.sd * (1.0 + v * gamma).sqrt(),
                skew: law.skew
                    + self.skew[0] * gamma
                    + self.skew[1] * second
                    + self.skew[2] * third,
            };
            Node { weight: (1.0 - first * v / root) / 8.0, law }
        })
    }

    fn raw_covariance(&self, skew: f64) -> Square<3> {
        let nodes = self.around(Moments { mean: 0.0, sd: 1.0, skew });
        let raw = nodes.map(|Node { law: Moments { mean, sd, skew }, .. }| {
            [mean, sd * sd + mean * mean, skew * sd.powi(3) + mean * (3.0 * sd * sd + mean * mean)]
        });
        let weights = nodes.map(|node| node.weight);
        let means: [f64; 3] = from_fn(|i| (0..8).map(|k| weights[k] * raw[k][i]).sum());
        let away = raw.map(|raw| from_fn::<f64, 3, _>(|i| raw[i] - means[i]));
        from_fn(|i| from_fn(|j| (0..8).map(|k| weights[k] * away[k][i] * away[k][j]).sum()))
    }

    /// It is not finite unless the entries are those of a covariance.
    fn from_covariance(entries: Entries) -> Self {
        let [mean_mean, mean_variance, variance_variance, mean_skew, variance_skew, skew_skew] =
            entries;
        let variance = variance_variance.sqrt();
        let mean_first = mean_variance / variance;
        let skew_first = variance_skew / variance;
        let mean_second = (mean_mean - mean_first.powi(2)).sqrt();
        let skew_second = (mean_skew - skew_first * mean_first) / mean_second;
        let skew_third = (skew_skew - skew_first.powi(2) - skew_second.powi(2)).sqrt();
        Self {
            variance,
            mean: [mean_first, mean_second],
            skew: [skew_first, skew_second, skew_third],
        }
    }
}

/// What to take from `point`, where `f` is `here`, to reach its root. The slopes are forward differences.
fn newton_step(f: impl Fn(Entries) -> Entries, point: Entries, here: Entries) -> Entries {
    const STEP: f64 = 1e-8;
    let columns = from_fn(|j| {
        let there = f(from_fn(|i| point[i] + STEP * f64::from(i == j)));
        from_fn(|i| (there[i] - here[i]) / STEP)
    });
    small::solve(small::transpose(columns), here)
}
