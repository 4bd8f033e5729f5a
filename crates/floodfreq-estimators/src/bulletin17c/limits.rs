//! Cohn's confidence limits (Cohn, Lane and Stedinger, 2001).
//!
//! A level y and its standard error s are estimated from the same floods, and rise together. Both are worked
//! out at each law of a grid, and the limits allow for their covariance.

use std::array::from_fn;
use std::f64::consts::PI;

use floodfreq_core::{Confidence, FrequencyCurve, Result, ReturnPeriod};
use floodfreq_distributions::Pearson3;
use floodfreq_numerics::private::special::student_upper_quantile;

use super::Moments;
use super::grid::{Grid, Node};

/// A law, the eight around it, and the eight around each of those.
#[derive(Debug)]
pub(super) struct Nested {
    law: Moments,
    outer: [Node; 8],
    inner: Vec<[Node; 8]>,
}

impl Nested {
    /// `grid` gives the sampling error of the moments if a law is the true one.
    pub(super) fn new(law: Moments, grid: impl Fn(Moments) -> Result<Grid>) -> Result<Self> {
        let outer = grid(law)?.around(law);
        let inner =
            outer.iter().map(|node| Ok(grid(node.law)?.around(node.law))).collect::<Result<_>>()?;
        Ok(Self { law, outer, inner })
    }

    /// The logarithms of the lower and the upper limit.
    pub(super) fn limits(&self, period: ReturnPeriod, confidence: Confidence) -> Result<[f64; 2]> {
        const LEAST_FREEDOM: f64 = 5.0;
        const LEAST_DIVISOR: f64 = 0.5;
        let factor =
            FrequencyFactor::new(period, self.inner.iter().flatten().map(|node| node.law.skew))?;
        let levels = |nodes: &[Node; 8]| {
            nodes.map(|Node { law, .. }| law.mean + law.sd * factor.at(law.skew))
        };
        let y = levels(&self.outer);
        let s = from_fn(|i| {
            let own = levels(&self.inner[i]);
            covariance(&self.inner[i], own, own).sqrt()
        });

        let variance = covariance(&self.outer, y, y);
        let beta = covariance(&self.outer, y, s) / variance;
        let unexplained = covariance(&self.outer, s, s) - beta * beta * variance;
        let freedom = (0.5 * variance / unexplained.max(0.0)).max(LEAST_FREEDOM);
        let t = student_upper_quantile(confidence.tail(), freedom);
        let estimate =
            Pearson3::new(self.law.mean, self.law.sd, self.law.skew)?.return_level(period);
        Ok([-t, t].map(|t| estimate + t * variance.sqrt() / (1.0 - beta * t).max(LEAST_DIVISOR)))
    }
}

fn covariance(nodes: &[Node; 8], a: [f64; 8], b: [f64; 8]) -> f64 {
    let average = |values: [f64; 8]| -> f64 {
        nodes.iter().zip(values).map(|(node, x)| node.weight * x).sum()
    };
    let mean_a = average(a);
    let mean_b = average(b);
    average(from_fn(|i| (a[i] - mean_a) * (b[i] - mean_b)))
}

/// K of one period as a Chebyshev series in the skew, which takes 12 quantiles in place of 72.
struct FrequencyFactor {
    centre: f64,
    radius: f64,
    coefficients: [f64; Self::TERMS],
}

impl FrequencyFactor {
    const TERMS: usize = 12;

    /// Over the range of these skews.
    fn new(period: ReturnPeriod, skews: impl Iterator<Item = f64> + Clone) -> Result<Self> {
        let least = skews.clone().fold(f64::INFINITY, f64::min);
        let most = skews.fold(f64::NEG_INFINITY, f64::max);
        let centre = 0.5 * (least + most);
        let radius = (0.5 * (most - least)).max(0.01);
        let mut coefficients = [0.0; Self::TERMS];
        for i in 0..Self::TERMS {
            let x = (PI * (i as f64 + 0.5) / Self::TERMS as f64).cos();
            let factor = Pearson3::new(0.0, 1.0, centre + radius * x)?.return_level(period);
            for (coefficient, polynomial) in coefficients.iter_mut().zip(chebyshev(x)) {
                *coefficient += 2.0 * factor * polynomial / Self::TERMS as f64;
            }
        }
        coefficients[0] *= 0.5;
        Ok(Self { centre, radius, coefficients })
    }

    fn at(&self, skew: f64) -> f64 {
        self.coefficients
            .iter()
            .zip(chebyshev((skew - self.centre) / self.radius))
            .map(|(c, t)| c * t)
            .sum()
    }
}

/// T₀(x), T₁(x), …
fn chebyshev(x: f64) -> impl Iterator<Item = f64> {
    let pairs = std::iter::successors(Some((1.0, x)), move |&(a, b)| Some((b, 2.0 * x * b - a)));
    pairs.map(|(own, _)| own)
}
