//! Profile-likelihood intervals.
//!
//! Each limit is reached by continuation: the quantity moves away from its estimate in growing
//! strides, and each constrained maximum starts the search for the next.

use floodfreq_core::{Confidence, Interval, Result, ReturnPeriod, Warning, ensure, error};
use floodfreq_numerics::private::special::ShapeMap;
use floodfreq_numerics::{Expansion, roots};

use super::{Likelihood, Parameters, Point, Sampling, Variate, critical_value};

/// The maximum of the likelihood when the profiled quantity is held at `at`.
#[derive(Clone, Copy)]
pub(super) struct Station {
    at: f64,
    pub(super) point: Point,
    value: f64,
}

/// A quantity whose profile can be followed.
trait Quantity {
    /// The furthest from a station, in the direction of `sign`, that the next may be.
    fn reach(&self, from: &Station, sign: f64) -> f64;

    fn visit(&self, from: &Station, at: f64) -> Result<Station>;
}

impl Likelihood<'_> {
    /// The profile interval of a return level. `law` is the maximum.
    pub(super) fn profile_interval(
        &self,
        law: &Parameters,
        period: ReturnPeriod,
        confidence: Confidence,
    ) -> Result<Interval> {
        let (level, critical) = (Level::new(self, law, period)?, critical_value(confidence));
        Ok(level.interval([level.station(-critical)?, level.station(critical)?]))
    }

    /// The profile interval of the shape. `law` is the maximum.
    pub(crate) fn shape_interval(
        &self,
        law: &Parameters,
        confidence: Confidence,
    ) -> Result<Interval> {
        ensure!(self.has_shape, Unsupported, "this family has no shape to give an interval for");
        let (point, critical) = (self.point(law), critical_value(confidence));
        let top = self.top(point, point[2]);
        let limit = |root| self.station(&Shape(self), top, 1.0, root);
        let limits = [limit(-critical)?, limit(critical)?];
        let [lower, upper] = limits.map(|limit| limit.at * self.variate().shape_factor());
        Ok(Interval::new(lower, upper).with_warnings(self.shape_limits(limits)))
    }

    /// The maximum, where the quantity is `estimate`.
    fn top(&self, point: Point, estimate: f64) -> Station {
        Station { at: estimate, point, value: self.expand(&point).map_or(f64::NAN, |f| f.value) }
    }

    /// Where the root of the deviance is `root`, which is positive above the estimate. `size` is roughly
    /// the quantity's standard error in a sample of one.
    fn station(
        &self,
        quantity: &impl Quantity,
        top: Station,
        size: f64,
        root: f64,
    ) -> Result<Station> {
        let error = size / ((self.values.len() + self.terms.len()) as f64).sqrt();
        let stride = 0.5 * root.abs().max(0.1).copysign(root) * error;
        follow(quantity, top, stride, root.abs()).map_err(|error| {
            error.with_context("the profile likelihood could not be followed to its limit")
        })
    }

    fn shape_limits(&self, limits: [Station; 2]) -> impl Iterator<Item = Warning> {
        let shapes = limits.into_iter().map(|limit| limit.point[2]);
        shapes.filter(|&shape| self.is_shape_limit(shape)).map(|shape| {
            Warning::IntervalAtShapeLimit { shape: shape * self.variate().shape_factor() }
        })
    }
}

/// Walks from `top` until the root of the deviance reaches `critical`, or the quantity can go no
/// further.
fn follow(
    quantity: &impl Quantity,
    top: Station,
    mut stride: f64,
    critical: f64,
) -> Result<Station> {
    const MAX_STRIDES: usize = 2000;
    let excess = |station: &Station| (2.0 * (top.value - station.value)).max(0.0).sqrt() - critical;
    let smallest = 1e-9 * stride.abs();
    let mut inside = top;
    for _ in 0..MAX_STRIDES {
        let furthest = quantity.reach(&inside, stride.signum());
        if furthest == inside.at {
            return Ok(inside);
        }
        let at = if stride > 0.0 {
            furthest.min(inside.at + stride)
        } else {
            furthest.max(inside.at + stride)
        };
        stride = at - inside.at;
        let reached = quantity.visit(&inside, at).and_then(|next| {
            if excess(&next) < 0.0 {
                Ok((next, false))
            } else {
                Ok((cross(quantity, inside, next, excess)?, true))
            }
        });
        match reached {
            Ok((limit, true)) => return Ok(limit),
            Ok((next, false)) => (inside, stride) = (next, 2.0 * stride),
            Err(error) if stride.abs() < smallest => return Err(error),
            Err(_) => stride *= 0.25,
        }
    }
    Err(error!(NoConvergence, "it is still high after {MAX_STRIDES} steps"))
}

/// The station between two others at which `excess` is zero.
fn cross(
    quantity: &impl Quantity,
    mut inside: Station,
    outside: Station,
    excess: impl Fn(&Station) -> f64,
) -> Result<Station> {
    let (ends, mut latest) = ([inside, outside], outside);
    let gap = |at: f64| {
        let known = ends.into_iter().find(|end| end.at == at);
        let Ok(station) = known.map_or_else(|| quantity.visit(&inside, at), Ok) else {
            return f64::NAN;
        };
        latest = station;
        if excess(&station) < 0.0 {
            inside = station;
        }
        excess(&station)
    };
    let at =
        roots::bracketed(gap, ends[0].at, ends[1].at, 1e-10 * (ends[1].at - ends[0].at).abs())?;
    // A jump means that the searches on either side found different local maxima.
    ensure!(excess(&latest).abs() < 1e-4, NoConvergence, "it jumps past the limit");
    Ok(Station { at, ..latest })
}

struct Shape<'a>(&'a Likelihood<'a>);

impl Quantity for Shape<'_> {
    fn reach(&self, _from: &Station, sign: f64) -> f64 {
        let (lowest, highest) = self.0.shapes();
        if sign > 0.0 { highest } else { lowest }
    }

    fn visit(&self, from: &Station, at: f64) -> Result<Station> {
        let maximum = self.0.at_shape(at, from.point)?;
        Ok(Station { at, point: maximum.point(), value: maximum.value() })
    }
}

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
        let point @ [a, b, shape] = likelihood.point(law);
        let y = likelihood.reduced_variate(period, shape);
        let top = likelihood.top(point, (ShapeMap::new(shape).apply(y) + a) / b);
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
    pub(super) fn around(&self, station: &Station) -> [Expansion<2>; 3] {
        let pivot = self.pivot(station);
        self.parameters(station.at, pivot.x, [pivot.y, station.point[2]])
    }

    /// (a, b, ξ) as functions of the pivot's reduced variate and the shape, when the level is `at`.
    fn parameters(&self, at: f64, pivot: f64, free: [f64; 2]) -> [Expansion<2>; 3] {
        let [pivot_y, shape] = Expansion::variables(free);
        let y = match self.likelihood.variate() {
            variate @ Variate::LogGamma => {
                variate.at_same_probability(variate.of_period(self.period, shape.value), shape)
            }
            Variate::Gumbel | Variate::Logistic | Variate::Normal => Expansion::constant(self.y),
        };
        let z = pivot_y.stretch(shape);
        let b = (y.stretch(shape) - z) / (at - pivot);
        [b * pivot - z, b, shape]
    }

    fn pivot(&self, from: &Station) -> Pivot {
        let [a, b, shape] = from.point;
        if self.is_of_peaks() {
            return Pivot { x: 0.0, y: ShapeMap::new(shape).invert(-a) };
        }
        // On the other side of the median from the level.
        let y = if self.y > 0.75 { -0.5 } else { self.y.max(-0.5) + 1.5 };
        Pivot { x: (ShapeMap::new(shape).apply(y) + a) / b, y }
    }

    fn is_of_peaks(&self) -> bool {
        matches!(self.likelihood.sampling, Sampling::Peaks { .. })
    }
}

impl Quantity for Level<'_> {
    fn reach(&self, from: &Station, sign: f64) -> f64 {
        let away = from.at - self.pivot(from).x;
        if sign < 0.0 && away < 1e-7 && self.is_of_peaks() {
            return from.at;
        }
        from.at + away * if away * sign > 0.0 { 1.0 } else { -0.4 }
    }

    fn visit(&self, from: &Station, at: f64) -> Result<Station> {
        let pivot = self.pivot(from);
        let point = |free: &[f64; 2]| self.parameters(at, pivot.x, *free).map(|x| x.value);
        let objective = |free: &[f64; 2]| {
            let parameters = self.parameters(at, pivot.x, *free);
            Some(self.likelihood.expand(&parameters.map(|x| x.value))?.substitute(&parameters))
        };
        // Moving the level may leave a value outside the support, which a shape nearer 0 mends.
        let mut starts =
            [1.0, 0.97, 0.9, 0.7, 0.4, 0.0].into_iter().map(|part| [pivot.y, part * from.point[2]]);
        let start = starts
            .find(|start| self.likelihood.margin(&point(start)) > 0.0)
            .unwrap_or([pivot.y, 0.0]);
        let maximum = self.likelihood.climb(
            objective,
            start,
            [self.likelihood.first_bounds(), self.likelihood.shapes()],
        )?;
        Ok(Station { at, point: point(&maximum.point()), value: maximum.value() })
    }
}
