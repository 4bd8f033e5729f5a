//! Tests of the public interface.

mod any;
mod bad_input;
mod bulletin17c;
mod families;
mod gradex;
mod intervals;
mod many;
mod maxima;
mod mixtures;
mod modified;
mod occurrence;
mod peaks;
mod properties;
mod rarity;
mod samples;
mod tail;
mod trends;
mod uk;

use floodfreq_core::{Confidence, ReturnPeriod};

#[track_caller]
fn assert_close(got: f64, want: f64, allowed: f64) {
    assert!(got == want || (got - want).abs() <= allowed, "{got} is not {want} within {allowed:e}");
}

fn numbers(value: &serde_json::Value) -> Vec<f64> {
    value.as_array().unwrap().iter().map(|x| x.as_f64().unwrap()).collect()
}

fn cases(json: &str) -> Vec<serde_json::Value> {
    serde_json::from_str::<serde_json::Value>(json).unwrap()["cases"].as_array().unwrap().clone()
}

fn example(name: &str) -> Vec<f64> {
    let text = match name {
        "big_sandy" => include_str!("../fixtures/big_sandy.csv"),
        "ocmulgee_macon" => include_str!("../fixtures/ocmulgee_macon.csv"),
        "orestimba_zeros" => include_str!("../fixtures/orestimba_zeros.csv"),
        _ => panic!("no example {name}"),
    };
    text.lines().skip(1).map(|line| line.split_once(',').unwrap().1.parse().unwrap()).collect()
}

/// The rows of a file of real records, which lie beside the repository.
fn shared_rows(path: &str) -> Vec<csv::StringRecord> {
    let path = format!("{}/../../../shared/{path}", env!("CARGO_MANIFEST_DIR"));
    csv::Reader::from_path(path).unwrap().into_records().map(Result::unwrap).collect()
}

fn years(period: f64) -> ReturnPeriod {
    ReturnPeriod::annual(period).unwrap()
}

fn level(probability: f64) -> Confidence {
    Confidence::new(probability).unwrap()
}
