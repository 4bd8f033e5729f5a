//! What the sites of an area say of one catchment (Rasmussen and Williams, 2006, equations 2.25 and 2.26).
//!
//! With K = L Lᵀ, the product aᵀK⁻¹b is that of the whitened vectors L⁻¹a and L⁻¹b. To leave a site out is to
//! take from both their part along its column of L⁻¹, so no matrix is factorised again.

use floodfreq_core::Result;
use floodfreq_numerics::private::{inverse_cholesky, parallel};
use ndarray::{Array1, Array2, ArrayView1, Axis, s};

use super::Process;
use super::dependence::{Pair, Related};
use super::points::Point;
use crate::grouping::squared_distance;

/// One statistic of one catchment, given the other sites.
#[derive(Clone, Copy, Debug)]
pub(super) struct Belief {
    pub(super) mean: f64,
    pub(super) variance: f64,
    /// The sampling error that its own years are expected to have.
    pub(super) excess: f64,
}

impl Belief {
    /// If each of these is as likely to be right.
    pub(super) fn of_any(beliefs: impl ExactSizeIterator<Item = Self> + Clone) -> Self {
        let average =
            |of: &dyn Fn(Self) -> f64| beliefs.clone().map(of).sum::<f64>() / beliefs.len() as f64;
        let mean = average(&|own| own.mean);
        Self {
            mean,
            variance: average(&|own| own.variance + (own.mean - mean).powi(2)),
            excess: average(&|own| own.excess),
        }
    }
}

/// How the target stands to the site at this place.
pub(super) struct Relation {
    pub(super) place: usize,
    pub(super) pair: Pair,
}

/// The sites that inform the catchments near a centre.
#[derive(Clone)]
pub(super) struct Area {
    centre: Vec<f64>,
    members: Vec<usize>,
    /// One for each process.
    factors: Vec<Factor>,
}

#[derive(Clone)]
struct Factor {
    /// L⁻¹.
    whitening: Array2<f64>,
    /// L⁻¹y.
    whitened: Array1<f64>,
}

impl Area {
    pub(super) fn new(
        centre: Vec<f64>,
        sites: Related,
        points: &[Point],
        processes: &[Process],
    ) -> Result<Self> {
        let factor = |Process { observed, covariance }: &Process| {
            let whitening = inverse_cholesky(covariance.matrix(observed, points, &sites))?;
            let whitened = whitening.dot(&observed.residuals.select(Axis(0), &sites.members));
            Ok(Factor { whitening, whitened })
        };
        let factors = parallel::try_map(processes, factor)?;
        Ok(Self { centre, members: sites.members, factors })
    }

    pub(super) fn members(&self) -> &[usize] {
        &self.members
    }

    /// Each site's place, and its ln mean less what the others predict (equation 5.12).
    pub(super) fn errors_of_ln_mean(&self) -> impl Iterator<Item = (usize, f64)> {
        let Factor { whitening, whitened } = &self.factors[0];
        let errors = whitening.t().dot(whitened) / whitening.pow2().sum_axis(Axis(0));
        self.members.iter().copied().zip(errors)
    }

    pub(super) fn gap(&self, target: &Point) -> f64 {
        squared_distance(&self.centre, &target.location)
    }

    /// Of ln mean, ln L-CV and L-skewness, without the site at `own_place`.
    pub(super) fn beliefs(
        &self,
        target: &Point,
        own_place: Option<usize>,
        relations: &[Relation],
        points: &[Point],
        processes: &[Process],
    ) -> [Belief; 3] {
        let left_out = self.members.iter().position(|&place| Some(place) == own_place);
        let belief =
            |k: usize| self.factors[k].belief(&processes[k], target, left_out, relations, points);
        let mut beliefs: [Belief; 3] = std::array::from_fn(belief);
        let l_cv = beliefs[1].mean.exp().min(1.0);
        for (belief, process) in beliefs.iter_mut().zip(processes) {
            belief.excess *= process.observed.statistic.error(l_cv, target.count.max(1.0));
        }
        beliefs
    }
}

impl Factor {
    /// Its excess is in the target's standard errors.
    fn belief(
        &self,
        Process { observed, covariance }: &Process,
        target: &Point,
        left_out: Option<usize>,
        relations: &[Relation],
        points: &[Point],
    ) -> Belief {
        // The covariances of the sites' values with the target's true value, and with its sampling error.
        let with_truth =
            |own: &Relation| covariance.between(target, &points[own.place], own.pair.distance);
        let with_error = |own: &Relation| {
            observed.errors[own.place] * observed.statistic.error_correlation(&own.pair)
        };
        let with_truth: Array1<f64> = relations.iter().map(with_truth).collect();
        let with_error: Array1<f64> = relations.iter().map(with_error).collect();

        let mut truth = Array1::zeros(relations.len());
        let mut error = Array1::zeros(relations.len());
        for (i, row) in self.whitening.rows().into_iter().enumerate() {
            let row = row.slice_move(s![..=i]);
            truth[i] = row.dot(&with_truth.slice(s![..=i]));
            error[i] = row.dot(&with_error.slice(s![..=i]));
        }
        if let Some(site) = left_out {
            let column = self.whitening.column(site).to_owned();
            take_out(column.view(), &mut truth);
            take_out(column.view(), &mut error);
        }
        Belief {
            mean: observed.mean + truth.dot(&self.whitened),
            variance: covariance.variance(target) - truth.dot(&truth),
            excess: error.dot(&self.whitened),
        }
    }
}

fn take_out(direction: ArrayView1<'_, f64>, vector: &mut Array1<f64>) {
    let along = direction.dot(&*vector) / direction.dot(&direction);
    vector.scaled_add(-along, &direction);
}
