//! Proposals that move every coordinate at once, shaped by a learnt mean and covariance.
//!
//! A random walk explores any target. A draw from a Student distribution, independent of the present
//! point, crosses a near-normal one in a single step. The two are mixed.

use floodfreq_numerics::random::{Stream, open_uniform};
use floodfreq_numerics::{linalg, vector};
use ndarray::{Array2, ArrayView2, Axis};
use rand::RngExt;
use rand_distr::StandardNormal;

/// The degrees of freedom. A χ² with six is −2 ln of a product of three uniforms.
const FREEDOM: f64 = 6.0;

/// A point x is mean + factor × w, and proposals are made in w.
#[derive(Clone)]
pub(crate) struct Block {
    pub(crate) mean: Vec<f64>,
    /// The lower Cholesky factor of the covariance, row by row.
    factor: Vec<f64>,
    white: Vec<f64>,
    proposed: Vec<f64>,
    pub(crate) step: f64,
    pub(crate) independent_share: f64,
}

impl Block {
    /// From draws, one a row, unless they do not vary in every direction.
    pub(crate) fn learn(draws: ArrayView2<'_, f64>) -> Option<Self> {
        let count = draws.nrows() as f64;
        let dimension = draws.ncols();
        let mean = draws.mean_axis(Axis(0))?;
        let centred = &draws - &mean;
        let deviations = centred.map_axis(Axis(0), |column| (column.dot(&column) / count).sqrt());
        // Correlations, so that the units of the coordinates do not matter.
        let scaled = centred / &deviations;
        let correlation = scaled.t().dot(&scaled) / count + 1e-10 * Array2::<f64>::eye(dimension);
        let factor = linalg::cholesky(correlation.view()).ok()? * deviations.insert_axis(Axis(1));
        Some(Self {
            mean: mean.to_vec(),
            factor: factor.iter().copied().collect(),
            white: vec![0.0; dimension],
            proposed: vec![0.0; dimension],
            step: 2.38 / (dimension as f64).sqrt(),
            independent_share: 0.5,
        })
    }

    /// Takes `point` as the present one.
    pub(crate) fn place(&mut self, point: &[f64]) {
        for (i, row) in self.factor.chunks_exact(point.len()).enumerate() {
            self.white[i] = (point[i] - self.mean[i] - dot(&row[..i], &self.white)) / row[i];
        }
    }

    /// Fills `point` with a proposal, and returns the log ratio of the proposal densities.
    #[inline]
    pub(crate) fn propose(
        &mut self,
        independent: bool,
        rng: &mut Stream,
        point: &mut [f64],
    ) -> f64 {
        let (kept, spread) = if independent {
            let uniforms = open_uniform(rng) * open_uniform(rng) * open_uniform(rng);
            (0.0, (-0.5 * FREEDOM / uniforms.ln()).sqrt())
        } else {
            (1.0, self.step)
        };
        for (i, row) in self.factor.chunks_exact(point.len()).enumerate() {
            self.proposed[i] = kept * self.white[i] + spread * rng.sample::<f64, _>(StandardNormal);
            point[i] = self.mean[i] + dot(&row[..=i], &self.proposed);
        }
        if !independent {
            return 0.0;
        }
        let ratio = (FREEDOM + dot(&self.proposed, &self.proposed))
            / (FREEDOM + dot(&self.white, &self.white));
        0.5 * (FREEDOM + point.len() as f64) * ratio.ln()
    }

    /// Independent draws from the Student distribution, one after another, and their log densities up to a
    /// constant.
    pub(crate) fn draw_many(&self, count: usize, rng: &mut Stream) -> (Vec<f64>, Vec<f64>) {
        let dimension = self.mean.len();
        let uniforms = |_| open_uniform(rng) * open_uniform(rng) * open_uniform(rng);
        let mut ln_uniforms: Vec<f64> = (0..count).map(uniforms).collect();
        vector::ln(&mut ln_uniforms);
        let normals: Vec<f64> =
            (0..count * dimension).map(|_| rng.sample(StandardNormal)).collect();

        let mut points = vec![0.0; count * dimension];
        let mut ln_densities = vec![0.0; count];
        for (k, normals) in normals.chunks_exact(dimension).enumerate() {
            let variance = -0.5 * FREEDOM / ln_uniforms[k];
            let spread = variance.sqrt();
            for (i, row) in self.factor.chunks_exact(dimension).enumerate() {
                points[k * dimension + i] = self.mean[i] + spread * dot(row, normals);
            }
            ln_densities[k] = FREEDOM + variance * dot(normals, normals);
        }
        vector::ln(&mut ln_densities);
        ln_densities.iter_mut().for_each(|own| *own *= -0.5 * (FREEDOM + dimension as f64));
        (points, ln_densities)
    }

    #[inline]
    pub(crate) fn accept(&mut self) {
        std::mem::swap(&mut self.white, &mut self.proposed);
    }
}

#[inline]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
