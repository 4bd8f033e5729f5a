use floodfreq_core::{
    Confidence, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty, Warning, ensure, error,
};
use floodfreq_distributions::{Continuous, Exponential};
use floodfreq_series::Peaks;
use rand::RngExt;
use rand_distr::{Gamma, StandardNormal};

use super::{Gradex, RainGradex};
use crate::intervals::where_covered;
use crate::{Ensemble, Remembered, Replicates, Sample};

/// A [`Gradex`] fitted to peaks: a [`FrequencyCurve`] with [`Uncertainty`].
///
/// Intervals come from a parametric bootstrap, in which each scale is to its estimate as the estimate is to its
/// replicate. They count the errors of the rate and of the gradex, but not that of the method's hypotheses.
#[derive(Clone, Debug)]
pub struct GradexFit {
    curve: Gradex,
    rain: Option<RainGradex>,
    scale_source: ScaleSource,
    count: usize,
    log_likelihood: f64,
    replicates: Replicates,
    draws: Remembered<Ensemble<Gradex>>,
    warnings: Vec<Warning>,
}

#[derive(Clone, Copy, Debug)]
enum ScaleSource {
    /// The likelihood of the whole law.
    Likelihood,
    /// The mean excess, with the law of its ratio to the truth.
    MeanExcess { error: Gamma<f64> },
}

impl ScaleSource {
    /// The mean of n exponentials is a gamma variate of shape n. Excesses that vary more, as those beyond the
    /// pivot make them, are worth n / CV² of those.
    fn mean_excess(peaks: &Peaks, mean: f64) -> Result<Self> {
        let count = peaks.values().len() as f64;
        let squares =
            peaks.values().iter().map(|peak| ((peak - peaks.threshold()) / mean - 1.0).powi(2));
        let worth = count / (squares.sum::<f64>() / (count - 1.0)).max(1.0);
        let error = Gamma::new(worth, worth.recip());
        Ok(Self::MeanExcess {
            error: error.map_err(|_| error!(InvalidData, "the peaks cannot be averaged"))?,
        })
    }
}

impl GradexFit {
    /// With no gradex given, this many peaks must lie above the pivot. The likelihood is unbounded as the pivot
    /// nears the largest.
    const FEWEST_ABOVE: usize = 5;

    /// With the gradex of the `rain`, the scale below the pivot is the mean excess, so that the curve there
    /// does not depend on the rain. With none, both scales are fitted [jointly](Self::jointly).
    ///
    /// # Errors
    ///
    /// Those of [`Sample::new`] and [`Gradex::new`]; `TooFewValues` if there is no `rain` and fewer than ten
    /// peaks are expected above the pivot.
    pub fn new(peaks: &Peaks, rain: Option<RainGradex>, pivot: ReturnPeriod) -> Result<Self> {
        let Some(gradex) = rain else { return Self::jointly(peaks, None, pivot) };
        Sample::new(peaks.values())?;
        let curve = Gradex::from_peaks(peaks, gradex, pivot)?;
        let log_likelihood = peaks.values().iter().map(|&peak| curve.pdf(peak).ln()).sum();
        let scale_source = ScaleSource::mean_excess(peaks, curve.scale)?;
        Ok(Self { scale_source, ..Self::of(curve, peaks, rain, log_likelihood) })
    }

    /// Fits the scale below the pivot by the likelihood of the whole law, and the one above it too if there
    /// is no `rain` to give it. That likelihood jumps at each peak, so the pivot tends to land on one.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn jointly(peaks: &Peaks, rain: Option<RainGradex>, pivot: ReturnPeriod) -> Result<Self> {
        let (sample, expected) = (Sample::new(peaks.values())?, peaks.years() * pivot.rate());
        ensure!(
            rain.is_some() || expected >= 2.0 * Self::FEWEST_ABOVE as f64,
            TooFewValues,
            "about {expected:.1} floods lie above the pivot, too few to estimate the gradex; give that of the rain"
        );
        let knee = Gradex::new(peaks.threshold(), 1.0, peaks.rate(), 1.0, pivot)?.knee;
        let excesses: Vec<f64> =
            sample.values().iter().map(|peak| peak - peaks.threshold()).collect();
        let found = maximise(&excesses, knee, rain.map(RainGradex::value));
        let (log_likelihood, [scale, gradex]) =
            found.ok_or_else(|| error!(NoSolution, "the peaks are too few or too tied to fit"))?;
        let curve = Gradex::new(peaks.threshold(), scale, peaks.rate(), gradex, pivot)?;
        Ok(Self::of(curve, peaks, rain, log_likelihood))
    }

    fn of(curve: Gradex, peaks: &Peaks, rain: Option<RainGradex>, log_likelihood: f64) -> Self {
        Self {
            curve,
            rain,
            scale_source: ScaleSource::Likelihood,
            count: peaks.values().len(),
            log_likelihood,
            replicates: Replicates::default(),
            draws: Remembered::default(),
            warnings: peaks.warnings().to_vec(),
        }
    }

    /// Sets the number, the seed and the progress callback of bootstrap replicates.
    #[must_use]
    pub fn with_replicates(self, replicates: Replicates) -> Self {
        Self { replicates, draws: Remembered::default(), ..self }
    }

    /// The fitted distribution.
    pub fn distribution(&self) -> &Gradex {
        &self.curve
    }

    /// The log-likelihood of the peaks' sizes.
    pub fn log_likelihood(&self) -> f64 {
        self.log_likelihood
    }

    fn bootstrap(&self) -> Result<Ensemble<Gradex>> {
        let (fit, standard) = (&self.curve, Exponential::new(0.0, 1.0)?);
        let excess = Gradex { threshold: 0.0, ..*fit };
        let curves = self.replicates.run_with(
            || vec![0.0; self.count],
            |values, _, rng| {
                let [scale, gradex] = match self.scale_source {
                    ScaleSource::MeanExcess { error } => {
                        [fit.scale * rng.sample(error), fit.gradex]
                    }
                    ScaleSource::Likelihood => {
                        standard.fill_sorted(rng, values);
                        values.iter_mut().for_each(|value| *value = excess.isf((-*value).exp()));
                        maximise(values, fit.knee, self.rain.map(RainGradex::value))?.1
                    }
                };
                let error = self.rain.map_or(gradex / fit.gradex, |rain| {
                    (rain.relative_error * rng.sample::<f64, _>(StandardNormal)).exp()
                });
                let rate = rng.sample(
                    Gamma::new(self.count as f64, fit.process.rate() / self.count as f64).ok()?,
                );
                Gradex::new(
                    fit.threshold,
                    fit.scale * (fit.scale / scale),
                    rate,
                    fit.gradex / error,
                    fit.pivot,
                )
                .ok()
            },
        );
        Ensemble::new(curves?)
    }
}

/// The log-likelihood and both scales at the maximum, for sorted excesses.
///
/// The likelihood jumps whenever the pivot passes a peak, so each stretch between two peaks is searched.
fn maximise(excesses: &[f64], knee: f64, gradex: Option<f64>) -> Option<(f64, [f64; 2])> {
    let (n, total) = (excesses.len(), excesses.iter().sum::<f64>());
    let (mut best, mut sum) = (None, 0.0);
    for below in 1..=n.saturating_sub(if gradex.is_some() { 0 } else { GradexFit::FEWEST_ABOVE }) {
        sum += excesses[below - 1];
        let (lower, upper) = (below as f64, (n - below) as f64);
        let range = (
            excesses[below - 1] / knee * (1.0 + 1e-12),
            excesses.get(below).map_or(f64::MAX, |next| next / knee * (1.0 - 1e-12)),
        );
        let second = |scale: f64| gradex.unwrap_or((total - sum) / upper - scale * knee);
        // The smaller root of the score, which is a quadratic in the scale.
        let stationary = |scale: f64| {
            2.0 * sum / (lower + (lower * lower - 4.0 * sum * upper * knee / second(scale)).sqrt())
        };
        let inside = (0..4).fold(range.0, |scale, _| stationary(scale).max(range.0).min(range.1));
        for scale in [range.0, inside, range.1].into_iter().filter(|_| range.0 < range.1) {
            let of_upper = if below < n {
                upper * (knee + second(scale).ln())
                    + (total - sum - upper * scale * knee) / second(scale)
            } else {
                0.0
            };
            let value = -lower * scale.ln() - sum / scale - of_upper;
            if value.is_finite() && best.is_none_or(|(highest, _)| value > highest) {
                best = Some((value, [scale, second(scale)]));
            }
        }
    }
    best
}

impl FrequencyCurve for GradexFit {
    floodfreq_core::curve_with_warnings!(|own| own.curve, &own.warnings);
}

impl Uncertainty for GradexFit {
    fn interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
        Ok(self.intervals(&[period], confidence)?.remove(0))
    }

    fn intervals(&self, periods: &[ReturnPeriod], confidence: Confidence) -> Result<Vec<Interval>> {
        let found = self.draws.get(|| self.bootstrap())?.intervals(periods, confidence)?;
        Ok(where_covered(self, periods, found))
    }
}
