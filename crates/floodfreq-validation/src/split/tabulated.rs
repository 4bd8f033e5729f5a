use floodfreq_core::{FrequencyCurve, Result, ReturnPeriod, ensure};
use floodfreq_estimators::Ensemble;
use floodfreq_numerics::private::order;
use ndarray::ArrayView2;

/// A curve that is known only by some of its levels, such as the output of another program.
///
/// It is straight on Gumbel paper between them, and beyond the ends.
///
/// ```
/// use floodfreq_core::{FrequencyCurve, ReturnPeriod};
/// use floodfreq_validation::TabulatedCurve;
///
/// // The table of another program, to be scored beside ours.
/// let periods = [ReturnPeriod::annual(10.0)?, ReturnPeriod::annual(100.0)?];
/// let curve = TabulatedCurve::new(&periods, &[300.0, 450.0])?;
/// assert!((10.0..100.0).contains(&curve.return_period(400.0).years()));
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct TabulatedCurve {
    variates: Vec<f64>,
    levels: Vec<f64>,
}

impl TabulatedCurve {
    /// From periods and their levels.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless there are two or more of each, and both are finite and increasing.
    pub fn new(periods: &[ReturnPeriod], levels: &[f64]) -> Result<Self> {
        let variates: Vec<f64> = periods.iter().map(|period| -period.rate().ln()).collect();
        let rising = |values: &[f64]| {
            values.is_sorted_by(|a, b| a < b) && values.iter().all(|x| x.is_finite())
        };
        ensure!(
            levels.len() == periods.len()
                && levels.len() > 1
                && rising(&variates)
                && rising(levels),
            InvalidArgument,
            "a tabulated curve needs two or more levels that increase with their periods, not {levels:?}"
        );
        Ok(Self { variates, levels: levels.to_vec() })
    }

    /// An ensemble from draws of the level of each period, one period a column. Its predictive
    /// distribution is that of a level drawn at a random period, so the columns need not be paired.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new), once each column is sorted.
    pub fn ensemble(
        periods: &[ReturnPeriod],
        draws: ArrayView2<'_, f64>,
    ) -> Result<Ensemble<Self>> {
        let mut columns: Vec<Vec<f64>> =
            draws.columns().into_iter().map(|column| column.to_vec()).collect();
        columns.iter_mut().for_each(|column| order::sort(column));
        let curve = |row: usize| {
            Self::new(periods, &columns.iter().map(|column| column[row]).collect::<Vec<_>>())
                .map(Some)
        };
        Ensemble::new((0..draws.nrows()).map(curve).collect::<Result<Vec<_>>>()?)
    }
}

fn interpolate(from: &[f64], to: &[f64], x: f64) -> f64 {
    let i = from.partition_point(|&known| known < x).clamp(1, from.len() - 1);
    to[i - 1] + (to[i] - to[i - 1]) * (x - from[i - 1]) / (from[i] - from[i - 1])
}

impl FrequencyCurve for TabulatedCurve {
    fn return_level(&self, period: ReturnPeriod) -> f64 {
        interpolate(&self.variates, &self.levels, -period.rate().ln())
    }

    fn return_period(&self, level: f64) -> ReturnPeriod {
        ReturnPeriod::from_rate((-interpolate(&self.levels, &self.variates, level)).exp())
            .to_annual()
    }
}
