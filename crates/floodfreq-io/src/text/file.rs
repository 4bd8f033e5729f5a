//! Opening a file, and why one cannot be read.

use std::fs::File;
use std::path::Path;

use floodfreq_core::{Error, Result, error};

/// The most bytes that a file may have.
pub(super) const LARGEST_FILE: u64 = 4 << 30;

pub(super) fn too_large() -> Error {
    error!(Format, "the file is larger than the limit of 4 GiB; split it by site")
}

pub(super) fn unreadable(cause: std::io::Error) -> Error {
    error!(Io, "cannot read it: {cause}")
}

/// Opens a file for `read`, and names it in any error.
pub(crate) fn with_file<T>(path: &Path, read: impl FnOnce(File) -> Result<T>) -> Result<T> {
    let open = || {
        let file = File::open(path).map_err(|cause| error!(Io, "cannot open it: {cause}"))?;
        if file.metadata().is_ok_and(|metadata| metadata.len() > LARGEST_FILE) {
            Err(too_large())
        } else {
            read(file)
        }
    };
    open().map_err(|error| error.with_context(path.display()))
}
