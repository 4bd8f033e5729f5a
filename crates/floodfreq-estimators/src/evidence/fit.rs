use floodfreq_core::{
    Confidence, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty, Warning, ensure,
};
use floodfreq_distributions::{Continuous, Gev, LMoments};
use floodfreq_numerics::order;
use ndarray::Array2;

use super::{Evidence, ExtremeValueCurve, Flood};
use crate::likelihood::{Likelihood, Term, shape_warning};
use crate::{Sample, ShapePrior};

/// The maximum-likelihood fit to [`Evidence`]: a [`FrequencyCurve`] with profile-likelihood
/// intervals.
#[derive(Clone, Debug)]
pub struct EvidenceFit {
    parts: Parts,
    law: Gev,
    curve: ExtremeValueCurve,
    warnings: Vec<Warning>,
}

/// Evidence in the form that the likelihood takes.
#[derive(Clone, Debug)]
struct Parts {
    exact: Vec<f64>,
    terms: Vec<Term>,
    /// Of the gauged floods, with a typical value for each bounded one.
    l_moments: LMoments,
    /// The threshold and the gauged rate, for peaks.
    peaks: Option<(f64, f64)>,
    has_shape: bool,
    prior: Option<ShapePrior>,
}

impl Parts {
    fn new(evidence: &Evidence, has_shape: bool, prior: Option<ShapePrior>) -> Result<Self> {
        let floor = evidence.peaks.map_or(f64::NEG_INFINITY, |(threshold, _)| threshold);
        let gauged = Sample::from_vec(evidence.typical_floods())?;
        gauged.require(2 + usize::from(has_shape), "a fit by likelihood")?;
        let peaks = evidence
            .peaks
            .map(|(threshold, years)| (threshold, gauged.values().len() as f64 / years));
        let (mut exact, mut terms) = (evidence.exact.clone(), Vec::new());
        let mut add =
            |flood: Flood, floor: f64, terms: &mut Vec<Term>| match (flood, flood.bounds()) {
                (Flood::Exact(value), _) => exact.push(value),
                (_, (lower, upper)) => {
                    terms.push(Term::Within { lower: lower.max(floor), upper, count: 1.0 })
                }
            };
        evidence.bounded.iter().for_each(|&flood| add(flood, floor, &mut terms));
        terms.extend(
            peaks.map(|(level, _)| Term::Quiet { level, time: gauged.values().len() as f64 }),
        );
        for period in &evidence.periods {
            let (level, (years, longest)) = (period.threshold(), period.years().into_inner());
            ensure!(
                period.threshold_sd() == 0.0 && years == longest,
                Unsupported,
                "an uncertain perception threshold or period needs a Bayesian fit"
            );
            period.floods().iter().for_each(|&flood| add(flood, level, &mut terms));
            let count = (period.count() - period.floods().len()) as f64;
            terms.extend((count > 0.0).then_some(Term::Within {
                lower: level,
                upper: f64::INFINITY,
                count,
            }));
            terms.push(Term::Quiet {
                level,
                time: peaks.map_or(years - period.count() as f64, |(_, rate)| years * rate),
            });
        }
        order::sort(&mut exact);
        Ok(Self { exact, terms, l_moments: gauged.l_moments(), peaks, has_shape, prior })
    }

    fn likelihood(&self) -> Likelihood<'_> {
        let plain = match self.peaks {
            Some((threshold, rate)) => Likelihood::of_peaks(
                &self.exact,
                self.l_moments.l1(),
                threshold,
                rate,
                self.has_shape,
                self.prior,
            )
            .with_uncertain_rate(),
            None => Likelihood::new(&self.exact, &self.l_moments, self.has_shape, self.prior),
        };
        plain.with_terms(&self.terms)
    }
}

impl EvidenceFit {
    pub(crate) fn new(
        evidence: &Evidence,
        has_shape: bool,
        prior: Option<ShapePrior>,
    ) -> Result<Self> {
        let fit = || {
            let parts = Parts::new(evidence, has_shape, prior)?;
            let law = parts.likelihood().maximise(&parts.l_moments)?;
            let curve = match parts.peaks {
                Some((threshold, rate)) => {
                    let scale = law.scale() + law.shape() * (threshold - law.location());
                    let y = floodfreq_numerics::special::ShapeMap::new(law.shape())
                        .invert((threshold - law.location()) / law.scale());
                    ExtremeValueCurve::new(
                        [threshold, scale, law.shape()],
                        Some(rate * (-y).exp()),
                    )?
                }
                None => ExtremeValueCurve::Maxima(law),
            };
            let warnings =
                evidence.warnings.iter().cloned().chain(shape_warning(law.shape())).collect();
            Ok(Self { parts, law, curve, warnings })
        };
        fit().map_err(|error: floodfreq_core::Error| error.with_warnings(&evidence.warnings))
    }

    /// The fitted curve and its parameters.
    pub fn curve(&self) -> &ExtremeValueCurve {
        &self.curve
    }

    /// The log-likelihood, without any prior and without factors that depend on counts alone.
    pub fn log_likelihood(&self) -> f64 {
        self.parts.likelihood().value_without_prior(&self.law)
    }

    /// The covariance of the location, the scale and any shape of annual maxima.
    ///
    /// # Errors
    ///
    /// `Unsupported` for peaks; `NoSolution` if the observed information is singular.
    pub fn covariance(&self) -> Result<Array2<f64>> {
        ensure!(
            self.parts.peaks.is_none(),
            Unsupported,
            "a fit to evidence on peaks has profile intervals but no covariance"
        );
        self.parts.likelihood().covariance(&self.law)
    }

    /// The profile-likelihood interval of the shape.
    ///
    /// # Errors
    ///
    /// `Unsupported` if there is no shape; `NoConvergence` if the profile cannot be followed.
    pub fn shape_interval(&self, confidence: Confidence) -> Result<Interval> {
        self.parts.likelihood().shape_interval(&self.law, confidence)
    }
}

impl FrequencyCurve for EvidenceFit {
    floodfreq_core::curve_with_warnings!(|own| own.curve, &own.warnings);
}

impl Uncertainty for EvidenceFit {
    fn interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
        if !self.covers(period) {
            return Ok(Interval::below_threshold(period));
        }
        self.parts.likelihood().profile_interval(&self.law, period, confidence)
    }
}
