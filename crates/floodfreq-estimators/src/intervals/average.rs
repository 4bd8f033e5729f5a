use floodfreq_core::{
    Confidence, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty, Warning, ensure,
};
use floodfreq_numerics::private::special::{normal_cdf, normal_quantile};
use floodfreq_numerics::roots;

use crate::likelihood::critical_value;

/// A curve of less weight than this moves no limit, so it is not asked for its own.
const NEGLIGIBLE: f64 = 1e-4;

/// Each curve is asked for its limits at these multiples of the critical value.
const MULTIPLES: [f64; 5] = [0.2, 0.6, 1.0, 1.3, 1.7];

/// One curve from the fits of several families to the same floods, whose interval counts the doubt about
/// the family.
///
/// Each fit has Akaike's weight, in proportion to exp(−AIC / 2), and a level is the weighted mean of
/// theirs (Buckland and others, 1997). A limit is where the weighted mean of their tail areas is the one
/// that was asked for (Fletcher and Turek, 2011).
///
/// ```
/// use floodfreq_estimators::{AnyEstimator, Average, Confidence, ReturnPeriod, Uncertainty};
///
/// let maxima = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0, 284.0, 155.0];
/// let mut fits = Vec::new();
/// for family in ["gev", "glo", "gno"] {
///     let fit = AnyEstimator::new(family.parse()?, "mple".parse()?)?.fit(&maxima)?;
///     fits.push((fit.aic().unwrap_or(f64::INFINITY), fit));
/// }
/// let average = Average::by_aic(fits)?;
/// println!("{}", average.interval(ReturnPeriod::annual(50.0)?, Confidence::new(0.9)?)?);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Average<C> {
    curves: Vec<C>,
    weights: Vec<f64>,
    warnings: Vec<Warning>,
}

impl<C: FrequencyCurve> Average<C> {
    /// From each fit's AIC and its curve. An infinite AIC has no weight.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if an AIC is NaN, or none is finite.
    pub fn by_aic(fits: impl IntoIterator<Item = (f64, C)>) -> Result<Self> {
        let (criteria, curves): (Vec<f64>, Vec<C>) = fits.into_iter().unzip();
        let best = criteria.iter().copied().fold(f64::INFINITY, f64::min);
        let relative: Vec<f64> = criteria.iter().map(|aic| (0.5 * (best - aic)).exp()).collect();
        let total: f64 = relative.iter().sum();
        ensure!(
            total >= 1.0,
            InvalidArgument,
            "an average needs a finite AIC, and none that is NaN, not {criteria:?}"
        );
        let weights = relative.iter().map(|own| own / total).collect();
        let mut warnings = Vec::new();
        Warning::add_to(&mut warnings, curves.iter().flat_map(FrequencyCurve::warnings));
        Ok(Self { curves, weights, warnings })
    }

    /// The curves, in the order in which they were given.
    pub fn curves(&self) -> &[C] {
        &self.curves
    }

    /// The weight of each. They add up to 1.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    fn heavier_than(&self, least: f64) -> impl Iterator<Item = (f64, &C)> {
        self.weights.iter().copied().zip(&self.curves).filter(move |&(weight, _)| weight > least)
    }
}

impl<C: FrequencyCurve> FrequencyCurve for Average<C> {
    fn return_level(&self, period: ReturnPeriod) -> f64 {
        self.heavier_than(0.0).map(|(weight, curve)| weight * curve.return_level(period)).sum()
    }

    fn return_period(&self, level: f64) -> ReturnPeriod {
        /// The Gumbel variates y = −ln(floods a year) beyond which a probability rounds to 0 or 1.
        const REACH: (f64, f64) = (-7.0, 700.0);
        let period_at = |y: f64| ReturnPeriod::from_rate((-y).exp());
        // The answer lies between the curves' own.
        let own = self.heavier_than(0.0).map(|(_, curve)| -curve.return_period(level).rate().ln());
        let (least, most) = range(own);
        if level.is_nan() || least == most {
            return period_at(if level.is_nan() { level } else { least }).to_annual();
        }
        let gap = |y| self.return_level(period_at(y)) - level;
        let low = least.clamp(REACH.0, REACH.1);
        let high = most.clamp(REACH.0, REACH.1);
        let at_an_end = |_| if gap(low) >= 0.0 { least } else { most };
        period_at(roots::bracketed(gap, low, high, 1e-12).unwrap_or_else(at_an_end)).to_annual()
    }

    fn covers(&self, period: ReturnPeriod) -> bool {
        self.heavier_than(0.0).all(|(_, curve)| curve.covers(period))
    }

    fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl<C: Uncertainty> Uncertainty for Average<C> {
    fn interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
        if !self.covers(period) {
            return Ok(Interval::below_threshold(period));
        }
        let beliefs = self
            .heavier_than(NEGLIGIBLE)
            .map(|(weight, curve)| Belief::new(weight, curve, period, confidence))
            .collect::<Result<Vec<_>>>()?;
        let total: f64 = beliefs.iter().map(|belief| belief.weight).sum();
        let limit = |probability: f64, side: fn(&Interval) -> f64| {
            let gap = |level| {
                let each = beliefs.iter().map(|belief| belief.weight * belief.cdf(level));
                normal_quantile((each.sum::<f64>() / total).min(1.0)) - normal_quantile(probability)
            };
            // The answer lies between the curves' own.
            let (low, high) = range(beliefs.iter().map(|belief| side(&belief.interval)));
            let at_an_end = |_| if gap(low) >= 0.0 { low } else { high };
            roots::bracketed(gap, low, high, 1e-12 * (high - low)).unwrap_or_else(at_an_end)
        };
        let lower = limit(confidence.tail(), Interval::lower);
        let upper = limit(1.0 - confidence.tail(), Interval::upper);
        let warnings = beliefs.iter().flat_map(|belief| belief.interval.warnings());
        Ok(Interval::new(lower, upper).with_warnings(warnings))
    }
}

/// What one curve's intervals say of a level, as a distribution.
struct Belief {
    weight: f64,
    /// At the confidence that was asked for.
    interval: Interval,
    /// In increasing order.
    limits: Vec<Limit>,
}

#[derive(Clone, Copy)]
struct Limit {
    level: f64,
    /// The normal quantile of the probability that the truth lies below it.
    score: f64,
}

impl Belief {
    fn new(
        weight: f64,
        curve: &impl Uncertainty,
        period: ReturnPeriod,
        confidence: Confidence,
    ) -> Result<Self> {
        let interval = curve.interval(period, confidence)?;
        let mut limits = Vec::new();
        for multiple in MULTIPLES {
            let score = multiple * critical_value(confidence);
            let other = || curve.interval(period, Confidence::new(1.0 - 2.0 * normal_cdf(-score))?);
            // A wider interval may be out of reach, as it is for a small bootstrap.
            let Ok(own) = (if multiple == 1.0 { Ok(interval.clone()) } else { other() }) else {
                continue;
            };
            limits.insert(0, Limit { level: own.lower(), score: -score });
            limits.push(Limit { level: own.upper(), score });
        }
        Ok(Self { weight, interval, limits })
    }

    /// The score is linear between the limits, and beyond the last.
    fn cdf(&self, level: f64) -> f64 {
        let above = self.limits.partition_point(|limit| limit.level <= level);
        let above = above.clamp(1, self.limits.len() - 1);
        let low = self.limits[above - 1];
        let high = self.limits[above];
        if high.level <= low.level {
            return f64::from(level >= high.level);
        }
        let share = (level - low.level) / (high.level - low.level);
        normal_cdf(low.score + share * (high.score - low.score))
    }
}

/// The least and the greatest.
fn range(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(x), high.max(x)))
}
