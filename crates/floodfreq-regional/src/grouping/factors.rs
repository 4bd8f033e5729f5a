//! Fewer coordinates that say nearly as much as the descriptors.

use floodfreq_core::{Confidence, Result, ensure};
use floodfreq_distributions::{Continuous, Pearson3};
use floodfreq_numerics::linalg;
use floodfreq_numerics::private::order::Order;
use ndarray::{Array1, Array2, ArrayView1, ArrayView2, AsArray, Axis, s};

use super::{check_points, check_target};

/// The principal components of standardised descriptors, largest first.
///
/// ```
/// use floodfreq_regional::PrincipalComponents;
///
/// // The area and the length of the river say nearly the same, so one component carries both.
/// let catchments = ndarray::array![[10.0, 5.1], [20.0, 9.8], [30.0, 15.3], [40.0, 19.9]];
/// let components = PrincipalComponents::new(catchments.view())?;
/// assert!(components.variances()[0] > 100.0 * components.variances()[1]);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct PrincipalComponents {
    means: Array1<f64>,
    deviations: Array1<f64>,
    variances: Array1<f64>,
    loadings: Array2<f64>,
    scores: Array2<f64>,
}

impl PrincipalComponents {
    /// From one row of descriptors for each site.
    ///
    /// # Errors
    ///
    /// `InvalidData` if one is missing, or a column is constant.
    pub fn new(points: ArrayView2<'_, f64>) -> Result<Self> {
        check_points(points)?;
        let n = points.nrows() as f64;
        let constant =
            points.columns().into_iter().position(|column| column.iter().all(|&x| x == column[0]));
        ensure!(constant.is_none(), InvalidData, "column {} is constant", constant.unwrap_or(0));
        let means = points.sum_axis(Axis(0)) / n;
        let deviations = points.std_axis(Axis(0), 1.0);
        let standard = (&points - &means) / &deviations;
        let (variances, loadings) = descending_eigen(&(standard.t().dot(&standard) / (n - 1.0)))?;
        Ok(Self { means, deviations, scores: standard.dot(&loadings), variances, loadings })
    }

    /// The variance of each component. They add up to the number of descriptors.
    pub fn variances(&self) -> ArrayView1<'_, f64> {
        self.variances.view()
    }

    /// The weight of each standardised descriptor, one component a column.
    pub fn loadings(&self) -> ArrayView2<'_, f64> {
        self.loadings.view()
    }

    /// The sites' components. Give the first few columns to [`Similarity`](super::Similarity).
    pub fn scores(&self) -> ArrayView2<'_, f64> {
        self.scores.view()
    }

    /// The components of another site.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless it has every descriptor.
    pub fn project<'a>(&self, descriptors: impl AsArray<'a, f64>) -> Result<Array1<f64>> {
        let descriptors = descriptors.into();
        check_target(descriptors, self.means.len())?;
        Ok(((&descriptors - &self.means) / &self.deviations).dot(&self.loadings))
    }

    /// The scores, scaled to unit variance.
    fn whitened(&self) -> Result<Array2<f64>> {
        ensure!(
            self.variances.iter().all(|&variance| variance > 1e-10),
            InvalidData,
            "a column is a combination of the others"
        );
        Ok(&self.scores / self.variances.sqrt())
    }
}

fn descending_eigen(matrix: &Array2<f64>) -> Result<(Array1<f64>, Array2<f64>)> {
    let (values, vectors) = linalg::symmetric_eigen(matrix.view())?;
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.order_by(|&a, &b| values[b].total_cmp(&values[a]));
    Ok((values.select(Axis(0), &order), vectors.select(Axis(1), &order)))
}

/// Neighbourhoods by canonical correlation (Ouarda and others, 2001): the gauged sites whose floods
/// are like those that a catchment's descriptors predict.
#[derive(Clone, Debug, PartialEq)]
pub struct CanonicalNeighbourhoods {
    descriptors: PrincipalComponents,
    correlations: Array1<f64>,
    /// From whitened descriptors to the predicted canonical variables of the floods.
    prediction: Array2<f64>,
    /// Those variables at each site.
    floods: Array2<f64>,
}

impl CanonicalNeighbourhoods {
    /// From each site's descriptors, and its flood statistics, such as the logarithms of two quantiles.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless both have the same rows, more than their columns together;
    /// `InvalidData` if a value is missing, or a column is constant or a combination of others.
    pub fn new(descriptors: ArrayView2<'_, f64>, floods: ArrayView2<'_, f64>) -> Result<Self> {
        let n = descriptors.nrows();
        let pairs = descriptors.ncols().min(floods.ncols());
        ensure!(
            floods.nrows() == n && n > descriptors.ncols() + floods.ncols(),
            InvalidArgument,
            "canonical correlation needs the same sites on both sides, and more sites than variables"
        );
        let descriptors = PrincipalComponents::new(descriptors)?;
        let floods = PrincipalComponents::new(floods)?.whitened()?;
        let cross = descriptors.whitened()?.t().dot(&floods) / (n - 1) as f64;
        let (squares, directions) = descending_eigen(&cross.t().dot(&cross))?;
        ensure!(
            squares[0] < 1.0 - 1e-10,
            InvalidData,
            "the descriptors predict a flood statistic exactly"
        );
        let directions = directions.slice(s![.., ..pairs]);
        Ok(Self {
            descriptors,
            correlations: squares.slice(s![..pairs]).abs().sqrt(),
            prediction: cross.dot(&directions),
            floods: floods.dot(&directions),
        })
    }

    /// The canonical correlations, largest first.
    pub fn correlations(&self) -> ArrayView1<'_, f64> {
        self.correlations.view()
    }

    /// The sites inside the ellipsoid that holds this catchment's floods with this probability.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless it has every descriptor.
    pub fn neighbours<'a>(
        &self,
        descriptors: impl AsArray<'a, f64>,
        confidence: Confidence,
    ) -> Result<Vec<usize>> {
        let centre = (self.descriptors.project(descriptors)? / self.descriptors.variances.sqrt())
            .dot(&self.prediction);
        let distances =
            ((&self.floods - &centre).pow2() / (1.0 - self.correlations.pow2())).sum_axis(Axis(1));
        let freedom = self.correlations.len() as f64;
        let limit = Pearson3::new(freedom, (2.0 * freedom).sqrt(), (8.0 / freedom).sqrt())?
            .quantile(confidence.probability());
        Ok((0..distances.len()).filter(|&site| distances[site] <= limit).collect())
    }
}
