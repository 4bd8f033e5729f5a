//! Options, checked once and with their defaults filled in.
//!
//! A plan is made of enums, so that a combination that makes no sense cannot be written, and no later
//! step asks which options were given. Planning sees what kinds of record the input holds, and so knows
//! which options have an effect.

pub(crate) mod bulletin;
pub(crate) mod checks;
pub(crate) mod clusters;
mod combinations;
pub(crate) mod compare;
pub(crate) mod contents;
pub(crate) mod descriptors;
mod families;
pub(crate) mod fit;
pub(crate) mod gradex;
pub(crate) mod history;
pub(crate) mod hydrograph;
pub(crate) mod levels;
pub(crate) mod low_floods;
pub(crate) mod markov;
mod planner;
pub(crate) mod recorder;
pub(crate) mod records;
pub(crate) mod region;
pub(crate) mod sampling;
pub(crate) mod studies;
pub(crate) mod tail;
pub(crate) mod trend;
mod uncertainty;
pub(crate) mod years;
