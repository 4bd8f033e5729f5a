//! The coordinates of the location and the scale, which are unbounded and of order 1.

use floodfreq_estimators::private::Parameters;
use floodfreq_estimators::{Evidence, Flood, PerceptionPeriod};
use floodfreq_numerics::private::special::ShapeMap;

use crate::Family;

/// A likely location and scale.
#[derive(Clone, Copy)]
pub(crate) struct Units {
    pub(crate) origin: f64,
    pub(crate) unit: f64,
}

/// What the first coordinates of a point are. A location or a scale is in the [`Units`].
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
    pub(crate) parameters: Parameters,
    /// Of the location and the scale in the coordinates, up to a constant.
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

    /// The place of the coordinate that is the logarithm of the scale.
    pub(crate) fn scale_index(&self) -> usize {
        self.width() - 1
    }

    /// What the first coordinates of `point` stand for.
    #[inline]
    pub(crate) fn place(&self, point: &[f64], shape: f64) -> Placed {
        let placed = |location, scale, ln_jacobian| Placed {
            parameters: Parameters { location, scale, shape },
            ln_jacobian,
        };
        match *self {
            Self::Free(Units { origin, unit }) => {
                let offset = point[0];
                let ln_scale = point[1];
                placed(origin + unit * offset, unit * ln_scale.exp(), ln_scale)
            }
            Self::AtThreshold(Units { origin, unit }) => {
                let ln_scale = point[0];
                placed(origin, unit * ln_scale.exp(), ln_scale)
            }
            Self::BelowPeaks(Units { origin, unit }) => {
                let ln_depth = point[0];
                let ln_scale = point[1];
                placed(origin - unit * ln_depth.exp(), unit * ln_scale.exp(), ln_scale + ln_depth)
            }
            Self::Ends { lowest, highest } => {
                let y_lowest = point[0];
                let ln_y_range = point[1];
                let y_highest = y_lowest + ln_y_range.exp();
                let map = pearson_map(shape);
                let z_lowest = map.apply(y_lowest);
                let z_range = map.apply(y_highest) - z_lowest;
                let scale = (highest - lowest) / z_range;
                // dz/dy is exp(ξy) at each end, and the Jacobian of the location and the scale in the two z
                // is proportional to 1 / z_range³.
                let ln_jacobian =
                    map.shape() * (y_lowest + y_highest) + ln_y_range - 3.0 * z_range.ln();
                placed(lowest - scale * z_lowest, scale, ln_jacobian)
            }
        }
    }

    /// The inverse of [`place`](Self::place).
    pub(crate) fn coordinates(
        &self,
        Parameters { location, scale, shape }: Parameters,
    ) -> Vec<f64> {
        match *self {
            Self::Free(Units { origin, unit }) => {
                vec![(location - origin) / unit, (scale / unit).ln()]
            }
            Self::AtThreshold(Units { unit, .. }) => vec![(scale / unit).ln()],
            Self::BelowPeaks(Units { origin, unit }) => {
                vec![((origin - location) / unit).ln(), (scale / unit).ln()]
            }
            Self::Ends { lowest, highest } => {
                let y = |level: f64| pearson_map(shape).invert((level - location) / scale);
                vec![y(lowest), (y(highest) - y(lowest)).ln()]
            }
        }
    }
}

/// From y to z = (exp(ξy) − 1) / ξ, with ξ half the skewness, which ends where the Pearson III does.
#[inline]
fn pearson_map(skewness: f64) -> ShapeMap {
    ShapeMap::new(0.5 * skewness)
}
