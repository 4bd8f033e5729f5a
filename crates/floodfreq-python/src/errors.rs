//! The library's errors and warnings, as Python takes them.

use floodfreq::{Error, ErrorKind, Warning};
use pyo3::prelude::*;

/// A warning's kind and its text.
pub type Said = (&'static str, String);

pub fn said(warnings: &[Warning]) -> Vec<Said> {
    warnings.iter().map(|warning| (warning.kind(), warning.to_string())).collect()
}

/// As a `FloodError`.
pub fn raised(error: Error) -> PyErr {
    let kind = error.kind().to_string().replace(' ', "_");
    let arguments = (error.to_string(), kind, said(error.warnings()));
    Python::attach(|py| {
        let class = py.import("floodfreq._errors").and_then(|module| module.getattr("FloodError"));
        class.and_then(|class| class.call1(arguments)).map_or_else(|cause| cause, PyErr::from_value)
    })
}

pub fn refusal(message: String) -> Error {
    Error::new(ErrorKind::InvalidOptions, message)
}
