//! Logarithms and exponentials.
//!
//! The formulas hold for ordinary values. A lane that is NaN, or near an end of the range of `f64`, is
//! left to the standard library, which keeps the usual case short.
//!
//! The polynomials are Chebyshev interpolants, with a relative error below 1e-18 on their ranges.

use std::f64::consts::LOG2_E;

use super::Real;
use super::lanes::Lanes;
use super::register::{ROUNDER, Register};
use super::rows::LANES;

/// ln 2 in two parts. The first has 32 bits, so its product with any exponent is exact.
const LN_2_HIGH: f64 = 0.6931471803691238;
const LN_2_LOW: f64 = 1.9082149292705877e-10;

/// (2 atanh(s) − 2s) / s³ as a polynomial in s², for |s| ≤ 0.2.
const ATANH: [f64; 8] = [
    0.6666666666666666,
    0.4000000000000781,
    0.285714285673329,
    0.22222223038856737,
    0.18181738372176318,
    0.15388837982487366,
    0.13210295347053236,
    0.13604517062720323,
];

/// (eʳ − 1 − r) / r², for |r| ≤ ln(2) / 2.
const EXP: [f64; 11] = [
    0.5,
    0.1666666666666667,
    0.04166666666666667,
    0.00833333333332612,
    0.0013888888888883737,
    0.00019841269874873975,
    2.480158732558584e-05,
    2.755725533255441e-06,
    2.7557273594799413e-07,
    2.510524515390137e-08,
    2.0914707069612355e-09,
];

/// An ordinary argument of the logarithm lies between this and its reciprocal.
const LEAST_ORDINARY: f64 = 1e-300;
/// An ordinary argument of the exponential is smaller than this.
const MOST_ORDINARY_POWER: f64 = 700.0;

#[inline(always)]
pub(super) fn ln<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let (mantissa, exponent) = x.0.split();
    let value = ln_reduced(Lanes(mantissa) - 1.0, Lanes(exponent));
    where_ordinary(is_ordinary(x), value, f64::ln, x)
}

#[inline(always)]
pub(super) fn ln_1p<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let sum = x + 1.0;
    let exponent = Lanes(sum.0.split().1);
    // (1 + x) 2⁻ᵉ − 1, arranged so that the digits which `sum` lost are kept.
    let power = Lanes((-exponent).0.power_of_two());
    let fraction = x.mul_add(power, power - 1.0);
    where_ordinary(is_ordinary(sum), keep_zero(x, ln_reduced(fraction, exponent)), f64::ln_1p, x)
}

#[inline(always)]
fn is_ordinary<R: Register>(x: Lanes<R>) -> R::Mask {
    x.above(LEAST_ORDINARY) & x.below(1.0 / LEAST_ORDINARY)
}

/// e ln 2 + ln(1 + f) for f in [−0.25, 0.5], by ln(1 + f) = 2 atanh(s) with s = f / (2 + f).
#[inline(always)]
fn ln_reduced<R: Register>(f: Lanes<R>, e: Lanes<R>) -> Lanes<R> {
    let s = f / (f + 2.0);
    let square = s * s;
    // 2s = f − s f, so the exact f carries the result and the rounded s only corrects it.
    let whole = e * LN_2_HIGH;
    let head = whole + f;
    let low = e.mul_add(e.constant(LN_2_LOW), (whole - head) + f);
    head + s.mul_add(square.mul_add(square.polynomial(&ATANH), -f), low)
}

#[inline(always)]
pub(super) fn exp<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let (k, head, tail) = exp_reduced(x);
    let value = ((head + tail) + 1.0) * Lanes(k.0.power_of_two());
    where_ordinary(x.abs().below(MOST_ORDINARY_POWER), value, f64::exp, x)
}

#[inline(always)]
pub(super) fn exp_m1<R: Register>(x: Lanes<R>) -> Lanes<R> {
    // Below this the result rounds to −1.
    let (k, head, tail) = exp_reduced(x.at_least(-40.0));
    // 2ᵏ (head + (1 − 2⁻ᵏ) + tail): the first sum is exact wherever it cancels.
    let scaled = (head + (x.constant(1.0) - Lanes((-k).0.power_of_two()))) + tail;
    let value = keep_zero(x, scaled * Lanes(k.0.power_of_two()));
    where_ordinary(x.below(MOST_ORDINARY_POWER), value, f64::exp_m1, x)
}

/// (k, head, tail) with eˣ = 2ᵏ (1 + head + tail), an exact head and a small tail.
#[inline(always)]
fn exp_reduced<R: Register>(x: Lanes<R>) -> (Lanes<R>, Lanes<R>, Lanes<R>) {
    let k = x.mul_add(x.constant(LOG2_E), x.constant(ROUNDER)) - ROUNDER;
    let head = k.mul_add(x.constant(-LN_2_HIGH), x);
    let low = k * -LN_2_LOW;
    let r = head + low;
    (k, head, (r * r).mul_add(r.polynomial(&EXP), low))
}

/// Returns a zero of either sign unchanged.
#[inline(always)]
fn keep_zero<R: Register>(x: Lanes<R>, value: Lanes<R>) -> Lanes<R> {
    Lanes::select(x.equals(0.0), x, value)
}

/// `value` in the `ordinary` lanes, and `function` of x in the others.
#[inline(always)]
fn where_ordinary<R: Register>(
    ordinary: R::Mask,
    value: Lanes<R>,
    function: fn(f64) -> f64,
    x: Lanes<R>,
) -> Lanes<R> {
    #[cold]
    #[inline(never)]
    fn one_by_one(function: fn(f64) -> f64, values: &mut [f64]) {
        values.iter_mut().for_each(|x| *x = function(*x));
    }

    if R::all(ordinary) {
        return value;
    }
    let mut values = [0.0; LANES];
    x.0.store(&mut values);
    one_by_one(function, &mut values[..R::WIDTH]);
    Lanes::select(ordinary, value, Lanes(x.0.load(&values)))
}
