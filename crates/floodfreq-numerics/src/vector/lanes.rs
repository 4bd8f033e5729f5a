//! Gives any register the operators and methods of [`Real`].

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::elementary;
use super::real::{Real, sealed::Sealed};
use super::register::Register;
use super::rows::{LANES, Wide};

#[derive(Clone, Copy)]
pub(super) struct Lanes<R>(pub(super) R);

macro_rules! operators {
    ($($trait:ident $method:ident),+) => {$(
        impl<R: Register> $trait for Lanes<R> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }

        impl<R: Register> $trait<f64> for Lanes<R> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                Self(self.0.$method(self.0.splat(other)))
            }
        }

        impl<R: Register> $trait<Lanes<R>> for f64 {
            type Output = Lanes<R>;

            #[inline(always)]
            fn $method(self, other: Lanes<R>) -> Lanes<R> {
                Lanes(other.0.splat(self).$method(other.0))
            }
        }
    )+};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl<R: Register> Neg for Lanes<R> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(self.0.neg())
    }
}

impl<R> Sealed for Lanes<R> {
    type Constant = f64;
}

macro_rules! from_elementary {
    ($($method:ident),+) => {$(
        #[inline(always)]
        fn $method(self) -> Self {
            elementary::$method(self)
        }
    )+};
}

impl<R: Register> Real for Lanes<R> {
    type Mask = R::Mask;

    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        Self(self.0.splat(value))
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(self.0.mul_add(factor.0, term.0))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0.abs())
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }

    #[inline(always)]
    fn below(self, bound: f64) -> R::Mask {
        self.0.lt(self.0.splat(bound))
    }

    #[inline(always)]
    fn above(self, bound: f64) -> R::Mask {
        self.0.splat(bound).lt(self.0)
    }

    #[inline(always)]
    fn equals(self, value: f64) -> R::Mask {
        self.0.eq(self.0.splat(value))
    }

    #[inline(always)]
    fn select(mask: R::Mask, yes: Self, no: Self) -> Self {
        Self(R::select(mask, yes.0, no.0))
    }

    #[inline(always)]
    fn at_least(self, bound: f64) -> Self {
        Self(self.0.splat(bound).max(self.0))
    }

    #[inline(always)]
    fn at_most(self, bound: f64) -> Self {
        Self(self.0.splat(bound).min(self.0))
    }

    #[inline(always)]
    fn each(self, f: impl Fn(f64) -> f64) -> Self {
        let mut values = [0.0; LANES];
        self.0.store(&mut values);
        values[..R::WIDTH].iter_mut().for_each(|x| *x = f(*x));
        Self(self.0.load(&values))
    }

    from_elementary!(ln, ln_1p, exp, exp_m1);
}

impl<R: Register> Wide for Lanes<R> {
    const WIDTH: usize = R::WIDTH;

    #[inline(always)]
    fn load(self, row: &[f64]) -> Self {
        Self(self.0.load(row))
    }

    #[inline(always)]
    fn store(self, row: &mut [f64]) {
        self.0.store(row);
    }

    #[inline(always)]
    fn ordered(self, other: Self) -> (Self, Self) {
        (Self(self.0.min(other.0)), Self(other.0.max(self.0)))
    }

    #[inline(always)]
    fn total(self) -> f64 {
        self.0.total()
    }

    #[inline(always)]
    fn all(mask: R::Mask) -> bool {
        R::all(mask)
    }
}
