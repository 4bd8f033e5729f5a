//! The options of the other analyses of one site.

use floodfreq_estimators::TailKind;
use floodfreq_markov::{Margins, Model};

use super::{DesignForm, TailMethod};

options! {
    /// The options of `extract`: the annual maxima or the peaks that `fit` would use.
    ///
    /// The report's [CSV](crate::Report::write_csv) can be read back as the input of any analysis.
    ///
    /// ```
    /// use floodfreq_analysis::ExtractOptions;
    ///
    #[doc = example_daily_flows!()]
    /// let report = ExtractOptions::new().with_events_per_year(2.0).run(daily_flows)?;
    /// assert_eq!(report.only()?.values().len(), 2 * 20);
    /// # Ok::<(), floodfreq_core::Error>(())
    /// ```
    pub struct ExtractOptions [
        period: YearOptions = year_options,
        coverage: CoverageOptions = coverage_options,
        peaks: PeakOptions = peak_options
    ] {}
}

options! {
    /// The options of `inspect`: what a file holds, its gaps, tests for trend and change, and a scan of thresholds.
    ///
    /// The scan starts from the threshold or the number of events a year that is given, or else from five a year.
    ///
    /// ```
    /// use floodfreq_analysis::InspectOptions;
    ///
    #[doc = example_annual_maxima!()]
    /// let report = InspectOptions::new().run(&maxima)?;
    /// assert_eq!(report.only()?.values, 40);
    /// println!("{report}");
    /// # Ok::<(), floodfreq_core::Error>(())
    /// ```
    pub struct InspectOptions [
        period: YearOptions = year_options,
        coverage: CoverageOptions = coverage_options,
        peaks: PeakOptions = peak_options
    ] {
        /// Sets the seed of the random numbers.
        seed, with_seed: value u64;
    }
}

options! {
    /// The options of `tail`: the slope of the tail, from the largest floods.
    ///
    /// ```
    /// use floodfreq_analysis::TailOptions;
    ///
    #[doc = example_annual_maxima!()]
    /// // The slope of the fifteen largest floods.
    /// let report = TailOptions::new().with_k(15).with_return_periods([100.0]).run(&maxima)?;
    /// assert!(report.only()?.return_levels[0].estimate > Some(200.0));
    /// # Ok::<(), floodfreq_core::Error>(())
    /// ```
    pub struct TailOptions [
        levels: LevelOptions = level_options,
        period: YearOptions = year_options,
        coverage: CoverageOptions = coverage_options,
        peaks: PeakOptions = peak_options
    ] {
        /// Takes the slope from this many of the largest floods. By default it is the number with the
        /// least mean squared error, where the plot and the method have one.
        k, with_k: value usize;
        /// Sets the kind of tail, and so of quantile plot.
        tail, with_tail: value TailKind;
        /// Takes the return levels from this slope.
        method, with_method: value TailMethod;
        /// Says that overbank flow flattens the floods above this one, so that one slope is fitted below
        /// it and one above.
        flooding_level, with_flooding_level: value f64;
        /// Carries the lower slope on through that level, for the floods that the river would have had between
        /// higher banks.
        undistorted, with_undistorted: flag bool;
        /// Takes a flood that reaches this flow as known only to have exceeded it, as at the top of a gauge.
        censored_above, with_censored_above: value f64;
        /// Sets the number of bootstrap replicates. There are intervals if this or a level is given.
        replicates, with_replicates: value usize;
        /// Sets the seed of the random numbers.
        seed, with_seed: value u64;
    }
}

options! {
    /// The options of `markov`: an extremal Markov chain, fitted to every flow above a threshold.
    ///
    /// ```
    /// use floodfreq_analysis::MarkovOptions;
    ///
    #[doc = example_daily_flows!()]
    /// // With no replicates there are no intervals, which take most of the time.
    /// let report = MarkovOptions::new().with_threshold(30.0).with_replicates(0).run(daily_flows)?;
    /// // A flood is above the threshold for several days.
    /// assert!(report.only()?.details.chain.extremal_index < 1.0);
    /// # Ok::<(), floodfreq_core::Error>(())
    /// ```
    pub struct MarkovOptions [
        levels: LevelOptions = level_options,
        period: YearOptions = year_options
    ] {
        /// Models every flow above this one. It must be given.
        threshold, with_threshold: value f64;
        /// Uses this dependence between successive flows, and not the one with the least AIC.
        model, with_model: value Model;
        /// Fits the law of one exceedance in this way. By default it is joint only where that agrees with
        /// two-stage.
        margins, with_margins: value Margins;
        /// Makes each flow depend on the one this many steps before.
        lag, with_lag: value usize;
        /// Sets the number of block-bootstrap replicates behind the intervals, or 0 for none.
        replicates, with_replicates: value usize;
        /// Simulates this many years from the chain, and sets their floods' shape beside the record's.
        simulated_years, with_simulated_years: value usize;
        /// Sets the seed of the random numbers.
        seed, with_seed: value u64;
        /// First averages the record over steps of this many days, as an irregular one needs.
        step, with_step: value f64;
    }
}

options! {
    /// The options of `hydrograph`: the shape and duration of floods, and design hydrographs.
    ///
    /// ```
    /// use floodfreq_analysis::HydrographOptions;
    ///
    #[doc = example_daily_flows!()]
    /// let options = HydrographOptions::new().with_design(true).with_return_periods([100.0]);
    /// let report = options.run(daily_flows)?;
    /// let flood = &report.only()?.design[0];
    /// assert!(flood.flows.iter().all(|step| step.flow <= flood.peak));
    /// # Ok::<(), floodfreq_core::Error>(())
    /// ```
    pub struct HydrographOptions [
        period: YearOptions = year_options,
        coverage: CoverageOptions = coverage_options
    ] {
        /// Sets the days on each side of a peak that belong to its flood.
        window, with_window: value f64;
        /// Sets the durations of the QdF model, in days.
        durations, with_durations: into Vec<f64>;
        /// Gives the design floods of these return periods, in years.
        return_periods, with_return_periods: into Vec<f64>;
        /// Makes the design hydrographs the report's CSV. The next three options do so too.
        design, with_design: flag bool;
        /// Gives the design floods these peaks, one for each return period if those are given. By default they are
        /// the levels of the default `fit`.
        peak, with_peak: into Vec<f64>;
        /// Gives them this shape. By default it is the formula that is nearest to the mean flood.
        form, with_form: into DesignForm;
        /// Sets them on this flow. By default it is the one from which the median flood rises.
        base_flow, with_base_flow: value f64;
        /// Also says how rare each of these peak flows is.
        flow, with_flow: into Vec<f64>;
        /// First averages the record over steps of this many days, as an irregular one needs.
        step, with_step: value f64;
    }
}

for_sites!(ExtractOptions, InspectOptions, TailOptions, MarkovOptions, HydrographOptions);
