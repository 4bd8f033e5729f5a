use floodfreq_core::{FrequencyCurve, Result, ReturnPeriod, error};
use floodfreq_distributions::{
    Continuous, FamilyName, GeneralisedLogistic, GeneralisedNormal, Gev, Gpd, Gumbel, LogPearson3,
    Pearson3,
};
use floodfreq_renewal::{AnnualMaximum, Process};

/// The frequency curve of either kind of [`Evidence`](super::Evidence), in any family that has a
/// likelihood.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ExtremeValueCurve {
    /// GEV or Gumbel annual maxima.
    Maxima(Gev),
    /// Generalised Pareto or exponential peaks that come as a Poisson process.
    Peaks(AnnualMaximum<Gpd>),
    /// Generalised logistic annual maxima.
    GeneralisedLogistic(GeneralisedLogistic),
    /// Generalised normal annual maxima.
    GeneralisedNormal(GeneralisedNormal),
    /// Pearson III annual maxima.
    Pearson3(Pearson3),
    /// Log-Pearson III annual maxima.
    LogPearson3(LogPearson3),
}

/// One expression for the law of annual maxima, whatever its family, and another for peaks.
macro_rules! either {
    ($curve:expr, |$law:ident| $of_maxima:expr, |$peaks:ident| $of_peaks:expr) => {
        match $curve {
            ExtremeValueCurve::Maxima($law) => $of_maxima,
            ExtremeValueCurve::GeneralisedLogistic($law) => $of_maxima,
            ExtremeValueCurve::GeneralisedNormal($law) => $of_maxima,
            ExtremeValueCurve::Pearson3($law) => $of_maxima,
            ExtremeValueCurve::LogPearson3($law) => $of_maxima,
            ExtremeValueCurve::Peaks($peaks) => $of_peaks,
        }
    };
}

impl ExtremeValueCurve {
    /// From the location, scale and shape of GEV annual maxima, or of peaks that come at `rate` a year.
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

    /// From the family, and the location, scale and shape of annual maxima.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if a parameter is out of range; `Unsupported` for a family that has no
    /// likelihood of annual maxima.
    #[inline]
    pub fn of_maxima(family: FamilyName, [location, scale, shape]: [f64; 3]) -> Result<Self> {
        match family {
            FamilyName::Gev => Gev::new(location, scale, shape).map(Self::Maxima),
            FamilyName::Gumbel => {
                Gumbel::from_parameters(location, scale, shape).map(|law| Self::Maxima(law.into()))
            }
            FamilyName::GeneralisedLogistic => {
                GeneralisedLogistic::new(location, scale, shape).map(Self::GeneralisedLogistic)
            }
            FamilyName::GeneralisedNormal => {
                GeneralisedNormal::new(location, scale, shape).map(Self::GeneralisedNormal)
            }
            FamilyName::Pearson3 => Pearson3::new(location, scale, shape).map(Self::Pearson3),
            FamilyName::LogPearson3 => {
                LogPearson3::new(location, scale, shape).map(Self::LogPearson3)
            }
            _ => Err(error!(Unsupported, "the {family} has no likelihood of annual maxima")),
        }
    }

    /// The family of a maximum or of a peak. A Gumbel counts as a GEV, and an exponential as a
    /// generalised Pareto.
    pub fn family(&self) -> FamilyName {
        fn of<D: Continuous>(_: &D) -> FamilyName {
            FamilyName::of::<D>()
        }
        either!(self, |law| of(law), |curve| of(curve.peaks()))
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
        fn of(law: &impl Continuous) -> [f64; 3] {
            [law.location(), law.scale(), law.shape()]
        }
        either!(self, |law| of(law), |curve| of(curve.peaks()))
    }

    /// The number of peaks a year.
    pub fn rate(&self) -> Option<f64> {
        if let Self::Peaks(curve) = self { Some(curve.process().rate()) } else { None }
    }

    /// The log-likelihood of evidence under the law of a maximum or of a peak. See
    /// [`Evidence::log_likelihood`](super::Evidence::log_likelihood).
    pub fn log_likelihood(&self, evidence: &super::Evidence) -> f64 {
        either!(self, |law| evidence.log_likelihood(law), |curve| evidence
            .log_likelihood(curve.peaks()))
    }
}

impl FrequencyCurve for ExtremeValueCurve {
    #[inline]
    fn return_level(&self, period: ReturnPeriod) -> f64 {
        either!(self, |law| law.return_level(period), |curve| curve.return_level(period))
    }

    fn return_period(&self, level: f64) -> ReturnPeriod {
        either!(self, |law| law.return_period(level), |curve| curve.return_period(level))
    }

    fn return_level_of_each(curves: &[Self], period: ReturnPeriod) -> Vec<f64> {
        let one_by_one = || curves.iter().map(|curve| curve.return_level(period)).collect();
        let in_lanes = super::mixture::levels(curves, period);
        in_lanes.or_else(|| super::many::pearson_levels(curves, period)).unwrap_or_else(one_by_one)
    }

    fn quick_mean_exceedance(curves: &[Self]) -> Option<Box<dyn Fn(f64) -> [f64; 2]>> {
        let mixture = super::mixture::Mixture::new(curves)?;
        Some(Box::new(move |level| mixture.exceedance_and_density(level)))
    }

    #[inline]
    fn covers(&self, period: ReturnPeriod) -> bool {
        either!(self, |_law| true, |curve| curve.covers(period))
    }
}

#[cfg(feature = "serde")]
floodfreq_core::stored_as!(ExtremeValueCurve, |own| {
    location: f64 = own.location(),
    scale: f64 = own.scale(),
    shape: f64 = own.shape(),
    rate: Option<f64> = own.rate(),
    // The GEV and the generalised Pareto are told apart by the rate.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    family: Option<FamilyName> =
        Some(own.family()).filter(|family| !matches!(family, FamilyName::Gev | FamilyName::Gpd)),
} => match (family, rate) {
    (None, _) => Self::new([location, scale, shape], rate),
    (Some(family), None) => Self::of_maxima(family, [location, scale, shape]),
    (Some(family), Some(_)) => Err(error!(InvalidData, "a curve of the {family} has no rate")),
});
