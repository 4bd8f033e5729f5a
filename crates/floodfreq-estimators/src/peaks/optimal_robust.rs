//! The optimal bias-robust estimator (Hampel and others, 1986, §4.3).
//!
//! It solves Σ w (s − a) = 0 for the scores s of ln σ and ξ. The weight w = min(1, c / ‖s − a‖) caps
//! each peak's influence, in the norm of M = E[w² (s − a)(s − a)ᵀ], and a = E[w s] / E[w] keeps the
//! estimate consistent. For each shape, a and M are found by iteration and the scale by a
//! root search. The shape is the root of what remains.

use std::sync::LazyLock;

use floodfreq_core::{Result, ensure, error};
use floodfreq_numerics::private::special::ShapeMap;
use floodfreq_numerics::roots;
use floodfreq_numerics::vector::{self, Real, Terms};

use super::Excesses;
use crate::likelihood::kernel::Kernel;

/// Expectations are means over the midpoints t of this many cells, where 1 − F = t³.
const NODES: usize = 256;

/// The reduced variates −ln(1 − F) of those midpoints.
static REDUCED: LazyLock<[f64; NODES]> =
    LazyLock::new(|| std::array::from_fn(|i| -3.0 * ((i as f64 + 0.5) / NODES as f64).ln()));

pub(super) fn estimate(excesses: Excesses<'_>, bound: f64) -> Result<[f64; 2]> {
    ensure!(
        (2.0..=100.0).contains(&bound),
        InvalidArgument,
        "the bound on the influence must be from 2 to 100, not {bound}"
    );
    let start = excesses.robust_start()[1];
    let mut weights =
        Weights { kernel: Kernel::new(start), bound, centre: [0.0; 2], norm: [2.0, -1.0, 1.0] };
    let mut scale = f64::NAN;
    let gap = |shape: f64| {
        weights.calibrate(shape);
        let unit = excesses.scale_at_median(shape);
        let pull = |ln_ratio: f64| {
            let inverse_scale = (-ln_ratio).exp() / unit;
            vector::sum(
                &Pull { weights: &weights, threshold: excesses.threshold, inverse_scale },
                excesses.peaks,
            )
        };
        let Ok(ln_ratio) = roots::increasing(|x| -pull(x)[0], 0.0, 0.1, (-30.0, 30.0), 1e-11)
        else {
            return f64::NAN;
        };
        scale = unit * ln_ratio.exp();
        -pull(ln_ratio)[1]
    };
    let shape = roots::increasing(gap, start, 0.05, (-0.99, 20.0), 1e-9).map_err(|_| {
        error!(NoSolution, "the optimal robust estimator has no solution with a shape between -1 and 20; use weighted moments")
    })?;
    Ok([scale, shape])
}

/// The inverse of a symmetric matrix, each given by its upper triangle.
fn invert([a, b, c]: [f64; 3]) -> [f64; 3] {
    [c, -b, a].map(|entry| entry / (a * c - b * b))
}

struct Weights {
    kernel: Kernel,
    bound: f64,
    centre: [f64; 2],
    /// The inverse of M.
    norm: [f64; 3],
}

impl Weights {
    /// Solves for a and M at this shape, starting from their present values.
    fn calibrate(&mut self, shape: f64) {
        self.kernel = Kernel::new(shape);
        for _ in 0..500 {
            let [mass, first, second, m11, m12, m22] =
                vector::sum(&Expectations(self, ShapeMap::new(shape)), &*REDUCED);
            let shift = [first / mass, second / mass];
            let norm = invert([m11, m12, m22]);
            let change = shift[0].abs()
                + shift[1].abs()
                + (norm[0] / self.norm[0] - 1.0).abs()
                + (norm[2] / self.norm[2] - 1.0).abs();
            self.centre = [self.centre[0] + shift[0], self.centre[1] + shift[1]];
            self.norm = norm;
            if change < 1e-9 {
                return;
            }
        }
        self.centre = [f64::NAN; 2];
    }

    /// w and the two components of s − a.
    #[inline(always)]
    fn at<V: Real>(&self, z: V) -> [V; 3] {
        // Beyond an upper bound, w (s − a) keeps the limit that it has there.
        let shape = self.kernel.shape();
        let z = if shape < 0.0 { z.at_most((1e-12 - 1.0) / shape) } else { z };
        let l = self.kernel.beside(z).ln_density::<false>(z);
        let first = -z * l.z - (1.0 + self.centre[0]);
        let second = l.shape - self.centre[1];
        let square = first * (first * self.norm[0] + second * (2.0 * self.norm[1]))
            + second * second * self.norm[2];
        [((square.ln() * -0.5).exp() * self.bound).at_most(1.0), first, second]
    }
}

struct Expectations<'a>(&'a Weights, ShapeMap);

impl Terms<6> for Expectations<'_> {
    #[inline(always)]
    fn at<V: Real>(&self, y: V, index: V) -> [V; 6] {
        let [weight, first, second] = self.0.at(self.1.apply(y));
        let mass = (index + 0.5) * (index + 0.5) * (3.0 / (NODES as f64).powi(3)) * weight;
        let a = mass * first;
        let b = mass * second;
        [mass, a, b, a * first * weight, a * second * weight, b * second * weight]
    }
}

struct Pull<'a> {
    weights: &'a Weights,
    threshold: f64,
    inverse_scale: f64,
}

impl Terms<2> for Pull<'_> {
    #[inline(always)]
    fn at<V: Real>(&self, peak: V, _index: V) -> [V; 2] {
        let [weight, first, second] = self.weights.at((peak - self.threshold) * self.inverse_scale);
        [weight * first, weight * second]
    }
}
