//! What it takes to repeat a run: the options that were given, and the files as they were.
#![cfg_attr(not(feature = "plot"), allow(dead_code))]

use std::path::Path;

use sha2::{Digest, Sha256};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Origin {
    pub(crate) given: Vec<&'static str>,
    pub(crate) sources: Vec<Source>,
}

/// A file that was read.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Source {
    /// What it holds, in words.
    pub(crate) holds: &'static str,
    pub(crate) name: String,
    /// A pipe that has a name cannot be read again, so it has none.
    pub(crate) sha256: Option<String>,
}

impl Source {
    /// What the files of a merged study hold.
    pub(crate) const SHARD: &str = "Shard";

    pub(crate) fn of_file(holds: &'static str, path: &Path) -> Self {
        let bytes = path.is_file().then(|| std::fs::read(path).ok()).flatten();
        Self { holds, name: path.display().to_string(), sha256: bytes.as_deref().map(checksum) }
    }

    pub(crate) fn of_bytes(holds: &'static str, name: &str, bytes: &[u8]) -> Self {
        Self { holds, name: name.to_owned(), sha256: Some(checksum(bytes)) }
    }
}

fn checksum(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}
