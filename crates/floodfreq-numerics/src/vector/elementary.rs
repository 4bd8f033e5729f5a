//! Logarithms and exponentials without branches.
//!
//! The polynomials are Chebyshev interpolants, with a relative error below 1e-18 on their ranges.

use std::f64::consts::LOG2_E;

use super::Real;
use super::lanes::Lanes;
use super::register::{ROUNDER, Register};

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

#[inline(always)]
pub(super) fn ln<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let (mantissa, exponent) = x.0.split();
    with_ln_edges(x, ln_reduced(Lanes(mantissa) - 1.0, Lanes(exponent)))
}

#[inline(always)]
pub(super) fn ln_1p<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let sum = x + 1.0;
    let exponent = Lanes(sum.0.split().1);
    // (1 + x) 2⁻ᵉ − 1, arranged so that the digits which `sum` lost are kept.
    let power = Lanes(x.0.splat(1.0).scale((-exponent).0));
    let fraction = x.mul_add(power, power - 1.0);
    keep_zero(x, with_ln_edges(sum, ln_reduced(fraction, exponent)))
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

/// `value` where x is positive and finite, and the logarithm's special values elsewhere.
#[inline(always)]
fn with_ln_edges<R: Register>(x: Lanes<R>, value: Lanes<R>) -> Lanes<R> {
    let edge = x.replace(x.below(0.0), f64::NAN).replace(x.equals(0.0), f64::NEG_INFINITY);
    Lanes::select(x.above(0.0) & x.below(f64::INFINITY), value, edge)
}

#[inline(always)]
pub(super) fn exp<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let (k, head, tail) = exp_reduced(x.at_least(-746.0).at_most(710.0));
    Lanes(((head + tail) + 1.0).0.scale(k.0))
}

#[inline(always)]
pub(super) fn exp_m1<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let (k, head, tail) = exp_reduced(x.at_least(-40.0).at_most(710.0));
    // 2ᵏ (head + (1 − 2⁻ᵏ) + tail): the first sum is exact wherever it cancels.
    let one = x.constant(1.0);
    let scaled = (head + (one - Lanes(one.0.scale((-k).0)))) + tail;
    keep_zero(x, Lanes(scaled.0.scale(k.0)))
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
