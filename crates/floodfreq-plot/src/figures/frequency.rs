use floodfreq_core::{Confidence, FrequencyCurve, Result, ReturnPeriod, Uncertainty};
use floodfreq_estimators::{Evidence, Flood, PlottingPosition};

use super::floods::Placed;
use super::steps;
use crate::drawing::{Mark, Point};
use crate::{Axis, Figure};

/// Return levels on a Gumbel axis: any number of curves, their intervals, and the floods that were seen.
///
/// ```
/// use floodfreq_core::ReturnPeriod;
/// use floodfreq_distributions::Gev;
/// use floodfreq_plot::ReturnLevels;
///
/// let figure = ReturnLevels::new(Some("m3/s"))
///     .with_range(ReturnPeriod::annual(2.0)?, ReturnPeriod::annual(1000.0)?)
///     .with_curve("Today", &Gev::new(100.0, 30.0, 0.1)?)
///     .with_curve("With the dam", &Gev::new(70.0, 25.0, 0.15)?)
///     .into_figure();
/// assert!(figure.to_svg().contains("With the dam"));
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ReturnLevels {
    figure: Figure,
    periods: Vec<ReturnPeriod>,
}

impl ReturnLevels {
    /// Empty axes, for flows in this unit. Curves run from 1.05 to 1,000 years.
    pub fn new(unit: Option<&str>) -> Self {
        Self {
            figure: Figure::new(Axis::return_period(), Axis::flow("Discharge", unit)),
            periods: periods_between(1.05, 1000.0),
        }
    }

    /// Draws the curves that are added after this between these periods.
    #[must_use]
    pub fn with_range(self, shortest: ReturnPeriod, longest: ReturnPeriod) -> Self {
        Self {
            periods: periods_between(shortest.to_annual().years(), longest.to_annual().years()),
            ..self
        }
    }

    /// Adds a curve.
    #[must_use]
    pub fn with_curve(self, label: &str, curve: &(impl FrequencyCurve + ?Sized)) -> Self {
        let points =
            self.periods.iter().map(|&period| (period.years(), curve.return_level(period)));
        Self { figure: self.figure.with_line(label, points), ..self }
    }

    /// Adds a curve in the band of its intervals.
    ///
    /// # Errors
    ///
    /// Those of [`Uncertainty::intervals`].
    pub fn with_intervals(
        self,
        label: &str,
        curve: &(impl Uncertainty + ?Sized),
        confidence: Confidence,
    ) -> Result<Self> {
        let intervals = curve.intervals(&self.periods, confidence)?;
        let label = format!(
            "{label}, with its {}% interval",
            (1e6 * confidence.probability()).round() / 1e4
        );
        let estimates = self
            .periods
            .iter()
            .zip(&intervals)
            .map(|(&period, interval)| (period.years(), curve.return_level(period), interval));
        Ok(Self { figure: self.figure.with_estimates(&label, estimates), ..self })
    }

    /// Adds the gauged and the historical floods, at the positions of Hirsch and Stedinger with Cunnane's
    /// spacing. A flood that is known only within an interval has a bar, and a bound an arrow.
    #[must_use]
    pub fn with_floods(self, evidence: &Evidence) -> Self {
        Self { figure: self.figure.with_floods(&Placed::by_rank(evidence)), ..self }
    }

    /// The finished figure.
    pub fn into_figure(self) -> Figure {
        self.figure
    }
}

/// Evenly spaced on a Gumbel axis.
pub(super) fn periods_between(shortest: f64, longest: f64) -> Vec<ReturnPeriod> {
    let variate = |years: f64| ReturnPeriod::from_exceedance(years.recip()).rate().ln();
    steps(variate(shortest), variate(longest), 48)
        .filter_map(|y| {
            ReturnPeriod::annual(ReturnPeriod::from_rate(y.exp()).to_annual().years()).ok()
        })
        .collect()
}

fn exact_floods(evidence: &Evidence) -> impl Iterator<Item = (f64, ReturnPeriod)> {
    let floods = evidence.empirical_periods(PlottingPosition::CUNNANE).into_iter();
    floods.filter_map(
        |(flood, period)| {
            if let Flood::Exact(value) = flood { Some((value, period)) } else { None }
        },
    )
}

/// The probability plot: for each exact flood, the curve's chance that a year stays below it against the
/// empirical one.
pub fn pp(curve: &(impl FrequencyCurve + ?Sized), evidence: &Evidence) -> Figure {
    let points = exact_floods(evidence).map(|(value, period)| {
        (1.0 - period.exceedance(), 1.0 - curve.return_period(value).exceedance())
    });
    let axis = |kind: &str| {
        Axis::linear(format!("{kind} probability of no exceedance in a year")).with_range(0.0, 1.0)
    };
    Figure::new(axis("Empirical"), axis("Fitted")).with_diagonal("Perfect fit", &[(0.0, 1.0)]).with(
        Mark::Observed,
        "Floods",
        points,
    )
}

/// The quantile plot: each exact flood against the curve's level for its empirical return period.
pub fn qq(
    curve: &(impl FrequencyCurve + ?Sized),
    evidence: &Evidence,
    unit: Option<&str>,
) -> Figure {
    let points: Vec<Point> =
        exact_floods(evidence).map(|(value, period)| (curve.return_level(period), value)).collect();
    let figure =
        Figure::new(Axis::flow("Fitted discharge", unit), Axis::flow("Observed discharge", unit));
    figure.with_diagonal("Perfect fit", &points).with(Mark::Observed, "Floods", points)
}
