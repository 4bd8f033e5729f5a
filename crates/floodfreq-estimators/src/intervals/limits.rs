//! What a fit to maxima and a fit to peaks do alike to find their intervals.

use floodfreq_core::{
    Confidence, Error, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty, error,
};
use floodfreq_numerics::random::{Replicates, Stream};

use super::{Ensemble, IntervalMethod, Remembered};

/// How a fit finds its limits, and the curves `C` of its bootstrap once that has been run.
#[derive(Clone, Debug)]
pub(crate) struct Limits<C> {
    pub(crate) method: IntervalMethod,
    pub(crate) replicates: Replicates,
    draws: Remembered<Ensemble<C>>,
}

/// One replicate of a bootstrap, given room for its sample. It is `None` if the refit fails.
pub(crate) type Replicate<'a, C> = &'a (dyn Fn(&mut [f64], &mut Stream) -> Option<C> + Sync);

impl<C: FrequencyCurve + Send + Sync> Limits<C> {
    pub(crate) fn new(method: IntervalMethod, replicates: Replicates) -> Self {
        Self { method, replicates, draws: Remembered::default() }
    }

    /// Runs every replicate, with room for `length` values.
    pub(crate) fn simulate(
        &self,
        length: usize,
        replicate: Replicate<'_, C>,
    ) -> Result<Ensemble<C>> {
        let room = || vec![0.0; length];
        Ensemble::new(self.replicates.run_with(room, |values, _, rng| replicate(values, rng))?)
    }

    /// The intervals about `estimate` from the curves of `bootstrap`, which is run only once.
    ///
    /// The studentised bootstrap measures a curve's spread between the levels of the two `quartiles`.
    pub(crate) fn by_bootstrap(
        &self,
        bootstrap: impl FnOnce() -> Result<Ensemble<C>>,
        estimate: &C,
        quartiles: [ReturnPeriod; 2],
        periods: &[ReturnPeriod],
        confidence: Confidence,
    ) -> Result<Vec<Interval>> {
        let ensemble = self.draws.get(bootstrap)?;
        if self.method == IntervalMethod::StudentisedBootstrap {
            ensemble.studentised_intervals(estimate, periods, confidence, quartiles)
        } else {
            ensemble.intervals(periods, confidence)
        }
    }
}

/// The methods that choose and name the intervals, for a fit that has the field `limits`.
macro_rules! interval_options {
    () => {
        /// Finds intervals by this method instead of the default.
        #[must_use]
        pub fn with_interval_method(self, interval_method: IntervalMethod) -> Self {
            Self { limits: Limits::new(interval_method, self.limits.replicates), ..self }
        }

        /// Sets the number, the seed and the progress callback of bootstrap replicates.
        #[must_use]
        pub fn with_replicates(self, replicates: Replicates) -> Self {
            Self { limits: Limits::new(self.limits.method, replicates), ..self }
        }

        /// How intervals are found.
        pub fn interval_method(&self) -> IntervalMethod {
            self.limits.method
        }
    };
}
pub(crate) use interval_options;

/// For a fit by another method that is asked for `purpose`.
pub(crate) fn needs_likelihood(purpose: &str) -> Error {
    error!(
        Unsupported,
        "{purpose} needs a fit by maximum likelihood; with this method, use a bootstrap"
    )
}
