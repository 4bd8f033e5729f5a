//! The families of flood sizes, chosen at run time.

use crate::sealed::InFamily;
use crate::*;

/// For the other crates: work that is generic in the family, to be done by [`FamilyName::apply`].
pub trait ForFamily {
    /// What the work gives.
    type Output;

    /// Does the work for the family `D`.
    fn call<D: Continuous>(self) -> Self::Output;
}

/// A family whose likelihood of annual maxima can be maximised: the GEV, the Gumbel, the generalised
/// logistic and normal, and the Pearson III and its logarithmic form.
pub trait HasLikelihood: Continuous {}

impl<D: Continuous + Into<Gev>> HasLikelihood for D {}
impl HasLikelihood for GeneralisedLogistic {}
impl HasLikelihood for GeneralisedNormal {}
impl HasLikelihood for Pearson3 {}
impl HasLikelihood for LogPearson3 {}

/// Each variant has the name of its law's type.
macro_rules! families {
    ($($(#[doc = $doc:literal])+ $law:ident = $name:literal $(| $alias:literal)*,)+) => {
        floodfreq_core::named! {
            /// A [`Continuous`] family that is chosen at run time.
            ///
            /// ```
            /// use floodfreq_distributions::{FamilyName, Gumbel};
            ///
            /// assert_eq!("glo".parse(), Ok(FamilyName::GeneralisedLogistic));
            /// assert_eq!(FamilyName::of::<Gumbel>().to_string(), "gumbel");
            /// ```
            pub enum FamilyName: "family" {
                $($(#[doc = $doc])+ $law = $name $(| $alias)*,)+
            }
        }

        $(impl InFamily for $law {
            const FAMILY: FamilyName = FamilyName::$law;
        })+

        impl FamilyName {
            /// The number of parameters.
            pub fn parameters(self) -> usize {
                match self {
                    $(Self::$law => $law::PARAMETERS,)+
                }
            }

            #[doc(hidden)]
            pub fn apply<F: ForFamily>(self, work: F) -> F::Output {
                match self {
                    $(Self::$law => work.call::<$law>(),)+
                }
            }
        }
    };
}

families! {
    /// Generalised extreme-value
    Gev = "gev",
    /// Gumbel
    Gumbel = "gumbel",
    /// Generalised Pareto
    Gpd = "gpd",
    /// Exponential
    Exponential = "exponential" | "exp",
    /// Generalised logistic
    GeneralisedLogistic = "glo",
    /// Generalised normal, which is the three-parameter lognormal
    GeneralisedNormal = "gno",
    /// Pearson III
    Pearson3 = "pe3" | "pearson3",
    /// Log-Pearson III, fitted to base-10 logarithms
    LogPearson3 = "lp3" | "log-pearson3",
    /// Four-parameter Kappa
    Kappa = "kappa",
    /// Five-parameter Wakeby
    Wakeby = "wakeby",
}

impl FamilyName {
    /// The family of the law `D`.
    pub fn of<D: Continuous>() -> Self {
        D::FAMILY
    }
}

#[cfg(feature = "serde")]
floodfreq_core::stored_by_name!(FamilyName);
