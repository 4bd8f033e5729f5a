//! Sen's slope.

use floodfreq_core::{Result, ensure};
use ndarray::AsArray;

use super::checked;
use super::trend::{count_falls, pairs};

/// The slopes between two that were tried are listed once they are at most this many times the points.
const LISTED_PER_POINT: usize = 8;

#[derive(Clone, Copy)]
struct Point {
    time: f64,
    value: f64,
}

impl Point {
    /// A pair's slope is below `slope` exactly when this falls across the pair.
    fn residual(self, slope: f64) -> f64 {
        // Adding 0 makes the two zeros one.
        self.value - slope * self.time + 0.0
    }
}

/// A slope, and the number of pairs whose own is below it.
#[derive(Clone, Copy)]
struct Tried {
    slope: f64,
    below: f64,
}

/// The median slope over all pairs of points with different times (Sen, 1968).
///
/// The pairs are counted, and only those near the median are listed, so it takes O(n log n) time and
/// linear memory.
///
/// # Errors
///
/// `InvalidArgument` if the lengths differ; otherwise as for [`MannKendall::new`](super::MannKendall::new),
/// for either list.
pub fn sen_slope<'a>(times: impl AsArray<'a, f64>, values: impl AsArray<'a, f64>) -> Result<f64> {
    let times = checked(times)?;
    let values = checked(values)?;
    let n = times.len();
    ensure!(n == values.len(), InvalidArgument, "there are {n} times but {} values", values.len());
    let centred = |(time, value): (&f64, &f64)| Point {
        time: time - times[n / 2],
        value: value - values[n / 2],
    };
    let mut points: Vec<Point> = times.iter().zip(&values).map(centred).collect();
    points.sort_unstable_by(|a, b| a.time.total_cmp(&b.time).then(a.value.total_cmp(&b.value)));
    let at_one_time: f64 =
        points.chunk_by(|a, b| a.time == b.time).map(|tied| pairs(tied.len())).sum();
    let total = pairs(n) - at_one_time;

    let longest = points.iter().map(|point| point.time.abs()).fold(0.0, f64::max);
    let largest = points.iter().map(|point| point.value.abs()).fold(0.0, f64::max);
    let steps = points.windows(2).map(|pair| pair[1].time - pair[0].time);
    let closest = steps.filter(|&step| step > 0.0).fold(f64::INFINITY, f64::min);
    let steepest = 4.0 * largest / closest;
    let resolution = 4.0 * f64::EPSILON * largest / longest;
    ensure!(
        (steepest * longest).is_finite() && resolution.is_normal(),
        InvalidData,
        "the slopes are too large or small to compute with"
    );

    let mut residuals = vec![0.0; n];
    let mut scratch = vec![0.0; n];
    let mut try_slope = |slope: f64| {
        residuals
            .iter_mut()
            .zip(&points)
            .for_each(|(residual, point)| *residual = point.residual(slope));
        Tried { slope, below: count_falls(&mut residuals, &mut scratch) }
    };
    let below_all = Tried { slope: -steepest, below: 0.0 };
    let above_all = Tried { slope: steepest, below: total };
    // Both middle ranks use them.
    let mut tried =
        vec![below_all, above_all, try_slope(-largest / longest), try_slope(largest / longest)];

    // By bisection, until few enough slopes remain to list them.
    let mut ranked = |rank: f64| loop {
        let by_slope = |a: &Tried, b: &Tried| a.slope.total_cmp(&b.slope);
        let low = tried
            .iter()
            .copied()
            .filter(|own| own.below <= rank)
            .max_by(by_slope)
            .unwrap_or(below_all);
        let high = tried
            .iter()
            .copied()
            .filter(|own| own.below > rank)
            .min_by(by_slope)
            .unwrap_or(above_all);
        let count = (high.below - low.below) as usize;
        if count <= LISTED_PER_POINT * n
            && let Some(mut slopes) = slopes_between(&points, low.slope, high.slope, count)
        {
            let (_, slope, _) =
                slopes.select_nth_unstable_by((rank - low.below) as usize, f64::total_cmp);
            break *slope;
        }
        // Many pairs may share the slope.
        if high.slope - low.slope <= resolution + 4.0 * f64::EPSILON * low.slope.abs() {
            break if low.slope.abs() <= 2.0 * resolution { 0.0 } else { low.slope };
        }
        tried.push(try_slope(0.5 * (low.slope + high.slope)));
    };
    let middle = 0.5 * (total - 1.0);
    let lower = ranked(middle.floor());
    Ok(if middle.fract() == 0.0 { lower } else { 0.5 * (lower + ranked(middle.ceil())) })
}

/// The `count` slopes from `low` to `high`, unless rounding makes their number another. They are those
/// of the pairs whose residuals change places between the two, which an insertion sort meets once each.
fn slopes_between(points: &[Point], low: f64, high: f64, count: usize) -> Option<Vec<f64>> {
    let mut points = points.to_vec();
    let mut slopes = Vec::with_capacity(count);
    points.sort_by(|a, b| a.residual(low).total_cmp(&b.residual(low)));
    for mut i in 1..points.len() {
        while i > 0 && points[i].residual(high) < points[i - 1].residual(high) {
            let earlier = points[i - 1];
            let later = points[i];
            if slopes.len() == count || later.time <= earlier.time {
                return None;
            }
            slopes.push((later.value - earlier.value) / (later.time - earlier.time));
            points.swap(i - 1, i);
            i -= 1;
        }
    }
    (slopes.len() == count).then_some(slopes)
}
