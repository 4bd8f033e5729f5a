//! The jump between a free shape and a fixed one: Ribatet (2007), chapter 6, after Stephenson and Tawn (2004).

use floodfreq_numerics::private::special::{LN_SQRT_2PI, exp_m1_quotient};
use floodfreq_samplers::{Jump, Stream};
use rand::RngExt;
use rand_distr::StandardNormal;

/// Changes the shape, and the scale with it so that one high quantile stays where it is.
///
/// The chain moves in ln scale, which the jump only shifts, so the Jacobian of equation 17 is 1 here. A Pearson III
/// has another coordinate in that place: its jump is as valid, but holds no quantile.
#[derive(Clone, Copy)]
pub(crate) struct MatchQuantile {
    pub(crate) scale_index: usize,
    pub(crate) fixed_shape: f64,
    /// The reduced variate of the quantile.
    pub(crate) y: f64,
    /// The mean of the normal law from which a free shape is proposed.
    pub(crate) mean: f64,
    /// Its standard deviation.
    pub(crate) sd: f64,
}

impl MatchQuantile {
    /// The rise of ln scale on going from the fixed shape to this one, with scale × (exp(ξy) − 1) / ξ held.
    fn shift(&self, shape: f64) -> f64 {
        (exp_m1_quotient(self.fixed_shape * self.y) / exp_m1_quotient(shape * self.y)).ln()
    }

    /// The log density of proposing this shape.
    fn ln_proposal(&self, shape: f64) -> f64 {
        -0.5 * ((shape - self.mean) / self.sd).powi(2) - self.sd.ln() - LN_SQRT_2PI
    }
}

/// A free point is a fixed one with the shape after it. Each jump returns the proposal's part of its acceptance ratio.
impl Jump for MatchQuantile {
    /// To the fixed shape: equations 18a to 18c.
    fn forward(&self, free: &[f64], fixed: &mut [f64], _: &mut Stream) -> f64 {
        let shape = free[fixed.len()];
        fixed.copy_from_slice(&free[..fixed.len()]);
        fixed[self.scale_index] -= self.shift(shape);
        self.ln_proposal(shape)
    }

    /// To a free shape: equations 15a to 15c.
    fn backward(&self, fixed: &[f64], free: &mut [f64], rng: &mut Stream) -> f64 {
        let shape = self.mean + self.sd * rng.sample::<f64, _>(StandardNormal);
        free[..fixed.len()].copy_from_slice(fixed);
        free[self.scale_index] += self.shift(shape);
        free[fixed.len()] = shape;
        -self.ln_proposal(shape)
    }
}
