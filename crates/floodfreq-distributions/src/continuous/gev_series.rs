//! Polynomials for the GEV's L-moments, which spare a fit its search and its gamma function.
//!
//! Each is exact to rounding on its range: the first two are Chebyshev interpolants with errors below 2e-17.

use std::f64::consts::LN_2;

use floodfreq_numerics::private::lanes::RowFunction;
use floodfreq_numerics::vector::Real;

pub(super) const MIDDLE_L_SKEWNESS: f64 = 0.25;
pub(super) const MOST_AWAY: f64 = 0.5;

/// The shape ξ as a polynomial in τ₃ − [`MIDDLE_L_SKEWNESS`], within [`MOST_AWAY`] of 0.
#[rustfmt::skip]
pub(super) const SHAPE: [f64; 24] = [
    0.12087301648071264, 1.4648710901286939, -0.5342294889350069, 0.2745858517082601,
    -0.1616159150724348, 0.1022039395813395, -0.06757093583129156, 0.046047141935249926,
    -0.032076433919359174, 0.02272010391897697, -0.01630499877886308, 0.011825255862384325,
    -0.008649993907068181, 0.006374301723623655, -0.004736948033775546, 0.0035313424573135107,
    -0.0025781624005826818, 0.0019375415590171423, -0.0017399656889710948, 0.0013202435644925333,
    -0.0002655161087615365, 0.00019729992519438672, -0.0012731584273121526, 0.0009767953451267535,
];

/// The two polynomials in ξ hold within this of 0.
pub(super) const MOST_SHAPE: f64 = 0.9;

/// (1 / Γ(1 − ξ) − 1) / ξ.
#[rustfmt::skip]
#[allow(clippy::approx_constant, reason = "the first is minus Euler's constant")]
const RECIPROCAL_GAMMA: [f64; 18] = [
    -0.5772156649015329, -0.6558780715202539, 0.04200263503409744, 0.16653861138229234,
    0.04219773455547208, -0.009621971527905337, -0.007218943245749488, -0.0011651675914996294,
    0.00021524166833762916, 0.0001280502801067601, 2.0134875255167443e-05, -1.2504853499863036e-06,
    -1.1330696867717264e-06, -2.0565086388313503e-07, -6.0651920617703285e-09, 5.0227595412470055e-09,
    1.1490247795601653e-09, 9.072377008793097e-11,
];

/// (2^ξ − 1) / ξ, by Taylor's series.
const POWER_OF_TWO: [f64; 15] = {
    let mut series = [LN_2; 15];
    let mut power = 1;
    while power < series.len() {
        series[power] = series[power - 1] * LN_2 / (power + 1) as f64;
        power += 1;
    }
    series
};

/// λ₁ and λ₂ at location 0 and scale 1.
#[inline(always)]
pub(super) fn mean_and_l_scale<V: Real>(shape: V) -> [V; 2] {
    let shortfall = shape.polynomial(&RECIPROCAL_GAMMA);
    let gamma = (shape * shortfall + 1.0).recip();
    [-shortfall * gamma, gamma * shape.polynomial(&POWER_OF_TWO)]
}

/// From λ₁, λ₂ and λ₃ to the location, the scale and the shape.
pub(super) struct FromLambdas;

impl RowFunction<3, 3> for FromLambdas {
    #[inline(always)]
    fn at<V: Real>(&self, [l1, l2, l3]: [V; 3]) -> [V; 3] {
        let away = l3 / l2 - MIDDLE_L_SKEWNESS;
        let shape = away.polynomial(&SHAPE).replace(away.abs().above(MOST_AWAY), f64::NAN);
        let [mean, l_scale] = mean_and_l_scale(shape);
        let scale = l2 / l_scale;
        [l1 - scale * mean, scale, shape]
    }
}
