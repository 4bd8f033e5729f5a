//! Independent peaks over a threshold.

mod independence;
pub(crate) mod intervals;

use floodfreq_core::{Result, Warning, ensure, error};
use ndarray::AsArray;

pub use self::independence::Independence;
use crate::{Coverage, Season, Time, WaterYear, check_finite};

/// Independent flood peaks above a threshold, with the years of observation that gave them.
///
/// There is at least one, and each is strictly above the threshold.
#[derive(Clone, Debug, PartialEq)]
pub struct Peaks {
    values: Vec<f64>,
    threshold: f64,
    years: f64,
    dates: Option<(Vec<Time>, Coverage)>,
    warnings: Vec<Warning>,
}

/// Peaks whose years of observation are yet to be given. See [`Peaks::over`].
#[derive(Clone, Debug)]
pub struct PeakList {
    values: Vec<f64>,
    threshold: f64,
}

impl PeakList {
    /// The peaks, which came in this many years of observation.
    ///
    /// # Errors
    ///
    /// As for [`Peaks::new`].
    pub fn in_years(self, years: f64) -> Result<Peaks> {
        Peaks::new(&self.values, self.threshold, years)
    }
}

impl Peaks {
    /// As [`new`](Self::new), in a form in which the threshold and the years cannot be swapped.
    ///
    /// ```
    /// use floodfreq_series::Peaks;
    ///
    /// let peaks = Peaks::over(&[112.0, 95.0, 178.0, 109.0], 100.0).in_years(6.0)?;
    /// assert_eq!(peaks.rate(), 0.5);
    /// # Ok::<(), floodfreq_core::Error>(())
    /// ```
    pub fn over<'a>(values: impl AsArray<'a, f64>, threshold: f64) -> PeakList {
        PeakList { values: values.into().to_vec(), threshold }
    }

    /// Those of a list of independent peaks that exceed `threshold`, from `years` of observation.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless the threshold is finite and `years` is positive; `InvalidData` for a
    /// value that is not finite; `TooFewValues` if none exceeds the threshold.
    pub fn new<'a>(values: impl AsArray<'a, f64>, threshold: f64, years: f64) -> Result<Self> {
        ensure!(
            years.is_normal() && years > 0.0,
            InvalidArgument,
            "the years of observation must be positive, not {years}"
        );
        let mut values = values.into().to_vec();
        check_finite(&values, "peak")?;
        check_threshold(&values, threshold)?;
        values.retain(|&value| value > threshold);
        Ok(Self { values, threshold, years, dates: None, warnings: Vec::new() })
    }

    /// As [`new`](Self::new), for peaks with their times and the time that was observed.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new), and `InvalidData` for a peak at a time that was not observed.
    pub fn dated(
        peaks: impl IntoIterator<Item = (Time, f64)>,
        threshold: f64,
        coverage: Coverage,
    ) -> Result<Self> {
        let mut peaks: Vec<_> = peaks.into_iter().collect();
        peaks.sort_by_key(|&(time, _)| time);
        if let Some((time, _)) = peaks.iter().find(|&&(time, _)| !coverage.contains(time)) {
            return Err(error!(InvalidData, "the peak of {time} lies outside the observed time"));
        }
        let values: Vec<f64> = peaks.iter().map(|&(_, value)| value).collect();
        let plain = Self::new(&values, threshold, coverage.years())?;
        let times =
            peaks.iter().filter(|&&(_, value)| value > threshold).map(|&(time, _)| time).collect();
        Ok(Self {
            warnings: coverage.warning().into_iter().collect(),
            dates: Some((times, coverage)),
            ..plain
        })
    }

    /// The peaks that exceed a higher threshold.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if `threshold` is lower; `TooFewValues` if no peak exceeds it.
    pub fn above(&self, threshold: f64) -> Result<Self> {
        ensure!(
            threshold >= self.threshold,
            InvalidArgument,
            "peaks are only known above {}, so the threshold cannot be {threshold}",
            self.threshold
        );
        let raised = match &self.dates {
            Some((times, coverage)) => Self::dated(
                times.iter().copied().zip(self.values.iter().copied()),
                threshold,
                coverage.clone(),
            ),
            None => Self::new(&self.values, threshold, self.years),
        };
        Ok(Self { warnings: self.warnings.clone(), ..raised? })
    }

    /// The peaks within a range of times.
    ///
    /// # Errors
    ///
    /// `Unsupported` if they have no dates; `InvalidArgument` if none of that time was observed;
    /// `TooFewValues` if it has no peak.
    pub fn within(&self, range: &std::ops::Range<Time>) -> Result<Self> {
        self.part(|time| range.contains(&time), |coverage| coverage.within(range))
    }

    /// The peaks of one season, of which each counts as a year.
    ///
    /// # Errors
    ///
    /// `Unsupported` if they have no dates; `TooFewValues` if the season has no peak.
    pub fn only_in(&self, season: Season) -> Result<Self> {
        self.part(|time| season.contains(time), |coverage| coverage.only_in(season))
    }

    fn part(
        &self,
        is_in: impl Fn(Time) -> bool,
        cut: impl Fn(&Coverage) -> Result<Coverage>,
    ) -> Result<Self> {
        let (times, coverage) = self
            .dates
            .as_ref()
            .ok_or_else(|| error!(Unsupported, "this needs the dates of the peaks"))?;
        let dated = times.iter().copied().zip(self.values.iter().copied());
        Self::dated(dated.filter(|&(time, _)| is_in(time)), self.threshold, cut(coverage)?)
    }

    /// The largest peaks, `per_year` of them a year on average. The threshold is the next largest.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless that makes at least one; `TooFewValues` if there are not so many.
    pub fn at_rate(&self, per_year: f64) -> Result<Self> {
        let wanted = wanted_count(per_year, self.years)?;
        if wanted > self.values.len() {
            return Err(too_many(per_year, self.rate()));
        }
        let mut values = self.values.clone();
        let (_, &mut last, smaller) =
            values.select_nth_unstable_by(wanted - 1, |a, b| b.total_cmp(a));
        self.above(
            smaller.iter().copied().filter(|&value| value < last).fold(self.threshold, f64::max),
        )
    }

    /// The peak flows, in order of time if they are dated.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The threshold.
    pub fn threshold(&self) -> f64 {
        self.threshold
    }

    /// The years of observation, without gaps.
    pub fn years(&self) -> f64 {
        self.years
    }

    /// The mean number of peaks in an observed year.
    pub fn rate(&self) -> f64 {
        self.values.len() as f64 / self.years
    }

    /// The times of the peaks, if they are dated.
    pub fn times(&self) -> Option<&[Time]> {
        self.dates.as_ref().map(|(times, _)| &times[..])
    }

    /// The observed time, if the peaks are dated.
    pub fn coverage(&self) -> Option<&Coverage> {
        self.dates.as_ref().map(|(_, coverage)| coverage)
    }

    /// The number of peaks in each year that is at least 90% observed, if they are dated.
    pub fn annual_counts(&self, year: WaterYear) -> Option<Vec<u64>> {
        let (times, coverage) = self.dates.as_ref()?;
        let before = |limit| times.partition_point(|&time| time < limit) as u64;
        let spans = coverage.water_years(year).map(|name| year.span(name));
        Some(
            spans
                .filter(|span| coverage.share(span) >= 0.9)
                .map(|span| before(span.end) - before(span.start))
                .collect(),
        )
    }

    /// The record's warnings, and any about gaps.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

fn check_threshold(values: &[f64], threshold: f64) -> Result<()> {
    ensure!(
        threshold.is_finite(),
        InvalidArgument,
        "the threshold must be finite, not {threshold}"
    );
    ensure!(!values.is_empty(), TooFewValues, "there are no peaks");
    ensure!(
        values.iter().any(|&value| value > threshold),
        TooFewValues,
        "no value exceeds the threshold {threshold}: the largest is {}",
        values.iter().copied().fold(f64::MIN, f64::max)
    );
    Ok(())
}

fn wanted_count(per_year: f64, years: f64) -> Result<usize> {
    let count = (per_year * years).round();
    ensure!(
        count >= 1.0,
        InvalidArgument,
        "{per_year} events a year makes no event in {years:.1} years"
    );
    Ok(count as usize)
}

fn too_many(wanted: f64, most: f64) -> floodfreq_core::Error {
    error!(
        TooFewValues,
        "no threshold gives {wanted} independent peaks a year: the most is {most:.2}"
    )
}
