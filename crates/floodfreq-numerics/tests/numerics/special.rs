use approx::assert_relative_eq;
use floodfreq_numerics::private::special::*;

use crate::table;

#[track_caller]
fn assert_close(got: f64, want: f64, tolerance: f64, row: &[f64]) {
    assert!(
        (got - want).abs() <= tolerance * want.abs() + 1e-320,
        "{got:e} is not {want:e} in {row:?}"
    );
}

#[test]
fn slopes_of_ln_gamma_match_mpmath() {
    for row @ [a, k, want] in table("gamma_slope") {
        assert!((gamma_slope(a, k) - want).abs() < 4e-15 * want.abs().max(1.0), "{row:?}");
    }
    assert_eq!(gamma_slope(f64::INFINITY, 0.3), 0.0);
    assert!(gamma_slope(1.0, -1.0).is_nan());
}

#[test]
fn differences_of_ln_gamma_match_mpmath() {
    for row @ [order, a, k, want] in table("ln_gamma_difference") {
        assert_close(ln_gamma_difference(order as u32, a, k), want, 5e-12, &row);
    }
}

#[test]
fn both_gamma_tails_match_mpmath() {
    for row @ [a, x, lower, upper] in table("gamma_tails") {
        let tails = gamma_tails(a, x);
        assert_close(tails.lower, lower, 5e-13, &row);
        assert_close(tails.upper, upper, 5e-13, &row);
    }
}

#[test]
fn both_beta_tails_match_mpmath() {
    for row @ [a, b, x, lower, upper] in table("beta_tails") {
        let tails = beta_tails(a, b, Tails::from_lower(x));
        assert_close(tails.lower, lower, 5e-13, &row);
        assert_close(tails.upper, upper, 5e-13, &row);
    }
}

#[test]
fn normal_quantiles_match_mpmath() {
    for row @ [p, want] in table("normal_quantile") {
        assert_close(normal_quantile(p), want, 1e-15, &row);
    }
    assert_eq!([normal_quantile(0.0), normal_quantile(1.0)], [f64::NEG_INFINITY, f64::INFINITY]);
    assert!([-0.1, 1.1, f64::NAN].iter().all(|&p| normal_quantile(p).is_nan()));
}

#[test]
fn gamma_quantiles_match_mpmath() {
    for row @ [a, x, lower, upper] in table("gamma_tails") {
        if lower.min(upper) > 1e-300 {
            let z = StandardGamma::new(2.0 / a.sqrt()).quantile(Tails { lower, upper });
            assert!((z - (x - a) / a.sqrt()).abs() < 1e-13 * z.abs().max(1.0), "{z} in {row:?}");
        }
    }
}

#[test]
fn the_standard_gamma_passes_into_the_normal() {
    for skewness in [0.0, 1e-300, 1e-12, 1e-7] {
        let gamma = StandardGamma::new(skewness);
        for p in [1e-15, 0.01, 0.6] {
            // The first term of the Cornish-Fisher expansion.
            let normal = -normal_quantile(p);
            let z = normal + skewness * (normal * normal - 1.0) / 6.0;
            assert_relative_eq!(gamma.quantile(Tails::from_upper(p)), z, max_relative = 1e-14);
            assert_relative_eq!(gamma.tails(z).upper / p, 1.0, max_relative = 1e-12);
        }
    }
}

#[test]
fn the_quotient_has_the_derivatives_of_its_integral() {
    for x in [-20.0, -0.51, -0.49, -1e-9, 0.0, 0.3, 0.5, 4.0] {
        let want = floodfreq_numerics::private::quadrature::unit_interval(|t, _| {
            [1.0, t, t * t].map(|w| w * (x * t).exp())
        });
        for (got, want) in exp_m1_quotient_derivatives(x).into_iter().zip(want) {
            assert_close(got, want, 2e-14, &[x]);
        }
    }
}
