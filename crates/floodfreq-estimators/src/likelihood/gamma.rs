//! The probabilities of the Pearson III's reduced variate y, and how they change with its shape.
//!
//! With ξ half the skewness, 1 + ξz = exp(ξy) is a gamma variate of mean 1 and shape 1/ξ². At ξ = 0,
//! y is standard normal. It has no end points, so a difference in ξ never leaves the support.

use floodfreq_numerics::Expansion;
use floodfreq_numerics::private::special::{ShapeMap, StandardGamma, Tails};

/// The incomplete gamma function has no handy derivative in its shape, so those are central
/// differences over this step. They are good to about 1e-8.
const STEP: f64 = 1e-4;

/// The y that has these tails.
pub(super) fn quantile(tails: Tails, shape: f64) -> f64 {
    let gamma = StandardGamma::new(2.0 * shape);
    let z = if shape < 0.0 { -gamma.quantile(tails.swapped()) } else { gamma.quantile(tails) };
    ShapeMap::new(shape).invert(z)
}

/// t = −ln F(y), and its first two derivatives in y.
pub(super) fn frequency_in_y(y: f64, shape: f64) -> [f64; 3] {
    let gamma = StandardGamma::new(2.0 * shape);
    let z = ShapeMap::new(shape).apply(y);
    let (tails, ln_density) = if shape < 0.0 {
        (gamma.tails(-z).swapped(), gamma.ln_pdf(-z))
    } else {
        (gamma.tails(z), gamma.ln_pdf(z))
    };
    let frequency = if tails.lower < 0.5 { -tails.lower.ln() } else { -(-tails.upper).ln_1p() };
    // The density of y over F. The slope of that density is −z times itself.
    let hazard = (ln_density + shape * y + frequency).exp();
    [frequency, -hazard, hazard * (z + hazard)]
}

/// ln t, as a function of (y, ξ).
pub(super) fn ln_frequency(y: f64, shape: f64) -> Expansion<2> {
    let in_y = |shape: f64| {
        let [y] = Expansion::variables([y]);
        y.through(frequency_in_y(y.value, shape)).ln()
    };
    let below = in_y(shape - STEP);
    let here = in_y(shape);
    let above = in_y(shape + STEP);
    let slope = (above - below) / (2.0 * STEP);
    let curvature = (above.value - 2.0 * here.value + below.value) / (STEP * STEP);
    Expansion {
        value: here.value,
        gradient: [here.gradient[0], slope.value],
        hessian: [[here.hessian[0][0], slope.gradient[0]], [slope.gradient[0], curvature]],
    }
}

/// y and its first two derivatives in ξ when t is held, by implicit differentiation.
pub(super) fn at_same_probability(y: f64, shape: f64) -> [f64; 3] {
    let Expansion { gradient: [by_y, by_shape], hessian, .. } = ln_frequency(y, shape);
    let [[y_y, y_shape], [_, shape_shape]] = hessian;
    let slope = -by_shape / by_y;
    let curvature = -(shape_shape + slope * (2.0 * y_shape + slope * y_y)) / by_y;
    [y, slope, curvature]
}
