//! What the other crates of the workspace share with this one. It is no part of the interface.

mod cholesky;
pub mod order;
pub mod parallel;
pub mod quadrature;
pub mod small;
pub mod special;
mod uniforms;

pub use cholesky::inverse_cholesky;
pub use uniforms::{fill_open_uniform, fill_open_uniform_rows};

/// Work on several samples or columns in step, one in each lane of a vector.
pub mod lanes {
    pub use crate::vector::columns::{RowFunction, map_rows};
    pub use crate::vector::rows::{LANES, Program, Row, Rows, SortingNetwork, Wide, in_lanes};
}

/// Searches for a maximum, other than the plain Newton's.
pub mod search {
    pub use crate::optimise::climb::Climb;
    pub use crate::optimise::dynamic::{
        Derivatives, Summit, maximise_by_differences, maximise_with_derivatives,
    };
    pub use crate::optimise::simplex::simplex;
}
