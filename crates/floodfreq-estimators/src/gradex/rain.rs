use floodfreq_core::{Result, ensure};
use floodfreq_distributions::{Continuous, Gumbel};
use ndarray::AsArray;

use crate::MethodOfLMoments;

/// n times the relative variance of a Gumbel scale by L-moments (Hosking and others, 1985).
const SCALE_VARIANCE: f64 = 0.8046;

/// The gradex of the rain: the scale of its exponential tail, with the relative standard error of that.
///
/// ```
/// use floodfreq_estimators::RainGradex;
///
/// // 18 mm in 24 hours on 240 km² is a mean flow of 50 m³/s, and the peaks are half as high again.
/// let gradex = RainGradex::new(18.0)?.to_peak_flow(240.0, 24.0, 1.5)?;
/// assert!((gradex.value() - 75.0).abs() < 1e-9);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RainGradex {
    value: f64,
    relative_error: f64,
}

impl RainGradex {
    /// A gradex that is taken as exact.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless it is positive and finite.
    pub fn new(value: f64) -> Result<Self> {
        ensure!(
            value > 0.0 && value.is_normal(),
            InvalidArgument,
            "a gradex must be positive and finite, not {value}"
        );
        Ok(Self { value, relative_error: 0.0 })
    }

    /// The Gumbel scale of annual maxima of the rain, by L-moments. Its relative variance is 0.8046 / n.
    ///
    /// # Errors
    ///
    /// As for [`MethodOfLMoments::fit`].
    pub fn from_maxima<'a>(rain: impl AsArray<'a, f64>) -> Result<Self> {
        let fit = MethodOfLMoments::<Gumbel>::new().fit(rain)?;
        Ok(Self {
            value: fit.distribution().scale(),
            relative_error: (SCALE_VARIANCE / fit.sample().values().len() as f64).sqrt(),
        })
    }

    /// From millimetres in `hours` to a peak flow in m³/s, on a catchment of `area_km2` whose peaks are
    /// `peak_ratio` times the mean flow over those hours.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless all are positive and the ratio is at least 1.
    pub fn to_peak_flow(self, area_km2: f64, hours: f64, peak_ratio: f64) -> Result<Self> {
        ensure!(
            area_km2 > 0.0 && hours > 0.0 && peak_ratio >= 1.0,
            InvalidArgument,
            "the area and the duration must be positive and the peak ratio at least 1, not {area_km2}, {hours} and {peak_ratio}"
        );
        Ok(Self {
            value: Self::new(self.value * peak_ratio * area_km2 / (3.6 * hours))?.value,
            ..self
        })
    }

    /// Its value.
    pub fn value(self) -> f64 {
        self.value
    }

    /// Its standard error as a share of its value, which is 0 if it was given.
    pub fn relative_error(self) -> f64 {
        self.relative_error
    }
}
