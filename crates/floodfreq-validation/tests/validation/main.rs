//! Tests of the public interface.

mod split;
mod study;

use floodfreq_core::ReturnPeriod;

fn years(period: f64) -> ReturnPeriod {
    ReturnPeriod::annual(period).unwrap()
}

#[track_caller]
fn assert_close(got: f64, want: f64, allowed: f64) {
    assert!((got - want).abs() <= allowed, "{got} is not {want} within {allowed:e}");
}
