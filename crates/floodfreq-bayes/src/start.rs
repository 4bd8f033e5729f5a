//! Where a chain starts, and the units of its coordinates. No posterior depends on either.

use floodfreq_core::{Result, ensure, error};
use floodfreq_estimators::private::Parameters;
use floodfreq_estimators::{Evidence, Sample};
use floodfreq_samplers::Target;

use crate::Family;
use crate::density::Density;
use crate::frame::Units;

/// Whether the shape is a coordinate, or is held at the prior's point mass or at 0.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    Free,
    Fixed,
}

impl Shape {
    pub(crate) fn free_if(is_free: bool) -> Self {
        if is_free { Self::Free } else { Self::Fixed }
    }
}

impl Density {
    /// The first of some likely points that is possible.
    pub(crate) fn start(&self, shape: Shape) -> Result<Vec<f64>> {
        /// Tried after 0 and the prior's own.
        const OTHER_SHAPES: [f64; 9] = [0.1, -0.1, 0.25, -0.25, 0.45, -0.45, 0.7, -0.7, 1.2];
        /// A wider law takes in more floods.
        const WIDENINGS: [f64; 4] = [1.0, 3.0, 10.0, 100.0];
        const JUST_BELOW: f64 = 0.99;

        let Units { origin, unit } = self.units;
        let [typical_location, typical_scale, typical_shape] =
            self.prior.typical().unwrap_or([origin, unit, 0.0]);
        let lowest = self.evidence.exact().first().map_or(origin, |&x| self.family.variable(x));
        // Those of the data, those of the prior, and mixtures of the two.
        let locations_and_scales = [
            (origin, unit),
            (typical_location, typical_scale),
            (origin, typical_scale),
            (typical_location, unit),
            (JUST_BELOW * lowest, typical_scale),
        ];
        let shapes = match shape {
            Shape::Free => [&[0.0, typical_shape][..], &OTHER_SHAPES].concat(),
            Shape::Fixed => vec![self.fixed_shape],
        };
        for widening in WIDENINGS {
            for (location, scale) in locations_and_scales {
                for &own in &shapes {
                    let parameters = Parameters { location, scale: widening * scale, shape: own };
                    let mut point = self.frame.coordinates(parameters);
                    // Each period starts at its stated threshold and its middle length.
                    point.resize(self.shape_index, 0.0);
                    point.extend((shape == Shape::Free).then_some(own));
                    if self.ln_density(&point).is_finite() {
                        return Ok(point);
                    }
                }
            }
        }
        Err(error!(NoSolution, "the prior and the evidence seem to allow no parameters in common"))
    }
}

impl Units {
    /// Roughly the location and the scale that suit the gauged values, at a shape of 0.
    pub(crate) fn of_gauged(family: Family, evidence: &Evidence) -> Result<Self> {
        // Each law's scale over its L-scale: 1 / ln 2, √π and 2.
        const GUMBEL_SCALE: f64 = 1.44;
        const NORMAL_SCALE: f64 = 1.77;
        const EXPONENTIAL_SCALE: f64 = 2.0;
        // How many L-scales a Gumbel's location lies below its mean: Euler's constant over ln 2.
        const GUMBEL_OFFSET: f64 = 0.83;

        let n = evidence.exact().len();
        ensure!(
            n >= 4,
            TooFewValues,
            "a Bayesian fit needs at least 4 exact values or a prior that is proper in every parameter, and there are {n}"
        );
        let values: Vec<f64> = evidence.exact().iter().map(|&flow| family.variable(flow)).collect();
        let l_moments = Sample::new(&values)?.l_moments();
        let mean = l_moments.l1();
        let l_scale = l_moments.l2();
        let (origin, unit) = match family {
            Family::Gev | Family::Gumbel => {
                (mean - GUMBEL_OFFSET * l_scale, GUMBEL_SCALE * l_scale)
            }
            Family::GeneralisedLogistic => (mean, l_scale),
            Family::GeneralisedNormal | Family::Pearson3 | Family::LogPearson3 => {
                (mean, NORMAL_SCALE * l_scale)
            }
            Family::Gpd | Family::Exponential => {
                let (threshold, _) = evidence.threshold_and_years().unwrap_or_default();
                (threshold, mean - threshold)
            }
            Family::GpdWithLocation => {
                let scale = EXPONENTIAL_SCALE * l_scale;
                // The least of n exponential values lies about scale / n above the location.
                (values[0] - scale / n as f64, scale)
            }
        };
        Ok(Self { origin, unit })
    }
}
