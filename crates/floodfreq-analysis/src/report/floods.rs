use std::borrow::Cow;
use std::sync::Arc;

use floodfreq_core::{Result, ensure, error};
use floodfreq_estimators::{Evidence, Flood, Observation};
use floodfreq_io::private::Station;
use floodfreq_series::{Peaks, Record, Time, WaterYear};
use ndarray::{Array2, AsArray};
use serde::{Serialize, Serializer};

use super::Low;
use crate::plan::sampling::Declustering;

/// The annual maxima or the independent peaks that were taken from a site, in order of time.
#[derive(Clone, Debug)]
pub struct Floods {
    pub(crate) values: Vec<f64>,
    pub(crate) years: Option<Vec<i32>>,
    /// The start of its year, for a flood that has no date.
    pub(crate) times: Option<Vec<Time>>,
    pub(crate) has_dates: bool,
    /// Their places in a list.
    pub(crate) rows: Vec<usize>,
    pub(crate) peaks: Option<Peaks>,
    /// All that is known, if that is more than the values.
    pub(crate) evidence: Option<Evidence>,
    /// The continuous record that they came from.
    pub(crate) record: Option<Record>,
    /// How peaks were taken from that, and the kind of year that counts them.
    #[cfg_attr(not(feature = "plot"), allow(dead_code))]
    pub(crate) declustering: Option<(Declustering, WaterYear)>,
    /// In days, if the record chose it.
    pub(crate) separation: Option<f64>,
    pub(crate) covariates: Option<Box<CovariateRows>>,
    pub(crate) low: Low,
    /// The historical floods whose years were given.
    pub(crate) historical_years: Vec<(i32, Flood)>,
    /// The gauged maxima that the file marks as bounds, where they are used.
    pub(crate) bounded_years: Vec<(i32, Flood)>,
    /// From this flow up, a flood counts only as having exceeded it.
    pub(crate) censored_above: Option<f64>,
    /// For an uncertain rating, a row for each version of the values.
    pub(crate) realisations: Option<Arc<Array2<f64>>>,
    /// For Bulletin 17C: every year, and what a specification says of the site.
    pub(crate) observations: Vec<Observation>,
    pub(crate) station: Option<Arc<Station>>,
}

/// Each has a column for each covariate.
#[derive(Clone, Debug)]
pub(crate) struct CovariateRows {
    pub(crate) of_floods: Array2<f64>,
    /// Evenly spread over the observed time, if the record is continuous.
    pub(crate) background: Option<Array2<f64>>,
    /// Where the levels are wanted.
    pub(crate) at: Vec<f64>,
}

impl Floods {
    /// Annual maxima of your own, for the [checks](crate::checks).
    ///
    /// # Errors
    ///
    /// `InvalidData` if one is not finite.
    pub fn from_maxima<'a>(maxima: impl AsArray<'a, f64>) -> Result<Self> {
        let values = maxima.into().to_vec();
        Evidence::from_maxima(&values)?;
        Ok(Self { values, ..Self::none() })
    }

    /// Peaks of your own.
    pub fn from_peaks(peaks: Peaks) -> Self {
        let times = peaks.times().map(<[Time]>::to_vec);
        Self {
            values: peaks.values().to_vec(),
            years: times.as_ref().map(|times| times.iter().map(|time| time.year()).collect()),
            has_dates: times.is_some(),
            times,
            peaks: Some(peaks),
            ..Self::none()
        }
    }

    /// Gives each flood its year, so that a trend can be seen.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless there is one for each flood, and they are in order.
    pub fn with_years(self, years: impl IntoIterator<Item = i32>) -> Result<Self> {
        let count = self.values.len();
        let years: Vec<i32> = years.into_iter().take(count + 1).collect();
        ensure!(
            years.len() == count && years.is_sorted(),
            InvalidArgument,
            "each of the {count} floods needs a year, in order of time"
        );
        Ok(Self { years: Some(years), ..self })
    }

    /// The gauged floods whose size is known.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The year of each, if it is known.
    pub fn years(&self) -> Option<&[i32]> {
        self.years.as_deref()
    }

    /// The time of each, if more than its year is known.
    pub fn dates(&self) -> Option<&[Time]> {
        self.times.as_deref().filter(|_| self.has_dates)
    }

    /// The floods with their threshold and their years of observation, if they are peaks.
    pub fn peaks(&self) -> Option<&Peaks> {
        self.peaks.as_ref()
    }

    /// The floods with any bounded and historical ones, as a likelihood or a posterior takes them.
    ///
    /// # Errors
    ///
    /// Those of [`Evidence::from_maxima`].
    pub fn evidence(&self) -> Result<Evidence> {
        match (&self.evidence, &self.peaks) {
            (Some(evidence), _) => Ok(evidence.clone()),
            (None, Some(peaks)) => Evidence::from_peaks(peaks),
            (None, None) => Evidence::from_maxima(&self.values)?
                .with_gauged_years(self.years.iter().flatten().copied()),
        }
    }

    pub(crate) fn none() -> Self {
        Self {
            values: Vec::new(),
            years: None,
            times: None,
            has_dates: false,
            rows: Vec::new(),
            peaks: None,
            evidence: None,
            record: None,
            declustering: None,
            separation: None,
            covariates: None,
            low: Low::Ordinary,
            historical_years: Vec::new(),
            bounded_years: Vec::new(),
            censored_above: None,
            realisations: None,
            observations: Vec::new(),
            station: None,
        }
    }

    /// How many were gauged, with those that are known only within bounds.
    pub(crate) fn count(&self) -> usize {
        let gauged = |evidence: &Evidence| evidence.exact().len() + evidence.bounded().len();
        self.evidence.as_ref().map_or(self.values.len(), gauged)
    }

    /// The date of one flood, or else its year.
    pub(crate) fn when(&self, place: usize) -> Option<String> {
        let date = self.dates().map(|dates| dates[place].to_string());
        date.or_else(|| Some(self.years()?[place].to_string()))
    }

    /// The values, without any dry years that have a mass of their own.
    pub(crate) fn wet(&self) -> Cow<'_, [f64]> {
        match self.low {
            Low::Dry(_) => self.values.iter().copied().filter(|&value| value > 0.0).collect(),
            _ => Cow::Borrowed(&self.values),
        }
    }

    /// Whether anything is known beyond the sizes of gauged floods.
    pub(crate) fn has_history(&self) -> bool {
        self.evidence
            .as_ref()
            .is_some_and(|own| !own.periods().is_empty() || own.bounded().len() > self.low.count())
    }

    /// The peaks a year.
    pub(crate) fn rate(&self) -> Option<f64> {
        self.peaks().map(Peaks::rate)
    }

    pub(crate) fn require_peaks(&self) -> Result<&Peaks> {
        self.peaks().ok_or_else(|| error!(Unsupported, "this needs peaks over a threshold"))
    }
}

impl Serialize for Floods {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Listed {
            n: usize,
            #[serde(skip_serializing_if = "Option::is_none")]
            threshold: Option<f64>,
            #[serde(skip_serializing_if = "Option::is_none")]
            observed_years: Option<f64>,
            #[serde(skip_serializing_if = "Option::is_none")]
            separation: Option<f64>,
            floods: Vec<Row>,
        }

        #[derive(Serialize)]
        struct Row {
            #[serde(skip_serializing_if = "Option::is_none")]
            year: Option<i32>,
            #[serde(skip_serializing_if = "Option::is_none")]
            date: Option<String>,
            discharge: f64,
        }

        let row = |(i, &discharge): (usize, &f64)| Row {
            year: self.years().map(|years| years[i]),
            date: self.dates().map(|dates| dates[i].to_string()),
            discharge,
        };
        let listed = Listed {
            n: self.values.len(),
            threshold: self.peaks().map(Peaks::threshold),
            observed_years: self.peaks().map(Peaks::years),
            separation: self.separation,
            floods: self.values.iter().enumerate().map(row).collect(),
        };
        listed.serialize(serializer)
    }
}
