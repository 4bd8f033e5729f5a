//! The minimum density power divergence estimator.
//!
//! It maximises (1 + 1/α) mean f(x)^α − ∫ f^(1 + α), where the integral is 1 / (σ^α (1 + α + αξ)).

use floodfreq_core::{Result, ensure, error};
use floodfreq_numerics::Expansion;
use floodfreq_numerics::optimise::Newton;
use floodfreq_numerics::vector::{self, Real, Terms};

use super::Excesses;
use crate::likelihood::kernel::Kernel;

const SHAPES: (f64, f64) = (-0.99, 20.0);

pub(super) fn estimate(excesses: Excesses<'_>, alpha: f64) -> Result<[f64; 2]> {
    ensure!(
        (1e-3..=1.0).contains(&alpha),
        InvalidArgument,
        "the density power divergence needs alpha from 0.001 to 1, not {alpha}"
    );
    let unit = excesses.quantile(0.5);
    let objective = |point: &[f64; 2]| {
        let [ln_scale, shape] = Expansion::variables(*point);
        let inverse_scale = (-ln_scale.value).exp() / unit;
        // A peak beyond the upper bound has no density, and adds nothing.
        let inside = excesses.peaks.partition_point(|peak| {
            shape.value * (peak - excesses.threshold) * inverse_scale > -1.0
        });
        let terms = Powers {
            kernel: Kernel::new(shape.value),
            threshold: excesses.threshold,
            inverse_scale,
            alpha,
        };
        let [value, s, x, ss, sx, xx] = vector::sum(&terms, &excesses.peaks[..inside]);
        let powers = Expansion { value, gradient: [s, x], hessian: [[ss, sx], [sx, xx]] };
        let integral = (shape * alpha + (1.0 + alpha)).recip();
        Some(
            (powers * ((1.0 + alpha.recip()) / excesses.count()) - integral)
                * (ln_scale * -alpha).exp(),
        )
    };
    let search = Newton::new().with_bounds([(-50.0, 50.0), SHAPES]).with_tolerance(1e-13);
    // Each start keeps every peak inside the support, since nothing draws one back in.
    let mut maxima = [excesses.robust_start()[1].max(0.0), 0.5].into_iter().filter_map(|shape| {
        let maximum = search
            .maximise(objective, [(excesses.scale_at_median(shape) / unit).ln(), shape])
            .ok()?;
        (maximum.on_bound() == [false; 2]).then(|| maximum.point())
    });
    let [ln_scale, shape] = maxima.next().ok_or_else(|| {
        error!(NoSolution, "the density power divergence has no minimum with a shape above -1; use weighted moments")
    })?;
    Ok([unit * ln_scale.exp(), shape])
}

/// (σf)^α with its derivatives in ln σ and ξ.
struct Powers {
    kernel: Kernel,
    threshold: f64,
    inverse_scale: f64,
    alpha: f64,
}

impl Terms<6> for Powers {
    #[inline(always)]
    fn at<V: Real>(&self, peak: V, _index: V) -> [V; 6] {
        let z = (peak - self.threshold) * self.inverse_scale;
        let l = self.kernel.beside(z).ln_density::<false>(z);
        let power = (l.value * self.alpha).exp();
        let by_scale = -z * l.z;
        let weight = power * self.alpha;
        [
            power,
            weight * by_scale,
            weight * l.shape,
            weight * (by_scale * by_scale * self.alpha + z * z * l.z_z - by_scale),
            weight * (by_scale * l.shape * self.alpha - z * l.z_shape),
            weight * (l.shape * l.shape * self.alpha + l.shape_shape),
        ]
    }
}
