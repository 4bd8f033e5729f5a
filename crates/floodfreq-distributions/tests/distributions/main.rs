//! Tests of the public interface.
//!
//! `fixtures/distributions.json` and `fixtures/quadrature.json` were computed with mpmath.

/// Runs `$check::<D>(&law, ...)` on a member of every continuous family with a shape near `$shape`.
macro_rules! for_every_family {
    ($check:ident, $shape:expr $(, $argument:expr)*) => {{
        use floodfreq_distributions::*;
        let shape: f64 = $shape;
        $check(&Gev::new(10.0, 2.0, shape).unwrap() $(, $argument)*);
        $check(&Gumbel::new(10.0, 2.0).unwrap() $(, $argument)*);
        $check(&Gpd::new(10.0, 2.0, shape).unwrap() $(, $argument)*);
        $check(&Exponential::new(10.0, 2.0).unwrap() $(, $argument)*);
        $check(&GeneralisedLogistic::new(10.0, 2.0, shape).unwrap() $(, $argument)*);
        $check(&GeneralisedNormal::new(10.0, 2.0, 2.0 * shape).unwrap() $(, $argument)*);
        $check(&Kappa::new(10.0, 2.0, shape.min(0.2), -0.3).unwrap() $(, $argument)*);
        $check(&Kappa::new(10.0, 2.0, shape, 0.8).unwrap() $(, $argument)*);
        $check(&Pearson3::new(10.0, 2.0, 4.0 * shape).unwrap() $(, $argument)*);
        $check(&LogPearson3::new(1.0, 0.2, 2.0 * shape).unwrap() $(, $argument)*);
        $check(&Wakeby::new(10.0, 6.0, 3.0, 2.0, shape).unwrap() $(, $argument)*);
    }};
}

mod counts;
mod edges;
mod properties;
mod reference;

#[track_caller]
fn assert_close(got: f64, want: f64, allowed: f64, context: impl std::fmt::Debug) {
    assert!(
        got == want || (got - want).abs() <= allowed,
        "{got:e} is not {want:e} within {allowed:e}: {context:?}"
    );
}

fn numbers(value: &serde_json::Value) -> Vec<f64> {
    value.as_array().map_or(Vec::new(), |items| items.iter().map(|x| x.as_f64().unwrap()).collect())
}

fn reference(part: &str) -> Vec<serde_json::Value> {
    let all: serde_json::Value =
        serde_json::from_str(include_str!("../fixtures/distributions.json")).unwrap();
    all[part].as_array().unwrap().clone()
}
