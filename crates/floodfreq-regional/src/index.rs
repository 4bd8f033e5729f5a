//! The index flood, and its regression on catchment descriptors.

use floodfreq_core::{Result, Warning, ensure, error};
use floodfreq_distributions::Continuous;
use floodfreq_numerics::linalg;
use floodfreq_numerics::private::order::percentile;
use floodfreq_numerics::random::Stream;
use ndarray::{Array1, Array2, ArrayView2, AsArray, Axis};
use rand::RngExt;
use rand_distr::StudentT;

use crate::grouping::check_target;
use crate::{Region, Site};

/// The statistic that gives a site's floods their size.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum IndexStatistic {
    /// The mean flood.
    #[default]
    Mean,
    /// The median flood, which one large flood does not move.
    Median,
    /// The flood with this probability of not being exceeded.
    Quantile(f64),
}

impl IndexStatistic {
    /// Its value at a site.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` for a probability that is not between 0 and 1; `Unsupported` for a quantile
    /// of a site with L-moments alone; `InvalidData` unless it is positive.
    pub fn of(self, site: &Site) -> Result<f64> {
        let value = match self.probability()? {
            Some(p) => percentile(site.require_values("an index other than the mean")?, p),
            None => site.l_moments().l1(),
        };
        ensure!(
            value > 0.0,
            InvalidData,
            "the index flood of {} is {value}, and must be positive",
            site.name()
        );
        Ok(value)
    }

    pub(crate) fn of_law(self, law: &impl Continuous) -> Result<f64> {
        // A growth curve is fitted with a mean of 1.
        let value = self.probability()?.map_or(1.0, |p| law.quantile(p));
        ensure!(
            value > 0.0,
            NoSolution,
            "the index flood of the growth curve is {value}, and must be positive"
        );
        Ok(value)
    }

    pub(crate) fn probability(self) -> Result<Option<f64>> {
        match self {
            Self::Mean => Ok(None),
            Self::Median => Ok(Some(0.5)),
            Self::Quantile(p) if p > 0.0 && p < 1.0 => Ok(Some(p)),
            Self::Quantile(p) => Err(error!(
                InvalidArgument,
                "an index quantile has a probability between 0 and 1, not {p}"
            )),
        }
    }
}

/// The least-squares regression of the logarithm of the index flood on the descriptors.
///
/// ```
/// use floodfreq_distributions::{Continuous, Gev};
/// use floodfreq_numerics::random::stream;
/// use floodfreq_regional::{IndexRegression, IndexStatistic, Region, Site};
///
/// // Twelve sites of 10 to 120 km², with 40 years each.
/// let site = |number: u64| {
///     let area = 10.0 * number as f64;
///     let maxima = Gev::new(area, 0.3 * area, 0.1)?.draw(&mut stream(1, number), 40);
///     Ok(Site::from_maxima(number.to_string(), &maxima)?.with_descriptors(&[area.ln()]))
/// };
/// let region = Region::new((1..=12).map(site).collect::<floodfreq_core::Result<Vec<_>>>()?)?;
///
/// // Here the floods are in proportion to the area, with a mean of about 1.2 for each km².
/// let regression = IndexRegression::fit(&region, IndexStatistic::Mean)?;
/// let ungauged = regression.predict(&[55f64.ln()])?;
/// assert!((ungauged.index() / 55.0 - 1.2).abs() < 0.1);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct IndexRegression {
    statistic: IndexStatistic,
    centre: Array1<f64>,
    /// The least and the greatest of each descriptor.
    ranges: Vec<[f64; 2]>,
    mean: f64,
    slopes: Array1<f64>,
    /// The inverse of the centred descriptors' sums of squares and products.
    inverse: Array2<f64>,
    sites: f64,
    residual_variance: f64,
    r_squared: f64,
}

impl IndexRegression {
    /// Fits the sites that have every descriptor and a positive index.
    ///
    /// # Errors
    ///
    /// `TooFewValues` unless there is a descriptor and at least three sites more; `InvalidData` if a
    /// descriptor is constant or a combination of others; those of [`IndexStatistic::of`].
    pub fn fit(region: &Region, statistic: IndexStatistic) -> Result<Self> {
        let mut sites = Vec::new();
        let mut indices = Vec::new();
        for site in region.sites().iter().filter(|site| site.is_described()) {
            match statistic.of(site) {
                Ok(index) => {
                    sites.push(site);
                    indices.push(index.ln());
                }
                Err(error) => ensure!(
                    error.kind() == floodfreq_core::ErrorKind::InvalidData,
                    Unsupported,
                    "{error}"
                ),
            }
        }
        let n = sites.len();
        let p = region.sites()[0].descriptors().len();
        ensure!(p > 0, TooFewValues, "predicting an index flood needs catchment descriptors");
        ensure!(
            n >= p + 3,
            TooFewValues,
            "a regression on {p} descriptors needs {} sites that have them, and there are {n}",
            p + 3
        );
        let design = Array2::from_shape_fn([n, p], |(i, j)| sites[i].descriptors()[j]);
        let indices = Array1::from(indices);
        let centre = design.sum_axis(Axis(0)) / n as f64;
        let mean = indices.sum() / n as f64;
        let ranges = ranges(design.view());
        let varies = ranges.iter().all(|[low, high]| low < high);
        let design = design - &centre;
        let indices = indices - mean;
        let inverse =
            linalg::positive_inverse(design.t().dot(&design).view()).ok().filter(|_| varies);
        let inverse = inverse.ok_or_else(|| {
            error!(
                InvalidData,
                "a descriptor is constant or a combination of the others; leave it out"
            )
        })?;
        let slopes = linalg::least_squares(design.view(), indices.view())?;
        let squares = (&indices - design.dot(&slopes)).pow2().sum();
        // The floor keeps a perfect fit from ruling out every other index.
        let residual_variance = (squares / (n - p - 1) as f64).max(1e-6);
        Ok(Self {
            statistic,
            centre,
            ranges,
            mean,
            slopes,
            inverse,
            sites: n as f64,
            residual_variance,
            r_squared: 1.0 - squares / indices.dot(&indices),
        })
    }

    /// The intercept, and then the slope of each descriptor.
    pub fn coefficients(&self) -> Vec<f64> {
        [self.mean - self.slopes.dot(&self.centre)]
            .into_iter()
            .chain(self.slopes.iter().copied())
            .collect()
    }

    /// The share of the variance that the descriptors explain.
    pub fn r_squared(&self) -> f64 {
        self.r_squared
    }

    /// The index flood of a catchment with these descriptors.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless it has every one.
    pub fn predict<'a>(&self, descriptors: impl AsArray<'a, f64>) -> Result<IndexPrediction> {
        let descriptors = descriptors.into();
        check_target(descriptors, self.centre.len())?;
        let away = &descriptors - &self.centre;
        let of_mean =
            self.residual_variance * (self.sites.recip() + self.inverse.dot(&away).dot(&away));
        let ln_index = self.mean + self.slopes.dot(&away);
        let freedom = self.sites - 1.0 - away.len() as f64;
        ensure!(
            ln_index.abs() < 300.0,
            InvalidArgument,
            "the descriptors {descriptors} are far outside those of the region"
        );
        Ok(IndexPrediction {
            warnings: out_of_range(&descriptors.to_vec(), &self.ranges, 0.5),
            statistic: self.statistic,
            ln_index,
            of_mean,
            variance: of_mean + self.residual_variance,
            freedom,
        })
    }
}

/// The least and the greatest of each column.
pub(crate) fn ranges(descriptors: ArrayView2<'_, f64>) -> Vec<[f64; 2]> {
    let widen = |[low, high]: [f64; 2], &x: &f64| [low.min(x), high.max(x)];
    descriptors.columns().into_iter().map(|column| column.fold([column[0]; 2], widen)).collect()
}

/// Names each descriptor that lies outside its range by over this `share` of that.
pub(crate) fn out_of_range(descriptors: &[f64], ranges: &[[f64; 2]], share: f64) -> Vec<Warning> {
    let outside = |(descriptor, (&value, &[low, high])): (usize, (&f64, &[f64; 2]))| {
        (value.is_finite() && (low - value).max(value - high) > share * (high - low))
            .then_some(Warning::DescriptorOutOfRange { descriptor, value, range: [low, high] })
    };
    descriptors.iter().zip(ranges).enumerate().filter_map(outside).collect()
}

/// What a regression or a [network](crate::Network::index) says of one catchment's index flood: its logarithm has a Student distribution.
#[derive(Clone, Debug, PartialEq)]
pub struct IndexPrediction {
    pub(crate) warnings: Vec<Warning>,
    pub(crate) statistic: IndexStatistic,
    pub(crate) ln_index: f64,
    /// The variance of the regression's fitted mean.
    pub(crate) of_mean: f64,
    /// That of a new catchment about it.
    pub(crate) variance: f64,
    /// The degrees of freedom of those.
    pub(crate) freedom: f64,
}

impl IndexPrediction {
    /// The median of that distribution.
    pub fn index(&self) -> f64 {
        self.ln_index.exp()
    }

    /// Names any descriptor that lies far outside those of the region.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The log density of the logarithm of the index, which is Student's, up to a constant.
    pub(crate) fn ln_density(&self, ln_index: f64) -> f64 {
        let t_squared_over_freedom =
            (ln_index - self.ln_index).powi(2) / (self.variance * self.freedom);
        -0.5 * (self.freedom + 1.0) * t_squared_over_freedom.ln_1p()
    }

    /// A draw of the index over its prediction.
    pub(crate) fn draw_error(&self, rng: &mut Stream) -> Option<f64> {
        Some((self.variance.sqrt() * rng.sample(StudentT::new(self.freedom).ok()?)).exp())
    }

    /// The estimated variance of a new catchment's logarithm about the prediction.
    pub fn ln_variance(&self) -> f64 {
        self.variance
    }
}
