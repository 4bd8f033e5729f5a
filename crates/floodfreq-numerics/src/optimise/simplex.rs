use floodfreq_core::{Result, ensure, error};

/// A local maximum of `f` and its value, by the method of Nelder and Mead (1965).
///
/// `f` may have corners, and gives −∞ or NaN outside its domain. The first simplex has edges of
/// length `step`, and the search restarts until that gains nothing.
///
/// # Errors
///
/// `NoConvergence` if `f` is not finite at `start`, or keeps rising.
pub fn simplex(
    mut f: impl FnMut(&[f64]) -> f64,
    start: &[f64],
    step: f64,
) -> Result<(Vec<f64>, f64)> {
    let mut f = |point: &[f64]| f(point).max(f64::NEG_INFINITY);
    let mut best = (start.to_vec(), f(start));
    ensure!(
        best.1.is_finite(),
        NoConvergence,
        "the search for a maximum cannot start at {start:?}"
    );
    for _ in 0..20 {
        let Some(next) = contract(&mut f, &best.0, step) else { break };
        if next.1 - best.1 <= tolerance(best.1) {
            return Ok(next);
        }
        best = next;
    }
    Err(error!(NoConvergence, "the search for a maximum was still rising at {:?}", best.0))
}

fn tolerance(value: f64) -> f64 {
    1e-11 + 1e-14 * value.abs()
}

/// Moves a simplex until its corners are level.
fn contract(
    f: &mut impl FnMut(&[f64]) -> f64,
    start: &[f64],
    step: f64,
) -> Option<(Vec<f64>, f64)> {
    let n = start.len();
    let corner = |k: usize| {
        start
            .iter()
            .enumerate()
            .map(|(i, x)| if i == k { x + step } else { *x })
            .collect::<Vec<_>>()
    };
    let mut corners: Vec<(Vec<f64>, f64)> =
        (0..=n).map(corner).map(|point| (point.clone(), f(&point))).collect();
    let (mut centre, mut trial, mut second) = (vec![0.0; n], vec![0.0; n], vec![0.0; n]);
    for _ in 0..2000 * n.max(1) {
        corners.sort_by(|a, b| b.1.total_cmp(&a.1));
        let top = corners[0].1;
        let worst = corners[n].1;
        if !top.is_finite() {
            return None;
        } else if top - worst <= 0.1 * tolerance(top)
            || corners.iter().all(|corner| corner.0 == corners[0].0)
        {
            return Some(corners.swap_remove(0));
        }
        centre
            .iter_mut()
            .enumerate()
            .for_each(|(i, x)| *x = corners[..n].iter().map(|c| c.0[i]).sum::<f64>() / n as f64);
        let mut along = |factor: f64, point: &mut [f64]| {
            (0..n).for_each(|i| point[i] = centre[i] + factor * (centre[i] - corners[n].0[i]));
            f(point)
        };
        let reflected = along(1.0, &mut trial);
        let needs_second = reflected > top || reflected <= corners[n - 1].1;
        let factor = if reflected > top {
            2.0
        } else if reflected > worst {
            0.5
        } else {
            -0.5
        };
        let other = if needs_second { along(factor, &mut second) } else { f64::NEG_INFINITY };
        if other > reflected.max(worst) {
            corners[n].0.copy_from_slice(&second);
            corners[n].1 = other;
        } else if reflected > corners[n - 1].1 {
            corners[n].0.copy_from_slice(&trial);
            corners[n].1 = reflected;
        } else {
            let (best, others) = corners.split_at_mut(1);
            for (point, value) in others {
                point.iter_mut().zip(&best[0].0).for_each(|(x, to)| *x = 0.5 * (*x + to));
                *value = f(point);
            }
        }
    }
    None
}
