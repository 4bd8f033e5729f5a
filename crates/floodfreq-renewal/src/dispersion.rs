use floodfreq_core::{Confidence, Interval, Result, ensure};
use floodfreq_distributions::{Continuous, Pearson3};
use floodfreq_series::{Peaks, WaterYear};

use crate::{Process, dates};

/// The test of Cunnane (1979) of whether annual counts are Poisson.
///
/// For N years of a Poisson process, N − 1 times the dispersion index is about χ² with N − 1 degrees
/// of freedom.
///
/// ```
/// use floodfreq_core::Confidence;
/// use floodfreq_renewal::{DispersionTest, ProcessKind};
///
/// let test = DispersionTest::new(&[0, 7, 1, 0, 9, 0, 2, 8, 0, 1])?;
/// assert_eq!(test.process(Confidence::new(0.95)?)?.kind(), ProcessKind::NegativeBinomial);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DispersionTest {
    mean: f64,
    index: f64,
    /// The law of the index if the process is Poisson.
    null: Pearson3,
}

impl DispersionTest {
    /// Tests the counts of whole years.
    ///
    /// # Errors
    ///
    /// `TooFewValues` unless there are two years and an event.
    pub fn new(counts: &[u64]) -> Result<Self> {
        let n = counts.len() as f64;
        let mean = counts.iter().map(|&count| count as f64).sum::<f64>() / n;
        ensure!(
            n >= 2.0 && mean > 0.0,
            TooFewValues,
            "a dispersion index needs two complete years and an event"
        );
        let variance =
            counts.iter().map(|&count| (count as f64 - mean).powi(2)).sum::<f64>() / (n - 1.0);
        let deviation = (2.0 / (n - 1.0)).sqrt();
        Ok(Self {
            mean,
            index: variance / mean,
            null: Pearson3::new(1.0, deviation, 2.0 * deviation)?,
        })
    }

    /// Tests the [annual counts](Peaks::annual_counts) of dated peaks.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new), and `Unsupported` if the peaks have no dates.
    pub fn of_peaks(peaks: &Peaks, year: WaterYear) -> Result<Self> {
        dates(peaks)?;
        Self::new(&peaks.annual_counts(year).unwrap_or_default())
    }

    /// The variance of the counts over their mean.
    pub fn index(&self) -> f64 {
        self.index
    }

    /// The two-sided p-value.
    pub fn p_value(&self) -> f64 {
        2.0 * self.null.cdf(self.index).min(self.null.sf(self.index))
    }

    /// Where the index of a Poisson process falls with this probability.
    pub fn band(&self, confidence: Confidence) -> Interval {
        Interval::new(self.null.quantile(confidence.tail()), self.null.isf(confidence.tail()))
    }

    /// The Poisson process if the index is in its [`band`](Self::band). Otherwise the binomial or
    /// negative binomial one with the counts' mean and variance.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if the index is above 1,000.
    pub fn process(&self, confidence: Confidence) -> Result<Process> {
        Process::from_moments(
            self.mean,
            if self.band(confidence).contains(self.index) { 1.0 } else { self.index },
        )
    }
}
