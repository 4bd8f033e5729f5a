use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use crate::{Result, error};

type Callback = dyn Fn(usize, usize) -> ControlFlow<()> + Send + Sync;

/// A callback that long work reports to, and that can cancel it. The default does nothing.
///
/// ```
/// use std::ops::ControlFlow;
///
/// use floodfreq_core::{ErrorKind, Progress};
///
/// let halfway = Progress::new(|done, total| match 2 * done < total {
///     true => ControlFlow::Continue(()),
///     false => ControlFlow::Break(()),
/// });
/// halfway.report(4, 10)?;
/// assert_eq!(halfway.report(5, 10).unwrap_err().kind(), ErrorKind::Cancelled);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Progress(Option<Arc<Callback>>);

impl Progress {
    /// Calls `callback(done, total)` as the work goes, possibly from several threads at once.
    /// Returning [`ControlFlow::Break`] ends the work with a `Cancelled` error.
    pub fn new(callback: impl Fn(usize, usize) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(callback)))
    }

    /// For the other crates: the callback, for work that takes one of its own.
    #[doc(hidden)]
    pub fn callback(
        &self,
    ) -> impl Fn(usize, usize) -> ControlFlow<()> + Clone + Send + Sync + use<> {
        let callback = self.0.clone();
        move |done, total| {
            callback.as_ref().map_or(ControlFlow::Continue(()), |own| own(done, total))
        }
    }

    /// Reports that `done` of `total` steps are finished.
    ///
    /// # Errors
    ///
    /// `Cancelled` if the callback asks to stop.
    pub fn report(&self, done: usize, total: usize) -> Result<()> {
        match &self.0 {
            Some(callback) if callback(done, total).is_break() => {
                Err(error!(Cancelled, "cancelled after {done} of {total} steps"))
            }
            _ => Ok(()),
        }
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0.is_some() { "Progress(callback)" } else { "Progress(none)" })
    }
}

/// For the other crates: `with_seed` and `with_progress`, for a builder that has the fields `seed` and `progress`.
/// Each takes the doc that says what is drawn or counted.
#[doc(hidden)]
#[macro_export]
macro_rules! seed_and_progress {
    ($(#[$seed:meta])+ with_seed; $($(#[$progress:meta])+ with_progress;)?) => {
        $(#[$seed])+
        #[must_use]
        pub fn with_seed(self, seed: u64) -> Self {
            Self { seed, ..self }
        }

        $(
            $(#[$progress])+
            ///
            /// It may be called from several threads at once. Returning [`Break`](std::ops::ControlFlow::Break) ends
            /// the work with a `Cancelled` error.
            #[must_use]
            pub fn with_progress(
                self,
                callback: impl Fn(usize, usize) -> std::ops::ControlFlow<()> + Send + Sync + 'static,
            ) -> Self {
                Self { progress: $crate::Progress::new(callback), ..self }
            }
        )?
    };
}
