//! Many GEV or generalised logistic curves at once, on the vector path, as a posterior needs them.

use floodfreq_core::ReturnPeriod;
use floodfreq_distributions::Continuous;
use floodfreq_numerics::vector::{self, Real, RowFunction};

use super::ExtremeValueCurve;

/// The parameters of the curves, in columns.
pub(super) struct Mixture {
    is_logistic: bool,
    locations: Vec<f64>,
    scales: Vec<f64>,
    shapes: Vec<f64>,
}

impl Mixture {
    /// `None` unless they are all of one of those families.
    pub(super) fn new(curves: &[ExtremeValueCurve]) -> Option<Self> {
        /// Stands for a shape of 0, so that one formula serves.
        const LEAST_SHAPE: f64 = 1e-100;
        let is_logistic = match curves.first()? {
            ExtremeValueCurve::Maxima(_) => false,
            ExtremeValueCurve::GeneralisedLogistic(_) => true,
            _ => return None,
        };
        let column = || Vec::with_capacity(curves.len());
        let mut mixture =
            Self { is_logistic, locations: column(), scales: column(), shapes: column() };
        for curve in curves {
            let (location, scale, shape) = match (curve, is_logistic) {
                (ExtremeValueCurve::Maxima(law), false) => {
                    (law.location(), law.scale(), law.shape())
                }
                (ExtremeValueCurve::GeneralisedLogistic(law), true) => {
                    (law.location(), law.scale(), law.shape())
                }
                _ => return None,
            };
            mixture.locations.push(location);
            mixture.scales.push(scale);
            mixture.shapes.push(if shape.abs() < LEAST_SHAPE { LEAST_SHAPE } else { shape });
        }
        Some(mixture)
    }

    /// That of each curve. `None` for a period whose levels are end points.
    pub(super) fn levels(&self, period: ReturnPeriod) -> Option<Vec<f64>> {
        let reduced = -if self.is_logistic { period.rate().exp_m1() } else { period.rate() }.ln();
        let [levels] = reduced.is_finite().then(|| self.map(&Level { reduced }))?;
        Some(levels)
    }

    /// Their means over the curves.
    pub(super) fn exceedance_and_density(&self, level: f64) -> [f64; 2] {
        let columns = self.map(&Exceedance { level, is_logistic: self.is_logistic });
        columns.map(|each| ndarray::aview1(&each).sum() / each.len() as f64)
    }

    fn map<const N: usize>(&self, function: &impl RowFunction<3, N>) -> [Vec<f64>; N] {
        let mut columns: [Vec<f64>; N] = std::array::from_fn(|_| vec![0.0; self.shapes.len()]);
        let outputs = columns.each_mut().map(Vec::as_mut_slice);
        vector::map_rows(function, [&self.locations, &self.scales, &self.shapes], outputs);
        columns
    }
}

struct Level {
    /// The reduced variate y of the period.
    reduced: f64,
}

impl RowFunction<3, 1> for Level {
    #[inline(always)]
    fn at<V: Real>(&self, [location, scale, shape]: [V; 3]) -> [V; 1] {
        [location + scale * ((shape * self.reduced).exp_m1() / shape)]
    }
}

struct Exceedance {
    level: f64,
    is_logistic: bool,
}

impl RowFunction<3, 2> for Exceedance {
    /// From the reduced variate y = ln(1 + ξz) / ξ, which is infinite beyond an end point.
    #[inline(always)]
    fn at<V: Real>(&self, [location, scale, shape]: [V; 3]) -> [V; 2] {
        let product = (shape * (-location + self.level) / scale).at_least(-1.0);
        let y = product.ln_1p() / shape;
        let (exceedance, density_of_y) = if self.is_logistic {
            let exceedance = (y.exp() + 1.0).recip();
            (exceedance, exceedance * (-exceedance + 1.0))
        } else {
            let frequency = (-y).exp();
            let exceedance = -(-frequency).exp_m1();
            (exceedance, frequency * (-exceedance + 1.0))
        };
        // Beyond an end point this is NaN.
        let density = density_of_y / (scale * (product + 1.0));
        [exceedance, V::select(density.above(0.0), density, y.constant(0.0))]
    }
}
