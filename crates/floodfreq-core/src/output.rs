use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::{Result, error};

/// For the other crates: writes a file whole or not at all, by way of a temporary one beside it.
///
/// # Errors
///
/// `Io` if it cannot be written.
pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<()> {
    static WRITES: AtomicUsize = AtomicUsize::new(0);
    // A link keeps pointing at its file.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let mut partial = target.as_os_str().to_owned();
    partial.push(format!(
        ".{}-{}.part",
        std::process::id(),
        WRITES.fetch_add(1, Ordering::Relaxed)
    ));
    let write = || {
        // A device or a pipe cannot be replaced.
        if target.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return fs::write(&target, bytes);
        }
        let mut file = File::create(&partial)?;
        file.write_all(bytes)?;
        file.sync_all()?;
        fs::rename(&partial, &target)
    };
    write().map_err(|cause| {
        let _ = fs::remove_file(&partial);
        error!(Io, "cannot write {}: {cause}", path.display())
    })
}
