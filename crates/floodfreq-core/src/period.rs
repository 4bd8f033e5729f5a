use crate::{Result, ensure};

/// How rare a flood is, in years.
///
/// Hydrology uses two definitions, which differ by about half a year and so matter for frequent
/// floods. A return period here is [annual](PeriodKind::Annual) unless you ask for the other.
///
/// ```
/// use floodfreq_core::ReturnPeriod;
///
/// assert_eq!(ReturnPeriod::annual(100.0)?.exceedance(), 0.01);
/// // A level that is passed once a year on average is passed in 63% of years.
/// let yearly = ReturnPeriod::recurrence(1.0)?;
/// assert!((yearly.to_annual().years() - 1.582).abs() < 1e-3);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ReturnPeriod {
    years: f64,
    kind: PeriodKind,
}

/// The definition that a [`ReturnPeriod`] follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum PeriodKind {
    /// One over the probability that a year's maximum exceeds the level.
    #[default]
    Annual,
    /// The mean time between floods that exceed the level, counting several in one year.
    Recurrence,
}

crate::names_of!(PeriodKind: "kind of period" {
    Annual = "annual": "One over the probability that a year's maximum exceeds the level",
    Recurrence = "recurrence": "The mean time between floods that exceed the level",
});

impl ReturnPeriod {
    /// The flood that a year's maximum exceeds with probability 1 / `years`.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `years` is finite and above 1.
    pub fn annual(years: f64) -> Result<Self> {
        ensure!(
            years > 1.0 && years.is_finite(),
            InvalidArgument,
            "an annual return period must be a finite number of years above 1, not {years}; \
             more frequent floods are described by their mean recurrence"
        );
        Ok(Self { years, kind: PeriodKind::Annual })
    }

    /// The flood that is exceeded once in `years` on average.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `years` is finite and positive.
    pub fn recurrence(years: f64) -> Result<Self> {
        ensure!(
            years > 0.0 && years.is_finite(),
            InvalidArgument,
            "a mean recurrence must be a finite, positive number of years, not {years}"
        );
        Ok(Self { years, kind: PeriodKind::Recurrence })
    }

    /// The annual return period of a level that a year's maximum exceeds with this probability.
    ///
    /// This is how a curve reports its answer, so it accepts the extremes: 1 or more gives one
    /// year, and 0 or less an infinite period. NaN stays NaN.
    pub fn from_exceedance(probability: f64) -> Self {
        Self { years: probability.clamp(0.0, 1.0).abs().recip(), kind: PeriodKind::Annual }
    }

    /// The mean recurrence of a level that is exceeded `per_year` times a year. It accepts the
    /// extremes, as [`from_exceedance`](Self::from_exceedance) does.
    pub fn from_rate(per_year: f64) -> Self {
        Self {
            years: per_year.clamp(0.0, f64::INFINITY).abs().recip(),
            kind: PeriodKind::Recurrence,
        }
    }

    /// The number of years, by this period's own definition.
    pub fn years(self) -> f64 {
        self.years
    }

    /// The definition that this period follows.
    pub fn kind(self) -> PeriodKind {
        self.kind
    }

    /// The probability that a year's maximum exceeds the level.
    ///
    /// For a mean recurrence T this is 1 − exp(−1/T), which takes floods to arrive as a Poisson
    /// process (Langbein, 1949).
    pub fn exceedance(self) -> f64 {
        match self.kind {
            PeriodKind::Annual => self.years.recip(),
            PeriodKind::Recurrence => -(-self.years.recip()).exp_m1(),
        }
    }

    /// The mean number of floods a year that exceed the level.
    ///
    /// For an annual period T this is −ln(1 − 1/T), again for a Poisson process.
    pub fn rate(self) -> f64 {
        match self.kind {
            PeriodKind::Annual => -(-self.years.recip()).ln_1p(),
            PeriodKind::Recurrence => self.years.recip(),
        }
    }

    /// The same level's annual return period, for Poisson arrivals.
    #[must_use]
    pub fn to_annual(self) -> Self {
        match self.kind {
            PeriodKind::Annual => self,
            PeriodKind::Recurrence => Self::from_exceedance(self.exceedance()),
        }
    }

    /// The same level's mean recurrence, for Poisson arrivals.
    #[must_use]
    pub fn to_recurrence(self) -> Self {
        match self.kind {
            PeriodKind::Annual => Self { years: self.rate().recip(), kind: PeriodKind::Recurrence },
            PeriodKind::Recurrence => self,
        }
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::ErrorKind;

    #[test]
    fn the_two_kinds_convert_as_langbein_gives() {
        for (recurrence, annual) in [(1.0, 1.58), (2.0, 2.54), (5.0, 5.52), (10.0, 10.51)] {
            let converted = ReturnPeriod::recurrence(recurrence).unwrap().to_annual();
            assert_relative_eq!(converted.years(), annual, epsilon = 0.005);
            assert_relative_eq!(
                converted.to_recurrence().years(),
                recurrence,
                max_relative = 1e-14
            );
        }
    }

    #[test]
    fn long_periods_keep_their_digits() {
        assert_relative_eq!(
            1e15 * ReturnPeriod::recurrence(1e15).unwrap().exceedance(),
            1.0,
            epsilon = 1e-14
        );
        assert_relative_eq!(
            1e15 * ReturnPeriod::annual(1e15).unwrap().rate(),
            1.0,
            epsilon = 1e-14
        );
    }

    #[test]
    fn impossible_periods_are_refused() {
        for years in [1.0, 0.0, -5.0, f64::NAN, f64::INFINITY] {
            assert_eq!(ReturnPeriod::annual(years).unwrap_err().kind(), ErrorKind::InvalidArgument);
        }
        for years in [0.0, -5.0, f64::NAN, f64::INFINITY] {
            assert_eq!(
                ReturnPeriod::recurrence(years).unwrap_err().kind(),
                ErrorKind::InvalidArgument
            );
        }
    }

    #[test]
    fn certain_and_impossible_floods_have_periods() {
        assert_eq!(ReturnPeriod::from_exceedance(1.0).years(), 1.0);
        assert_eq!(ReturnPeriod::from_exceedance(0.0).years(), f64::INFINITY);
        assert_eq!(ReturnPeriod::from_exceedance(-0.0).years(), f64::INFINITY);
    }
}
