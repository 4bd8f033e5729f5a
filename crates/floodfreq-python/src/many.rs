//! Fits to many samples. Each is a row of numbers, which Python keeps.

use floodfreq::analysis::private::{ManyOptions, unknown_option};
use numpy::{IntoPyArray, PyArray1, PyArray2, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::analyses::options_from;
use crate::errors::raised;
use crate::inputs::Keywords;
use crate::work::Work;

#[pyclass(frozen, module = "floodfreq._native")]
pub struct Many {
    options: ManyOptions,
    work: Work,
}

#[pymethods]
impl Many {
    #[new]
    fn new(options: &Bound<'_, PyDict>) -> PyResult<Self> {
        let mut keywords = Keywords::new(options)?;
        let work = keywords.work().map_err(raised)?;
        let rest = keywords.into_rest();
        if let Some((name, _)) =
            rest.iter().find(|(name, _)| !ManyOptions::NAMES.contains(&name.as_str()))
        {
            return Err(raised(unknown_option(name, &ManyOptions::NAMES)));
        }
        let options = options_from(rest).and_then(|options| ManyOptions::new(&options));
        Ok(Self { options: options.map_err(raised)?, work })
    }

    /// Of the family and of the method.
    fn names(&self) -> [&'static str; 2] {
        self.options.names()
    }

    fn parameters(&self) -> Vec<&'static str> {
        self.options.parameters()
    }

    fn fit<'py>(&self, samples: PyReadonlyArray2<'py, f64>) -> PyResult<Bound<'py, PyArray2<f64>>> {
        let py = samples.py();
        let samples = samples.as_array();
        Ok(self.work.briefly(py, || self.options.fit(samples))?.into_pyarray(py))
    }

    fn levels<'py>(
        &self,
        rows: PyReadonlyArray2<'py, f64>,
        years: f64,
    ) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let py = rows.py();
        let rows = rows.as_array();
        Ok(self.work.briefly(py, || self.options.return_levels(rows, years))?.into_pyarray(py))
    }

    fn periods<'py>(
        &self,
        rows: PyReadonlyArray2<'py, f64>,
        flows: PyReadonlyArray1<'py, f64>,
    ) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let py = rows.py();
        let rows = rows.as_array();
        let flows = flows.as_array();
        Ok(self.work.briefly(py, || self.options.return_periods(rows, flows))?.into_pyarray(py))
    }
}
