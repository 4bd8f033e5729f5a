//! What is known about a site's floods, exactly or not.

mod agreement;
mod censoring;
mod curve;
mod fit;
mod flood;
mod goodness;
mod likelihood;
mod many;
mod mixture;
mod observation;
mod parts;
mod period;
mod positions;
#[cfg(feature = "serde")]
mod stored;

use std::borrow::Borrow;
use std::ops::RangeInclusive;

use floodfreq_core::{Result, Warning, ensure};
use floodfreq_numerics::private::order;
use floodfreq_series::Peaks;
use ndarray::AsArray;

pub use self::curve::ExtremeValueCurve;
pub use self::fit::EvidenceFit;
pub use self::flood::Flood;
pub use self::likelihood::{ExactValues, LikelihoodParts, Perception};
pub use self::observation::Observation;
pub(crate) use self::parts::Subject;
pub use self::period::{PerceptionPeriod, PeriodStart};
use crate::sample::{check_finite, sign_warnings};

/// A gauged record, with any floods that are known only within bounds and any historical periods.
///
/// Its likelihood is the product of those of its parts. The floods are annual maxima, or peaks over
/// a threshold that come as a Poisson process.
///
/// ```
/// use floodfreq_distributions::Gev;
/// use floodfreq_estimators::{Evidence, Flood, MaximumLikelihood, PerceptionPeriod};
///
/// let gauged = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0];
/// let floods = [Flood::Exact(610.0), Flood::Between(500.0, 580.0)];
/// let evidence = Evidence::from_maxima(&gauged)?
///     .with_flood(Flood::Above(350.0))?
///     .with_period(PerceptionPeriod::from_floods(450.0, 80.0, floods)?)?;
/// let fit = MaximumLikelihood::<Gev>::new().fit_evidence(&evidence)?;
/// assert!(fit.curve().shape() > 0.0);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Evidence {
    exact: Vec<f64>,
    bounded: Vec<Flood>,
    periods: Vec<PerceptionPeriod>,
    /// The threshold and the years of observation, for peaks.
    peaks: Option<(f64, f64)>,
    gauged_years: Vec<i32>,
    warnings: Vec<Warning>,
}

impl Evidence {
    /// Gauged annual maxima, of which there may be none.
    ///
    /// # Errors
    ///
    /// `InvalidData` if one is not finite.
    pub fn from_maxima<'a>(values: impl AsArray<'a, f64>) -> Result<Self> {
        let empty = Self {
            exact: Vec::new(),
            bounded: Vec::new(),
            periods: Vec::new(),
            peaks: None,
            gauged_years: Vec::new(),
            warnings: Vec::new(),
        };
        empty.with_exact(values)
    }

    /// Gauged peaks over a threshold.
    ///
    /// # Errors
    ///
    /// `InvalidData` if one is too large to compute with.
    pub fn from_peaks(peaks: &Peaks) -> Result<Self> {
        let plain = Self::from_maxima(peaks.values())?;
        let gauged_years =
            peaks.times().unwrap_or_default().iter().map(|time| time.year()).collect();
        Ok(Self {
            peaks: Some((peaks.threshold(), peaks.years())),
            gauged_years,
            warnings: peaks.warnings().to_vec(),
            ..plain
        })
    }

    /// Replaces the exact gauged values, as with another realisation of an uncertain rating.
    ///
    /// # Errors
    ///
    /// `InvalidData` if one is not finite, or is a peak that does not exceed the threshold.
    pub fn with_exact<'a>(self, values: impl AsArray<'a, f64>) -> Result<Self> {
        let mut exact = values.into().to_vec();
        check_finite(&exact)?;
        order::sort(&mut exact);
        exact.first().map_or(Ok(()), |&lowest| self.check_peak(Flood::Exact(lowest)))?;
        Ok(Self { exact, ..self }.with_signs_checked())
    }

    /// Adds a flood of the gauged record: one more annual maximum, or one more peak.
    ///
    /// # Errors
    ///
    /// `InvalidData` if its bounds are not finite and in order, or it is a peak that does not exceed
    /// the threshold.
    pub fn with_flood(mut self, flood: Flood) -> Result<Self> {
        flood.check()?;
        self.check_peak(flood)?;
        match flood {
            Flood::Exact(value) => {
                self.exact.insert(self.exact.partition_point(|&x| x < value), value)
            }
            _ => self.bounded.push(flood),
        }
        Ok(if flood.bounds().1 <= 0.0 { self.with_signs_checked() } else { self })
    }

    /// Adds a historical period, with a warning if it is at odds with the gauged record.
    ///
    /// # Errors
    ///
    /// `InvalidData` if it overlaps another or the gauged years, has more annual maxima than years,
    /// or has a threshold below that of the gauged peaks.
    pub fn with_period(mut self, period: PerceptionPeriod) -> Result<Self> {
        let count = period.count();
        let years = *period.years().start();
        match self.peaks {
            Some((threshold, _)) => ensure!(
                period.threshold() >= threshold,
                InvalidData,
                "the perception threshold {} is below the threshold of the peaks, {threshold}",
                period.threshold()
            ),
            None => ensure!(
                count as f64 <= years,
                InvalidData,
                "there are more historical floods, {count}, than years, {years}"
            ),
        }
        if let Some(span) = period.span() {
            self.check_free(&span)?;
        }
        if agreement::disagrees(&self, &period) {
            self =
                self.with_warnings([Warning::HistoryDisagrees { threshold: period.threshold() }]);
        }
        self.periods.push(period);
        Ok(self)
    }

    /// Names the years of the gauged record, so that no dated period can overlap them.
    ///
    /// # Errors
    ///
    /// `InvalidData` if one already does.
    pub fn with_gauged_years(self, years: impl IntoIterator<Item = i32>) -> Result<Self> {
        let periods = self.periods.clone();
        let bare = Self { gauged_years: years.into_iter().collect(), periods: Vec::new(), ..self };
        periods.into_iter().try_fold(bare, Self::with_period)
    }

    /// Adds warnings, which every fit to this evidence then carries.
    #[must_use]
    pub fn with_warnings(mut self, warnings: impl IntoIterator<Item: Borrow<Warning>>) -> Self {
        Warning::add_to(&mut self.warnings, warnings);
        self
    }

    /// The exact gauged values, in increasing order.
    pub fn exact(&self) -> &[f64] {
        &self.exact
    }

    /// The gauged floods that are known only within bounds.
    pub fn bounded(&self) -> &[Flood] {
        &self.bounded
    }

    /// The years of the gauged record, if they are known.
    pub fn gauged_years(&self) -> &[i32] {
        &self.gauged_years
    }

    /// The historical periods.
    pub fn periods(&self) -> &[PerceptionPeriod] {
        &self.periods
    }

    /// The threshold and the years of observation, if the floods are peaks.
    pub fn threshold_and_years(&self) -> Option<(f64, f64)> {
        self.peaks
    }

    /// What is odd about the gauged record.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The gauged floods, with a typical value for each bounded one.
    fn typical_floods(&self) -> Vec<f64> {
        self.gauged().map(Flood::typical).collect()
    }

    /// The gauged floods, exact and bounded.
    pub(crate) fn gauged(&self) -> impl Iterator<Item = Flood> {
        self.exact.iter().map(|&value| Flood::Exact(value)).chain(self.bounded.iter().copied())
    }

    /// Brings the warnings about zero and negative annual maxima up to date.
    fn with_signs_checked(mut self) -> Self {
        if self.peaks.is_none() {
            let uppers = self.bounded.iter().map(|flood| flood.bounds().1);
            let mut lowest: Vec<f64> =
                self.exact.iter().copied().chain(uppers).filter(|&x| x <= 0.0).collect();
            order::sort(&mut lowest);
            self.warnings.retain(|own| {
                !matches!(own, Warning::ZeroFlows { .. } | Warning::NegativeValues { .. })
            });
            self.warnings.splice(0..0, sign_warnings(&lowest));
        }
        self
    }

    fn check_peak(&self, flood: Flood) -> Result<()> {
        let threshold = self.peaks.map_or(f64::NEG_INFINITY, |(threshold, _)| threshold);
        ensure!(
            flood.bounds().1 > threshold,
            InvalidData,
            "the peak {flood} does not exceed the threshold {threshold}"
        );
        Ok(())
    }

    fn check_free(&self, span: &RangeInclusive<i32>) -> Result<()> {
        let first = span.start();
        let last = span.end();
        for other in self.periods.iter().filter_map(PerceptionPeriod::span) {
            ensure!(
                other.end() < first || last < other.start(),
                InvalidData,
                "the historical periods {first}-{last} and {}-{} overlap",
                other.start(),
                other.end()
            );
        }
        let gauged = self.gauged_years.iter().find(|year| span.contains(year));
        ensure!(
            gauged.is_none(),
            InvalidData,
            "the historical period {first}-{last} overlaps the gauged record in {}",
            gauged.unwrap_or(&0)
        );
        Ok(())
    }
}
