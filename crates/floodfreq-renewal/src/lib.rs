//! When floods occur, and what that makes of the annual maximum (Lang and others, 1997).
//!
//! A steady [`Process`] is Poisson, binomial or negative binomial, and a [`DispersionTest`] chooses
//! among them. A [`VaryingPoisson`] has seasons or a trend, and [`CumulatedEvents`] shows whether one
//! is needed. [`AnnualMaximum`] joins a process to a law of peaks.
//!
//! Time is in years throughout.
//!
//! ```
//! use floodfreq_core::{FrequencyCurve, ReturnPeriod};
//! use floodfreq_distributions::Exponential;
//! use floodfreq_renewal::{AnnualMaximum, Process};
//!
//! let curve = AnnualMaximum::new(Process::poisson(3.0)?, Exponential::new(100.0, 40.0)?);
//! let flood = curve.return_level(ReturnPeriod::recurrence(10.0)?);
//! assert!((flood - (100.0 + 40.0 * 30f64.ln())).abs() < 1e-10);
//! assert!((curve.return_period(flood).years() - 10.51).abs() < 0.01);
//! # Ok::<(), floodfreq_core::Error>(())
//! ```

mod cumulated;
mod dispersion;
mod maxima;
mod process;
mod varying;

pub use cumulated::CumulatedEvents;
pub use dispersion::DispersionTest;
pub use maxima::{AnnualMaximum, KMaxima};
pub use process::{Process, ProcessKind};
pub use varying::VaryingPoisson;

use floodfreq_core::{Result, ensure, error};
use floodfreq_series::{Coverage, Peaks, Time};

fn dates(peaks: &Peaks) -> Result<(&[Time], &Coverage)> {
    peaks
        .times()
        .zip(peaks.coverage())
        .ok_or_else(|| error!(Unsupported, "this needs the dates of the peaks"))
}

/// An error if a simulation would take more than this many draws.
fn check_draws(draws: f64) -> Result<()> {
    ensure!(
        (0.0..=1e8).contains(&draws),
        InvalidArgument,
        "a simulation may take from 0 to 1e8 draws, not {draws:.3e}"
    );
    Ok(())
}
