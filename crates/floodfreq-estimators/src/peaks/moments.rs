//! The estimators that match moments of some kind, and their large-sample covariances.
//!
//! Each estimate is [scale, shape].

use floodfreq_core::{Result, ensure, error};
use floodfreq_numerics::private::special::ShapeMap;
use floodfreq_numerics::roots;
use floodfreq_numerics::vector::{self, Real, Terms};

use super::{Excesses, GpdMethod};
use crate::sample::statistics;

pub(super) fn ordinary(excesses: Excesses<'_>) -> [f64; 2] {
    let [mean, deviation, _] = statistics::moments(excesses.peaks);
    let mean = mean - excesses.threshold;
    let ratio = (mean / deviation).powi(2);
    [0.5 * mean * (1.0 + ratio), 0.5 * (1.0 - ratio)]
}

pub(super) fn weighted(mean: f64, l_scale: f64) -> [f64; 2] {
    let ratio = mean / l_scale;
    [mean * (ratio - 1.0), 2.0 - ratio]
}

/// (s + 1) E[X (1 − F)ˢ] = σ / (s + 1 − ξ) is the integral of (1 − F)^(s + 1), where the empirical F
/// is a staircase.
pub(super) fn generalised(excesses: Excesses<'_>) -> [f64; 2] {
    let mut below = 0.0;
    let mut first = 0.0;
    let mut second = 0.0;
    for (i, excess) in excesses.iter().enumerate() {
        let above = 1.0 - i as f64 / excesses.count();
        let area = (excess - below) * above * above;
        below = excess;
        first += area;
        second += area * above.sqrt();
    }
    let distance = 0.5 * second / (first - second);
    [first * distance, 2.0 - distance]
}

/// With b = ξ/σ and y = ln(1 + bx) / b, solves mean exp(r y / ȳ) = 1 / (1 − r). Then σ = ȳ.
pub(super) fn likelihood_moment(excesses: Excesses<'_>, r: f64) -> Result<[f64; 2]> {
    ensure!(
        (-10.0..0.5).contains(&r) && r.abs() >= 1e-3,
        InvalidArgument,
        "the likelihood moment estimator needs r from -10 to below 0.5, and not within 0.001 of 0; {r} was given"
    );
    let largest = excesses.quantile(1.0);
    // The unknown is ln(1 + b × largest), which may be any number.
    let mean_at = |unknown: f64| {
        let logarithm = Logarithm {
            threshold: excesses.threshold,
            inverse_unit: largest.recip(),
            map: ShapeMap::new(unknown.exp_m1()),
        };
        (vector::sum(&logarithm, excesses.peaks)[0] / excesses.count(), logarithm)
    };
    let gap = |unknown| {
        let (mean, logarithm) = mean_at(unknown);
        -(vector::sum(&Power(logarithm, r / mean), excesses.peaks)[0] / excesses.count()
            * (1.0 - r))
            .ln()
    };
    let [scale, shape] = ordinary(excesses);
    let start = (shape / scale * largest).max(-0.95).ln_1p();
    let unknown = roots::increasing(gap, start, 0.5, (-33.0, 300.0), 1e-11).map_err(|_| {
        error!(NoSolution, "the likelihood moment estimate has its upper bound at the largest peak; use weighted moments")
    })?;
    let (mean, logarithm) = mean_at(unknown);
    Ok([mean * largest, mean * logarithm.map.shape()])
}

struct Logarithm {
    threshold: f64,
    inverse_unit: f64,
    map: ShapeMap,
}

impl Terms<1> for Logarithm {
    #[inline(always)]
    fn at<V: Real>(&self, peak: V, _index: V) -> [V; 1] {
        [self.map.invert((peak - self.threshold) * self.inverse_unit)]
    }
}

struct Power(Logarithm, f64);

impl Terms<1> for Power {
    #[inline(always)]
    fn at<V: Real>(&self, peak: V, index: V) -> [V; 1] {
        [(self.0.at(peak, index)[0] * self.1).exp()]
    }
}

/// n times the variance of σ̂/σ, its covariance with the shape, and the variance of the shape
/// (Hosking and Wallis, 1987; Zhang, 2007).
pub(super) fn covariance(method: &GpdMethod, shape: f64) -> Result<[f64; 3]> {
    let at = |coefficients: [f64; 4]| shape.polynomial(&coefficients);
    let (exists, range, factor, entries) = match *method {
        GpdMethod::Moments => {
            let half = 1.0 - 2.0 * shape;
            (
                shape < 0.25,
                "below 0.25",
                (1.0 - shape).powi(2) / (half * (1.0 - 3.0 * shape) * (1.0 - 4.0 * shape)),
                [
                    at([2.0, -12.0, 24.0, 0.0]),
                    -half * at([1.0, -4.0, 12.0, 0.0]),
                    half * half * at([1.0, -1.0, 6.0, 0.0]),
                ],
            )
        }
        GpdMethod::UnbiasedPwm | GpdMethod::BiasedPwm => {
            let two = 2.0 - shape;
            (
                shape < 0.5,
                "below 0.5",
                ((1.0 - 2.0 * shape) * (3.0 - 2.0 * shape)).recip(),
                [
                    at([7.0, -18.0, 11.0, -2.0]),
                    -two * at([2.0, -6.0, 7.0, -2.0]),
                    (1.0 - shape) * two * two * at([1.0, -1.0, 2.0, 0.0]),
                ],
            )
        }
        GpdMethod::LikelihoodMoment { r } => {
            let half = 1.0 - 2.0 * r;
            (
                shape > -0.5,
                "above -0.5",
                half.recip(),
                [
                    2.0 * half + (r - shape).powi(2) + 2.0 * shape,
                    -at([half + r * r, 1.0, 1.0, 0.0]),
                    (1.0 - r) * at([half + r, 2.0, 2.0, 0.0]),
                ],
            )
        }
        _ => {
            return Err(error!(
                Unsupported,
                "there is no formula for the covariance of this estimator; use a bootstrap"
            ));
        }
    };
    ensure!(
        exists,
        NoSolution,
        "this estimator has a covariance only for a shape {range}, and the fit has {shape:.3}; use a bootstrap"
    );
    Ok(entries.map(|entry| factor * entry))
}
