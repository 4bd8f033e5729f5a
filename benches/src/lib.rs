//! The jobs that the benchmarks time, and a stopwatch for a noisy machine.

mod jobs;

use std::time::{Duration, Instant};

pub use jobs::{Job, Peer, chain, gev_samples, jobs};

/// The seconds that one call takes: the best mean over several short rounds.
pub fn seconds_per_call<T>(mut call: impl FnMut() -> T) -> f64 {
    let round = |_| {
        let (start, mut calls) = (Instant::now(), 0);
        while start.elapsed() < Duration::from_millis(60) {
            std::hint::black_box(call());
            calls += 1;
        }
        start.elapsed().as_secs_f64() / f64::from(calls)
    };
    (0..7).map(round).fold(f64::INFINITY, f64::min)
}

/// A duration to three digits, in the unit that suits it.
pub fn duration(seconds: f64) -> String {
    let (size, unit) = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")]
        .into_iter()
        .find(|&(size, _)| seconds >= size)
        .unwrap_or((1e-9, "ns"));
    let value = seconds / size;
    format!("{value:.0$} {unit}", 2 - (value.log10() as usize).min(2))
}

/// Whether a benchmark of this name was asked for on the command line, or none was.
pub fn wanted(name: &str) -> bool {
    std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with('-'))
        .is_none_or(|filter| name.contains(&filter))
}
