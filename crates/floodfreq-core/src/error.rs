use std::borrow::Borrow;
use std::fmt;

use crate::Warning;

/// The result of anything in floodfreq that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a result could not be given.
///
/// Match on [`kind`](Self::kind). The message is for people: it names the value, the cause and,
/// where there is one, the remedy. Its wording may change between releases.
///
/// ```
/// use floodfreq_core::{ErrorKind, ReturnPeriod};
///
/// let error = ReturnPeriod::annual(0.5).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::InvalidArgument);
/// println!("{}", error.with_context("the design standard"));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq)]
struct Details {
    kind: ErrorKind,
    message: String,
    warnings: Vec<Warning>,
}

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum ErrorKind {
    /// A parameter or an option is outside its range.
    InvalidArgument,
    /// There are fewer values than the method needs.
    TooFewValues,
    /// The data hold something that the method cannot use: a NaN, no variation, a zero under a
    /// logarithm.
    InvalidData,
    /// The estimate does not exist for these data, as when a likelihood has no maximum.
    NoSolution,
    /// A search stopped before it reached its answer.
    NoConvergence,
    /// The method does not apply to this kind of fit.
    Unsupported,
    /// The caller's [`Progress`](crate::Progress) callback asked to stop.
    Cancelled,
    /// A file could not be opened, read or written.
    Io,
    /// A file's content could not be understood.
    Format,
    /// The options of an analysis are out of range, or do not go together.
    InvalidOptions,
}

impl Error {
    /// An error of the given kind.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), warnings: Vec::new() }))
    }

    /// The class of this error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What had been noticed about the data before the failure, which often explains it.
    pub fn warnings(&self) -> &[Warning] {
        &self.0.warnings
    }

    /// Adds warnings that arose before the failure.
    #[must_use]
    pub fn with_warnings(mut self, warnings: impl IntoIterator<Item: Borrow<Warning>>) -> Self {
        Warning::add_to(&mut self.0.warnings, warnings);
        self
    }

    /// Puts `context` and a colon before the message.
    #[must_use]
    pub fn with_context(mut self, context: impl fmt::Display) -> Self {
        self.0.message = format!("{context}: {}", self.0.message);
        self
    }
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::InvalidArgument => "invalid argument",
            Self::TooFewValues => "too few values",
            Self::InvalidData => "invalid data",
            Self::NoSolution => "no solution",
            Self::NoConvergence => "no convergence",
            Self::Unsupported => "unsupported",
            Self::Cancelled => "cancelled",
            Self::Io => "io",
            Self::Format => "format",
            Self::InvalidOptions => "invalid options",
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}

/// Builds an [`Error`] from an [`ErrorKind`] variant and a format string.
#[doc(hidden)]
#[macro_export]
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        $crate::Error::new($crate::ErrorKind::$kind, format!($($message)+))
    };
}

/// Returns an [`Error`] unless the condition holds. A comparison with NaN does not hold.
#[doc(hidden)]
#[macro_export]
macro_rules! ensure {
    ($condition:expr, $kind:ident, $($message:tt)+) => {{
        let holds: bool = $condition;
        if !holds {
            return Err($crate::error!($kind, $($message)+));
        }
    }};
}
