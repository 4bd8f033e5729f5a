//! Evidence year by year, as Bulletin 17C states it.

use std::ops::RangeInclusive;

use floodfreq_core::{Result, ensure};

use super::{Evidence, Flood, PerceptionPeriod};

/// What is known of one year's flood, or of several years alike, and the range of flows that would have
/// been measured then: the flow interval and the perception thresholds of Bulletin 17C.
///
/// ```
/// use floodfreq_estimators::{Flood, Observation};
///
/// // A crest-stage gauge that records nothing below 1,180.
/// let recorded = Observation::gauged(Flood::Exact(4000.0)).with_perception(1180.0..=f64::INFINITY);
/// let too_low = Observation::gauged(Flood::Below(1180.0));
/// assert_eq!(recorded.perception(), too_low.perception());
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Observation {
    flood: Flood,
    lowest_perceived: f64,
    highest_perceived: f64,
    years: f64,
    is_gauged: bool,
    first_year: Option<i32>,
}

impl Observation {
    /// A year of the systematic record. Any flow would have been measured, unless this one lies beyond a
    /// bound, which is then taken for the limit of the gauge.
    pub fn gauged(flood: Flood) -> Self {
        let (lowest_perceived, highest_perceived) = match flood {
            Flood::Exact(_) | Flood::Between(..) => (0.0, f64::INFINITY),
            Flood::Below(bound) => (bound, f64::INFINITY),
            Flood::Above(bound) => (0.0, bound),
        };
        Self {
            flood,
            lowest_perceived,
            highest_perceived,
            years: 1.0,
            is_gauged: true,
            first_year: None,
        }
    }

    /// A flood that is known only because it passed `threshold`.
    pub fn historical(flood: Flood, threshold: f64) -> Self {
        Self { is_gauged: false, ..Self::gauged(flood) }.with_perception(threshold..=f64::INFINITY)
    }

    /// Ungauged years in which no flood passed `threshold`.
    pub fn none_above(threshold: f64, years: f64) -> Self {
        Self { years, ..Self::historical(Flood::Below(threshold), threshold) }
    }

    /// Sets the range of flows that would have been measured.
    #[must_use]
    pub fn with_perception(self, range: RangeInclusive<f64>) -> Self {
        let (lowest_perceived, highest_perceived) = range.into_inner();
        Self { lowest_perceived, highest_perceived, ..self }
    }

    /// Names the year, or the first of several, for a report.
    #[must_use]
    pub fn starting_in(self, year: i32) -> Self {
        Self { first_year: Some(year), ..self }
    }

    /// What is known of the flood of each of its years.
    pub fn flood(&self) -> Flood {
        self.flood
    }

    /// The range of flows that would have been measured.
    pub fn perception(&self) -> RangeInclusive<f64> {
        self.lowest_perceived..=self.highest_perceived
    }

    /// For how many years it stands.
    pub fn years(&self) -> f64 {
        self.years
    }

    /// Whether it is of the systematic record, which alone is tested for low outliers.
    pub fn is_gauged(&self) -> bool {
        self.is_gauged
    }

    /// Its first year, if that is known.
    pub fn first_year(&self) -> Option<i32> {
        self.first_year
    }

    /// An error unless its flows are those of a river, and its ranges are in order.
    pub(crate) fn check(&self) -> Result<()> {
        let check = || {
            self.flood.check()?;
            let (lower, upper) = self.flood.bounds();
            ensure!(
                upper > 0.0 || lower == 0.0,
                InvalidData,
                "the flood {} is negative, and Bulletin 17C and its test for low outliers take logarithms",
                self.flood
            );
            ensure!(
                self.lowest_perceived <= self.highest_perceived
                    && self.lowest_perceived < f64::INFINITY,
                InvalidData,
                "the perception thresholds {} and {} are not in order",
                self.lowest_perceived,
                self.highest_perceived
            );
            ensure!(
                (0.0..=1e6).contains(&self.years),
                InvalidData,
                "a period cannot last {} years",
                self.years
            );
            Ok(())
        };
        check().map_err(|error: floodfreq_core::Error| match self.first_year {
            Some(year) => error.with_context(year),
            None => error,
        })
    }
}

impl Evidence {
    /// The gauged floods in increasing order, then the bounded ones, then each period's floods and its other
    /// years.
    ///
    /// # Errors
    ///
    /// `Unsupported` for peaks, or for an uncertain threshold or period.
    pub fn observations(&self) -> Result<Vec<Observation>> {
        ensure!(
            self.peaks.is_none(),
            Unsupported,
            "Bulletin 17C is for annual maxima, not for peaks"
        );
        let mut all: Vec<Observation> = self.gauged().map(Observation::gauged).collect();
        for period in &self.periods {
            all.extend(of_period(period)?);
        }
        Ok(all)
    }
}

fn of_period(period: &PerceptionPeriod) -> Result<Vec<Observation>> {
    let (threshold, years) = period.known()?;
    let unmeasured = (period.count() - period.floods().len()) as f64;
    // If floods are only counted, none would have been measured.
    let upper = if unmeasured > 0.0 { threshold } else { period.upper_threshold() };
    let at_least_threshold = |flood| match flood {
        Flood::Above(lower) => Flood::Above(threshold.max(lower)),
        Flood::Between(lower, upper) => Flood::Between(threshold.max(lower), upper),
        Flood::Below(upper) => Flood::Between(threshold, upper),
        Flood::Exact(_) => flood,
    };
    let listed = period
        .floods()
        .iter()
        .map(|&flood| Observation::historical(at_least_threshold(flood), threshold));
    let counted = Observation {
        years: unmeasured,
        ..Observation::historical(Flood::Above(threshold), threshold)
    };
    let quiet = Observation::none_above(threshold, years - period.count() as f64);
    let all = listed.chain([counted, quiet]).filter(|own| own.years > 0.0);
    Ok(all.map(|own| own.with_perception(threshold..=upper)).collect())
}
