//! The shape and duration of floods, from any regular record, observed or simulated.
//!
//! [`AnnualHydrographs`] describes each year's largest flood, a [`Hydrograph`] is a formula fitted to
//! their mean, and [`Qdf`] relates flow, duration and frequency. A [`DesignHydrograph`] is either as a table to route. Times are in days, and volumes in the
//! record's unit times days.
//!
//! ```
//! use floodfreq_hydrographs::{AnnualHydrographs, Form};
//! use floodfreq_series::{Blocks, Record, Time};
//!
//! let flow = |day: i32| 100.0 * (-f64::from(day % 365 - 150).abs() / 3.0).exp();
//! let record = Record::regular(Time::from_date(2001, 1, 1)?, 1.0, (0..1826).map(flow).collect())?;
//! let floods = AnnualHydrographs::new(&record, &Blocks::default(), 15.0)?;
//! assert!((floods.median_duration() - 4.2).abs() < 0.1);
//! let design = floods.fit(Form::BertoliMoisello)?.with_peak(250.0)?;
//! assert_eq!(design.flow(design.rise()), 250.0);
//! # Ok::<(), floodfreq_core::Error>(())
//! ```

mod annual;
mod design;
mod form;
mod nearest;
mod qdf;

pub use annual::AnnualHydrographs;
pub use design::DesignHydrograph;
pub use form::{Form, Hydrograph};
pub use qdf::{Qdf, QdfFit, QdfFlow, SyntheticHydrograph};
