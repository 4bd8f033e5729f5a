//! The defaults and the choices that an argument's help shows.

use std::fmt::Display;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use floodfreq::analysis::private::Named;

/// An argument's help, with its default.
pub fn or(help: &str, default: impl Display) -> String {
    format!("{help} [default: {default}]")
}

/// The same for a list.
pub fn or_list(help: &str, defaults: &[impl Display]) -> String {
    or(help, defaults.iter().map(ToString::to_string).collect::<Vec<_>>().join(","))
}

/// Reads one of the library's choices, which also gives the names and their help.
pub fn choice<T: Named + Send + Sync>() -> impl TypedValueParser<Value = T> {
    let values = T::names()
        .map(|own| PossibleValue::new(own.name).aliases(own.aliases).help(own.about.trim()));
    PossibleValuesParser::new(values).try_map(|name| T::from_name(&name))
}
