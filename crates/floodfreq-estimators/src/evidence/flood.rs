use std::fmt;

use floodfreq_core::{Result, ensure};

/// What is known of one flood's size.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Flood {
    /// Its value.
    Exact(f64),
    /// It lay between a lower and an upper value.
    Between(f64, f64),
    /// It exceeded this value.
    Above(f64),
    /// It did not exceed this value.
    Below(f64),
}

impl Flood {
    /// The lowest and highest values that it may have had.
    pub fn bounds(self) -> (f64, f64) {
        match self {
            Self::Exact(value) => (value, value),
            Self::Between(lower, upper) => (lower, upper),
            Self::Above(lower) => (lower, f64::INFINITY),
            Self::Below(upper) => (f64::NEG_INFINITY, upper),
        }
    }

    /// Whether it may have reached `threshold`.
    pub fn reaches(self, threshold: f64) -> bool {
        let (lower, upper) = self.bounds();
        upper > threshold || lower >= threshold
    }

    /// One value to stand for it: the middle of an interval, or a one-sided bound.
    pub(crate) fn typical(self) -> f64 {
        match self {
            Self::Between(lower, upper) => 0.5 * (lower + upper),
            Self::Exact(value) | Self::Above(value) | Self::Below(value) => value,
        }
    }

    pub(crate) fn check(self) -> Result<()> {
        let ordered = !matches!(self, Self::Between(lower, upper) if lower >= upper);
        ensure!(
            ordered && self.typical().abs() <= 1e150,
            InvalidData,
            "the flood {self} needs finite bounds in increasing order"
        );
        Ok(())
    }
}

impl fmt::Display for Flood {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(value) => write!(f, "of {value}"),
            Self::Between(lower, upper) => write!(f, "between {lower} and {upper}"),
            Self::Above(lower) => write!(f, "above {lower}"),
            Self::Below(upper) => write!(f, "below {upper}"),
        }
    }
}
