//! A catchment's prior, from what a network believes of its three statistics.

use std::f64::consts::{LN_2, PI};

use floodfreq_bayes::{Bayes, Family, Prior};
use floodfreq_core::{Result, Warning, ensure, error};
use floodfreq_distributions::{Continuous, FamilyName, Gev, LMoments};
use floodfreq_estimators::{Ensemble, Evidence, ExtremeValueCurve, Replicates, Sample};
use floodfreq_numerics::private::special::ShapeMap;
use floodfreq_samplers::Sampler;

use super::importance::{self, Guess};
use super::kriging::Belief;
use super::statistics::Statistic;

/// What a [`Network`](crate::Network) says of one catchment: a [`Prior`] under which ln mean, ln L-CV and
/// L-skewness have independent Student laws, and how rich in floods its own years were.
#[derive(Clone, Debug)]
pub struct NetworkPrior {
    is_logistic: bool,
    /// Of ln mean, ln L-CV and L-skewness.
    beliefs: [Belief; 3],
    freedom: f64,
    warnings: Vec<Warning>,
}

/// The L-moments of a law with location 0 and scale 1.
struct Standard {
    mean: f64,
    l_scale: f64,
    l_skewness: f64,
    /// The derivative of the L-skewness in the shape.
    slope: f64,
}

impl NetworkPrior {
    pub(super) fn new(
        family: FamilyName,
        beliefs: [Belief; 3],
        freedom: f64,
        warnings: Vec<Warning>,
    ) -> Result<Self> {
        ensure!(
            matches!(family, FamilyName::Gev | FamilyName::GeneralisedLogistic),
            Unsupported,
            "a network's prior is for the gev or the glo, not the {family}"
        );
        Ok(Self {
            is_logistic: family == FamilyName::GeneralisedLogistic,
            beliefs,
            freedom,
            warnings,
        })
    }

    /// The mean flood of the catchment's [years](crate::Catchment::with_years) over its long-term mean, as
    /// the other sites' floods in those years suggest.
    pub fn flood_richness(&self) -> f64 {
        self.beliefs[0].excess.exp()
    }

    /// The maxima of those years as they would have been in usual ones.
    ///
    /// They are raised to a power and rescaled, which takes out what the other sites say of the errors of
    /// their L-CV and of their mean. Zeros stay zeros.
    pub fn in_usual_years(&self, maxima: &[f64]) -> Vec<f64> {
        let average = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
        let mean = average(maxima);
        if mean.is_nan() || mean <= 0.0 {
            return maxima.to_vec();
        }
        // The L-CV is nearly in proportion to the power.
        let power = (-self.beliefs[1].excess).exp();
        let raised: Vec<f64> =
            maxima.iter().map(|x| (x / mean).abs().powf(power).copysign(*x)).collect();
        let factor = mean / self.flood_richness() / average(&raised);
        raised.into_iter().map(|x| factor * x).collect()
    }

    /// The estimator that has this prior. It takes floods as they are, so first put them
    /// [in usual years](Self::in_usual_years).
    pub fn bayes(&self) -> Bayes {
        let family = if self.is_logistic { Family::GeneralisedLogistic } else { Family::Gev };
        Bayes::new(family).with_prior(self.clone())
    }

    /// Draws from the posterior, given the catchment's own floods and any history. With none they are from
    /// the prior, for a site with no record. The gauged floods are first put in usual years.
    ///
    /// It samples by importance, which is several times as fast as [`bayes`](Self::bayes), and runs those
    /// chains only where there are historical periods or the weights are too uneven.
    ///
    /// # Errors
    ///
    /// `InvalidData` for three or more floods that are all equal; those of [`Bayes::fit_evidence`].
    pub fn posterior(
        &self,
        evidence: &Evidence,
        draws: &Replicates,
    ) -> Result<Ensemble<ExtremeValueCurve>> {
        if let [lowest, _, .., highest] = evidence.exact() {
            ensure!(
                lowest < highest,
                InvalidData,
                "the floods are all {lowest}, which no law fits"
            );
        }
        let evidence = evidence.clone().with_exact(&self.in_usual_years(evidence.exact()))?;
        let weighed = |[ln_mean, ln_l_cv, shape]: [f64; 3]| {
            let standard = self.standard(shape)?;
            let parameters = standard.parameters(ln_mean, ln_l_cv, shape);
            let curve = ExtremeValueCurve::of_maxima(self.family(), parameters).ok()?;
            Some((
                self.ln_belief(ln_mean, ln_l_cv, &standard) + curve.log_likelihood(&evidence),
                curve,
            ))
        };
        let is_plain = evidence.periods().is_empty() && evidence.threshold_and_years().is_none();
        let sampled = || importance::sample(&weighed, self.guess(evidence.exact()).ok()?, draws);
        if let Some(curves) = is_plain.then(sampled).flatten() {
            let curves = Ensemble::new(curves.into_iter().map(Some))?;
            return Ok(curves.with_warnings(evidence.warnings()).with_warnings(&self.warnings));
        }
        let sampler = Sampler::new().with_seed(draws.seed()).with_effective_draws(draws.count());
        Ok(self.bayes().with_sampler(sampler).fit_evidence(&evidence)?.ensemble())
    }

    fn family(&self) -> FamilyName {
        if self.is_logistic { FamilyName::GeneralisedLogistic } else { FamilyName::Gev }
    }

    /// Roughly the posterior of ln mean, ln L-CV and the shape: the beliefs and the sample's own statistics,
    /// weighted by their precisions.
    fn guess(&self, maxima: &[f64]) -> Result<Guess> {
        let mut centre = self.beliefs.map(|own| own.mean);
        let mut variances = self.beliefs.map(|own| own.variance);
        let l_cv = centre[1].exp();
        let own =
            Sample::new(maxima).map(|sample| sample.l_moments()).ok().filter(|own| own.l1() > 0.0);
        if let Some(own) = own {
            let values = [own.l1().ln(), own.l_cv().ln(), own.t3().unwrap_or(centre[2])];
            for (k, statistic) in Statistic::ALL.into_iter().enumerate() {
                let error = statistic.error(l_cv, maxima.len() as f64);
                let own_share = variances[k] / (variances[k] + error * error);
                centre[k] += own_share * (values[k] - centre[k]);
                variances[k] *= 1.0 - own_share;
            }
        }
        centre[2] = self.shape_of(centre[2])?;
        let standard =
            self.standard(centre[2]).ok_or_else(|| error!(NoSolution, "no such shape"))?;
        variances[2] /= standard.slope.powi(2);
        Ok(Guess { centre, variances })
    }

    fn shape_of(&self, l_skewness: f64) -> Result<f64> {
        // Well inside the range of both families.
        let l_skewness = l_skewness.clamp(-0.25, 0.8);
        if self.is_logistic {
            return Ok(l_skewness);
        }
        Ok(Gev::from_l_moments(&LMoments::new(1.0, 1.0, &[l_skewness])?)?.shape())
    }

    /// Hosking and Wallis (1997), §A.6 and §A.7. `None` unless the shape is within ±1.
    fn standard(&self, shape: f64) -> Option<Standard> {
        if shape.is_nan() || shape.abs() >= 1.0 {
            return None;
        }
        if self.is_logistic {
            let (mean, l_scale) = match PI * shape {
                // The first term of the series, where the difference would cancel.
                angle if angle.abs() < 1e-4 => (PI * angle / 6.0, 1.0),
                angle => ((angle / angle.sin() - 1.0) / shape, angle / angle.sin()),
            };
            return Some(Standard { mean, l_scale, l_skewness: shape, slope: 1.0 });
        }
        let [mean, l_scale] = floodfreq_distributions::Gev::mean_and_l_scale(shape);
        let map = ShapeMap::new(shape);
        let ln_3 = 3f64.ln();
        let ratio = 2.0 * map.apply(ln_3) / map.apply(LN_2);
        // The derivative of ln((exp(ξy) − 1) / ξ) in ξ, to within 1e-4.
        let ln_slope = |y: f64| y * (0.5 + shape * y / 12.0 - (shape * y).powi(3) / 720.0);
        let slope = ratio * (ln_slope(ln_3) - ln_slope(LN_2));
        Some(Standard { mean, l_scale, l_skewness: ratio - 3.0, slope })
    }

    /// The log density of ln mean, ln L-CV and the shape.
    fn ln_belief(&self, ln_mean: f64, ln_l_cv: f64, standard: &Standard) -> f64 {
        let spread = |(belief, value): (&Belief, f64)| {
            1.0 + (value - belief.mean).powi(2) / (belief.variance * self.freedom)
        };
        let values = [ln_mean, ln_l_cv, standard.l_skewness];
        let product: f64 = self.beliefs.iter().zip(values).map(spread).product();
        standard.slope.ln() - 0.5 * (self.freedom + 1.0) * product.ln()
    }
}

impl Standard {
    /// The location, the scale and the shape.
    fn parameters(&self, ln_mean: f64, ln_l_cv: f64, shape: f64) -> [f64; 3] {
        let scale = (ln_mean + ln_l_cv).exp() / self.l_scale;
        [ln_mean.exp() - scale * self.mean, scale, shape]
    }
}

impl Prior for NetworkPrior {
    fn ln_density(&self, [location, scale, shape]: [f64; 3]) -> f64 {
        let Some(standard) = self.standard(shape) else { return f64::NEG_INFINITY };
        let mean = location + scale * standard.mean;
        if !(mean > 0.0 && scale > 0.0) {
            return f64::NEG_INFINITY;
        }
        let ln_mean = mean.ln();
        let ln_l_cv = (scale * standard.l_scale / mean).ln();
        // The Jacobian from the location and the scale to those is 1 / (mean × scale).
        self.ln_belief(ln_mean, ln_l_cv, &standard) - ln_mean - scale.ln()
    }

    fn typical(&self) -> Option<[f64; 3]> {
        let [ln_mean, ln_l_cv, l_skewness] = self.beliefs.map(|own| own.mean);
        let shape = self.shape_of(l_skewness).ok()?;
        Some(self.standard(shape)?.parameters(ln_mean, ln_l_cv, shape))
    }

    fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
