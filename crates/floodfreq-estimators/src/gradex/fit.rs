use floodfreq_core::{
    Confidence, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty, Warning, ensure, error,
};
use floodfreq_distributions::{Continuous, Exponential, Gumbel};
use floodfreq_numerics::random::Stream;
use floodfreq_series::Peaks;
use ndarray::AsArray;
use rand::RngExt;
use rand_distr::{Gamma, StandardNormal};

use super::joint::{FEWEST_ABOVE, maximise};
use super::{Gradex, RainGradex};
use crate::intervals::where_covered;
use crate::private::Remembered;
use crate::sample::statistics;
use crate::{Ensemble, MethodOfLMoments, Replicates, Sample};

/// A [`Gradex`] fitted to peaks or to annual maxima: a [`FrequencyCurve`] with [`Uncertainty`].
///
/// Intervals come from a parametric bootstrap, in which each scale is to its estimate as the estimate is to its
/// replicate. They count the errors of the floods and of the gradex, but not that of the method's hypotheses.
///
/// ```
/// use floodfreq_estimators::{FrequencyCurve, GradexFit, RainGradex, ReturnPeriod};
///
/// let maxima = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0, 284.0, 155.0];
/// // 14 mm in a day, on 900 km² whose peaks are 1.3 times their daily mean.
/// let rain = RainGradex::new(14.0)?.to_peak_flow(900.0, 24.0, 1.3)?;
/// let fit = GradexFit::from_maxima(&maxima, rain, ReturnPeriod::recurrence(10.0)?)?;
/// let millennium = ReturnPeriod::annual(1000.0)?;
/// assert!(fit.clone().agregee()?.return_level(millennium) < fit.return_level(millennium));
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GradexFit {
    curve: Gradex,
    rain: Option<RainGradex>,
    scale_source: ScaleSource,
    floods: Sample,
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
    /// The L-moments of annual maxima.
    LMoments,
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
    /// With the gradex of the `rain`, the scale below the pivot is the mean excess, so that the curve there
    /// does not depend on the rain. With none, both scales are fitted [jointly](Self::jointly).
    ///
    /// # Errors
    ///
    /// Those of [`Sample::new`] and [`Gradex::new`]; `TooFewValues` if there is no `rain` and fewer than ten
    /// peaks are expected above the pivot.
    pub fn new(peaks: &Peaks, rain: Option<RainGradex>, pivot: ReturnPeriod) -> Result<Self> {
        let Some(gradex) = rain else { return Self::jointly(peaks, None, pivot) };
        let floods = Sample::new(peaks.values())?;
        let curve = Gradex::from_peaks(peaks, gradex, pivot)?;
        let scale_source = ScaleSource::mean_excess(peaks, curve.scale)?;
        Ok(Self::of(curve, rain, scale_source, floods, peaks.warnings()))
    }

    /// Fits the scale below the pivot by the likelihood of the whole law, and the one above it too if there
    /// is no `rain` to give it. That likelihood jumps at each peak, so the pivot tends to land on one.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn jointly(peaks: &Peaks, rain: Option<RainGradex>, pivot: ReturnPeriod) -> Result<Self> {
        let floods = Sample::new(peaks.values())?;
        let expected = peaks.years() * pivot.rate();
        ensure!(
            rain.is_some() || expected >= 2.0 * FEWEST_ABOVE as f64,
            TooFewValues,
            "about {expected:.1} floods lie above the pivot, too few to estimate the gradex; give that of the rain"
        );
        let threshold = peaks.threshold();
        let knee = Gradex::new(threshold, 1.0, peaks.rate(), 1.0, pivot)?.knee;
        let excesses: Vec<f64> = floods.values().iter().map(|peak| peak - threshold).collect();
        let found = maximise(&excesses, knee, rain.map(RainGradex::value))
            .ok_or_else(|| error!(NoSolution, "the peaks are too few or too tied to fit"))?;
        let curve = Gradex::new(threshold, found.scale, peaks.rate(), found.gradex, pivot)?;
        Ok(Self::of(curve, rain, ScaleSource::Likelihood, floods, peaks.warnings()))
    }

    /// Fits a Gumbel to annual maxima by L-moments, and carries it on from the pivot with the `rain`.
    ///
    /// # Errors
    ///
    /// Those of [`MethodOfLMoments::fit`] and [`Gradex::from_gumbel`].
    pub fn from_maxima<'a>(
        maxima: impl AsArray<'a, f64>,
        rain: RainGradex,
        pivot: ReturnPeriod,
    ) -> Result<Self> {
        let fit = MethodOfLMoments::<Gumbel>::new().fit(maxima)?;
        let curve = Gradex::from_gumbel(fit.distribution(), rain, pivot)?;
        Ok(Self::of(curve, Some(rain), ScaleSource::LMoments, fit.sample().clone(), fit.warnings()))
    }

    fn of(
        curve: Gradex,
        rain: Option<RainGradex>,
        scale_source: ScaleSource,
        floods: Sample,
        warnings: &[Warning],
    ) -> Self {
        let Gradex { scale, gradex, .. } = curve;
        let flattens = (rain.is_some() && gradex < scale)
            .then_some(Warning::GradexBelowScale { gradex, scale });
        Self {
            curve,
            rain,
            scale_source,
            floods,
            replicates: Replicates::default(),
            draws: Remembered::default(),
            warnings: warnings.iter().cloned().chain(flattens).collect(),
        }
    }

    /// The same fit in the [AGREGEE form](Gradex::agregee).
    ///
    /// # Errors
    ///
    /// `Unsupported` for a [joint](Self::jointly) fit, whose likelihood is that of the form with a kink.
    pub fn agregee(self) -> Result<Self> {
        ensure!(
            !matches!(self.scale_source, ScaleSource::Likelihood),
            Unsupported,
            "AGREGEE needs the gradex of the rain, and is not fitted jointly"
        );
        Ok(Self { curve: self.curve.agregee(), draws: Remembered::default(), ..self })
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

    /// The log-likelihood of the floods' sizes.
    pub fn log_likelihood(&self) -> f64 {
        self.floods.values().iter().map(|&flood| self.curve.pdf(flood).ln()).sum()
    }

    fn bootstrap(&self) -> Result<Ensemble<Gradex>> {
        let scratch = || vec![0.0; self.floods.values().len()];
        Ensemble::new(
            self.replicates.run_with(scratch, |values, _, rng| self.replicate(values, rng))?,
        )
    }

    /// A law that could have given the record. `values` is room for a sample of its size.
    fn replicate(&self, values: &mut [f64], rng: &mut Stream) -> Option<Gradex> {
        let fit = &self.curve;
        let (refitted_scale, refitted_gradex) = match self.scale_source {
            ScaleSource::LMoments => return self.replicate_of_maxima(values, rng),
            ScaleSource::MeanExcess { error } => (fit.scale * rng.sample(error), fit.gradex),
            ScaleSource::Likelihood => {
                let excess = fit.with(0.0, fit.scale, fit.process.rate(), fit.gradex)?;
                Exponential::new(0.0, 1.0).ok()?.fill_sorted(rng, values);
                values.iter_mut().for_each(|value| *value = excess.isf((-*value).exp()));
                let found = maximise(values, fit.knee, self.rain.map(RainGradex::value))?;
                (found.scale, found.gradex)
            }
        };
        let gradex_error = self.error_of_rain(rng).unwrap_or(refitted_gradex / fit.gradex);
        let count = values.len() as f64;
        let rate = rng.sample(Gamma::new(count, fit.process.rate() / count).ok()?);
        let scale = fit.scale * (fit.scale / refitted_scale);
        fit.with(fit.origin, scale, rate, fit.gradex / gradex_error)
    }

    /// The estimates from a standard Gumbel sample are the errors of the record's own, in units of its scale.
    fn replicate_of_maxima(&self, values: &mut [f64], rng: &mut Stream) -> Option<Gradex> {
        let fit = &self.curve;
        Gumbel::new(0.0, 1.0).ok()?.fill_sorted(rng, values);
        let errors = Gumbel::from_l_moments(&statistics::l_moments(values).ok()?).ok()?;
        let scale = fit.scale / errors.scale();
        let location = fit.origin - scale * errors.location();
        fit.with(location, scale, 1.0, fit.gradex / self.error_of_rain(rng)?)
    }

    /// A draw of the rain's estimated gradex over its true one.
    fn error_of_rain(&self, rng: &mut Stream) -> Option<f64> {
        Some((self.rain?.relative_error() * rng.sample::<f64, _>(StandardNormal)).exp())
    }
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
