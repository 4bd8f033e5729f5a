use floodfreq_core::{FrequencyCurve, Result, ReturnPeriod, ensure};
use floodfreq_distributions::Continuous;

use crate::Process;

/// The largest flood of a year, when peaks of the law `D` come as a [`Process`].
///
/// F(x) = Σ wₖ G(x)ᵏ, where wₖ is the chance of k peaks and G their cdf. Nothing is known below the
/// lowest possible peak, so a period too short to reach it is given that level.
///
/// ```
/// use floodfreq_distributions::{Continuous, Exponential, Gumbel};
/// use floodfreq_renewal::{AnnualMaximum, Process};
///
/// // Poisson peaks with exponential sizes make a Gumbel annual maximum.
/// let maxima = AnnualMaximum::new(Process::poisson(3.0)?, Exponential::new(100.0, 40.0)?);
/// let gumbel = Gumbel::new(100.0 + 40.0 * 3f64.ln(), 40.0)?;
/// assert!((maxima.cdf(300.0) - gumbel.cdf(300.0)).abs() < 1e-12);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AnnualMaximum<D> {
    process: Process,
    peaks: D,
}

impl<D: Continuous> AnnualMaximum<D> {
    /// Joins a process to a law of peaks.
    pub fn new(process: Process, peaks: D) -> Self {
        Self { process, peaks }
    }

    /// The process.
    pub fn process(&self) -> &Process {
        &self.process
    }

    /// The law of one peak.
    pub fn peaks(&self) -> &D {
        &self.peaks
    }

    /// The probability that no peak of a year exceeds `level`.
    pub fn cdf(&self, level: f64) -> f64 {
        (-self.process.period_of(self.peaks.sf(level)).rate()).exp()
    }

    /// The probability that fewer than `k` peaks of a year exceed `level`: the cdf of the k-th
    /// largest.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if `k` is 0 or `level` is NaN.
    pub fn kth_largest_cdf(&self, k: u64, level: f64) -> Result<f64> {
        ensure!(k > 0, InvalidArgument, "the largest peak is number 1, not 0");
        let share = self.peaks.sf(level);
        if share < 1e-100 { Ok(1.0) } else { self.process.thinned(share)?.count_cdf(k - 1, 1.0) }
    }
}

impl<D: Continuous> FrequencyCurve for AnnualMaximum<D> {
    fn return_level(&self, period: ReturnPeriod) -> f64 {
        self.peaks.isf(self.process.peak_exceedance(period))
    }

    fn return_period(&self, level: f64) -> ReturnPeriod {
        self.process.period_of(self.peaks.sf(level)).to_annual()
    }

    fn covers(&self, period: ReturnPeriod) -> bool {
        self.process.covers(period)
    }
}

/// The largest flood of a year, when the k largest are independent with the law `D`.
///
/// F(x) = G(x)ᵏ (Lang and others, 1997, equation 17).
///
/// ```
/// use floodfreq_core::{FrequencyCurve, ReturnPeriod};
/// use floodfreq_distributions::Gumbel;
/// use floodfreq_renewal::KMaxima;
///
/// // The largest of three Gumbel floods is a Gumbel too, higher by ln 3 scales.
/// let each = Gumbel::new(100.0, 30.0)?;
/// let century = ReturnPeriod::annual(100.0)?;
/// let rise = KMaxima::new(3, each)?.return_level(century) - each.return_level(century);
/// assert!((rise - 30.0 * 3f64.ln()).abs() < 1e-9);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct KMaxima<D> {
    k: f64,
    law: D,
}

impl<D: Continuous> KMaxima<D> {
    /// From the law that was fitted to the `k` largest floods of every year, taken together.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if `k` is 0.
    pub fn new(k: usize, law: D) -> Result<Self> {
        ensure!(k > 0, InvalidArgument, "at least one value a year must be taken");
        Ok(Self { k: k as f64, law })
    }
}

impl<D: Continuous> FrequencyCurve for KMaxima<D> {
    fn return_level(&self, period: ReturnPeriod) -> f64 {
        self.law.return_level(ReturnPeriod::from_rate(period.rate() / self.k))
    }

    fn return_period(&self, level: f64) -> ReturnPeriod {
        ReturnPeriod::from_rate(self.k * self.law.return_period(level).rate()).to_annual()
    }
}
