//! Choices that are made at run time, by name.

use crate::{Result, error};

/// How one value of a choice is typed and explained.
#[derive(Clone, Copy, Debug)]
pub struct Name<T> {
    /// The value.
    pub value: T,
    /// What a user types, and a report shows.
    pub name: &'static str,
    /// What a user may type instead.
    pub aliases: &'static [&'static str],
    /// Its line of help.
    pub about: &'static str,
}

impl<T> Name<T> {
    /// The same name in a wider choice.
    pub fn map<U>(self, widen: impl FnOnce(T) -> U) -> Name<U> {
        Name { value: widen(self.value), name: self.name, aliases: self.aliases, about: self.about }
    }
}

/// A choice whose values have names.
pub trait Named: Copy + PartialEq + 'static {
    /// What is chosen, as it would stand in a sentence.
    const NOUN: &'static str;

    /// Every value.
    fn names() -> impl Iterator<Item = Name<Self>>;

    /// Its name.
    fn name(self) -> &'static str {
        Self::names().find(|own| own.value == self).map_or("", |own| own.name)
    }

    /// The value with this name or alias, in any case.
    ///
    /// # Errors
    ///
    /// `InvalidArgument`, which lists the names.
    fn from_name(text: &str) -> Result<Self> {
        let is_it = |name: &str| name.eq_ignore_ascii_case(text.trim());
        let found =
            Self::names().find(|own| is_it(own.name) || own.aliases.iter().copied().any(is_it));
        found.map(|own| own.value).ok_or_else(|| {
            let all: Vec<&str> = Self::names().map(|own| own.name).collect();
            error!(
                InvalidArgument,
                "there is no {} {text:?}; choose {}",
                Self::NOUN,
                all.join(", ")
            )
        })
    }
}

/// For the other crates: declares a choice, whose variants' docs also explain them in the command.
#[doc(hidden)]
#[macro_export]
macro_rules! named {
    ($(#[$meta:meta])* pub enum $type:ident: $noun:literal {
        $($(#[doc = $doc:literal])+ $variant:ident = $name:literal $(| $alias:literal)*,)+
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[doc = $doc])+ #[doc = concat!("\n\nIts name is `", $name, "`.")] $variant,)+
        }

        impl $type {
            /// Every value. A later release may have more.
            pub const ALL: &[Self] = &[$(Self::$variant),+];
        }

        $crate::names_of!($type: $noun { $($variant = $name $(| $alias)*: concat!($($doc),+),)+ });
    };
}

/// For the other crates: names the variants of an enum, and gives it `FromStr` and `Display`.
#[doc(hidden)]
#[macro_export]
macro_rules! names_of {
    ($type:ident: $noun:literal { $($variant:ident = $name:literal $(| $alias:literal)*: $about:expr,)+ }) => {
        impl $crate::private::Named for $type {
            const NOUN: &'static str = $noun;

            fn names() -> impl Iterator<Item = $crate::private::Name<Self>> {
                [$($crate::private::Name {
                    value: Self::$variant,
                    name: $name,
                    aliases: &[$($alias),*],
                    about: $about,
                }),+].into_iter()
            }

            fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),+
                }
            }
        }

        $crate::text_by_name!($type);
    };
}

/// For the other crates: `FromStr` and `Display` for a [`Named`] choice.
#[doc(hidden)]
#[macro_export]
macro_rules! text_by_name {
    ($type:ty) => {
        /// From its name in the command, in any letter case.
        impl std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(text: &str) -> $crate::Result<Self> {
                <Self as $crate::private::Named>::from_name(text)
            }
        }

        /// Its name in the command.
        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad($crate::private::Named::name(*self))
            }
        }
    };
}

/// For the other crates: `Serialize` and `Deserialize` for a [`Named`] choice, as its name.
#[doc(hidden)]
#[macro_export]
macro_rules! stored_by_name {
    ($($type:ty),+) => {$(
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
                serializer.serialize_str($crate::private::Named::name(*self))
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
                let name = <String as serde::Deserialize>::deserialize(deserializer)?;
                name.parse().map_err(serde::de::Error::custom)
            }
        }
    )+};
}
