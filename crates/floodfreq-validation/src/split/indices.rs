//! The indices of one estimator at one site.

use floodfreq_core::{Confidence, FrequencyCurve, Result, ReturnPeriod, Uncertainty, ensure};
use floodfreq_distributions::{Binomial, Discrete};
use floodfreq_numerics::private::order::percentile;
use floodfreq_numerics::random::{open_uniform, stream};

use super::calibration::{Calibration, Record};

pub(super) struct Fitted<'a> {
    pub(super) curve: Box<dyn FrequencyCurve + 'a>,
    /// Draws of the level of each period, if the estimator has them.
    pub(super) draws: Vec<Vec<f64>>,
}

impl Fitted<'_> {
    fn cdf(&self, value: f64) -> f64 {
        1.0 - self.curve.return_period(value).exceedance()
    }
}

/// Those of reliability are transformed so that they are uniform under the true curve.
#[derive(Clone, Debug)]
pub(super) struct SiteIndices {
    pub(super) pvals: Vec<f64>,
    pub(super) ff: f64,
    /// FF on the same values, when they are the calibration.
    pub(super) refitted_ff: Option<f64>,
    pub(super) levels: Vec<LevelIndices>,
}

#[derive(Clone, Debug)]
pub(super) struct LevelIndices {
    pub(super) exceedances: f64,
    /// The number of years above the level.
    pub(super) exceeded: f64,
    pub(super) loss: f64,
    pub(super) median_loss: Option<f64>,
    pub(super) span: Option<f64>,
    pub(super) cover: Option<f64>,
}

impl SiteIndices {
    /// `mean` is that of the site's whole record.
    pub(super) fn new<'a>(
        fit: &dyn Fn(&Calibration) -> Result<Fitted<'a>>,
        calibration: &Calibration,
        scored: &Record,
        mean: f64,
        periods: &[ReturnPeriod],
        confidence: Confidence,
        seed: u64,
    ) -> Result<Self> {
        let own = calibration.values();
        let validation = &scored.values[..];
        let n = validation.len() as f64;
        let mut first = fit(calibration)?;
        // Stability compares two calibrations of one length that share no year.
        let refit = |count: usize| {
            let can_refit = !own.is_empty() && count <= validation.len();
            can_refit.then(|| fit(&calibration.with_record(scored.select(0..count))).ok())?
        };
        let mut second = refit(own.len());
        let mut rng = stream(seed, calibration.target() as u64);
        let at = |(i, &period): (usize, &ReturnPeriod)| {
            let level = first.curve.return_level(period);
            let exceedance = period.exceedance();
            ensure!(level.is_finite(), InvalidData, "the {}-year level is {level}", period.years());
            let count = validation.iter().filter(|&&value| value >= level).count() as u64;
            let law = Binomial::new(validation.len() as u64, exceedance)?;
            let loss = |level: f64| {
                let of_year =
                    |value: &f64| (value - level) * (f64::from(*value >= level) - exceedance);
                validation.iter().map(of_year).sum::<f64>() / (n * mean)
            };
            let median = first
                .draws
                .get_mut(i)
                .filter(|own| !own.is_empty())
                .map(|own| percentile(own, 0.5));
            let other = second.as_ref().map(|second| second.curve.return_level(period));
            let draws = first
                .draws
                .get_mut(i)
                .zip(second.as_mut().and_then(|second| second.draws.get_mut(i)));
            Ok(LevelIndices {
                exceedances: law.cdf(count) - open_uniform(&mut rng) * law.pmf(count),
                exceeded: count as f64,
                loss: loss(level),
                median_loss: median.map(loss),
                span: other
                    .map(|other| 2.0 * (level - other).abs() / (level.abs() + other.abs()))
                    .filter(|span| span.is_finite()),
                cover: draws.map(|(first, second)| cover([first, second], confidence)),
            })
        };
        let levels = periods.iter().enumerate().map(at).collect::<Result<_>>()?;
        let pvals: Vec<f64> = validation.iter().map(|&value| first.cdf(value)).collect();
        ensure!(
            !pvals.iter().any(|p| p.is_nan()),
            InvalidData,
            "the curve gives a flood no probability"
        );
        let largest = validation.iter().copied().fold(f64::MIN, f64::max);
        let ff = |fitted: &Fitted<'_>| fitted.cdf(largest).powf(n);
        Ok(Self {
            pvals,
            ff: ff(&first),
            refitted_ff: refit(validation.len()).map(|fitted| ff(&fitted)),
            levels,
        })
    }
}

/// For each period, the limits of nested intervals, which stand for 100 equally likely draws.
pub(super) fn percentiles(
    curve: &dyn Uncertainty,
    periods: &[ReturnPeriod],
) -> Result<Vec<Vec<f64>>> {
    let mut draws = vec![Vec::new(); periods.len()];
    for percent in (1..100).step_by(2) {
        let intervals = curve.intervals(periods, Confidence::new(f64::from(percent) / 100.0)?)?;
        for (draws, interval) in draws.iter_mut().zip(intervals) {
            draws.extend([interval.lower(), interval.upper()]);
        }
    }
    Ok(draws)
}

/// The product of the shares of two intervals' probability that lie where they overlap.
fn cover(mut draws: [&mut Vec<f64>; 2], confidence: Confidence) -> f64 {
    let [a, b] = draws
        .each_mut()
        .map(|draws| [confidence.tail(), 1.0 - confidence.tail()].map(|p| percentile(draws, p)));
    let overlap = a[0].max(b[0])..=a[1].min(b[1]);
    let share = |draws: &[f64]| {
        draws.iter().filter(|draw| overlap.contains(draw)).count() as f64 / draws.len() as f64
    };
    draws.iter().map(|draws| (share(draws) / confidence.probability()).min(1.0)).product()
}
