//! The ways in which options are refused.

use std::fmt::Display;
use std::ops::RangeInclusive;

use floodfreq_core::{Error, ErrorKind, Result, ensure};

use crate::options::Setting;

pub(super) const EFFECTIVE_DRAWS: RangeInclusive<usize> = 100..=5_000_000;
/// Every replicate is kept, and so many take about a gigabyte.
pub(super) const REPLICATES: RangeInclusive<usize> = 1..=10_000_000;

pub(crate) fn refusal(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidOptions, message)
}

pub(super) fn require(condition: bool, message: &str) -> Result<()> {
    if condition { Ok(()) } else { Err(refusal(message)) }
}

/// Makes a lower crate's refusal of an argument into one of the options.
pub(crate) fn as_refusal<T>(result: Result<T>) -> Result<T> {
    result.map_err(|error| match error.kind() {
        ErrorKind::Cancelled => error,
        _ => refusal(error.to_string()),
    })
}

impl<T> Setting<T> {
    /// Refuses this option unless `has` that which it needs.
    pub(super) fn needs(&self, has: bool, what: &str) -> Result<()> {
        ensure!(has || !self.is_given(), InvalidOptions, "{} needs {what}", self.flag());
        Ok(())
    }

    pub(super) fn needs_option<U>(&self, other: &Setting<U>) -> Result<()> {
        self.needs(other.is_given(), &other.flag())
    }

    pub(super) fn excludes<U>(&self, other: &Setting<U>) -> Result<()> {
        ensure!(
            !(self.is_given() && other.is_given()),
            InvalidOptions,
            "{} cannot be used with {}",
            self.flag(),
            other.flag()
        );
        Ok(())
    }

    /// Refuses a value that fails the test, which `rule` states.
    fn check<V: Display>(&self, value: &V, holds: bool, rule: impl Display) -> Result<()> {
        ensure!(holds, InvalidOptions, "{} must be {rule}, not {value}", self.flag());
        Ok(())
    }
}

impl<T: PartialOrd + Display> Setting<T> {
    pub(super) fn within(&self, range: RangeInclusive<T>) -> Result<()> {
        let rule = format!("from {} to {}", range.start(), range.end());
        self.value.iter().try_for_each(|value| self.check(value, range.contains(value), &rule))
    }
}

impl Setting<f64> {
    pub(super) fn finite(&self) -> Result<()> {
        self.value.iter().try_for_each(|value| self.check(value, value.is_finite(), "a number"))
    }

    pub(super) fn positive(&self) -> Result<()> {
        self.value.iter().try_for_each(|value| self.check(value, is_positive(value), "positive"))
    }
}

impl<T: Display> Setting<Vec<T>> {
    /// Refuses an empty list, and any item that fails the test.
    pub(super) fn each(&self, rule: &str, test: impl Fn(&T) -> bool) -> Result<()> {
        self.not_empty()?;
        self.value.iter().flatten().try_for_each(|item| self.check(item, test(item), rule))
    }

    pub(super) fn not_empty(&self) -> Result<()> {
        self.needs(self.value.as_ref().is_some_and(|items| !items.is_empty()), "a value")
    }
}

pub(super) fn is_positive(value: &f64) -> bool {
    value.is_finite() && *value > 0.0
}
