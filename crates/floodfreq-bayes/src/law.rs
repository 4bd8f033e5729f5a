//! From a family to the type of its law.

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
