//! The moments of a Pearson III variate within a range.

use floodfreq_numerics::private::special::{StandardGamma, Tails};

/// The Pearson III variate Z of mean 0 and variance 1.
pub(super) struct Standard {
    skew: f64,
    gamma: StandardGamma,
}

/// One end of a range.
struct End {
    z: f64,
    tails: Tails,
    /// H(z) = (1 + γz/2) f(z), for the density f.
    height: f64,
}

impl Standard {
    pub(super) fn new(skew: f64) -> Self {
        Self { skew, gamma: StandardGamma::new(skew) }
    }

    /// Mⱼ, the integral of zʲ f(z) over a range, from j = 0, which is the range's probability.
    ///
    /// By parts, Mⱼ₊₁ = lʲH(l) − uʲH(u) + j (Mⱼ₋₁ + γMⱼ/2). Unlike the moments of the gamma variate behind it,
    /// that does not cancel at a small skew.
    pub(super) fn within<const N: usize>(&self, lower: f64, upper: f64) -> [f64; N] {
        let mut lower = self.end(lower);
        let mut upper = self.end(upper);
        let mut integrals = [0.0; N];
        // Subtract in the tail that keeps its digits.
        integrals[0] = if lower.tails.lower < 0.5 {
            upper.tails.lower - lower.tails.lower
        } else {
            lower.tails.upper - upper.tails.upper
        };
        for j in 0..N - 1 {
            let before = integrals[j.saturating_sub(1)] + 0.5 * self.skew * integrals[j];
            integrals[j + 1] = lower.height - upper.height + j as f64 * before;
            lower.height *= lower.z;
            upper.height *= upper.z;
        }
        integrals
    }

    fn end(&self, z: f64) -> End {
        let ratio = 1.0 + 0.5 * self.skew * z;
        if z.is_infinite() || ratio <= 0.0 {
            return End { z: 0.0, tails: Tails::from_lower(f64::from(z > 0.0)), height: 0.0 };
        }
        let (tails, ln_density) = if self.skew < 0.0 {
            (self.gamma.tails(-z).swapped(), self.gamma.ln_pdf(-z))
        } else {
            (self.gamma.tails(z), self.gamma.ln_pdf(z))
        };
        End { z, tails, height: ratio * ln_density.exp() }
    }
}

/// The integrals of (`shift` + `scale` z)ʲ for j up to 3, from those of zʲ.
pub(super) fn moved([m0, m1, m2, m3]: [f64; 4], shift: f64, scale: f64) -> [f64; 4] {
    let m1 = scale * m1;
    let m2 = scale.powi(2) * m2;
    let m3 = scale.powi(3) * m3;
    [
        m0,
        m1 + shift * m0,
        m2 + shift * (2.0 * m1 + shift * m0),
        m3 + shift * (3.0 * m2 + shift * (3.0 * m1 + shift * m0)),
    ]
}
