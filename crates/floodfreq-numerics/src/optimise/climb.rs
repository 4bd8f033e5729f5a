//! The state of one search by Newton's method.

use floodfreq_core::{Error, Result, error};

use super::{Maximum, Newton, dot};
use crate::Expansion;

const MAX_ITERATIONS: usize = 200;
const MAX_BACKTRACKS: usize = 40;
/// A step must gain this share of what its slope promises (Armijo, 1966).
const SUFFICIENT_GAIN: f64 = 1e-4;

/// A search that asks for the function at one [`trial`](Self::trial) point after another.
#[derive(Clone, Copy, Debug)]
pub struct Climb<const N: usize> {
    newton: Newton<N>,
    /// The best point so far, and the function's value and gradient there.
    point: [f64; N],
    value: f64,
    gradient: [f64; N],
    /// From there to the trial point, before any bound shortens it.
    step: [f64; N],
    iterations: usize,
    backtracks: usize,
}

impl<const N: usize> Climb<N> {
    pub(super) fn new(newton: Newton<N>, start: [f64; N]) -> Self {
        Self {
            newton,
            point: start,
            value: f64::NEG_INFINITY,
            gradient: [0.0; N],
            step: [0.0; N],
            iterations: 0,
            backtracks: 0,
        }
    }

    /// Where the function is wanted next.
    #[inline]
    pub fn trial(&self) -> [f64; N] {
        self.newton.advance(&self.point, &self.step)
    }

    /// Takes the function at the trial point, which is `None` outside its domain. Gives the outcome once the
    /// search has ended.
    pub fn take(&mut self, there: Option<Expansion<N>>) -> Option<Result<Maximum<N>>> {
        let trial = self.trial();
        let promised = dot(&self.gradient, &std::array::from_fn(|i| trial[i] - self.point[i]));
        let enough = self.value + SUFFICIENT_GAIN * promised.max(0.0);
        let Some(mut there) = there.filter(|there| there.is_finite() && there.value > enough)
        else {
            self.backtracks += 1;
            self.step = self.step.map(|step| 0.5 * step);
            let has_failed = self.iterations == 0 || self.backtracks == MAX_BACKTRACKS;
            return has_failed.then(|| Err(self.failure()));
        };

        self.point = trial;
        self.iterations += 1;
        let direction = self.newton.direction(&trial, &there);
        let Some((step, held, is_concave)) =
            direction.filter(|_| self.iterations <= MAX_ITERATIONS)
        else {
            return Some(Err(self.failure()));
        };
        self.value = there.value;
        self.gradient = there.gradient;
        self.step = step;
        self.backtracks = 0;

        let gain = 0.5 * dot(&there.gradient, &step);
        // Below this, rounding in the value would hide any gain.
        let noise = 16.0 * f64::EPSILON * there.value.abs();
        (is_concave && gain <= self.newton.tolerance.max(noise)).then(|| {
            there.value += gain;
            Ok(Maximum { point: self.trial(), expansion: there, held })
        })
    }

    #[cold]
    fn failure(&self) -> Error {
        let what = if self.iterations == 0 { "cannot start" } else { "stalled" };
        error!(NoConvergence, "the search for a maximum {what} at {:?}", self.point)
    }
}
