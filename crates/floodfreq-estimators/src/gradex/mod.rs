//! The GRADEX method: beyond a pivot, floods grow as the rain does.

mod fit;

use floodfreq_core::{FrequencyCurve, Result, ReturnPeriod, ensure};
use floodfreq_distributions::{Continuous, Gumbel};
use floodfreq_renewal::Process;
use floodfreq_series::Peaks;
use ndarray::AsArray;

pub use self::fit::GradexFit;
use crate::MethodOfLMoments;

/// The gradex of the rain: the scale of its exponential tail, with the relative standard error of that.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RainGradex {
    value: f64,
    relative_error: f64,
}

impl RainGradex {
    /// A gradex that is taken as exact.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless it is positive and finite.
    pub fn new(value: f64) -> Result<Self> {
        ensure!(
            value > 0.0 && value.is_normal(),
            InvalidArgument,
            "a gradex must be positive and finite, not {value}"
        );
        Ok(Self { value, relative_error: 0.0 })
    }

    /// The Gumbel scale of annual maxima of the rain, by L-moments. Its relative variance is 0.8046 / n.
    ///
    /// # Errors
    ///
    /// As for [`MethodOfLMoments::fit`].
    pub fn from_maxima<'a>(rain: impl AsArray<'a, f64>) -> Result<Self> {
        let fit = MethodOfLMoments::<Gumbel>::new().fit(rain)?;
        Ok(Self {
            value: fit.distribution().scale(),
            relative_error: (0.8046 / fit.sample().values().len() as f64).sqrt(),
        })
    }

    /// From millimetres in `hours` to a peak flow in m³/s, on a catchment of `area_km2` whose peaks are
    /// `peak_ratio` times the mean flow over those hours.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless all are positive and the ratio is at least 1.
    pub fn to_peak_flow(self, area_km2: f64, hours: f64, peak_ratio: f64) -> Result<Self> {
        ensure!(
            area_km2 > 0.0 && hours > 0.0 && peak_ratio >= 1.0,
            InvalidArgument,
            "the area and the duration must be positive and the peak ratio at least 1, not {area_km2}, {hours} and {peak_ratio}"
        );
        Ok(Self {
            value: Self::new(self.value * peak_ratio * area_km2 / (3.6 * hours))?.value,
            ..self
        })
    }

    /// Its value.
    pub fn value(self) -> f64 {
        self.value
    }
}

/// The distribution of the GRADEX method (Guillot and Duband, 1967), as a [`FrequencyCurve`].
///
/// Peaks are exponential above their threshold, with one scale up to the level of the pivot return period and
/// with the gradex beyond it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gradex {
    threshold: f64,
    scale: f64,
    gradex: f64,
    process: Process,
    pivot: ReturnPeriod,
    /// −ln of the chance that a peak exceeds the pivot.
    knee: f64,
}

impl Gradex {
    /// From the threshold, the scale and the rate of the peaks, the gradex in their unit, and the pivot.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless all are finite, the scales and the rate positive, and the pivot above the
    /// threshold.
    pub fn new(
        threshold: f64,
        scale: f64,
        rate: f64,
        gradex: f64,
        pivot: ReturnPeriod,
    ) -> Result<Self> {
        let (process, knee) = (Process::poisson(rate)?, (rate / pivot.rate()).ln());
        floodfreq_distributions::Exponential::new(threshold, scale)?;
        ensure!(
            knee > 0.0 && knee.is_finite(),
            InvalidArgument,
            "the pivot of {} years must be rarer than the threshold, which is passed {rate:.2} times a year",
            pivot.years()
        );
        Ok(Self { threshold, scale, gradex: RainGradex::new(gradex)?.value, process, pivot, knee })
    }

    /// The usual construction, with the mean excess as the scale.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn from_peaks(peaks: &Peaks, gradex: RainGradex, pivot: ReturnPeriod) -> Result<Self> {
        let mean = peaks.values().iter().map(|peak| peak - peaks.threshold()).sum::<f64>()
            / peaks.values().len() as f64;
        Self::new(peaks.threshold(), mean, peaks.rate(), gradex.value, pivot)
    }

    /// The scale below the pivot.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// The scale above it.
    pub fn gradex(&self) -> f64 {
        self.gradex
    }

    /// The density of one peak.
    pub fn pdf(&self, x: f64) -> f64 {
        let above = x - self.threshold > self.scale * self.knee;
        if x < self.threshold {
            0.0
        } else {
            self.sf(x) / if above { self.gradex } else { self.scale }
        }
    }

    /// The chance that one peak exceeds x.
    pub fn sf(&self, x: f64) -> f64 {
        let y = (x - self.threshold).clamp(0.0, f64::INFINITY) / self.scale;
        (-if y > self.knee { self.knee + (y - self.knee) * self.scale / self.gradex } else { y })
            .exp()
    }

    /// The level that one peak exceeds with probability p.
    pub fn isf(&self, p: f64) -> f64 {
        let y = if p > 1.0 { f64::NAN } else { -p.ln() };
        self.threshold
            + if y > self.knee {
                self.scale * self.knee + self.gradex * (y - self.knee)
            } else {
                self.scale * y
            }
    }
}

impl FrequencyCurve for Gradex {
    fn return_level(&self, period: ReturnPeriod) -> f64 {
        self.isf(self.process.peak_exceedance(period))
    }

    fn return_period(&self, level: f64) -> ReturnPeriod {
        self.process.period_of(self.sf(level)).to_annual()
    }

    fn covers(&self, period: ReturnPeriod) -> bool {
        self.process.covers(period)
    }
}
