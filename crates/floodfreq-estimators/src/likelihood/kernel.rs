//! The reduced variate y = ln(1 + ξz) / ξ and its derivatives, in forms that hold as ξ goes to 0.
//!
//! Since dy/dz = exp(−ξy), the log density of z is ln g(y) − ξy, where g is the density of y.

use floodfreq_numerics::private::special::ShapeMap;
use floodfreq_numerics::vector::Real;

/// A function of z and the shape ξ, with its derivatives: `z` is ∂/∂z, `z_shape` is ∂²/∂z∂ξ, and so on.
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
    /// 1 / ξ.
    pub(super) inverse: V,
    /// 1 / ξ³.
    inverse_cube: V,
}

/// With r = z / (1 + ξz) and w = ξr, ξy is the series w + w²/2 + w³/3 + … Its later terms are summed while
/// |w| is below this, and otherwise found by subtraction.
pub(super) const SMALL: f64 = 0.03;

/// The coefficients of that series, from the power `first` on.
pub(super) const fn series_from(first: usize) -> [f64; 10] {
    reciprocals(first, 1)
}

/// 1 / first, 1 / (first + step), and so on.
pub(super) const fn reciprocals(first: usize, step: usize) -> [f64; 10] {
    let mut series = [0.0; 10];
    let mut k = 0;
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
        // ∂y/∂z.
        let slope = (z * shape + 1.0).recip();
        let r = z * slope;
        let w = r * shape;
        // The series from w³ on, over ξ³.
        let rest = V::select(
            w.abs().below(SMALL),
            r * r * r * w.polynomial(&const { series_from(3) }),
            (y * shape - w - w * w * 0.5) * self.inverse_cube,
        );
        // ∂y/∂ξ is (w − ξy) / ξ², and ∂²y/∂ξ² is twice the rest.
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
        // Gumbel's density of y is exp(−y − t), and the exponential is the same with t = 0.
        let g = LnDensity { value: -y - t, slope: t - 1.0, curvature: -t };
        self.through(self.with_partials(z, y), g)
    }

    /// ln g(y) − ξy, by the chain rule.
    #[inline(always)]
    pub(super) fn through(&self, y: Partials<V>, g: LnDensity<V>) -> Partials<V> {
        // The slope of ln g(y) − ξy in y, and how that slope changes with ξ when z is held.
        let by_y = g.slope - self.shape();
        let by_y_and_shape = g.curvature * y.shape - 1.0;
        Partials {
            value: g.value - y.value * self.shape(),
            z: by_y * y.z,
            shape: by_y * y.shape - y.value,
            z_z: by_y * y.z_z + g.curvature * y.z * y.z,
            z_shape: by_y * y.z_shape + by_y_and_shape * y.z,
            shape_shape: by_y * y.shape_shape + (by_y_and_shape - 1.0) * y.shape,
        }
    }
}

/// ln g, and its first two derivatives in y.
#[derive(Clone, Copy)]
pub(super) struct LnDensity<V> {
    pub(super) value: V,
    pub(super) slope: V,
    pub(super) curvature: V,
}
