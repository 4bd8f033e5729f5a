//! Floods whose law changes with time or with other covariates.

mod curve;
mod fit;
mod likelihood;

use floodfreq_core::{Result, ensure};
use floodfreq_distributions::{Continuous, Gev};
use ndarray::{Array2, ArrayView2, AsArray};

pub use self::curve::TrendCurve;
pub use self::fit::TrendFit;
use self::likelihood::{Problem, Sampling};
use crate::{GpdMethod, MaximumLikelihood};

/// A GEV or GPD whose location and log scale are linear in covariates, fitted by maximum likelihood (Coles,
/// 2001, chapter 6). Covariates are standardised inside, so calendar years can be given as they are.
///
/// ```
/// use floodfreq_core::{FrequencyCurve, ReturnPeriod};
/// use floodfreq_distributions::{Continuous, Gev};
/// use floodfreq_estimators::Trend;
/// use floodfreq_numerics::random::stream;
/// use ndarray::{Array1, Axis};
///
/// let years = Array1::range(1920.0, 2020.0, 1.0);
/// let maxima = Array1::from(Gev::new(100.0, 20.0, 0.1)?.draw(&mut stream(1, 0), 100)) + 0.5 * (&years - 1920.0);
/// let fit = Trend::new(years.view().insert_axis(Axis(1))).with_location(&[0]).fit_maxima(&maxima)?;
/// assert!(fit.p_value()? < 0.01);
/// let century = ReturnPeriod::annual(100.0)?;
/// assert!(fit.at(&[2019.0])?.return_level(century) > fit.at(&[1920.0])?.return_level(century));
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Trend {
    covariates: Array2<f64>,
    location: Vec<usize>,
    scale: Vec<usize>,
}

impl Trend {
    /// From one row of covariates for each flood, with no column of ones. At first none is used.
    pub fn new(covariates: ArrayView2<'_, f64>) -> Self {
        Self { covariates: covariates.to_owned(), location: Vec::new(), scale: Vec::new() }
    }

    /// Makes the location linear in these columns.
    #[must_use]
    pub fn with_location(self, columns: &[usize]) -> Self {
        Self { location: columns.to_vec(), ..self }
    }

    /// Makes the logarithm of the scale linear in these columns.
    #[must_use]
    pub fn with_scale(self, columns: &[usize]) -> Self {
        Self { scale: columns.to_vec(), ..self }
    }

    /// Fits a GEV to annual maxima, in the order of the rows.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if the rows or the columns do not match; `InvalidData` for a covariate that is not
    /// finite, is constant or is a combination of others; `NoSolution` if the likelihood has no maximum; those
    /// of [`Sample::new`](crate::Sample::new).
    pub fn fit_maxima<'a>(&self, maxima: impl AsArray<'a, f64>) -> Result<TrendFit> {
        let maxima = maxima.into().to_vec();
        let steady = MaximumLikelihood::<Gev>::new().fit(&maxima).map(|fit| *fit.distribution());
        TrendFit::new(Problem::new(self, maxima, Sampling::Maxima, None)?, steady, &[])
    }

    /// Fits a GPD whose scale varies to peaks, in the order of the rows. Their threshold is the location, and
    /// their rate is taken as steady and known.
    ///
    /// # Errors
    ///
    /// As for [`fit_maxima`](Self::fit_maxima), and `Unsupported` if the location is to vary.
    pub fn fit_peaks(&self, peaks: &floodfreq_series::Peaks) -> Result<TrendFit> {
        ensure!(
            self.location.is_empty(),
            Unsupported,
            "a location that varies changes how often the threshold is passed, so it needs the covariates of all the observed time"
        );
        let sampling = Sampling::Excesses { threshold: peaks.threshold(), rate: peaks.rate() };
        TrendFit::new(
            Problem::new(self, peaks.values().to_vec(), sampling, None)?,
            steady(peaks, 1.0),
            peaks.warnings(),
        )
    }

    /// Fits peaks as a point process (Smith, 1989), in which both their sizes and their rate vary. The
    /// coefficients are those of the annual maximum's GEV. Each row of `background` holds the covariates of an
    /// equal part of the observed time, such as a year.
    ///
    /// # Errors
    ///
    /// As for [`fit_maxima`](Self::fit_maxima).
    pub fn fit_point_process(
        &self,
        peaks: &floodfreq_series::Peaks,
        background: ArrayView2<'_, f64>,
    ) -> Result<TrendFit> {
        let sampling = Sampling::Process { threshold: peaks.threshold(), years: peaks.years() };
        TrendFit::new(
            Problem::new(self, peaks.values().to_vec(), sampling, Some(background))?,
            steady(peaks, peaks.rate()),
            peaks.warnings(),
        )
    }
}

/// The GEV of the largest peak in a time that holds `count` of them on average.
fn steady(peaks: &floodfreq_series::Peaks, count: f64) -> Result<Gev> {
    let law = *GpdMethod::MaximumLikelihood.fit(peaks)?.peak_distribution();
    let rise = law.scale()
        * floodfreq_numerics::private::special::ShapeMap::new(law.shape()).apply(count.ln());
    Gev::new(law.location() + rise, law.scale() + law.shape() * rise, law.shape())
}
