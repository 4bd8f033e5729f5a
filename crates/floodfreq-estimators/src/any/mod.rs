//! A family and a method that are chosen at run time.

mod estimator;
mod fit;
mod many;
mod method;

pub use self::estimator::AnyEstimator;
pub use self::fit::AnyFit;
pub use self::many::{FitStatus, ManyFits};
pub use self::method::MethodName;
