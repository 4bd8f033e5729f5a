use std::f64::consts::{LN_2, PI};

use approx::assert_relative_eq;
use floodfreq_core::ErrorKind;
use floodfreq_numerics::private::quadrature;
use floodfreq_numerics::roots;

const ANYWHERE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

#[test]
fn each_search_finds_a_known_root() {
    let mut calls = 0;
    let counted = |x: f64| {
        calls += 1;
        x.exp() - 2.0
    };
    assert_relative_eq!(
        roots::bracketed(counted, 3.0, -2.0, 0.0).unwrap(),
        LN_2,
        max_relative = 1e-15
    );
    assert!(calls < 15, "{calls} calls is no better than bisection");
    assert_relative_eq!(
        roots::increasing(|x| x.cbrt() + 100.0, 5.0, 0.1, ANYWHERE, 0.0).unwrap(),
        -1e6,
        max_relative = 1e-14
    );
    // Plain Newton diverges on the arctangent from here.
    let arctangent = |x: f64| ((x - 1.0).atan(), 1.0 / (1.0 + (x - 1.0).powi(2)));
    assert_relative_eq!(
        roots::newton(arctangent, 30.0, (-100.0, 100.0), 1e-12).unwrap(),
        1.0,
        max_relative = 1e-12
    );
}

#[test]
fn jumps_and_infinite_values_are_bisected() {
    let jump = |x: f64| if x < 0.3 { f64::NEG_INFINITY } else { 1.0 };
    assert_relative_eq!(roots::bracketed(jump, 0.0, 1.0, 1e-12).unwrap(), 0.3, epsilon = 2e-12);
    assert_relative_eq!(
        roots::newton(|x| (jump(x), 0.0), 0.0, (0.0, 1.0), 1e-12).unwrap(),
        0.3,
        epsilon = 2e-12
    );
}

#[test]
fn a_missing_root_is_an_error() {
    let kind = |result: floodfreq_core::Result<f64>| result.unwrap_err().kind();
    assert_eq!(kind(roots::bracketed(|x| x * x + 1.0, -1.0, 1.0, 0.0)), ErrorKind::NoSolution);
    assert_eq!(
        kind(roots::increasing(|x| x.atan() - 2.0, 0.0, 1.0, ANYWHERE, 0.0)),
        ErrorKind::NoSolution
    );
    assert_eq!(
        kind(roots::increasing(|x| x - 2.0, 0.0, 1.0, (0.0, 1.5), 0.0)),
        ErrorKind::NoSolution
    );
    assert_eq!(
        kind(roots::newton(|x| (x - 2.0, 1.0), 0.0, (0.0, 1.5), 1e-9)),
        ErrorKind::NoSolution
    );
    assert_eq!(kind(roots::bracketed(f64::ln, -1.0, 2.0, 0.0)), ErrorKind::NoConvergence);
}

#[test]
fn integrals_match_closed_forms() {
    let [log, power, arcsine] =
        quadrature::unit_interval(|p, q| [p.ln(), q.powf(-0.9), (p * q).sqrt().recip()]);
    assert_relative_eq!(log, -1.0, max_relative = 1e-13);
    assert_relative_eq!(power, 10.0, max_relative = 1e-13);
    assert_relative_eq!(arcsine, PI, max_relative = 1e-13);
    assert_relative_eq!(
        quadrature::gauss_legendre(|x| x.powi(31), 0.0, 2.0),
        2f64.powi(27),
        max_relative = 1e-14
    );
}

#[test]
fn a_steep_slope_is_not_taken_for_a_root() {
    for tolerance in [1e-3, 1e-7, 1e-10] {
        let root = roots::newton(|x| (x.ln(), x.recip()), 1e-12, (1e-12, 10.0), tolerance);
        assert_relative_eq!(root.unwrap(), 1.0, epsilon = tolerance);
        let pole =
            roots::newton(|x| (2.0 - x.recip(), x.powi(-2)), 1e-12, (1e-12, 10.0), tolerance);
        assert_relative_eq!(pole.unwrap(), 0.5, epsilon = tolerance);
    }
}
