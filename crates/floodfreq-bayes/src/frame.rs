//! The coordinates of the location and the scale, which are unbounded and of order 1.

use floodfreq_estimators::{Evidence, Flood, PerceptionPeriod};
use floodfreq_numerics::private::special::ShapeMap;

use crate::Family;

/// A likely location and scale.
#[derive(Clone, Copy)]
pub(crate) struct Units {
    pub(crate) origin: f64,
    pub(crate) unit: f64,
}

#[derive(Clone, Copy)]
pub(crate) enum Frame {
    /// The location and ln scale.
    Free(Units),
    /// ln scale alone, since the location is the threshold.
    AtThreshold(Units),
    /// The logarithm of the location's distance below the least peak, which is the origin, and ln scale.
    BelowPeaks(Units),
    /// The reduced variate y of the lowest flood, and the logarithm of that of the highest above it.
    ///
    /// A Pearson III's end point lies very close to the nearest flood. In location and scale that makes the
    /// posterior a thin curved sheet, which a random walk cannot follow.
    Ends { lowest: f64, highest: f64 },
}

/// What some coordinates stand for.
pub(crate) struct Placed {
    pub(crate) location: f64,
    pub(crate) scale: f64,
    /// Of the two in the coordinates, up to a constant.
    pub(crate) ln_jacobian: f64,
}

impl Frame {
    pub(crate) fn new(family: Family, evidence: &Evidence, units: Units) -> Self {
        let at = |origin| Units { origin, ..units };
        match (family, evidence.threshold_and_years()) {
            (Family::GpdWithLocation, _) => {
                Self::BelowPeaks(at(evidence.exact().first().copied().unwrap_or(units.origin)))
            }
            (_, Some((threshold, _))) => Self::AtThreshold(at(threshold)),
            _ if family.is_pearson() => {
                Self::at_ends(family, evidence).unwrap_or(Self::Free(units))
            }
            _ => Self::Free(units),
        }
    }

    /// At the two levels that the support must reach, if they are apart.
    fn at_ends(family: Family, evidence: &Evidence) -> Option<Self> {
        let exact = evidence.exact().iter().map(|&value| Flood::Exact(value));
        let historical = evidence.periods().iter().flat_map(PerceptionPeriod::floods);
        let bounds =
            exact.chain(evidence.bounded().iter().chain(historical).copied()).map(Flood::bounds);
        let lowest = family.variable(bounds.clone().map(|(_, upper)| upper).reduce(f64::min)?);
        let highest = family.variable(bounds.map(|(lower, _)| lower).reduce(f64::max)?);
        (lowest < highest && (highest - lowest).is_finite())
            .then_some(Self::Ends { lowest, highest })
    }

    /// How many coordinates it has.
    pub(crate) fn width(&self) -> usize {
        if matches!(self, Self::AtThreshold(_)) { 1 } else { 2 }
    }

    #[inline]
    pub(crate) fn place(&self, point: &[f64], shape: f64) -> Placed {
        match *self {
            Self::Free(Units { origin, unit }) => Placed {
                location: origin + unit * point[0],
                scale: unit * point[1].exp(),
                ln_jacobian: point[1],
            },
            Self::AtThreshold(Units { origin, unit }) => {
                Placed { location: origin, scale: unit * point[0].exp(), ln_jacobian: point[0] }
            }
            Self::BelowPeaks(Units { origin, unit }) => Placed {
                location: origin - unit * point[0].exp(),
                scale: unit * point[1].exp(),
                ln_jacobian: point[1] + point[0],
            },
            Self::Ends { lowest, highest } => {
                let map = ShapeMap::new(0.5 * shape);
                let (y_lowest, y_highest) = (point[0], point[0] + point[1].exp());
                let z_lowest = map.apply(y_lowest);
                let z_range = map.apply(y_highest) - z_lowest;
                let scale = (highest - lowest) / z_range;
                Placed {
                    location: lowest - scale * z_lowest,
                    scale,
                    ln_jacobian: map.shape() * (y_lowest + y_highest) + point[1]
                        - 3.0 * z_range.ln(),
                }
            }
        }
    }

    /// The inverse of [`place`](Self::place).
    pub(crate) fn coordinates(&self, location: f64, scale: f64, shape: f64) -> Vec<f64> {
        match *self {
            Self::Free(Units { origin, unit }) => {
                vec![(location - origin) / unit, (scale / unit).ln()]
            }
            Self::AtThreshold(Units { unit, .. }) => vec![(scale / unit).ln()],
            Self::BelowPeaks(Units { origin, unit }) => {
                vec![((origin - location) / unit).ln(), (scale / unit).ln()]
            }
            Self::Ends { lowest, highest } => {
                let y = |level: f64| ShapeMap::new(0.5 * shape).invert((level - location) / scale);
                vec![y(lowest), (y(highest) - y(lowest)).ln()]
            }
        }
    }
}
