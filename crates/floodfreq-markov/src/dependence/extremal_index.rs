//! A chain's extremal index at a threshold, without simulation.
//!
//! It is what the intervals estimator (Ferro and Segers, 2003, equation 4) tends to on an endless chain:
//! θ = 2 E(T − 1)² / E[(T − 1)(T − 2)], for the time T between exceedances. If a share p of the flows
//! exceed, E(T) = 1/p and E[T(T − 1)] = 2 E(W)/p, where W is the wait for an exceedance from a random
//! step. The mean waits solve a linear system, once the flows below the threshold are cut into cells.

use super::Dependence;

/// The cells are even in ln a, for a = −ln F. The last holds all the flows with an a above this.
const LOWEST_FLOW: f64 = 6.0;

/// The fewest and the most cells of the finer of two grids.
#[derive(Clone, Copy)]
pub(crate) struct Cells {
    fewest: usize,
    most: usize,
}

impl Cells {
    pub(crate) const FINE: Self = Self { fewest: 96, most: 512 };
    /// For a bootstrap, in which only the change of the index counts.
    pub(crate) const ROUGH: Self = Self { fewest: 24, most: 48 };
}

/// θ at the threshold that this share of the flows exceed.
pub(crate) fn extremal_index(model: &impl Dependence, share: f64, cells: Cells) -> f64 {
    let threshold = -(-share).ln_1p();
    let width = (LOWEST_FLOW / threshold).ln().max(1.0);
    // A logistic chain's ln a moves by about 2.6 (1 − χ) in a step, which should span four cells.
    let wanted = 4.0 * width / (2.6 * (1.0 - model.chi()));
    let coarse = (wanted as usize).clamp(cells.fewest, cells.most) / 2;
    let on_grid = |count| {
        let wait = mean_wait(model, &edges(threshold, width, count));
        let first_moment = share.recip() - 1.0;
        let second_moment = 2.0 * wait / share - 2.0 * first_moment;
        2.0 * first_moment * first_moment / second_moment
    };
    // The error goes as the square of a cell's width, so Richardson's extrapolation removes it.
    let rough = on_grid(coarse);
    let fine = on_grid(2 * coarse);
    let index = fine * (fine / rough).cbrt();
    if index > 0.0 { index.min(1.0) } else { 1.0 }
}

/// The upper edge of each cell, as a, from the threshold down.
fn edges(threshold: f64, width: f64, count: usize) -> Vec<f64> {
    (0..count).map(|i| threshold * (width * i as f64 / count as f64).exp()).collect()
}

/// E(W) = πᵀ (I − Q)⁻¹ 1, for the cells' chances π and the chances Q of passing between them.
fn mean_wait(model: &impl Dependence, edges: &[f64]) -> f64 {
    let count = edges.len();
    // The chances that a flow, or two in succession, lie below edges. There is none below the last cell.
    let below = |i: usize| edges.get(i).map_or(0.0, |a| (-a).exp());
    let both_below = |i: usize| -> Vec<f64> {
        let Some(&a) = edges.get(i) else { return vec![0.0; count + 1] };
        edges.iter().map(|&b| (-model.stable_tail(a, b)[0]).exp()).chain([0.0]).collect()
    };
    let chances: Vec<f64> = (0..count).map(|i| below(i) - below(i + 1)).collect();

    // Row i is πᵢ times that of I − Q, and then πᵢ as its right-hand side.
    let mut rows = Vec::with_capacity(count);
    let mut upper = both_below(0);
    for (i, &chance) in chances.iter().enumerate() {
        let lower = both_below(i + 1);
        let passing = |j: usize| (upper[j] - upper[j + 1]) - (lower[j] - lower[j + 1]);
        let mut row: Vec<f64> = (0..count).map(|j| -passing(j)).chain([chance]).collect();
        row[i] += chance;
        rows.push(row);
        upper = lower;
    }
    solve(rows).iter().zip(&chances).map(|(wait, chance)| wait * chance).sum()
}

/// Gaussian elimination, which needs no pivoting since the diagonal dominates.
fn solve(mut rows: Vec<Vec<f64>>) -> Vec<f64> {
    let count = rows.len();
    for i in 0..count {
        let (done, rest) = rows.split_at_mut(i + 1);
        let pivot = &done[i][i..];
        for row in rest {
            let factor = row[i] / pivot[0];
            row[i..].iter_mut().zip(pivot).for_each(|(own, above)| *own -= factor * above);
        }
    }
    let mut solution = vec![0.0; count];
    for (i, row) in rows.iter().enumerate().rev() {
        let known: f64 = (i + 1..count).map(|j| row[j] * solution[j]).sum();
        solution[i] = (row[count] - known) / row[i];
    }
    solution
}
