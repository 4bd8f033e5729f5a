use std::fmt;
use std::sync::Arc;

use floodfreq_core::{Estimator, Result, ensure};
use floodfreq_estimators::{Evidence, ShapePrior};
use floodfreq_samplers::Sampler;
use ndarray::ArrayView2;

use crate::density::Density;
use crate::start::Shape;
use crate::{Family, Independent, Posterior, Prior};

/// The Bayesian estimator: a family, a prior and the options of the sampler.
///
/// By default the prior is flat in the location and the scale, with [`ShapePrior::for_posterior`] on the
/// shape, and the chains run until a frequent and a rare level each have 10,000 effective draws. A rate of
/// peaks has the prior 1/λ.
///
/// ```
/// use floodfreq_bayes::{Bayes, Family, Independent, Parameter};
/// use floodfreq_estimators::ShapePrior;
/// use floodfreq_samplers::Sampler;
///
/// let maxima = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0, 284.0, 155.0];
/// let bayes = Bayes::new(Family::Gev)
///     .with_prior(Independent::on_shape(ShapePrior::martins_stedinger()))
///     .with_sampler(Sampler::new().with_seed(7));
/// let shape = bayes.fit(&maxima)?.parameter(Parameter::Shape)?;
/// // Twelve years say little of the tail, so the shape stays near the prior's 0.1.
/// assert!((shape.median() - 0.1).abs() < 0.05);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Bayes {
    family: Family,
    prior: Arc<dyn Prior>,
    sampler: Sampler,
}

impl Bayes {
    /// The estimator for this family.
    pub fn new(family: Family) -> Self {
        let prior = Independent::on_shape(ShapePrior::for_posterior(family.name()));
        Self { family, prior: Arc::new(prior), sampler: Sampler::new() }
    }

    /// Uses this prior.
    #[must_use]
    pub fn with_prior(self, prior: impl Prior + 'static) -> Self {
        Self { prior: Arc::new(prior), ..self }
    }

    /// Sets the length, the seed and the other options of the chains.
    #[must_use]
    pub fn with_sampler(self, sampler: Sampler) -> Self {
        Self { sampler, ..self }
    }

    /// Samples the posterior.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if the family is for the other kind of flood; `TooFewValues` or `InvalidData`
    /// unless there are four exact values that vary or the prior is proper; `NoSolution` if the prior
    /// rules out what the evidence needs; those of [`Sampler::sample`].
    pub fn fit_evidence(&self, evidence: &Evidence) -> Result<Posterior> {
        self.sample(evidence, Vec::new()).map_err(|error| error.with_warnings(evidence.warnings()))
    }

    /// The posterior given annual maxima alone.
    ///
    /// # Errors
    ///
    /// Those of [`Evidence::from_maxima`] and [`fit_evidence`](Self::fit_evidence).
    pub fn fit<'a>(&self, maxima: impl ndarray::AsArray<'a, f64>) -> Result<Posterior> {
        self.fit_evidence(&Evidence::from_maxima(maxima)?)
    }

    /// Allows for an uncertain rating. Each row of `realisations` is another version of the exact
    /// gauged values, and their posteriors are pooled with equal weights. The mode stays that of
    /// `evidence`.
    ///
    /// # Errors
    ///
    /// As for [`fit_evidence`](Self::fit_evidence), `InvalidArgument` if there is no row or a row has another
    /// length, and `InvalidData` if their average differs from the record by over a third, as it does in
    /// another unit.
    pub fn fit_realisations(
        &self,
        evidence: &Evidence,
        realisations: ArrayView2<'_, f64>,
    ) -> Result<Posterior> {
        let (count, length) = realisations.dim();
        let n = evidence.exact().len();
        ensure!(
            count > 0 && length == n,
            InvalidArgument,
            "each realisation must have the record's {n} values, and there are {count} of {length}"
        );
        let version = |(i, row)| {
            let own = evidence.clone().with_exact(row);
            own.and_then(|own| self.family.admit(&own).map(|()| own))
                .map_err(|error| error.with_context(format_args!("realisation {}", i + 1)))
        };
        let versions: Vec<Evidence> =
            realisations.rows().into_iter().enumerate().map(version).collect::<Result<_>>()?;
        let average =
            |i: usize| versions.iter().map(|own| own.exact()[i]).sum::<f64>() / count as f64;
        let size: f64 = evidence.exact().iter().map(|x| x.abs()).sum();
        let distance: f64 =
            evidence.exact().iter().enumerate().map(|(i, x)| (average(i) - x).abs()).sum();
        ensure!(
            distance <= size / 3.0,
            InvalidData,
            "the realisations differ from the record by {:.0}% on average; they must be versions of the same floods, in the same unit",
            100.0 * distance / size
        );
        self.sample(evidence, versions)
    }

    fn sample(&self, evidence: &Evidence, versions: Vec<Evidence>) -> Result<Posterior> {
        let evidence = evidence.clone().with_warnings(self.prior.warnings());
        let density = Density::new(self.family, evidence, self.prior.clone())?;
        let start = density.start(Shape::free_if(self.family.has_shape()))?;
        let jump = density.jump(&start, self.sampler.seed())?;
        let versions: Vec<Density> =
            versions.into_iter().map(|version| density.with_evidence(version)).collect();
        let chains = if versions.is_empty() {
            self.sampler.sample(&density.space(jump)?)?
        } else {
            let spaces: Result<Vec<_>> =
                versions.iter().map(|version| version.space(jump)).collect();
            self.sampler.sample_pooled(&spaces?)?
        };
        Posterior::new(density, &versions, chains, self.sampler.seed())
    }
}

impl fmt::Debug for Bayes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bayes")
            .field("family", &self.family)
            .field("sampler", &self.sampler)
            .finish_non_exhaustive()
    }
}

impl Estimator for Bayes {
    type Curve = Posterior;

    fn fit(&self, maxima: &[f64]) -> Result<Posterior> {
        self.fit(maxima)
    }
}

/// A borrowed `Bayes` is an estimator of evidence.
///
/// An owned one is an estimator of annual maxima alone. If it were both, the compiler could not tell
/// which is meant in `study.with_estimator(name, Bayes::new(family))`.
impl Estimator<Evidence> for &Bayes {
    type Curve = Posterior;

    fn fit(&self, evidence: &Evidence) -> Result<Posterior> {
        self.fit_evidence(evidence)
    }
}
