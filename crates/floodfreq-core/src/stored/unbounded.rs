//! Numbers that may be infinite, in formats that have no way to write that.
//!
//! JSON writes any number that is not finite as `null`. That is read back as the infinity that the field
//! usually has, and any other such number is written as text: `"inf"`, `"-inf"` or `"NaN"`.

use std::fmt;

use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A number whose usual infinity is positive, or else negative.
pub(super) struct Unbounded<const POSITIVE: bool>(pub(super) f64);

pub(super) type UpperLimit = Unbounded<true>;
pub(super) type LowerLimit = Unbounded<false>;

impl<const POSITIVE: bool> Unbounded<POSITIVE> {
    const USUAL: f64 = if POSITIVE { f64::INFINITY } else { f64::NEG_INFINITY };
}

impl<const POSITIVE: bool> Serialize for Unbounded<POSITIVE> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.is_finite() || self.0 == Self::USUAL || !serializer.is_human_readable() {
            serializer.serialize_f64(self.0)
        } else {
            serializer.collect_str(&self.0)
        }
    }
}

impl<'de, const POSITIVE: bool> Deserialize<'de> for Unbounded<POSITIVE> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(Number { null: Self::USUAL }).map(Self)
        } else {
            f64::deserialize(deserializer).map(Self)
        }
    }
}

struct Number {
    null: f64,
}

impl Visitor<'_> for Number {
    type Value = f64;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, which may be infinite")
    }

    fn visit_f64<E>(self, value: f64) -> Result<f64, E> {
        Ok(value)
    }

    fn visit_i64<E>(self, value: i64) -> Result<f64, E> {
        Ok(value as f64)
    }

    fn visit_u64<E>(self, value: u64) -> Result<f64, E> {
        Ok(value as f64)
    }

    fn visit_unit<E>(self) -> Result<f64, E> {
        Ok(self.null)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<f64, E> {
        text.parse().map_err(|_| E::invalid_value(de::Unexpected::Str(text), &self))
    }
}

/// For `#[serde(with)]` on a field that may be +∞.
pub(crate) fn serialize<S: Serializer>(value: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    Unbounded::<true>(*value).serialize(serializer)
}

pub(crate) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    UpperLimit::deserialize(deserializer).map(|limit| limit.0)
}
