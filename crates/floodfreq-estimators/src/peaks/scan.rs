use floodfreq_core::{Confidence, Result, ensure};
use floodfreq_distributions::Continuous;
use floodfreq_numerics::private::order::sort;
use floodfreq_series::{Peaks, WaterYear};

use super::{Excesses, GpdMethod, ThresholdAids};
use crate::Replicates;
use crate::intervals::resample;
use crate::sample::statistics;

/// The candidates are the quantiles of the peaks at steps of a twentieth.
const CANDIDATES: usize = 20;
/// A candidate leaves at least this many peaks.
const FEWEST: usize = 15;
/// m, the number of probabilities at which the quantiles are compared.
const PROBABILITIES: usize = 500;

/// Thresholds from low to high, and the one with the least expected quantile discrepancy (Murphy, Tawn and Varty,
/// 2025).
///
/// That is the mean distance between the quantiles of the excesses and those of their fitted GPD, over bootstrap
/// samples. It is large below the tail, where the law is wrong, and far up it, where the peaks are few.
///
/// ```
/// use floodfreq_estimators::{Peaks, Replicates, ThresholdScan};
/// use floodfreq_series::WaterYear;
///
/// // Small floods that are spread evenly up to 10, and an exponential tail above that.
/// let body = (1..100).map(|i| 5.0 + 0.05 * f64::from(i));
/// let tail = (1..400).map(|i| 10.0 - 2.0 * (f64::from(i) / 400.0).ln());
/// let peaks = Peaks::new(&body.chain(tail).collect::<Vec<_>>(), 5.0, 100.0)?;
/// let scan = ThresholdScan::new(&peaks, |u| peaks.above(u), WaterYear::CALENDAR, &Replicates::new(100)?)?;
/// assert!((9.5..11.0).contains(&scan.suggested().expect("a GPD fits").threshold()));
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ThresholdScan {
    aids: Vec<ThresholdAids>,
    discrepancies: Vec<Option<f64>>,
}

impl ThresholdScan {
    /// Scans upwards from the threshold of the `lowest` peaks. `above` gives the peaks above a higher one: a
    /// continuous record should be declustered anew, since its floods part as the threshold rises.
    ///
    /// The candidates are rounded to four digits, so that they can be typed. The aids have 90% intervals, and count
    /// by this kind of `year`.
    ///
    /// # Errors
    ///
    /// `TooFewValues` for fewer than 15 peaks; those of `above`; `Cancelled` by the progress callback.
    pub fn new(
        lowest: &Peaks,
        above: impl Fn(f64) -> Result<Peaks>,
        year: WaterYear,
        replicates: &Replicates,
    ) -> Result<Self> {
        let mut scan = Self { aids: Vec::new(), discrepancies: Vec::new() };
        for threshold in candidates(lowest) {
            let peaks = above(threshold)?;
            if let Ok(aids) = ThresholdAids::new(&peaks, year, Confidence::default()) {
                let has_fit = aids.shape().is_some();
                let found = has_fit.then(|| discrepancy(&peaks, replicates)).transpose()?;
                scan.discrepancies.push(found.flatten());
                scan.aids.push(aids);
            }
        }
        ensure!(
            !scan.aids.is_empty(),
            TooFewValues,
            "a scan of thresholds needs {FEWEST} peaks that differ, and there are {}",
            lowest.values().len()
        );
        Ok(scan)
    }

    /// The aids at each threshold, from the lowest.
    pub fn aids(&self) -> &[ThresholdAids] {
        &self.aids
    }

    /// The discrepancy at each, in the unit of the flows, unless its likelihood has no maximum.
    pub fn discrepancies(&self) -> &[Option<f64>] {
        &self.discrepancies
    }

    /// The threshold with the least, if any has one.
    pub fn suggested(&self) -> Option<&ThresholdAids> {
        let scored = self.aids.iter().zip(&self.discrepancies);
        let scored = scored.filter_map(|(aids, &discrepancy)| Some((aids, discrepancy?)));
        scored.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(aids, _)| aids)
    }
}

fn candidates(lowest: &Peaks) -> Vec<f64> {
    let mut sorted = lowest.values().to_vec();
    sort(&mut sorted);
    let range = sorted[sorted.len() - 1] - lowest.threshold();
    // The digits of a level far from zero lie in its range, and not in its size.
    let rounded = |threshold: f64| {
        let decimals = 3 - threshold.abs().min(range).log10().floor() as i32;
        let unit = 10f64.powi(decimals.clamp(-300, 300));
        (threshold * unit).round() / unit
    };
    let at = |step: usize| {
        let below = step * sorted.len() / CANDIDATES;
        let threshold = below.checked_sub(1).map_or(lowest.threshold(), |last| sorted[last]);
        Some(rounded(threshold).max(lowest.threshold()))
            .filter(|&own| sorted.iter().rev().nth(FEWEST - 1).is_some_and(|&peak| peak > own))
    };
    let mut thresholds: Vec<f64> = (0..CANDIDATES).filter_map(at).collect();
    thresholds.dedup();
    thresholds
}

/// The mean of d_b(u) over the samples that can be fitted, if most can.
fn discrepancy(peaks: &Peaks, replicates: &Replicates) -> Result<Option<f64>> {
    let threshold = peaks.threshold();
    let probabilities = || (1..=PROBABILITIES).map(|j| j as f64 / (PROBABILITIES + 1) as f64);
    let distances = replicates.run_with(
        || (peaks.values().to_vec(), Vec::new()),
        |(sample, fitted), _, rng| {
            resample(peaks.values(), rng, sample);
            let excesses = Excesses { peaks: sample, threshold };
            let l_moments = statistics::l_moments(sample).ok()?;
            let law = GpdMethod::MaximumLikelihood.solve(excesses, &l_moments).ok()?;
            fitted.clear();
            fitted.extend(probabilities());
            law.quantile_each(fitted);
            let gap = |(p, level): (f64, &f64)| (level - threshold - excesses.quantile(p)).abs();
            Some(probabilities().zip(fitted.iter()).map(gap).sum::<f64>() / PROBABILITIES as f64)
        },
    )?;
    let found: Vec<f64> = distances.iter().flatten().copied().collect();
    let mean = found.iter().sum::<f64>() / found.len() as f64;
    Ok((2 * found.len() > distances.len()).then_some(mean))
}
