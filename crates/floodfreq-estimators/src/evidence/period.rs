use std::ops::RangeInclusive;

use floodfreq_core::{Result, ensure, error};

use super::Flood;

/// Years in which every flood above a perception threshold S left a record.
///
/// For annual maxima, k floods in n years have the likelihood C(n, k) F(S)ⁿ⁻ᵏ times that of each flood
/// (Stedinger and Cohn, 1986). For peaks at λ a year it is nᵏ exp(−λ n (1 − G(S))) times λ and the
/// likelihood of each (Parent and Bernier, 2003).
///
/// With a count alone this is the model A of Lucas (2023). An uncertain threshold makes it
/// B, an uncertain length C, both D, and floods given as intervals E.
///
/// ```
/// use floodfreq_core::FrequencyCurve;
/// use floodfreq_distributions::Gev;
/// use floodfreq_estimators::{Evidence, Flood, MaximumLikelihood, PerceptionPeriod};
///
/// let maxima = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0, 284.0, 155.0];
/// // From 1850 to 1949 two floods passed a mark at 450, and one of them left a line on a wall.
/// let floods = [Flood::Between(520.0, 600.0), Flood::Above(450.0)];
/// let history = PerceptionPeriod::from_floods(450.0, 100.0, floods)?.ending_in(1949);
/// let evidence = Evidence::from_maxima(&maxima)?.with_period(history)?;
/// let fit = MaximumLikelihood::<Gev>::new().fit_evidence(&evidence)?;
/// assert!((25.0..100.0).contains(&fit.return_period(450.0).years()));
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct PerceptionPeriod {
    threshold: f64,
    threshold_sd: f64,
    upper_threshold: f64,
    years: RangeInclusive<f64>,
    last_year: Option<i32>,
    floods: Vec<Flood>,
    unmeasured: usize,
}

impl PerceptionPeriod {
    const LONGEST: f64 = 1e6;

    /// `count` floods of unknown size exceeded `threshold` in `years`.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless the threshold is finite, and `years` is positive and like `count` at
    /// most a million.
    pub fn from_count(threshold: f64, years: f64, count: usize) -> Result<Self> {
        ensure!(
            threshold.abs() <= 1e150,
            InvalidArgument,
            "a perception threshold must be finite, not {threshold}"
        );
        ensure!(
            count as f64 <= Self::LONGEST,
            InvalidArgument,
            "a historical period has at most a million floods, not {count}"
        );
        let period = Self {
            threshold,
            threshold_sd: 0.0,
            upper_threshold: f64::INFINITY,
            years: 1.0..=1.0,
            last_year: None,
            floods: Vec::new(),
            unmeasured: count,
        };
        period.with_uncertain_years(years..=years)
    }

    /// These floods, and no others, reached `threshold` in `years`.
    ///
    /// # Errors
    ///
    /// As for [`from_count`](Self::from_count), and `InvalidData` for a flood below the threshold.
    pub fn from_floods(
        threshold: f64,
        years: f64,
        floods: impl IntoIterator<Item = Flood>,
    ) -> Result<Self> {
        let period =
            Self { floods: floods.into_iter().collect(), ..Self::from_count(threshold, years, 0)? };
        for flood in &period.floods {
            flood.check()?;
            ensure!(
                flood.reaches(threshold),
                InvalidData,
                "the historical flood {flood} is below its perception threshold {threshold}"
            );
        }
        Ok(period)
    }

    /// These were the largest floods in `years`, so the smallest of them is the threshold.
    ///
    /// # Errors
    ///
    /// `TooFewValues` if there are none; otherwise as for [`from_floods`](Self::from_floods).
    pub fn from_largest(years: f64, floods: &[f64]) -> Result<Self> {
        let smallest = floods
            .iter()
            .copied()
            .reduce(f64::min)
            .ok_or_else(|| error!(TooFewValues, "there are no historical floods"))?;
        Self::from_floods(smallest, years, floods.iter().map(|&value| Flood::Exact(value)))
    }

    /// Gives the threshold a normal prior with this standard deviation.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `sd` is finite and not negative.
    pub fn with_uncertain_threshold(self, sd: f64) -> Result<Self> {
        ensure!(
            (0.0..=1e150).contains(&sd),
            InvalidArgument,
            "the standard deviation of a threshold cannot be {sd}"
        );
        Ok(Self { threshold_sd: sd, ..self })
    }

    /// Says that a flood above this flow could not have been measured, and would be known only to have exceeded
    /// it. That widens the limits of [`Bulletin17c`](crate::Bulletin17c). A likelihood rests on the floods alone.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if it is below the threshold, or below a flood that was measured.
    pub fn with_upper_threshold(self, upper_threshold: f64) -> Result<Self> {
        let measured = self.floods.iter().filter(|flood| matches!(flood, Flood::Exact(_)));
        let least = measured.map(|flood| flood.typical()).fold(self.threshold, f64::max);
        ensure!(
            upper_threshold >= least,
            InvalidArgument,
            "an upper threshold must reach the lower one and every exact flood, so {least}, not {upper_threshold}"
        );
        Ok(Self { upper_threshold, ..self })
    }

    /// Gives the length a uniform prior over this range.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless it is in order, positive and at most a million years.
    pub fn with_uncertain_years(self, years: RangeInclusive<f64>) -> Result<Self> {
        let low = *years.start();
        let high = *years.end();
        ensure!(
            0.0 < low && low <= high && high <= Self::LONGEST,
            InvalidArgument,
            "a historical period lasts more than 0 and up to a million years, not {low} to {high}"
        );
        Ok(Self { years, ..self })
    }

    /// Dates the period by its last year, so that overlaps are caught.
    #[must_use]
    pub fn ending_in(self, year: i32) -> Self {
        Self { last_year: Some(year), ..self }
    }

    /// The threshold, or the mean of its prior.
    pub fn threshold(&self) -> f64 {
        self.threshold
    }

    /// The standard deviation of the threshold, which is 0 if it is known.
    pub fn threshold_sd(&self) -> f64 {
        self.threshold_sd
    }

    /// The flow above which a flood could not have been measured, which may be infinite.
    pub fn upper_threshold(&self) -> f64 {
        self.upper_threshold
    }

    /// The shortest and longest lengths, which are equal if it is known.
    pub fn years(&self) -> RangeInclusive<f64> {
        self.years.clone()
    }

    /// The floods of whose size something is known.
    pub fn floods(&self) -> &[Flood] {
        &self.floods
    }

    /// The number of floods above the threshold, whether or not their size is known.
    pub fn count(&self) -> usize {
        self.floods.len() + self.unmeasured
    }

    /// Raises a known threshold to `level` if it is lower, unless some floods are only counted. The floods
    /// below it become years below it.
    pub(super) fn raise_threshold(&mut self, level: f64) {
        let is_settled = |flood: &Flood| !flood.reaches(level) || flood.bounds().0 >= level;
        let is_known = self.threshold_sd == 0.0 && self.unmeasured == 0;
        if self.threshold < level && is_known && self.floods.iter().all(is_settled) {
            self.threshold = level;
            self.upper_threshold = self.upper_threshold.max(level);
            self.floods.retain(|flood| flood.reaches(level));
        }
    }

    /// The threshold and the length, or an error if either is uncertain.
    pub(super) fn known(&self) -> Result<(f64, f64)> {
        ensure!(
            self.threshold_sd == 0.0 && self.years.start() == self.years.end(),
            Unsupported,
            "an uncertain perception threshold or period needs a Bayesian fit"
        );
        Ok((self.threshold, *self.years.end()))
    }

    /// The length, or the middle of its range.
    pub(super) fn middle_years(&self) -> f64 {
        0.5 * (self.years.start() + self.years.end())
    }

    /// The years that it may cover, if it is dated.
    #[doc(hidden)]
    pub fn span(&self) -> Option<RangeInclusive<i32>> {
        self.last_year.map(|last| last.saturating_sub(self.years.end().ceil() as i32 - 1)..=last)
    }
}

/// A way to guess when a historical period began, from the date of its first flood.
///
/// ```
/// use floodfreq_estimators::PeriodStart;
///
/// assert_eq!(PeriodStart::MeanSpacing.estimate(&[1700.0, 1750.0, 1790.0, 1820.0], 1900.0)?, 1651.0);
/// assert_eq!(PeriodStart::ReturnPeriod(30.0).estimate(&[1750.0, 1700.0], 1900.0)?, 1670.0);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum PeriodStart {
    /// At the first flood. This makes the period too short, and so the floods too frequent.
    FirstFlood,
    /// With k floods and h years since the first, the length is h + h/k − 1 (Prosdocimi, 2018).
    MeanSpacing,
    /// Before the first flood by this many years: the return period of the threshold.
    ReturnPeriod(f64),
}

impl PeriodStart {
    /// The year in which the period began, given the years of its floods and the first year after it.
    ///
    /// # Errors
    ///
    /// `InvalidData` unless there are floods and all come before `end`; `InvalidArgument` for a
    /// return period that is not positive.
    pub fn estimate(self, floods: &[f64], end: f64) -> Result<f64> {
        ensure!(
            !floods.is_empty() && floods.iter().all(|year| (end - year).is_finite() && *year < end),
            InvalidData,
            "a period that ends at {end} needs floods before then, not {floods:?}"
        );
        let first = floods.iter().copied().fold(end, f64::min);
        Ok(first
            - match self {
                Self::FirstFlood => 0.0,
                Self::MeanSpacing => ((end - first) / floods.len() as f64 - 1.0).max(0.0),
                Self::ReturnPeriod(years) => {
                    floodfreq_core::ReturnPeriod::recurrence(years)?.years()
                }
            })
    }
}
