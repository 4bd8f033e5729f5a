//! The pooled prior.

use floodfreq_bayes::Prior;
use floodfreq_core::Result;
use floodfreq_distributions::{Continuous, Gev, Gpd, LMoments};
use floodfreq_estimators::Replicates;
use floodfreq_numerics::linalg;
use floodfreq_numerics::random::Stream;
use ndarray::{Array1, Array2, Axis, arr1, s};
use rand::RngExt;
use rand_distr::StandardNormal;

use crate::region::centre;
use crate::{IndexPrediction, Region};

/// The least variance between sites, in any direction of L-CV and L-skewness. A dozen records cannot
/// show that a region is more homogeneous than this.
const FLOOR: f64 = 0.02 * 0.02;

#[derive(Clone, Debug)]
pub(super) struct Pooled {
    peaks: bool,
    index: Option<IndexPrediction>,
    /// The growth curve at the centre, whose mean is 1.
    growth: [f64; 3],
    l_cv: f64,
    /// Of the L-CV and the shape.
    precision: [f64; 3],
}

impl Pooled {
    pub(super) fn new(
        group: &Region,
        index: Option<IndexPrediction>,
        replicates: &Replicates,
    ) -> Result<Self> {
        if group.rate().is_some() {
            Self::of_family::<Gpd>(group, index, replicates)
        } else {
            Self::of_family::<Gev>(group, index, replicates)
        }
    }

    fn of_family<D: Continuous>(
        group: &Region,
        index: Option<IndexPrediction>,
        replicates: &Replicates,
    ) -> Result<Self> {
        let weights = group.weights();
        let law =
            |t: f64, t3: f64| D::from_l_moments(&LMoments::new(1.0, t, &[t3.clamp(-0.9, 0.9)])?);
        let observed = arr1(&describe(&group.ratios(), &weights));
        let simulated = Array2::from(group.simulate(
            &law(observed[0], observed[1])?,
            replicates,
            |ratios| describe(ratios, &weights),
        )?);
        let expected = simulated.sum_axis(Axis(0)) / simulated.nrows() as f64;
        let errors = &simulated.slice(s![.., ..2]) - &expected.slice(s![..2]);
        let of_mean = errors.t().dot(&errors) / (errors.nrows() - 1) as f64;

        let concentration: f64 = weights.iter().map(|weight| weight * weight).sum();
        let excess = (&observed - &expected) / (1.0 - concentration);
        let (variances, directions) = linalg::symmetric_eigen(
            ndarray::arr2(&[[excess[2], excess[3]], [excess[3], excess[4]]]).view(),
        )?;
        // An excess within its own noise is mostly chance, so it is shrunk by its reliability.
        let shrunk = variances.iter().zip(directions.columns()).map(|(&excess, d)| {
            let along = simulated.slice(s![.., 2..]).dot(&arr1(&[
                d[0] * d[0],
                2.0 * d[0] * d[1],
                d[1] * d[1],
            ]));
            let noise = along.var(1.0) / (1.0 - concentration).powi(2);
            (excess.powi(3) / (excess * excess + noise)).max(FLOOR)
        });
        let between = (&directions * &Array1::from_iter(shrunk)).dot(&directions.t());

        let [l_cv, t3] = [0, 1].map(|k| 2.0 * observed[k] - expected[k]);
        let growth = law(l_cv, t3)?;
        let t3 = t3.clamp(-0.89, 0.89);
        let slopes: Array1<f64> =
            arr1(&[1.0, (law(l_cv, t3 + 0.005)?.shape() - law(l_cv, t3 - 0.005)?.shape()) / 0.01]);
        let covariance = (between * (1.0 + concentration) + of_mean)
            * &slopes
            * slopes.view().insert_axis(Axis(1));
        let inverse = linalg::positive_inverse(covariance.view())?;
        Ok(Self {
            peaks: group.rate().is_some(),
            index,
            growth: [growth.location(), growth.scale(), growth.shape()],
            l_cv,
            precision: [inverse[[0, 0]], inverse[[0, 1]], inverse[[1, 1]]],
        })
    }

    /// Parameters drawn from the prior, if it is proper and the draw is within its range.
    pub(super) fn draw(&self, rng: &mut Stream) -> Option<[f64; 3]> {
        let prediction = self.index.as_ref()?;
        let index = prediction.index() * prediction.draw_error(rng)?;
        let ([a, b, c], mut normal) = (self.precision, || rng.sample::<f64, _>(StandardNormal));
        let y = normal() / (c - b * b / a).sqrt();
        let (l_cv, shape) = (self.l_cv + normal() / a.sqrt() - b / a * y, self.growth[2] + y);
        let [mean, l_scale] = self.standard_l_moments(shape);
        let scale = index * l_cv / l_scale;
        (shape < 1.0 && scale > 0.0).then_some([index - scale * mean, scale, shape])
    }

    /// λ₁ and λ₂ at location 0 and scale 1, without the cost of the higher ones.
    fn standard_l_moments(&self, shape: f64) -> [f64; 2] {
        if self.peaks {
            return [1.0, 1.0 / (2.0 - shape)].map(|x| x / (1.0 - shape));
        }
        Gev::mean_and_l_scale(shape)
    }
}

/// The weighted means of t and t₃, and their weighted variances and covariance between sites.
fn describe(ratios: &[[f64; 3]], weights: &[f64]) -> [f64; 5] {
    let centre = centre(ratios, weights);
    let product = |j: usize, k: usize| {
        ratios
            .iter()
            .zip(weights)
            .map(|(own, weight)| weight * (own[j] - centre[j]) * (own[k] - centre[k]))
            .sum()
    };
    [centre[0], centre[1], product(0, 0), product(0, 1), product(1, 1)]
}

impl Prior for Pooled {
    fn ln_density(&self, [location, scale, shape]: [f64; 3]) -> f64 {
        let [mean, l_scale] = self.standard_l_moments(shape);
        let index = location + scale * mean;
        if !(shape < 1.0 && index > 0.0) {
            return f64::NEG_INFINITY;
        }
        let ([a, b, c], x, y) =
            (self.precision, scale * l_scale / index - self.l_cv, shape - self.growth[2]);
        let ln_index = index.ln();
        let of_index = self.index.as_ref().map_or(0.0, |law| {
            -0.5 * (law.freedom + 1.0)
                * ((ln_index - law.ln_index).powi(2) / (law.variance * law.freedom)).ln_1p()
        });
        // The Jacobian from location and scale to ln index and L-CV.
        of_index - 0.5 * (a * x * x + 2.0 * b * x * y + c * y * y) + l_scale.ln() - 2.0 * ln_index
    }

    fn typical(&self) -> Option<[f64; 3]> {
        self.index
            .as_ref()
            .map(|law| [law.index() * self.growth[0], law.index() * self.growth[1], self.growth[2]])
    }
}
