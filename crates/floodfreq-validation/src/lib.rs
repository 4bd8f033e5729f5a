//! Scores for any estimator, ours or yours.
//!
//! A [`Study`] simulates samples whose truth is known. A [`Comparison`] splits real records, whose
//! truth is not. Either takes anything that implements `Estimator`, as a closure does.
//!
//! ```
//! use floodfreq_core::ReturnPeriod;
//! use floodfreq_distributions::{Continuous, Gev, Gumbel};
//! use floodfreq_estimators::MethodOfLMoments;
//! use floodfreq_validation::Study;
//!
//! let law = Gev::new(100.0, 30.0, 0.2)?;
//! let results = Study::new("heavy tail", move |rng| Ok((law.draw(rng, 30), law)))
//!     .with_periods(&[ReturnPeriod::annual(100.0)?])
//!     .with_estimator("GEV", MethodOfLMoments::<Gev>::new())
//!     .with_estimator("Gumbel", |x: &[f64]| MethodOfLMoments::<Gumbel>::new().fit(x))
//!     .run()?;
//! let gumbel = &results.methods()[1];
//! assert!(gumbel.levels[0].nbias.value < -0.1);
//! # Ok::<(), floodfreq_core::Error>(())
//! ```

mod split;
mod study;

pub use split::{Calibration, Comparison, Index, Scores, Split, TabulatedCurve};
pub use study::{Difference, LevelScores, Measured, MethodScores, Results, Shard, Study};

fn check_names<M>(methods: &[(String, M)]) -> floodfreq_core::Result<()> {
    let names: Vec<&String> = methods.iter().map(|(name, _)| name).collect();
    floodfreq_core::ensure!(
        !names.is_empty() && (1..names.len()).all(|i| !names[..i].contains(&names[i])),
        InvalidArgument,
        "there must be an estimator, and each needs a name of its own: {names:?}"
    );
    Ok(())
}
