use floodfreq_core::Result;
use ndarray::AsArray;

use super::checked;

/// The test of Pettitt (1979) for one sudden change of level, in O(n log n) time.
///
/// ```
/// use floodfreq_series::Pettitt;
///
/// // A dam halves the floods after the tenth year.
/// let natural = [212.0, 248.0, 305.0, 276.0, 251.0, 233.0, 420.0, 298.0, 267.0, 239.0];
/// let test = Pettitt::new(&[natural, natural.map(|flood| flood / 2.0)].concat())?;
/// assert_eq!(test.change(), 10);
/// assert!(test.p_value() < 0.01);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pettitt {
    statistic: f64,
    change: usize,
    n: f64,
}

impl Pettitt {
    /// Tests independent values that are in order of time.
    ///
    /// # Errors
    ///
    /// `TooFewValues` for fewer than three; `InvalidData` if one is not finite or all are equal.
    pub fn new<'a>(values: impl AsArray<'a, f64>) -> Result<Self> {
        let values = checked(values)?;
        let n = values.len();
        let mut order: Vec<(f64, usize)> = values.into_iter().zip(0..).collect();
        order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        // For each value, how many are smaller less how many are larger.
        let (mut balance, mut smaller) = (vec![0.0; n], 0);
        for tied in order.chunk_by(|a, b| a.0 == b.0) {
            tied.iter()
                .for_each(|&(_, i)| balance[i] = (2 * smaller + tied.len()) as f64 - n as f64);
            smaller += tied.len();
        }
        let mut test = Self { statistic: 0.0, change: 0, n: n as f64 };
        let mut sum = 0.0;
        for (i, term) in balance.into_iter().enumerate() {
            sum += term;
            if sum.abs() > test.statistic {
                test.statistic = sum.abs();
                test.change = i + 1;
            }
        }
        Ok(test)
    }

    /// K: the largest imbalance between rises and falls across any split.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The index of the first value after the likeliest change.
    pub fn change(&self) -> usize {
        self.change
    }

    /// The two-sided p-value 2 exp(−6K² / (n³ + n²)), which is accurate below about 0.5.
    pub fn p_value(&self) -> f64 {
        (2.0 * (-6.0 * self.statistic.powi(2) / (self.n * self.n * (self.n + 1.0))).exp()).min(1.0)
    }
}
