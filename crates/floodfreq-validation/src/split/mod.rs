//! Split-sample comparisons.

mod calibration;
mod indices;
mod scores;
mod tabulated;

use std::borrow::Borrow;
use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};

use floodfreq_core::{
    Confidence, Estimator, FrequencyCurve, Progress, Result, ReturnPeriod, Uncertainty, ensure,
};
use floodfreq_estimators::Ensemble;
use floodfreq_numerics::private::parallel;

use self::calibration::Record;
pub use self::calibration::{Calibration, Split};
use self::indices::{Fitted, SiteIndices};
pub use self::scores::{Index, Scores};
pub use self::tabulated::TabulatedCurve;

type Method<'a> =
    Box<dyn Fn(&Calibration, &[ReturnPeriod]) -> Result<Fitted<'a>> + Send + Sync + 'a>;

/// Several estimators, each fitted to part of every site's annual maxima and scored on the rest
/// (Renard and others, 2013).
///
/// By default the 10-, 50- and 100-year levels are scored.
///
/// ```
/// use floodfreq_distributions::{Continuous, Gev};
/// use floodfreq_estimators::MethodOfLMoments;
/// use floodfreq_numerics::random::stream;
/// use floodfreq_validation::{Calibration, Comparison, Index, Split};
///
/// let law = Gev::new(100.0, 30.0, 0.1)?;
/// let sites = (0..300).map(|i| law.draw(&mut stream(1, i), 40));
/// let scores = Comparison::new(sites, Split::by_time(10))
///     .with_estimator("at-site", MethodOfLMoments::<Gev>::new())
///     .with_estimator("truth", |_: &Calibration| Ok(law))
///     .run()?;
/// assert!(scores[0].score(Index::Ff) < scores[1].score(Index::Ff));
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
pub struct Comparison<'a> {
    sites: Vec<Record>,
    split: Split,
    methods: Vec<(String, Method<'a>)>,
    periods: Vec<ReturnPeriod>,
    confidence: Confidence,
    seed: u64,
    progress: Progress,
}

impl<'a> Comparison<'a> {
    /// From each site's annual maxima, in order of time.
    pub fn new(sites: impl IntoIterator<Item: AsRef<[f64]>>, split: Split) -> Self {
        let periods = [0.1, 0.02, 0.01].map(ReturnPeriod::from_exceedance).to_vec();
        let record = |values: &[f64]| Record { values: values.to_vec(), years: Vec::new() };
        Self {
            sites: sites.into_iter().map(|site| record(site.as_ref())).collect(),
            split,
            methods: Vec::new(),
            periods,
            confidence: Confidence::default(),
            seed: 0,
            progress: Progress::default(),
        }
    }

    /// Gives the year of each flood of each site, as a split by the calendar needs.
    #[must_use]
    pub fn with_years(mut self, years: impl IntoIterator<Item: AsRef<[i32]>>) -> Self {
        for (site, years) in self.sites.iter_mut().zip(years) {
            site.years = years.as_ref().to_vec();
        }
        self
    }

    /// Scores an estimator of either a slice or a whole [`Calibration`].
    #[must_use]
    pub fn with_estimator<D: ?Sized>(
        mut self,
        name: impl Into<String>,
        estimator: impl Estimator<D, Curve: 'a> + Send + Sync + 'a,
    ) -> Self
    where
        Calibration: Borrow<D>,
    {
        let fit: Method<'a> = Box::new(move |calibration, _| {
            Ok(Fitted { curve: Box::new(estimator.fit(calibration.borrow())?), draws: Vec::new() })
        });
        self.methods.push((name.into(), fit));
        self
    }

    /// As [`with_estimator`](Self::with_estimator), and also scores the overlap of its intervals. That
    /// asks each fit for intervals at 50 confidences, which our fits serve from one bootstrap, and
    /// leaves out a fit that fails to give one.
    #[must_use]
    pub fn with_intervals<D: ?Sized>(
        mut self,
        name: impl Into<String>,
        estimator: impl Estimator<D, Curve: Uncertainty + 'a> + Send + Sync + 'a,
    ) -> Self
    where
        Calibration: Borrow<D>,
    {
        let fit: Method<'a> = Box::new(move |calibration, periods| {
            let curve = estimator.fit(calibration.borrow())?;
            let draws = indices::percentiles(&curve, periods).unwrap_or_default();
            Ok(Fitted { curve: Box::new(curve), draws })
        });
        self.methods.push((name.into(), fit));
        self
    }

    /// Scores the predictive distribution of a bootstrap or a posterior, and the stability of its
    /// intervals.
    #[must_use]
    pub fn with_predictive<C: FrequencyCurve + 'a>(
        mut self,
        name: impl Into<String>,
        draw: impl Fn(&Calibration) -> Result<Ensemble<C>> + Send + Sync + 'a,
    ) -> Self {
        let fit: Method<'a> = Box::new(move |calibration, periods| {
            let ensemble = draw(calibration)?;
            let draws = periods
                .iter()
                .map(|&period| {
                    ensemble.curves().iter().map(|curve| curve.return_level(period)).collect()
                })
                .collect();
            Ok(Fitted { curve: Box::new(ensemble.predictive()), draws })
        });
        self.methods.push((name.into(), fit));
        self
    }

    /// Scores the levels of these periods.
    #[must_use]
    pub fn with_periods(self, periods: &[ReturnPeriod]) -> Self {
        Self { periods: periods.to_vec(), ..self }
    }

    /// Measures the overlap of intervals of this confidence.
    #[must_use]
    pub fn with_confidence(self, confidence: Confidence) -> Self {
        Self { confidence, ..self }
    }

    floodfreq_core::seed_and_progress! {
        /// Seeds a random split and the randomised count of exceedances.
        with_seed;
        /// Calls `callback(done, total)` as sites finish.
        with_progress;
    }

    /// The scores of each estimator, in the order in which they were added.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless there are estimators of different names, and any years that the split needs; `InvalidData` for a value that
    /// is not finite or a site whose mean is not positive; `TooFewValues` if no site is long enough;
    /// `Cancelled` by the progress callback. An estimator's own errors are listed in its scores.
    pub fn run(&self) -> Result<Vec<Scores>> {
        crate::check_names(&self.methods)?;
        let splits = self.split.apply(&self.sites, self.seed)?;
        let mean = |site: usize| {
            let values = &self.sites[site].values;
            values.iter().sum::<f64>() / values.len() as f64
        };
        for site in splits.iter().map(|(calibration, _)| calibration.target()) {
            ensure!(
                mean(site).is_finite() && mean(site) > 0.0,
                InvalidData,
                "the values of site {site} must be finite, with a positive mean"
            );
        }
        let done = AtomicUsize::new(0);
        let total = splits.len() * self.methods.len();
        let score = |(name, method): &(String, Method<'a>)| {
            let one = |(calibration, validation): &(Calibration, Record)| {
                let fit = |calibration: &Calibration| method(calibration, &self.periods);
                let indices = SiteIndices::new(
                    &fit,
                    calibration,
                    validation,
                    mean(calibration.target()),
                    &self.periods,
                    self.confidence,
                    self.seed,
                );
                self.progress.report(done.fetch_add(1, Ordering::Relaxed) + 1, total)?;
                Ok((calibration.target(), indices))
            };
            Ok(Scores::new(name.clone(), self.periods.clone(), parallel::try_map(&splits, one)?))
        };
        self.methods.iter().map(score).collect()
    }
}

impl fmt::Debug for Comparison<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Comparison")
            .field("sites", &self.sites.len())
            .field("split", &self.split)
            .finish_non_exhaustive()
    }
}
