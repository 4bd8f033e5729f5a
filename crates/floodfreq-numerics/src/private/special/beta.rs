//! The incomplete beta function.

use super::gamma::{deviance, stirling_remainder};
use super::{LN_SQRT_2PI, Tails, continued_fraction};

/// ln B(a, b), for positive a and b.
pub fn ln_beta(a: f64, b: f64) -> f64 {
    ::special::Beta::ln_beta(a, b)
}

/// ln(Γ(a + b + 1) / (Γ(a + 1) Γ(b + 1)) pᵃ qᵇ): the binomial log-probability of a successes and b
/// failures, by the saddle-point form of Loader (2000). `split` holds p and q = 1 − p.
pub fn ln_binomial_term(a: f64, b: f64, split: Tails) -> f64 {
    let Tails { lower: p, upper: q } = split;
    let ln = |p: f64, q: f64| if p < q { p.ln() } else { (-q).ln_1p() };
    match (a == 0.0, b == 0.0) {
        (true, true) => 0.0,
        (true, false) => b * ln(q, p),
        (false, true) => a * ln(p, q),
        (false, false) => {
            let n = a + b;
            let excess = b * p - a * q;
            stirling_remainder(n)
                - stirling_remainder(a)
                - stirling_remainder(b)
                - deviance(a, n * p, excess)
                - deviance(b, n * q, -excess)
                + 0.5 * (a.recip() + b.recip()).ln()
                - LN_SQRT_2PI
        }
    }
}

/// The regularised incomplete beta function Iₓ(a, b) and its complement, by the continued fraction
/// of DiDonato and Morris (1992). `split` holds x and 1 − x.
pub fn beta_tails(a: f64, b: f64, split: Tails) -> Tails {
    if !(a > 0.0 && b > 0.0 && split.lower >= 0.0 && split.upper >= 0.0) {
        Tails::from_lower(f64::NAN)
    } else if split.lower * (b + 1.0) <= split.upper * (a + 1.0) {
        Tails::from_lower(lower_tail(a, b, split))
    } else {
        Tails::from_upper(lower_tail(b, a, split.swapped()))
    }
}

/// Converges quickly for x up to about the mean.
fn lower_tail(a: f64, b: f64, split: Tails) -> f64 {
    let Tails { lower: x, upper: y } = split;
    let offset = a * y - b * x + 1.0;
    let fraction = continued_fraction(a * offset / (a + 1.0), |m| {
        let odd = a + (2.0 * m - 1.0);
        let cross = m * (b - m) * x / odd;
        let numerator = (a + (m - 1.0)) * (a + b + (m - 1.0)) * x / odd * cross;
        (numerator, m + cross + (a + m) * (offset + m * (1.0 + y)) / (odd + 2.0))
    });
    ln_binomial_term(a, b, split).exp() * (a / (a + b) * b) / fraction
}
