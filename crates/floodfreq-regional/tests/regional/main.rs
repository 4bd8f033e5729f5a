//! Tests of the public interface. `fixtures/region.json` holds results of the R package lmomRFA.

mod estimates;
mod grouping;
mod homogeneity;
mod network;
mod published;

use floodfreq_core::ReturnPeriod;
use floodfreq_distributions::{Continuous, Gev};
use floodfreq_numerics::random::stream;
use floodfreq_regional::{Region, Site};

fn years(period: f64) -> ReturnPeriod {
    ReturnPeriod::annual(period).unwrap()
}

#[track_caller]
fn assert_close(got: f64, want: f64, allowed: f64) {
    assert!((got - want).abs() <= allowed, "{got} is not {want} within {allowed:e}");
}

/// Sites of 30 maxima, whose growth curves have these scales.
fn region(scales: impl IntoIterator<Item = f64>, seed: u64) -> Region {
    let site = |(i, scale): (u64, f64)| {
        Site::from_maxima(
            i.to_string(),
            &Gev::new(1.0, scale, 0.1).unwrap().draw(&mut stream(seed + 1000, i), 30),
        )
        .unwrap()
    };
    Region::new((0..).zip(scales).map(site)).unwrap()
}
