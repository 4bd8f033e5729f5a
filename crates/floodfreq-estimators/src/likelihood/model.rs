//! The families that have a likelihood.

use std::f64::consts::LN_10;

use floodfreq_core::{Result, Warning, ensure, error};
use floodfreq_distributions::{Continuous, FamilyName};

use super::{ShapePrior, Variate};

/// What a likelihood of annual maxima needs to know of its family. It can only be made from the
/// family's name, so no family is ever fitted as another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Model {
    pub(super) variate: Variate,
    pub(super) has_shape: bool,
    pub(super) prior: Option<ShapePrior>,
    /// Whether it is a law of the base-10 logarithms of the floods.
    pub(crate) is_logarithmic: bool,
}

impl Model {
    #[inline]
    pub(crate) fn new(family: FamilyName, prior: Option<ShapePrior>) -> Result<Self> {
        let variate = match family {
            FamilyName::Gev | FamilyName::Gumbel => Variate::Gumbel,
            FamilyName::GeneralisedLogistic => Variate::Logistic,
            FamilyName::GeneralisedNormal => Variate::Normal,
            FamilyName::Pearson3 | FamilyName::LogPearson3 => Variate::LogGamma,
            _ => {
                return Err(error!(Unsupported, "the {family} has no likelihood of annual maxima"));
            }
        };
        let has_shape = family.parameters() > 2;
        ensure!(has_shape || prior.is_none(), Unsupported, "the {family} has no shape for a prior");
        Ok(Self { variate, has_shape, prior, is_logarithmic: family == FamilyName::LogPearson3 })
    }

    /// What to say of the shape of the maximum.
    pub(crate) fn shape_warning(&self, law: &Parameters) -> Option<Warning> {
        let has_no_mean = self.is_logarithmic && 0.5 * law.shape * law.scale * LN_10 >= 1.0;
        let of_mean = has_no_mean.then_some(Warning::InfiniteMean { shape: law.shape });
        of_mean.or_else(|| self.variate.shape_warning(law.shape))
    }
}

/// The parameters of a law as its family names them. For peaks they are those of the GEV over the mean
/// time between peaks.
#[derive(Clone, Copy, Debug)]
pub struct Parameters {
    /// In the unit of the flows.
    pub location: f64,
    /// The same.
    pub scale: f64,
    /// Positive for a heavy tail.
    pub shape: f64,
}

impl Parameters {
    /// In the order in which a prior takes them.
    #[inline]
    pub fn to_array(self) -> [f64; 3] {
        [self.location, self.scale, self.shape]
    }

    pub(crate) fn of(law: &impl Continuous) -> Self {
        Self { location: law.location(), scale: law.scale(), shape: law.shape() }
    }
}
