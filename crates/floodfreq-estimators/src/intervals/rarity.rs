use floodfreq_core::{Confidence, Interval, Result, ReturnPeriod, Uncertainty, Warning, ensure};
use floodfreq_numerics::roots;

/// The Gumbel variates, y = −ln(floods a year), of the commonest and the rarest floods that are
/// searched: twenty a year, and one in a billion years.
const COMMONEST: f64 = -3.0;
const RAREST: f64 = 20.72;

/// How rare a flow is, and how sure that is.
///
/// The limits invert the curve's intervals exactly: they bound the return periods whose interval
/// holds the flow. So the upper limit of the 100-year flood has 100 years as its lower limit.
///
/// ```
/// use floodfreq_distributions::Gumbel;
/// use floodfreq_estimators::{Confidence, MaximumLikelihood, Rarity, ReturnPeriod, Uncertainty};
///
/// let maxima = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0, 284.0, 155.0];
/// let fit = MaximumLikelihood::<Gumbel>::new().fit(&maxima)?;
/// let confidence = Confidence::new(0.9)?;
/// let flow = fit.interval(ReturnPeriod::annual(100.0)?, confidence)?.upper();
/// let rarity = Rarity::new(&fit, flow, confidence)?;
/// assert!((rarity.lower().years() - 100.0).abs() < 1e-4);
/// assert!(rarity.period().years() > 100.0);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Rarity {
    period: ReturnPeriod,
    lower: ReturnPeriod,
    upper: ReturnPeriod,
    warnings: Vec<Warning>,
}

impl Rarity {
    /// The rarity of `flow` on any curve that has intervals.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless the flow is finite; those of [`Uncertainty::interval`].
    pub fn new(
        curve: &(impl Uncertainty + ?Sized),
        flow: f64,
        confidence: Confidence,
    ) -> Result<Self> {
        ensure!(flow.is_finite(), InvalidArgument, "a flow must be finite, not {flow}");
        Search { curve: &curve, flow, confidence }.run()
    }

    /// The flow's annual return period. It is infinite above the curve's upper bound.
    pub fn period(&self) -> ReturnPeriod {
        self.period
    }

    /// The period whose upper limit is the flow. It is one year if the flow may come every year.
    pub fn lower(&self) -> ReturnPeriod {
        self.lower
    }

    /// The period whose lower limit is the flow. It is infinite, with a warning, if the lower
    /// limits have not reached the flow by a billion years.
    pub fn upper(&self) -> ReturnPeriod {
        self.upper
    }

    /// What to know about the limits, beyond the warnings of the curve.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

struct Search<'a> {
    curve: &'a dyn Uncertainty,
    flow: f64,
    confidence: Confidence,
}

impl Search<'_> {
    fn run(&self) -> Result<Rarity> {
        let period = self.curve.return_period(self.flow).to_annual();
        // Intervals are surest to exist for ordinary periods, so the search starts among those.
        let start = (-period.rate().ln()).clamp(-1.0, 7.0);
        let mut warnings = Vec::new();
        let mut limit = |side| -> Result<ReturnPeriod> {
            let y = self.crossing(side, start)?;
            if y.is_finite() {
                Warning::add_to(&mut warnings, self.interval(y)?.warnings());
            }
            Ok(period_at(y).to_annual())
        };
        let lower = limit(Interval::upper)?;
        let upper = limit(Interval::lower)?;
        if upper.years().is_infinite() {
            warnings.push(Warning::UnboundedPeriod { flow: self.flow });
        }
        Ok(Rarity { period, lower, upper, warnings })
    }

    fn interval(&self, y: f64) -> Result<Interval> {
        self.curve.interval(period_at(y), self.confidence)
    }

    /// How far one side of the interval at y lies above the flow. Below a threshold there are no
    /// limits, and both count as lower than the flow.
    fn gap(&self, side: fn(&Interval) -> f64, y: f64) -> Result<f64> {
        let interval = self.interval(y)?;
        let is_known = interval.lower() > f64::NEG_INFINITY;
        Ok(if is_known { side(&interval) - self.flow } else { f64::NEG_INFINITY })
    }

    /// The y nearest to `start` at which one side of the interval is the flow, or ±∞ if there is none.
    ///
    /// The strides stay short, since a limit need not rise for ever and a far one may fail.
    fn crossing(&self, side: fn(&Interval) -> f64, start: f64) -> Result<f64> {
        const LONGEST_STRIDE: f64 = 2.0;
        const SHORTEST_STRIDE: f64 = 1e-3;
        let is_above = self.gap(side, start)? > 0.0;
        let (direction, end) = if is_above { (-1.0, COMMONEST) } else { (1.0, RAREST) };
        let mut near = start;
        let mut stride = 0.5;
        while near != end {
            let far = (near + direction * stride).clamp(COMMONEST, RAREST);
            match self.gap(side, far) {
                Ok(gap) if (gap > 0.0) != is_above => return self.between(side, near, far),
                Ok(_) => {
                    near = far;
                    stride = (1.5 * stride).min(LONGEST_STRIDE);
                }
                Err(error) if stride < SHORTEST_STRIDE => return Err(error),
                Err(_) => stride *= 0.25,
            }
        }
        Ok(direction * f64::INFINITY)
    }

    fn between(&self, side: fn(&Interval) -> f64, near: f64, far: f64) -> Result<f64> {
        const TOLERANCE: f64 = 1e-9;
        let mut failure = None;
        let gap = |y| {
            self.gap(side, y).unwrap_or_else(|error| {
                failure = Some(error);
                f64::NAN
            })
        };
        let root = roots::bracketed(gap, near, far, TOLERANCE);
        let root = root.map_err(|error| failure.unwrap_or(error))?;
        // The limit is above the flow all the way down to the threshold, so no period is too short.
        let at_threshold = self.gap(side, root - 10.0 * TOLERANCE)? == f64::NEG_INFINITY;
        Ok(if at_threshold { f64::NEG_INFINITY } else { root })
    }
}

fn period_at(y: f64) -> ReturnPeriod {
    ReturnPeriod::from_rate((-y).exp())
}
