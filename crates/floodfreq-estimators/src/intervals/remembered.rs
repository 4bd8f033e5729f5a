use std::fmt;
use std::sync::{Arc, OnceLock};

use floodfreq_core::Result;

/// For the other crates: a simulation that is run when it is first needed, and then kept.
pub struct Remembered<T>(OnceLock<Arc<T>>);

impl<T> Remembered<T> {
    /// The outcome of `simulate`, or of an earlier call's.
    ///
    /// # Errors
    ///
    /// Those of `simulate`, which are not kept.
    pub fn get(&self, simulate: impl FnOnce() -> Result<T>) -> Result<&T> {
        if let Some(known) = self.0.get() {
            return Ok(known);
        }
        // No lock is held while simulating, since a thread that waits for its replicates may take up
        // other work that needs this same outcome.
        let outcome = simulate()?;
        Ok(self.0.get_or_init(|| Arc::new(outcome)))
    }
}

impl<T> Default for Remembered<T> {
    fn default() -> Self {
        Self(OnceLock::new())
    }
}

impl<T> Clone for Remembered<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> fmt::Debug for Remembered<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0.get().is_some() { "simulated" } else { "not simulated" })
    }
}
