//! The compiled part of the Python package: plain values in, the analysis crate's results out.
//!
//! Python's own types are dealt with on the other side, and `_native.pyi` lists what crosses.

mod analyses;
mod errors;
mod inputs;
mod many;
mod report;
mod work;

use floodfreq::Warning;
use floodfreq::estimators::FitStatus;
use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let statuses: Vec<String> = FitStatus::ALL.iter().map(ToString::to_string).collect();
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("WARNING_KINDS", Warning::KINDS.to_vec())?;
    module.add("STATUSES", statuses)?;
    module.add_class::<many::Many>()?;
    module.add_class::<report::Report>()?;
    module.add_function(wrap_pyfunction!(analyses::run, module)?)?;
    module.add_function(wrap_pyfunction!(analyses::option_names, module)?)?;
    module.add_function(wrap_pyfunction!(inputs::read, module)?)?;
    module.add_function(wrap_pyfunction!(inputs::data_file_of, module)?)
}
