//! Profile-likelihood intervals.
//!
//! A value is inside the interval if holding the quantity there costs the log-likelihood less than half the square
//! of the critical normal quantile.

use floodfreq_core::{Confidence, Interval, Result, ReturnPeriod, Warning, ensure};

use super::continuation::{Quantity, Station, follow};
use super::level::Level;
use super::{Likelihood, Parameters, Point, critical_value};

impl Likelihood<'_> {
    /// The profile interval of a return level. `law` is the maximum.
    pub(super) fn profile_interval(
        &self,
        law: &Parameters,
        period: ReturnPeriod,
        confidence: Confidence,
    ) -> Result<Interval> {
        let level = Level::new(self, law, period)?;
        let critical = critical_value(confidence);
        Ok(level.interval([level.station(-critical)?, level.station(critical)?]))
    }

    /// The profile interval of the shape. `law` is the maximum.
    pub(crate) fn shape_interval(
        &self,
        law: &Parameters,
        confidence: Confidence,
    ) -> Result<Interval> {
        ensure!(self.has_shape, Unsupported, "this family has no shape to give an interval for");
        let point = self.point(law);
        let critical = critical_value(confidence);
        let top = self.top(point, point.shape);
        let limit = |root| self.station(&Shape(self), top, 1.0, root);
        let limits = [limit(-critical)?, limit(critical)?];
        let [lower, upper] = limits.map(|limit| limit.at * self.variate().shape_factor());
        Ok(Interval::new(lower, upper).with_warnings(self.shape_limits(limits)))
    }

    /// The maximum, where the quantity is `estimate`.
    pub(super) fn top(&self, point: Point, estimate: f64) -> Station {
        let log_likelihood = self.expand(&point).map_or(f64::NAN, |f| f.value);
        Station { at: estimate, point, log_likelihood }
    }

    /// Where the root of the deviance is `root`, which is positive above the estimate. `size` is roughly
    /// the quantity's standard error in a sample of one.
    pub(super) fn station(
        &self,
        quantity: &impl Quantity,
        top: Station,
        size: f64,
        root: f64,
    ) -> Result<Station> {
        let standard_error = size / ((self.values.len() + self.terms.len()) as f64).sqrt();
        // Half of the way that a normal approximation would go.
        let stride = 0.5 * root.abs().max(0.1).copysign(root) * standard_error;
        follow(quantity, top, stride, root.abs()).map_err(|error| {
            error.with_context("the profile likelihood could not be followed to its limit")
        })
    }

    /// A warning for each limit at which the shape was held by the end of its range.
    pub(super) fn shape_limits(&self, limits: [Station; 2]) -> impl Iterator<Item = Warning> {
        let shapes = limits.into_iter().map(|limit| limit.point.shape);
        shapes.filter(|&shape| self.is_shape_limit(shape)).map(|shape| {
            Warning::IntervalAtShapeLimit { shape: shape * self.variate().shape_factor() }
        })
    }
}

/// The shape, as a quantity to profile.
struct Shape<'a>(&'a Likelihood<'a>);

impl Quantity for Shape<'_> {
    fn reach(&self, _from: &Station, sign: f64) -> f64 {
        let (lowest, highest) = self.0.shapes();
        if sign > 0.0 { highest } else { lowest }
    }

    fn visit(&self, from: &Station, at: f64) -> Result<Station> {
        let maximum = self.0.at_shape(at, from.point)?;
        Ok(Station { at, point: maximum.point().into(), log_likelihood: maximum.value() })
    }
}
