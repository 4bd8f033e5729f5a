//! The pooled prior: a site is its index flood, which is its mean, times a growth curve.
//!
//! The logarithm of the index has the Student law of its prediction, or is flat if there is none. The growth
//! curve's L-CV and shape are jointly normal, and independent of the index. That normal law is cut off where the
//! L-CV is not positive, which no family allows, and where the shape leaves no mean.

use floodfreq_bayes::Prior;
use floodfreq_core::Result;
use floodfreq_distributions::{Continuous, Gev, Gpd, LMoments};
use floodfreq_estimators::Replicates;
use floodfreq_numerics::linalg;
use floodfreq_numerics::random::Stream;
use ndarray::{Axis, arr1};
use rand::RngExt;
use rand_distr::StandardNormal;

use super::spread::Forecast;
use crate::{IndexPrediction, Region};

/// An L-skewness is kept within ± this, where both families can be fitted.
const FURTHEST_L_SKEWNESS: f64 = 0.9;

#[derive(Clone, Debug)]
pub(super) struct Pooled {
    /// Whether the law is the generalised Pareto, and not the GEV.
    is_of_peaks: bool,
    index: Option<IndexPrediction>,
    centre: Growth,
    precision: Precision,
}

/// A growth curve, whose mean is 1.
#[derive(Clone, Copy, Debug)]
struct Growth {
    location: f64,
    scale: f64,
    shape: f64,
    l_cv: f64,
}

/// The inverse of the covariance of the L-CV and the shape.
#[derive(Clone, Copy, Debug)]
struct Precision {
    of_l_cv: f64,
    mixed: f64,
    of_shape: f64,
}

impl Pooled {
    pub(super) fn new(
        group: &Region,
        index: Option<IndexPrediction>,
        replicates: &Replicates,
    ) -> Result<Self> {
        let is_of_peaks = group.rate().is_some();
        let (centre, precision) = if is_of_peaks {
            growth_of::<Gpd>(group, replicates)?
        } else {
            growth_of::<Gev>(group, replicates)?
        };
        Ok(Self { is_of_peaks, index, centre, precision })
    }

    /// A location, scale and shape drawn from the prior, if it is proper and the draw is within its range.
    pub(super) fn draw(&self, rng: &mut Stream) -> Option<[f64; 3]> {
        let prediction = self.index.as_ref()?;
        let index = prediction.index() * prediction.draw_error(rng)?;

        // The shape from its marginal law, and then the L-CV given that shape.
        let Precision { of_l_cv, mixed, of_shape } = self.precision;
        let mut normal = || rng.sample::<f64, _>(StandardNormal);
        let shape_error = normal() / (of_shape - mixed * mixed / of_l_cv).sqrt();
        let l_cv = self.centre.l_cv + normal() / of_l_cv.sqrt() - mixed / of_l_cv * shape_error;
        let shape = self.centre.shape + shape_error;

        let [standard_mean, standard_l_scale] = self.standard_l_moments(shape);
        let scale = index * l_cv / standard_l_scale;
        let location = index - scale * standard_mean;
        (has_mean(shape) && scale > 0.0).then_some([location, scale, shape])
    }

    /// λ₁ and λ₂ at location 0 and scale 1, without the cost of the higher ones.
    fn standard_l_moments(&self, shape: f64) -> [f64; 2] {
        if self.is_of_peaks {
            return [1.0 / (1.0 - shape), 1.0 / (2.0 - shape) / (1.0 - shape)];
        }
        Gev::mean_and_l_scale(shape)
    }
}

impl Prior for Pooled {
    fn ln_density(&self, [location, scale, shape]: [f64; 3]) -> f64 {
        let [standard_mean, standard_l_scale] = self.standard_l_moments(shape);
        let index = location + scale * standard_mean;
        if !(has_mean(shape) && index > 0.0) {
            return f64::NEG_INFINITY;
        }
        let ln_index = index.ln();
        let l_cv = scale * standard_l_scale / index;

        let of_index = self.index.as_ref().map_or(0.0, |law| law.ln_density(ln_index));
        let of_growth =
            -0.5 * self.precision.square(l_cv - self.centre.l_cv, shape - self.centre.shape);
        // The Jacobian of ln index and the L-CV in the location and the scale is standard_l_scale / index².
        of_index + of_growth + standard_l_scale.ln() - 2.0 * ln_index
    }

    fn typical(&self) -> Option<[f64; 3]> {
        let index = self.index.as_ref()?.index();
        let Growth { location, scale, shape, .. } = self.centre;
        Some([index * location, index * scale, shape])
    }
}

impl Precision {
    /// The square of the Mahalanobis distance of these departures from the centre.
    fn square(self, l_cv: f64, shape: f64) -> f64 {
        self.of_l_cv * l_cv * l_cv + 2.0 * self.mixed * l_cv * shape + self.of_shape * shape * shape
    }
}

/// The centre and the precision of the growth curve, in the family `D`.
fn growth_of<D: Continuous>(
    group: &Region,
    replicates: &Replicates,
) -> Result<(Growth, Precision)> {
    let Forecast { l_cv, l_skewness, covariance } =
        Forecast::new(group, growth_curve::<D>, replicates)?;
    let law = growth_curve::<D>(l_cv, l_skewness)?;
    let centre = Growth { location: law.location(), scale: law.scale(), shape: law.shape(), l_cv };

    // The delta method takes the covariance from the L-skewness to the shape: entry (i, j) is multiplied by
    // slopes i and j.
    let slopes = arr1(&[1.0, slope_of_shape::<D>(l_cv, l_skewness)?]);
    let covariance = covariance * &slopes * slopes.view().insert_axis(Axis(1));
    let inverse = linalg::positive_inverse(covariance.view())?;
    let precision =
        Precision { of_l_cv: inverse[[0, 0]], mixed: inverse[[0, 1]], of_shape: inverse[[1, 1]] };
    Ok((centre, precision))
}

/// The law of mean 1 that has these ratios.
fn growth_curve<D: Continuous>(l_cv: f64, l_skewness: f64) -> Result<D> {
    let l_skewness = l_skewness.clamp(-FURTHEST_L_SKEWNESS, FURTHEST_L_SKEWNESS);
    D::from_l_moments(&LMoments::new(1.0, l_cv, &[l_skewness])?)
}

/// How fast the shape rises with the L-skewness, by a central difference.
fn slope_of_shape<D: Continuous>(l_cv: f64, l_skewness: f64) -> Result<f64> {
    const STEP: f64 = 0.005;
    let furthest = FURTHEST_L_SKEWNESS - 2.0 * STEP;
    let middle = l_skewness.clamp(-furthest, furthest);
    let above = growth_curve::<D>(l_cv, middle + STEP)?;
    let below = growth_curve::<D>(l_cv, middle - STEP)?;
    Ok((above.shape() - below.shape()) / (2.0 * STEP))
}

/// From a shape of 1 on, both families have an infinite mean, and so no index flood.
fn has_mean(shape: f64) -> bool {
    shape < 1.0
}
