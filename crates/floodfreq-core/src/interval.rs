use std::borrow::Borrow;
use std::fmt;

use crate::{Result, ReturnPeriod, Warning, ensure};

/// The probability that an interval is meant to hold the truth. The default is 0.9.
///
/// ```
/// use floodfreq_core::Confidence;
///
/// // A 90% interval misses one time in twenty on each side.
/// assert!((Confidence::new(0.9)?.tail() - 0.05).abs() < 1e-15);
/// assert!(Confidence::new(90.0).is_err());
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Confidence(f64);

impl Confidence {
    /// A two-sided confidence, such as 0.95.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `probability` lies strictly between 0 and 1.
    pub fn new(probability: f64) -> Result<Self> {
        ensure!(
            probability > 0.0 && probability < 1.0,
            InvalidArgument,
            "a confidence level must lie between 0 and 1, such as 0.9, not {probability}"
        );
        Ok(Self(probability))
    }

    /// The probability inside the interval.
    pub fn probability(self) -> f64 {
        self.0
    }

    /// The probability beyond each limit: 0.05 for a confidence of 0.9.
    pub fn tail(self) -> f64 {
        0.5 * (1.0 - self.0)
    }
}

impl Default for Confidence {
    fn default() -> Self {
        Self(0.9)
    }
}

/// The limits of a confidence or credible interval, with any warnings that concern them.
#[derive(Clone, Debug, PartialEq)]
pub struct Interval {
    lower: f64,
    upper: f64,
    warnings: Vec<Warning>,
}

impl Interval {
    /// The interval between two limits, given in either order.
    pub fn new(a: f64, b: f64) -> Self {
        let (lower, upper) = if b < a { (b, a) } else { (a, b) };
        Self { lower, upper, warnings: Vec::new() }
    }

    /// That of a period which its curve does not [cover](crate::FrequencyCurve::covers): it is unbounded,
    /// with a warning.
    pub fn below_threshold(period: ReturnPeriod) -> Self {
        Self::new(f64::NEG_INFINITY, f64::INFINITY)
            .with_warnings([Warning::BelowThreshold { years: period.years() }])
    }

    /// Adds warnings, leaving out any that the interval already has.
    #[must_use]
    pub fn with_warnings(mut self, warnings: impl IntoIterator<Item: Borrow<Warning>>) -> Self {
        Warning::add_to(&mut self.warnings, warnings);
        self
    }

    /// The lower limit.
    pub fn lower(&self) -> f64 {
        self.lower
    }

    /// The upper limit.
    pub fn upper(&self) -> f64 {
        self.upper
    }

    /// Whether `value` lies between the limits or on one.
    pub fn contains(&self, value: f64) -> bool {
        self.lower <= value && value <= self.upper
    }

    /// What to know about these limits, beyond the warnings of the fit that they belong to.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// "lower to upper", with any precision applied to both.
impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lower.fmt(f)?;
        f.write_str(" to ")?;
        self.upper.fmt(f)
    }
}
