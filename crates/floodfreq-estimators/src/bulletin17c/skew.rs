//! The error of the station's skew, and its weighting with a regional one.

use floodfreq_core::{Result, ensure};

use super::Moments;
use super::covariance::Information;
use super::grid::Grid;
use super::record::{Record, Span};

floodfreq_core::named! {
    /// How a regional skew joins the station's.
    pub enum SkewWeighting: "weighting" {
        /// By the inverse of their mean squared errors, as in the Bulletin and PeakFQ 7.4
        InverseMse = "inv",
        /// The same, corrected for censored years, as is the default of PeakFQ 7.5.1 and 8.1
        Hwn = "hwn",
        /// The regional skew alone
        Regional = "regional",
    }
}

/// A skew of the base-10 logarithms from a regional study, with its standard error.
///
/// ```
/// use floodfreq_distributions::Continuous;
/// use floodfreq_estimators::{Bulletin17c, RegionalSkew};
///
/// let maxima = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0, 284.0, 155.0];
/// // A skew map gives a mean squared error, whose root is the standard error.
/// let regional = RegionalSkew::new(-0.2, 0.302f64.sqrt())?;
/// let fit = Bulletin17c::new().with_regional_skew(regional).fit(&maxima)?;
/// let weighted = fit.distribution().shape();
/// assert!(-0.2 < weighted && weighted < fit.station_skew());
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RegionalSkew {
    skew: f64,
    sd: f64,
    weighting: SkewWeighting,
}

impl RegionalSkew {
    /// To be weighted by the inverse of the mean squared errors. `sd` is the root of that which a study gives.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless the skew is from −1.41 to 3, and `sd` from 0 to 10.
    pub fn new(skew: f64, sd: f64) -> Result<Self> {
        ensure!(
            (-1.41..=3.0).contains(&skew) && (0.0..=10.0).contains(&sd),
            InvalidArgument,
            "a regional skew is from -1.41 to 3, with a standard error from 0 to 10, not {skew} and {sd}"
        );
        Ok(Self { skew, sd, weighting: SkewWeighting::InverseMse })
    }

    /// Joins it to the station's in this way.
    #[must_use]
    pub fn with_weighting(self, weighting: SkewWeighting) -> Self {
        Self { weighting, ..self }
    }

    /// G.
    pub fn skew(&self) -> f64 {
        self.skew
    }

    /// Its standard error.
    pub fn sd(&self) -> f64 {
        self.sd
    }

    /// How it joins the station's.
    pub fn weighting(&self) -> SkewWeighting {
        self.weighting
    }

    /// Its share in each step of the algorithm, w / (1 + w) with w = W M / M_G, given the station's own
    /// moments and the mean squared error M of their skew.
    pub(super) fn share(&self, record: &Record, station: Moments, mse: f64) -> f64 {
        /// PeakFQ makes no correction for a skew nearer to zero than this.
        const LEAST_CORRECTED: f64 = 0.04;
        let is_corrected =
            self.weighting == SkewWeighting::Hwn && station.skew.abs() >= LEAST_CORRECTED;
        let factor = if is_corrected {
            Information::new(&record.perceptions, station).skew_share()
        } else {
            1.0
        };
        1.0 - self.station_share(factor * mse)
    }

    /// v = M_G / (M_G + M).
    pub(super) fn station_share(&self, mse: f64) -> f64 {
        match self.weighting {
            SkewWeighting::Regional => 0.0,
            SkewWeighting::InverseMse | SkewWeighting::Hwn => {
                self.sd.powi(2) / (self.sd.powi(2) + mse)
            }
        }
    }
}

/// M: the mean squared error of the station's skew. `grid` gives the [`Grid`] at `law`.
///
/// If the test found low outliers it is that of as many exact years. Otherwise it is that of up to 150 exact
/// years, times the ratio of the skew's variance in this record to that in those.
pub(super) fn mean_squared_error(
    record: &Record,
    has_tested_outliers: bool,
    law: Moments,
    grid: impl FnOnce() -> Result<Grid>,
) -> Result<f64> {
    const LONGEST: f64 = 150.0;
    let all_exact = |years| Span { lower: f64::NEG_INFINITY, upper: f64::INFINITY, years };
    let is_all_exact =
        record.perceptions.iter().all(|span| span.lower.is_infinite() && span.upper.is_infinite());
    if has_tested_outliers || (is_all_exact && record.years <= LONGEST) {
        return Ok(of_exact_years(record.years, law.skew));
    }
    let years = record.years.min(LONGEST);
    let ratio = grid()?.skew_variance() / Grid::new(&[all_exact(years)], law)?.skew_variance();
    Ok(of_exact_years(years, law.skew) * ratio)
}

/// Equation 6 of Bulletin 17B (Interagency Advisory Committee on Water Data, 1982).
fn of_exact_years(years: f64, skew: f64) -> f64 {
    let size = skew.abs();
    let a = if size <= 0.9 { -0.33 + 0.08 * size } else { -0.52 + 0.30 * size };
    let b = if size <= 1.5 { 0.94 - 0.26 * size } else { 0.55 };
    10f64.powf(a - b * (years / 10.0).log10())
}
