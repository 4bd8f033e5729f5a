//! From derivatives in z to those in (a, b, ξ), summed over the exact values.
//!
//! Since z = b x − a, a derivative in a is minus that in z, and one in b is x times that in z.

use floodfreq_numerics::Expansion;
use floodfreq_numerics::private::special::stirling_remainder_by_variation;
use floodfreq_numerics::vector::{self, Real, Terms};

use super::densities::{Density, Extreme, Logistic, Normal, Pearson};
use super::kernel::{Kernel, Partials};
use super::{Likelihood, Point, Sampling, Variate};

/// How many sums a value, a gradient and a symmetric Hessian in three parameters need.
pub(super) const SUMS: usize = 10;

impl Likelihood<'_> {
    /// The sum of the log densities of z over the exact values.
    #[inline]
    pub(super) fn sum_of_densities(&self, point: Point) -> Expansion<3> {
        let scaling = Scaling {
            kernel: Kernel::new(point.shape),
            origin: self.origin,
            inverse_unit: self.unit.recip(),
            point,
        };
        let values = self.values;
        match self.sampling {
            Sampling::Peaks { .. } => scaling.sum(Extreme::<false>, values),
            Sampling::Maxima(Variate::Gumbel) => scaling.sum(Extreme::<true>, values),
            Sampling::Maxima(Variate::Logistic) => scaling.sum(Logistic, values),
            Sampling::Maxima(Variate::Normal) => scaling.sum(Normal, values),
            Sampling::Maxima(Variate::LogGamma) => {
                // What is left of the gamma function in the density.
                let shape = point.variables().shape;
                let remainder = shape.through(stirling_remainder_by_variation(shape.value));
                scaling.sum(Pearson, values) - remainder * values.len() as f64
            }
        }
    }
}

/// The reduced variate y of the standardised level x.
pub(super) fn reduced_variate_at(x: f64, point: Point) -> Expansion<3> {
    let y = Kernel::new(point.shape).reduced(point.z(x));
    assemble(summands(y, x))
}

/// What turns a flow into x, and x into z.
struct Scaling {
    kernel: Kernel,
    origin: f64,
    inverse_unit: f64,
    point: Point,
}

impl Scaling {
    #[inline]
    fn sum(self, density: impl Density, values: &[f64]) -> Expansion<3> {
        assemble(vector::sum(&OfOneValue(self, density), values))
    }
}

struct OfOneValue<D>(Scaling, D);

impl<D: Density> Terms<SUMS> for OfOneValue<D> {
    #[inline(always)]
    fn at<V: Real>(&self, value: V, _index: V) -> [V; SUMS] {
        let Scaling { ref kernel, origin, inverse_unit, point } = self.0;
        let x = (value - origin) * inverse_unit;
        let z = x * point.b - point.a;
        summands(D::at(&kernel.beside(x), z), x)
    }
}

/// What a function `f` at the level x adds to each sum. [`assemble`] names them, in the same order.
#[inline(always)]
pub(super) fn summands<V: Real>(f: Partials<V>, x: V) -> [V; SUMS] {
    let b = f.z * x;
    let minus_a_b = f.z_z * x;
    let b_b = minus_a_b * x;
    let b_shape = f.z_shape * x;
    [f.value, f.z, b, f.shape, f.z_z, minus_a_b, b_b, f.z_shape, b_shape, f.shape_shape]
}

/// The value, the gradient and the Hessian. The signs are changed here, once, and not for each flood.
#[inline]
pub(super) fn assemble(sums: [f64; SUMS]) -> Expansion<3> {
    let [value, minus_a, b, shape, a_a, minus_a_b, b_b, minus_a_shape, b_shape, shape_shape] = sums;
    Expansion {
        value,
        gradient: [-minus_a, b, shape],
        hessian: [
            [a_a, -minus_a_b, -minus_a_shape],
            [-minus_a_b, b_b, b_shape],
            [-minus_a_shape, b_shape, shape_shape],
        ],
    }
}
