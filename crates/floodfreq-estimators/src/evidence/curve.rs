use floodfreq_core::{FrequencyCurve, Result, ReturnPeriod};
use floodfreq_distributions::{Continuous, Gev, Gpd};
use floodfreq_renewal::{AnnualMaximum, Process};

/// The frequency curve of either kind of [`Evidence`](super::Evidence).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ExtremeValueCurve {
    /// GEV or Gumbel annual maxima.
    Maxima(Gev),
    /// Generalised Pareto or exponential peaks that come as a Poisson process.
    Peaks(AnnualMaximum<Gpd>),
}

impl ExtremeValueCurve {
    /// From the location, scale and shape of annual maxima, or of peaks that come at `rate` a year.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if a parameter is out of range.
    #[inline]
    pub fn new([location, scale, shape]: [f64; 3], rate: Option<f64>) -> Result<Self> {
        Ok(match rate {
            Some(rate) => Self::Peaks(AnnualMaximum::new(
                Process::poisson(rate)?,
                Gpd::new(location, scale, shape)?,
            )),
            None => Self::Maxima(Gev::new(location, scale, shape)?),
        })
    }

    /// The location of a maximum or of a peak.
    pub fn location(&self) -> f64 {
        self.parameters()[0]
    }

    /// The scale of a maximum or of a peak.
    pub fn scale(&self) -> f64 {
        self.parameters()[1]
    }

    /// The shape.
    pub fn shape(&self) -> f64 {
        self.parameters()[2]
    }

    /// The location, the scale and the shape.
    pub fn parameters(&self) -> [f64; 3] {
        match self {
            Self::Maxima(law) => [law.location(), law.scale(), law.shape()],
            Self::Peaks(curve) => {
                [curve.peaks().location(), curve.peaks().scale(), curve.peaks().shape()]
            }
        }
    }

    /// The number of peaks a year.
    pub fn rate(&self) -> Option<f64> {
        if let Self::Peaks(curve) = self { Some(curve.process().rate()) } else { None }
    }
}

impl FrequencyCurve for ExtremeValueCurve {
    #[inline]
    fn return_level(&self, period: ReturnPeriod) -> f64 {
        match self {
            Self::Maxima(law) => law.return_level(period),
            Self::Peaks(curve) => curve.return_level(period),
        }
    }

    fn return_period(&self, level: f64) -> ReturnPeriod {
        match self {
            Self::Maxima(law) => law.return_period(level),
            Self::Peaks(curve) => curve.return_period(level),
        }
    }

    fn covers(&self, period: ReturnPeriod) -> bool {
        match self {
            Self::Maxima(_) => true,
            Self::Peaks(curve) => curve.covers(period),
        }
    }
}

#[cfg(feature = "serde")]
floodfreq_core::stored_as!(ExtremeValueCurve, |own| {
    location: f64 = own.location(),
    scale: f64 = own.scale(),
    shape: f64 = own.shape(),
    rate: Option<f64> = own.rate(),
} => Self::new([location, scale, shape], rate));
