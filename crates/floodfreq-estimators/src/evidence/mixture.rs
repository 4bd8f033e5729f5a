//! Many GEV, generalised logistic or generalised Pareto curves at once, as a posterior needs them.

use floodfreq_core::ReturnPeriod;
use floodfreq_distributions::Continuous;
use floodfreq_numerics::private::lanes::{RowFunction, map_rows};
use floodfreq_numerics::vector::{self, Real};

use super::ExtremeValueCurve;

/// Stands for a shape of 0, so that one formula serves.
const LEAST_SHAPE: f64 = 1e-100;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Gev,
    Logistic,
    /// Poisson peaks have the GEV's curve, moved by the logarithm of their rate and cut at their location.
    Peaks,
}

/// The parameters of the curves, in columns.
pub(super) struct Mixture {
    kind: Kind,
    locations: Vec<f64>,
    scales: Vec<f64>,
    shapes: Vec<f64>,
    /// They are 0 for annual maxima.
    ln_rates: Vec<f64>,
}

impl Mixture {
    /// `None` unless they are all of one of those kinds.
    pub(super) fn new(curves: &[ExtremeValueCurve]) -> Option<Self> {
        let (kind, ..) = describe(curves.first()?)?;
        let [mut locations, mut scales, mut shapes, mut ln_rates] =
            [(); 4].map(|()| vec![0.0; curves.len()]);
        for (i, curve) in curves.iter().enumerate() {
            let (_, [location, scale, shape], rate) =
                describe(curve).filter(|own| own.0 == kind)?;
            locations[i] = location;
            scales[i] = scale;
            shapes[i] = shape;
            ln_rates[i] = rate;
        }
        if kind == Kind::Peaks {
            vector::ln(&mut ln_rates);
        }
        Some(Self { kind, locations, scales, shapes, ln_rates })
    }

    /// Their means over the curves.
    pub(super) fn exceedance_and_density(&self, level: f64) -> [f64; 2] {
        let is_logistic = self.kind == Kind::Logistic;
        let least_reduced = if self.kind == Kind::Peaks { 0.0 } else { f64::NEG_INFINITY };
        let mut columns = [(); 2].map(|()| vec![0.0; self.shapes.len()]);
        map_rows(
            &Exceedance { level, is_logistic, least_reduced },
            [&self.locations, &self.scales, &self.shapes, &self.ln_rates],
            columns.each_mut().map(Vec::as_mut_slice),
        );
        columns.map(|each| ndarray::aview1(&each).sum() / each.len() as f64)
    }
}

/// Its kind, its parameters and any rate.
#[inline]
fn describe(curve: &ExtremeValueCurve) -> Option<(Kind, [f64; 3], f64)> {
    fn of(law: &impl Continuous) -> [f64; 3] {
        let shape = if law.shape().abs() < LEAST_SHAPE { LEAST_SHAPE } else { law.shape() };
        [law.location(), law.scale(), shape]
    }
    match curve {
        ExtremeValueCurve::Maxima(law) => Some((Kind::Gev, of(law), 0.0)),
        ExtremeValueCurve::GeneralisedLogistic(law) => Some((Kind::Logistic, of(law), 0.0)),
        ExtremeValueCurve::Peaks(curve) if curve.process().dispersion() == 1.0 => {
            Some((Kind::Peaks, of(curve.peaks()), curve.process().rate()))
        }
        _ => None,
    }
}

/// That of each curve. `None` unless they would make a [`Mixture`], and for a period whose levels are end points.
pub(super) fn levels(curves: &[ExtremeValueCurve], period: ReturnPeriod) -> Option<Vec<f64>> {
    let (kind, ..) = describe(curves.first()?)?;
    let odds = if kind == Kind::Logistic { period.rate().exp_m1() } else { period.rate() };
    let reduced = Some(-odds.ln()).filter(|reduced| reduced.is_finite())?;

    // One column goes from any rate to the reduced variate y, to exp(ξy) − 1, and to the level.
    let mut column = vec![0.0; curves.len()];
    if kind == Kind::Peaks {
        for (place, curve) in column.iter_mut().zip(curves) {
            *place = describe(curve)?.2;
        }
        vector::ln(&mut column);
    }
    for (place, curve) in column.iter_mut().zip(curves) {
        let (_, [_, _, shape], _) = describe(curve).filter(|own| own.0 == kind)?;
        let y = if kind == Kind::Peaks { (*place + reduced).max(0.0) } else { reduced };
        *place = shape * y;
    }
    vector::exp_m1(&mut column);
    for (place, curve) in column.iter_mut().zip(curves) {
        let (_, [location, scale, shape], _) = describe(curve)?;
        *place = location + scale * (*place / shape);
    }
    Some(column)
}

struct Exceedance {
    level: f64,
    is_logistic: bool,
    least_reduced: f64,
}

impl RowFunction<4, 2> for Exceedance {
    /// From the reduced variate y = ln(1 + ξz) / ξ, which is infinite beyond an end point.
    #[inline(always)]
    fn at<V: Real>(&self, [location, scale, shape, ln_rate]: [V; 4]) -> [V; 2] {
        /// It stands for an infinite y, and keeps the exponential on its quick path.
        const FAR: f64 = 650.0;
        let product = shape * (self.level - location) / scale;
        let is_inside = product.above(-1.0);
        let zero = product.constant(0.0);
        let beyond = zero.constant(FAR).replace(shape.above(0.0), -FAR);
        let y = V::select(is_inside, V::select(is_inside, product, zero).ln_1p() / shape, beyond);
        let frequency = (ln_rate - y.at_least(self.least_reduced.max(-FAR))).exp();
        let (exceedance, density_of_y) = if self.is_logistic {
            let exceedance = frequency / (frequency + 1.0);
            (exceedance, exceedance * (1.0 - exceedance))
        } else {
            let exceedance = -(-frequency).exp_m1();
            (exceedance, frequency * (1.0 - exceedance))
        };
        let density = density_of_y / (scale * (product + 1.0));
        [exceedance, V::select(is_inside & y.above(self.least_reduced), density, zero)]
    }
}
