// Indices into several small arrays at once read best as the formulas are printed.
#![allow(clippy::needless_range_loop)]

use std::array::from_fn;
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::special::exp_m1_quotient_derivatives;

/// A function's value and first two derivatives at a point.
///
/// Arithmetic on expansions differentiates a formula automatically. A constant may stand on the
/// right of an operator.
///
/// ```
/// use floodfreq_numerics::Expansion;
///
/// let [x, y] = Expansion::variables([2.0, 3.0]);
/// let f = x * x * y + 1.0;
/// assert_eq!((f.value, f.gradient, f.hessian), (13.0, [12.0, 4.0], [[6.0, 4.0], [4.0, 0.0]]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Expansion<const N: usize> {
    /// The value.
    pub value: f64,
    /// The first derivatives.
    pub gradient: [f64; N],
    /// The symmetric matrix of second derivatives.
    pub hessian: [[f64; N]; N],
}

impl<const N: usize> Expansion<N> {
    /// The expansion in new variables, by the chain rule. `old[i]` expands this function's i-th
    /// variable in the new ones.
    #[inline]
    pub fn substitute<const M: usize>(&self, old: &[Expansion<M>; N]) -> Expansion<M> {
        let mut new = Expansion::constant(self.value);
        for i in 0..N {
            for a in 0..M {
                new.gradient[a] += self.gradient[i] * old[i].gradient[a];
                let row: f64 = (0..N).map(|j| self.hessian[i][j] * old[j].gradient[a]).sum();
                for b in 0..M {
                    new.hessian[a][b] +=
                        row * old[i].gradient[b] + self.gradient[i] * old[i].hessian[a][b];
                }
            }
        }
        new
    }

    /// A function that does not vary.
    #[inline]
    pub fn constant(value: f64) -> Self {
        Self { value, gradient: [0.0; N], hessian: [[0.0; N]; N] }
    }

    /// The variables themselves, at a point.
    #[inline]
    pub fn variables(point: [f64; N]) -> [Self; N] {
        from_fn(|i| Self { gradient: from_fn(|j| f64::from(i == j)), ..Self::constant(point[i]) })
    }

    /// A function of this one, given its value and first two derivatives at `self.value`.
    #[inline]
    pub fn through(self, [value, first, second]: [f64; 3]) -> Self {
        let (g, h) = (self.gradient, self.hessian);
        Self {
            value,
            gradient: g.map(|g| first * g),
            hessian: from_fn(|i| from_fn(|j| first * h[i][j] + second * g[i] * g[j])),
        }
    }

    /// 1 / x.
    #[inline]
    pub fn recip(self) -> Self {
        let inverse = self.value.recip();
        self.through([inverse, -inverse * inverse, 2.0 * inverse.powi(3)])
    }

    /// ln x.
    #[inline]
    pub fn ln(self) -> Self {
        let inverse = self.value.recip();
        self.through([self.value.ln(), inverse, -inverse * inverse])
    }

    /// ln(1 + x).
    #[inline]
    pub fn ln_1p(self) -> Self {
        let inverse = (1.0 + self.value).recip();
        self.through([self.value.ln_1p(), inverse, -inverse * inverse])
    }

    /// eˣ.
    #[inline]
    pub fn exp(self) -> Self {
        self.through([self.value.exp(); 3])
    }

    /// eˣ − 1.
    #[inline]
    pub fn exp_m1(self) -> Self {
        let exp = self.value.exp();
        self.through([self.value.exp_m1(), exp, exp])
    }

    /// (exp(ξy) − 1) / ξ, where `self` is y. See [`ShapeMap`](crate::special::ShapeMap).
    #[inline]
    pub fn stretch(self, shape: Self) -> Self {
        let product = self * shape;
        self * product.through(exp_m1_quotient_derivatives(product.value))
    }

    /// Whether the value and all the derivatives are finite.
    #[inline]
    pub fn is_finite(&self) -> bool {
        let derivatives = self.gradient.iter().chain(self.hessian.as_flattened());
        derivatives.fold(self.value, |sum, x| sum + x).is_finite()
    }
}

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
        let (a, b) = (self.gradient, other.gradient);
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
