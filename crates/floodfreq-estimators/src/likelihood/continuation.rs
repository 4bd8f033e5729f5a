//! Following a profile likelihood to a limit.
//!
//! The profiled quantity moves away from its estimate in growing strides, and each constrained maximum starts
//! the search for the next.

use floodfreq_core::{Result, ensure, error};
use floodfreq_numerics::roots;

use super::Point;

/// The maximum of the likelihood when the profiled quantity is held at `at`.
#[derive(Clone, Copy)]
pub(super) struct Station {
    pub(super) at: f64,
    pub(super) point: Point,
    pub(super) log_likelihood: f64,
}

/// A quantity whose profile can be followed.
pub(super) trait Quantity {
    /// The furthest from a station, in the direction of `sign`, that the next may be.
    fn reach(&self, from: &Station, sign: f64) -> f64;

    /// The station at this value of the quantity, searched for from a neighbour.
    fn visit(&self, from: &Station, at: f64) -> Result<Station>;
}

/// Walks from `top` until the root of the deviance reaches `critical`, or the quantity can go no further.
pub(super) fn follow(
    quantity: &impl Quantity,
    top: Station,
    mut stride: f64,
    critical: f64,
) -> Result<Station> {
    const MAX_STRIDES: usize = 2000;
    // It is negative inside the interval.
    let excess = |station: &Station| {
        let deviance = 2.0 * (top.log_likelihood - station.log_likelihood);
        deviance.max(0.0).sqrt() - critical
    };
    let smallest_stride = 1e-9 * stride.abs();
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
        let limit = match quantity.visit(&inside, at) {
            Ok(next) if excess(&next) < 0.0 => {
                inside = next;
                stride *= 2.0;
                continue;
            }
            Ok(outside) => cross(quantity, inside, outside, excess),
            Err(error) => Err(error),
        };
        if limit.is_ok() || stride.abs() < smallest_stride {
            return limit;
        }
        stride *= 0.25;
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
    let ends = [inside, outside];
    let mut latest = outside;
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
    let [near, far] = ends.map(|end| end.at);
    let at = roots::bracketed(gap, near, far, 1e-10 * (far - near).abs())?;
    // A jump means that the searches on either side found different local maxima.
    ensure!(excess(&latest).abs() < 1e-4, NoConvergence, "it jumps past the limit");
    Ok(Station { at, ..latest })
}
