//! Formulas written once and run over slices with the processor's widest instructions.
//!
//! Write a formula against [`Real`], which is either one `f64` or a register of several. Hand it to
//! [`map`] to transform a slice, or to [`sum`] to accumulate several sums in one pass. The
//! instruction set is chosen at run time: see [`Path`].
//!
//! Mark the formula and everything that it calls `#[inline(always)]`, and avoid closures inside it.
//! Only inlined code is compiled for the chosen instructions; the rest is correct but slow.
//!
//! ```
//! use floodfreq_numerics::vector::{self, Real, Terms};
//!
//! struct LogAndSquare;
//!
//! impl Terms<2> for LogAndSquare {
//!     #[inline(always)]
//!     fn at<V: Real>(&self, x: V, _index: V) -> [V; 2] {
//!         [x.ln(), x * x]
//!     }
//! }
//!
//! let [logs, squares] = vector::sum(&LogAndSquare, &[1.0, 2.0, 3.0]);
//! assert!((logs - 6f64.ln()).abs() < 1e-15);
//! assert_eq!(squares, 14.0);
//! ```

pub(crate) mod columns;
mod elementary;
mod kernels;
mod lanes;
#[cfg(target_arch = "x86_64")]
mod pair;
mod path;
#[cfg(any(test, not(target_arch = "x86_64")))]
mod portable;
mod real;
mod register;
pub(crate) mod rows;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use path::Path;
pub use real::Real;

/// A function of one value, for [`map`].
pub trait Function {
    /// The function's value at `x`.
    fn at<V: Real>(&self, x: V) -> V;
}

/// What one value adds to each of `N` sums, for [`sum`].
pub trait Terms<const N: usize> {
    /// The terms for the value `x`, which stands at `index` in its slice.
    fn at<V: Real>(&self, x: V, index: V) -> [V; N];
}

/// Replaces each value by `function` of it.
#[inline]
pub fn map(function: &impl Function, values: &mut [f64]) {
    Path::current().map(function, values);
}

/// Adds up `terms` over the values.
#[inline]
pub fn sum<const N: usize>(terms: &impl Terms<N>, values: &[f64]) -> [f64; N] {
    Path::current().sum(terms, values)
}

macro_rules! elementary_functions {
    ($($type:ident $name:ident $formula:literal,)+) => {$(
        #[doc = concat!("The [`Function`] ", $formula, ".")]
        #[derive(Clone, Copy, Debug)]
        pub struct $type;

        impl Function for $type {
            #[inline(always)]
            fn at<V: Real>(&self, x: V) -> V {
                x.$name()
            }
        }

        #[doc = concat!("Replaces each x by ", $formula, ", to within 2 ulp.")]
        pub fn $name(values: &mut [f64]) {
            map(&$type, values);
        }
    )+};
}

elementary_functions! {
    Ln ln "ln x",
    Ln1p ln_1p "ln(1 + x)",
    Exp exp "eˣ",
    ExpM1 exp_m1 "eˣ − 1",
}
