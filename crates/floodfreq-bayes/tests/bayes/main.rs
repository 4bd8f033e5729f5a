//! Tests of the public interface.

mod calibration;
mod evidence;
mod independent;
mod reference;
mod trend;

use floodfreq_bayes::{Independent, Marginal};
use floodfreq_core::ReturnPeriod;

fn years(period: f64) -> ReturnPeriod {
    ReturnPeriod::annual(period).unwrap()
}

/// The rows of a CSV file of numbers.
fn rows(text: &str) -> Vec<Vec<f64>> {
    text.lines()
        .skip(1)
        .map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect())
        .collect()
}

fn big_sandy() -> Vec<f64> {
    rows(include_str!("../fixtures/big_sandy.csv")).iter().map(|row| row[1]).collect()
}

fn shape_sd(sd: f64) -> Independent {
    Independent::on_shape(Marginal::normal(0.0, sd).unwrap())
}

#[track_caller]
fn assert_close(got: f64, want: f64, allowed: f64, context: impl std::fmt::Debug) {
    assert!((got - want).abs() <= allowed, "{got} is not {want} within {allowed:e}: {context:?}");
}
