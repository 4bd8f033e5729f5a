//! Beliefs about the location, the scale and the shape.

mod independent;
mod multivariate;

use floodfreq_core::{Result, Warning, ensure, error};

pub use self::independent::{Independent, Marginal};
pub use self::multivariate::MultivariateNormal;

/// A prior on [location, scale, shape]. A closure from those to a log density is one.
///
/// A family that lacks a parameter, or knows it, passes its fixed value.
///
/// ```
/// use floodfreq_bayes::{Bayes, Family};
///
/// let maxima = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0, 284.0, 155.0];
/// // Flat in the location and in ln scale, for a tail that is known not to be bounded.
/// let prior = |[_location, scale, shape]: [f64; 3]| match (0.0..0.5).contains(&shape) {
///     true => -scale.ln(),
///     false => f64::NEG_INFINITY,
/// };
/// let posterior = Bayes::new(Family::Gev).with_prior(prior).fit(&maxima)?;
/// assert!(posterior.curves().iter().all(|curve| curve.shape() >= 0.0));
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
pub trait Prior: Send + Sync {
    /// The log density, up to a constant, and −∞ for parameters that are ruled out.
    fn ln_density(&self, parameters: [f64; 3]) -> f64;

    /// Likely parameters, if the prior is proper in all three. They let a fit start, and let it go
    /// ahead with few data or none.
    fn typical(&self) -> Option<[f64; 3]> {
        None
    }

    /// The normalised log density of the shape alone, if it has one. A point mass needs it.
    fn ln_shape_density(&self, _shape: f64) -> Option<f64> {
        None
    }

    /// A shape that has a probability of its own. See [`WithPointMass`].
    fn point_mass(&self) -> Option<PointMass> {
        None
    }

    /// What to know of how it was made. Its posteriors carry these too.
    fn warnings(&self) -> &[Warning] {
        &[]
    }
}

impl<F: Fn([f64; 3]) -> f64 + Send + Sync> Prior for F {
    fn ln_density(&self, parameters: [f64; 3]) -> f64 {
        self(parameters)
    }
}

/// So that a prior can be chosen at run time.
macro_rules! forward_through {
    ($($pointer:ty),+) => {$(
        impl Prior for $pointer {
            fn ln_density(&self, parameters: [f64; 3]) -> f64 {
                (**self).ln_density(parameters)
            }

            fn typical(&self) -> Option<[f64; 3]> {
                (**self).typical()
            }

            fn ln_shape_density(&self, shape: f64) -> Option<f64> {
                (**self).ln_shape_density(shape)
            }

            fn point_mass(&self) -> Option<PointMass> {
                (**self).point_mass()
            }

            fn warnings(&self) -> &[Warning] {
                (**self).warnings()
            }
        }
    )+};
}

forward_through!(Box<dyn Prior>, Box<dyn Prior + Send + Sync>, std::sync::Arc<dyn Prior>);

/// One shape, and its prior probability.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PointMass {
    shape: f64,
    probability: f64,
    /// The marginal log density of the rest of the prior at that shape.
    pub(crate) ln_shape_density: f64,
}

impl PointMass {
    /// The shape.
    pub fn shape(&self) -> f64 {
        self.shape
    }

    /// Its prior probability.
    pub fn probability(&self) -> f64 {
        self.probability
    }
}

/// A prior under which the shape has one exact value with some probability (Stephenson and Tawn,
/// 2004; Ribatet and others, 2007).
///
/// Given that shape, the location and scale have the conditional law of the prior inside. The
/// posterior is sampled by reversible jump.
///
/// ```
/// use floodfreq_bayes::{Bayes, Family, Independent, WithPointMass};
///
/// let maxima = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0, 284.0, 155.0];
/// // Even odds that the law is exactly a Gumbel.
/// let prior = WithPointMass::new(Independent::default(), 0.0, 0.5)?;
/// let posterior = Bayes::new(Family::Gev).with_prior(prior).fit(&maxima)?;
/// let chance_of_gumbel = posterior.point_mass()?.mean();
/// assert!((0.3..0.7).contains(&chance_of_gumbel));
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct WithPointMass<P> {
    prior: P,
    mass: PointMass,
}

impl<P: Prior> WithPointMass<P> {
    /// Gives `shape` this probability, and `prior` the rest.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `probability` is from 0 to 1, and `prior` gives the shape a proper
    /// density that is positive there and has no point mass yet.
    pub fn new(prior: P, shape: f64, probability: f64) -> Result<Self> {
        ensure!(
            (0.0..=1.0).contains(&probability),
            InvalidArgument,
            "a point mass has a probability from 0 to 1, not {probability}"
        );
        let density = prior
            .ln_shape_density(shape)
            .filter(|value| value.is_finite() && prior.point_mass().is_none());
        let ln_shape_density = density.ok_or_else(|| {
            error!(InvalidArgument, "a point mass at {shape} needs a prior with a proper, positive density of the shape there")
        })?;
        Ok(Self { prior, mass: PointMass { shape, probability, ln_shape_density } })
    }
}

impl<P: Prior> Prior for WithPointMass<P> {
    fn ln_density(&self, parameters: [f64; 3]) -> f64 {
        self.prior.ln_density(parameters)
    }

    fn typical(&self) -> Option<[f64; 3]> {
        self.prior.typical()
    }

    fn point_mass(&self) -> Option<PointMass> {
        Some(self.mass)
    }

    fn warnings(&self) -> &[Warning] {
        self.prior.warnings()
    }
}
