//! How an analysis runs, which never changes what it finds.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use floodfreq_core::{Progress, Result};

#[derive(Clone, Debug, Default)]
pub(crate) struct Control {
    pub(crate) progress: Progress,
    pub(crate) curves_kept: Option<usize>,
}

/// What a report holds of a site beyond its figures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Keeping {
    #[default]
    Nothing,
    Sketch,
    All,
}

impl Control {
    /// For the site at this place.
    pub(crate) fn keeping(&self, place: usize) -> Keeping {
        match self.curves_kept {
            Some(0) => Keeping::Nothing,
            Some(most) if place >= most => Keeping::Sketch,
            _ => Keeping::All,
        }
    }

    /// The same options may be run several times at once, so each run has a count of its own.
    pub(crate) fn counter(&self) -> Counter {
        Counter { control: self.clone(), done: Arc::default() }
    }
}

/// Counts the sites that one run has finished.
pub(crate) struct Counter {
    pub(crate) control: Control,
    done: Arc<AtomicUsize>,
}

impl Counter {
    /// One more of `total` is finished. It fails if the callback cancels.
    pub(crate) fn step(&self, total: usize) -> Result<()> {
        self.control.progress.report(self.done.fetch_add(1, Ordering::Relaxed) + 1, total)
    }

    /// A callback for a site's long work, which repeats the count so that the work can be cancelled.
    pub(crate) fn heartbeat(
        &self,
        total: usize,
    ) -> impl Fn(usize, usize) -> ControlFlow<()> + Send + Sync + use<> {
        let callback = self.control.progress.callback();
        let done = self.done.clone();
        move |_, _| callback(done.load(Ordering::Relaxed), total)
    }
}
