//! Floods as marks, whatever lies along the other axis.

use floodfreq_estimators::{Evidence, Flood, PlottingPosition};
use floodfreq_numerics::private::order::Order;

use crate::Figure;
use crate::drawing::{Mark, Point};

/// How a flood entered a fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It was measured at the gauge.
    Gauged,
    /// It is known from before that.
    Historical,
    /// It was measured, but counts only as a low year.
    Censored,
}

/// A flood, and where it lies across a figure.
#[derive(Clone, Copy, Debug)]
pub struct Placed {
    /// A time, or an annual return period.
    pub x: f64,
    /// Its size.
    pub flood: Flood,
    /// How it counted.
    pub role: Role,
}

impl Placed {
    /// At their return periods by Hirsch and Stedinger, with Cunnane's spacing, from the largest.
    pub fn by_rank(evidence: &Evidence) -> Vec<Self> {
        let mut historical: Vec<Flood> =
            evidence.periods().iter().flat_map(|period| period.floods()).copied().collect();
        let mut role_of = |flood: Flood| match historical.iter().position(|&own| own == flood) {
            Some(place) => {
                historical.swap_remove(place);
                Role::Historical
            }
            None => Role::Gauged,
        };
        let ranked = evidence.empirical_periods(PlottingPosition::CUNNANE).into_iter();
        ranked
            .map(|(flood, period)| Self {
                x: period.to_annual().years(),
                flood,
                role: role_of(flood),
            })
            .collect()
    }
}

impl Figure {
    /// Adds floods: a point for a value, a bar for a range, and an arrow for a bound.
    #[doc(hidden)]
    #[must_use]
    pub fn with_floods(self, floods: &[Placed]) -> Self {
        let mut layers: Vec<(Mark, &str, Vec<Point>)> = Vec::new();
        for &Placed { x, flood, role } in floods {
            let (lower, upper) = flood.bounds();
            let (mark, label, heights) = match (flood, role) {
                (Flood::Exact(_), Role::Gauged) => (Mark::Observed, "Gauged floods", &[lower][..]),
                (Flood::Exact(_), Role::Historical) => {
                    (Mark::Points, "Historical floods", &[lower][..])
                }
                (Flood::Exact(_), Role::Censored) => {
                    (Mark::Censored, "Censored low floods", &[lower][..])
                }
                (Flood::Between(..), Role::Historical) => {
                    (Mark::Range, "Historical floods", &[lower, upper][..])
                }
                (Flood::Between(..), _) => {
                    (Mark::Range, "Known within a range", &[lower, upper][..])
                }
                (Flood::Above(_), _) => (Mark::AtLeast, "Known to be above", &[lower][..]),
                _ => (Mark::AtMost, "Known to be below", &[upper][..]),
            };
            let points = heights.iter().map(|&height| (x, height));
            match layers.iter_mut().find(|layer| (layer.0, layer.1) == (mark, label)) {
                Some(layer) => layer.2.extend(points),
                None => layers.push((mark, label, points.collect())),
            }
        }
        layers.order_by_key(|layer| layer.0 != Mark::Observed);
        layers
            .into_iter()
            .fold(self, |figure, (mark, label, points)| figure.with(mark, label, points))
    }
}
