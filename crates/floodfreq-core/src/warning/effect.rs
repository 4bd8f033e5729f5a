use std::fmt;

use super::text::Short;

/// How much something matters: the 100-year flood with it and without it, both by L-moments.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Effect {
    /// The flood with it.
    pub with: f64,
    /// The flood without it.
    pub without: f64,
}

impl fmt::Display for Effect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let with = Short(self.with);
        let without = Short(self.without);
        write!(f, "by L-moments the 100-year level is {with} with and {without} without")
    }
}
