//! The covariance of one statistic between two catchments.
//!
//! For standardised descriptors x and x′ and a distance d, it is the sum of
//!
//! - a constant, and `linear` x·x′, for a regression whose coefficients are unknown;
//! - `alike` (1 + s) exp(−s), with s² = 3 Σ ((xₖ − x′ₖ) / ℓₖ)²: the Matérn term of order 3/2;
//! - `near` exp(−d / range);
//! - `nugget`, for a catchment with itself.
//!
//! See Rasmussen and Williams (2006), equation 4.17.

use ndarray::Array2;

use super::dependence::Related;
use super::points::Point;
use super::statistics::Observed;

/// The places of the unknowns, which are the logarithms of the variances and of the lengths.
pub(super) const LINEAR: usize = 0;
pub(super) const ALIKE: usize = 1;
pub(super) const NEAR: usize = 2;
pub(super) const NUGGET: usize = 3;
pub(super) const RANGE: usize = 4;
/// The ℓₖ follow from here.
pub(super) const LENGTHS: usize = 5;

/// A search takes 32 unknowns.
pub(super) const MOST_DESCRIPTORS: usize = 32 - LENGTHS;

/// Wide enough for the mean of any of the statistics in any block.
const OF_THE_CONSTANT: f64 = 10.0;

#[derive(Clone, Debug)]
pub(super) struct Covariance {
    linear: f64,
    alike: f64,
    near: f64,
    nugget: f64,
    range: f64,
    /// 3 / ℓₖ².
    weights: Vec<f64>,
}

impl Covariance {
    pub(super) fn new(unknowns: &[f64]) -> Self {
        Self {
            linear: unknowns[LINEAR].exp(),
            alike: unknowns[ALIKE].exp(),
            near: unknowns[NEAR].exp(),
            nugget: unknowns[NUGGET].exp(),
            range: unknowns[RANGE].exp(),
            weights: unknowns[LENGTHS..].iter().map(|ln| 3.0 * (-2.0 * ln).exp()).collect(),
        }
    }

    /// Of two catchments, even if they lie at one spot.
    #[inline]
    pub(super) fn between(&self, a: &Point, b: &Point, distance: f64) -> f64 {
        let (product, s) = self.product_and_separation(a, b);
        OF_THE_CONSTANT
            + self.linear * product
            + self.alike * (1.0 + s) * (-s).exp()
            + self.near * (-distance / self.range).exp()
    }

    pub(super) fn variance(&self, point: &Point) -> f64 {
        self.between(point, point, 0.0) + self.nugget
    }

    /// The derivative in each unknown, of [`between`](Self::between) or else of the variance.
    #[inline]
    pub(super) fn slopes(
        &self,
        a: &Point,
        b: &Point,
        distance: f64,
        is_same: bool,
        slopes: &mut [f64],
    ) {
        let (product, s) = self.product_and_separation(a, b);
        let decayed = self.alike * (-s).exp();
        let near = self.near * (-distance / self.range).exp();
        slopes[LINEAR] = self.linear * product;
        slopes[ALIKE] = decayed * (1.0 + s);
        slopes[NEAR] = near;
        slopes[NUGGET] = if is_same { self.nugget } else { 0.0 };
        slopes[RANGE] = if near > 0.0 { near * distance / self.range } else { 0.0 };
        for (k, slope) in slopes[LENGTHS..].iter_mut().enumerate() {
            *slope = decayed * self.weights[k] * (a.descriptors[k] - b.descriptors[k]).powi(2);
        }
    }

    /// K: that of the observed values of some sites, with their sampling errors. Only its lower triangle is
    /// filled.
    pub(super) fn matrix(
        &self,
        observed: &Observed,
        points: &[Point],
        sites: &Related,
    ) -> Array2<f64> {
        let members = &sites.members;
        let mut matrix = Array2::zeros([members.len(); 2]);
        for (row, mut entries) in matrix.rows_mut().into_iter().enumerate() {
            let own = members[row];
            for ((entry, pair), &other) in entries.iter_mut().zip(sites.row(row)).zip(members) {
                let errors = observed.errors[own] * observed.errors[other];
                *entry = self.between(&points[own], &points[other], pair.distance)
                    + errors * observed.statistic.error_correlation(pair);
            }
            entries[row] += self.nugget;
        }
        matrix
    }

    /// x·x′ and s.
    #[inline]
    fn product_and_separation(&self, a: &Point, b: &Point) -> (f64, f64) {
        let mut product = 0.0;
        let mut square = 0.0;
        for ((x, y), weight) in a.descriptors.iter().zip(&b.descriptors).zip(&self.weights) {
            product += x * y;
            square += weight * (x - y) * (x - y);
        }
        (product, square.sqrt())
    }
}
