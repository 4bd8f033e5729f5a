use std::fmt;

use serde::Serialize;
use serde_json::{Map, Value};

use crate::origin::Origin;

/// The options that a report ran with, each default filled in.
///
/// Each has its name in the command, with `_` for `-`. One that took no part has no value, and
/// serialises as null. A default that the data settle is put in words.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Settings {
    pub(crate) values: Map<String, Value>,
    #[serde(skip)]
    pub(crate) origin: Origin,
}

impl Settings {
    /// What stands for the name of a table that has none.
    pub(crate) const IN_MEMORY: &str = "in memory";

    /// The value of one option, as text.
    pub fn get(&self, name: &str) -> Option<String> {
        self.values.get(name).filter(|value| !value.is_null()).map(text)
    }

    /// Whether the flows, or a table beside them, came from no file.
    #[cfg(feature = "plot")]
    pub(crate) fn has_data_in_memory(&self) -> bool {
        self.values.get("file").is_some_and(Value::is_null)
            || self.values.values().any(|own| own == Self::IN_MEMORY)
    }

    /// The name and the value of each option that took part.
    pub fn iter(&self) -> impl Iterator<Item = (&str, String)> {
        self.values.keys().filter_map(|name| Some((name.as_str(), self.get(name)?)))
    }
}

/// `name=value`, for each that took part.
impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let each: Vec<String> =
            self.iter().map(|(name, value)| format!("{name}={value}")).collect();
        f.write_str(&each.join("; "))
    }
}

fn text(value: &Value) -> String {
    match value {
        Value::String(text) => text.replace(char::is_control, " "),
        Value::Number(number) if number.is_f64() => number.as_f64().unwrap_or_default().to_string(),
        Value::Array(items) => items.iter().map(text).collect::<Vec<_>>().join(","),
        Value::Object(entries) => {
            let entry = |(key, value): (&String, &Value)| match value {
                Value::Object(_) => format!("{key}({})", text(value)),
                _ => format!("{key} {}", text(value)),
            };
            entries.iter().map(entry).collect::<Vec<_>>().join(", ")
        }
        _ => value.to_string(),
    }
}
