//! The record of what a plan made of each option.
//!
//! An option's value reaches the plan through the [`Recorder`], which so learns the report's settings.
//! One that was given and is not among them had no effect, and gives a warning: to forget an option is
//! not to ignore it in silence.

use std::borrow::Cow;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use floodfreq_core::private::Named;
use floodfreq_core::{PeriodKind, Result, Warning};
use floodfreq_estimators::{
    FamilyName, LowOutliers, MethodName, ShapePrior, SkewWeighting, TailKind,
};
use floodfreq_io::Reader;
use floodfreq_markov::{Margins, Model};
use floodfreq_regional::RegionalMethod;
use serde_json::{Map, Value, json};

use super::contents::Contents;
use crate::control::{Control, Keeping};
use crate::input::Sites;
use crate::options::Setting;
use crate::origin::{Origin, Source};
use crate::report::Settings;
use crate::{
    Clustering, CompareMethod, DesignForm, Input, IntervalName, Occurrence, RegionsBy, TableInput,
    TailMethod,
};

/// The options that name a file, and what it holds.
const TABLES: [(&str, &str); 5] = [
    ("historical_floods", "Historical floods"),
    ("perception_periods", "Perception periods"),
    ("realisations", "Realisations"),
    ("rain", "Rain"),
    ("sites", "Catchments"),
];

pub(crate) struct Recorder {
    entries: Vec<Entry>,
    /// Of options that had only a part of their effect, or a doubtful default.
    warnings: Vec<Warning>,
    /// The files of the flows, unless the report takes no checksums.
    sources: Option<Vec<Source>>,
}

struct Entry {
    name: &'static str,
    is_given: bool,
    /// Null unless the option takes part.
    value: Value,
    why_not: Cow<'static, str>,
}

impl Entry {
    fn new((name, is_given): (&'static str, bool)) -> Self {
        Self { name, is_given, value: Value::Null, why_not: "this analysis does not use it".into() }
    }
}

impl Recorder {
    /// From the name of each option, and whether it was given.
    pub(crate) fn new(options: Vec<(&'static str, bool)>) -> Self {
        Self {
            entries: options.into_iter().map(Entry::new).collect(),
            warnings: Vec::new(),
            sources: None,
        }
    }

    /// Reads the input, and starts with its file and the options of its reader. `adapt` adds what the
    /// analysis itself needs of that.
    pub(crate) fn reading(
        options: Vec<(&'static str, bool)>,
        control: &Control,
        input: Input,
        adapt: impl FnOnce(Reader) -> Reader,
    ) -> (Self, Result<Sites>) {
        let file = input.file_name();
        let reader = input.reader().clone();
        let takes_checksums = control.keeping(0) != Keeping::Nothing;
        let input = if takes_checksums { input.buffered() } else { Ok(input) };
        let sources = input.as_ref().ok().filter(|_| takes_checksums).map(Input::sources);
        let sites = input.and_then(|input| input.read(adapt));
        let first_site = Contents::of(&sites).sites().next();
        let why_not = |name: &str| match (&file, first_site) {
            (None, _) => Some("the sites are not read from a file".to_owned()),
            (_, site) => site?.ignored_options().iter().find_map(|warning| match warning {
                Warning::OptionIgnored { option, reason } if *option == typed(name) => {
                    Some(reason.clone())
                }
                _ => None,
            }),
        };
        let of_reader = reader.settings().map(|(name, value)| {
            let entry = Entry::new((name, value.is_some()));
            match (why_not(name), value) {
                (Some(reason), _) => Entry { why_not: reason.into(), ..entry },
                (None, Some(_)) if name == "site_in_each_column" => {
                    Entry { value: json!(true), ..entry }
                }
                (None, value) => Entry { value: json!(value), ..entry },
            }
        });
        let file = Entry { value: json!(file), ..Entry::new(("file", false)) };
        let mut recorder = Self { sources, ..Self::new(options) };
        recorder.entries.splice(0..0, [file].into_iter().chain(of_reader));
        (recorder, sites)
    }

    /// The option's value, if it was given.
    pub(crate) fn get<T: Clone + Shown>(&mut self, option: &Setting<T>) -> Option<T> {
        option.value.clone().inspect(|value| self.set(option, value))
    }

    /// The option's value, or else the default.
    pub(crate) fn or<T: Clone + Shown>(&mut self, option: &Setting<T>, default: T) -> T {
        let value = option.value.clone().unwrap_or(default);
        self.set(option, &value);
        value
    }

    pub(crate) fn flag(&mut self, option: &Setting<bool>) -> bool {
        self.or(option, false)
    }

    /// Records what the option comes to, where that is worked out or is put in words.
    pub(crate) fn set<T>(&mut self, option: &Setting<T>, value: &(impl Shown + ?Sized)) {
        self.change(option, |entry| entry.value = value.shown());
    }

    /// Takes the option out of the settings unless it `has_effect`.
    pub(crate) fn only_if<T>(
        &mut self,
        has_effect: bool,
        option: &Setting<T>,
        why_not: &'static str,
    ) {
        if !has_effect {
            self.change(option, |entry| {
                entry.value = Value::Null;
                entry.why_not = why_not.into();
            });
        }
    }

    /// Warns that a part of an option, which stays in the settings, had no effect.
    pub(crate) fn partly<T>(&mut self, option: &Setting<T>, reason: String) {
        self.warnings.push(ignored(option.name, reason));
    }

    pub(crate) fn warn(&mut self, warning: Option<Warning>) {
        self.warnings.extend(warning);
    }

    /// The settings, and a warning for each option that had no effect.
    pub(crate) fn finish(self) -> (Settings, Vec<Warning>) {
        let unused = self.entries.iter().filter(|entry| entry.is_given && entry.value.is_null());
        let warnings = unused.map(|entry| ignored(entry.name, entry.why_not.to_string()));
        let warnings = warnings.chain(self.warnings).collect();
        let given =
            self.entries.iter().filter(|entry| entry.is_given).map(|entry| entry.name).collect();
        let values: Map<_, _> =
            self.entries.into_iter().map(|entry| (entry.name.to_owned(), entry.value)).collect();
        let of_option = |&(option, holds): &(&str, _)| {
            Some(Source::of_file(holds, values.get(option)?.as_str()?.as_ref()))
        };
        let with_tables = |flows: Vec<Source>| {
            flows.into_iter().chain(TABLES.iter().filter_map(of_option)).collect()
        };
        let origin = Origin { given, sources: self.sources.map(with_tables).unwrap_or_default() };
        (Settings { values, origin }, warnings)
    }

    fn change<T>(&mut self, option: &Setting<T>, change: impl FnOnce(&mut Entry)) {
        self.entries.iter_mut().find(|entry| entry.name == option.name).map(change);
    }
}

fn ignored(name: &str, reason: String) -> Warning {
    Warning::OptionIgnored { option: typed(name), reason }
}

fn typed(name: &str) -> String {
    name.replace('_', "-")
}

/// How a value stands in the settings.
pub(crate) trait Shown {
    fn shown(&self) -> Value;
}

macro_rules! shown {
    ($($($kind:ty),+ => |$own:ident| $value:expr;)+) => {$($(
        impl Shown for $kind {
            fn shown(&self) -> Value {
                let $own = self;
                json!($value)
            }
        }
    )+)+};
}

shown! {
    bool, u8, i32, u64, usize, f64, str, String, ShapePrior, (usize, usize), (f64, f64) => |own| own;
    PeriodKind, FamilyName, MethodName, TailKind, Margins, Model, RegionalMethod => |own| own.name();
    IntervalName, TailMethod, CompareMethod, SkewWeighting => |own| own.name();
    Occurrence, DesignForm, RegionsBy, Clustering => |own| own.name();
    (u8, u8) => |own| format!("{}..{}", own.0, own.1);
    LowOutliers => |own| match own {
        LowOutliers::Test => json!("mgbt"),
        LowOutliers::Below(flow) => json!(flow),
        _ => json!("none"),
    };
    Option<IntervalName> => |own| own.map_or("each estimator's default", Named::name);
    RangeInclusive<f64> => |own| if own.start() == own.end() {
        json!(own.start())
    } else {
        json!(format!("{}..{}", own.start(), own.end()))
    };
    RangeInclusive<i32> => |own| years_text(own);
    (String, f64) => |own| format!("{}={}", own.0, own.1);
    PathBuf => |own| own.display().to_string();
    Input, TableInput => |own| own.file_name().unwrap_or_else(|| Settings::IN_MEMORY.to_owned());
}

impl<T: Shown> Shown for Vec<T> {
    fn shown(&self) -> Value {
        self.iter().map(Shown::shown).collect()
    }
}

/// As they are typed: `1977`, or `1990..1995`.
pub(super) fn years_text(years: &RangeInclusive<i32>) -> String {
    let first = years.start();
    let last = years.end();
    if first == last { first.to_string() } else { format!("{first}..{last}") }
}
