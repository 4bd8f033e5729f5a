use std::borrow::Borrow;
use std::fmt;
use std::sync::Arc;

use floodfreq_core::{Result, ensure};
use floodfreq_numerics::random::stream;
use rand::seq::SliceRandom;

/// How each site's annual maxima are divided between calibration and validation.
///
/// A site with too few is not scored, though other sites' estimators still see it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Split {
    kind: Kind,
    calibration: usize,
    least_validation: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Time,
    Random,
    Site { folds: usize },
}

impl Split {
    /// Calibrates on each site's first years.
    pub fn by_time(calibration_years: usize) -> Self {
        Self { kind: Kind::Time, calibration: calibration_years, least_validation: 15 }
    }

    /// Calibrates on this many years, drawn at random.
    pub fn at_random(calibration_years: usize) -> Self {
        Self { kind: Kind::Random, ..Self::by_time(calibration_years) }
    }

    /// Treats each site as ungauged. Site i is in fold i modulo `folds`, and an estimator sees none of
    /// the target's fold. With as many folds as sites, that leaves one out.
    pub fn by_site(folds: usize) -> Self {
        Self { kind: Kind::Site { folds }, ..Self::by_time(0) }
    }

    /// Scores only the sites that have this many years left for validation. The default is 15.
    #[must_use]
    pub fn with_least_validation(self, years: usize) -> Self {
        Self { least_validation: years, ..self }
    }

    /// Each site that is long enough, with its validation years.
    pub(super) fn apply(
        &self,
        sites: &Arc<[Vec<f64>]>,
        seed: u64,
    ) -> Result<Vec<(Calibration, Vec<f64>)>> {
        let folds = if let Kind::Site { folds } = self.kind { folds } else { sites.len().max(2) };
        ensure!(folds >= 2, InvalidArgument, "a split by site needs at least 2 folds, not {folds}");
        let needed = self.calibration.saturating_add(self.least_validation.max(1));
        let split = |target: usize| {
            let mut values = sites[target].clone();
            if self.kind == Kind::Random {
                values.shuffle(&mut stream(!seed, target as u64));
            }
            let validation = values.split_off(self.calibration);
            (Calibration { sites: sites.clone(), target, folds, values }, validation)
        };
        let splits: Vec<_> =
            (0..sites.len()).filter(|&site| sites[site].len() >= needed).map(split).collect();
        ensure!(
            !splits.is_empty(),
            TooFewValues,
            "no site has the {needed} years that calibration and validation need"
        );
        Ok(splits)
    }
}

/// All that an estimator may see for one site: its calibration years, and the other sites.
///
/// It borrows as the site's own values, so an at-site estimator needs no adapter.
#[derive(Clone)]
pub struct Calibration {
    sites: Arc<[Vec<f64>]>,
    target: usize,
    folds: usize,
    values: Vec<f64>,
}

impl Calibration {
    /// The index of the site.
    pub fn target(&self) -> usize {
        self.target
    }

    /// Its calibration years.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The whole record of another site, unless it is held back with the target.
    pub fn other(&self, site: usize) -> Option<&[f64]> {
        self.sites
            .get(site)
            .filter(|_| site % self.folds != self.target % self.folds)
            .map(Vec::as_slice)
    }

    /// The index and the record of each site that is not held back.
    pub fn others(&self) -> impl Iterator<Item = (usize, &[f64])> {
        (0..self.sites.len()).filter_map(|site| Some((site, self.other(site)?)))
    }

    pub(super) fn with_values(&self, values: &[f64]) -> Self {
        Self { sites: self.sites.clone(), values: values.to_vec(), ..*self }
    }
}

impl Borrow<[f64]> for Calibration {
    fn borrow(&self) -> &[f64] {
        &self.values
    }
}

impl fmt::Debug for Calibration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Calibration")
            .field("target", &self.target)
            .field("values", &self.values)
            .finish_non_exhaustive()
    }
}
