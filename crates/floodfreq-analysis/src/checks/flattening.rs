//! Is the step so long that it hides the floods' shape?
//!
//! A design flood has the peak of the record as it was observed, and the shape of the record as it was averaged.

use floodfreq_core::Warning;

/// Below this share of the peak, the volume of a design flood is over a quarter too large.
const LEAST_SHARE: f64 = 0.8;

/// Each list has the largest flow of each year.
pub(crate) fn check(averaged: &[f64], observed: &[f64]) -> Option<Warning> {
    let mean = |peaks: &[f64]| peaks.iter().sum::<f64>() / peaks.len() as f64;
    let share = mean(averaged) / mean(observed);
    (share < LEAST_SHARE).then_some(Warning::PeaksFlattened { share })
}
