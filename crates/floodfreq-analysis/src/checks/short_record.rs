//! Can the record bound the tail?
//!
//! A few floods give a curve as readily as many, and an upper limit in the millions is easily read as
//! a formality. The remedy is other evidence, never another estimator.

use floodfreq_core::Warning;

use super::Basis;
use crate::report::Floods;

/// Fewer floods than this never bound it.
const FEWEST: usize = 10;
/// With no interval to show it, fewer than this are taken not to.
const FEWEST_UNSEEN: usize = 15;
/// The most that the upper limit nearest to 100 years may be, over its estimate.
const MOST_REACH: f64 = 10.0;
/// The same for any other period.
const MOST_REACH_ANYWHERE: f64 = 100.0;

pub(crate) struct Reach {
    pub(crate) years: f64,
    pub(crate) estimate: f64,
    pub(crate) upper: f64,
}

impl Reach {
    fn ratio(&self) -> f64 {
        if self.estimate > 0.0 { (self.upper / self.estimate).min(f64::MAX) } else { 1.0 }
    }

    fn distance_from_century(&self) -> f64 {
        (self.years / 100.0).ln().abs()
    }
}

pub(crate) fn check(floods: &Floods, basis: Basis, levels: &[Reach]) -> Option<Warning> {
    let nearest = levels
        .iter()
        .min_by(|a, b| a.distance_from_century().total_cmp(&b.distance_from_century()));
    let reach = nearest.map(Reach::ratio).filter(|&ratio| ratio >= MOST_REACH);
    let reach =
        reach.or(levels.iter().map(Reach::ratio).find(|&ratio| ratio >= MOST_REACH_ANYWHERE));

    let fewest = if levels.is_empty() { FEWEST_UNSEEN } else { FEWEST };
    let stands_alone = !matches!(basis, Basis::Rain | Basis::MoreFloods);
    let floods = floods.count().saturating_sub(floods.low.count());
    (reach.is_some() || (stands_alone && floods < fewest))
        .then_some(Warning::ShortRecord { floods, reach })
}
