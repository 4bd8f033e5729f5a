//! The numerical tools under floodfreq. Nothing here knows about floods.
//!
//! | Module | For |
//! |---|---|
//! | [`vector`] | Formulas written once and run over slices with the processor's widest instructions |
//! | [`roots`] | Equations in one unknown |
//! | [`optimise`] | Maxima of smooth functions of a few variables |
//! | [`linalg`] | Small dense matrices, in Rust or through LAPACK |
//! | [`random`] | Seeded replicates that give the same result on any number of threads |
//!
//! The special functions, quadrature, sorting and threads here serve the other crates, and are hidden.
//!
//! ```
//! use floodfreq_numerics::{roots, vector};
//!
//! let mut values = [1.0, 10.0, 100.0];
//! vector::ln(&mut values);
//! let ten = roots::bracketed(|x| x.ln() - values[1], 1.0, 100.0, 1e-12)?;
//! assert!((ten - 10.0).abs() < 1e-11);
//! # Ok::<(), floodfreq_core::Error>(())
//! ```

mod expansion;
pub mod linalg;
pub mod optimise;
#[doc(hidden)]
pub mod private;
pub mod random;
pub mod roots;
pub mod vector;

pub use expansion::Expansion;
