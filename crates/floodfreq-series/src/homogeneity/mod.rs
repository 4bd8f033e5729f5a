//! Whether a series stayed the same over time.

mod deviance;
mod pettitt;
mod segmentation;
mod sen;
mod trend;

use floodfreq_core::{Result, ensure};
use ndarray::AsArray;

pub use self::pettitt::Pettitt;
pub use self::segmentation::{Criterion, Segmentation, Segmenter};
pub use self::sen::sen_slope;
pub use self::trend::MannKendall;

/// A copy of at least three finite values that vary.
fn checked<'a>(values: impl AsArray<'a, f64>) -> Result<Vec<f64>> {
    let values = values.into().to_vec();
    crate::check_finite(&values, "value")?;
    ensure!(
        values.len() >= 3,
        TooFewValues,
        "a test over time needs at least 3 values, and there are {}",
        values.len()
    );
    ensure!(
        values.iter().any(|&x| x != values[0]),
        InvalidData,
        "the series is constant: all its values are {}",
        values[0]
    );
    Ok(values)
}
