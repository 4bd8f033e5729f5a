//! Maxima of functions of a few variables, by Newton's method with safeguards.
//!
//! The variables should be of order 1, so standardise the data first. Newton's method allocates nothing.
//!
//! ```
//! use floodfreq_numerics::{Expansion, optimise::Newton};
//!
//! // ln x − x, which is only defined for positive x.
//! let f = |&[x]: &[f64; 1]| {
//!     (x > 0.0).then(|| Expansion { value: x.ln() - x, gradient: [1.0 / x - 1.0], hessian: [[-1.0 / (x * x)]] })
//! };
//! let maximum = Newton::new().maximise(f, [5.0])?;
//! assert!((maximum.point()[0] - 1.0).abs() < 1e-9);
//! # Ok::<(), floodfreq_core::Error>(())
//! ```

// Indices into several small arrays at once read best as the formulas are printed.
#![allow(clippy::needless_range_loop)]

pub(crate) mod climb;
pub(crate) mod dynamic;
pub(crate) mod simplex;

use floodfreq_core::Result;

use self::climb::Climb;
use crate::Expansion;

/// A local maximum.
#[derive(Clone, Copy, Debug)]
pub struct Maximum<const N: usize> {
    point: [f64; N],
    expansion: Expansion<N>,
    held: [bool; N],
}

impl<const N: usize> Maximum<N> {
    /// Where the maximum is.
    pub fn point(&self) -> [f64; N] {
        self.point
    }

    /// The function's value there.
    pub fn value(&self) -> f64 {
        self.expansion.value
    }

    /// The function's derivatives, taken just before the last step. That step was negligible.
    pub fn expansion(&self) -> &Expansion<N> {
        &self.expansion
    }

    /// For each variable, whether it rests on a bound that keeps the function from rising further.
    pub fn on_bound(&self) -> [bool; N] {
        self.held
    }
}

/// The options of a search.
#[derive(Clone, Copy, Debug)]
pub struct Newton<const N: usize> {
    bounds: [(f64, f64); N],
    tolerance: f64,
}

impl<const N: usize> Default for Newton<N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const N: usize> Newton<N> {
    /// A search with no bounds.
    pub fn new() -> Self {
        Self { bounds: [(f64::NEG_INFINITY, f64::INFINITY); N], tolerance: 1e-10 }
    }

    /// Keeps each variable within its (lowest, highest) values. Equal bounds fix a variable.
    #[must_use]
    pub fn with_bounds(self, bounds: [(f64, f64); N]) -> Self {
        Self { bounds, ..self }
    }

    /// Ends the search when a Newton step promises less gain than this, 1e-10 by default. That last
    /// step is still taken, so the error in the point is of the order of the tolerance itself.
    #[must_use]
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Climbs from `start` to a local maximum of `f`, which returns `None` outside its domain.
    ///
    /// Where `f` is not concave the Hessian is shifted until it is, and a step is shortened until
    /// it stays in the domain and gains. A point is accepted only if `f` is concave there.
    ///
    /// # Errors
    ///
    /// `NoConvergence` if `start` is outside the domain, or if no maximum is reached.
    pub fn maximise(
        &self,
        mut f: impl FnMut(&[f64; N]) -> Option<Expansion<N>>,
        start: [f64; N],
    ) -> Result<Maximum<N>> {
        let mut climb = self.climb(start);
        loop {
            if let Some(outcome) = climb.take(f(&climb.trial())) {
                return outcome;
            }
        }
    }

    /// For the other crates: the same search, a step at a time, so that several can go in step.
    #[doc(hidden)]
    pub fn climb(&self, start: [f64; N]) -> Climb<N> {
        Climb::new(*self, start)
    }

    #[inline]
    fn advance(&self, point: &[f64; N], step: &[f64; N]) -> [f64; N] {
        std::array::from_fn(|i| (point[i] + step[i]).max(self.bounds[i].0).min(self.bounds[i].1))
    }

    /// The step to take, the variables held on their bounds, and whether the function is concave in
    /// the others.
    #[inline]
    fn direction(
        &self,
        point: &[f64; N],
        here: &Expansion<N>,
    ) -> Option<([f64; N], [bool; N], bool)> {
        let blocked = |i: usize, push: f64| {
            (point[i] <= self.bounds[i].0 && push <= 0.0)
                || (point[i] >= self.bounds[i].1 && push >= 0.0)
        };
        let mut held: [bool; N] = std::array::from_fn(|i| blocked(i, here.gradient[i]));
        let (step, concave) = ascent(here, &held)?;
        // The gradient may point inwards while the step points out. Climbing along the bound first
        // makes them agree.
        let outward: [bool; N] =
            std::array::from_fn(|i| !held[i] && step[i] != 0.0 && blocked(i, step[i]));
        if !outward.contains(&true) {
            return Some((step, held, concave));
        }
        held = std::array::from_fn(|i| held[i] || outward[i]);
        ascent(here, &held).map(|(step, concave)| (step, held, concave))
    }
}

/// Newton's step in the variables that are not held, with the diagonal shifted as Marquardt (1963)
/// does if the function is not concave. Also tells whether it was.
#[inline]
fn ascent<const N: usize>(here: &Expansion<N>, held: &[bool; N]) -> Option<([f64; N], bool)> {
    let right = std::array::from_fn(|i| if held[i] { 0.0 } else { here.gradient[i] });
    let mut matrix = [[0.0; N]; N];
    for i in 0..N {
        for j in 0..N {
            matrix[i][j] = if held[i] || held[j] { f64::from(i == j) } else { -here.hessian[i][j] };
        }
    }
    if let Some(step) = solve_positive(matrix, right) {
        return Some((step, true));
    }
    let shifted = |shift: f64| {
        let mut shifted = matrix;
        for i in 0..N {
            shifted[i][i] += shift * (matrix[i][i].abs() + 1e-3);
        }
        solve_positive(shifted, right)
    };
    // Twice the first shift that works, since that one may leave the matrix nearly singular.
    let enough =
        (0..40).map(|power| 1e-6 * 4f64.powi(power)).find(|&shift| shifted(shift).is_some())?;
    shifted(2.0 * enough).map(|step| (step, false))
}

/// Solves a symmetric system by elimination, or gives `None` if it is not positive definite.
#[inline]
fn solve_positive<const N: usize>(mut matrix: [[f64; N]; N], mut x: [f64; N]) -> Option<[f64; N]> {
    let mut inverse_pivot = [0.0; N];
    for k in 0..N {
        inverse_pivot[k] = (matrix[k][k] > 0.0).then(|| matrix[k][k].recip())?;
        for i in k + 1..N {
            let factor = matrix[k][i] * inverse_pivot[k];
            for j in i..N {
                matrix[i][j] -= factor * matrix[k][j];
            }
            x[i] -= factor * x[k];
        }
    }
    for k in (0..N).rev() {
        x[k] = (x[k] - (k + 1..N).map(|j| matrix[k][j] * x[j]).sum::<f64>()) * inverse_pivot[k];
    }
    Some(x)
}

#[inline]
fn dot<const N: usize>(a: &[f64; N], b: &[f64; N]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
