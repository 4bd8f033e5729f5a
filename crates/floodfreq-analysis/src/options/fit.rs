//! The options of `fit`.

use floodfreq_estimators::{LowOutliers, MethodName, ShapePrior, SkewWeighting};

use super::{IntervalName, Law, Occurrence};
use crate::Input;

options! {
    /// The options of `fit`: return levels from one site's annual maxima or peaks, with any historical
    /// floods, trend or rainfall.
    ///
    /// By default a GEV is fitted by L-moments. Over a threshold it is a GPD by maximum likelihood, and
    /// with historical floods the method is Bayes. A report's settings give every other default.
    ///
    /// ```
    /// use floodfreq_analysis::FitOptions;
    /// use floodfreq_core::{FrequencyCurve, ReturnPeriod};
    ///
    /// let gauged = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0];
    /// // Two floods above 450 in the 80 years before the gauge.
    /// let report = FitOptions::new()
    ///     .with_perception_threshold(450.0)
    ///     .with_historical_years(80.0..=80.0)
    ///     .with_historical_count(2)
    ///     .run(&gauged)?;
    /// let curve = report.only()?.curve()?;
    /// assert!(curve.return_level(ReturnPeriod::annual(75.0)?) > 450.0);
    /// # Ok::<(), floodfreq_core::Error>(())
    /// ```
    pub struct FitOptions [
        levels: LevelOptions = level_options,
        period: YearOptions = year_options,
        coverage: CoverageOptions = coverage_options,
        peaks: PeakOptions = peak_options,
        history: HistoryOptions = history_options
    ] {
        /// Fits each of these families, and sets them side by side. The site's own results are the first's.
        distribution, with_distributions: list Vec<Law>;
        /// Makes the site's results the average of the families, weighted by their AIC. With none named they
        /// are the GEV, the generalised logistic and normal, and the log-Pearson III.
        average, with_average: flag bool;
        /// Fits by this method.
        method, with_method: value MethodName;
        /// Finds intervals in this way. By default a likelihood has its profile, and other fits a
        /// bootstrap.
        interval, with_interval: value IntervalName;
        /// Gives the shape this prior, in a likelihood or a posterior.
        shape_prior, with_shape_prior: value ShapePrior;
        /// Says which low annual maxima are censored. By default only zeros are, a fit by moments gives
        /// them a mass of their own, and Bulletin 17C makes its test.
        low_outliers, with_low_outliers: value LowOutliers;
        /// Leaves the uncertainty of the rate of peaks out of the intervals.
        known_rate, with_known_rate: flag bool;
        /// Says how the number of peaks varies from year to year.
        occurrence, with_occurrence: value Occurrence;
        /// Sets the number of bootstrap replicates.
        replicates, with_replicates: value usize;
        /// Sets the effective number of posterior draws to reach.
        effective_draws, with_effective_draws: value usize;
        /// Sets the seed of the random numbers.
        seed, with_seed: value u64;

        /// Gives Bulletin 17C a regional skew of the base-10 logarithms, and its standard error.
        regional_skew, with_regional_skew: value (f64, f64);
        /// Says how that joins the station's skew.
        skew_weighting, with_skew_weighting: value SkewWeighting;
        /// Has Bulletin 17C keep the peaks that the USGS marks as regulated or urban, as the other methods do.
        keep_regulated, with_keep_regulated: flag bool;

        /// Makes the location linear in these covariates. A date counts as a decimal year.
        location_covariate, with_location_covariate: names Vec<String>;
        /// Makes the logarithm of the scale linear in these covariates.
        scale_covariate, with_scale_covariate: names Vec<String>;
        /// Gives the return levels at these values of the covariates, and not at those of the latest row.
        at, with_at: into Vec<(String, f64)>;

        /// Gives the gradex: in mm if there is an area, and otherwise in the unit of the flows.
        gradex, with_gradex: value f64;
        /// Estimates the gradex from this rain in mm: a daily or hourly record, or its annual maxima.
        rain, with_rain: into Input;
        /// Takes the rain from this column, of the flows' own file unless it has another. By default it is the one
        /// that is named as rain.
        rain_column, with_rain_column: into String;
        /// Takes the rain of these months alone. By default they are the floods' season.
        rain_season, with_rain_season: value (u8, u8);
        /// Gives the catchment's area in km², which turns rain into flow.
        area, with_area: value f64;
        /// Gives the duration of the rain. By default it is the median time that a flood spends above half its peak.
        rain_hours, with_rain_hours: value f64;
        /// Gives a flood's peak over its mean flow in those hours. By default it is the record's mean.
        peak_ratio, with_peak_ratio: value f64;
        /// Sets the mean recurrence, in years, beyond which floods grow as the rain does.
        pivot, with_pivot: value f64;
        /// Fits the scale below the pivot by the likelihood of the whole law, so that it depends on the gradex.
        joint_likelihood, with_joint_likelihood: flag bool;
    }
}

for_sites!(FitOptions);

impl FitOptions {
    /// Fits this family, GRADEX or AGREGEE.
    #[must_use]
    pub fn with_distribution(self, law: impl Into<Law>) -> Self {
        self.with_distributions([law])
    }
}
