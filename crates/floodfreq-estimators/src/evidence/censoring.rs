//! Keeping of some floods only that they lay beyond a level.

use floodfreq_core::{Result, ensure};

use super::{Evidence, Flood, PerceptionPeriod};

impl Evidence {
    /// Keeps of each exact gauged value above `level` only that it exceeded it, as suits floods that
    /// overbank flow has flattened.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless the level is finite and above any threshold.
    pub fn censored_above(mut self, level: f64) -> Result<Self> {
        self.check_censoring(level)?;
        let kept = self.exact.partition_point(|&value| value <= level);
        self.bounded.extend(self.exact.drain(kept..).map(|_| Flood::Above(level)));
        Ok(self)
    }

    /// Keeps of each flood below `level` only that it lay there, so that dry years and low floods do not
    /// bend the upper tail. A period of listed floods whose threshold is lower takes `level` as its own.
    ///
    /// ```
    /// use floodfreq_estimators::{Evidence, Flood};
    ///
    /// let evidence = Evidence::from_maxima(&[0.0, 12.0, 340.0, 95.0, 610.0])?.censored_below(50.0)?;
    /// assert_eq!(evidence.exact(), [95.0, 340.0, 610.0]);
    /// assert_eq!(evidence.bounded(), [Flood::Below(50.0); 2]);
    /// # Ok::<(), floodfreq_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless the level is finite and above any threshold.
    pub fn censored_below(mut self, level: f64) -> Result<Self> {
        self.check_censoring(level)?;
        let before = self.exact.len() + self.bounded.len();
        self.exact.retain(|&value| value >= level);
        self.bounded.retain(|flood| flood.reaches(level));
        let censored = before - self.exact.len() - self.bounded.len();
        self.bounded.extend(std::iter::repeat_n(Flood::Below(level), censored));
        if self.peaks.is_none() {
            self.periods.iter_mut().for_each(|period| period.raise_threshold(level));
        }
        Ok(self)
    }

    /// An error unless every flood may have been positive, as a law of logarithms needs.
    #[doc(hidden)]
    pub fn require_positive(&self) -> Result<()> {
        let historical = self.periods.iter().flat_map(PerceptionPeriod::floods).copied();
        let count = self.gauged().chain(historical).filter(|flood| flood.bounds().1 <= 0.0).count();
        ensure!(
            count == 0,
            InvalidData,
            "a fit to logarithms needs positive flows, but {count} are zero or negative; censor them \
             below the least positive flood, or choose a family such as the GEV"
        );
        Ok(())
    }

    fn check_censoring(&self, level: f64) -> Result<()> {
        ensure!(
            level.abs() <= 1e150 && self.peaks.is_none_or(|(threshold, _)| level > threshold),
            InvalidArgument,
            "the level of censoring must be finite and above the threshold, not {level}"
        );
        Ok(())
    }
}
