//! From a family and its parameters to its law.

/// The parameters of a law of floods. A [`Prior`](crate::Prior) takes them as an array, in this order.
#[derive(Clone, Copy)]
pub(crate) struct Parameters {
    pub(crate) location: f64,
    pub(crate) scale: f64,
    pub(crate) shape: f64,
}

impl Parameters {
    #[inline]
    pub(crate) fn to_array(self) -> [f64; 3] {
        [self.location, self.scale, self.shape]
    }
}

/// Evaluates an expression in which `$law` is the type of the family's law.
macro_rules! with_law {
    ($family:expr, |$law:ident| $value:expr) => {
        with_law!($family, $law, $value;
            Family::Gev | Family::Gumbel => floodfreq_distributions::Gev,
            Family::Gpd | Family::Exponential | Family::GpdWithLocation => floodfreq_distributions::Gpd,
            Family::GeneralisedLogistic => floodfreq_distributions::GeneralisedLogistic,
            Family::GeneralisedNormal => floodfreq_distributions::GeneralisedNormal,
            Family::Pearson3 => floodfreq_distributions::Pearson3,
            Family::LogPearson3 => floodfreq_distributions::LogPearson3)
    };
    ($family:expr, $law:ident, $value:expr; $($pattern:pat => $type:ty),+) => {
        match $family {
            $($pattern => {
                type $law = $type;
                $value
            })+
        }
    };
}
pub(crate) use with_law;
