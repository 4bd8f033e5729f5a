use std::fmt;
use std::sync::Arc;

use floodfreq_core::{Confidence, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty};
use floodfreq_distributions::{Continuous, Gpd};
use floodfreq_estimators::private::Remembered;
use floodfreq_estimators::{Ensemble, Replicates};

use crate::dependence::extremal_index::Cells;
use crate::{ChainFit, DependenceFamily};

/// P(annual maximum ≤ y) = F(y)^(nθ), for n steps a year.
#[derive(Clone, Copy)]
struct Levels {
    law: Gpd,
    share: f64,
    /// nθ.
    independent_steps: f64,
}

impl FrequencyCurve for Levels {
    fn return_level(&self, period: ReturnPeriod) -> f64 {
        self.law.isf((-(-period.rate() / self.independent_steps).exp_m1() / self.share).min(1.0))
    }

    fn return_period(&self, level: f64) -> ReturnPeriod {
        ReturnPeriod::from_rate(
            -self.independent_steps * (-self.share * self.law.sf(level)).ln_1p(),
        )
        .to_annual()
    }

    fn covers(&self, period: ReturnPeriod) -> bool {
        period.rate() < -self.independent_steps * (-self.share).ln_1p()
    }
}

/// The frequency curve of a fitted chain, with the chain's own extremal index (Fawcett and Walshaw, 2006).
/// A period whose level is below the threshold is given the threshold, and an unbounded interval with a
/// warning.
///
/// Intervals come from refitting to records that are put together from blocks of a year, so they do not
/// rely on the dependence model. They are studentised, and use 199 replicates by default.
#[derive(Clone)]
pub struct MarkovCurve<F: DependenceFamily> {
    fit: ChainFit<F>,
    extremal_index: f64,
    replicates: Replicates,
    draws: Remembered<Ensemble<Levels>>,
}

impl<F: DependenceFamily> ChainFit<F> {
    /// The frequency curve, with its bootstrap drawn from this seed.
    ///
    /// # Errors
    ///
    /// None at present.
    pub fn curve(&self, seed: u64) -> Result<MarkovCurve<F>> {
        let extremal_index = self.extremal_index(Cells::FINE);
        Ok(MarkovCurve {
            fit: self.clone(),
            extremal_index,
            replicates: Replicates::new(199)?.with_seed(seed),
            draws: Remembered::default(),
        })
    }

    fn levels(&self, extremal_index: f64) -> Levels {
        Levels {
            law: self.law,
            share: self.share,
            independent_steps: self.series.steps_per_year() * extremal_index,
        }
    }
}

impl<F: DependenceFamily> MarkovCurve<F> {
    /// Sets the number, the seed and the progress callback of bootstrap replicates.
    #[must_use]
    pub fn with_replicates(self, replicates: Replicates) -> Self {
        Self { replicates, draws: Remembered::default(), ..self }
    }

    /// The fitted chain's extremal index at the threshold.
    pub fn extremal_index(&self) -> f64 {
        self.extremal_index
    }

    /// The number of floods a year that exceed the threshold.
    pub fn rate(&self) -> f64 {
        -self.levels().independent_steps * (-self.fit.share).ln_1p()
    }

    fn levels(&self) -> Levels {
        self.fit.levels(self.extremal_index)
    }

    fn bootstrap(&self) -> Result<Ensemble<Levels>> {
        let correction = self.extremal_index / self.fit.extremal_index(Cells::ROUGH);
        let replicates = self.replicates.run(|_, rng| {
            let fit =
                self.fit.estimator.fit_shared(Arc::new(self.fit.series.resampled(rng))).ok()?;
            Some(fit.levels((correction * fit.extremal_index(Cells::ROUGH)).min(1.0)))
        })?;
        Ensemble::new(replicates)
    }
}

impl<F: DependenceFamily> FrequencyCurve for MarkovCurve<F> {
    floodfreq_core::curve_with_warnings!(|own| own.levels(), own.fit.warnings());
}

impl<F: DependenceFamily> Uncertainty for MarkovCurve<F> {
    fn interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
        Ok(self.intervals(&[period], confidence)?.remove(0))
    }

    fn intervals(&self, periods: &[ReturnPeriod], confidence: Confidence) -> Result<Vec<Interval>> {
        let body = [0.75, 0.25].map(|share| ReturnPeriod::from_rate(share * self.rate()));
        let draws = self.draws.get(|| self.bootstrap())?;
        draws.studentised_intervals(&self.levels(), periods, confidence, body)
    }
}

impl<F: DependenceFamily> fmt::Debug for MarkovCurve<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MarkovCurve")
            .field("fit", &self.fit)
            .field("extremal_index", &self.extremal_index)
            .finish_non_exhaustive()
    }
}
