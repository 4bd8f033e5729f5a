//! The method of medians.
//!
//! The score of the scale grows with x, so its median fixes the scale for any shape. The score of
//! the shape falls and then rises, so its median is the level that cuts off the middle half.

use floodfreq_core::{Result, error};
use floodfreq_numerics::private::order::percentile;
use floodfreq_numerics::private::special::ShapeMap;
use floodfreq_numerics::roots;

use super::Excesses;
use crate::likelihood::kernel::Kernel;

pub(super) fn estimate(excesses: Excesses<'_>) -> Result<[f64; 2]> {
    let mut scores = vec![0.0; excesses.peaks.len()];
    let gap = |shape: f64| {
        let kernel = Kernel::new(shape);
        let map = ShapeMap::new(shape);
        let scale = excesses.scale_at_median(shape);
        let score = |z: f64| {
            if shape * z > -1.0 { kernel.ln_density::<false>(z).shape } else { f64::INFINITY }
        };
        let at = |survival: f64| score(map.apply(-survival.ln()));
        let Ok(upper) = roots::bracketed(|upper| at(upper) - at(upper + 0.5), 1e-9, 0.5, 1e-13)
        else {
            return f64::NAN;
        };
        scores
            .iter_mut()
            .zip(excesses.iter())
            .for_each(|(slot, excess)| *slot = score(excess / scale));
        at(upper) - percentile(&scores, 0.5)
    };
    let shape = roots::increasing(gap, excesses.robust_start()[1], 0.1, (-0.99, 20.0), 1e-10).map_err(|_| {
        error!(NoSolution, "the method of medians has no solution with a shape between -1 and 20; use weighted moments")
    })?;
    Ok([excesses.scale_at_median(shape), shape])
}
