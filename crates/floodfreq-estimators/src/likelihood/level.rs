//! A return level as a parameter of the likelihood, so that it can be profiled.

use floodfreq_core::{Interval, Result, ReturnPeriod};
use floodfreq_numerics::Expansion;
use floodfreq_numerics::private::special::ShapeMap;

use super::continuation::{Quantity, Station};
use super::{Likelihood, Parameters, Point, Sampling, Variate};

/// The level of one return period.
///
/// The other two parameters are the shape and the reduced variate of a pivot in the body of the
/// sample, or of the threshold. Holding those while the level moves keeps the curve near the data.
pub(super) struct Level<'a> {
    likelihood: &'a Likelihood<'a>,
    period: ReturnPeriod,
    /// The period's reduced variate, at the maximum.
    y: f64,
    top: Station,
}

/// A level in the body of the sample, and its reduced variate.
#[derive(Clone, Copy)]
struct Pivot {
    x: f64,
    y: f64,
}

impl<'a> Level<'a> {
    /// `law` is the maximum.
    pub(super) fn new(
        likelihood: &'a Likelihood<'a>,
        law: &Parameters,
        period: ReturnPeriod,
    ) -> Result<Self> {
        crate::intervals::check_period(period)?;
        let point = likelihood.point(law);
        let y = likelihood.reduced_variate(period, point.shape);
        let estimate = point.x(ShapeMap::new(point.shape).apply(y));
        let top = likelihood.top(point, estimate);
        Ok(Self { likelihood, period, y, top })
    }

    pub(super) fn top(&self) -> &Station {
        &self.top
    }

    /// Where the root of the deviance is `root`, which is positive above the estimate.
    pub(super) fn station(&self, root: f64) -> Result<Station> {
        self.likelihood.station(self, self.top, self.top.at.abs() + 1.0, root)
    }

    pub(super) fn interval(&self, limits: [Station; 2]) -> Interval {
        let [lower, upper] = limits.map(|limit| self.likelihood.flow(limit.at));
        Interval::new(lower, upper).with_warnings(self.likelihood.shape_limits(limits))
    }

    /// (a, b, ξ) at a station, as functions of the other two parameters.
    pub(super) fn around(&self, station: &Station) -> Point<Expansion<2>> {
        let pivot = self.pivot(station);
        self.parameters(station.at, pivot.x, [pivot.y, station.point.shape])
    }

    /// (a, b, ξ) as functions of the pivot's reduced variate and the shape, when the level is `at`.
    fn parameters(&self, at: f64, pivot_x: f64, free: [f64; 2]) -> Point<Expansion<2>> {
        let [pivot_y, shape] = Expansion::variables(free);
        let y = match self.likelihood.variate() {
            variate @ Variate::LogGamma => {
                variate.at_same_probability(variate.of_period(self.period, shape.value), shape)
            }
            Variate::Gumbel | Variate::Logistic | Variate::Normal => Expansion::constant(self.y),
        };
        // z = b x − a is the line through the pivot and the level.
        let pivot_z = pivot_y.stretch(shape);
        let b = (y.stretch(shape) - pivot_z) / (at - pivot_x);
        Point { a: b * pivot_x - pivot_z, b, shape }
    }

    fn pivot(&self, from: &Station) -> Pivot {
        // Reduced variates: the median's is 0.37 for the GEV and 0 for the other families.
        const WELL_ABOVE_THE_MEDIAN: f64 = 0.75;
        const LOW_PIVOT: f64 = -0.5;
        const GAP: f64 = 1.5;

        let map = ShapeMap::new(from.point.shape);
        if self.is_of_peaks() {
            return Pivot { x: 0.0, y: map.invert(-from.point.a) };
        }
        // On the other side of the median from the level.
        let y =
            if self.y > WELL_ABOVE_THE_MEDIAN { LOW_PIVOT } else { self.y.max(LOW_PIVOT) + GAP };
        Pivot { x: from.point.x(map.apply(y)), y }
    }

    fn is_of_peaks(&self) -> bool {
        matches!(self.likelihood.sampling, Sampling::Peaks { .. })
    }
}

impl Quantity for Level<'_> {
    /// One stride may double the level's distance from the pivot, or take away part of it: they must never meet.
    fn reach(&self, from: &Station, sign: f64) -> f64 {
        const PART_TAKEN_AWAY: f64 = 0.4;
        const AT_THE_THRESHOLD: f64 = 1e-7;
        let distance = from.at - self.pivot(from).x;
        if sign < 0.0 && distance < AT_THE_THRESHOLD && self.is_of_peaks() {
            return from.at;
        }
        let is_receding = distance * sign > 0.0;
        from.at + distance * if is_receding { 1.0 } else { -PART_TAKEN_AWAY }
    }

    fn visit(&self, from: &Station, at: f64) -> Result<Station> {
        // Moving the level may leave a value outside the support, which a shape nearer 0 mends.
        const PARTS_OF_THE_SHAPE: [f64; 6] = [1.0, 0.97, 0.9, 0.7, 0.4, 0.0];

        let likelihood = self.likelihood;
        let pivot = self.pivot(from);
        let parameters = |free: &[f64; 2]| self.parameters(at, pivot.x, *free);
        let log_likelihood = |free: &[f64; 2]| {
            let point = parameters(free);
            Some(likelihood.expand(&point.value())?.substitute(&point.into_array()))
        };
        let start = PARTS_OF_THE_SHAPE
            .into_iter()
            .map(|part| [pivot.y, part * from.point.shape])
            .find(|start| likelihood.margin(&parameters(start).value()) > 0.0)
            .unwrap_or([pivot.y, 0.0]);
        let bounds = [likelihood.first_bounds(), likelihood.shapes()];
        let maximum = likelihood.climb(log_likelihood, start, bounds)?;
        let point = parameters(&maximum.point()).value();
        Ok(Station { at, point, log_likelihood: maximum.value() })
    }
}
