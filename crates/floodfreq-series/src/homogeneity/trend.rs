use floodfreq_core::{Result, ensure};
use floodfreq_numerics::private::order;
use floodfreq_numerics::private::special::normal_cdf;
use ndarray::AsArray;

use super::checked;

/// The test of Mann (1945) and Kendall (1975) for a monotone trend, in O(n log n) time.
///
/// The values must be independent, as annual maxima are and daily flows are not.
///
/// ```
/// use floodfreq_series::MannKendall;
///
/// let test = MannKendall::new(&[3.0, 1.0, 4.0, 5.0, 9.0, 8.0, 12.0, 15.0])?;
/// assert_eq!(test.statistic(), 24.0);
/// assert!(test.p_value() < 0.01);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MannKendall {
    statistic: f64,
    variance: f64,
}

impl MannKendall {
    /// Tests values that are in order of time.
    ///
    /// # Errors
    ///
    /// `TooFewValues` for fewer than three; `InvalidData` if one is not finite or all are equal.
    pub fn new<'a>(values: impl AsArray<'a, f64>) -> Result<Self> {
        let mut values = checked(values)?;
        let n = values.len();
        let falls = count_falls(&mut values, &mut vec![0.0; n]);
        let ties = || values.chunk_by(|a, b| a == b).map(<[f64]>::len);
        let spread = |t: usize| pairs(t) * (2.0 * t as f64 + 5.0) / 9.0;
        Ok(Self {
            statistic: pairs(n) - ties().map(pairs).sum::<f64>() - 2.0 * falls,
            variance: spread(n) - ties().map(spread).sum::<f64>(),
        })
    }

    /// S: the pairs that rise less those that fall.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// S over its standard deviation, corrected for ties and for continuity.
    pub fn z(&self) -> f64 {
        (self.statistic - self.statistic.clamp(-1.0, 1.0)) / self.variance.sqrt()
    }

    /// The two-sided p-value, from the normal approximation.
    pub fn p_value(&self) -> f64 {
        2.0 * normal_cdf(-self.z().abs())
    }
}

/// The median slope over all pairs of points with different times (Sen, 1968).
///
/// The pairs are counted, and only those near the median are listed, so it takes O(n log n) time and
/// linear memory.
///
/// # Errors
///
/// `InvalidArgument` if the lengths differ; otherwise as for [`MannKendall::new`], for either list.
pub fn sen_slope<'a>(times: impl AsArray<'a, f64>, values: impl AsArray<'a, f64>) -> Result<f64> {
    let times = checked(times)?;
    let values = checked(values)?;
    let n = times.len();
    ensure!(n == values.len(), InvalidArgument, "there are {n} times but {} values", values.len());
    let mut points: Vec<(f64, f64)> =
        times.iter().zip(&values).map(|(t, x)| (t - times[n / 2], x - values[n / 2])).collect();
    points.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let total =
        pairs(n) - points.chunk_by(|a, b| a.0 == b.0).map(|tied| pairs(tied.len())).sum::<f64>();
    let (mut residuals, mut scratch) = (vec![0.0; n], vec![0.0; n]);
    // A pair's slope is below s exactly when x − s t falls across it.
    let mut below = |slope: f64| {
        residuals.iter_mut().zip(&points).for_each(|(residual, (t, x))| *residual = x - slope * t);
        count_falls(&mut residuals, &mut scratch)
    };
    let largest = |size: fn(&(f64, f64)) -> f64| points.iter().map(size).fold(0.0, f64::max);
    let time = largest(|p| p.0.abs());
    let value = largest(|p| p.1.abs());
    let closest = points
        .windows(2)
        .map(|p| p[1].0 - p[0].0)
        .filter(|&step| step > 0.0)
        .fold(f64::INFINITY, f64::min);
    let steepest = 4.0 * value / closest;
    let resolution = 4.0 * f64::EPSILON * value / time;
    ensure!(
        (steepest * time).is_finite() && resolution.is_normal(),
        InvalidData,
        "the slopes are too large or small to compute with"
    );
    // Each slope that was tried, with the number of slopes below it. Both middle ranks use them.
    let mut tried = vec![(-steepest, 0.0), (steepest, total)];
    tried.extend([-1.0, 1.0].map(|side| side * value / time).map(|slope| (slope, below(slope))));
    let mut ranked = |rank: f64| loop {
        let by_slope = |a: &(f64, f64), b: &(f64, f64)| a.0.total_cmp(&b.0);
        let low =
            tried.iter().copied().filter(|own| own.1 <= rank).max_by(by_slope).unwrap_or(tried[0]);
        let high =
            tried.iter().copied().filter(|own| own.1 > rank).min_by(by_slope).unwrap_or(tried[1]);
        let count = (high.1 - low.1) as usize;
        if count <= 8 * n
            && let Some(mut slopes) = slopes_between(&points, low.0, high.0, count)
        {
            break *slopes.select_nth_unstable_by((rank - low.1) as usize, f64::total_cmp).1;
        }
        // Many pairs may share the slope.
        if high.0 - low.0 <= resolution + 4.0 * f64::EPSILON * low.0.abs() {
            break if low.0.abs() <= 2.0 * resolution { 0.0 } else { low.0 };
        }
        let middle = 0.5 * (low.0 + high.0);
        tried.push((middle, below(middle)));
    };
    let middle = 0.5 * (total - 1.0);
    let lower = ranked(middle.floor());
    Ok(if middle.fract() == 0.0 { lower } else { 0.5 * (lower + ranked(middle.ceil())) })
}

/// The `count` slopes from `low` to `high`, unless rounding makes their number another. They are those
/// of the pairs that change places in x − s t between the two, which an insertion sort meets once each.
fn slopes_between(points: &[(f64, f64)], low: f64, high: f64, count: usize) -> Option<Vec<f64>> {
    // Adding 0 makes the two zeros one.
    let residual = |(t, x): (f64, f64), slope: f64| x - slope * t + 0.0;
    let mut points = points.to_vec();
    let mut slopes = Vec::with_capacity(count);
    points.sort_by(|&a, &b| residual(a, low).total_cmp(&residual(b, low)));
    for mut i in 1..points.len() {
        while i > 0 && residual(points[i], high) < residual(points[i - 1], high) {
            let earlier = points[i - 1];
            let later = points[i];
            if slopes.len() == count || later.0 <= earlier.0 {
                return None;
            }
            slopes.push((later.1 - earlier.1) / (later.0 - earlier.0));
            points.swap(i - 1, i);
            i -= 1;
        }
    }
    (slopes.len() == count).then_some(slopes)
}

fn pairs(n: usize) -> f64 {
    0.5 * n as f64 * (n as f64 - 1.0)
}

/// Sorts by merging, and counts the pairs in which the later value was the smaller.
fn count_falls(values: &mut [f64], scratch: &mut [f64]) -> f64 {
    /// Up to this length it is quicker to compare every pair.
    const SHORT: usize = 64;
    let n = values.len();
    let half = values.len() / 2;
    if n <= SHORT {
        let below = |(i, &earlier): (usize, &f64)| {
            values[i..].iter().filter(|&&later| later < earlier).count()
        };
        let falls: usize = values.iter().enumerate().map(below).sum();
        order::sort(values);
        return falls as f64;
    }
    let within =
        count_falls(&mut values[..half], scratch) + count_falls(&mut values[half..], scratch);
    scratch[..half].copy_from_slice(&values[..half]);
    let mut left = 0;
    let mut right = half;
    let mut across = 0u64;
    while left < half {
        let falls = right < n && values[right] < scratch[left];
        values[left + right - half] = if falls { values[right] } else { scratch[left] };
        across += if falls { (half - left) as u64 } else { 0 };
        left += usize::from(!falls);
        right += usize::from(falls);
    }
    within + across as f64
}
