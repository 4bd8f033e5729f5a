//! The log density of one exact value in each family, with its derivatives.

use std::f64::consts::{LN_2, SQRT_2};

use floodfreq_numerics::private::special::LN_SQRT_2PI;
use floodfreq_numerics::vector::Real;

use super::kernel::{Kernel, LnDensity, Partials, SMALL, reciprocals, series_from};
use super::{Sampling, Variate};

/// The log density of z in one family, without any part that depends on the shape alone.
pub(super) trait Density {
    fn at<V: Real>(kernel: &Kernel<V>, z: V) -> Partials<V>;
}

/// The GEV, or else the generalised Pareto: Ribatet (2007), equations 1.8 and 1.11.
pub(super) struct Extreme<const MAXIMUM: bool>;
/// The generalised logistic, whose y is logistic.
pub(super) struct Logistic;
/// The generalised normal, whose y is standard normal.
pub(super) struct Normal;
/// The Pearson III with a skewness of 2ξ, for which 1 + ξz is a gamma variate of mean 1.
pub(super) struct Pearson;

impl<const MAXIMUM: bool> Density for Extreme<MAXIMUM> {
    #[inline(always)]
    fn at<V: Real>(kernel: &Kernel<V>, z: V) -> Partials<V> {
        kernel.ln_density::<MAXIMUM>(z)
    }
}

impl Density for Logistic {
    /// g = p (1 − p), where p is the smaller tail.
    #[inline(always)]
    fn at<V: Real>(kernel: &Kernel<V>, z: V) -> Partials<V> {
        let y = kernel.reduced(z);
        let odds = (-y.value.abs()).exp();
        let (larger, ln_larger) = reciprocal_and_its_ln(odds + 1.0);
        let smaller = odds * larger;
        let g = LnDensity {
            value: ln_larger * 2.0 - y.value.abs(),
            slope: V::select(y.value.above(0.0), smaller - larger, larger - smaller),
            curvature: smaller * larger * -2.0,
        };
        kernel.through(y, g)
    }
}

/// 1 / x and −ln x, for x from 1 to 2, at the cost of one division.
///
/// ln x = ln √2 + 2 atanh s, with s = (x − √2) / (x + √2), which is within ±0.18.
#[inline(always)]
fn reciprocal_and_its_ln<V: Real>(x: V) -> (V, V) {
    const ATANH_SERIES: [f64; 10] = reciprocals(1, 2);
    let over_both = (x * (x + SQRT_2)).recip();
    let s = (x - SQRT_2) * x * over_both;
    let atanh = s * (s * s).polynomial(&ATANH_SERIES);
    ((x + SQRT_2) * over_both, atanh * -2.0 - LN_2 / 2.0)
}

impl Density for Normal {
    #[inline(always)]
    fn at<V: Real>(kernel: &Kernel<V>, z: V) -> Partials<V> {
        let y = kernel.reduced(z);
        let g = LnDensity {
            value: y.value * y.value * -0.5 - LN_SQRT_2PI,
            slope: -y.value,
            curvature: z.constant(-1.0),
        };
        kernel.through(y, g)
    }
}

impl Density for Pearson {
    /// −(z − y) / ξ − ξy − ln √2π. The first term is z²/2 at ξ = 0, and is written so as not to cancel there.
    #[inline(always)]
    fn at<V: Real>(kernel: &Kernel<V>, z: V) -> Partials<V> {
        let y = kernel.reduced(z);
        let shape = kernel.shape();
        // r and w are those of `SMALL`.
        let r = z * y.z;
        let w = r * shape;
        let square = r * r;
        let cube = r * r * r;
        // The series from w³ on over ξ³, and from w⁴ on over ξ⁴.
        let from_third = y.shape_shape * 0.5;
        let from_fourth = V::select(
            w.abs().below(SMALL),
            square * square * w.polynomial(&const { series_from(4) }),
            (from_third - cube * (1.0 / 3.0)) * kernel.inverse,
        );
        let flat = LnDensity {
            value: z.constant(-LN_SQRT_2PI),
            slope: z.constant(0.0),
            curvature: z.constant(0.0),
        };
        // The last two terms, to which the first is then added.
        let others = kernel.through(y, flat);
        Partials {
            value: others.value - (r * z + y.shape),
            z: others.z - r,
            shape: others.shape + square * z - from_third * 2.0,
            z_z: others.z_z - y.z * y.z,
            z_shape: others.z_shape + square,
            shape_shape: others.shape_shape + from_fourth * 6.0 - cube * z * 2.0,
        }
    }
}

/// The log density of one z, without any part that depends on the shape alone.
pub(super) fn ln_density(sampling: Sampling, z: f64, shape: f64) -> Partials<f64> {
    let kernel = Kernel::new(shape);
    match sampling {
        Sampling::Peaks { .. } => Extreme::<false>::at(&kernel, z),
        Sampling::Maxima(Variate::Gumbel) => Extreme::<true>::at(&kernel, z),
        Sampling::Maxima(Variate::Logistic) => Logistic::at(&kernel, z),
        Sampling::Maxima(Variate::Normal) => Normal::at(&kernel, z),
        Sampling::Maxima(Variate::LogGamma) => Pearson::at(&kernel, z),
    }
}
