//! Long work: on other threads, without the interpreter's lock, and stopped by Ctrl-C.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::Duration;

use floodfreq::Result;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::errors::{raised, refusal};

/// How often a signal is looked for.
const PATIENCE: Duration = Duration::from_millis(50);
/// More threads than this only cost memory.
const MOST_THREADS: usize = 1024;

/// The last pool, for the next call.
struct Kept {
    process: u32,
    threads: Option<usize>,
    pool: Arc<ThreadPool>,
}

static KEPT: Mutex<Option<Kept>> = Mutex::new(None);

/// Where one analysis, and every later question to its report, is run.
#[derive(Clone, Default)]
pub struct Work {
    pub threads: Option<usize>,
    /// How many of its jobs nobody waits for. They stop when they next report progress.
    abandoned: Arc<AtomicUsize>,
}

impl Work {
    /// The callback for the analysis.
    pub fn progress(&self) -> impl Fn(usize, usize) -> ControlFlow<()> + Send + Sync + use<> {
        let abandoned = self.abandoned.clone();
        move |_, _| match abandoned.load(Ordering::Relaxed) {
            0 => ControlFlow::Continue(()),
            _ => ControlFlow::Break(()),
        }
    }

    /// Waits for the job, unless a signal's handler raises first.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: impl FnOnce() -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        // An abandoned job would stop this one too.
        while self.abandoned.load(Ordering::Relaxed) > 0 {
            py.detach(|| std::thread::sleep(PATIENCE));
            py.check_signals()?;
        }
        let (sender, mut receiver) = mpsc::channel();
        self.pool()?.spawn(move || _ = sender.send(catch_unwind(AssertUnwindSafe(job))));
        loop {
            let waiting = &mut receiver;
            match py.detach(move || waiting.recv_timeout(PATIENCE)) {
                Ok(Ok(result)) => return result.map_err(raised),
                Err(mpsc::RecvTimeoutError::Timeout) => {}
                _ => return Err(PyRuntimeError::new_err("floodfreq met a fault of its own")),
            }
            if let Err(interruption) = py.check_signals() {
                // The job may be slow to notice, and other work is not to queue behind it.
                KEPT.lock().unwrap_or_else(PoisonError::into_inner).take();
                let abandoned = self.abandoned.clone();
                abandoned.fetch_add(1, Ordering::Relaxed);
                std::thread::spawn(move || {
                    drop(receiver.recv());
                    abandoned.fetch_sub(1, Ordering::Relaxed);
                });
                return Err(interruption);
            }
        }
    }

    /// For a job that is short, and borrows its data.
    pub fn briefly<T: Send>(
        &self,
        py: Python<'_>,
        job: impl FnOnce() -> Result<T> + Send,
    ) -> PyResult<T> {
        let pool = self.pool()?;
        py.detach(|| pool.install(job)).map_err(raised)
    }

    /// A forked process has none of its parent's threads, so it makes a pool of its own.
    fn pool(&self) -> PyResult<Arc<ThreadPool>> {
        let process = std::process::id();
        let threads = self.threads;
        let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        std::mem::forget(kept.take_if(|kept| kept.process != process));
        if let Some(kept) = kept.as_ref().filter(|kept| kept.threads == threads) {
            return Ok(kept.pool.clone());
        }
        let count = threads.unwrap_or(0).min(MOST_THREADS);
        let pool = ThreadPoolBuilder::new().num_threads(count).build();
        let pool = pool
            .map_err(|cause| raised(refusal(format!("cannot start {count} threads: {cause}"))))?;
        Ok(kept.insert(Kept { process, threads, pool: Arc::new(pool) }).pool.clone())
    }
}
