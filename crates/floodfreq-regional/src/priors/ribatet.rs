//! The prior of BAY and REV, for peaks over a threshold. The equations are those of Ribatet (2007), chapter 5.
//!
//! Each site of the group is fitted alone, divided by its own index flood, and multiplied by the target's. The
//! prior is centred on the mean of those pseudo-parameters.

use floodfreq_bayes::{Independent, Marginal, PointMass};
use floodfreq_core::{Result, Warning, ensure};
use floodfreq_distributions::{Continuous, Gpd};
use floodfreq_estimators::GpdMethod;
use floodfreq_numerics::random::{Stream, open_uniform};
use ndarray::Array1;
use rand::RngExt;
use rand_distr::StandardNormal;

use crate::{IndexStatistic, Region, Site};

/// Sites that are identical would otherwise fix the shape.
const LEAST_SD_OF_SHAPE: f64 = 0.01;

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

/// The three independent laws of equation 5.
#[derive(Clone, Copy, Debug)]
pub(super) struct Normals {
    ln_location: Normal,
    ln_scale: Normal,
    shape: Normal,
}

/// The paper's γ is the mean, and its d the square of the standard deviation.
#[derive(Clone, Copy, Debug)]
struct Normal {
    mean: f64,
    sd: f64,
}

impl Normals {
    /// For a target whose median has this logarithm, with this variance. The warning names any site left out.
    pub(super) fn new(
        group: &Region,
        ln_index: f64,
        index_variance: f64,
    ) -> Result<(Self, Option<Warning>)> {
        let mut fits = Vec::new();
        let mut unfitted = Vec::new();
        for site in group.sites() {
            match RescaledFit::of(site) {
                Ok(fit) => fits.push(fit),
                Err(_) => unfitted.push(site.name().to_owned()),
            }
        }
        ensure!(
            fits.len() >= 2,
            TooFewValues,
            "the prior needs 2 other sites whose likelihood has a maximum, and there are {}",
            fits.len()
        );
        let mean =
            |part: fn(&RescaledFit) -> f64| fits.iter().map(part).sum::<f64>() / fits.len() as f64;
        let shapes = Array1::from_iter(fits.iter().map(|fit| fit.shape));
        let normals = Self {
            // Equation 9, for the pseudo-location of equation 6, whose variance is equation 12.
            ln_location: Normal {
                mean: ln_index + mean(|fit| fit.ln_location),
                sd: (index_variance + mean(|fit| fit.variance_of_ln_location)).sqrt(),
            },
            // Equations 10, 7 and 13.
            ln_scale: Normal {
                mean: ln_index + mean(|fit| fit.ln_scale),
                sd: (index_variance + mean(|fit| fit.variance_of_ln_scale)).sqrt(),
            },
            // Equations 11 and 8.
            shape: Normal {
                mean: mean(|fit| fit.shape),
                sd: shapes.std(1.0).max(LEAST_SD_OF_SHAPE),
            },
        };
        Ok((normals, (!unfitted.is_empty()).then_some(Warning::UnfittedSites { sites: unfitted })))
    }

    pub(super) fn prior(&self) -> Result<Independent> {
        Ok(Independent::new(
            Marginal::lognormal(self.ln_location.mean, self.ln_location.sd)?,
            Marginal::lognormal(self.ln_scale.mean, self.ln_scale.sd)?,
            Marginal::normal(self.shape.mean, self.shape.sd)?,
        ))
    }

    /// A location, a scale and a shape. With the probability of any `mass`, the shape is that of the mass.
    pub(super) fn draw(&self, mass: Option<PointMass>, rng: &mut Stream) -> [f64; 3] {
        let location = self.ln_location.draw(rng).exp();
        let scale = self.ln_scale.draw(rng).exp();
        let free_shape = self.shape.draw(rng);
        let shape = match mass {
            Some(mass) if open_uniform(rng) < mass.probability() => mass.shape(),
            _ => free_shape,
        };
        [location, scale, shape]
    }
}

impl Normal {
    fn draw(self, rng: &mut Stream) -> f64 {
        self.mean + self.sd * rng.sample::<f64, _>(StandardNormal)
    }
}

/// The generalised Pareto of one site's peaks, divided by their median.
struct RescaledFit {
    ln_location: f64,
    ln_scale: f64,
    shape: f64,
    variance_of_ln_location: f64,
    variance_of_ln_scale: f64,
}

impl RescaledFit {
    /// The location is the smallest peak, and the others give the scale and the shape by maximum likelihood.
    fn of(site: &Site) -> Result<Self> {
        let peaks = site.require_values("this prior")?;
        let median = IndexStatistic::Median.of(site)?;
        let smallest = peaks[0];
        ensure!(smallest > 0.0, InvalidData, "the smallest peak is not positive");
        let excesses: Vec<f64> =
            peaks.iter().map(|peak| peak - smallest).filter(|&excess| excess > 0.0).collect();
        let law = GpdMethod::MaximumLikelihood.estimate(&excesses)?;
        let n = peaks.len() as f64;
        Ok(Self {
            ln_location: (smallest / median).ln(),
            ln_scale: (law.scale() / median).ln(),
            shape: law.shape(),
            // The smallest peak has a standard error of about σ / n.
            variance_of_ln_location: (law.scale() / (n * smallest)).powi(2),
            // From the expected information, var σ = 2σ² (1 + ξ) / n.
            variance_of_ln_scale: 2.0 * (1.0 + law.shape()) / n,
        })
    }
}

/// The shape on which REV puts its point mass: that of the group's mean L-moments.
pub(super) fn regional_shape(group: &Region) -> Result<f64> {
    Ok(Gpd::from_l_moments(&group.average()?)?.shape())
}

/// The probability of that shape, which falls as the heterogeneity H1 grows: chapter 6, equation 23.
pub(super) fn probability_of_regional_shape(h1: f64) -> f64 {
    (1.0 + h1.exp()).recip()
}
