//! How options are declared.
//!
//! An option is one line of a table: its field, which is also its name in the command and in the
//! settings; its method; and what that method takes, which is a `value`, anything that converts `into`
//! one, a `list` of laws or of `names`, or a `flag`.

use std::ops::ControlFlow;

use floodfreq_core::Progress;

use crate::report::Keeping;

/// One option, and its value if it was given.
#[derive(Clone)]
pub(crate) struct Setting<T> {
    pub(crate) name: &'static str,
    pub(crate) value: Option<T>,
}

impl<T> Setting<T> {
    pub(crate) fn is_given(&self) -> bool {
        self.value.is_some()
    }

    /// As it is typed in the command.
    pub(crate) fn flag(&self) -> String {
        format!("--{}", self.name.replace('_', "-"))
    }
}

impl<T: std::fmt::Debug> std::fmt::Debug for Setting<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.value.fmt(f)
    }
}

/// How an analysis runs, which never changes what it finds.
#[derive(Clone, Debug, Default)]
pub(crate) struct Control {
    pub(crate) progress: Progress,
    pub(crate) curves_kept: Option<usize>,
}

impl Control {
    /// What the report holds of the site at this place.
    pub(crate) fn keeping(&self, place: usize) -> Keeping {
        match self.curves_kept {
            Some(0) => Keeping::Nothing,
            Some(most) if place >= most => Keeping::Sketch,
            _ => Keeping::All,
        }
    }

    /// Progress is counted in sites. A lone site's long work calls this as it goes, so that it too can be
    /// cancelled.
    pub(crate) fn heartbeat(
        &self,
        sites: usize,
    ) -> Option<impl Fn(usize, usize) -> ControlFlow<()> + Clone + Send + Sync + use<>> {
        let callback = self.progress.callback();
        (sites == 1).then_some(move |_, _| callback(0, 1))
    }
}

/// A command's options: the shared groups that it has, and a table of its own.
macro_rules! options {
    ($(#[$meta:meta])* pub struct $name:ident [$($group:ident: $group_type:ident = $table:ident),*] {
        $($own:tt)*
    }) => {
        fields!([$(#[$meta])* pub $name, $($group: $group_type),*; control] $($own)*);

        impl $name {
            setters!([] $($own)*);
            $($table!(setters [$group]);)*

            /// Calls `callback(done, total)` as the work goes, which can also cancel it. See
            /// [`Progress::new`](floodfreq_core::Progress::new).
            #[must_use]
            pub fn with_progress(
                mut self,
                callback: impl Fn(usize, usize) -> std::ops::ControlFlow<()> + Send + Sync + 'static,
            ) -> Self {
                self.control.progress = floodfreq_core::Progress::new(callback);
                self
            }
        }
    };
}

/// The constructor of a command that reports on sites, and its limit on memory.
macro_rules! for_sites {
    ($($name:ident),+) => {$(
        impl $name {
            /// The defaults.
            pub fn new() -> Self {
                Self::default()
            }

            /// Keeps the curves of only this many sites in the report, to save memory: by default all are kept, and a
            /// posterior takes about 10 MB. The others keep their floods and a sketch to draw. With 0 nothing is kept
            /// for figures or a page, and no checksum is taken.
            #[must_use]
            pub fn with_curves_kept(mut self, sites: usize) -> Self {
                self.control.curves_kept = Some(sites);
                self
            }
        }
    )+};
}

/// A struct with a [`Setting`] for each line of a table.
macro_rules! fields {
    ([$(#[$meta:meta])* $visibility:vis $name:ident, $($group:ident: $group_type:ident),* $(; $control:ident)?]
     $($(#[doc = $doc:literal])+ $field:ident, $setter:ident: $how:ident $kind:ty;)*) => {
        $(#[$meta])*
        #[derive(Clone, Debug)]
        $visibility struct $name {
            $(pub(crate) $field: $crate::options::Setting<$kind>,)*
            $(pub(crate) $group: $crate::options::$group_type,)*
            $(pub(crate) $control: $crate::options::Control,)?
        }

        impl Default for $name {
            fn default() -> Self {
                Self {
                    $($field: $crate::options::Setting { name: stringify!($field), value: None },)*
                    $($group: Default::default(),)*
                    $($control: Default::default(),)?
                }
            }
        }

        impl $name {
            /// The name of each option, and whether it was given.
            pub(crate) fn listed(&self) -> Vec<(&'static str, bool)> {
                let own = vec![$((self.$field.name, self.$field.is_given())),*];
                [own, $(self.$group.listed()),*].concat()
            }
        }

        impl $crate::options::ByName for $name {
            fn names() -> Vec<&'static str> {
                Self::default().listed().into_iter().map(|(name, _)| name).collect()
            }

            fn set(&mut self, name: &str, value: &$crate::options::Given) -> floodfreq_core::Result<bool> {
                $(if name == self.$field.name {
                    self.$field.value = value.of(name)?;
                    return Ok(true);
                })*
                Ok(false $(|| self.$group.set(name, value)?)*)
            }
        }
    };
}

/// A `with_` method for each line of a table, whose fields are those of a group or of the struct itself.
macro_rules! setters {
    ($place:tt $($(#[doc = $doc:literal])+ $field:ident, $setter:ident: $how:ident $kind:ty;)*) => {
        $(setter!($how $place $field $setter $kind, $($doc)+);)*
    };
}

macro_rules! setter {
    (value $place:tt $field:ident $setter:ident $kind:ty, $($doc:literal)+) => {
        setter!(@ $place $field $setter(value: $kind) Some(value), $($doc)+);
    };
    (into $place:tt $field:ident $setter:ident $kind:ty, $($doc:literal)+) => {
        setter!(@ $place $field $setter(value: impl Into<$kind>) Some(value.into()), $($doc)+);
    };
    (names $place:tt $field:ident $setter:ident $kind:ty, $($doc:literal)+) => {
        setter!(@ $place $field $setter(names: impl IntoIterator<Item: Into<String>>)
            Some(names.into_iter().map(Into::into).collect::<$kind>()).filter(|names| !names.is_empty()),
            $($doc)+);
    };
    (list $place:tt $field:ident $setter:ident $kind:ty, $($doc:literal)+) => {
        setter!(@ $place $field $setter(laws: impl IntoIterator<Item: Into<$crate::Law>>)
            Some(laws.into_iter().map(Into::into).collect::<$kind>()), $($doc)+);
    };
    (flag $place:tt $field:ident $setter:ident $kind:ty, $($doc:literal)+) => {
        setter!(@ $place $field $setter(is_on: $kind) is_on.then_some(true), $($doc)+);
    };
    (@ [$($group:ident)?] $field:ident $setter:ident($name:ident: $argument:ty) $value:expr, $($doc:literal)+) => {
        $(#[doc = $doc])+
        #[must_use]
        pub fn $setter(mut self, $name: $argument) -> Self {
            self.$($group.)?$field.value = $value;
            self
        }
    };
}
