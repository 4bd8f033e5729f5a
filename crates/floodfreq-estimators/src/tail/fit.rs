//! A line through a quantile plot, with intervals.

use floodfreq_core::{
    Confidence, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty, Warning, ensure,
};
use floodfreq_numerics::private::order::percentile;
use floodfreq_numerics::random::{Stream, open_uniform};
use rand::RngExt;
use rand_distr::Gamma;

use super::{KaplanMeier, QuantilePlot, Slope, TailCurve, TailKind};
use crate::Replicates;
use crate::intervals::{check_period, count_failures, where_covered};
use crate::private::Remembered;

/// How a quantile plot is carried beyond its floods.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum TailLine {
    /// As in [`QuantilePlot::curve`].
    Straight(Slope),
    /// As in [`QuantilePlot::corrected_curve`].
    Corrected,
    /// As in [`QuantilePlot::undistorted_curve`], with this flooding level.
    Undistorted(f64),
    /// As in [`QuantilePlot::two_slope_curve`], with this flooding level.
    TwoSlopes(f64),
}

/// A [`TailCurve`] with [`Uncertainty`].
///
/// Intervals come from a studentised bootstrap: samples are drawn from the curve, censored as the record was, and
/// refitted with the same k. They are exact where the plot is straight, and know nothing of the bias where it is not.
///
/// ```
/// use floodfreq_estimators::{Confidence, QuantilePlot, Slope, TailKind, TailLine};
///
/// let floods: Vec<f64> = (1..=200).map(|j| (201.0 / f64::from(j)).powf(0.3)).collect();
/// let fit = QuantilePlot::new(TailKind::Pareto, &floods)?.fit(TailLine::Straight(Slope::Hill), 100)?;
/// assert!(fit.slope_interval(Confidence::default())?.contains(0.3));
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TailFit {
    plot: QuantilePlot,
    line: TailLine,
    k: usize,
    estimate: Estimate,
    replicates: Replicates,
    draws: Remembered<Vec<Option<Estimate>>>,
}

#[derive(Clone, Debug)]
struct Estimate {
    curve: TailCurve,
    slope: f64,
    /// The flood of rank k + 1, as a height.
    anchor: f64,
    /// The mean height of the k above it.
    mean_excess: f64,
}

impl QuantilePlot {
    /// The `line` through the `k` largest floods.
    ///
    /// # Errors
    ///
    /// Those of the line's own curve.
    pub fn fit(&self, line: TailLine, k: usize) -> Result<TailFit> {
        Ok(TailFit {
            estimate: self.estimate(line, k)?,
            plot: self.clone(),
            line,
            k,
            replicates: Replicates::default(),
            draws: Remembered::default(),
        })
    }

    fn estimate(&self, line: TailLine, k: usize) -> Result<Estimate> {
        let truncated = |level| self.truncated_slope(self.flooded(level)?, k);
        let (curve, slope) = match line {
            TailLine::Straight(slope) => (self.curve(slope, k)?, self.slope(slope, k)?),
            TailLine::Corrected => {
                let fit = self.slow_variation(k)?;
                (self.curve_with(fit, k), fit.slope())
            }
            TailLine::Undistorted(level) => (self.undistorted_curve(level, k)?, truncated(level)?),
            TailLine::TwoSlopes(level) => (self.two_slope_curve(level, k)?, truncated(level)?),
        };
        let anchor = self.height(self.values[k]);
        let mean_excess = match line {
            TailLine::Undistorted(_) => slope,
            _ => {
                self.values[..k].iter().map(|&own| self.height(own) - anchor).sum::<f64>()
                    / k as f64
            }
        };
        Ok(Estimate { curve, slope, anchor, mean_excess })
    }

    /// A flood on the scale in which its errors are in proportion to the tail's spread.
    fn height(&self, flood: f64) -> f64 {
        if self.kind == TailKind::Pareto { flood.ln() } else { flood }
    }

    fn flood_at(&self, height: f64) -> f64 {
        if self.kind == TailKind::Pareto { height.exp() } else { height }
    }

    /// The law of the level at which a flood is censored, if any was: that of Kaplan and Meier with the roles
    /// reversed. It is each such level, from the lowest, with the chance of a higher one.
    fn censoring(&self) -> Vec<(f64, f64)> {
        let Ok(law) = KaplanMeier::new(&self.values, &self.observed) else { return Vec::new() };
        let censored = self.values.iter().zip(&self.observed).filter(|(_, observed)| !**observed);
        censored.rev().map(|(&level, _)| (level, law.sf(level))).collect()
    }
}

impl TailFit {
    /// Takes the floods to be peaks that come at this many a year. The intervals count the error of that.
    ///
    /// # Errors
    ///
    /// As for [`TailCurve::with_rate`].
    pub fn with_rate(mut self, per_year: f64) -> Result<Self> {
        self.estimate.curve = self.estimate.curve.with_rate(per_year)?;
        Ok(Self { draws: Remembered::default(), ..self })
    }

    /// Sets the number, the seed and the progress callback of bootstrap replicates.
    #[must_use]
    pub fn with_replicates(self, replicates: Replicates) -> Self {
        Self { replicates, draws: Remembered::default(), ..self }
    }

    /// The slope of the line, or of its part below a flooding level.
    pub fn slope(&self) -> f64 {
        self.estimate.slope
    }

    /// The interval of that slope.
    ///
    /// # Errors
    ///
    /// `NoSolution` if most replicates fail; `InvalidArgument` if they are too few; `Cancelled` by the progress
    /// callback.
    pub fn slope_interval(&self, confidence: Confidence) -> Result<Interval> {
        let slope = self.slope();
        self.percentiles(confidence, |replicate| match self.plot.kind {
            // Its slope has either sign, and an error of about one size.
            TailKind::Generalised => slope + (slope - replicate.slope),
            _ => slope * (slope / replicate.slope),
        })
    }

    /// The height of a period's level, and a length to which its error is in proportion.
    fn height_and_spread(&self, estimate: &Estimate, period: ReturnPeriod) -> (f64, f64) {
        let height = self.plot.height(estimate.curve.return_level(period));
        (height, (height - estimate.anchor).hypot(estimate.mean_excess))
    }

    fn percentiles(
        &self,
        confidence: Confidence,
        limit: impl Fn(&Estimate) -> f64,
    ) -> Result<Interval> {
        let draws = self.draws.get(|| {
            let censoring = self.plot.censoring();
            self.replicates.run(|_, rng| self.replicate(&censoring, rng))
        })?;
        let tail = confidence.tail();
        ensure!(
            (draws.len() + 1) as f64 * tail >= 1.0 - 1e-9,
            InvalidArgument,
            "{} replicates are too few for a confidence level of {}",
            draws.len(),
            confidence.probability()
        );
        let limits: Vec<f64> =
            draws.iter().flatten().map(limit).filter(|own| !own.is_nan()).collect();
        let failures = count_failures(limits.len(), draws.len())?;
        let lower = percentile(&limits, tail);
        let upper = percentile(&limits, 1.0 - tail);
        let rough = (self.plot.kind == TailKind::Generalised).then_some(Warning::RoughTailInterval);
        Ok(Interval::new(lower, upper).with_warnings(failures).with_warnings(rough))
    }

    fn replicate(&self, censoring: &[(f64, f64)], rng: &mut Stream) -> Option<Estimate> {
        let curve = &self.estimate.curve;
        let mut draw = || {
            let flood = curve.level(-open_uniform(rng).ln());
            let chance = if censoring.is_empty() { 0.0 } else { open_uniform(rng) };
            let limit = censoring.iter().find(|&&(_, of_higher)| of_higher < chance);
            let limit = limit.map_or(f64::INFINITY, |&(level, _)| level);
            (flood.min(limit), flood > limit)
        };
        let (floods, censored): (Vec<f64>, Vec<bool>) =
            self.plot.values.iter().map(|_| draw()).unzip();
        let plot = QuantilePlot::censored(self.plot.kind, &floods, &censored).ok()?;
        let mut estimate = plot.estimate(self.line, self.k).ok()?;
        if let Some(process) = curve.process {
            let count = floods.len() as f64;
            let rate = rng.sample(Gamma::new(count, process.rate() / count).ok()?);
            estimate.curve = estimate.curve.with_rate(rate).ok()?;
        }
        // Only its levels are asked for, and a long record would fill the memory with its smaller floods.
        estimate.curve.thin_body();
        Some(estimate)
    }
}

impl FrequencyCurve for TailFit {
    floodfreq_core::curve_with_warnings!(|own| own.estimate.curve, own.estimate.curve.warnings());
}

impl Uncertainty for TailFit {
    fn interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
        check_period(period)?;
        let (height, spread) = self.height_and_spread(&self.estimate, period);
        let interval = self.percentiles(confidence, |replicate| {
            let (own_height, own_spread) = self.height_and_spread(replicate, period);
            self.plot.flood_at(height + spread * (height - own_height) / own_spread)
        })?;
        Ok(where_covered(self, &[period], vec![interval]).remove(0))
    }
}
