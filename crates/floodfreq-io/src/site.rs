use floodfreq_core::{Result, Warning, ensure};
use floodfreq_series::{Record, Time, WaterYear};
use ndarray::ArrayView2;

/// The flows that a file holds for one site, in the file's order and unit.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Site {
    values: Vec<f64>,
    /// Empty if the file has no time column.
    times: Vec<Time>,
    missing_times: Vec<Time>,
    covariates: Vec<f64>,
    continuous: bool,
    repeated_years: Vec<i32>,
    warnings: Vec<Warning>,
}

impl Site {
    /// The flows, without the missing ones.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The time of each flow, if the file gives it.
    pub fn times(&self) -> Option<&[Time]> {
        (!self.times.is_empty()).then_some(&self.times)
    }

    /// The covariates that were asked for, with a row for each flow. A date is a decimal year, and a
    /// missing value is NaN.
    pub fn covariates(&self) -> ArrayView2<'_, f64> {
        let shape = [self.values.len(), self.covariates.len() / self.values.len().max(1)];
        ArrayView2::from_shape(shape, &self.covariates).unwrap_or(ndarray::aview2::<f64, 0>(&[]))
    }

    /// Whether this is a continuous record and not a list of floods: whether its times are mostly
    /// a month apart or less.
    pub fn is_continuous(&self) -> bool {
        self.continuous
    }

    /// Whether rows were left out.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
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
            (times[present + i], values[present + i]) = (missing, f64::NAN);
        }
        Record::new(times, values)
    }
}

pub(crate) struct Row {
    /// NaN if it is missing.
    pub(crate) flow: f64,
    pub(crate) time: Option<Time>,
    pub(crate) year: Option<i32>,
    pub(crate) covariates: Vec<f64>,
}

#[derive(Default)]
pub(crate) struct SiteBuilder {
    site: Site,
    years: Vec<i32>,
    missing: usize,
    first_missing_line: Option<u64>,
}

impl SiteBuilder {
    pub(crate) fn push(&mut self, row: Row, line: u64) {
        if row.flow.is_nan() {
            self.missing += 1;
            self.first_missing_line.get_or_insert(line);
            self.site.missing_times.extend(row.time);
        } else {
            self.site.values.push(row.flow);
            self.site.times.extend(row.time);
            self.years.extend(row.year);
            self.site.covariates.extend(row.covariates);
        }
    }

    pub(crate) fn finish(self) -> Site {
        let Self { mut site, years, missing, first_missing_line } = self;
        site.warnings.extend(
            first_missing_line
                .map(|first_line| Warning::MissingValues { count: missing, first_line }),
        );
        site.continuous = is_continuous(&site.times);
        if !site.continuous {
            // With no column of years, take the kind of year that suits the dates best.
            let kinds = (1..=12).filter_map(|month| WaterYear::starting_in(month).ok());
            let by_dates =
                kinds.map(|kind| repeated(site.times.iter().map(|&time| kind.of(time)).collect()));
            site.repeated_years = if years.is_empty() {
                by_dates.min_by_key(Vec::len).unwrap_or_default()
            } else {
                repeated(years)
            };
        }
        site
    }
}

fn is_continuous(times: &[Time]) -> bool {
    let mut first = times[..times.len().min(20_000)].to_vec();
    first.sort_unstable();
    first.dedup();
    let close = first.windows(2).filter(|pair| pair[1].days_since(pair[0]) <= 31.0).count();
    close > 0 && 2 * close >= first.len()
}

fn repeated(mut years: Vec<i32>) -> Vec<i32> {
    years.sort_unstable();
    years.chunk_by(|a, b| a == b).filter(|same| same.len() > 1).map(|same| same[0]).collect()
}
