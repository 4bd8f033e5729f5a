use floodfreq_core::{Result, Warning, ensure};
use floodfreq_numerics::random::Stream;
use floodfreq_series::Record;
use floodfreq_series::private::Waits;
use ndarray::AsArray;
use rand::RngExt;

/// Flows at a regular step, with NaN in the gaps. A chain is broken at each gap.
///
/// ```
/// use floodfreq_markov::Series;
///
/// // Three floods in a year, each above 50 for four days.
/// let flows: Vec<f64> = (0..365).map(|day| if day % 120 < 4 && day < 360 { 80.0 } else { 5.0 }).collect();
/// assert!(Series::new(&flows, 365.25)?.extremal_index(50.0)? < 0.5);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    values: Vec<f64>,
    steps_per_year: f64,
    /// Those of the record that it came from.
    pub(crate) warnings: Vec<Warning>,
}

impl Series {
    /// From flows that come `steps_per_year` a year, such as 365.25.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless that is at least 1; `InvalidData` for an infinite flow; `TooFewValues`
    /// unless two are present.
    pub fn new<'a>(values: impl AsArray<'a, f64>, steps_per_year: f64) -> Result<Self> {
        let values = values.into().to_vec();
        ensure!(
            (1.0..1e8).contains(&steps_per_year),
            InvalidArgument,
            "a year must have at least one step, not {steps_per_year}"
        );
        ensure!(
            !values.iter().any(|x| x.abs() > 1e150),
            InvalidData,
            "a flow is infinite or too large to compute with"
        );
        let series = Self { values, steps_per_year, warnings: Vec::new() };
        ensure!(
            series.present().count() >= 2,
            TooFewValues,
            "the series has fewer than two values"
        );
        Ok(series)
    }

    /// From a regular record.
    ///
    /// # Errors
    ///
    /// `Unsupported` if its step is irregular: use [`Record::averaged`].
    pub fn from_record(record: &Record) -> Result<Self> {
        let coverage = record.coverage();
        let steps_per_year =
            record.step_days().map_or(f64::NAN, |step| coverage.days_in_year() / step);
        let warnings = record.warnings().iter().cloned().chain(coverage.warning()).collect();
        Ok(Self { warnings, ..Self::new(&record.on_grid()?, steps_per_year)? })
    }

    /// The flows.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The number of steps in a year.
    pub fn steps_per_year(&self) -> f64 {
        self.steps_per_year
    }

    /// The intervals estimator of the extremal index θ (Ferro and Segers, 2003): about one over the mean
    /// number of exceedances in a flood. Gaps are closed up.
    ///
    /// # Errors
    ///
    /// `TooFewValues` unless the threshold is exceeded twice.
    pub fn extremal_index(&self, threshold: f64) -> Result<f64> {
        Ok(Waits::new(self.present(), threshold)?.extremal_index())
    }

    pub(crate) fn present(&self) -> impl Iterator<Item = f64> + Clone + '_ {
        self.values.iter().copied().filter(|x| !x.is_nan())
    }

    /// The pairs that are `lag` apart and both present.
    pub(crate) fn pairs(&self, lag: usize) -> impl Iterator<Item = (f64, f64)> + '_ {
        self.values
            .iter()
            .copied()
            .zip(self.values.iter().copied().skip(lag))
            .filter(|(a, b)| !(a + b).is_nan())
    }

    /// A circular block bootstrap, with a gap after each block. A block is a year, or a tenth of the
    /// series if that is shorter.
    pub(crate) fn resampled(&self, rng: &mut Stream) -> Self {
        let n = self.values.len();
        let block = (self.steps_per_year.round() as usize).min(n / 10).max(2);
        let mut values = Vec::with_capacity(n + n / block + 1);
        for done in (0..n).step_by(block) {
            values.extend(
                self.values[rng.random_range(0..n)..]
                    .iter()
                    .chain(&self.values)
                    .take(block.min(n - done)),
            );
            values.push(f64::NAN);
        }
        Self { values, steps_per_year: self.steps_per_year, warnings: Vec::new() }
    }
}
