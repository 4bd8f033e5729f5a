use floodfreq_core::{Confidence, Interval, Result, ensure};
use floodfreq_distributions::Continuous;
use floodfreq_renewal::DispersionTest;
use floodfreq_series::{Peaks, WaterYear};

use super::GpdMethod;
use crate::Sample;
use crate::likelihood::critical_value;
use crate::sample::statistics;

/// What to look at when choosing a threshold (Davison and Smith, 1990; Lang and others, 1999).
///
/// Above a good threshold the mean excess is linear in the threshold, the modified scale and the
/// shape are constant, and the dispersion index stays in its band.
///
/// ```
/// use floodfreq_core::Confidence;
/// use floodfreq_estimators::ThresholdAids;
/// use floodfreq_series::Peaks;
///
/// let flows: Vec<f64> = (1..=200).map(|i| 10.0 - 4.0 * (f64::from(i) / 201.0).ln()).collect();
/// for aids in ThresholdAids::scan(&Peaks::new(&flows, 10.0, 50.0)?, 8, Confidence::default())? {
///     assert!(aids.mean_excess().1.contains(4.0));
/// }
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ThresholdAids {
    threshold: f64,
    count: usize,
    mean_excess: (f64, Interval),
    stability: Option<[(f64, Interval); 2]>,
    dispersion: Option<(f64, Interval)>,
}

impl ThresholdAids {
    /// The fewest peaks that a scan goes down to.
    const FEWEST: usize = 10;

    /// The aids at the threshold of these peaks, with counts taken over this kind of year.
    ///
    /// # Errors
    ///
    /// As for [`Sample::new`].
    pub fn new(peaks: &Peaks, year: WaterYear, confidence: Confidence) -> Result<Self> {
        let threshold = peaks.threshold();
        let count = peaks.values().len();
        let banded = |value: f64, variance: f64| {
            let reach = critical_value(confidence) * variance.sqrt();
            (value, Interval::new(value - reach, value + reach))
        };
        let [mean, deviation, _] = statistics::moments(Sample::new(peaks.values())?.values());
        let stability = GpdMethod::MaximumLikelihood.fit(peaks).ok().and_then(|fit| {
            let law = fit.peak_distribution();
            let c = fit.covariance().ok()?;
            let variance =
                c[[0, 0]] - 2.0 * threshold * c[[0, 1]] + threshold * threshold * c[[1, 1]];
            Some([
                banded(law.scale() - law.shape() * threshold, variance),
                banded(law.shape(), c[[1, 1]]),
            ])
        });
        Ok(Self {
            threshold,
            count,
            mean_excess: banded(mean - threshold, deviation * deviation / count as f64),
            stability,
            dispersion: DispersionTest::of_peaks(peaks, year)
                .ok()
                .map(|test| (test.index(), test.band(confidence))),
        })
    }

    /// The aids at `steps` evenly spaced thresholds, from that of `peaks` up to the one that leaves
    /// ten. Counts are by calendar year.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `steps` is from 1 to 10,000; `TooFewValues` for ten peaks or fewer.
    pub fn scan(peaks: &Peaks, steps: usize, confidence: Confidence) -> Result<Vec<Self>> {
        ensure!(
            (1..=10_000).contains(&steps),
            InvalidArgument,
            "a scan has from 1 to 10,000 thresholds, not {steps}"
        );
        let sample = Sample::new(peaks.values())?;
        sample.require(Self::FEWEST + 1, "a scan of thresholds")?;
        let range = sample.values()[sample.values().len() - Self::FEWEST - 1] - peaks.threshold();
        let at = |step| peaks.above(peaks.threshold() + range * step as f64 / steps as f64);
        (0..steps).map(|step| Self::new(&at(step)?, WaterYear::CALENDAR, confidence)).collect()
    }

    /// The threshold u.
    pub fn threshold(&self) -> f64 {
        self.threshold
    }

    /// The number of peaks above it.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The mean excess, with its normal interval.
    pub fn mean_excess(&self) -> &(f64, Interval) {
        &self.mean_excess
    }

    /// σ − ξu with its normal interval, if the likelihood has a maximum.
    pub fn modified_scale(&self) -> Option<&(f64, Interval)> {
        self.stability.as_ref().map(|[scale, _]| scale)
    }

    /// ξ with its normal interval, if the likelihood has a maximum.
    pub fn shape(&self) -> Option<&(f64, Interval)> {
        self.stability.as_ref().map(|[_, shape]| shape)
    }

    /// The dispersion index with the band of a Poisson process, if the peaks are dated.
    pub fn dispersion(&self) -> Option<&(f64, Interval)> {
        self.dispersion.as_ref()
    }
}
