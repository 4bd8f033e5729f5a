use floodfreq_core::{
    Confidence, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty, Warning, ensure,
};
use floodfreq_numerics::private::special::ShapeMap;
use ndarray::Array2;

use super::parts::{Kind, Parts, Subject};
use super::{Evidence, ExtremeValueCurve};
use crate::likelihood::{Parameters, Variate, akaike};
use crate::{IntervalMethod, ShapePrior};

/// The maximum-likelihood fit to [`Evidence`]: a [`FrequencyCurve`] with profile-likelihood
/// intervals.
#[derive(Clone, Debug)]
pub struct EvidenceFit {
    parts: Parts,
    law: Parameters,
    curve: ExtremeValueCurve,
    interval_method: IntervalMethod,
    warnings: Vec<Warning>,
}

impl EvidenceFit {
    pub(crate) fn new(
        evidence: &Evidence,
        subject: Subject,
        prior: Option<ShapePrior>,
    ) -> Result<Self> {
        let fit = || {
            let parts = Parts::new(evidence, subject, prior)?;
            let law = parts.likelihood().maximise(&parts.l_moments)?;
            let curve = curve(parts.kind, law)?;
            let of_shape = match parts.kind {
                Kind::Maxima(_, model) => model.shape_warning(&law),
                Kind::Peaks { .. } => Variate::Gumbel.shape_warning(law.shape),
            };
            let warnings = evidence.warnings.iter().cloned().chain(of_shape).collect();
            Ok(Self { parts, law, curve, interval_method: IntervalMethod::Profile, warnings })
        };
        fit().map_err(|error: floodfreq_core::Error| error.with_warnings(&evidence.warnings))
    }

    /// Finds intervals by this method instead of the profile. A bootstrap is `Unsupported`.
    #[must_use]
    pub fn with_interval_method(self, interval_method: IntervalMethod) -> Self {
        Self { interval_method, ..self }
    }

    /// The fitted curve and its parameters.
    pub fn curve(&self) -> &ExtremeValueCurve {
        &self.curve
    }

    /// The log-likelihood, without any prior and without factors that depend on counts alone.
    pub fn log_likelihood(&self) -> f64 {
        self.parts.likelihood().value_without_prior(&self.law)
    }

    /// Akaike's criterion: twice the number of parameters less twice the log-likelihood. Lower is
    /// better. It compares fits to the same evidence.
    pub fn aic(&self) -> f64 {
        akaike(self.parts.likelihood().free().len(), self.log_likelihood())
    }

    /// The covariance of the location, the scale and any shape of annual maxima.
    ///
    /// # Errors
    ///
    /// `Unsupported` for peaks; `NoSolution` if the observed information is singular.
    pub fn covariance(&self) -> Result<Array2<f64>> {
        ensure!(
            matches!(self.parts.kind, Kind::Maxima(..)),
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

fn curve(
    kind: Kind,
    Parameters { location, scale, shape }: Parameters,
) -> Result<ExtremeValueCurve> {
    match kind {
        Kind::Maxima(family, _) => ExtremeValueCurve::of_maxima(family, [location, scale, shape]),
        Kind::Peaks { threshold, gauged_rate, .. } => {
            let y = ShapeMap::new(shape).invert((threshold - location) / scale);
            let scale_of_peaks = scale + shape * (threshold - location);
            let rate = gauged_rate * (-y).exp();
            ExtremeValueCurve::new([threshold, scale_of_peaks, shape], Some(rate))
        }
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
        self.parts.likelihood().interval(self.interval_method, &self.law, period, confidence)
    }
}
