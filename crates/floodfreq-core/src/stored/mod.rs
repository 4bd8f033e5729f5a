//! The stored forms of values. A release must read what any earlier one wrote.

pub(crate) mod unbounded;

use self::unbounded::{LowerLimit, Unbounded, UpperLimit};
use crate::{Confidence, Interval, PeriodKind, ReturnPeriod, Warning};

/// For the other crates: `Serialize` and `Deserialize` as named fields, which are read back through the
/// type's own constructor, so that a stored value is checked as any other is.
#[doc(hidden)]
#[macro_export]
macro_rules! stored_as {
    ($type:ty, |$own:ident| { $($(#[$meta:meta])* $field:ident: $kind:ty = $value:expr),+ $(,)? } => $make:expr) => {
        const _: () = {
            #[derive(serde::Serialize, serde::Deserialize)]
            #[serde(deny_unknown_fields)]
            struct Stored {
                $($(#[$meta])* $field: $kind),+
            }

            impl serde::Serialize for $type {
                fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
                    let $own = self;
                    Stored { $($field: $value),+ }.serialize(serializer)
                }
            }

            impl<'de> serde::Deserialize<'de> for $type {
                fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
                    let Stored { $($field),+ } = Stored::deserialize(deserializer)?;
                    let made: $crate::Result<Self> = $make;
                    made.map_err(serde::de::Error::custom)
                }
            }
        };
    };
}

stored_as!(Confidence, |own| { probability: f64 = own.probability() } => Self::new(probability));

stored_as!(ReturnPeriod, |own| {
    years: UpperLimit = Unbounded(own.years()),
    kind: PeriodKind = own.kind(),
} => match (kind, years.0) {
    // A curve gives these for a level that is always exceeded, or never.
    (PeriodKind::Annual, years @ (1.0 | f64::INFINITY)) => Ok(Self::from_exceedance(years.recip())),
    (PeriodKind::Recurrence, years @ (0.0 | f64::INFINITY)) => Ok(Self::from_rate(years.recip())),
    (PeriodKind::Annual, years) => Self::annual(years),
    (PeriodKind::Recurrence, years) => Self::recurrence(years),
});

stored_as!(Interval, |own| {
    lower: LowerLimit = Unbounded(own.lower()),
    upper: UpperLimit = Unbounded(own.upper()),
    warnings: Vec<Warning> = own.warnings().to_vec(),
} => Ok(Self::new(lower.0, upper.0).with_warnings(warnings)));
