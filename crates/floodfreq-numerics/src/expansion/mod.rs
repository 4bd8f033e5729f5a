// Indices into several small arrays at once read best as the formulas are printed.
#![allow(clippy::needless_range_loop)]

mod arithmetic;

use std::array::from_fn;

use crate::private::special::exp_m1_quotient_derivatives;

/// A function's value and first two derivatives at a point.
///
/// Arithmetic on expansions differentiates a formula automatically. A constant may stand on either
/// side of an operator. Code that is generic over `Zero`, `One`, `Inv` and `Pow` of `num-traits` takes expansions too.
///
/// ```
/// use floodfreq_numerics::Expansion;
///
/// let [x, y] = Expansion::variables([2.0, 3.0]);
/// let f = x * x * y + 1.0;
/// assert_eq!((f.value, f.gradient, f.hessian), (13.0, [12.0, 4.0], [[6.0, 4.0], [4.0, 0.0]]));
///
/// // The slope of √(1 − p) at p = ¾.
/// let [p] = Expansion::variables([0.75]);
/// assert_eq!((1.0 - p).sqrt().gradient, [-1.0]);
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
        let g = self.gradient;
        let h = self.hessian;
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

    /// √x.
    #[inline]
    pub fn sqrt(self) -> Self {
        let root = self.value.sqrt();
        self.through([root, 0.5 / root, -0.25 / (root * self.value)])
    }

    /// xⁿ.
    #[inline]
    pub fn powi(self, n: i32) -> Self {
        self.powf(f64::from(n))
    }

    /// xᵖ.
    #[inline]
    pub fn powf(self, p: f64) -> Self {
        // A derivative that vanishes does so at x = 0 too, where the power beside it is infinite.
        let term =
            |factor: f64, p: f64| if factor == 0.0 { 0.0 } else { factor * self.value.powf(p) };
        self.through([term(1.0, p), term(p, p - 1.0), term(p * (p - 1.0), p - 2.0)])
    }

    /// (exp(ξy) − 1) / ξ, where `self` is y: the step from a Gumbel variate to a GEV's. It is y at ξ = 0.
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
