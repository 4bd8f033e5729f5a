use std::fmt;
use std::sync::Arc;

use floodfreq_core::{Estimator, Result, ensure};
use floodfreq_estimators::{Evidence, ShapePrior};
use floodfreq_numerics::private::special::ShapeMap;
use floodfreq_samplers::{Sampler, Space, Target};
use ndarray::ArrayView2;

use crate::density::Density;
use crate::jump::MatchQuantile;
use crate::{Family, Independent, Posterior, Prior};

/// The Bayesian estimator: a family, a prior and the options of the sampler.
///
/// By default the prior is flat in the location and the scale, with [`ShapePrior::for_posterior`] on the
/// shape, and the chains run until a frequent and a rare level each have 10,000 effective draws. A rate of
/// peaks has the prior 1/λ.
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
        let ((count, length), n) = (realisations.dim(), evidence.exact().len());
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
        let (density, start) = Density::new(self.family, evidence, self.prior.clone())?;
        let jump = self.jump(&density, &start)?;
        let versions: Vec<Density> =
            versions.into_iter().map(|version| density.with_evidence(version)).collect();
        let chains = if versions.is_empty() {
            self.sampler.sample(&self.space(&density, jump)?)?
        } else {
            self.sampler.sample_pooled(
                &versions
                    .iter()
                    .map(|version| self.space(version, jump))
                    .collect::<Result<Vec<_>>>()?,
            )?
        };
        Posterior::new(density, &versions, chains, self.sampler.seed())
    }

    /// The point mass, if it has any probability.
    fn mass(&self) -> Option<crate::PointMass> {
        self.prior.point_mass().filter(|mass| self.family.has_shape() && mass.probability() > 0.0)
    }

    /// The jump to the point mass, whose proposal comes from a short run without it.
    fn jump(&self, density: &Density, start: &[f64]) -> Result<Option<MatchQuantile>> {
        let Some(mass) = self.mass().filter(|mass| mass.probability() < 1.0) else {
            return Ok(None);
        };
        let shape = |point: &[f64]| point[density.dimension];
        let space = Space::new(density, start).with_watched(shape);
        let pilot = Sampler::new()
            .with_chains(1)
            .with_draws(500)
            .with_burn_in(1000)
            .with_seed(!self.sampler.seed());
        let shapes = pilot.sample(&space)?.summary(shape)?;
        let y = (2.0 * density.evidence.exact().len().max(1) as f64).ln();
        Ok(Some(MatchQuantile {
            scale_index: density.scale_index(),
            fixed_shape: mass.shape(),
            y,
            mean: shapes.mean(),
            sd: 1.2 * shapes.sd() + 1e-9,
        }))
    }

    fn space<'a>(&self, density: &'a Density, jump: Option<MatchQuantile>) -> Result<Space<'a>> {
        let weighted = |ln_weight: f64| move |point: &[f64]| density.ln_density(point) + ln_weight;
        let space = match (self.mass(), jump) {
            (Some(mass), Some(jump)) => {
                Space::new(weighted((-mass.probability()).ln_1p()), &density.start(true)?)
                    .with_model(
                        weighted(mass.probability().ln() - mass.ln_shape_density),
                        &density.start(false)?,
                    )
                    .with_jump(0, 1, jump)
            }
            (mass, _) => {
                let start = density.start(self.family.has_shape() && mass.is_none())?;
                let space = Space::new(density, &start);
                if density.is_near_normal() { space.near_normal() } else { space }
            }
        };
        // A Pearson III's quantiles are near enough to those of the map with a sixth of its skewness.
        let bend = if self.family.is_pearson() { 1.0 / 6.0 } else { 1.0 };
        let level = |y: f64| {
            move |point: &[f64]| {
                let [location, scale, shape] = density.parameters(point);
                location + scale * ShapeMap::new(bend * shape).apply(y)
            }
        };
        // About the 2-year and the 1,000-year levels.
        let is_near_normal = self.family.is_pearson() || self.family == Family::GeneralisedNormal;
        let (frequent, rare) = if is_near_normal { (0.0, 3.1) } else { (0.4, 7.0) };
        Ok(space.with_watched(level(frequent)).with_watched(level(rare)))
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
