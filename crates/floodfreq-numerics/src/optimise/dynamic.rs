//! Newton's method when the number of variables is only known at run time.

use floodfreq_core::{Result, ensure};
use ndarray::Array2;

use super::Newton;
use super::simplex::simplex;
use crate::Expansion;

/// Where a function puts its derivatives. Both start as zeros.
#[derive(Debug)]
pub struct Derivatives<'a> {
    /// The first derivatives.
    pub gradient: &'a mut [f64],
    /// The second derivatives, row after row.
    pub hessian: &'a mut [f64],
}

/// A local maximum of a function of a slice.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summit {
    /// Where it is.
    pub point: Vec<f64>,
    /// The function's value there.
    pub value: f64,
    /// Its second derivatives there.
    pub hessian: Array2<f64>,
}

/// [`Newton::maximise`] for up to 32 variables, each within its bounds. `f` gives the value and fills in
/// the derivatives, or gives `None` outside its domain.
///
/// # Errors
///
/// `InvalidArgument` for more variables, or another number of bounds; `NoConvergence` if no maximum is
/// reached.
pub fn maximise_with_derivatives(
    f: &mut Objective<'_>,
    start: &[f64],
    bounds: &[(f64, f64)],
    tolerance: f64,
) -> Result<Summit> {
    let n = start.len();
    ensure!(
        (1..=32).contains(&n) && bounds.len() == n,
        InvalidArgument,
        "a search takes from 1 to 32 parameters, not {n}"
    );
    match n {
        ..=4 => padded::<4>(f, start, bounds, tolerance),
        5..=8 => padded::<8>(f, start, bounds, tolerance),
        _ => padded::<32>(f, start, bounds, tolerance),
    }
}

type Objective<'a> = dyn FnMut(&[f64], Derivatives<'_>) -> Option<f64> + 'a;

/// The variables that fill up to `N` are fixed at zero.
fn padded<const N: usize>(
    f: &mut Objective<'_>,
    start: &[f64],
    bounds: &[(f64, f64)],
    tolerance: f64,
) -> Result<Summit> {
    let n = start.len();
    let expand = |point: &[f64; N]| {
        let (mut expansion, mut packed) = (Expansion::constant(0.0), [[0.0; N]; N]);
        let hessian = &mut packed.as_flattened_mut()[..n * n];
        expansion.value =
            f(&point[..n], Derivatives { gradient: &mut expansion.gradient[..n], hessian })?;
        expansion
            .hessian
            .iter_mut()
            .zip(hessian.chunks(n))
            .for_each(|(row, own)| row[..n].copy_from_slice(own));
        Some(expansion)
    };
    let search = Newton::new()
        .with_tolerance(tolerance)
        .with_bounds(std::array::from_fn(|i| bounds.get(i).copied().unwrap_or_default()));
    let maximum = search
        .maximise(expand, std::array::from_fn(|i| start.get(i).copied().unwrap_or_default()))?;
    let hessian = Array2::from_shape_fn([n, n], |(i, j)| maximum.expansion().hessian[i][j]);
    Ok(Summit { point: maximum.point()[..n].to_vec(), value: maximum.value(), hessian })
}

/// A local maximum of `f`, which gives −∞ or NaN outside its domain, to about 1e-7 in value.
///
/// Newton's method runs on finite differences that stay within the bounds, and the simplex method takes
/// over if it stalls. Points that differ only in later variables are asked for together, which suits a
/// cache.
///
/// # Errors
///
/// As for [`maximise_with_derivatives`].
pub fn maximise_by_differences(
    mut f: &mut dyn FnMut(&[f64]) -> f64,
    start: &[f64],
    bounds: &[(f64, f64)],
) -> Result<Summit> {
    let (mut best, mut scratch) = ((start.to_vec(), f64::NEG_INFINITY), vec![0.0; 2 * start.len()]);
    let mut objective = |point: &[f64], derivatives: Derivatives<'_>| {
        // A point that is no higher will be turned down, so it needs no derivatives.
        let value = Some(f(point)).filter(|&value| value > best.1)?;
        differences(&mut f, point, value, bounds, derivatives, &mut scratch);
        best.0.copy_from_slice(point);
        best.1 = value;
        Some(value)
    };
    maximise_with_derivatives(&mut objective, start, bounds, 1e-7).or_else(|error| {
        ensure!(best.1.is_finite(), NoConvergence, "{error}");
        let clamped = |point: &[f64]| {
            point
                .iter()
                .zip(bounds)
                .map(|(x, (low, high))| x.max(*low).min(*high))
                .collect::<Vec<f64>>()
        };
        let (point, value) = simplex(|point| f(&clamped(point)), &best.0, 0.05)?;
        let (point, n) = (clamped(&point), point.len());
        let (mut gradient, mut hessian) = (vec![0.0; n], vec![0.0; n * n]);
        differences(
            &mut f,
            &point,
            value,
            bounds,
            Derivatives { gradient: &mut gradient, hessian: &mut hessian },
            &mut scratch,
        );
        Ok(Summit {
            point,
            value,
            hessian: Array2::from_shape_fn([n, n], |(i, j)| hessian[i * n + j]),
        })
    })
}

/// One-sided differences, of second order in the gradient, towards the further bound of each variable.
fn differences(
    f: &mut impl FnMut(&[f64]) -> f64,
    point: &[f64],
    value: f64,
    bounds: &[(f64, f64)],
    out: Derivatives<'_>,
    scratch: &mut [f64],
) {
    let n = point.len();
    let step =
        |i: usize| if bounds[i].1 - point[i] >= point[i] - bounds[i].0 { 1e-5 } else { -1e-5 };
    let (moved, once) = scratch.split_at_mut(n);
    moved.copy_from_slice(point);
    for i in (0..n).rev().filter(|&i| bounds[i].0 < bounds[i].1) {
        moved[i] = point[i] + step(i);
        once[i] = f(moved);
        for j in (i + 1..n).filter(|&j| bounds[j].0 < bounds[j].1) {
            moved[j] = point[j] + step(j);
            let mixed = (f(moved) - once[i] - once[j] + value) / (step(i) * step(j));
            (out.hessian[i * n + j], out.hessian[j * n + i], moved[j]) = (mixed, mixed, point[j]);
        }
        moved[i] = point[i] + 2.0 * step(i);
        let bend = f(moved) - 2.0 * once[i] + value;
        (out.gradient[i], out.hessian[i * n + i], moved[i]) =
            ((once[i] - value - 0.5 * bend) / step(i), bend / step(i).powi(2), point[i]);
    }
}
