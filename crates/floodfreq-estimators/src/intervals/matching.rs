//! One replicate of the matched bootstrap.

use floodfreq_core::ErrorKind;
use floodfreq_distributions::Continuous;
use floodfreq_numerics::random::Stream;
use floodfreq_numerics::roots;

/// Statistics of a sorted sample: one that follows its location, one that follows its scale, and
/// one that depends on neither and grows with the shape.
pub(crate) type Summary = [f64; 3];

/// The member of a family at which one random sample has the `observed` summary.
///
/// `scratch` is twice as long as the record. The search for the shape begins at `near`.
pub(crate) fn matched<D: Continuous>(
    observed: Summary,
    summarise: impl Fn(&[f64]) -> Option<Summary>,
    near: f64,
    scratch: &mut [f64],
    rng: &mut Stream,
) -> Option<D> {
    let (reduced, values) = scratch.split_at_mut(scratch.len() / 2);
    D::from_parameters(0.0, 1.0, 0.0).ok()?.fill_sorted(rng, reduced);
    matched_to(reduced, observed, summarise, near, values)
}

/// The same for a sample that is given by its `reduced` variates. `values` is scratch of that length.
pub(super) fn matched_to<D: Continuous>(
    reduced: &[f64],
    observed: Summary,
    summarise: impl Fn(&[f64]) -> Option<Summary>,
    near: f64,
    values: &mut [f64],
) -> Option<D> {
    let stride = (values.len() as f64).sqrt().recip();
    let mut summary_at = |shape: f64| {
        values.copy_from_slice(reduced);
        D::from_parameters(0.0, 1.0, shape).ok()?.expand_each(values);
        summarise(values)
    };
    let mut shape = 0.0;
    if D::PARAMETERS > 2 {
        // Two values that nearly tie can put the answer out of reach. It then lies far beyond any
        // percentile that is asked for, and the edge of the search can stand for it.
        let edge = (2.0 * near.abs()).max(10.0);
        let mut last = near;
        let gap = |shape| {
            last = shape;
            // An estimator fails when the shape is extreme, so a failure says which way to turn.
            summary_at(shape).map_or(shape, |summary| summary[2] - observed[2])
        };
        shape = match roots::increasing(gap, near, stride, (-edge, edge), 1e-6) {
            Ok(shape) => shape,
            Err(error) if error.kind() == ErrorKind::NoSolution => last,
            Err(_) => return None,
        };
    }
    let [centre, spread, _] = summary_at(shape)?;
    let scale = observed[1] / spread;
    D::from_parameters(observed[0] - scale * centre, scale, shape).ok()
}
