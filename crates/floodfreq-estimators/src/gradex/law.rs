use floodfreq_core::{FrequencyCurve, Result, ReturnPeriod, ensure};
use floodfreq_distributions::{Continuous, Exponential, Gumbel};
use floodfreq_renewal::Process;
use floodfreq_series::Peaks;

use super::RainGradex;

/// The distribution of the GRADEX method (Guillot and Duband, 1967), as a [`FrequencyCurve`].
///
/// Up to the pivot Tg the flood of recurrence T is linear in ln T, with the slope a_q: the peaks are exponential, or
/// the annual maxima Gumbel. Beyond it the slope is the rain's gradex aₚ, at once or [by degrees](Self::agregee).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gradex {
    /// The flow that the process counts: the threshold, or the Gumbel's location, which is passed once a year.
    pub(super) origin: f64,
    /// a_q.
    pub(super) scale: f64,
    /// aₚ.
    pub(super) gradex: f64,
    pub(super) process: Process,
    /// The reduced variate y = ln(rate × T) at the pivot.
    pub(super) knee: f64,
    pivot: ReturnPeriod,
    is_of_maxima: bool,
    is_smooth: bool,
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
        let process = Process::poisson(rate)?;
        let knee = (rate / pivot.rate()).ln();
        Exponential::new(threshold, scale)?;
        ensure!(
            knee > 0.0 && knee.is_finite(),
            InvalidArgument,
            "the pivot of {} years must be rarer than the threshold, which is passed {rate:.2} times a year",
            pivot.years()
        );
        Ok(Self {
            origin: threshold,
            scale,
            gradex: RainGradex::new(gradex)?.value(),
            process,
            knee,
            pivot,
            is_of_maxima: false,
            is_smooth: false,
        })
    }

    /// The usual construction, with the mean excess as the scale.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn from_peaks(peaks: &Peaks, gradex: RainGradex, pivot: ReturnPeriod) -> Result<Self> {
        let excesses = peaks.values().iter().map(|peak| peak - peaks.threshold());
        let mean = excesses.sum::<f64>() / peaks.values().len() as f64;
        Self::new(peaks.threshold(), mean, peaks.rate(), gradex.value(), pivot)
    }

    /// For annual maxima that have this law up to the pivot.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless the pivot is a recurrence of over a year.
    pub fn from_gumbel(maxima: &Gumbel, gradex: RainGradex, pivot: ReturnPeriod) -> Result<Self> {
        ensure!(
            pivot.rate() < 1.0,
            InvalidArgument,
            "the pivot must be a recurrence of over a year"
        );
        let of_peaks = Self::new(maxima.location(), maxima.scale(), 1.0, gradex.value(), pivot)?;
        Ok(Self { is_of_maxima: true, ..of_peaks })
    }

    /// The AGREGEE form (Margoum and others, 1994), which has no kink. Beyond the pivot,
    /// Q(T) = Q(Tg) + aₚ ln(1 + (a_q / aₚ)(T − Tg) / Tg).
    ///
    /// ```
    /// use floodfreq_estimators::{FrequencyCurve, Gradex, ReturnPeriod};
    ///
    /// let gradex = Gradex::new(100.0, 40.0, 2.0, 120.0, ReturnPeriod::recurrence(10.0)?)?;
    /// let millennium = ReturnPeriod::recurrence(1000.0)?;
    /// assert_eq!(gradex.return_level(millennium).round(), 772.0);
    /// assert_eq!(gradex.agregee().return_level(millennium).round(), 643.0);
    /// # Ok::<(), floodfreq_core::Error>(())
    /// ```
    #[must_use]
    pub fn agregee(self) -> Self {
        Self { is_smooth: true, ..self }
    }

    /// The threshold of the peaks, or the Gumbel location of the maxima.
    pub fn location(&self) -> f64 {
        self.origin
    }

    /// The scale below the pivot.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// The scale above it.
    pub fn gradex(&self) -> f64 {
        self.gradex
    }

    /// The density of one peak, or of one annual maximum.
    pub fn pdf(&self, x: f64) -> f64 {
        let y = self.variate(x);
        match self.is_of_maxima {
            true => (-y - (-y).exp()).exp() / self.slope(y),
            false if y < 0.0 => 0.0,
            false => (-y).exp() / self.slope(y),
        }
    }

    /// The chance that one exceeds x.
    pub fn sf(&self, x: f64) -> f64 {
        let share = (-self.variate(x)).exp();
        if self.is_of_maxima { -(-share).exp_m1() } else { share.clamp(0.0, 1.0) }
    }

    /// The level that one exceeds with probability p.
    pub fn isf(&self, p: f64) -> f64 {
        let p = if p > 1.0 { f64::NAN } else { p };
        let share = if self.is_of_maxima { -(-p).ln_1p() } else { p };
        self.level(-share.ln())
    }

    /// The same kind of law with other parameters.
    pub(super) fn with(&self, origin: f64, scale: f64, rate: f64, gradex: f64) -> Option<Self> {
        let other = Self::new(origin, scale, rate, gradex, self.pivot).ok()?;
        Some(Self { is_of_maxima: self.is_of_maxima, is_smooth: self.is_smooth, ..other })
    }

    /// The flow at the reduced variate y, for which y − knee = ln(T / Tg).
    fn level(&self, y: f64) -> f64 {
        let beyond = y - self.knee;
        if beyond <= 0.0 {
            return self.origin + self.scale * y;
        }
        let in_gradexes = match self.is_smooth {
            true => (self.scale / self.gradex * beyond.exp_m1()).ln_1p(),
            false => beyond,
        };
        self.origin + self.scale * self.knee + self.gradex * in_gradexes
    }

    /// The inverse of [`level`](Self::level).
    fn variate(&self, x: f64) -> f64 {
        let in_gradexes = (x - self.origin - self.scale * self.knee) / self.gradex;
        if in_gradexes <= 0.0 {
            return (x - self.origin) / self.scale;
        }
        let beyond = match self.is_smooth {
            true => (self.gradex / self.scale * in_gradexes.exp_m1()).ln_1p(),
            false => in_gradexes,
        };
        self.knee + beyond
    }

    /// dQ / dy.
    fn slope(&self, y: f64) -> f64 {
        // Tg / T, by which the reciprocal of the smooth slope passes from the flows' to the rain's.
        let share = (self.knee - y).exp();
        match self.is_smooth {
            _ if y <= self.knee => self.scale,
            true => (share / self.scale + (1.0 - share) / self.gradex).recip(),
            false => self.gradex,
        }
    }
}

impl FrequencyCurve for Gradex {
    fn return_level(&self, period: ReturnPeriod) -> f64 {
        let share = match self.is_of_maxima {
            true => period.rate(),
            false => self.process.peak_exceedance(period),
        };
        self.level(-share.ln())
    }

    fn return_period(&self, level: f64) -> ReturnPeriod {
        match self.is_of_maxima {
            true => ReturnPeriod::from_exceedance(self.sf(level)),
            false => self.process.period_of(self.sf(level)).to_annual(),
        }
    }

    fn covers(&self, period: ReturnPeriod) -> bool {
        self.is_of_maxima || self.process.covers(period)
    }
}
