//! Why a command gave no report.

use std::process::ExitCode;

use crate::report::to_stderr;

pub enum Failure {
    /// The options make no sense, whatever the file holds.
    Usage(String),
    Input(floodfreq::Error),
}

impl Failure {
    pub fn print(self) -> ExitCode {
        let (message, status) = match self {
            Self::Usage(message) => (message, 2),
            Self::Input(error) => (error.to_string(), 1),
        };
        to_stderr(format_args!("error: {message}"));
        ExitCode::from(status)
    }
}

impl From<floodfreq::Error> for Failure {
    fn from(error: floodfreq::Error) -> Self {
        Self::Input(error)
    }
}

/// Turns the library's refusal of an option into wrong usage.
pub fn usage<T>(result: floodfreq::Result<T>) -> Result<T, Failure> {
    result.map_err(|error| Failure::Usage(error.to_string()))
}

/// An error in what a file holds.
pub fn invalid(message: impl Into<String>) -> floodfreq::Error {
    floodfreq::Error::new(floodfreq::ErrorKind::InvalidData, message)
}

/// Wrong usage unless the condition holds.
pub fn require(condition: bool, message: &str) -> Result<(), Failure> {
    if condition { Ok(()) } else { Err(Failure::Usage(message.to_owned())) }
}

/// Reads an option's value as a finite number.
pub fn finite(text: &str) -> Result<f64, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
        .ok_or_else(|| format!("{text:?} is not a number"))
}

/// Reads an option's value as a positive number.
pub fn positive(text: &str) -> Result<f64, String> {
    finite(text).and_then(|number| {
        if number > 0.0 { Ok(number) } else { Err("it must be positive".to_owned()) }
    })
}
