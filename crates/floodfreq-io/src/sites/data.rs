use std::sync::Arc;

use floodfreq_core::{Result, Warning, ensure, error};
use floodfreq_series::{Coverage, Peaks, Record, Time, WaterYear};
use ndarray::ArrayView2;

use super::Description;
use crate::specification::Station;

/// The flows that a file holds for one site, in the file's order and unit.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SiteData {
    pub(crate) description: Description,
    pub(crate) values: Vec<f64>,
    /// Empty if the file has no time column.
    pub(crate) times: Vec<Time>,
    /// Empty unless the file assigns each value to a year.
    pub(crate) years: Vec<i32>,
    pub(crate) missing_times: Vec<Time>,
    /// The places of the missing values, for a site that was given as arrays.
    pub(crate) missing_rows: Vec<usize>,
    pub(crate) covariates: Vec<f64>,
    pub(crate) covariate_names: Vec<String>,
    pub(crate) special: Vec<SpecialPeak>,
    pub(crate) continuous: bool,
    pub(crate) repeated_years: Vec<i32>,
    pub(crate) regulated_years: Vec<i32>,
    pub(crate) specification: Option<Arc<Station>>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) ignored_options: Vec<Warning>,
}

/// A value that its file marks as no ordinary part of the record, and that [`SiteData::values`] leaves out.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpecialPeak {
    /// Its discharge.
    pub value: f64,
    /// The year to which it belongs.
    pub year: i32,
    /// Whether the agency rejects it, or it came from a dam's failure or a chance observation.
    pub rejected: bool,
    /// Whether it is known only because it was large.
    pub historic: bool,
    /// The year since which there had been none higher.
    pub highest_since: Option<i32>,
    /// Whether its value is only a bound.
    pub bound: Option<Bound>,
}

/// The side from which a value bounds the true flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Bound {
    /// The flow was greater.
    Lower,
    /// The flow was less.
    Upper,
}

impl SiteData {
    /// The flows, without the missing and the [special](Self::special_peaks) ones.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The time of each flow, if the file gives it.
    pub fn times(&self) -> Option<&[Time]> {
        (!self.times.is_empty()).then_some(&self.times)
    }

    /// The year of each flow: the one to which the file assigns it, or else that of its time.
    pub fn years(&self) -> Option<Vec<i32>> {
        if self.years.is_empty() {
            Some(self.times()?.iter().map(|time| time.year()).collect())
        } else {
            Some(self.years.clone())
        }
    }

    /// The kind of year that the agency uses, and so which calendar year a water year is named for.
    pub fn water_year(&self) -> Option<WaterYear> {
        self.description.water_year
    }

    /// The unit, if the file gives it or its format fixes it: `m3/s`, `ft3/s`, `l/s`, `ML/day`, `mm/day`,
    /// `mm`, `cm`, `m` or `ft`.
    pub fn unit(&self) -> Option<&str> {
        self.description.unit
    }

    /// The river and place, if the file gives them beside the station's number.
    pub fn title(&self) -> Option<&str> {
        self.description.title.as_deref()
    }

    /// The historic, bounded and rejected values.
    pub fn special_peaks(&self) -> &[SpecialPeak] {
        &self.special
    }

    /// The threshold and the observed time, if the file is one of peaks over a threshold.
    pub fn threshold_and_coverage(&self) -> Option<(f64, &Coverage)> {
        self.description.peaks.as_ref().map(|(threshold, coverage)| (*threshold, coverage))
    }

    /// The threshold and the years of observation, if the file is one of peaks over a threshold. Such a
    /// file may state its years without [its gaps](Self::threshold_and_coverage).
    pub fn threshold_and_years(&self) -> Option<(f64, f64)> {
        let dated = self.threshold_and_coverage();
        dated.map(|(threshold, own)| (threshold, own.years())).or(self.description.listed_peaks)
    }

    /// The peaks of such a file, with any gaps.
    ///
    /// # Errors
    ///
    /// `Unsupported` for any other file; those of [`Peaks::dated`].
    pub fn to_peaks(&self) -> Result<Peaks> {
        if let Some((threshold, years)) = self.description.listed_peaks {
            return Peaks::over(&self.values, threshold).in_years(years);
        }
        let (threshold, coverage) = self.threshold_and_coverage().ok_or_else(|| {
            error!(Unsupported, "the file gives no threshold and no period of record")
        })?;
        // A peak that is listed did exceed the threshold, though rounding may make them equal.
        let threshold = if self.values.contains(&threshold) {
            threshold - 1e-9 * threshold.abs()
        } else {
            threshold
        };
        Peaks::dated(
            self.times.iter().copied().zip(self.values.iter().copied()),
            threshold,
            coverage.clone(),
        )
    }

    /// The covariates that were asked for, with a row for each flow. A date is a decimal year, and a
    /// missing value is NaN.
    pub fn covariates(&self) -> ArrayView2<'_, f64> {
        let shape = [self.values.len(), self.covariates.len() / self.values.len().max(1)];
        ArrayView2::from_shape(shape, &self.covariates).unwrap_or(ndarray::aview2::<f64, 0>(&[]))
    }

    /// For the analysis crate: the covariate of this name. Failing one, `year`, `time` and `date` are
    /// the time as a decimal year.
    #[doc(hidden)]
    pub fn covariate(&self, name: &str) -> Result<Vec<f64>> {
        match (self.covariate_names.iter().position(|own| own == name), self.times()) {
            (Some(_), _) if self.values.is_empty() => Ok(Vec::new()),
            (Some(column), _) => Ok(self.covariates().column(column).to_vec()),
            (None, Some(times)) if ["year", "time", "date"].contains(&name) => {
                Ok(times.iter().map(|time| time.decimal_year()).collect())
            }
            (None, _) => Err(error!(InvalidData, "the site has no covariate {name:?}")),
        }
    }

    /// Whether this is a continuous record and not a list of floods: whether its times are mostly
    /// a month apart or less, and are either evenly spaced or often within two days.
    pub fn is_continuous(&self) -> bool {
        self.continuous
    }

    /// What was left out, or assumed in reading.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// For the analysis crate: a warning for each option of the reader that had no effect on the file.
    #[doc(hidden)]
    pub fn ignored_options(&self) -> &[Warning] {
        &self.ignored_options
    }

    /// For the analysis crate: what a PeakFQ specification says of it, if it was read through one.
    #[doc(hidden)]
    pub fn specification(&self) -> Option<&Arc<Station>> {
        self.specification.as_ref()
    }

    /// The [`warnings`](Self::warnings), and one if the flows are taken as annual maxima and some
    /// year has two.
    pub fn warnings_as_maxima(&self) -> Vec<Warning> {
        let repeated = (!self.repeated_years.is_empty())
            .then(|| Warning::RepeatedYears { years: self.repeated_years.clone() });
        self.warnings.iter().cloned().chain(repeated).collect()
    }

    /// The continuous record, in which missing values are gaps.
    ///
    /// # Errors
    ///
    /// `Unsupported` unless the site [is continuous](Self::is_continuous); those of [`Record::new`].
    pub fn into_record(self) -> Result<Record> {
        ensure!(
            self.continuous,
            Unsupported,
            "this needs a continuous record with its dates, not a list of floods"
        );
        let Self { mut values, mut times, missing_times, .. } = self;
        // Merge from the back, so that a file in order stays in order and nothing is copied twice.
        let mut present = times.len();
        times.extend(&missing_times);
        values.resize(times.len(), f64::NAN);
        for (i, &missing) in missing_times.iter().enumerate().rev() {
            while present > 0 && times[present - 1] > missing {
                (times[present + i], values[present + i]) =
                    (times[present - 1], values[present - 1]);
                present -= 1;
            }
            times[present + i] = missing;
            values[present + i] = f64::NAN;
        }
        Record::new(times, values)
    }
}
