//! Fits to annual maxima.

mod anderson_darling;
mod bootstrap;
mod estimators;
mod fit;
mod recipe;

pub use self::anderson_darling::AndersonDarling;
pub use self::estimators::{MaximumLikelihood, MethodOfLMoments, MethodOfMoments, WithShapePrior};
pub use self::fit::Fit;
pub(crate) use self::recipe::Recipe;
