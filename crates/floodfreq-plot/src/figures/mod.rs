//! The figures of each kind of analysis.

pub(crate) mod chains;
pub(crate) mod floods;
pub(crate) mod frequency;
pub(crate) mod hydrographs;
pub(crate) mod posteriors;
pub(crate) mod records;
pub(crate) mod regions;
pub(crate) mod scores;
pub(crate) mod tails;

use floodfreq_core::Interval;

use crate::Figure;
use crate::drawing::{Mark, Point};

/// `count` + 1 even steps from `low` to `high`.
fn steps(low: f64, high: f64, count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..=count).map(move |i| low + (high - low) * f64::from(i) / f64::from(count))
}

impl Figure {
    /// Adds a line in its band.
    fn with_estimates<'a>(
        self,
        label: &str,
        estimates: impl Iterator<Item = (f64, f64, &'a Interval)> + Clone,
    ) -> Self {
        let band =
            estimates.clone().map(|(x, _, interval)| (x, interval.lower(), interval.upper()));
        self.with_band(label, band)
            .with_line(label, estimates.map(|(x, estimate, _)| (x, estimate)))
    }

    /// Adds the line y = x, over the range of these points.
    fn with_diagonal(self, label: &str, points: &[Point]) -> Self {
        let values =
            || points.iter().flat_map(|point| [point.0, point.1]).filter(|value| value.is_finite());
        let ends = [values().reduce(f64::min), values().reduce(f64::max)];
        self.with(Mark::Guide, label, ends.into_iter().flatten().map(|end| (end, end)))
    }
}
