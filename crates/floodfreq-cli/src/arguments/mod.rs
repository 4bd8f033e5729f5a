//! What the commands' arguments share.
//!
//! An argument that was not given is `None`, and has no default here: the analysis fills that in, and
//! checks how the arguments go together.

/// Hands each argument that was given to its method of the options.
macro_rules! give {
    ($options:ident { $($method:ident: $value:expr),* $(,)? }) => {
        $(if let Some(value) = $value {
            $options = $options.$method(value);
        })*
    };
}

#[macro_use]
pub mod groups;
pub mod help;
pub mod input;
pub mod values;
