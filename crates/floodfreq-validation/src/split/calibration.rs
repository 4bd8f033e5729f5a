use std::borrow::Borrow;
use std::fmt;
use std::sync::Arc;

use floodfreq_core::{Result, ensure};
use floodfreq_numerics::random::{Stream, stream};
use rand::seq::SliceRandom;

/// How each site's annual maxima are divided between calibration and validation.
///
/// A site with too few is not scored, though other sites' estimators still see it.
///
/// ```
/// use floodfreq_validation::Split;
///
/// // Every site is fitted on the years before 1990, and scored on those from then on.
/// let split = Split::before(1990);
/// assert!(split.shows(1989) && !split.shows(1990));
/// ```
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
    OddYears,
    Before(i32),
}

/// Some of a site's annual maxima.
#[derive(Clone, Debug, Default)]
pub(super) struct Record {
    pub(super) values: Vec<f64>,
    /// Empty if they are not known.
    pub(super) years: Vec<i32>,
}

impl Record {
    /// Those at these places, which are all within it.
    pub(super) fn select(&self, places: impl Iterator<Item = usize> + Clone) -> Self {
        Self {
            values: places.clone().map(|i| self.values[i]).collect(),
            years: places.filter_map(|i| self.years.get(i).copied()).collect(),
        }
    }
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

    /// Calibrates on the odd years and scores on the even, so that no estimator sees a year that is scored,
    /// at any site. It needs the [years](super::Comparison::with_years).
    pub fn odd_years() -> Self {
        Self { kind: Kind::OddYears, ..Self::by_time(usize::MAX) }
    }

    /// The same for the years before this one, and those from it on.
    pub fn before(year: i32) -> Self {
        Self { kind: Kind::Before(year), ..Self::odd_years() }
    }

    /// Gives the target this many years, which may be none. In a split by the calendar they are the last of
    /// its calibration years, and the other sites keep all of theirs.
    #[must_use]
    pub fn with_calibration_years(self, years: usize) -> Self {
        Self { calibration: years, ..self }
    }

    /// Whether an estimator may see another site's flood of this year.
    pub fn shows(&self, year: i32) -> bool {
        match self.kind {
            Kind::OddYears => year % 2 != 0,
            Kind::Before(first_scored) => year < first_scored,
            Kind::Time | Kind::Random | Kind::Site { .. } => true,
        }
    }

    /// Scores only the sites that have this many years left for validation, and in a split by the calendar as
    /// many for calibration. The default is 15.
    #[must_use]
    pub fn with_least_validation(self, years: usize) -> Self {
        Self { least_validation: years, ..self }
    }

    /// Each site that is long enough, with its validation years.
    pub(super) fn apply(&self, sites: &[Record], seed: u64) -> Result<Vec<(Calibration, Record)>> {
        let folds = if let Kind::Site { folds } = self.kind { folds } else { sites.len().max(2) };
        ensure!(folds >= 2, InvalidArgument, "a split by site needs at least 2 folds, not {folds}");
        let is_dated = sites.iter().all(|site| site.years.len() == site.values.len());
        ensure!(
            is_dated || (!self.is_by_calendar() && sites.iter().all(|site| site.years.is_empty())),
            InvalidArgument,
            "this split needs a year for each flood of each site"
        );
        let shown: Arc<[Vec<f64>]> = sites.iter().map(|site| self.shown(site).values).collect();
        let split = |(target, site): (usize, &Record)| {
            let (own, validation) = if self.is_by_calendar() {
                self.by_calendar(site)?
            } else {
                self.by_count(site, &mut stream(!seed, target as u64))?
            };
            Some((Calibration { sites: shown.clone(), target, folds, own }, validation))
        };
        let splits: Vec<_> = sites.iter().enumerate().filter_map(split).collect();
        ensure!(
            !splits.is_empty() || !self.is_by_calendar(),
            TooFewValues,
            "this split leaves no site with {} years to calibrate and {} to score",
            self.least_calibration(),
            self.least_validation.max(1)
        );
        ensure!(
            !splits.is_empty(),
            TooFewValues,
            "no site has the {} years that calibration and validation need",
            self.least_calibration().saturating_add(self.least_validation.max(1))
        );
        Ok(splits)
    }

    fn is_by_calendar(&self) -> bool {
        matches!(self.kind, Kind::OddYears | Kind::Before(_))
    }

    /// In a split by the calendar, the sites that are scored do not change with a short cut of the target.
    fn least_calibration(&self) -> usize {
        match (self.is_by_calendar(), self.calibration) {
            (true, usize::MAX) => self.least_validation,
            (true, years) => years.max(self.least_validation),
            (false, years) => years,
        }
    }

    fn shown(&self, site: &Record) -> Record {
        let is_shown = |&i: &usize| site.years.get(i).is_none_or(|&year| self.shows(year));
        site.select((0..site.values.len()).filter(is_shown))
    }

    fn by_calendar(&self, site: &Record) -> Option<(Record, Record)> {
        let shown = self.shown(site);
        let validation = site.select((0..site.years.len()).filter(|&i| !self.shows(site.years[i])));
        let count = shown.values.len();
        let is_long = count >= self.least_calibration()
            && validation.values.len() >= self.least_validation.max(1);
        is_long.then(|| (shown.select(count.saturating_sub(self.calibration)..count), validation))
    }

    fn by_count(&self, site: &Record, rng: &mut Stream) -> Option<(Record, Record)> {
        let mut places: Vec<usize> = (0..site.values.len()).collect();
        if self.kind == Kind::Random {
            places.shuffle(rng);
        }
        let (own, validation) = places.split_at_checked(self.calibration)?;
        (validation.len() >= self.least_validation.max(1))
            .then(|| (site.select(own.iter().copied()), site.select(validation.iter().copied())))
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
    own: Record,
}

impl Calibration {
    /// The index of the site.
    pub fn target(&self) -> usize {
        self.target
    }

    /// Its calibration years.
    pub fn values(&self) -> &[f64] {
        &self.own.values
    }

    /// The year of each of those, or none if the comparison has no years.
    pub fn years(&self) -> &[i32] {
        &self.own.years
    }

    /// All that the split [shows](Split::shows) of another site, unless it is held back with the target.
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

    pub(super) fn with_record(&self, own: Record) -> Self {
        Self { sites: self.sites.clone(), own, ..*self }
    }
}

impl Borrow<[f64]> for Calibration {
    fn borrow(&self) -> &[f64] {
        &self.own.values
    }
}

impl fmt::Debug for Calibration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Calibration")
            .field("target", &self.target)
            .field("values", &self.own.values)
            .finish_non_exhaustive()
    }
}
