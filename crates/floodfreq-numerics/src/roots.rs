//! Equations in one unknown.
//!
//! Each search ends when the root is known to within `tolerance` plus a few ulp.

use floodfreq_core::{Error, Result, ensure, error};

/// Enough for bisection alone to narrow any bracket that these searches meet.
const MAX_STEPS: usize = 300;

/// A root of `f` between `a` and `b`, by the method of Chandrupatla (1997): inverse quadratic
/// interpolation where the three latest points allow it, and bisection otherwise.
///
/// # Errors
///
/// `NoSolution` if `f` has the same sign at both ends; `NoConvergence` if it gives NaN.
pub fn bracketed(mut f: impl FnMut(f64) -> f64, a: f64, b: f64, tolerance: f64) -> Result<f64> {
    let first = Point { x: a, value: f(a) };
    let second = Point { x: b, value: f(b) };
    narrow(f, first, second, tolerance)
}

/// The root of an increasing `f` within `bounds`, which may be infinite. The search walks from
/// `start` in strides that begin at `step` and grow until the sign changes.
///
/// # Errors
///
/// `NoSolution` if the sign does not change within the bounds; `NoConvergence` if `f` gives NaN.
pub fn increasing(
    mut f: impl FnMut(f64) -> f64,
    start: f64,
    step: f64,
    bounds: (f64, f64),
    tolerance: f64,
) -> Result<f64> {
    let (lowest, highest) = bounds;
    let start = start.max(lowest).min(highest);
    let mut near = Point { x: start, value: f(start) };
    let mut stride = -step.abs().copysign(near.value);
    for _ in 0..MAX_STEPS {
        let x = (near.x + stride).max(lowest).min(highest);
        let far = Point { x, value: f(x) };
        let same_side = near.value * far.value.signum() > 0.0;
        if !same_side || x == near.x {
            return narrow(f, near, far, tolerance);
        }
        near = far;
        stride *= 2.0;
    }
    Err(error!(NoSolution, "the function does not change sign between {start} and {}", near.x))
}

/// The root of an increasing function within finite `bounds`, by Newton's method. `f` gives the
/// value and the slope. A step that would leave the shrinking bracket, or that gains too little,
/// is replaced by a bisection, so an infinite value or a useless slope does no harm. A small
/// step ends the search only if the steps are shrinking, since a steep slope makes one far from the root too.
///
/// # Errors
///
/// `NoSolution` if the sign does not change within the bounds; `NoConvergence` if the value is NaN.
pub fn newton(
    mut f: impl FnMut(f64) -> (f64, f64),
    start: f64,
    bounds: (f64, f64),
    tolerance: f64,
) -> Result<f64> {
    let (mut low, mut high) = bounds;
    let mut x = start.max(low).min(high);
    let mut steps = [f64::INFINITY; 2];
    let mut signs_seen = [false; 2];
    // It is 0 unless the latest step was one of Newton's.
    let mut newton_step: f64 = 0.0;
    for _ in 0..MAX_STEPS {
        let (value, slope) = f(x);
        if value.is_nan() {
            return Err(undefined(x));
        }
        let close = tolerance + 4.0 * f64::EPSILON * x.abs();
        let step = if value == 0.0 { 0.0 } else { -value / slope };
        let is_small = step.abs() <= close && (slope.is_finite() || value == 0.0);
        let is_settled = step.abs() <= (0.75 * newton_step).max(4.0 * f64::EPSILON * x.abs());
        if is_small && is_settled {
            return Ok(x + step);
        }
        signs_seen[usize::from(value > 0.0)] = true;
        if value > 0.0 {
            high = x;
        } else {
            low = x;
        }
        if high - low <= close {
            if is_small {
                return Ok(x + step);
            }
            ensure!(
                signs_seen == [true; 2],
                NoSolution,
                "the function does not change sign between {} and {}",
                bounds.0,
                bounds.1
            );
            return Ok(0.5 * (low + high));
        }
        let useful = low < x + step && x + step < high && step.abs() <= 0.5 * steps[0];
        let next = if useful { x + step } else { 0.5 * (low + high) };
        newton_step = if useful { step.abs() } else { 0.0 };
        steps = [steps[1], (next - x).abs()];
        x = next;
    }
    Err(stalled(low, high))
}

/// A point and the function's value there.
#[derive(Clone, Copy)]
struct Point {
    x: f64,
    value: f64,
}

fn narrow(
    mut f: impl FnMut(f64) -> f64,
    mut new: Point,
    mut opposite: Point,
    tolerance: f64,
) -> Result<f64> {
    for Point { x, value } in [new, opposite] {
        if value.is_nan() {
            return Err(undefined(x));
        } else if value == 0.0 {
            return Ok(x);
        }
    }
    ensure!(
        (new.value > 0.0) != (opposite.value > 0.0),
        NoSolution,
        "the function does not change sign between {} and {}",
        new.x,
        opposite.x
    );
    // The next point lies this fraction of the way from `new` to `opposite`. A secant starts.
    let secant = new.value / (new.value - opposite.value);
    let mut fraction = if secant.is_nan() { 0.5 } else { secant.clamp(0.01, 0.99) };
    for _ in 0..MAX_STEPS {
        let x = new.x + fraction * (opposite.x - new.x);
        let value = f(x);
        if value.is_nan() {
            return Err(undefined(x));
        }
        let dropped = if (value > 0.0) == (new.value > 0.0) {
            new
        } else {
            std::mem::replace(&mut opposite, new)
        };
        new = Point { x, value };
        let best = if new.value.abs() < opposite.value.abs() { new } else { opposite };
        let margin =
            (0.5 * tolerance + 2.0 * f64::EPSILON * best.x.abs()) / (opposite.x - new.x).abs();
        if margin >= 0.5 || best.value == 0.0 {
            return Ok(best.x);
        }
        fraction = interpolate(new, opposite, dropped).max(margin).min(1.0 - margin);
    }
    Err(stalled(new.x, opposite.x))
}

/// Where the inverse parabola through three points crosses zero, as a fraction of the way from the
/// first to the second; or one half, if that parabola is not monotone.
fn interpolate(first: Point, second: Point, third: Point) -> f64 {
    let Point { x: a, value: fa } = first;
    let Point { x: b, value: fb } = second;
    let Point { x: c, value: fc } = third;
    let along = (a - b) / (c - b);
    let up = (fa - fb) / (fc - fb);
    if up * up < along && (1.0 - up) * (1.0 - up) < 1.0 - along {
        fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
    } else {
        0.5
    }
}

fn undefined(x: f64) -> Error {
    error!(NoConvergence, "the search for a root met an undefined value at {x}")
}

fn stalled(a: f64, b: f64) -> Error {
    error!(NoConvergence, "the search for a root stalled between {a} and {b}")
}
