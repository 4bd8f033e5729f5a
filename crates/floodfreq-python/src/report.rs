//! A report of any analysis, and the questions that it answers.

use std::path::PathBuf;
use std::sync::Arc;

use floodfreq::analysis::private::{Told, posterior_draws};
use floodfreq::analysis::report::{
    self, Detail, Estimate, Floods, FlowRarity, Hydrographs, Inspection, ReturnLevel,
};
use floodfreq::ndarray::Array2;
use floodfreq::plot::Figure;
use floodfreq::plot::private::Parts;
use floodfreq::{Error, ErrorKind, Result, Warning};
use numpy::{IntoPyArray, PyArray2};
use pyo3::prelude::*;
use serde::Serialize;

use crate::errors::{Said, raised, said};
use crate::work::Work;

#[pyclass(frozen, module = "floodfreq._native")]
pub struct Report {
    report: Arc<dyn AnyReport>,
    work: Work,
}

/// Its titles, the label and the scale of each axis, and the mark, label and points of each series.
type Drawn = ([String; 2], [(String, &'static str); 2], Vec<(String, String, Vec<(f64, f64)>)>);

impl Report {
    pub fn new(report: impl AnyReport + 'static, work: Work) -> Self {
        Self { report: Arc::new(report), work }
    }

    fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        question: impl FnOnce(&dyn AnyReport) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let report = self.report.clone();
        self.work.run(py, move || question(&*report))
    }
}

#[pymethods]
impl Report {
    /// The same with only the site at this place.
    fn site(&self, place: usize) -> Self {
        Self { report: self.report.only_site(place), work: self.work.clone() }
    }

    fn json(&self, py: Python<'_>) -> PyResult<String> {
        self.ask(py, |report| Ok(report.json()))
    }

    fn table(&self, py: Python<'_>) -> PyResult<String> {
        self.ask(py, |report| Ok(report.table()))
    }

    fn html(&self, py: Python<'_>) -> PyResult<String> {
        self.ask(py, |report| Ok(report.html()))
    }

    fn warnings(&self) -> Vec<Said> {
        said(&self.report.warnings())
    }

    /// The name and the error of each site that failed.
    fn failures(&self, py: Python<'_>) -> Vec<(String, Py<PyAny>)> {
        let one = |(site, error)| (site, raised(error).into_value(py).into_any());
        self.report.failures().into_iter().map(one).collect()
    }

    fn figures(&self, py: Python<'_>) -> PyResult<Vec<Drawn>> {
        self.ask(py, |report| Ok(report.figures().iter().map(drawn).collect()))
    }

    /// The estimate and the limits for each period, which are NaN where there are none.
    fn levels(
        &self,
        py: Python<'_>,
        years: Vec<f64>,
        with_limits: bool,
        probability: Option<f64>,
    ) -> PyResult<(Vec<[f64; 3]>, Vec<Said>)> {
        let probability = with_limits.then_some(probability);
        let (rows, warnings) =
            self.ask(py, move |report| report.curve()?.levels(&years, probability))?;
        let figures = |row: ReturnLevel| [row.estimate, row.lower, row.upper].map(or_nan);
        Ok((rows.into_iter().map(figures).collect(), said(&warnings)))
    }

    fn periods(&self, py: Python<'_>, flows: Vec<f64>) -> PyResult<(Vec<f64>, Vec<Said>)> {
        let (rows, warnings) = self.ask(py, move |report| report.curve()?.rarity(&flows))?;
        Ok((rows.into_iter().map(|row| or_nan(row.return_period)).collect(), said(&warnings)))
    }

    fn draws<'py>(
        &self,
        py: Python<'py>,
        coefficients: Vec<String>,
        years: Option<f64>,
    ) -> PyResult<Vec<(String, Bound<'py, PyArray2<f64>>)>> {
        let draws = self.ask(py, move |report| report.curve()?.draws(&coefficients, years))?;
        Ok(draws.into_iter().map(|(name, own)| (name, own.into_pyarray(py))).collect())
    }

    /// Writes a page, whole or not at all.
    #[staticmethod]
    fn save(path: PathBuf, html: &str) -> PyResult<()> {
        floodfreq::analysis::private::write_whole(&path, html.as_bytes()).map_err(raised)
    }
}

fn or_nan(figure: Option<f64>) -> f64 {
    figure.unwrap_or(f64::NAN)
}

fn drawn(figure: &Figure) -> Drawn {
    let Parts { titles, axes, layers } = figure.into();
    let layers = layers
        .iter()
        .map(|(mark, label, points)| (format!("{mark:?}"), label.to_string(), points.to_vec()));
    (
        titles.map(str::to_owned),
        axes.map(|(label, scale)| (label.to_owned(), scale)),
        layers.collect(),
    )
}

pub trait AnyReport: Send + Sync {
    fn only_site(&self, place: usize) -> Arc<dyn AnyReport>;
    fn json(&self) -> String;
    fn table(&self) -> String;
    fn html(&self) -> String;
    fn warnings(&self) -> Vec<Warning>;
    fn failures(&self) -> Vec<(String, Error)>;
    fn figures(&self) -> Vec<Figure>;
    /// That of the only site.
    fn curve(&self) -> Result<&dyn AnyCurve>;
}

impl<S, T> AnyReport for report::Report<S, T>
where
    S: Clone + Serialize + Send + Sync + 'static,
    T: Clone + Serialize + Send + Sync + Results + 'static,
    Self: Told<T>,
{
    fn only_site(&self, place: usize) -> Arc<dyn AnyReport> {
        Arc::new(self.of_one_site(place))
    }

    fn json(&self) -> String {
        let mut bytes = Vec::new();
        // Writing to memory cannot fail.
        let _ = self.write_json(&mut bytes);
        String::from_utf8(bytes).unwrap_or_default()
    }

    fn table(&self) -> String {
        self.table()
    }

    fn html(&self) -> String {
        self.to_html()
    }

    fn warnings(&self) -> Vec<Warning> {
        self.all_warnings()
    }

    fn failures(&self) -> Vec<(String, Error)> {
        self.failures().map(|(site, error)| (site.to_owned(), error.clone())).collect()
    }

    fn figures(&self) -> Vec<Figure> {
        if self.sites.len() == 1 {
            self.figures_of_site(0)
        } else {
            self.figures(Detail::Main).figures
        }
    }

    fn curve(&self) -> Result<&dyn AnyCurve> {
        let none = || Error::new(ErrorKind::Unsupported, "this analysis has no frequency curve");
        self.sites.first().ok_or_else(none)?;
        self.only()?.curve().ok_or_else(none)
    }
}

/// Those of one site.
pub trait Results {
    fn curve(&self) -> Option<&dyn AnyCurve> {
        None
    }
}

impl Results for () {}
impl Results for Floods {}
impl Results for Hydrographs {}
impl Results for Inspection {}

impl<D> Results for Estimate<D> {
    fn curve(&self) -> Option<&dyn AnyCurve> {
        Some(self)
    }
}

pub trait AnyCurve {
    fn levels(
        &self,
        years: &[f64],
        probability: Option<Option<f64>>,
    ) -> Result<(Vec<ReturnLevel>, Vec<Warning>)>;
    fn rarity(&self, flows: &[f64]) -> Result<(Vec<FlowRarity>, Vec<Warning>)>;
    fn draws(
        &self,
        coefficients: &[String],
        years: Option<f64>,
    ) -> Result<Vec<(String, Array2<f64>)>>;
}

impl<D> AnyCurve for Estimate<D> {
    fn levels(
        &self,
        years: &[f64],
        probability: Option<Option<f64>>,
    ) -> Result<(Vec<ReturnLevel>, Vec<Warning>)> {
        self.levels_at(years, probability)
    }

    fn rarity(&self, flows: &[f64]) -> Result<(Vec<FlowRarity>, Vec<Warning>)> {
        self.rarity_of(flows)
    }

    fn draws(
        &self,
        coefficients: &[String],
        years: Option<f64>,
    ) -> Result<Vec<(String, Array2<f64>)>> {
        posterior_draws(self, coefficients, years)
    }
}
