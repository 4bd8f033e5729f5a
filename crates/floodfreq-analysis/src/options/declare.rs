//! How options are declared.
//!
//! An option is one line of a table: its field, which is also its name in the command and in the
//! settings; its method; and what that method takes, which is a `value`, anything that converts `into`
//! one, a `list` of laws or of `names`, or a `flag`.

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

/// A command's options: the shared groups that it has, and a table of its own.
macro_rules! options {
    ($(#[$meta:meta])* pub struct $name:ident [$($group:ident: $group_type:ident = $table:ident),*] {
        $($own:tt)*
    }) => {
        fields!([$(#[$meta])* pub $name, $($group: $group_type),*; control] $($own)*);

        impl $name {
            setters!([] $($own)*);
            $($table!(setters [$group]);)*

            /// Sets an option by its name in the command, with `_` or `-`, from its text there. A flag is `true`
            /// or `false`. Some options name files to read, so choose which of them a stranger may set.
            ///
            /// # Errors
            ///
            /// `InvalidOptions` if there is no such option, or the text is not of its kind.
            pub fn with_option(self, name: &str, text: &str) -> floodfreq_core::Result<Self> {
                let value = $crate::options::Given::Text(text.to_owned());
                $crate::options::ByName::with_given(self, &name.replace('-', "_"), &value)
            }

            /// Calls `callback(done, total)` with a count of sites, or of a study's replicates. A long bootstrap or
            /// posterior repeats the latest count as it goes, so that the callback can cancel it. See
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
            $(pub(crate) $control: $crate::control::Control,)?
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
