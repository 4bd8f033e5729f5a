use super::{Path, Real, kernels};

/// `N` results from one value of each of `K` columns, for [`map_rows`].
pub trait RowFunction<const K: usize, const N: usize> {
    /// The results for one row.
    fn at<V: Real>(&self, row: [V; K]) -> [V; N];
}

/// Fills the `outputs` from the `inputs`, row by row, as far as the shortest column goes.
#[inline]
pub fn map_rows<const K: usize, const N: usize>(
    function: &impl RowFunction<K, N>,
    inputs: [&[f64]; K],
    outputs: [&mut [f64]; N],
) {
    Path::current().run(kernels::MapRows(function, inputs, outputs));
}
