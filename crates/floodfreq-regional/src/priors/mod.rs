//! Priors for one site, made from the others alone.

mod pooled;
mod ribatet;

use floodfreq_bayes::{Bayes, Family, Independent, PointMass, Prior, WithPointMass};
use floodfreq_core::{Result, Warning, ensure};
use floodfreq_estimators::{Ensemble, ExtremeValueCurve, Replicates};
use ndarray::{Array2, aview1};

use self::pooled::Pooled;
use self::ribatet::Normals;
use crate::grouping::check_target;
use crate::{IndexPrediction, IndexRegression, IndexStatistic, Region, Similarity, Site};

/// What BAY and REV take for the variance of the logarithm of the predicted index flood.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum IndexVariance {
    /// That of a new catchment about the regression.
    #[default]
    Prediction,
    /// That of the regression's fitted mean. It reproduces the tables of Ribatet and others (2007), but
    /// its intervals are too narrow unless the target lies exactly on the regression.
    FittedMean,
}

/// The sites that inform one target, without the target itself.
///
/// All of them predict its index flood. Its pooling group gives its growth curve.
#[derive(Clone, Debug)]
pub struct Neighbourhood {
    others: Region,
    group: Region,
    descriptors: Vec<f64>,
    index_variance: IndexVariance,
    seed: u64,
    warnings: Vec<Warning>,
}

impl Neighbourhood {
    /// The regions that are simulated for a prior.
    const SIMULATIONS: usize = 200;

    /// For the region's site of this name. At first the group is every other site. If the site lacks a
    /// descriptor then none is used, and its priors warn of that.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if there is no such site; `TooFewValues` unless there are two others.
    pub fn of_site(region: &Region, name: &str) -> Result<Self> {
        let target = region.site(name)?;
        let others = region.sites().iter().filter(|site| site.name() != name).cloned().collect();
        if target.is_described() {
            return Self::new(others, target.descriptors());
        }
        let warnings = vec![Warning::MissingDescriptors { sites: vec![name.to_owned()] }];
        Ok(Self { warnings, ..Self::new(others, &[])? })
    }

    /// For a catchment that is not in the region, with these descriptors, which may be none. At first
    /// the group is every site.
    ///
    /// # Errors
    ///
    /// `TooFewValues` unless there are two sites; `InvalidArgument` if some descriptors are given but
    /// not all.
    pub fn of_new_site(region: &Region, descriptors: &[f64]) -> Result<Self> {
        Self::new(region.sites().to_vec(), descriptors)
    }

    fn new(others: Vec<Site>, descriptors: &[f64]) -> Result<Self> {
        ensure!(
            others.len() >= 2,
            TooFewValues,
            "a regional prior needs at least 2 other sites, and there are {}",
            others.len()
        );
        if !descriptors.is_empty() {
            check_target(aview1(descriptors), others[0].descriptors().len())?;
        }
        let others = Region::new(others)?;
        Ok(Self {
            group: others.clone(),
            others,
            descriptors: descriptors.to_vec(),
            index_variance: IndexVariance::Prediction,
            seed: 0,
            warnings: Vec::new(),
        })
    }

    /// Narrows the group to the region of influence: the nearest sites in standardised descriptors that
    /// hold this many floods, and at least two. With no descriptors it changes nothing.
    ///
    /// # Errors
    ///
    /// `TooFewValues` unless two other sites have every descriptor.
    pub fn within(self, station_years: usize) -> Result<Self> {
        if self.descriptors.is_empty() {
            return Ok(self);
        }
        let sites: Vec<_> = self.others.sites().iter().filter(|site| site.is_described()).collect();
        ensure!(
            sites.len() >= 2,
            TooFewValues,
            "a pooling group needs 2 other sites that have every descriptor"
        );
        let points = Array2::from_shape_fn([sites.len(), self.descriptors.len()], |(i, j)| {
            sites[i].descriptors()[j]
        });
        let counts: Vec<usize> =
            sites.iter().map(|site| site.count().min(station_years.max(2) - 1)).collect();
        let similarity = Similarity::weighted(points.view(), &vec![1.0; self.descriptors.len()])?;
        let nearest =
            similarity.region_of_influence(&self.descriptors, &counts, station_years.max(2))?;
        Ok(Self { group: Region::new(nearest.into_iter().map(|i| sites[i].clone()))?, ..self })
    }

    /// Sets the variance that BAY and REV give the index flood.
    #[must_use]
    pub fn with_index_variance(self, index_variance: IndexVariance) -> Self {
        Self { index_variance, ..self }
    }

    /// Seeds the simulations behind REV and the pooled prior.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The pooling group.
    pub fn group(&self) -> &Region {
        &self.group
    }

    /// The pooling group with the target as its first site, for the index-flood method.
    ///
    /// # Errors
    ///
    /// As for [`Region::new`].
    pub fn group_with(&self, target: Site) -> Result<Region> {
        Region::new([target].into_iter().chain(self.group.sites().iter().cloned()))
    }

    /// The target's index flood, from the regression over all the other sites.
    ///
    /// # Errors
    ///
    /// Those of [`IndexRegression::fit`] and [`IndexRegression::predict`].
    pub fn predict(&self, statistic: IndexStatistic) -> Result<IndexPrediction> {
        IndexRegression::fit(&self.others, statistic)?.predict(&self.descriptors)
    }

    /// The pooled prior, for GEV maxima or generalised Pareto peaks. A site is its mean flood times a
    /// growth curve, and the two are independent.
    ///
    /// The logarithm of the mean has the regression's prediction law, or is flat if there are no
    /// descriptors. The L-CV and the shape are normal about the group's, corrected for their
    /// small-sample bias. Their covariance is the spread between sites less what sampling explains,
    /// shrunk when it is within its own noise and at least 0.02² in L-CV and L-skewness, plus that of the group's mean.
    ///
    /// # Errors
    ///
    /// Those of [`predict`](Self::predict); `NoSolution` if the group's L-moments fit no distribution.
    pub fn pooled(&self) -> Result<RegionalPrior> {
        let index = (!self.descriptors.is_empty())
            .then(|| self.predict(IndexStatistic::Mean))
            .transpose()?;
        let warnings = index.as_ref().map_or(&[][..], IndexPrediction::warnings).to_vec();
        Ok(self
            .prior(Kind::Pooled(Pooled::new(&self.group, index, &self.replicates()?)?), warnings))
    }

    /// BAY (Ribatet and others, 2007), for peaks. The logarithms of the location and the scale, and the
    /// shape, are independent normals about the group's estimates, rescaled to the predicted median.
    ///
    /// # Errors
    ///
    /// `Unsupported` for annual maxima; `TooFewValues` unless two sites can be fitted; those of
    /// [`predict`](Self::predict).
    pub fn bay(&self) -> Result<RegionalPrior> {
        let (normals, warnings) = self.normals()?;
        Ok(self.prior(Kind::Bay(normals, ribatet::independent(normals)?), warnings))
    }

    /// REV (Ribatet and others, 2007): BAY with a point mass on the regional shape, of probability
    /// 1 / (1 + exp H1).
    ///
    /// # Errors
    ///
    /// As for [`bay`](Self::bay).
    pub fn rev(&self) -> Result<RegionalPrior> {
        let (normals, mut warnings) = self.normals()?;
        let tests = self.group.test(&self.replicates()?)?;
        warnings.extend_from_slice(tests.warnings());
        let probability = (1.0 + tests.heterogeneity()?[0].exp()).recip();
        Ok(self.prior(
            Kind::Rev(
                normals,
                WithPointMass::new(
                    ribatet::independent(normals)?,
                    ribatet::regional_shape(&self.group)?,
                    probability,
                )?,
            ),
            warnings,
        ))
    }

    fn normals(&self) -> Result<(Normals, Vec<Warning>)> {
        ensure!(
            self.group.rate().is_some(),
            Unsupported,
            "BAY and REV are for peaks over a threshold; for annual maxima use the pooled prior"
        );
        let index = self.predict(IndexStatistic::Median)?;
        let variance = if self.index_variance == IndexVariance::FittedMean {
            index.of_mean
        } else {
            index.variance
        };
        let (normals, warnings) = ribatet::prior(&self.group, index.ln_index, variance)?;
        Ok((normals, [index.warnings(), &warnings].concat()))
    }

    fn replicates(&self) -> Result<Replicates> {
        // Other streams than those of a sampler with the same seed.
        Ok(Replicates::new(Self::SIMULATIONS)?.with_seed(self.seed ^ (1 << 63)))
    }

    fn prior(&self, kind: Kind, warnings: Vec<Warning>) -> RegionalPrior {
        RegionalPrior {
            kind,
            rate: self.group.rate(),
            warnings: [self.warnings.clone(), warnings].concat(),
        }
    }
}

/// What a region says of one site: a [`Prior`], to be updated with any evidence.
#[derive(Clone, Debug)]
pub struct RegionalPrior {
    kind: Kind,
    rate: Option<f64>,
    warnings: Vec<Warning>,
}

#[derive(Clone, Debug)]
enum Kind {
    Pooled(Pooled),
    Bay(Normals, Independent),
    Rev(Normals, WithPointMass<Independent>),
}

impl RegionalPrior {
    /// The estimator that has this prior, and the family that goes with it.
    pub fn bayes(&self) -> Bayes {
        Bayes::new(if self.rate.is_some() { Family::GpdWithLocation } else { Family::Gev })
            .with_prior(self.clone())
    }

    /// Draws from the prior alone: the estimate for a site with no record.
    ///
    /// # Errors
    ///
    /// `TooFewValues` if there are no descriptors to predict its index flood from.
    pub fn ungauged(&self, draws: &Replicates) -> Result<Ensemble<ExtremeValueCurve>> {
        ensure!(
            self.typical().is_some(),
            TooFewValues,
            "a site with no record needs descriptors to predict its index flood"
        );
        let curves = draws.run(|_, rng| {
            let parameters = match &self.kind {
                Kind::Pooled(prior) => (0..100).find_map(|_| prior.draw(rng))?,
                Kind::Bay(normals, _) | Kind::Rev(normals, _) => {
                    ribatet::draw(*normals, self.point_mass(), rng)
                }
            };
            ExtremeValueCurve::new(parameters, self.rate).ok()
        });
        Ok(Ensemble::new(curves?)?.with_warnings(&self.warnings))
    }

    fn inner(&self) -> &dyn Prior {
        match &self.kind {
            Kind::Pooled(prior) => prior,
            Kind::Bay(_, prior) => prior,
            Kind::Rev(_, prior) => prior,
        }
    }
}

impl Prior for RegionalPrior {
    fn ln_density(&self, parameters: [f64; 3]) -> f64 {
        self.inner().ln_density(parameters)
    }

    fn typical(&self) -> Option<[f64; 3]> {
        self.inner().typical()
    }

    fn ln_shape_density(&self, shape: f64) -> Option<f64> {
        self.inner().ln_shape_density(shape)
    }

    fn point_mass(&self) -> Option<PointMass> {
        self.inner().point_mass()
    }

    fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
