//! Profile-likelihood intervals.
//!
//! Each limit is reached by continuation: the quantity moves away from its estimate in growing
//! strides, and each constrained maximum starts the search for the next.

use floodfreq_core::{Confidence, Interval, Result, ReturnPeriod, Warning, ensure, error};
use floodfreq_distributions::{Continuous, Gev};
use floodfreq_numerics::special::ShapeMap;
use floodfreq_numerics::{Expansion, roots};

use super::search::SHAPES;
use super::{Likelihood, Point, Sampling, critical_value};

/// The maximum of the likelihood when the profiled quantity is held at `at`.
#[derive(Clone, Copy)]
struct Station {
    at: f64,
    point: Point,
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
    pub(crate) fn profile_interval(
        &self,
        law: &Gev,
        period: ReturnPeriod,
        confidence: Confidence,
    ) -> Result<Interval> {
        let level = Level { likelihood: self, y: self.reduced_variate(period)? };
        let [a, b, shape] = self.point(law);
        let estimate = (ShapeMap::new(shape).apply(level.y) + a) / b;
        let limits = self.limits(&level, law, estimate, estimate.abs() + 1.0, confidence)?;
        let [lower, upper] = limits.map(|limit| self.origin + self.unit * limit.at);
        Ok(Interval::new(lower, upper).with_warnings(shape_limits(limits)))
    }

    /// The profile interval of the shape. `law` is the maximum.
    pub(crate) fn shape_interval(&self, law: &Gev, confidence: Confidence) -> Result<Interval> {
        ensure!(self.has_shape, Unsupported, "this family has no shape to give an interval for");
        let limits = self.limits(&Shape(self), law, law.shape(), 1.0, confidence)?;
        Ok(Interval::new(limits[0].at, limits[1].at).with_warnings(shape_limits(limits)))
    }

    /// `size` is roughly the quantity's standard error in a sample of one.
    fn limits(
        &self,
        quantity: &impl Quantity,
        law: &Gev,
        estimate: f64,
        size: f64,
        confidence: Confidence,
    ) -> Result<[Station; 2]> {
        let point = self.point(law);
        let value = self.expand(&point).map_or(f64::NAN, |f| f.value);
        let top = Station { at: estimate, point, value };
        let critical = critical_value(confidence);
        let limit = |sign: f64| {
            follow(
                quantity,
                top,
                sign * 0.5 * critical.max(0.1) * size
                    / ((self.values.len() + self.terms.len()) as f64).sqrt(),
                critical,
            )
            .map_err(|error| {
                error.with_context("the profile likelihood could not be followed to its limit")
            })
        };
        Ok([limit(-1.0)?, limit(1.0)?])
    }
}

fn shape_limits(limits: [Station; 2]) -> impl Iterator<Item = Warning> {
    let shapes = limits.into_iter().map(|limit| limit.point[2]);
    shapes
        .filter(|&shape| shape <= SHAPES.0 || shape >= SHAPES.1)
        .map(|shape| Warning::IntervalAtShapeLimit { shape })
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
        if sign > 0.0 { SHAPES.1 } else { SHAPES.0 }
    }

    fn visit(&self, from: &Station, at: f64) -> Result<Station> {
        let maximum = self.0.at_shape(at, from.point)?;
        Ok(Station { at, point: maximum.point(), value: maximum.value() })
    }
}

/// The level at the reduced variate `y`.
///
/// The other two parameters are the shape and the reduced variate of a pivot in the body of the
/// sample, or of the threshold. Holding those while the level moves keeps the curve near the data.
struct Level<'a> {
    likelihood: &'a Likelihood<'a>,
    y: f64,
}

impl Level<'_> {
    /// The pivot's level and its reduced variate at a station.
    fn pivot(&self, from: &Station) -> (f64, f64) {
        let [a, b, shape] = from.point;
        if self.likelihood.sampling != Sampling::Maxima {
            return (0.0, ShapeMap::new(shape).invert(-a));
        }
        let y = if self.y > 0.75 { -0.5 } else { self.y.max(-0.5) + 1.5 };
        ((ShapeMap::new(shape).apply(y) + a) / b, y)
    }
}

impl Quantity for Level<'_> {
    fn reach(&self, from: &Station, sign: f64) -> f64 {
        let away = from.at - self.pivot(from).0;
        if sign < 0.0 && away < 1e-7 && self.likelihood.sampling != Sampling::Maxima {
            return from.at;
        }
        from.at + away * if away * sign > 0.0 { 1.0 } else { -0.4 }
    }

    fn visit(&self, from: &Station, at: f64) -> Result<Station> {
        let (pivot, pivot_y) = self.pivot(from);
        let parameters = |free: &[f64; 2]| {
            let [pivot_y, shape] = Expansion::variables(*free);
            let z = pivot_y.stretch(shape);
            let b = (Expansion::constant(self.y).stretch(shape) - z) / (at - pivot);
            [b * pivot - z, b, shape]
        };
        let point = |free: &[f64; 2]| parameters(free).map(|x| x.value);
        let objective = |free: &[f64; 2]| {
            let parameters = parameters(free);
            Some(self.likelihood.expand(&parameters.map(|x| x.value))?.substitute(&parameters))
        };
        // Moving the level may leave a value outside the support, which a shape nearer 0 mends.
        let mut starts =
            [1.0, 0.97, 0.9, 0.7, 0.4, 0.0].into_iter().map(|part| [pivot_y, part * from.point[2]]);
        let start = starts
            .find(|start| self.likelihood.margin(&point(start)) > 0.0)
            .unwrap_or([pivot_y, 0.0]);
        let maximum = self.likelihood.climb(
            objective,
            start,
            [self.likelihood.first_bounds(), self.likelihood.shapes()],
        )?;
        Ok(Station { at, point: point(&maximum.point()), value: maximum.value() })
    }
}
