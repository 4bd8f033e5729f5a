//! Priors for one site, made from the others alone.

mod kinds;
mod neighbourhood;
mod pooled;
mod ribatet;
mod spread;

use floodfreq_bayes::{Bayes, Family, Independent, PointMass, Prior, WithPointMass};
use floodfreq_core::{Result, Warning, ensure};
use floodfreq_estimators::{Ensemble, ExtremeValueCurve, Replicates};

pub use self::neighbourhood::Neighbourhood;
use self::pooled::Pooled;
pub use self::ribatet::IndexVariance;
use self::ribatet::Normals;

/// What a region says of one site: a [`Prior`], to be updated with any evidence.
#[derive(Clone, Debug)]
pub struct RegionalPrior {
    kind: Kind,
    /// The mean number of peaks a year, unless the floods are annual maxima.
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
        // For a draw that has a mean and a positive scale.
        const MOST_TRIES: usize = 100;
        ensure!(
            self.typical().is_some(),
            TooFewValues,
            "a site with no record needs descriptors to predict its index flood"
        );
        let curves = draws.run(|_, rng| {
            let parameters = match &self.kind {
                Kind::Pooled(prior) => (0..MOST_TRIES).find_map(|_| prior.draw(rng))?,
                Kind::Bay(normals, _) | Kind::Rev(normals, _) => {
                    normals.draw(self.point_mass(), rng)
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
