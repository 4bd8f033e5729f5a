use floodfreq_core::Result;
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

pub(super) fn pairs(n: usize) -> f64 {
    0.5 * n as f64 * (n as f64 - 1.0)
}

/// Sorts by merging, and counts the pairs in which the later value was the smaller.
pub(super) fn count_falls(values: &mut [f64], scratch: &mut [f64]) -> f64 {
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
