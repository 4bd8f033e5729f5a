use crate::{Confidence, Interval, Result, ReturnPeriod, Warning};

/// The relation between a flood's size and its rarity: what every method ends in.
///
/// Implement it to give a method of your own every table, figure and score.
///
/// ```
/// use floodfreq_core::{FrequencyCurve, ReturnPeriod};
///
/// /// Fuller's formula: the flood grows with the logarithm of its period.
/// struct Fuller { mean: f64 }
///
/// impl FrequencyCurve for Fuller {
///     fn return_level(&self, period: ReturnPeriod) -> f64 {
///         self.mean * (1.0 - 0.8 * period.rate().log10())
///     }
///
///     fn return_period(&self, level: f64) -> ReturnPeriod {
///         ReturnPeriod::from_rate(10f64.powf((1.0 - level / self.mean) / 0.8)).to_annual()
///     }
/// }
///
/// let flood = Fuller { mean: 100.0 }.return_level(ReturnPeriod::recurrence(100.0)?);
/// assert!((flood - 260.0).abs() < 1e-9);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
pub trait FrequencyCurve {
    /// The level that has this return period.
    fn return_level(&self, period: ReturnPeriod) -> f64;

    /// The annual return period of a level. It is infinite above the curve's upper bound.
    fn return_period(&self, level: f64) -> ReturnPeriod;

    /// Whether the curve says anything of this period. One that was fitted above a threshold says nothing
    /// below it, and gives such a period the threshold as its level.
    fn covers(&self, _period: ReturnPeriod) -> bool {
        true
    }

    /// What to know before relying on this curve.
    fn warnings(&self) -> &[Warning] {
        &[]
    }

    /// For the other crates: the level of each of many curves, which can be quicker to find together.
    #[doc(hidden)]
    fn return_level_of_each(curves: &[Self], period: ReturnPeriod) -> Vec<f64>
    where
        Self: Sized,
    {
        curves.iter().map(|curve| curve.return_level(period)).collect()
    }

    /// For the other crates: from a level to the mean of their chances of exceeding it and the mean of their
    /// densities there, if these curves have a quick way to those.
    #[doc(hidden)]
    fn quick_mean_exceedance(_curves: &[Self]) -> Option<Box<dyn Fn(f64) -> [f64; 2]>>
    where
        Self: Sized,
    {
        None
    }
}

/// A curve that knows how sure it is.
pub trait Uncertainty: FrequencyCurve {
    /// An equal-tailed interval for the return level of one period.
    ///
    /// # Errors
    ///
    /// Whatever stops the curve's interval method, such as a search that does not converge.
    fn interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval>;

    /// An interval for each period, in their order. A bootstrap serves them all from one run.
    ///
    /// # Errors
    ///
    /// As for [`interval`](Self::interval).
    fn intervals(&self, periods: &[ReturnPeriod], confidence: Confidence) -> Result<Vec<Interval>> {
        periods.iter().map(|&period| self.interval(period, confidence)).collect()
    }
}

/// A way to get a frequency curve from data, which by default are annual maxima.
///
/// A closure from `&Data` to a `Result` of a curve is an estimator too. Give its argument's type, and
/// use one to lend an estimator or to set the options of its fit: `|x: &[f64]| estimator.fit(x)`.
pub trait Estimator<Data: ?Sized = [f64]> {
    /// What this estimator gives.
    type Curve: FrequencyCurve;

    /// Estimates the curve.
    ///
    /// # Errors
    ///
    /// When the data are unusable, or the estimate does not exist for them.
    fn fit(&self, data: &Data) -> Result<Self::Curve>;
}

impl<Data: ?Sized, C: FrequencyCurve, F: Fn(&Data) -> Result<C>> Estimator<Data> for F {
    type Curve = C;

    fn fit(&self, data: &Data) -> Result<C> {
        self(data)
    }
}

macro_rules! forward_through {
    ($($pointer:ty),+) => {$(
        impl<C: FrequencyCurve + ?Sized> FrequencyCurve for $pointer {
            fn return_level(&self, period: ReturnPeriod) -> f64 {
                (**self).return_level(period)
            }

            fn return_period(&self, level: f64) -> ReturnPeriod {
                (**self).return_period(level)
            }

            fn covers(&self, period: ReturnPeriod) -> bool {
                (**self).covers(period)
            }

            fn warnings(&self) -> &[Warning] {
                (**self).warnings()
            }
        }

        impl<C: Uncertainty + ?Sized> Uncertainty for $pointer {
            fn interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
                (**self).interval(period, confidence)
            }

            fn intervals(&self, periods: &[ReturnPeriod], confidence: Confidence) -> Result<Vec<Interval>> {
                (**self).intervals(periods, confidence)
            }
        }
    )+};
}

forward_through!(&C, Box<C>, std::sync::Arc<C>);

/// For the other crates: the methods of a [`FrequencyCurve`] that is another curve with some warnings.
#[doc(hidden)]
#[macro_export]
macro_rules! curve_with_warnings {
    (|$own:ident| $curve:expr, $warnings:expr) => {
        $crate::curve_with_warnings!(|$own| $curve, $warnings, above f64::NEG_INFINITY);
    };
    // A level that is not above the threshold is not covered, whatever its period.
    (|$own:ident| $curve:expr, $warnings:expr, above $threshold:expr) => {
        fn covers(&self, period: $crate::ReturnPeriod) -> bool {
            let $own = self;
            let threshold: f64 = $threshold;
            $curve.covers(period) && (threshold.is_infinite() || $curve.return_level(period) > threshold)
        }

        fn return_level(&self, period: $crate::ReturnPeriod) -> f64 {
            let $own = self;
            let level = $curve.return_level(period);
            if level < $threshold { $threshold } else { level }
        }

        fn return_period(&self, level: f64) -> $crate::ReturnPeriod {
            let $own = self;
            $curve.return_period(level)
        }

        fn warnings(&self) -> &[$crate::Warning] {
            let $own = self;
            $warnings
        }
    };
}
