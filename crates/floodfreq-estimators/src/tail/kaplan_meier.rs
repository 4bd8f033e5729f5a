use floodfreq_core::{Result, ensure};
use ndarray::AsArray;

use crate::sample::check_finite;

/// The survival function of a sample in which some values are only lower bounds (Kaplan and Meier, 1958).
///
/// ```
/// use floodfreq_estimators::KaplanMeier;
///
/// // The gauge drowned in the second flood, which is only known to have exceeded 20.
/// let survival = KaplanMeier::new(&[10.0, 20.0, 30.0, 40.0], &[false, true, false, false])?;
/// assert!((survival.sf(35.0) - 0.375).abs() < 1e-12);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct KaplanMeier(Vec<(f64, f64)>);

impl KaplanMeier {
    /// From values, and whether each is censored.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if the lengths differ; `InvalidData` for a value that is not finite; `TooFewValues`
    /// if all are censored.
    pub fn new<'a>(values: impl AsArray<'a, f64>, censored: &[bool]) -> Result<Self> {
        let (values, observed) = descending(values, censored)?;
        let steps = (0..values.len()).rev().filter(|&j| observed[j]).scan(1.0, |survival, j| {
            *survival *= j as f64 / (j + 1) as f64;
            Some((values[j], *survival))
        });
        Ok(Self(steps.collect()))
    }

    /// The estimate of P(X > x).
    pub fn sf(&self, x: f64) -> f64 {
        if x.is_nan() {
            x
        } else {
            self.0[..self.0.partition_point(|step| step.0 <= x)].last().map_or(1.0, |step| step.1)
        }
    }
}

/// The values in decreasing order, and whether each was observed. A censored one outranks its ties.
pub(super) fn descending<'a>(
    values: impl AsArray<'a, f64>,
    censored: &[bool],
) -> Result<(Vec<f64>, Vec<bool>)> {
    let values = values.into().to_vec();
    check_finite(&values)?;
    ensure!(
        values.len() == censored.len(),
        InvalidArgument,
        "there are {} values but {} marks of censoring",
        values.len(),
        censored.len()
    );
    ensure!(censored.contains(&false), TooFewValues, "every value is censored");
    let mut pairs: Vec<(f64, bool)> =
        values.into_iter().zip(censored.iter().map(|censored| !censored)).collect();
    pairs.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    Ok(pairs.into_iter().unzip())
}
