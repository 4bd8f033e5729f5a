//! What seven of the families share: X = location + scale × (exp(ξY) − 1) / ξ, where only the law
//! of the reduced variate Y differs.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use floodfreq_core::Result;
use floodfreq_numerics::private::lanes::{LANES, Row};
use floodfreq_numerics::private::special::{ShapeMap, exp_m1_quotient};
use floodfreq_numerics::random::Stream;
use floodfreq_numerics::vector::{self, Function, Real, Terms};
use ndarray::ArrayView1;
use rand::Rng;

use super::sorted::{fill_sorted_ln_cdf, fill_sorted_ln_cdf_rows, map_sorted};
use super::{check_parameters, probability};
use crate::{LMoments, Moments};

/// The law of a reduced variate Y.
pub(super) trait Reduced: Copy {
    /// Only called for finite y.
    fn ln_pdf<V: Real>(&self, y: V) -> V;
    fn cdf<V: Real>(&self, y: V) -> V;
    fn sf<V: Real>(&self, y: V) -> V;
    /// The y whose cdf has this logarithm.
    fn at_ln_cdf<V: Real>(&self, ln_cdf: V) -> V;

    #[inline(always)]
    fn quantile<V: Real>(&self, p: V) -> V {
        self.at_ln_cdf(p.ln())
    }

    #[inline(always)]
    fn isf<V: Real>(&self, p: V) -> V {
        self.at_ln_cdf((-p).ln_1p())
    }

    /// The least y. The greatest is always infinite.
    #[inline]
    fn lowest(&self) -> f64 {
        f64::NEG_INFINITY
    }

    /// Whether exp(tY) has a mean.
    fn has_moment(&self, t: f64) -> bool;
    /// What [`Moments::of_shaped`] takes.
    fn cumulant_differences(&self, shape: f64) -> [f64; 4];
    /// λ₁ to λ₅ of (exp(ξY) − 1) / ξ, when it has a mean.
    fn lambdas(&self, shape: f64) -> [f64; 5];
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Shaped<Y> {
    pub(super) location: f64,
    pub(super) scale: f64,
    pub(super) map: ShapeMap,
    pub(super) reduced: Y,
}

impl<Y: Reduced> Shaped<Y> {
    #[inline]
    pub(super) fn new(
        family: &str,
        location: f64,
        scale: f64,
        shape: f64,
        reduced: Y,
    ) -> Result<Self> {
        check_parameters(family, location, scale, shape)?;
        Ok(Self { location, scale, map: ShapeMap::new(shape), reduced })
    }

    #[inline(always)]
    fn reduce<V: Real>(&self, x: V) -> V {
        self.map.invert((x - self.location) * self.scale.recip())
    }

    #[inline(always)]
    pub(super) fn expand<V: Real>(&self, y: V) -> V {
        let z = if self.map.shape() == 0.0 { y } else { self.map.apply(y) };
        z * self.scale + self.location
    }

    #[inline]
    pub(super) fn support(&self) -> RangeInclusive<f64> {
        let shape = self.map.shape();
        let lowest = self.reduced.lowest();
        let bound = -shape.recip() * self.scale + self.location;
        let lower = match lowest {
            _ if lowest.is_finite() => self.expand(lowest),
            _ if shape > 0.0 => bound,
            _ => f64::NEG_INFINITY,
        };
        lower..=if shape < 0.0 { bound } else { f64::INFINITY }
    }

    /// The log density, less the constant −ln(scale).
    #[inline(always)]
    fn ln_kernel<V: Real>(&self, x: V) -> V {
        let y = self.reduce(x);
        (self.reduced.ln_pdf(y) - y * self.map.shape())
            .replace(y.abs().equals(f64::INFINITY), f64::NEG_INFINITY)
    }

    pub(super) fn log_likelihood(&self, values: ArrayView1<'_, f64>) -> f64 {
        let contiguous =
            values.as_slice_memory_order().map_or_else(|| values.to_vec().into(), Cow::Borrowed);
        let [sum] = vector::sum(&LnKernel(self), &contiguous);
        sum - values.len() as f64 * self.scale.ln()
    }

    pub(super) fn fill_sorted<R: Rng + ?Sized>(&self, rng: &mut R, values: &mut [f64]) {
        fill_sorted_ln_cdf(rng, values);
        map_sorted(&AtLnCdf(self), values);
    }

    pub(super) fn fill_sorted_rows(&self, streams: &mut [Stream; LANES], rows: &mut [Row]) {
        fill_sorted_ln_cdf_rows(streams, rows);
        vector::map(&AtLnCdf(self), rows.as_flattened_mut());
    }

    pub(super) fn moments(&self) -> Moments {
        let shape = self.map.shape();
        let exists = |order: f64| self.reduced.has_moment(order * shape);
        Moments::of_shaped(shape, self.reduced.cumulant_differences(shape), exists)
            .rescaled(self.location, self.scale)
    }

    pub(super) fn l_moments(&self) -> Option<LMoments> {
        let shape = self.map.shape();
        let standard = || LMoments::from_lambdas(self.reduced.lambdas(shape));
        self.reduced.has_moment(shape).then(|| standard().rescaled(self.location, self.scale))
    }
}

/// (exp(ξy) − 1) / ξ for one value.
#[inline]
pub(super) fn stretch(shape: f64, y: f64) -> f64 {
    y * exp_m1_quotient(shape * y)
}

/// Names each formula as a type, so that it can run on one value or over a slice.
macro_rules! functions {
    ($($name:ident($law:ident, $x:ident) = $value:expr;)+) => {$(
        pub(super) struct $name<'a, Y>(pub(super) &'a Shaped<Y>);

        impl<Y: Reduced> Function for $name<'_, Y> {
            #[inline(always)]
            fn at<V: Real>(&self, $x: V) -> V {
                let $law = self.0;
                $value
            }
        }
    )+};
}

functions! {
    Cdf(law, x) = law.reduced.cdf(law.reduce(x));
    Sf(law, x) = law.reduced.sf(law.reduce(x));
    Quantile(law, p) = law.expand(law.reduced.quantile(probability(p)));
    Isf(law, p) = law.expand(law.reduced.isf(probability(p)));
    Expand(law, y) = law.expand(y);
    AtLnCdf(law, ln_cdf) = law.expand(law.reduced.at_ln_cdf(ln_cdf));
}

/// The log density, with ln(scale) worked out once.
pub(super) struct LnPdf<'a, Y>(&'a Shaped<Y>, f64);

impl<'a, Y> LnPdf<'a, Y> {
    pub(super) fn new(law: &'a Shaped<Y>) -> Self {
        Self(law, law.scale.ln())
    }
}

impl<Y: Reduced> Function for LnPdf<'_, Y> {
    #[inline(always)]
    fn at<V: Real>(&self, x: V) -> V {
        self.0.ln_kernel(x) - self.1
    }
}

struct LnKernel<'a, Y>(&'a Shaped<Y>);

impl<Y: Reduced> Terms<1> for LnKernel<'_, Y> {
    #[inline(always)]
    fn at<V: Real>(&self, x: V, _index: V) -> [V; 1] {
        [self.0.ln_kernel(x)]
    }
}

/// The methods of `Continuous` that a newtype over [`Shaped`] shares, given its number of parameters.
macro_rules! shaped_methods {
    (2) => {
        const PARAMETERS: usize = 2;

        #[inline]
        fn from_parameters(location: f64, scale: f64, shape: f64) -> floodfreq_core::Result<Self> {
            super::check_no_shape(Self::NAME, shape)?;
            Self::new(location, scale)
        }

        shaped_methods!();
    };
    (3) => {
        const PARAMETERS: usize = 3;

        #[inline]
        fn from_parameters(location: f64, scale: f64, shape: f64) -> floodfreq_core::Result<Self> {
            Self::new(location, scale, shape)
        }

        fn log_likelihood_of_each(parameters: &[[f64; 3]], values: &[f64]) -> Vec<f64> {
            let standard = Self::new(0.0, 1.0, 0.0);
            let each = |law: Self| super::many::log_likelihoods(law.0.reduced, parameters, values);
            standard.map(each).unwrap_or_default()
        }

        shaped_methods!();
    };
    () => {
        #[inline]
        fn location(&self) -> f64 {
            self.0.location
        }

        #[inline]
        fn scale(&self) -> f64 {
            self.0.scale
        }

        #[inline]
        fn shape(&self) -> f64 {
            self.0.map.shape()
        }

        shaped_methods! {
            ln_pdf ln_pdf_each super::shaped::LnPdf::new,
            cdf cdf_each super::shaped::Cdf,
            sf sf_each super::shaped::Sf,
            quantile quantile_each super::shaped::Quantile,
            isf isf_each super::shaped::Isf
        }

        fn moments(&self) -> crate::Moments {
            self.0.moments()
        }

        fn l_moments(&self) -> Option<crate::LMoments> {
            self.0.l_moments()
        }

        fn log_likelihood<'a>(&self, values: impl ndarray::AsArray<'a, f64>) -> f64 {
            self.log_likelihood_of_view(values.into())
        }

        fn expand_each(&self, values: &mut [f64]) {
            floodfreq_numerics::vector::map(&super::shaped::Expand(&self.0), values);
        }

        fn fill_sorted<R: rand::Rng + ?Sized>(&self, rng: &mut R, values: &mut [f64]) {
            self.fill_sorted_from(&mut &mut *rng, values);
        }

        fn fill_sorted_rows(
            &self,
            streams: &mut [floodfreq_numerics::random::Stream; floodfreq_numerics::private::lanes::LANES],
            rows: &mut [floodfreq_numerics::private::lanes::Row],
        ) {
            self.0.fill_sorted_rows(streams, rows);
        }

        #[inline]
        fn support(&self) -> std::ops::RangeInclusive<f64> {
            self.0.support()
        }
    };
    ($($one:ident $each:ident $function:path),+) => {$(
        #[inline]
        fn $one(&self, x: f64) -> f64 {
            floodfreq_numerics::vector::Function::at(&$function(&self.0), x)
        }

        fn $each(&self, values: &mut [f64]) {
            floodfreq_numerics::vector::map(&$function(&self.0), values);
        }
    )+};
}

/// Sampling by inversion, and a `Debug` that shows the named parameters.
macro_rules! sampled_by_inversion {
    ($law:ident: $($parameter:ident),+) => {
        impl rand::distr::Distribution<f64> for $law {
            fn sample<R: rand::Rng + ?Sized>(&self, rng: &mut R) -> f64 {
                self.isf(floodfreq_numerics::random::open_uniform(rng))
            }
        }

        debug_parameters!($law: $($parameter),+);
    };
}

/// The work of the generic methods. Kept out of line, it is compiled here and not in every crate that calls it.
macro_rules! compiled_once {
    ($law:ident) => {
        impl $law {
            #[inline(never)]
            fn log_likelihood_of_view(&self, values: ndarray::ArrayView1<'_, f64>) -> f64 {
                self.0.log_likelihood(values)
            }

            #[inline(never)]
            fn fill_sorted_from(&self, rng: &mut dyn rand::Rng, values: &mut [f64]) {
                self.0.fill_sorted(rng, values);
            }
        }
    };
}

macro_rules! debug_parameters {
    ($law:ident: $($parameter:ident),+) => {
        impl std::fmt::Debug for $law {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct(stringify!($law))$(.field(stringify!($parameter), &self.$parameter()))+.finish()
            }
        }
    };
}

/// The constructors of a three-parameter family, in our sign of the shape and in Hosking's.
macro_rules! three_parameters {
    ($law:ident, $reduced:expr) => {
        impl $law {
            /// The distribution with these parameters. A positive `shape` is a heavy upper tail.
            ///
            /// # Errors
            ///
            /// `InvalidArgument` unless all are finite and `scale` is positive.
            #[inline]
            pub fn new(location: f64, scale: f64, shape: f64) -> floodfreq_core::Result<Self> {
                super::shaped::Shaped::new(Self::NAME, location, scale, shape, $reduced).map(Self)
            }

            /// From Hosking's (ξ, α, k), whose k is minus our shape.
            ///
            /// # Errors
            ///
            /// As for [`new`](Self::new).
            pub fn from_hosking(location: f64, scale: f64, k: f64) -> floodfreq_core::Result<Self> {
                Self::new(location, scale, -k)
            }

            /// Hosking's k, which is minus the shape.
            pub fn hosking_k(&self) -> f64 {
                -self.shape()
            }
        }

        compiled_once!($law);
        sampled_by_inversion!($law: location, scale, shape);
    };
}

/// The constructor of the family that `$general` becomes at shape 0, and the conversion to it.
macro_rules! two_parameters {
    ($law:ident, $general:ident, $reduced:expr) => {
        impl $law {
            /// The distribution with these parameters.
            ///
            /// # Errors
            ///
            /// `InvalidArgument` unless both are finite and `scale` is positive.
            #[inline]
            pub fn new(location: f64, scale: f64) -> floodfreq_core::Result<Self> {
                super::shaped::Shaped::new(Self::NAME, location, scale, 0.0, $reduced).map(Self)
            }
        }

        impl From<$law> for $general {
            fn from(law: $law) -> Self {
                Self(law.0)
            }
        }

        compiled_once!($law);
        sampled_by_inversion!($law: location, scale);
    };
}
