//! The deviance of a series cut into segments of constant mean: its least value, and its posterior
//! moments.
//!
//! Each value is normal about its segment's mean, with its own variance plus a common one.

use floodfreq_numerics::roots;

/// Standardised values, and the variance of each one's measurement.
pub(super) struct Series {
    pub(super) values: Vec<f64>,
    pub(super) variances: Vec<f64>,
    pub(super) shortest: usize,
}

/// A segmentation and its deviance.
#[derive(Clone)]
pub(super) struct Cut {
    /// From 0 to the length of the series.
    pub(super) edges: Vec<usize>,
    pub(super) common_variance: f64,
    pub(super) deviance: f64,
}

/// Keeps the deviance of a perfect fit finite.
const LEAST_VARIANCE: f64 = 1e-9;

/// For weights w at one common variance, each of which is one over a value's whole variance.
pub(super) struct Sums {
    /// Of w, w x and w x², up to each place.
    running: Vec<[f64; 3]>,
    /// The sum of −ln w, which is the part of the deviance that no cut changes.
    ln_variances: f64,
}

pub(super) struct Segment {
    /// The sum of its weights.
    weight: f64,
    /// Its weighted mean.
    pub(super) mean: f64,
    /// The weighted sum of the squares about that.
    squares: f64,
}

impl Sums {
    pub(super) fn segment(&self, start: usize, end: usize) -> Segment {
        let [w, wx, wxx] = std::array::from_fn(|i| self.running[end][i] - self.running[start][i]);
        Segment { weight: w, mean: wx / w, squares: wxx - wx * wx / w }
    }
}

impl Series {
    pub(super) fn sums(&self, common_variance: f64) -> Sums {
        let mut running = vec![[0.0; 3]];
        let mut ln_variances = 0.0;
        for (i, (x, variance)) in self.values.iter().zip(&self.variances).enumerate() {
            let w = (variance + common_variance).recip();
            let [a, b, c] = running[i];
            running.push([a + w, b + w * x, c + w * x * x]);
            ln_variances -= w.ln();
        }
        Sums { running, ln_variances }
    }

    /// The best cut into `count` segments, by turns over the edges and the common variance.
    pub(super) fn best_cut(&self, count: usize) -> Cut {
        let mut cut = self.with_best_variance(self.best_edges(count, 1.0));
        for _ in 0..20 {
            let next = self.with_best_variance(self.best_edges(count, cut.common_variance));
            if next.deviance >= cut.deviance {
                break;
            }
            cut = next;
        }
        cut
    }

    /// Exact, by dynamic programming.
    fn best_edges(&self, count: usize, common_variance: f64) -> Vec<usize> {
        let sums = self.sums(common_variance);
        let layers = self.recurse(count, (0.0, 0), |before, starts, end| {
            let costs = starts.filter_map(|start| {
                let (cost_before, _) = before[start]?;
                Some((cost_before + sums.segment(start, end).squares, start))
            });
            costs.min_by(|(a, _), (b, _)| a.total_cmp(b))
        });
        let mut edges = vec![self.values.len(); count + 1];
        for k in (0..count).rev() {
            edges[k] = layers[k + 1][edges[k + 1]].map_or(0, |(_, start)| start);
        }
        edges
    }

    /// For each number of segments and each end, what `extend` makes of the possible starts of the
    /// last segment.
    fn recurse<T: Copy>(
        &self,
        count: usize,
        empty: T,
        extend: impl Fn(&[Option<T>], std::ops::Range<usize>, usize) -> Option<T>,
    ) -> Vec<Vec<Option<T>>> {
        let n = self.values.len();
        let mut layers = vec![(0..=n).map(|end| (end == 0).then_some(empty)).collect::<Vec<_>>()];
        for k in 0..count {
            let layer = (0..=n)
                .map(|end| extend(&layers[k], 0..(end + 1).saturating_sub(self.shortest), end));
            layers.push(layer.collect());
        }
        layers
    }

    fn with_best_variance(&self, edges: Vec<usize>) -> Cut {
        let slope = |ln_variance: f64| {
            let sums = self.sums(ln_variance.exp());
            let of_segment = |edge: &[usize]| {
                let mean = sums.segment(edge[0], edge[1]).mean;
                let weight = |i: usize| (self.variances[i] + ln_variance.exp()).recip();
                (edge[0]..edge[1])
                    .map(|i| weight(i) - (weight(i) * (self.values[i] - mean)).powi(2))
                    .sum::<f64>()
            };
            edges.windows(2).map(of_segment).sum()
        };
        let common_variance =
            roots::increasing(slope, 0.0, 0.5, (LEAST_VARIANCE.ln(), 50.0), 1e-10)
                .map_or(LEAST_VARIANCE, f64::exp);
        let sums = self.sums(common_variance);
        let deviance = sums.ln_variances
            + edges.windows(2).map(|edge| sums.segment(edge[0], edge[1]).squares).sum::<f64>();
        Cut { edges, common_variance, deviance }
    }

    /// The posterior mean of the deviance plus half its variance (Gelman and others, 2004), under
    /// flat priors on the means, the edges and the common standard deviation.
    ///
    /// The means are integrated in closed form, the edges by recursion, and the standard deviation
    /// on a grid about that of the `best` cut.
    pub(super) fn information_criterion(&self, best: &Cut) -> f64 {
        const NODES: usize = 40;
        let n = self.values.len();
        let count = best.edges.len() - 1;
        let total = n as f64 / self.sums(best.common_variance).segment(0, n).weight;
        // Seven standard errors of the logarithm of a variance, to either side.
        let factor = (7.0 * (2.0 / n as f64).sqrt()).exp();
        let [low, high] = [factor.recip(), factor]
            .map(|f| (best.common_variance + total * (f - 1.0)).max(0.0).sqrt());
        let at_nodes = (0..NODES).filter_map(|node| {
            let sums = self.sums((low + (high - low) * (node as f64 + 0.5) / NODES as f64).powi(2));
            let first = Mixture {
                ln_weight: -0.5 * sums.ln_variances,
                mean: sums.ln_variances,
                variance: 0.0,
            };
            let layers = self.recurse(count, first, |before, starts, end| {
                let extended = starts.filter_map(|start| {
                    let before = before[start]?;
                    let Segment { weight, squares, .. } = sums.segment(start, end);
                    // An uncertain mean adds a χ² with one degree of freedom.
                    let ln_weight = before.ln_weight - 0.5 * (squares + weight.ln());
                    Some(Mixture {
                        ln_weight,
                        mean: before.mean + squares + 1.0,
                        variance: before.variance + 2.0,
                    })
                });
                extended.reduce(Mixture::merge)
            });
            layers[count][n]
        });
        at_nodes.reduce(Mixture::merge).map_or(f64::INFINITY, |all| all.mean + 0.5 * all.variance)
    }
}

/// The weight of a set of segmentations, and the moments of the deviance over it.
#[derive(Clone, Copy)]
struct Mixture {
    ln_weight: f64,
    mean: f64,
    variance: f64,
}

impl Mixture {
    fn merge(self, other: Self) -> Self {
        let (large, small) =
            if self.ln_weight >= other.ln_weight { (self, other) } else { (other, self) };
        let ratio = (small.ln_weight - large.ln_weight).exp();
        let share = ratio / (1.0 + ratio);
        let apart = small.mean - large.mean;
        Self {
            ln_weight: large.ln_weight + ratio.ln_1p(),
            mean: large.mean + share * apart,
            variance: (1.0 - share) * (large.variance + share * apart * apart)
                + share * small.variance,
        }
    }
}
