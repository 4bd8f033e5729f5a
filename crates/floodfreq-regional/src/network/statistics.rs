//! The three statistics of a site, and their sampling errors.
//!
//! The errors and the biases are those of simulated GEV samples with an L-skewness of 0.1 to 0.3.

use ndarray::Array1;

use super::dependence::Pair;
use crate::Site;

/// A standard deviation over the L-scale. The error of ln mean is this times the L-CV, over √n.
const SD_OVER_L_SCALE: f64 = 1.9;
/// The others, times √n.
const ERROR_OF_LN_L_CV: f64 = 0.85;
const ERROR_OF_L_SKEWNESS: f64 = 0.58;
/// ln L-CV is too low by this over n.
const BIAS_OF_LN_L_CV: f64 = 0.4;
/// The L-skewness is too low by this share of itself, over n.
const BIAS_OF_L_SKEWNESS: f64 = 1.3;
/// In a site's sampling error, the network's L-CV counts as this many of its own years.
const YEARS_OF_TYPICAL_L_CV: f64 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Statistic {
    LnMean,
    LnLCv,
    LSkewness,
}

impl Statistic {
    pub(super) const ALL: [Self; 3] = [Self::LnMean, Self::LnLCv, Self::LSkewness];

    /// Its standard error, for `count` years of a river with this L-CV.
    pub(super) fn error(self, l_cv: f64, count: f64) -> f64 {
        let of_one_year = match self {
            Self::LnMean => SD_OVER_L_SCALE * l_cv,
            Self::LnLCv => ERROR_OF_LN_L_CV,
            Self::LSkewness => ERROR_OF_L_SKEWNESS,
        };
        of_one_year / count.sqrt()
    }

    /// The correlation of two sites' errors: ρ, ρ² or ρ³, times the overlap of their years (Stedinger, 1983).
    #[inline]
    pub(super) fn error_correlation(self, pair: &Pair) -> f64 {
        let rho = pair.correlation;
        pair.overlap
            * match self {
                Self::LnMean => rho,
                Self::LnLCv => rho * rho,
                Self::LSkewness => rho * rho * rho,
            }
    }

    /// Its value in a sample, less its bias on a river with this L-CV and L-skewness.
    fn of(self, site: &Site, l_cv: f64, l_skewness: f64) -> f64 {
        let own = site.l_moments();
        let count = site.count() as f64;
        match self {
            Self::LnMean => own.l1().ln() + 0.5 * self.error(l_cv, count).powi(2),
            Self::LnLCv => own.l_cv().ln() + BIAS_OF_LN_L_CV / count,
            Self::LSkewness => own.t3().unwrap_or(0.0) + BIAS_OF_L_SKEWNESS * l_skewness / count,
        }
    }
}

/// One statistic at every site.
#[derive(Clone)]
pub(super) struct Observed {
    pub(super) statistic: Statistic,
    pub(super) mean: f64,
    /// Each site's value less that mean.
    pub(super) residuals: Array1<f64>,
    /// Its standard error.
    pub(super) errors: Vec<f64>,
}

impl Observed {
    pub(super) fn new(statistic: Statistic, sites: &[&Site]) -> Self {
        let average = |of: fn(&Site) -> f64| {
            sites.iter().map(|site| of(site)).sum::<f64>() / sites.len() as f64
        };
        let typical_l_cv = average(|site| site.l_moments().l_cv().ln()).exp();
        let l_skewness = average(|site| site.l_moments().t3().unwrap_or(0.0));
        let l_cv = |site: &Site| {
            let own_share = site.count() as f64 / (site.count() as f64 + YEARS_OF_TYPICAL_L_CV);
            own_share * site.l_moments().l_cv() + (1.0 - own_share) * typical_l_cv
        };
        let values: Array1<f64> =
            sites.iter().map(|site| statistic.of(site, l_cv(site), l_skewness)).collect();
        let mean = values.sum() / sites.len() as f64;
        let errors = sites.iter().map(|site| statistic.error(l_cv(site), site.count() as f64));
        Self { statistic, mean, residuals: values - mean, errors: errors.collect() }
    }
}
