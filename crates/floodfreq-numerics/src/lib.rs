//! The numerical tools under floodfreq. Nothing here knows about floods.
//!
//! | Module | For |
//! |---|---|
//! | [`vector`] | Formulas written once and run over slices with the processor's widest instructions |
//! | [`special`] | Gamma, beta and normal functions, accurate in both tails |
//! | [`roots`] | Equations in one unknown |
//! | [`optimise`] | Maxima of smooth functions of a few variables |
//! | [`quadrature`] | Integrals |
//! | [`linalg`] | Small dense matrices, in Rust or through LAPACK |
//! | [`random`] | Seeded replicates that give the same result on any number of threads |
//! | [`order`] | Sorting and percentiles |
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
pub mod order;
pub mod quadrature;
pub mod random;
pub mod roots;
pub mod special;
pub mod vector;

pub use expansion::Expansion;
