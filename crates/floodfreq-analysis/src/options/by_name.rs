//! Options that are given by their names in the command, as another language gives them.
//!
//! A value is text as the command takes it, or that text already cut into its parts.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use floodfreq_core::private::Named;
use floodfreq_core::{Result, error};
use floodfreq_estimators::{LowOutliers, ShapePrior};

use crate::{Input, IntervalName, TableInput};

/// The value of an option, before its kind is known.
#[derive(Clone, Debug)]
pub enum Given {
    /// On or off.
    Flag(bool),
    /// A word, a number, a path, or several parts with their separators.
    Text(String),
    /// Several parts.
    List(Vec<Given>),
    /// Flows, or rain.
    Flows(Input),
}

/// A type of options.
pub trait ByName: Default {
    /// Those of the command, with `_` for `-`.
    fn names() -> Vec<&'static str>;

    /// Sets the option of this name, and tells whether there is one.
    ///
    /// # Errors
    ///
    /// `InvalidOptions` if the value is of the wrong kind.
    fn set(&mut self, name: &str, value: &Given) -> Result<bool>;

    /// The same, with an error if there is none.
    ///
    /// # Errors
    ///
    /// `InvalidOptions`.
    fn with_given(mut self, name: &str, value: &Given) -> Result<Self> {
        // As in the command, this one may come with its standard deviation.
        let is_known = if name == "perception_threshold"
            && let [threshold, sd] = &value.parts(",")[..]
        {
            self.set(name, threshold)? && self.set("perception_threshold_sd", sd)?
        } else {
            self.set(name, value)?
        };
        if is_known { Ok(self) } else { Err(unknown_option(name, &Self::names())) }
    }
}

/// It names the options that begin alike, or else all of them.
pub fn unknown_option(name: &str, known: &[&str]) -> floodfreq_core::Error {
    let is_alike =
        |own: &&str| !name.is_empty() && (own.starts_with(name) || name.starts_with(own));
    let alike: Vec<&str> = known.iter().copied().filter(is_alike).collect();
    if alike.is_empty() {
        error!(
            InvalidOptions,
            "there is no option {name}; those of this analysis are {}",
            known.join(", ")
        )
    } else {
        error!(InvalidOptions, "there is no option {name}; try {}", alike.join(" or "))
    }
}

/// A kind of value.
pub trait Taken: Sized {
    /// Reads one.
    ///
    /// # Errors
    ///
    /// If the value is of another kind.
    fn take(given: &Given) -> Result<Self>;

    /// Whether it is the same as giving nothing.
    fn is_nothing(&self) -> bool {
        false
    }
}

impl Given {
    /// As the value of this option.
    ///
    /// # Errors
    ///
    /// `InvalidOptions` if it is of the wrong kind.
    pub fn of<T: Taken>(&self, option: &str) -> Result<Option<T>> {
        let value = T::take(self).map_err(|cause| error!(InvalidOptions, "{option}: {cause}"))?;
        Ok(Some(value).filter(|value| !value.is_nothing()))
    }

    /// Those of a list, or of text with this separator. Anything else is its own only part.
    pub fn parts(&self, separator: &str) -> Vec<Self> {
        match self {
            Self::List(parts) => parts.clone(),
            Self::Text(text) => {
                text.split(separator).map(|part| Self::Text(part.to_owned())).collect()
            }
            other => vec![other.clone()],
        }
    }

    fn text(&self, wanted: &str) -> Result<&str> {
        if let Self::Text(text) = self { Ok(text) } else { Err(self.refusal(wanted)) }
    }

    fn two<A: Taken, B: Taken>(&self, separator: &str, wanted: &str) -> Result<(A, B)> {
        match &self.parts(separator)[..] {
            [first, second] => Ok((A::take(first)?, B::take(second)?)),
            _ => Err(self.refusal(wanted)),
        }
    }

    fn refusal(&self, wanted: &str) -> floodfreq_core::Error {
        let found = match self {
            Self::Flag(is_on) => is_on.to_string(),
            Self::Text(text) => format!("{text:?}"),
            Self::List(parts) => format!("a list of {}", parts.len()),
            Self::Flows(_) => "flows".to_owned(),
        };
        error!(InvalidOptions, "give {wanted}, not {found}")
    }
}

macro_rules! taken {
    ($($($kind:ty),+ => |$given:ident| $value:expr;)+) => {$($(
        impl Taken for $kind {
            fn take($given: &Given) -> Result<Self> {
                $value
            }
        }
    )+)+};
}

fn parsed<T: std::str::FromStr>(given: &Given, wanted: &str) -> Result<T> {
    given.text(wanted)?.trim().parse().map_err(|_| given.refusal(wanted))
}

taken! {
    f64 => |given| parsed(given, "a number");
    u8 => |given| parsed(given, "a month from 1 to 12");
    i32 => |given| parsed(given, "a year");
    u64, usize => |given| parsed(given, "a whole number that is not negative");
    String => |given| given.text("a name").map(str::to_owned);
    PathBuf, TableInput => |given| given.text("a file").map(Self::from);
    LowOutliers => |given| given.text("mgbt, none or a flow")?.parse();
    (f64, f64) => |given| given.two(",", "a mean and a standard deviation");
    ShapePrior => |given| <(f64, f64)>::take(given).and_then(|(mean, sd)| Self::normal(mean, sd));
    (u8, u8) => |given| Taken::take(given).map(RangeInclusive::into_inner);
    (usize, usize) => |given| given.two("/", "a part and the number of parts");
    (String, f64) => |given| given.two("=", "a name and its value");
    Option<IntervalName> => |given| match given {
        _ if bool::take(given) == Ok(true) => Ok(None),
        _ => IntervalName::take(given).map(Some),
    };
    Input => |given| match given {
        Given::Flows(input) => Ok(input.clone()),
        _ => given.text("a file or a series").map(Self::from),
    };
}

/// Gives [`Taken`] to choices that have names.
macro_rules! taken_by_name {
    ($($kind:ty),+) => {
        taken! { $($kind),+ => |given| <Self as Named>::from_name(given.text("one name")?); }
    };
}

taken_by_name!(
    crate::Clustering,
    crate::CompareMethod,
    crate::DesignForm,
    crate::FamilyName,
    crate::IntervalName,
    crate::Law,
    crate::MethodName,
    crate::Occurrence,
    crate::PeriodKind,
    crate::RegionsBy,
    crate::SkewWeighting,
    crate::TailMethod,
    floodfreq_estimators::TailKind,
    floodfreq_io::DateOrder,
    floodfreq_io::DecimalMark,
    floodfreq_markov::Margins,
    floodfreq_markov::Model,
    floodfreq_regional::RegionalMethod
);
#[cfg(feature = "plot")]
taken_by_name!(crate::report::FlowAxis, crate::report::FrequencyAxis);

impl Taken for bool {
    fn take(given: &Given) -> Result<Self> {
        match given {
            Given::Flag(is_on) => Ok(*is_on),
            _ => parsed(given, "true or false"),
        }
    }

    fn is_nothing(&self) -> bool {
        !self
    }
}

impl<T: Taken> Taken for RangeInclusive<T> {
    fn take(given: &Given) -> Result<Self> {
        match &given.parts("..")[..] {
            [only] => Ok(T::take(only)?..=T::take(only)?),
            [first, last] => Ok(T::take(first)?..=T::take(last)?),
            _ => Err(given.refusal("one value, or a first and a last")),
        }
    }
}

impl<T: Taken> Taken for Vec<T> {
    fn take(given: &Given) -> Result<Self> {
        given.parts(",").iter().map(T::take).collect()
    }

    fn is_nothing(&self) -> bool {
        self.is_empty()
    }
}
