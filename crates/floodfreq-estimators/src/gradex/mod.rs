//! The GRADEX method and its smooth form: beyond a pivot, floods grow as the rain does.

mod fit;
mod joint;
mod law;
mod rain;

pub use self::fit::GradexFit;
pub use self::law::Gradex;
pub use self::rain::RainGradex;
