//! Monte Carlo studies.

mod exact;
mod results;
mod run;
mod scores;
mod shard;
mod tally;

use std::borrow::Borrow;
use std::fmt;

use floodfreq_core::{
    Confidence, Estimator, FrequencyCurve, Progress, Result, ReturnPeriod, Uncertainty, ensure,
    error,
};
use floodfreq_numerics::random::Stream;
use floodfreq_series::{Peaks, WaterYear};

pub use self::results::Results;
use self::run::Recorder;
pub use self::scores::{Difference, LevelScores, Measured, MethodScores};
pub use self::shard::Shard;

/// Makes the sample of a replicate, and gives the true levels of the periods.
type Generator<'a, S> =
    Box<dyn Fn(usize, &mut Stream, &[ReturnPeriod], &mut Vec<f64>) -> Result<S> + Send + Sync + 'a>;
type Method<'a, S> = Box<dyn Fn(&S, u64, &mut Recorder<'_>) -> Result<()> + Send + Sync + 'a>;

/// Several estimators, tried on the same samples of type `S`, whose truth is known.
///
/// Replicate i draws from stream i of the seed, and all sums are exact. So the results are the same
/// on any number of threads, and however the replicates are divided among runs. By default there are
/// 1,000 replicates, and the 10-, 100- and 1,000-year levels are scored.
///
/// ```
/// use floodfreq_core::ReturnPeriod;
/// use floodfreq_distributions::{Continuous, Gumbel};
/// use floodfreq_estimators::MaximumLikelihood;
/// use floodfreq_validation::Study;
///
/// // How often does the 90% interval of a likelihood fit hold the true level?
/// let law = Gumbel::new(100.0, 30.0)?;
/// let results = Study::new("30 years", move |rng| Ok((law.draw(rng, 30), law)))
///     .with_periods(&[ReturnPeriod::annual(100.0)?])
///     .with_replicates(500)
///     .with_intervals("mle", MaximumLikelihood::<Gumbel>::new())
///     .run()?;
/// let coverage = results.methods()[0].levels[0].coverage.unwrap();
/// assert!((coverage.value - 0.9).abs() < 0.05);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
pub struct Study<'a, S> {
    name: String,
    settings: Vec<(String, f64)>,
    generate: Generator<'a, S>,
    methods: Vec<(String, Method<'a, S>)>,
    periods: Vec<ReturnPeriod>,
    confidence: Confidence,
    replicates: usize,
    seed: u64,
    progress: Progress,
}

impl<'a, S> Study<'a, S> {
    /// `generate` draws a sample and its true curve. If it fails, every method fails that replicate.
    pub fn new<T: FrequencyCurve>(
        name: impl Into<String>,
        generate: impl Fn(&mut Stream) -> Result<(S, T)> + Send + Sync + 'a,
    ) -> Self {
        Self::indexed(name, 1000, move |_, rng| generate(rng))
    }

    /// As [`new`](Self::new), for this many replicates that are told their number.
    pub fn indexed<T: FrequencyCurve>(
        name: impl Into<String>,
        replicates: usize,
        generate: impl Fn(usize, &mut Stream) -> Result<(S, T)> + Send + Sync + 'a,
    ) -> Self {
        let generate: Generator<'a, S> = Box::new(move |index, rng, periods, levels| {
            let (sample, truth) = generate(index, rng)?;
            levels.extend(periods.iter().map(|&period| truth.return_level(period)));
            Ok(sample)
        });
        let periods = [0.1, 0.01, 0.001].map(ReturnPeriod::from_exceedance).to_vec();
        Self {
            name: name.into(),
            settings: Vec::new(),
            generate,
            methods: Vec::new(),
            periods,
            confidence: Confidence::default(),
            replicates,
            seed: 0,
            progress: Progress::default(),
        }
    }

    /// Scores an estimator's return levels.
    #[must_use]
    pub fn with_estimator<D: ?Sized>(
        self,
        name: impl Into<String>,
        estimator: impl Estimator<D> + Send + Sync + 'a,
    ) -> Self
    where
        S: Borrow<D>,
    {
        self.with_method(
            name,
            Box::new(move |sample, _, recorder| recorder.levels(&estimator.fit(sample.borrow())?)),
        )
    }

    /// Scores an estimator's return levels and its intervals.
    #[must_use]
    pub fn with_intervals<D: ?Sized>(
        self,
        name: impl Into<String>,
        estimator: impl Estimator<D, Curve: Uncertainty> + Send + Sync + 'a,
    ) -> Self
    where
        S: Borrow<D>,
    {
        self.with_seeded(name, move |sample, _| estimator.fit(sample.borrow()))
    }

    /// As [`with_intervals`](Self::with_intervals), for a bootstrap or a sampler. It is given a seed
    /// that differs between replicates.
    #[must_use]
    pub fn with_seeded<C: Uncertainty>(
        self,
        name: impl Into<String>,
        fit: impl Fn(&S, u64) -> Result<C> + Send + Sync + 'a,
    ) -> Self {
        self.with_method(
            name,
            Box::new(move |sample, seed, recorder| {
                recorder.levels_and_intervals(&fit(sample, seed)?)
            }),
        )
    }

    /// Scores the levels of these periods.
    #[must_use]
    pub fn with_periods(self, periods: &[ReturnPeriod]) -> Self {
        Self { periods: periods.to_vec(), ..self }
    }

    /// Asks for intervals of this confidence.
    #[must_use]
    pub fn with_confidence(self, confidence: Confidence) -> Self {
        Self { confidence, ..self }
    }

    /// Runs this many replicates, up to a billion.
    #[must_use]
    pub fn with_replicates(self, replicates: usize) -> Self {
        Self { replicates, ..self }
    }

    floodfreq_core::seed_and_progress! {
        /// Draws from this seed.
        with_seed;
        /// Calls `callback(done, total)` as replicates finish.
        with_progress;
    }

    /// Notes a number that defines the study, such as the sample size. It is kept with the results,
    /// and those that differ in it do not merge.
    #[must_use]
    pub fn with_setting(mut self, name: impl Into<String>, value: f64) -> Self {
        self.settings.push((name.into(), value));
        self
    }

    fn with_method(mut self, name: impl Into<String>, method: Method<'a, S>) -> Self {
        self.methods.push((name.into(), method));
        self
    }
}

impl<'a> Study<'a, Vec<f64>> {
    /// Every run of `length` consecutive annual maxima, with `benchmark` for the truth (Ribatet and
    /// others, 2007). The runs overlap, so the Monte Carlo errors are too small.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `length` is from 1 to that of the record.
    pub fn on_sub_records(
        maxima: &'a [f64],
        length: usize,
        benchmark: &'a (impl FrequencyCurve + Sync),
    ) -> Result<Self> {
        let n = maxima.len();
        ensure!(
            (1..=n).contains(&length),
            InvalidArgument,
            "a record of {n} years has no sub-record of {length}"
        );
        let window = move |i| {
            maxima
                .windows(length)
                .nth(i)
                .ok_or_else(|| error!(InvalidArgument, "there is no sub-record {i}"))
        };
        Ok(Self::indexed("sub-records", n + 1 - length, move |i, _| {
            Ok((window(i)?.to_vec(), benchmark))
        })
        .with_setting("years", length as f64))
    }
}

impl<'a> Study<'a, Peaks> {
    /// As [`on_sub_records`](Study::on_sub_records), for the peaks of every run of calendar years that
    /// is 90% observed.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless the peaks are dated and there is such a run.
    pub fn on_sub_periods(
        peaks: &'a Peaks,
        years: u16,
        benchmark: &'a (impl FrequencyCurve + Sync),
    ) -> Result<Self> {
        let windows = peaks
            .coverage()
            .map(|coverage| coverage.windows(WaterYear::CALENDAR, years))
            .unwrap_or_default();
        ensure!(
            !windows.is_empty(),
            InvalidArgument,
            "the peaks have no dated period of {years} years"
        );
        let count = windows.len();
        let generate = move |i: usize, _: &mut Stream| {
            Ok((
                peaks.within(
                    windows
                        .get(i)
                        .ok_or_else(|| error!(InvalidArgument, "there is no sub-record {i}"))?,
                )?,
                benchmark,
            ))
        };
        Ok(Self::indexed("sub-records", count, generate).with_setting("years", years.into()))
    }
}

impl<S> fmt::Debug for Study<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Study")
            .field("name", &self.name)
            .field("replicates", &self.replicates)
            .finish_non_exhaustive()
    }
}
