//! The three priors that a neighbourhood gives its target.

use floodfreq_bayes::WithPointMass;
use floodfreq_core::{Result, Warning, ensure};
use floodfreq_estimators::Replicates;

use super::pooled::Pooled;
use super::ribatet::{self, Normals};
use super::{Kind, Neighbourhood, RegionalPrior};
use crate::{IndexPrediction, IndexStatistic, IndexVariance};

/// The regions that are simulated for a prior.
const SIMULATIONS: usize = 200;

impl Neighbourhood {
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
        let index = self.has_index().then(|| self.predict(IndexStatistic::Mean)).transpose()?;
        let warnings = index.as_ref().map_or(&[][..], IndexPrediction::warnings).to_vec();
        let pooled = Pooled::new(self.group(), index, &self.replicates()?)?;
        Ok(self.prior(Kind::Pooled(pooled), warnings))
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
        Ok(self.prior(Kind::Bay(normals, normals.prior()?), warnings))
    }

    /// REV (Ribatet and others, 2007): BAY with a point mass on the regional shape, of probability
    /// 1 / (1 + exp H1).
    ///
    /// # Errors
    ///
    /// As for [`bay`](Self::bay).
    pub fn rev(&self) -> Result<RegionalPrior> {
        let (normals, mut warnings) = self.normals()?;
        let tests = self.group().test(&self.replicates()?)?;
        warnings.extend_from_slice(tests.warnings());
        let [h1, ..] = tests.heterogeneity()?;
        let prior = WithPointMass::new(
            normals.prior()?,
            ribatet::regional_shape(self.group())?,
            ribatet::probability_of_regional_shape(h1),
        )?;
        Ok(self.prior(Kind::Rev(normals, prior), warnings))
    }

    fn normals(&self) -> Result<(Normals, Vec<Warning>)> {
        ensure!(
            self.group().rate().is_some(),
            Unsupported,
            "BAY and REV are for peaks over a threshold; for annual maxima use the pooled prior"
        );
        let index = self.predict(IndexStatistic::Median)?;
        let variance = match self.index_variance {
            IndexVariance::Prediction => index.variance,
            IndexVariance::FittedMean => index.of_mean,
        };
        let (normals, unfitted) = Normals::new(self.group(), index.ln_index, variance)?;
        Ok((normals, [index.warnings(), unfitted.as_slice()].concat()))
    }

    fn replicates(&self) -> Result<Replicates> {
        // Other streams than those of a sampler with the same seed.
        Ok(Replicates::new(SIMULATIONS)?.with_seed(self.seed ^ (1 << 63)))
    }

    fn prior(&self, kind: Kind, warnings: Vec<Warning>) -> RegionalPrior {
        RegionalPrior {
            kind,
            rate: self.group().rate(),
            warnings: [self.warnings.clone(), warnings].concat(),
        }
    }
}
