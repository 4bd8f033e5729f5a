use std::fmt;
use std::sync::Arc;

use floodfreq_core::{Result, Warning, ensure};
use floodfreq_distributions::{Continuous, Gpd};
use floodfreq_numerics::linalg;
use floodfreq_numerics::private::order;
use floodfreq_numerics::private::search::Summit;
use floodfreq_series::{Record, Time};
use ndarray::{Array2, Axis};
use rand::Rng;

use crate::dependence::extremal_index::{Cells, extremal_index};
use crate::point::Point;
use crate::{Dependence, DependenceFamily, Margins, MarkovChain, Series};

/// A fitted extremal chain.
#[derive(Clone)]
pub struct ChainFit<F: DependenceFamily> {
    pub(crate) estimator: MarkovChain<F>,
    pub(crate) series: Arc<Series>,
    pub(crate) law: Gpd,
    pub(crate) dependence: F::Member,
    pub(crate) share: f64,
    pub(crate) summit: Summit,
    /// For each coordinate of the dependence.
    pub(crate) on_bound: Vec<bool>,
    pub(crate) warnings: Vec<Warning>,
}

impl<F: DependenceFamily> ChainFit<F> {
    /// The law of a flow that exceeds the threshold, which is its location.
    pub fn exceedance_distribution(&self) -> &Gpd {
        &self.law
    }

    /// How each flow depends on the one before.
    pub fn dependence(&self) -> &F::Member {
        &self.dependence
    }

    /// The share of flows that exceed the threshold.
    pub fn exceedance_share(&self) -> f64 {
        self.share
    }

    /// The censored log-likelihood.
    pub fn log_likelihood(&self) -> f64 {
        self.summit.value
    }

    /// Akaike's criterion. Lower is better.
    pub fn aic(&self) -> f64 {
        2.0 * (self.summit.point.len() as f64 - self.summit.value)
    }

    /// Whether the estimate is on a boundary and whether joint margins are to be doubted, with the record's
    /// own warnings.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The standard errors of the scale, the shape and each parameter of the dependence, from the
    /// observed information. There is none for what was held: two-stage margins, or a parameter on its
    /// boundary. They take the share of exceedances as exact, so under strong dependence they are too
    /// small. The intervals of the [curve](Self::curve) do not rest on them.
    ///
    /// # Errors
    ///
    /// `NoSolution` if the likelihood is flat in some direction.
    pub fn standard_errors(&self) -> Result<Vec<Option<f64>>> {
        const STEP: f64 = 1e-7;
        let point = &self.summit.point;
        let is_free = |&i: &usize| match i.checked_sub(Point::MARGINS) {
            None => self.estimator.margins == Margins::Joint,
            Some(of_dependence) => !self.on_bound[of_dependence],
        };
        let free: Vec<usize> = (0..point.len()).filter(is_free).collect();
        // The delta method goes from the coordinates of the search to these.
        let parameters = |coordinates: &[f64]| -> Result<Vec<f64>> {
            let Point { ln_scale_ratio, shape, dependence } = Point::of(coordinates);
            let scale = self.law.scale() * (ln_scale_ratio - Point::of(point).ln_scale_ratio).exp();
            let named = self.estimator.family.member(dependence)?.parameters();
            Ok([scale, shape]
                .into_iter()
                .chain(named.into_iter().map(|(_, value)| value))
                .collect())
        };
        let here = parameters(point)?;
        if free.is_empty() {
            return Ok(vec![None; here.len()]);
        }
        let mut slopes = Array2::zeros([here.len(), free.len()]);
        for (mut column, &i) in slopes.columns_mut().into_iter().zip(&free) {
            let moved = |step: f64| {
                parameters(&[&point[..i], &[point[i] + step], &point[i + 1..]].concat())
                    .map(|there| (there, step))
            };
            let (there, step) = moved(STEP).or_else(|_| moved(-STEP))?;
            column
                .iter_mut()
                .zip(there.iter().zip(&here))
                .for_each(|(slope, (there, here))| *slope = (there - here) / step);
        }
        let information = -self.summit.hessian.select(Axis(0), &free).select(Axis(1), &free);
        let covariance = linalg::positive_inverse(information.view())
            .map_err(|error| error.with_context("the fit has no standard errors"))?;
        Ok((slopes.dot(&covariance) * slopes)
            .sum_axis(Axis(1))
            .iter()
            .map(|&variance| (variance > 0.0).then(|| variance.sqrt()))
            .collect())
    }

    /// A simulated record of this many steps at the chain's lag. Below the threshold, flows have the
    /// distribution of those that were observed there.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` for more than 100 million steps.
    pub fn simulate<R: Rng + ?Sized>(&self, rng: &mut R, length: usize) -> Result<Vec<f64>> {
        ensure!(
            length <= 100_000_000,
            InvalidArgument,
            "at most 100 million steps are simulated, not {length}"
        );
        let mut below: Vec<f64> =
            self.series.present().filter(|&flow| flow <= self.law.location()).collect();
        order::sort(&mut below);
        let flow = |p: f64| match (1.0 - p) / self.share {
            survival @ ..1.0 => self.law.isf(survival.max(f64::MIN_POSITIVE)),
            _ => {
                below[((p / (1.0 - self.share) * below.len() as f64) as usize).min(below.len() - 1)]
            }
        };
        Ok(self.dependence.simulate_chain(rng, length).into_iter().map(flow).collect())
    }

    /// A simulated record of this many whole years from the year 1, to take floods and their shapes from. Its step
    /// is the chain's lag times `step_days`, which is the step of the series.
    ///
    /// # Errors
    ///
    /// Those of [`simulate`](Self::simulate) and [`Record::regular`].
    pub fn simulate_record<R: Rng + ?Sized>(
        &self,
        rng: &mut R,
        years: u16,
        step_days: f64,
    ) -> Result<Record> {
        let start = Time::from_date(1, 1, 1)?;
        let days = Time::from_date(1 + i32::from(years), 1, 1)?.days_since(start);
        let step = step_days * self.estimator.lag as f64;
        Record::regular(start, step, self.simulate(rng, (days / step) as usize)?)
    }

    /// The extremal index at the threshold.
    ///
    /// A chain at a longer lag is several that are interleaved, and one flood spans them all. So the index is
    /// also found for the dependence of successive flows, and the smaller is taken.
    pub(crate) fn extremal_index(&self, cells: Cells) -> f64 {
        let successive = self.estimator.successive(&self.series, &self.law);
        let models = [&self.dependence].into_iter().chain(&successive);
        models.map(|model| extremal_index(model, self.share, cells)).fold(1.0, f64::min)
    }
}

impl<F: DependenceFamily> fmt::Debug for ChainFit<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ChainFit")
            .field("distribution", &self.law)
            .field("dependence", &self.dependence.parameters())
            .finish_non_exhaustive()
    }
}
