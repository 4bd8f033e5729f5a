//! Tests of the public interface.

mod homogeneity;
mod maxima;
mod peaks;
mod records;

use floodfreq_series::{Record, Time};

fn day(year: i32, month: u8, day: u8) -> Time {
    Time::from_date(year, month, day).unwrap()
}

fn daily(values: impl Into<Vec<f64>>) -> Record {
    Record::regular(day(2001, 1, 1), 1.0, values.into()).unwrap()
}

fn seeded() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { rng_seed, failure_persistence: None, ..Default::default() }
}

/// The numbers in a file of real records, which lie beside the repository.
fn shared_rows(name: &str) -> Vec<Vec<f64>> {
    let text = std::fs::read_to_string(format!(
        "{}/../../../shared/data/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap();
    text.lines()
        .skip(1)
        .map(|line| line.split(',').map(|cell| cell.parse().unwrap_or(f64::NAN)).collect())
        .collect()
}
