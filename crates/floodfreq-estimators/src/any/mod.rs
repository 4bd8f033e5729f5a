//! A family and a method that are chosen at run time.

mod estimator;
mod fit;
mod method;

pub use self::estimator::AnyEstimator;
pub use self::fit::AnyFit;
pub use self::method::MethodName;
