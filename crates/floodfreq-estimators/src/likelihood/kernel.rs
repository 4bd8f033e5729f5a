//! The log density of one exact value, and its derivatives.
//!
//! With y = ln(1 + ξz) / ξ, the log density of z is −(1 + ξ) y − exp(−y) for an annual maximum. For a
//! peak over a threshold it lacks the last term.

use floodfreq_numerics::Expansion;
use floodfreq_numerics::special::ShapeMap;
use floodfreq_numerics::vector::{self, Real, Terms};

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

/// The formulas at one shape, for z inside the support.
#[derive(Clone, Copy)]
pub(crate) struct Kernel {
    map: ShapeMap,
    inverse_cube: f64,
}

impl Kernel {
    #[inline]
    pub(crate) fn new(shape: f64) -> Self {
        Self { map: ShapeMap::new(shape), inverse_cube: shape.powi(3).recip() }
    }

    #[inline(always)]
    pub(crate) fn shape(&self) -> f64 {
        self.map.shape()
    }

    /// The reduced variate y.
    #[inline(always)]
    pub(crate) fn reduced<V: Real>(&self, z: V) -> Partials<V> {
        const SERIES: [f64; 10] = {
            let (mut series, mut k) = ([0.0; 10], 0);
            while k < series.len() {
                series[k] = 1.0 / (k + 3) as f64;
                k += 1;
            }
            series
        };
        let shape = self.map.shape();
        let y = self.map.invert(z);
        let slope = (z * shape + 1.0).recip();
        let r = z * slope;
        let w = r * shape;
        // ξy = w + w²/2 + w³/3 + …, and `rest` is what follows the first two terms, over ξ³.
        let rest = V::select(
            w.abs().below(0.03),
            r * r * r * w.polynomial(&SERIES),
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

    /// The log density of z.
    #[inline(always)]
    pub(crate) fn ln_density<V: Real, const MAXIMUM: bool>(&self, z: V) -> Partials<V> {
        let y = self.reduced(z);
        let t = if MAXIMUM { (-y.value).exp() } else { z.constant(0.0) };
        let weight = 1.0 + self.map.shape();
        let by_y = t - weight;
        let pull = t * y.shape + 1.0;
        Partials {
            value: y.value * -weight - t,
            z: by_y * y.z,
            shape: by_y * y.shape - y.value,
            z_z: by_y * y.z_z - t * y.z * y.z,
            z_shape: by_y * y.z_shape - pull * y.z,
            shape_shape: by_y * y.shape_shape - (pull + 1.0) * y.shape,
        }
    }
}

/// Sums the log density of z = b x − a, with its derivatives in (a, b, ξ), over values that become
/// x when `origin` is taken off and the rest multiplied by `inverse_unit`.
#[inline]
pub(super) fn sum<const MAXIMUM: bool>(
    values: &[f64],
    origin: f64,
    inverse_unit: f64,
    [a, b, shape]: [f64; 3],
) -> Expansion<3> {
    let terms = Summand::<MAXIMUM> { kernel: Kernel::new(shape), origin, inverse_unit, a, b };
    assemble(vector::sum(&terms, values))
}

/// The reduced variate of the level x, with its derivatives in (a, b, ξ).
pub(super) fn reduced(x: f64, [a, b, shape]: [f64; 3]) -> Expansion<3> {
    assemble(spread(Kernel::new(shape).reduced(b * x - a), x))
}

struct Summand<const MAXIMUM: bool> {
    kernel: Kernel,
    origin: f64,
    inverse_unit: f64,
    a: f64,
    b: f64,
}

impl<const MAXIMUM: bool> Terms<10> for Summand<MAXIMUM> {
    #[inline(always)]
    fn at<V: Real>(&self, value: V, _index: V) -> [V; 10] {
        let x = (value - self.origin) * self.inverse_unit;
        spread(self.kernel.ln_density::<V, MAXIMUM>(x * self.b - self.a), x)
    }
}

/// What [`assemble`] needs of one term.
#[inline(always)]
fn spread<V: Real>(f: Partials<V>, x: V) -> [V; 10] {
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
fn assemble([value, z, zx, s, zz, zzx, zzxx, zs, zsx, ss]: [f64; 10]) -> Expansion<3> {
    Expansion {
        value,
        gradient: [-z, zx, s],
        hessian: [[zz, -zzx, -zs], [-zzx, zzxx, zsx], [-zs, zsx, ss]],
    }
}
