//! The figures that check a posterior.

use floodfreq::Result;
use floodfreq::plot::{self, Figure};
use floodfreq::prelude::*;
use floodfreq::samplers::Summary;

/// The trace and the density of each quantity that varies.
pub(super) fn of_draws(
    quantities: impl IntoIterator<Item = Result<(String, Summary)>>,
    confidence: Confidence,
) -> Result<Vec<Figure>> {
    let mut figures = Vec::new();
    for quantity in quantities {
        let (label, summary) = quantity?;
        if summary.sd() > 0.0 {
            figures.extend([
                plot::trace(&label, &summary),
                plot::density(&label, &summary, confidence),
            ]);
        }
    }
    Ok(figures)
}
