use floodfreq_core::{FrequencyCurve, ReturnPeriod, Warning};
use floodfreq_numerics::private::order::percentile;
use floodfreq_numerics::roots;

use super::Ensemble;

/// The predictive distribution of an [`Ensemble`]: the curve whose probability of exceeding a level
/// is the mean of theirs.
///
/// It counts the uncertainty of the fit as part of the risk, so its high levels are above the
/// median's. A query takes time in proportion to the number of curves.
#[derive(Clone, Debug)]
pub struct Predictive<C>(pub(super) Ensemble<C>);

impl<C: FrequencyCurve> Predictive<C> {
    fn exceedance(&self, level: f64) -> f64 {
        let curves = self.0.curves();
        curves.iter().map(|curve| curve.return_period(level).exceedance()).sum::<f64>()
            / curves.len() as f64
    }
}

impl<C: FrequencyCurve> FrequencyCurve for Predictive<C> {
    fn return_level(&self, period: ReturnPeriod) -> f64 {
        let levels = C::return_level_of_each(self.0.curves(), period);
        let lowest = levels.iter().fold(levels[0], |least, &x| if x < least { x } else { least });
        let highest = levels.iter().fold(levels[0], |most, &x| if x > most { x } else { most });
        // These only guide the search, so a few of the curves do.
        let few: Vec<f64> = levels.iter().copied().step_by(1 + levels.len() / 256).collect();
        let [lower, middle, upper] = [0.25, 0.5, 0.75].map(|p| percentile(&few, p));
        if period.exceedance() == 0.0 || lowest == highest {
            return highest;
        }
        let step = if upper > lower { upper - lower } else { highest - lowest };
        let by_newton = |quick: Box<dyn Fn(f64) -> [f64; 2]>| {
            let gap_and_slope = |level| {
                let [exceedance, density] = quick(level);
                ((period.exceedance() / exceedance).ln(), density / exceedance)
            };
            // The step that follows the last test squares this error.
            roots::newton(gap_and_slope, middle, (lowest, highest), 1e-4 * step).ok()
        };
        let quick =
            C::quick_mean_exceedance(self.0.curves()).filter(|_| (highest - lowest).is_finite());
        if let Some(level) = quick.and_then(by_newton) {
            return level;
        }
        let gap = |level| period.exceedance().ln() - self.exceedance(level).ln();
        // The root lies between the curves' own levels, and at the lowest if there is an atom there.
        roots::increasing(gap, middle, 0.5 * step, (lowest, highest), 1e-9 * step)
            .unwrap_or(if gap(lowest) >= 0.0 { lowest } else { f64::NAN })
    }

    fn return_period(&self, level: f64) -> ReturnPeriod {
        ReturnPeriod::from_exceedance(self.exceedance(level))
    }

    fn covers(&self, period: ReturnPeriod) -> bool {
        self.0.covers(period)
    }

    fn warnings(&self) -> &[Warning] {
        self.0.warnings()
    }
}
