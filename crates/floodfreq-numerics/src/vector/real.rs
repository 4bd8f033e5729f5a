use std::ops::{Add, BitAnd, Div, Mul, Neg, Sub};

pub(super) mod sealed {
    use std::ops::{Add, Div, Mul, Sub};

    /// Its associated type is always `f64`. A bound on that, unlike a `where f64: …` on the trait, need not be
    /// repeated by every function that is generic over [`Real`](super::Real).
    pub trait Sealed {
        type Constant;
    }

    /// The four operators, with a `V` on the right and as the result.
    pub trait Before<V>:
        Add<V, Output = V> + Sub<V, Output = V> + Mul<V, Output = V> + Div<V, Output = V>
    {
    }

    impl<V> Before<V> for f64 where
        f64: Add<V, Output = V> + Sub<V, Output = V> + Mul<V, Output = V> + Div<V, Output = V>
    {
    }
}

/// One `f64`, or several that are computed together.
///
/// A constant may stand on either side of an operator. There is no branching on a value: compute
/// both sides and [`select`](Self::select). The elementary functions are within 2 ulp, and treat
/// zeros, infinities, NaN and subnormals as those of `f64` do.
///
/// ```
/// use floodfreq_numerics::vector::Real;
///
/// // The exponent function of Gumbel's logistic model of dependence.
/// fn logistic<V: Real>(x: V, y: V, alpha: f64) -> V {
///     ((1.0 / x).powf(1.0 / alpha) + (1.0 / y).powf(1.0 / alpha)).powf(alpha)
/// }
///
/// assert!((logistic(1.0, 1.0, 0.5) - 2f64.sqrt()).abs() < 1e-15);
/// ```
// Without `Before<f64>`, generic code would expect a `Self` on the right of every `f64`, even in `1.0 - alpha`.
pub trait Real:
    sealed::Sealed<Constant = f64>
    + sealed::Sealed<Constant: sealed::Before<Self> + sealed::Before<f64>>
    + Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
{
    /// The outcome of a comparison, for each value. Any comparison with NaN is false.
    type Mask: Copy + BitAnd<Output = Self::Mask>;

    /// `value`, in the same type as `self`.
    fn constant(self, value: f64) -> Self;

    /// `self * factor + term`, with one rounding where the processor can.
    fn mul_add(self, factor: Self, term: Self) -> Self;

    /// The absolute value.
    fn abs(self) -> Self;

    /// Where `self < bound`.
    fn below(self, bound: f64) -> Self::Mask;

    /// Where `self > bound`.
    fn above(self, bound: f64) -> Self::Mask;

    /// Where `self == value`.
    fn equals(self, value: f64) -> Self::Mask;

    /// `yes` where the mask holds, and `no` elsewhere.
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;

    /// ln x.
    fn ln(self) -> Self;

    /// ln(1 + x).
    fn ln_1p(self) -> Self;

    /// eˣ.
    fn exp(self) -> Self;

    /// eˣ − 1.
    fn exp_m1(self) -> Self;

    /// √x.
    fn sqrt(self) -> Self;

    /// Applies a scalar function to each value in turn, for a step that has no vector form.
    fn each(self, f: impl Fn(f64) -> f64) -> Self;

    /// 1 / x.
    #[inline(always)]
    fn recip(self) -> Self {
        self.constant(1.0) / self
    }

    /// xⁿ, by repeated squaring.
    #[inline(always)]
    fn powi(self, n: i32) -> Self {
        let mut power = self.constant(1.0);
        let mut square = self;
        let mut bits = n.unsigned_abs();
        while bits > 0 {
            if bits % 2 == 1 {
                power = power * square;
            }
            square = square * square;
            bits /= 2;
        }
        if n < 0 { power.recip() } else { power }
    }

    /// xᵖ as exp(p ln x), so its error is about |p ln x| ulp. A negative x gives NaN, unless p is 0: for a
    /// whole power use [`powi`](Self::powi).
    #[inline(always)]
    fn powf(self, p: f64) -> Self {
        if p == 0.0 { self.constant(1.0) } else { (self.ln() * p).exp() }
    }

    /// `value` where the mask holds, and `self` elsewhere.
    #[inline(always)]
    fn replace(self, mask: Self::Mask, value: f64) -> Self {
        Self::select(mask, self.constant(value), self)
    }

    /// `self`, raised to `bound` where it is lower. NaN stays NaN.
    #[inline(always)]
    fn at_least(self, bound: f64) -> Self {
        self.replace(self.below(bound), bound)
    }

    /// `self`, lowered to `bound` where it is higher. NaN stays NaN.
    #[inline(always)]
    fn at_most(self, bound: f64) -> Self {
        self.replace(self.above(bound), bound)
    }

    /// c₀ + c₁x + c₂x² + …, for at least two coefficients.
    #[inline(always)]
    fn polynomial<const N: usize>(self, coefficients: &[f64; N]) -> Self {
        const { assert!(N >= 2) };
        // Even and odd powers form two chains, which halves the latency of Horner's rule.
        let square = self * self;
        let mut chains = [self.constant(coefficients[N - 1]), self.constant(coefficients[N - 2])];
        for (i, &coefficient) in coefficients[..N - 2].iter().rev().enumerate() {
            chains[i % 2] = chains[i % 2].mul_add(square, self.constant(coefficient));
        }
        chains[N % 2].mul_add(self, chains[(N + 1) % 2])
    }
}

impl sealed::Sealed for f64 {
    type Constant = f64;
}

impl Real for f64 {
    type Mask = bool;

    #[inline(always)]
    fn constant(self, value: f64) -> f64 {
        value
    }

    #[inline(always)]
    fn mul_add(self, factor: f64, term: f64) -> f64 {
        // Without the instruction, `f64::mul_add` is a slow library call.
        if cfg!(any(target_arch = "aarch64", target_feature = "fma")) {
            f64::mul_add(self, factor, term)
        } else {
            self * factor + term
        }
    }

    #[inline(always)]
    fn abs(self) -> f64 {
        f64::abs(self)
    }

    #[inline(always)]
    fn below(self, bound: f64) -> bool {
        self < bound
    }

    #[inline(always)]
    fn above(self, bound: f64) -> bool {
        self > bound
    }

    #[inline(always)]
    fn equals(self, value: f64) -> bool {
        self == value
    }

    #[inline(always)]
    fn select(mask: bool, yes: f64, no: f64) -> f64 {
        if mask { yes } else { no }
    }

    #[inline(always)]
    fn ln(self) -> f64 {
        f64::ln(self)
    }

    #[inline(always)]
    fn ln_1p(self) -> f64 {
        f64::ln_1p(self)
    }

    #[inline(always)]
    fn exp(self) -> f64 {
        f64::exp(self)
    }

    #[inline(always)]
    fn exp_m1(self) -> f64 {
        f64::exp_m1(self)
    }

    #[inline(always)]
    fn sqrt(self) -> f64 {
        f64::sqrt(self)
    }

    #[inline(always)]
    fn each(self, f: impl Fn(f64) -> f64) -> f64 {
        f(self)
    }
}
