//! From a site's flows to the floods that are analysed.

pub(crate) mod bulletin;
pub(crate) mod covariates;
pub(crate) mod history;
pub(crate) mod low;
pub(crate) mod marked;
mod maxima;
pub(crate) mod members;
mod observed;
mod peaks;
pub(crate) mod rain;
pub(crate) mod runoff;
mod specified;
mod tables;

use floodfreq_core::Result;

pub(crate) use self::maxima::{annual_maxima, in_order, maxima_of};
pub(crate) use self::observed::{Observed, regular};
pub(crate) use self::peaks::{declustered, peaks};
pub(crate) use self::tables::add_realisations;
use crate::plan::sampling::Sampling;
use crate::report::{Floods, Notes};

/// The gauged annual maxima or peaks, without any history.
pub(crate) fn gauged(site: Observed<'_>, sampling: &Sampling, notes: &mut Notes) -> Result<Floods> {
    match sampling {
        Sampling::Maxima(maxima) => annual_maxima(site, maxima, notes),
        Sampling::Peaks(rule) => peaks(site, rule, notes),
    }
}
