//! The jump between a free shape and a fixed one.

use floodfreq_numerics::private::special::{LN_SQRT_2PI, exp_m1_quotient};
use floodfreq_samplers::{Jump, Stream};
use rand::RngExt;
use rand_distr::StandardNormal;

/// Changes the shape, and the scale with it so that one high quantile stays where it is (Stephenson
/// and Tawn, 2004). That shifts ln scale, so the Jacobian is 1.
#[derive(Clone, Copy)]
pub(crate) struct MatchQuantile {
    pub(crate) scale_index: usize,
    pub(crate) fixed_shape: f64,
    /// The reduced variate of the quantile.
    pub(crate) y: f64,
    /// The normal law from which a free shape is proposed.
    pub(crate) mean: f64,
    pub(crate) sd: f64,
}

impl MatchQuantile {
    /// The change of ln scale on going from the fixed shape to this one, and its log proposal density.
    fn freeing(&self, shape: f64) -> (f64, f64) {
        let shift =
            (exp_m1_quotient(self.fixed_shape * self.y) / exp_m1_quotient(shape * self.y)).ln();
        (shift, -0.5 * ((shape - self.mean) / self.sd).powi(2) - self.sd.ln() - LN_SQRT_2PI)
    }
}

impl Jump for MatchQuantile {
    fn forward(&self, free: &[f64], fixed: &mut [f64], _: &mut Stream) -> f64 {
        let (shift, ln_proposal) = self.freeing(free[fixed.len()]);
        fixed.copy_from_slice(&free[..fixed.len()]);
        fixed[self.scale_index] -= shift;
        ln_proposal
    }

    fn backward(&self, fixed: &[f64], free: &mut [f64], rng: &mut Stream) -> f64 {
        let shape = self.mean + self.sd * rng.sample::<f64, _>(StandardNormal);
        let (shift, ln_proposal) = self.freeing(shape);
        free[..fixed.len()].copy_from_slice(fixed);
        free[self.scale_index] += shift;
        free[fixed.len()] = shape;
        -ln_proposal
    }
}
