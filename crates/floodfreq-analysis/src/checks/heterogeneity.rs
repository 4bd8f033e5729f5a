//! Do the sites that share a growth curve have the same one?
//!
//! The index-flood method and its intervals take that for granted. The rule is that of Hosking and Wallis
//! (1997, §4.3.3) for a region that is definitely heterogeneous.

use floodfreq_core::Warning;
use floodfreq_regional::{RegionTests, Verdict};

pub(crate) fn check(tests: &RegionTests) -> Option<Warning> {
    let [h1, ..] = tests.heterogeneity().ok()?;
    (tests.verdict().ok()? == Verdict::DefinitelyHeterogeneous)
        .then_some(Warning::HeterogeneousRegion { h1 })
}
