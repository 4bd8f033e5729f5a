use floodfreq_core::{Result, error};
use floodfreq_estimators::Evidence;
use floodfreq_series::{Peaks, Record, Time};
use serde::{Serialize, Serializer};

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
}

impl Floods {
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
        }
    }

    /// How many were gauged, with those that are known only within bounds.
    pub(crate) fn count(&self) -> usize {
        let gauged = |evidence: &Evidence| evidence.exact().len() + evidence.bounded().len();
        self.evidence.as_ref().map_or(self.values.len(), gauged)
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
            floods: self.values.iter().enumerate().map(row).collect(),
        };
        listed.serialize(serializer)
    }
}
