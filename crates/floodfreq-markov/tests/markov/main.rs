//! Tests of the public interface.

mod chains;
mod models;
mod reference;

#[track_caller]
fn assert_close(got: f64, want: f64, allowed: f64, context: impl std::fmt::Debug) {
    assert!((got - want).abs() <= allowed, "{got} is not {want} within {allowed:e}: {context:?}");
}
