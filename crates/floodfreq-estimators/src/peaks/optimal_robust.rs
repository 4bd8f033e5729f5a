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
    let [_, start] = excesses.robust_start();
    // The inverse of the exponential's information.
    let norm = Symmetric { of_scale: 2.0, mixed: -1.0, of_shape: 1.0 };
    let mut weights =
        Weights { kernel: Kernel::new(start), bound, centre: Scores::both(0.0), norm };
    let mut scale = f64::NAN;
    let gap = |shape: f64| {
        weights.calibrate(shape);
        let unit = excesses.scale_at_median(shape);
        // Σ w (s − a), at a scale of unit × exp(ln_ratio).
        let sums = |ln_ratio: f64| {
            let inverse_scale = (-ln_ratio).exp() / unit;
            let terms =
                WeightedScores { weights: &weights, threshold: excesses.threshold, inverse_scale };
            let [of_scale, of_shape] = vector::sum(&terms, excesses.peaks);
            Scores { of_scale, of_shape }
        };
        let Ok(ln_ratio) = roots::increasing(|x| -sums(x).of_scale, 0.0, 0.1, (-30.0, 30.0), 1e-11)
        else {
            return f64::NAN;
        };
        scale = unit * ln_ratio.exp();
        -sums(ln_ratio).of_shape
    };
    let shape = roots::increasing(gap, start, 0.05, (-0.99, 20.0), 1e-9).map_err(|_| {
        error!(NoSolution, "the optimal robust estimator has no solution with a shape between -1 and 20; use weighted moments")
    })?;
    Ok([scale, shape])
}

/// The derivatives of a log density in ln σ and in ξ, or a mean or a sum of those.
#[derive(Clone, Copy)]
struct Scores<V = f64> {
    of_scale: V,
    of_shape: V,
}

impl Scores {
    fn both(value: f64) -> Self {
        Self { of_scale: value, of_shape: value }
    }
}

/// A symmetric matrix over those two.
#[derive(Clone, Copy)]
struct Symmetric {
    of_scale: f64,
    mixed: f64,
    of_shape: f64,
}

impl Symmetric {
    fn inverse(self) -> Self {
        let determinant = self.of_scale * self.of_shape - self.mixed * self.mixed;
        Self {
            of_scale: self.of_shape / determinant,
            mixed: -self.mixed / determinant,
            of_shape: self.of_scale / determinant,
        }
    }
}

struct Weights {
    kernel: Kernel,
    /// c.
    bound: f64,
    /// a.
    centre: Scores,
    /// The inverse of M.
    norm: Symmetric,
}

impl Weights {
    /// Solves for a and M at this shape, starting from their present values.
    fn calibrate(&mut self, shape: f64) {
        const MOST_ROUNDS: usize = 500;
        const TOLERANCE: f64 = 1e-9;
        self.kernel = Kernel::new(shape);
        for _ in 0..MOST_ROUNDS {
            let expectations = Expectations { weights: self, map: ShapeMap::new(shape) };
            let [weight, in_scale, in_shape, of_scale, mixed, of_shape] =
                vector::sum(&expectations, &*REDUCED);
            let shift = Scores { of_scale: in_scale / weight, of_shape: in_shape / weight };
            let norm = Symmetric { of_scale, mixed, of_shape }.inverse();
            let change = shift.of_scale.abs()
                + shift.of_shape.abs()
                + (norm.of_scale / self.norm.of_scale - 1.0).abs()
                + (norm.of_shape / self.norm.of_shape - 1.0).abs();
            self.centre.of_scale += shift.of_scale;
            self.centre.of_shape += shift.of_shape;
            self.norm = norm;
            if change < TOLERANCE {
                return;
            }
        }
        self.centre = Scores::both(f64::NAN);
    }

    /// w and s − a, for a standardised excess.
    #[inline(always)]
    fn at<V: Real>(&self, z: V) -> (V, Scores<V>) {
        // Beyond an upper bound, w (s − a) keeps the limit that it has there.
        let shape = self.kernel.shape();
        let z = if shape < 0.0 { z.at_most((1e-12 - 1.0) / shape) } else { z };
        let ln_density = self.kernel.beside(z).ln_density::<false>(z);
        let of_scale = -z * ln_density.z - (1.0 + self.centre.of_scale);
        let of_shape = ln_density.shape - self.centre.of_shape;
        let norm = self.norm;
        let square = of_scale * (of_scale * norm.of_scale + of_shape * (2.0 * norm.mixed))
            + of_shape * of_shape * norm.of_shape;
        let weight = (self.bound / square.sqrt()).at_most(1.0);
        (weight, Scores { of_scale, of_shape })
    }
}

/// E[w], the two entries of E[w (s − a)], and the three of M.
struct Expectations<'a> {
    weights: &'a Weights,
    map: ShapeMap,
}

impl Terms<6> for Expectations<'_> {
    #[inline(always)]
    fn at<V: Real>(&self, y: V, index: V) -> [V; 6] {
        let (weight, Scores { of_scale, of_shape }) = self.weights.at(self.map.apply(y));
        // The cell's probability is 3t² dt.
        let mass = (index + 0.5) * (index + 0.5) * (3.0 / (NODES as f64).powi(3)) * weight;
        let in_scale = mass * of_scale;
        let in_shape = mass * of_shape;
        let mixed = in_scale * of_shape * weight;
        [
            mass,
            in_scale,
            in_shape,
            in_scale * of_scale * weight,
            mixed,
            in_shape * of_shape * weight,
        ]
    }
}

/// w (s − a) of a peak.
struct WeightedScores<'a> {
    weights: &'a Weights,
    threshold: f64,
    inverse_scale: f64,
}

impl Terms<2> for WeightedScores<'_> {
    #[inline(always)]
    fn at<V: Real>(&self, peak: V, _index: V) -> [V; 2] {
        let (weight, scores) = self.weights.at((peak - self.threshold) * self.inverse_scale);
        [weight * scores.of_scale, weight * scores.of_shape]
    }
}
