//! Forming regions from what is known of the catchments.

mod clusters;
mod factors;

use floodfreq_core::{Result, ensure};
use floodfreq_numerics::private::order::Order;
use ndarray::{Array1, Array2, ArrayView1, ArrayView2, AsArray, Axis, aview1};

pub use self::factors::{CanonicalNeighbourhoods, PrincipalComponents};

/// Whether a descriptor is better taken as its logarithm: whether it is positive, its mean is above
/// its median, and its largest value is over three times its smallest. Missing values are ignored.
pub fn suits_logarithm(values: &[f64]) -> bool {
    let values: Vec<f64> = values.iter().copied().filter(|x| x.is_finite()).collect();
    let [lowest, median, highest] =
        [0.0, 0.5, 1.0].map(|p| floodfreq_numerics::private::order::percentile(&values, p));
    lowest > 0.0
        && highest > 3.0 * lowest
        && values.iter().sum::<f64>() > median * values.len() as f64
}

/// Sites as points, in which near means alike.
///
/// ```
/// use floodfreq_regional::Similarity;
/// use ndarray::arr2;
///
/// let similarity = Similarity::unscaled(arr2(&[[0.0, 0.0], [9.0, 9.0], [1.0, 0.0], [8.0, 9.0]]).view())?;
/// assert_eq!(similarity.ward(2)?, [0, 1, 0, 1]);
/// assert_eq!(similarity.region_of_influence(&[9.0, 8.0], &[30, 30, 30, 30], 50)?, [1, 3]);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Similarity {
    /// Already multiplied by `factors`.
    points: Array2<f64>,
    factors: Array1<f64>,
}

impl Similarity {
    /// By plain distance between the rows: for map coordinates, or for seasonality.
    ///
    /// # Errors
    ///
    /// `InvalidData` unless there is a row and a column, and all are finite.
    pub fn unscaled(points: ArrayView2<'_, f64>) -> Result<Self> {
        check_points(points)?;
        Ok(Self { points: points.to_owned(), factors: Array1::ones(points.ncols()) })
    }

    /// By √(Σ w (Δ / s)²), for each column's weight w and standard deviation s (Burn, 1990). A constant
    /// column counts for nothing.
    ///
    /// # Errors
    ///
    /// As for [`unscaled`](Self::unscaled), and `InvalidArgument` unless each column has a finite weight
    /// that is not negative.
    pub fn weighted(points: ArrayView2<'_, f64>, weights: &[f64]) -> Result<Self> {
        check_points(points)?;
        ensure!(
            weights.len() == points.ncols()
                && weights.iter().all(|weight| (0.0..1e100).contains(weight)),
            InvalidArgument,
            "each of the {} descriptors needs a weight that is not negative, not {weights:?}",
            points.ncols()
        );
        let factors = aview1(weights).sqrt()
            * points.std_axis(Axis(0), 0.0).mapv(|s| if s > 0.0 { s.recip() } else { 0.0 });
        Ok(Self { points: &points * &factors, factors })
    }

    /// That of two points which need not be among the rows.
    pub(crate) fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        squared_distance(&(&aview1(a) * &self.factors), &(&aview1(b) * &self.factors)).sqrt()
    }

    /// The rows nearest to `target`, nearest first, up to the one at which their `record_lengths` reach
    /// `station_years`.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `target` is finite and as long as a row, and each row has a length.
    pub fn region_of_influence<'a>(
        &self,
        target: impl AsArray<'a, f64>,
        record_lengths: &[usize],
        station_years: usize,
    ) -> Result<Vec<usize>> {
        let target = target.into();
        check_target(target, self.factors.len())?;
        ensure!(
            record_lengths.len() == self.points.nrows(),
            InvalidArgument,
            "each site needs one record length"
        );
        let target = &target * &self.factors;
        let mut order: Vec<(f64, usize)> = self
            .points
            .rows()
            .into_iter()
            .map(|row| squared_distance(row, target.view()))
            .zip(0..)
            .collect();
        order.order_by(|a, b| a.0.total_cmp(&b.0));
        let mut years = 0usize;
        let wanted = |&site: &usize| {
            let before = years;
            years = years.saturating_add(record_lengths[site]);
            before < station_years
        };
        Ok(order.into_iter().map(|(_, site)| site).take_while(wanted).collect())
    }
}

pub(crate) fn squared_distance<'a, 'b>(
    a: impl IntoIterator<Item = &'a f64>,
    b: impl IntoIterator<Item = &'b f64>,
) -> f64 {
    a.into_iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum()
}

fn check_points(points: ArrayView2<'_, f64>) -> Result<()> {
    ensure!(!points.is_empty(), InvalidData, "there must be a site and a descriptor");
    let bad =
        points.indexed_iter().find(|(_, x)| !(-1e100..1e100).contains(*x)).map(|((row, _), _)| row);
    ensure!(
        bad.is_none(),
        InvalidData,
        "row {} has a missing or infinite descriptor",
        bad.unwrap_or(0)
    );
    Ok(())
}

pub(crate) fn check_target(target: ArrayView1<'_, f64>, length: usize) -> Result<()> {
    ensure!(
        target.len() == length && target.iter().all(|x| x.is_finite()),
        InvalidArgument,
        "the site needs {length} descriptors with none missing, and it has {target}"
    );
    Ok(())
}
