//! Tests of the public interface.

mod advice;
mod agencies;
mod arrays;
mod content;
mod dialects;
mod forms;
mod limits;
mod tables;
mod workbooks;

use floodfreq_core::Result;
use floodfreq_io::{Reader, SiteData};

fn one(reader: Reader, bytes: impl AsRef<[u8]>) -> Result<SiteData> {
    reader.read_sites_from(bytes.as_ref(), "test")?.remove(0).1
}

#[track_caller]
fn read(bytes: impl AsRef<[u8]>) -> SiteData {
    one(Reader::new(), &bytes)
        .unwrap_or_else(|error| panic!("{error}, in\n{}", String::from_utf8_lossy(bytes.as_ref())))
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, words: &str) {
    let outcome = one(Reader::new(), &bytes).map_err(|error| error.to_string());
    assert!(
        outcome.as_ref().is_err_and(|message| message.contains(words)),
        "{outcome:?} lacks {words:?}"
    );
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn dates(site: &SiteData) -> Vec<String> {
    site.times().unwrap().iter().map(ToString::to_string).collect()
}

fn kinds(site: &SiteData) -> Vec<&str> {
    site.warnings().iter().map(floodfreq_core::Warning::kind).collect()
}
