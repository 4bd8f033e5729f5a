//! Dated flow records, and the samples of floods that are taken from them.
//!
//! A [`Record`] knows its gaps. [`Blocks`] takes annual or seasonal [`Maxima`] from it, and an
//! [`Independence`] rule takes [`Peaks`] over a threshold. [`MannKendall`], [`Pettitt`] and
//! [`Segmenter`] ask whether the floods stayed the same over time.
//!
//! ```
//! use floodfreq_series::{Independence, Record, Time};
//!
//! let flows = vec![1.0, 6.0, 9.0, 4.0, 7.0, 2.0, 1.0, 1.0, 8.0, f64::NAN, 3.0];
//! let record = Record::regular(Time::from_date(2001, 1, 1)?, 1.0, flows)?;
//! let peaks = Independence::separation(2.0)?.peaks_above(&record, 5.0)?;
//! assert_eq!(peaks.values(), [9.0, 8.0]);
//! assert_eq!(record.coverage().days(), 10.0);
//! # Ok::<(), floodfreq_core::Error>(())
//! ```

mod coverage;
mod homogeneity;
mod maxima;
mod peaks;
mod record;
mod resample;
mod season;
mod time;
mod water_year;

pub use coverage::Coverage;
pub use homogeneity::{Criterion, MannKendall, Pettitt, Segmentation, Segmenter, sen_slope};
pub use maxima::{Blocks, Maxima};
pub use peaks::{Independence, PeakList, Peaks};
pub use record::Record;
pub use season::Season;
pub use time::Time;
pub use water_year::WaterYear;

use floodfreq_core::{Result, error};

/// What the other crates of the workspace share with this one. It is no part of the interface.
#[doc(hidden)]
pub mod private {
    pub use crate::peaks::intervals::Waits;
}

/// An error that names the first value that is not finite.
fn check_finite(values: &[f64], noun: &str) -> Result<()> {
    match values.iter().position(|x| !x.is_finite()) {
        Some(i) => {
            Err(error!(InvalidData, "{noun} {} is {}; leave missing values out", i + 1, values[i]))
        }
        None => Ok(()),
    }
}
