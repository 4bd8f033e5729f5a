//! A site whose flows are already in memory.

use floodfreq_core::{Result, Warning, ensure, error};
use floodfreq_series::Time;
use ndarray::AsArray;

use super::SiteData;
use super::{Description, Entry, Sites};
use crate::cells::unit_in;

impl SiteData {
    /// A list of floods with no dates. NaN is a missing value, and so is a code such as −999, as in a file.
    ///
    /// # Errors
    ///
    /// `InvalidData` if one is infinite.
    pub fn from_values<'a>(flows: impl AsArray<'a, f64>) -> Result<Self> {
        Self::from_rows(flows.into().to_vec(), |_| Ok((None, None)))
    }

    /// A list of floods, each with its year. Missing values are as for [`from_values`](Self::from_values).
    ///
    /// ```
    /// use floodfreq_io::SiteData;
    ///
    /// let site = SiteData::from_years(&[2001, 2002, 2003], &[41.5, f64::NAN, 38.0])?.with_unit("m3/s")?;
    /// assert_eq!(site.values(), [41.5, 38.0]);
    /// assert_eq!(site.years(), Some(vec![2001, 2003]));
    /// # Ok::<(), floodfreq_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if the lengths differ or a year is out of range; `InvalidData` if a flow is
    /// infinite.
    pub fn from_years<'a>(years: &[i32], flows: impl AsArray<'a, f64>) -> Result<Self> {
        let flows = flows.into().to_vec();
        check_length(years.len(), "years", flows.len())?;
        Self::from_rows(flows, |i| at_year(years[i]))
    }

    /// Dated flows: a continuous record or a list of floods, [as their times show](Self::is_continuous).
    /// Missing values are as for [`from_values`](Self::from_values).
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if the lengths differ; `InvalidData` if a flow is infinite.
    pub fn from_times<'a>(times: &[Time], flows: impl AsArray<'a, f64>) -> Result<Self> {
        let flows = flows.into().to_vec();
        check_length(times.len(), "times", flows.len())?;
        Self::from_rows(flows, |i| Ok((Some(times[i]), None)))
    }

    /// States the unit of the flows, in any spelling that a file may have.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless it is one of the [units that are known](Self::unit).
    pub fn with_unit(mut self, unit: &str) -> Result<Self> {
        let known = unit_in(unit).ok_or_else(|| {
            error!(InvalidArgument, "the unit {unit:?} is not known; try m3/s, ft3/s or l/s")
        })?;
        self.description.unit = Some(known);
        Ok(self)
    }

    /// Adds a covariate, with a value for each flow that was given, missing or not.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if the lengths differ.
    pub fn with_covariate<'a>(
        mut self,
        name: impl Into<String>,
        values: impl AsArray<'a, f64>,
    ) -> Result<Self> {
        let values = values.into();
        check_length(values.len(), "covariates", self.values.len() + self.missing_rows.len())?;
        let is_present = |row: &usize| self.missing_rows.binary_search(row).is_err();
        let present = (0..values.len()).filter(is_present).map(|row| values[row]);
        let mut covariates = Vec::new();
        for (earlier, value) in self.covariates().rows().into_iter().zip(present) {
            covariates.extend(earlier);
            covariates.push(value);
        }
        self.covariates = covariates;
        self.covariate_names.push(name.into());
        Ok(self)
    }

    /// `when` gives a row's time and year.
    fn from_rows(
        flows: Vec<f64>,
        when: impl Fn(usize) -> Result<(Option<Time>, Option<i32>)>,
    ) -> Result<Self> {
        let mut sites = Sites::new(Vec::new());
        let site = sites.index("", Vec::new(), || Description {
            is_of_table: true,
            ..Description::default()
        })?;
        for (row, &flow) in flows.iter().enumerate() {
            ensure!(!flow.is_infinite(), InvalidData, "flow {} is infinite", row + 1);
            let (time, year) = when(row)?;
            sites.push(site, Entry { flow, time, year, absent: false }, &[], row as u64 + 1)?;
        }
        let site = sites.finish(&[], None).remove(site).1?;
        let code = site.warnings.iter().find_map(|warning| match *warning {
            Warning::MissingCode { value, .. } => Some(value),
            _ => None,
        });
        let is_missing = |&row: &usize| flows[row].is_nan() || Some(flows[row]) == code;
        Ok(Self { missing_rows: (0..flows.len()).filter(is_missing).collect(), ..site })
    }
}

fn at_year(year: i32) -> Result<(Option<Time>, Option<i32>)> {
    Ok((Some(Time::from_date(year, 1, 1)?), Some(year)))
}

fn check_length(count: usize, noun: &str, flows: usize) -> Result<()> {
    ensure!(count == flows, InvalidArgument, "there are {count} {noun} but {flows} flows");
    Ok(())
}
