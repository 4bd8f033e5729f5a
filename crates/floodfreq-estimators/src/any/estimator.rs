use floodfreq_core::{Estimator, Result, ensure, error};
use floodfreq_distributions::private::ForFamily;
use floodfreq_distributions::{Continuous, FamilyName};
use ndarray::AsArray;

use super::method::needs_a_sampler;
use super::{AnyFit, MethodName};
use crate::maxima::Recipe;
use crate::{Evidence, EvidenceFit, Fit, IntervalMethod, PlottingPosition, Sample, ShapePrior};

/// An estimator of annual maxima whose family and method are chosen at run time.
///
/// ```
/// use floodfreq_estimators::{AnyEstimator, FrequencyCurve, ReturnPeriod};
///
/// let maxima = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0, 284.0, 155.0];
/// for (family, method) in [("gev", "mle"), ("glo", "lmom"), ("lp3", "mom")] {
///     let fit = AnyEstimator::new(family.parse()?, method.parse()?)?.fit(&maxima)?;
///     let flood = fit.return_level(ReturnPeriod::annual(50.0)?);
///     println!("{family} by {method}: {flood:.0}, from {:?}", fit.parameters());
/// }
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct AnyEstimator {
    pub(super) family: FamilyName,
    pub(super) recipe: Recipe,
}

impl AnyEstimator {
    /// The estimator of this family by this method.
    ///
    /// # Errors
    ///
    /// `Unsupported` if the method cannot fit the family to annual maxima, or is Bayes or Bulletin 17C.
    pub fn new(family: FamilyName, method: MethodName) -> Result<Self> {
        let recipe = match method {
            MethodName::LMoments | MethodName::UnbiasedPwm => Recipe::LMoments(None),
            MethodName::BiasedPwm => Recipe::LMoments(Some(PlottingPosition::LANDWEHR)),
            MethodName::Moments => Recipe::Moments,
            MethodName::MaximumLikelihood => Recipe::Likelihood(None),
            MethodName::Penalised => Recipe::Likelihood(Some(ShapePrior::for_penalty(family))),
            MethodName::Bayes => return Err(needs_a_sampler()),
            MethodName::Bulletin17c => {
                return Err(error!(
                    Unsupported,
                    "b17c has options of its own: use the type Bulletin17c"
                ));
            }
            _ => return Err(error!(Unsupported, "{method} is for peaks over a threshold")),
        };
        ensure!(
            recipe.suits(family),
            Unsupported,
            "{method} cannot fit the {family} to annual maxima; use lmom"
        );
        Ok(Self { family, recipe })
    }

    /// Adds this prior to the likelihood, in place of any other.
    ///
    /// # Errors
    ///
    /// `Unsupported` unless the method is by likelihood and the family has a shape.
    pub fn with_shape_prior(self, prior: ShapePrior) -> Result<Self> {
        let recipe = Recipe::Likelihood(Some(prior));
        ensure!(
            self.is_likelihood() && recipe.suits(self.family),
            Unsupported,
            "a shape prior needs a fit by likelihood, of a family that has a shape"
        );
        Ok(Self { recipe, ..self })
    }

    /// Fits annual maxima, given in any order.
    ///
    /// # Errors
    ///
    /// As for [`MethodOfLMoments::fit`](crate::MethodOfLMoments::fit).
    pub fn fit<'a>(&self, maxima: impl AsArray<'a, f64>) -> Result<AnyFit> {
        self.fit_sample(Sample::new(maxima)?)
    }

    /// Fits annual maxima together with bounded and historical floods.
    ///
    /// # Errors
    ///
    /// `Unsupported` unless the method is by likelihood; otherwise as for
    /// [`MaximumLikelihood::fit_evidence`](crate::MaximumLikelihood::fit_evidence).
    pub fn fit_evidence(&self, evidence: &Evidence) -> Result<EvidenceFit> {
        self.recipe.fit_evidence(self.family, evidence)
    }

    /// For the analysis crate: whether it maximises a likelihood.
    #[doc(hidden)]
    pub fn is_likelihood(&self) -> bool {
        matches!(self.recipe, Recipe::Likelihood(_))
    }

    /// For the analysis crate: the prior that is added to the likelihood.
    #[doc(hidden)]
    pub fn shape_prior(&self) -> Option<ShapePrior> {
        self.recipe.shape_prior()
    }

    /// For the analysis crate: how its fits find intervals by default.
    #[doc(hidden)]
    pub fn interval_method(&self) -> IntervalMethod {
        self.recipe.interval_method(self.family)
    }

    fn fit_sample(&self, sample: Sample) -> Result<AnyFit> {
        struct Job(Recipe, Sample);

        impl ForFamily for Job {
            type Output = Result<AnyFit>;

            fn call<D: Continuous>(self) -> Result<AnyFit> {
                Fit::<D>::new(self.0, self.1).map(AnyFit::from)
            }
        }

        self.family.apply(Job(self.recipe, sample))
    }
}

impl Estimator for AnyEstimator {
    type Curve = AnyFit;

    fn fit(&self, maxima: &[f64]) -> Result<AnyFit> {
        self.fit(maxima)
    }
}
