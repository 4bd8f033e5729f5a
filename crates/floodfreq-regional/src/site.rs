use std::sync::Arc;

use floodfreq_core::{Result, ensure};
use floodfreq_distributions::LMoments;
use floodfreq_estimators::{Evidence, Sample};
use floodfreq_numerics::private::order::Order;
use floodfreq_series::Peaks;
use ndarray::AsArray;

use crate::Position;

/// One gauged site: at least four floods with a positive mean, or their L-moments. It is cheap to
/// clone.
///
/// ```
/// use floodfreq_distributions::LMoments;
/// use floodfreq_regional::Site;
///
/// let gauged = Site::from_maxima("Mill Weir", &[212.0, 148.0, 305.0, 176.0, 251.0])?;
/// // Descriptors are used as they are given, so take the logarithm of an area.
/// let gauged = gauged.with_descriptors(&[420f64.ln()]);
/// // A site can also be known only by its published L-moments.
/// let published = Site::from_l_moments("Old Ford", 38, LMoments::new(96.0, 19.0, &[0.17, 0.15])?)?;
/// assert_eq!(gauged.count() + published.count(), 43);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Site(Arc<Data>);

#[derive(Clone, Debug, PartialEq)]
struct Data {
    name: String,
    count: usize,
    l_moments: LMoments,
    sample: Option<Sample>,
    peaks: Option<Peaks>,
    descriptors: Vec<f64>,
    position: Option<Position>,
    /// In order of time, or empty.
    dated_maxima: Vec<(i32, f64)>,
}

impl Site {
    /// From annual maxima.
    ///
    /// # Errors
    ///
    /// Those of [`Sample::new`]; `TooFewValues` for fewer than four; `InvalidData` unless their mean
    /// is positive.
    pub fn from_maxima<'a>(name: impl Into<String>, maxima: impl AsArray<'a, f64>) -> Result<Self> {
        let sample = Sample::new(maxima)?;
        let site = Self::from_l_moments(name, sample.values().len(), sample.l_moments())?;
        Ok(site.changed(|data| data.sample = Some(sample)))
    }

    /// From annual maxima and their years, which tell a [`Network`](crate::Network) what it shares with other
    /// sites.
    ///
    /// # Errors
    ///
    /// As for [`from_maxima`](Self::from_maxima), and `InvalidData` unless each has a year of its own.
    pub fn from_dated_maxima<'a>(
        name: impl Into<String>,
        years: &[i32],
        maxima: impl AsArray<'a, f64>,
    ) -> Result<Self> {
        let maxima = maxima.into();
        let mut dated: Vec<(i32, f64)> =
            years.iter().copied().zip(maxima.iter().copied()).collect();
        dated.order_by_key(|&(year, _)| year);
        ensure!(
            years.len() == maxima.len() && dated.windows(2).all(|pair| pair[0].0 < pair[1].0),
            InvalidData,
            "each annual maximum needs a year of its own"
        );
        Ok(Self::from_maxima(name, maxima)?.changed(|data| data.dated_maxima = dated))
    }

    /// From peaks over a threshold. The sites of a region should have about the same rate.
    ///
    /// # Errors
    ///
    /// As for [`from_maxima`](Self::from_maxima).
    pub fn from_peaks(name: impl Into<String>, peaks: &Peaks) -> Result<Self> {
        Ok(Self::from_maxima(name, peaks.values())?
            .changed(|data| data.peaks = Some(peaks.clone())))
    }

    /// From the L-moments of `count` annual maxima, up to t₄ at least.
    ///
    /// # Errors
    ///
    /// `TooFewValues` for fewer than four values or no t₄; `InvalidData` unless the mean is positive,
    /// the L-skewness within ±1 and `count` at most a million.
    pub fn from_l_moments(
        name: impl Into<String>,
        count: usize,
        l_moments: LMoments,
    ) -> Result<Self> {
        ensure!(
            count >= 4 && l_moments.t4().is_some(),
            TooFewValues,
            "a site of a region needs 4 values and their L-kurtosis, and this has {count}"
        );
        ensure!(
            l_moments.l1() > 0.0
                && l_moments.t3().is_some_and(|t3| t3.abs() <= 1.0 + 1e-9)
                && count <= 1_000_000,
            InvalidData,
            "a site of a region needs a positive mean, an L-skewness within ±1 and at most a million values"
        );
        Ok(Self(Arc::new(Data {
            name: name.into(),
            count,
            l_moments,
            sample: None,
            peaks: None,
            descriptors: Vec::new(),
            position: None,
            dated_maxima: Vec::new(),
        })))
    }

    /// Sets the catchment descriptors, with NaN for a missing one. They are used as they are, so take
    /// the logarithm of an area.
    #[must_use]
    pub fn with_descriptors(self, descriptors: &[f64]) -> Self {
        self.changed(|data| data.descriptors = descriptors.to_vec())
    }

    /// Says where its catchment lies.
    #[must_use]
    pub fn with_position(self, position: Position) -> Self {
        self.changed(|data| data.position = Some(position))
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The number of floods.
    pub fn count(&self) -> usize {
        self.0.count
    }

    /// Their L-moments.
    pub fn l_moments(&self) -> LMoments {
        self.0.l_moments
    }

    /// The floods in increasing order, unless only their L-moments are known.
    pub fn values(&self) -> Option<&[f64]> {
        self.0.sample.as_ref().map(Sample::values)
    }

    /// The number of peaks a year, unless the floods are annual maxima.
    pub fn rate(&self) -> Option<f64> {
        self.0.peaks.as_ref().map(Peaks::rate)
    }

    /// The floods as evidence for a posterior, to which historical ones can be added.
    ///
    /// # Errors
    ///
    /// `Unsupported` if only their L-moments are known.
    pub fn evidence(&self) -> Result<Evidence> {
        match &self.0.peaks {
            Some(peaks) => Evidence::from_peaks(peaks),
            None => Evidence::from_maxima(self.require_values("a posterior")?),
        }
    }

    /// The catchment descriptors.
    pub fn descriptors(&self) -> &[f64] {
        &self.0.descriptors
    }

    pub(crate) fn position(&self) -> Option<Position> {
        self.0.position
    }

    pub(crate) fn dated_maxima(&self) -> &[(i32, f64)] {
        &self.0.dated_maxima
    }

    pub(crate) fn is_described(&self) -> bool {
        self.descriptors().iter().all(|x| x.is_finite())
    }

    pub(crate) fn require_values(&self, purpose: &str) -> Result<&[f64]> {
        self.values().ok_or_else(|| {
            floodfreq_core::error!(
                Unsupported,
                "{purpose} needs the floods of {}, not their L-moments",
                self.name()
            )
        })
    }

    fn changed(mut self, change: impl FnOnce(&mut Data)) -> Self {
        change(Arc::make_mut(&mut self.0));
        self
    }
}

/// t, t₃ and t₄.
#[inline]
pub(crate) fn ratios(l: &LMoments) -> [f64; 3] {
    [l.l_cv(), l.t3().unwrap_or(f64::NAN), l.t4().unwrap_or(f64::NAN)]
}
