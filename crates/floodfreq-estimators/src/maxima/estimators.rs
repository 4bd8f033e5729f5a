use std::marker::PhantomData;

use floodfreq_core::{Estimator, Result};
use floodfreq_distributions::{
    Continuous, FamilyName, GeneralisedLogistic, GeneralisedNormal, Gev, HasLikelihood,
    LogPearson3, Pearson3,
};
use ndarray::AsArray;

use super::Fit;
use super::recipe::Recipe;
use crate::{Evidence, EvidenceFit, PlottingPosition, Sample, ShapePrior};

/// Fits the family `D` by matching as many L-moments as it has parameters (Hosking, 1990).
///
/// This is the method of probability-weighted moments, and the usual choice for a short record. The
/// log-Pearson III is fitted to the logarithms of the flows.
///
/// ```
/// use floodfreq_distributions::{Continuous, Gumbel};
/// use floodfreq_estimators::MethodOfLMoments;
///
/// let fit = MethodOfLMoments::<Gumbel>::new().fit(&[90.0, 120.0, 150.0])?;
/// assert!((fit.distribution().scale() - 20.0 / 2f64.ln()).abs() < 1e-12);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct MethodOfLMoments<D>(Recipe, PhantomData<D>);

impl<D: Continuous> MethodOfLMoments<D> {
    /// Uses plotting-position L-moments instead of the unbiased ones. The fit then depends on the
    /// origin of the values. For the log-Pearson III it would depend on their unit, and is `Unsupported`.
    #[must_use]
    pub fn with_plotting_position(self, position: PlottingPosition) -> Self {
        Self(Recipe::LMoments(Some(position)), PhantomData)
    }
}

/// Fits the family `D`, of up to three parameters, by matching the mean, the standard deviation and
/// the skewness.
///
/// The variance has the divisor n − 1, and the skewness is n Σz³ / ((n − 1)(n − 2)). A GEV fitted
/// this way always has a shape below ⅓. The log-Pearson III is fitted to the logarithms.
///
/// ```
/// use floodfreq_distributions::{Continuous, Pearson3};
/// use floodfreq_estimators::MethodOfMoments;
///
/// // The law gets the record's mean and standard deviation.
/// let fit = MethodOfMoments::<Pearson3>::new().fit(&[10.0, 20.0, 30.0, 60.0])?;
/// assert!((fit.distribution().location() - 30.0).abs() < 1e-12);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct MethodOfMoments<D>(Recipe, PhantomData<D>);

/// Fits the family `D` by maximum likelihood, or by likelihood penalised with a shape prior.
///
/// The estimate is a local maximum with a shape in this range. Outside it the likelihood is unbounded
/// for some or all samples (Smith, 1985), and one that has no maximum inside it is an error.
///
/// | Family | Shape |
/// |---|---|
/// | GEV; Gumbel | −0.99 to 2; none |
/// | Generalised logistic | ±0.99 |
/// | Generalised normal | ±3 |
/// | Pearson III, log-Pearson III | ±1.98 |
///
/// ```
/// use floodfreq_distributions::{Continuous, Gev};
/// use floodfreq_estimators::{MaximumLikelihood, ShapePrior};
///
/// let maxima = [101.0, 102.0, 104.0, 109.0, 160.0, 420.0];
/// let penalised = MaximumLikelihood::<Gev>::new().with_shape_prior(ShapePrior::martins_stedinger());
/// assert!(penalised.fit(&maxima)?.distribution().shape() < 0.5);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct MaximumLikelihood<D>(Recipe, PhantomData<D>);

impl MaximumLikelihood<Gev> {
    /// Adds the prior's log density to the log-likelihood: the generalised maximum likelihood of
    /// Martins and Stedinger (2000). Intervals and the covariance use that sum too.
    #[must_use]
    pub fn with_shape_prior(self, prior: ShapePrior) -> Self {
        Self(Recipe::Likelihood(Some(prior)), PhantomData)
    }
}

/// [`MaximumLikelihood::with_shape_prior`], for the families other than the GEV.
///
/// It is a trait so that the family is still inferred in `MaximumLikelihood::new().with_shape_prior(prior)`.
pub trait WithShapePrior: sealed::Sealed {
    /// Adds the prior's log density to the log-likelihood. See [`ShapePrior::for_penalty`].
    #[must_use]
    fn with_shape_prior(self, prior: ShapePrior) -> Self;
}

mod sealed {
    pub trait Sealed {}

    impl<D> Sealed for super::MaximumLikelihood<D> {}
}

macro_rules! with_shape_prior {
    ($($law:ty),+) => {$(
        impl WithShapePrior for MaximumLikelihood<$law> {
            fn with_shape_prior(self, prior: ShapePrior) -> Self {
                Self(Recipe::Likelihood(Some(prior)), PhantomData)
            }
        }
    )+};
}

with_shape_prior!(GeneralisedLogistic, GeneralisedNormal, Pearson3, LogPearson3);

impl<D: HasLikelihood> MaximumLikelihood<D> {
    /// Fits annual maxima together with bounded and historical floods.
    ///
    /// # Errors
    ///
    /// `Unsupported` for evidence on peaks, or with an uncertain threshold or period; otherwise as
    /// for [`fit`](Self::fit).
    pub fn fit_evidence(&self, evidence: &Evidence) -> Result<EvidenceFit> {
        self.0.fit_evidence(FamilyName::of::<D>(), evidence)
    }
}

macro_rules! estimators {
    ($($name:ident [$($bound:tt)+] $recipe:expr;)+) => {$(
        impl<D: $($bound)+> $name<D> {
            /// The estimator, with its default options.
            pub fn new() -> Self {
                Self($recipe, PhantomData)
            }

            /// Fits annual maxima, given in any order.
            ///
            /// # Errors
            ///
            /// Those of [`Sample::new`]; `TooFewValues` if there are fewer values than parameters;
            /// `InvalidData` for a flow under a logarithm that is not positive; `NoSolution` if the
            /// estimate does not exist for this sample.
            pub fn fit<'a>(&self, maxima: impl AsArray<'a, f64>) -> Result<Fit<D>> {
                Fit::new(self.0, Sample::new(maxima)?)
            }
        }

        impl<D: $($bound)+> Default for $name<D> {
            fn default() -> Self {
                Self::new()
            }
        }

        impl<D: $($bound)+> Estimator for $name<D> {
            type Curve = Fit<D>;

            fn fit(&self, maxima: &[f64]) -> Result<Fit<D>> {
                self.fit(maxima)
            }
        }
    )+};
}

estimators! {
    MethodOfLMoments [Continuous] Recipe::LMoments(None);
    MethodOfMoments [Continuous] Recipe::Moments;
    MaximumLikelihood [HasLikelihood] Recipe::Likelihood(None);
}
