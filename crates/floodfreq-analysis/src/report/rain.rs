//! What GRADEX and AGREGEE report of the rain.

use serde::Serialize;

/// What turned a depth of rain into a peak flow, whether it was given or estimated.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RainDetails {
    /// The duration of the rain.
    pub hours: f64,
    /// A flood's peak over its mean flow in that time.
    pub peak_ratio: f64,
    /// The gradex as a depth.
    pub gradex_mm: f64,
    /// Its standard error, if it was estimated.
    pub gradex_sd_mm: Option<f64>,
    /// The number of annual maxima that gave it.
    pub years: Option<usize>,
}
