use std::f64::consts::LN_10;

use floodfreq_core::{
    Confidence, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty, Warning, ensure,
};
use floodfreq_distributions::{Continuous, LogPearson3};

use super::algorithm::{Algorithm, Pull};
use super::grid::Grid;
use super::limits::Nested;
use super::record::Record;
use super::{
    Bulletin17c, GrubbsBeck, LowOutliers, Moments, RegionalSkew, covariance, positions, skew,
};
use crate::intervals::{check_estimates, check_period};
use crate::private::Remembered;
use crate::{Flood, Observation};

/// A log-Pearson III that was fitted by [`Bulletin17c`]: a [`FrequencyCurve`] with Cohn's confidence limits.
#[derive(Clone, Debug)]
pub struct Bulletin17cFit {
    observations: Vec<Observation>,
    threshold: Option<f64>,
    has_tested_outliers: bool,
    record: Record,
    station_skew: f64,
    station_mse: f64,
    regional: Option<RegionalSkew>,
    moments: Moments,
    law: LogPearson3,
    /// Each with its share of the limits.
    grids: Remembered<Vec<(f64, Nested)>>,
    warnings: Vec<Warning>,
}

impl Bulletin17cFit {
    pub(super) fn new(
        options: &Bulletin17c,
        observations: &[Observation],
        warnings: &[Warning],
    ) -> Result<Self> {
        observations.iter().try_for_each(Observation::check)?;
        let chosen = match options.low_outliers {
            LowOutliers::Test => GrubbsBeck::of_observations(observations).threshold(),
            LowOutliers::None => None,
            LowOutliers::Below(flow) => {
                ensure!(
                    flow.is_finite(),
                    InvalidArgument,
                    "low outliers lie below a flow, not below {flow}"
                );
                Some(flow).filter(|&flow| flow > 0.0)
            }
        };
        let has_tested_outliers = options.low_outliers == LowOutliers::Test && chosen.is_some();
        let threshold = chosen.or_else(|| above_zeros(observations));
        let record = Record::new(observations, threshold)?;

        let algorithm = Algorithm::new(&record);
        let station = algorithm.settle(algorithm.start(), Pull::default())?;
        let grid = || Grid::new(&record.perceptions, station);
        let station_mse = skew::mean_squared_error(&record, has_tested_outliers, station, grid)?;
        let moments = match options.regional {
            Some(regional) => {
                let share = regional.share(&record, station, station_mse);
                algorithm.settle(station, Pull { share, skew: regional.skew() })?
            }
            None => station,
        };
        let law = LogPearson3::new(moments.mean, moments.sd, moments.skew)?;
        let mut warnings = warnings.to_vec();
        Warning::add_to(&mut warnings, doubts(&law, &record));
        Warning::add_to(&mut warnings, mostly_censored(observations, threshold));
        Ok(Self {
            observations: observations.to_vec(),
            threshold,
            has_tested_outliers,
            record,
            station_skew: station.skew,
            station_mse,
            regional: options.regional,
            moments,
            law,
            grids: Remembered::default(),
            warnings,
        })
    }

    /// The fitted law. Its shape is the skew that was used.
    pub fn distribution(&self) -> &LogPearson3 {
        &self.law
    }

    /// The skew of the station's floods alone.
    pub fn station_skew(&self) -> f64 {
        self.station_skew
    }

    /// Its mean squared error.
    pub fn station_skew_mse(&self) -> f64 {
        self.station_mse
    }

    /// The flow below which years were censored, if any were.
    pub fn low_outlier_threshold(&self) -> Option<f64> {
        self.threshold
    }

    /// The years as they were given, before any were censored.
    pub fn observations(&self) -> &[Observation] {
        &self.observations
    }

    /// The plotting position of each [observation](Self::observations), as an annual exceedance probability
    /// (Hirsch and Stedinger, 1987). A year that is known only to lie below a flow has none.
    ///
    /// Between two thresholds, the i-th of n floods stands at (i − a) / (n + 1 − 2a). The Bulletin's `a` is 0.
    pub fn plotting_positions(&self, a: f64) -> Vec<Option<f64>> {
        positions::exceedances(&self.observations, a)
    }

    /// The sampling error of the moments, if `law` is the true one.
    fn grid(&self, law: Moments) -> Result<Grid> {
        let own = Grid::new(&self.record.perceptions, law)?;
        let Some(regional) = self.regional else { return Ok(own) };
        let mse =
            skew::mean_squared_error(&self.record, self.has_tested_outliers, law, || Ok(own))?;
        Ok(own.weighted(regional.station_share(mse), regional.sd()))
    }

    /// Near a skew of zero, PeakFQ interpolates between the limits on either side.
    fn nested_grids(&self) -> Result<Vec<(f64, Nested)>> {
        let skew = self.moments.skew;
        let edge = covariance::LEAST_SKEW;
        let upper_share = 0.5 + 0.5 * skew / edge;
        let parts = if skew.abs() < edge {
            vec![(1.0 - upper_share, -edge), (upper_share, edge)]
        } else {
            vec![(1.0, skew)]
        };
        let nested = |(share, skew)| {
            Ok((share, Nested::new(Moments { skew, ..self.moments }, |law| self.grid(law))?))
        };
        parts.into_iter().map(nested).collect()
    }
}

/// If there are zeros, the least positive gauged flood or bound.
fn above_zeros(observations: &[Observation]) -> Option<f64> {
    let uppers = || observations.iter().map(|own| own.flood().bounds().1);
    let least = uppers().filter(|&upper| upper > 0.0).fold(f64::MAX, f64::min);
    observations.iter().any(|own| own.flood() == Flood::Exact(0.0)).then_some(least)
}

/// The test for low outliers stops at the median, and PeakFQ gives no curve for a record that is drier.
fn mostly_censored(observations: &[Observation], threshold: Option<f64>) -> Option<Warning> {
    let threshold = threshold?;
    let gauged = || observations.iter().filter(|own| own.is_gauged());
    let years = gauged().count();
    let censored = gauged().filter(|own| own.flood().bounds().1 < threshold).count();
    (2 * censored > years + 1).then_some(Warning::MostlyCensored { censored, years })
}

fn doubts(law: &LogPearson3, record: &Record) -> impl Iterator<Item = Warning> + use<> {
    /// The range for which the Bulletin's errors and limits hold.
    const MOST_SKEW: f64 = 1.4;
    let skew = law.shape();
    let largest = 10f64.powf(record.exact.iter().copied().fold(f64::NEG_INFINITY, f64::max));
    let bound = *law.support().end();
    let doubts = [
        (skew.abs() > MOST_SKEW).then_some(Warning::ExtremeSkew { skew }),
        (0.5 * skew * law.scale() * LN_10 >= 1.0).then_some(Warning::InfiniteMean { shape: skew }),
        (largest > bound)
            .then_some(Warning::BoundExcludesObservation { bound, observation: largest }),
    ];
    doubts.into_iter().flatten()
}

impl FrequencyCurve for Bulletin17cFit {
    floodfreq_core::curve_with_warnings!(|own| own.law, &own.warnings);
}

impl Uncertainty for Bulletin17cFit {
    fn interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
        check_period(period)?;
        let mut lower = 0.0;
        let mut upper = 0.0;
        for (share, nested) in self.grids.get(|| self.nested_grids())? {
            let limits = nested.limits(period, confidence)?;
            lower += share * limits[0];
            upper += share * limits[1];
        }
        ensure!(
            (lower + upper).is_finite(),
            NoSolution,
            "the limits of this period are not defined"
        );
        let interval = Interval::new(10f64.powf(lower), 10f64.powf(upper));
        Ok(check_estimates(self, &[period], vec![interval]).remove(0))
    }
}
