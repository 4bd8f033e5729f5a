//! The operators of expansions, and the traits of `num-traits` that name them.

use std::array::from_fn;
use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_traits::{Inv, One, Pow, Zero};

use super::Expansion;

impl<const N: usize> Add for Expansion<N> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            gradient: from_fn(|i| self.gradient[i] + other.gradient[i]),
            hessian: from_fn(|i| from_fn(|j| self.hessian[i][j] + other.hessian[i][j])),
        }
    }
}

impl<const N: usize> Mul for Expansion<N> {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let a = self.gradient;
        let b = other.gradient;
        let mut product = self * other.value + other * self.value;
        product.value = self.value * other.value;
        for i in 0..N {
            for j in 0..N {
                product.hessian[i][j] += a[i] * b[j] + a[j] * b[i];
            }
        }
        product
    }
}

impl<const N: usize> Add<f64> for Expansion<N> {
    type Output = Self;

    #[inline]
    fn add(self, term: f64) -> Self {
        Self { value: self.value + term, ..self }
    }
}

impl<const N: usize> Mul<f64> for Expansion<N> {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self {
            value: self.value * factor,
            gradient: self.gradient.map(|g| g * factor),
            hessian: self.hessian.map(|row| row.map(|h| h * factor)),
        }
    }
}

impl<const N: usize> Neg for Expansion<N> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        self * -1.0
    }
}

macro_rules! inverse_operations {
    ($($right:ty),+) => {$(
        impl<const N: usize> Sub<$right> for Expansion<N> {
            type Output = Self;

            #[inline]
            fn sub(self, other: $right) -> Self {
                self.add(-other)
            }
        }

        impl<const N: usize> Div<$right> for Expansion<N> {
            type Output = Self;

            #[inline]
            fn div(self, other: $right) -> Self {
                self.mul(other.recip())
            }
        }
    )+};
}

inverse_operations!(Expansion<N>, f64);

macro_rules! constant_on_the_left {
    ($($trait:ident $method:ident($constant:ident, $x:ident) = $value:expr;)+) => {$(
        impl<const N: usize> $trait<Expansion<N>> for f64 {
            type Output = Expansion<N>;

            #[inline]
            #[allow(clippy::suspicious_arithmetic_impl, reason = "each operator is written by way of another")]
            fn $method(self, $x: Expansion<N>) -> Expansion<N> {
                let $constant = self;
                $value
            }
        }
    )+};
}

constant_on_the_left! {
    Add add(c, x) = x + c;
    Sub sub(c, x) = -x + c;
    Mul mul(c, x) = x * c;
    Div div(c, x) = x.recip() * c;
}

impl<const N: usize> Zero for Expansion<N> {
    fn zero() -> Self {
        Self::constant(0.0)
    }

    fn is_zero(&self) -> bool {
        *self == Self::zero()
    }
}

impl<const N: usize> One for Expansion<N> {
    fn one() -> Self {
        Self::constant(1.0)
    }
}

impl<const N: usize> Inv for Expansion<N> {
    type Output = Self;

    fn inv(self) -> Self {
        self.recip()
    }
}

impl<const N: usize> Pow<f64> for Expansion<N> {
    type Output = Self;

    fn pow(self, p: f64) -> Self {
        self.powf(p)
    }
}

/// A power that varies too, of a positive base.
impl<const N: usize> Pow<Self> for Expansion<N> {
    type Output = Self;

    fn pow(self, p: Self) -> Self {
        (self.ln() * p).exp()
    }
}

impl<const N: usize> Sum for Expansion<N> {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::zero(), Add::add)
    }
}
