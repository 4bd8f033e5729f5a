//! The prior of BAY and REV.

use floodfreq_bayes::{Independent, Marginal, PointMass};
use floodfreq_core::{Result, Warning, ensure};
use floodfreq_distributions::{Continuous, Gpd};
use floodfreq_estimators::GpdMethod;
use floodfreq_numerics::random::{Stream, open_uniform};
use ndarray::{Array2, Axis};
use rand::RngExt;
use rand_distr::StandardNormal;

use crate::{IndexStatistic, Region, Site};

/// The mean and standard deviation of ln location, ln scale and the shape.
pub(super) type Normals = [(f64, f64); 3];

pub(super) fn independent([location, scale, shape]: Normals) -> Result<Independent> {
    Ok(Independent::new(
        Marginal::lognormal(location.0, location.1)?,
        Marginal::lognormal(scale.0, scale.1)?,
        Marginal::normal(shape.0, shape.1)?,
    ))
}

pub(super) fn draw(normals: Normals, mass: Option<PointMass>, rng: &mut Stream) -> [f64; 3] {
    let [location, scale, shape] =
        normals.map(|(mean, sd)| mean + sd * rng.sample::<f64, _>(StandardNormal));
    [
        location.exp(),
        scale.exp(),
        mass.filter(|mass| open_uniform(rng) < mass.probability())
            .map_or(shape, |mass| mass.shape()),
    ]
}

/// For a target whose median has this logarithm, with this variance.
pub(super) fn prior(
    group: &Region,
    ln_index: f64,
    variance: f64,
) -> Result<(Normals, Vec<Warning>)> {
    let (mut estimates, mut unfitted) = (Vec::new(), Vec::new());
    for site in group.sites() {
        match estimate(site) {
            Ok(estimate) => estimates.push(estimate),
            Err(_) => unfitted.push(site.name().to_owned()),
        }
    }
    ensure!(
        estimates.len() >= 2,
        TooFewValues,
        "the prior needs 2 other sites whose likelihood has a maximum, and there are {}",
        estimates.len()
    );
    let estimates = Array2::from(estimates);
    let means = estimates.sum_axis(Axis(0)) / estimates.nrows() as f64;
    let [location, scale] = [0, 1].map(|k| (ln_index + means[k], (variance + means[3 + k]).sqrt()));
    // The floor is for sites that are identical.
    let shape = (means[2], estimates.column(2).std(1.0).max(0.01));
    let warnings = (!unfitted.is_empty()).then_some(Warning::UnfittedSites { sites: unfitted });
    Ok(([location, scale, shape], warnings.into_iter().collect()))
}

/// For the peaks over their median: ln location, ln scale, the shape, and the variances of the first two.
///
/// The location is the smallest peak, whose standard error is about σ/n.
fn estimate(site: &Site) -> Result<[f64; 5]> {
    let (peaks, median) = (site.require_values("this prior")?, IndexStatistic::Median.of(site)?);
    ensure!(peaks[0] > 0.0, InvalidData, "the smallest peak is not positive");
    let excesses: Vec<f64> =
        peaks.iter().map(|peak| peak - peaks[0]).filter(|&excess| excess > 0.0).collect();
    let (law, n) = (GpdMethod::MaximumLikelihood.estimate(&excesses)?, peaks.len() as f64);
    let variances = [(law.scale() / (n * peaks[0])).powi(2), 2.0 * (1.0 + law.shape()) / n];
    Ok([
        (peaks[0] / median).ln(),
        (law.scale() / median).ln(),
        law.shape(),
        variances[0],
        variances[1],
    ])
}

pub(super) fn regional_shape(group: &Region) -> Result<f64> {
    Ok(Gpd::from_l_moments(&group.average()?)?.shape())
}
