//! The log density of one exact value, and its derivatives.
//!
//! With y = ln(1 + ξz) / ξ, the log density of z is ln g(y) − ξy, where g is the density of y.

use std::f64::consts::{LN_2, SQRT_2};

use floodfreq_numerics::Expansion;
use floodfreq_numerics::private::special::{
    LN_SQRT_2PI, ShapeMap, stirling_remainder_by_variation,
};
use floodfreq_numerics::vector::{self, Real, Terms};

use super::{Point, Sampling, Variate};

/// A function of z and the shape ξ, with its derivatives.
#[derive(Clone, Copy)]
pub(crate) struct Partials<V> {
    pub(crate) value: V,
    pub(crate) z: V,
    pub(crate) shape: V,
    pub(crate) z_z: V,
    pub(crate) z_shape: V,
    pub(crate) shape_shape: V,
}

/// The formulas at one shape in each lane, for z inside the support.
#[derive(Clone, Copy)]
pub(crate) struct Kernel<V = f64> {
    shape: V,
    inverse: V,
    inverse_cube: V,
}

/// With r = z / (1 + ξz) and w = ξr, ξy is the series w + w²/2 + w³/3 + … Its later terms are summed while
/// |w| is below this, and otherwise found by subtraction.
const SMALL: f64 = 0.03;

/// The coefficients of that series, from the power `first` on.
const fn series_from(first: usize) -> [f64; 10] {
    reciprocals(first, 1)
}

/// 1 / first, 1 / (first + step), and so on.
const fn reciprocals(first: usize, step: usize) -> [f64; 10] {
    let (mut series, mut k) = ([0.0; 10], 0);
    while k < series.len() {
        series[k] = 1.0 / (first + k * step) as f64;
        k += 1;
    }
    series
}

impl Kernel {
    /// The same shape in every lane of `like`.
    #[inline(always)]
    pub(crate) fn beside<V: Real>(&self, like: V) -> Kernel<V> {
        Kernel {
            shape: like.constant(self.shape),
            inverse: like.constant(self.inverse),
            inverse_cube: like.constant(self.inverse_cube),
        }
    }
}

impl<V: Real> Kernel<V> {
    #[inline(always)]
    pub(crate) fn new(shape: V) -> Self {
        let inverse = shape.recip();
        Self { shape, inverse, inverse_cube: inverse * inverse * inverse }
    }

    #[inline(always)]
    pub(crate) fn shape(&self) -> V {
        self.shape
    }

    /// The reduced variate y.
    #[inline(always)]
    pub(crate) fn reduced(&self, z: V) -> Partials<V> {
        self.with_partials(z, self.y(z))
    }

    /// Its value alone.
    #[inline(always)]
    pub(super) fn y(&self, z: V) -> V {
        ShapeMap::invert_in_lanes(z, self.shape, self.inverse)
    }

    #[inline(always)]
    fn with_partials(&self, z: V, y: V) -> Partials<V> {
        let shape = self.shape;
        let slope = (z * shape + 1.0).recip();
        let r = z * slope;
        let w = r * shape;
        // The series from w³ on, over ξ³.
        let rest = V::select(
            w.abs().below(SMALL),
            r * r * r * w.polynomial(&const { series_from(3) }),
            (y * shape - w - w * w * 0.5) * self.inverse_cube,
        );
        Partials {
            value: y,
            z: slope,
            shape: r * r * -0.5 - rest * shape,
            z_z: slope * slope * -shape,
            z_shape: -r * slope,
            shape_shape: rest * 2.0,
        }
    }

    /// The log density of z: that of a GEV maximum, or else of a generalised Pareto peak.
    #[inline(always)]
    pub(crate) fn ln_density<const MAXIMUM: bool>(&self, z: V) -> Partials<V> {
        let y = self.y(z);
        self.ln_density_given(z, y, if MAXIMUM { (-y).exp() } else { z.constant(0.0) })
    }

    /// The same from y and t, which is exp(−y) for a maximum and 0 for a peak.
    #[inline(always)]
    pub(super) fn ln_density_given(&self, z: V, y: V, t: V) -> Partials<V> {
        self.through(
            self.with_partials(z, y),
            LnDensity { value: -y - t, slope: t - 1.0, curvature: -t },
        )
    }

    /// ln g(y) − ξy, by the chain rule.
    #[inline(always)]
    fn through(&self, y: Partials<V>, g: LnDensity<V>) -> Partials<V> {
        let by_y = g.slope - self.shape();
        let pull = g.curvature * y.shape - 1.0;
        Partials {
            value: g.value - y.value * self.shape(),
            z: by_y * y.z,
            shape: by_y * y.shape - y.value,
            z_z: by_y * y.z_z + g.curvature * y.z * y.z,
            z_shape: by_y * y.z_shape + pull * y.z,
            shape_shape: by_y * y.shape_shape + (pull - 1.0) * y.shape,
        }
    }
}

/// ln g, and its first two derivatives in y.
#[derive(Clone, Copy)]
struct LnDensity<V> {
    value: V,
    slope: V,
    curvature: V,
}

/// The log density of z in one family, without any part that depends on the shape alone.
trait Density {
    fn at<V: Real>(kernel: &Kernel<V>, z: V) -> Partials<V>;
}

/// The GEV, or else the generalised Pareto.
struct Extreme<const MAXIMUM: bool>;
struct Logistic;
struct Normal;
struct Pearson;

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
        let (y, shape) = (kernel.reduced(z), kernel.shape());
        let r = z * y.z;
        let (square, cube, w) = (r * r, r * r * r, r * shape);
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

/// Sums the log density of z = b x − a, with its derivatives in (a, b, ξ), over values that become
/// x when `origin` is taken off and the rest multiplied by `inverse_unit`.
#[inline]
pub(super) fn sum(
    sampling: Sampling,
    values: &[f64],
    origin: f64,
    inverse_unit: f64,
    point: Point,
) -> Expansion<3> {
    let [a, b, shape] = point;
    let scaling = Scaling { kernel: Kernel::new(shape), origin, inverse_unit, a, b };
    match sampling {
        Sampling::Peaks { .. } => scaling.sum(Extreme::<false>, values),
        Sampling::Maxima(Variate::Gumbel) => scaling.sum(Extreme::<true>, values),
        Sampling::Maxima(Variate::Logistic) => scaling.sum(Logistic, values),
        Sampling::Maxima(Variate::Normal) => scaling.sum(Normal, values),
        Sampling::Maxima(Variate::LogGamma) => {
            // What is left of the gamma function in the density.
            let [_, _, shape] = Expansion::variables(point);
            let remainder = shape.through(stirling_remainder_by_variation(shape.value));
            scaling.sum(Pearson, values) - remainder * values.len() as f64
        }
    }
}

/// The reduced variate of the level x, with its derivatives in (a, b, ξ).
pub(super) fn reduced(x: f64, [a, b, shape]: Point) -> Expansion<3> {
    assemble(spread(Kernel::new(shape).reduced(b * x - a), x))
}

struct Scaling {
    kernel: Kernel,
    origin: f64,
    inverse_unit: f64,
    a: f64,
    b: f64,
}

impl Scaling {
    #[inline]
    fn sum(self, density: impl Density, values: &[f64]) -> Expansion<3> {
        assemble(vector::sum(&Summand(self, density), values))
    }
}

struct Summand<D>(Scaling, D);

impl<D: Density> Terms<10> for Summand<D> {
    #[inline(always)]
    fn at<V: Real>(&self, value: V, _index: V) -> [V; 10] {
        let Scaling { ref kernel, origin, inverse_unit, a, b } = self.0;
        let x = (value - origin) * inverse_unit;
        spread(D::at(&kernel.beside(x), x * b - a), x)
    }
}

/// What [`assemble`] needs of one term.
#[inline(always)]
pub(super) fn spread<V: Real>(f: Partials<V>, x: V) -> [V; 10] {
    let mixed = f.z_z * x;
    [
        f.value,
        f.z,
        f.z * x,
        f.shape,
        f.z_z,
        mixed,
        mixed * x,
        f.z_shape,
        f.z_shape * x,
        f.shape_shape,
    ]
}

#[inline]
pub(super) fn assemble([value, z, zx, s, zz, zzx, zzxx, zs, zsx, ss]: [f64; 10]) -> Expansion<3> {
    Expansion {
        value,
        gradient: [-z, zx, s],
        hessian: [[zz, -zzx, -zs], [-zzx, zzxx, zsx], [-zs, zsx, ss]],
    }
}
