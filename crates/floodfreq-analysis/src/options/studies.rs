//! The options of the Monte Carlo studies.

use floodfreq_estimators::{FamilyName, MethodName};
use floodfreq_regional::RegionalMethod;

use super::IntervalName;

options! {
    /// The options of `study gev` and `study gpd`: at-site estimators, scored on simulated samples.
    ///
    /// ```
    /// use floodfreq_analysis::{FamilyName, MethodName, StudyOptions};
    ///
    /// let report = StudyOptions::new()
    ///     .with_distribution(FamilyName::Gev)
    ///     .with_methods([MethodName::LMoments, MethodName::MaximumLikelihood])
    ///     .with_sizes([20, 50])
    ///     .with_shapes([0.2])
    ///     .with_replicates(200)
    ///     .run()?;
    /// // One study for each size and shape.
    /// assert_eq!(report.summary.results.len(), 2);
    /// # Ok::<(), floodfreq_core::Error>(())
    /// ```
    pub struct StudyOptions [run: ReplicateOptions = replicate_options] {
        /// Studies the GEV, on annual maxima with location 100 and scale 30, or the GPD, on excesses that
        /// come at one a year. The default is the GEV.
        distribution, with_distribution: value FamilyName;
        /// Sets the sample sizes.
        sizes, with_sizes: into Vec<usize>;
        /// Sets the true shapes.
        shapes, with_shapes: into Vec<f64>;
        /// Scores these estimators.
        methods, with_methods: into Vec<MethodName>;
        /// Scores intervals too: by this method, or for `None` by each estimator's default.
        interval, with_interval: value Option<IntervalName>;
        /// Sets the number of replicates of each bootstrap.
        bootstrap_replicates, with_bootstrap_replicates: value usize;
        /// Scores the levels of these return periods, in years. For the GPD they are mean recurrences.
        return_periods, with_return_periods: into Vec<f64>;
        /// Sets the probability that a value is wrongly recorded as ten times its size.
        contamination, with_contamination: value f64;
    }
}

impl StudyOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }
}

options! {
    /// The options of `study regional`: regional estimators, scored on the simulated regions of Ribatet
    /// and others (2007).
    ///
    /// ```
    /// use floodfreq_analysis::{RegionalMethod, RegionalStudyOptions};
    ///
    /// let options = RegionalStudyOptions::new().with_methods([RegionalMethod::IndexFlood]).with_replicates(20);
    /// let report = options.with_target_size(10).run()?;
    /// assert_eq!(report.summary.results[0].methods().len(), 1);
    /// # Ok::<(), floodfreq_core::Error>(())
    /// ```
    pub struct RegionalStudyOptions [run: ReplicateOptions = replicate_options] {
        /// Simulates this kind of region, from 1 to 6.
        configuration, with_configuration: value usize;
        /// Sets the number of peaks at the target site.
        target_size, with_target_size: value usize;
        /// Scores these estimators.
        methods, with_methods: into Vec<RegionalMethod>;
        /// Takes the setting of the published tables: an exact area at the target, H1 below 1, and the
        /// variance of the fitted mean.
        as_published, with_as_published: flag bool;
        /// Sets the length of each chain, with its burn-in of 2,000.
        iterations, with_iterations: value usize;
    }
}

impl RegionalStudyOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }
}
