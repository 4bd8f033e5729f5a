use std::fmt;

use floodfreq_core::{Result, ensure};

use crate::Stream;

/// A density to draw from. A closure from `&[f64]` to `f64` is one.
pub trait Target: Sync {
    /// The logarithm of the density, up to a constant: −∞ or NaN where a point is impossible.
    fn ln_density(&self, point: &[f64]) -> f64;

    /// For the other crates: the same for many points, which lie one after another.
    #[doc(hidden)]
    fn ln_densities(&self, points: &[f64], dimension: usize) -> Vec<f64> {
        points.chunks_exact(dimension).map(|point| self.ln_density(point)).collect()
    }
}

impl<F: Fn(&[f64]) -> f64 + Sync> Target for F {
    fn ln_density(&self, point: &[f64]) -> f64 {
        self(point)
    }
}

/// A move between two models, and its reverse (Green, 1995).
///
/// Each direction fills `to` from `from` and any random numbers u, and returns
/// ln(q′(u′) / q(u) × |∂(to, u′) / ∂(from, u)|), where q is the density of u and q′ that of the numbers
/// u′ that the other direction would need to come back. The sampler accounts for the chance of
/// choosing the move.
pub trait Jump: Sync {
    /// From the first model to the second.
    fn forward(&self, from: &[f64], to: &mut [f64], rng: &mut Stream) -> f64;

    /// From the second model to the first.
    fn backward(&self, from: &[f64], to: &mut [f64], rng: &mut Stream) -> f64;
}

pub(crate) struct Model<'a> {
    pub(crate) target: Box<dyn Target + 'a>,
    pub(crate) start: Vec<f64>,
}

pub(crate) type Quantity<'a> = Box<dyn Fn(&[f64]) -> f64 + Sync + 'a>;

/// What is sampled: one model, or several with jumps between them.
///
/// ```
/// use floodfreq_samplers::{Sampler, Space};
///
/// // The chains run until what is watched has enough effective draws: here the sum of two normals.
/// let ln_density = |x: &[f64]| -0.5 * ((x[0] - 1.0).powi(2) + (x[1] - 2.0).powi(2));
/// let sum = |x: &[f64]| x[0] + x[1];
/// let chains = Sampler::new().sample(&Space::new(ln_density, &[0.0, 0.0]).with_watched(sum))?;
/// assert!((chains.summary(sum)?.mean() - 3.0).abs() < 0.1);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
pub struct Space<'a> {
    pub(crate) models: Vec<Model<'a>>,
    pub(crate) jumps: Vec<([usize; 2], Box<dyn Jump + 'a>)>,
    pub(crate) watched: Vec<Quantity<'a>>,
    pub(crate) is_near_normal: bool,
}

impl<'a> Space<'a> {
    const MOST_DIMENSIONS: usize = 100;

    /// Model 0, with a point at which its density is positive.
    pub fn new(target: impl Target + 'a, start: &[f64]) -> Self {
        Self { models: Vec::new(), jumps: Vec::new(), watched: Vec::new(), is_near_normal: false }
            .with_model(target, start)
    }

    /// Adds the next model. The densities of all models must share one constant, so each includes
    /// its model's prior probability and a normalised prior.
    #[must_use]
    pub fn with_model(mut self, target: impl Target + 'a, start: &[f64]) -> Self {
        self.models.push(Model { target: Box::new(target), start: start.to_vec() });
        self
    }

    /// Adds a jump between two models, which are numbered from 0.
    #[must_use]
    pub fn with_jump(mut self, first: usize, second: usize, jump: impl Jump + 'a) -> Self {
        self.jumps.push(([first, second], Box::new(jump)));
        self
    }

    /// Judges convergence by this function of a draw, and by any others that are added. By default
    /// it is judged by each coordinate that all the models have.
    ///
    /// The draw is padded with NaN to the largest dimension.
    #[must_use]
    pub fn with_watched(mut self, quantity: impl Fn(&[f64]) -> f64 + Sync + 'a) -> Self {
        self.watched.push(Box::new(quantity));
        self
    }

    /// For the other crates: tells that its one model has a single mode, and tails no heavier than a Student
    /// distribution's. A sampler with the default moves then tries independent draws first.
    #[doc(hidden)]
    #[must_use]
    pub fn near_normal(self) -> Self {
        Self { is_near_normal: true, ..self }
    }

    pub(crate) fn dimensions(&self) -> impl Iterator<Item = usize> + '_ {
        self.models.iter().map(|model| model.start.len())
    }

    pub(crate) fn width(&self) -> usize {
        self.dimensions().max().unwrap_or(0)
    }

    pub(crate) fn check(&self) -> Result<()> {
        let count = self.models.len();
        ensure!(
            (1..=Self::MOST_DIMENSIONS).contains(&self.width()),
            InvalidArgument,
            "a sampler takes from 1 to {} parameters, not {}",
            Self::MOST_DIMENSIONS,
            self.width()
        );
        for Model { target, start } in &self.models {
            let value = target.ln_density(start);
            ensure!(
                value.is_finite(),
                InvalidArgument,
                "the log density is {value} at the starting point {start:?}"
            );
        }
        let mut reached: Vec<bool> = (0..count).map(|model| model == 0).collect();
        for &([a, b], _) in self.jumps.iter().cycle().take(count * self.jumps.len()) {
            ensure!(
                a != b && a.max(b) < count,
                InvalidArgument,
                "there is no jump from model {a} to {b} among {count} models"
            );
            let joined = reached[a] || reached[b];
            reached[a] = joined;
            reached[b] = joined;
        }
        ensure!(
            !reached.contains(&false),
            InvalidArgument,
            "the jumps do not join every model to the others"
        );
        Ok(())
    }
}

impl fmt::Debug for Space<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Space")
            .field("dimensions", &self.dimensions().collect::<Vec<_>>())
            .finish_non_exhaustive()
    }
}
