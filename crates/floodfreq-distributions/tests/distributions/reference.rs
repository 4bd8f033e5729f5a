use floodfreq_distributions::*;
use serde_json::Value;

use crate::{assert_close, numbers, reference};

fn check_l_moments(law: &impl Continuous, want: &[f64]) {
    let got = law.l_moments().unwrap();
    let got = [got.l1(), got.l2(), got.t3().unwrap(), got.t4().unwrap(), got.t5().unwrap()];
    for (order, (got, want)) in got.iter().zip(want).enumerate() {
        assert_close(*got, *want, 1e-12 * want.abs().max(1.0), (law, order + 1));
    }
}

/// Checks each function at x, both on one value and on a slice.
fn check_point<D: Continuous>(law: &D, [x, cdf, sf, ln_pdf]: [f64; 4]) {
    let both = |one: fn(&D, f64) -> f64, each: fn(&D, &mut [f64]), argument: f64| {
        let mut slice = [argument];
        each(law, &mut slice);
        [one(law, argument), slice[0]]
    };
    // Rounding x to an ulp moves a tail by this much, which dominates near a finite end point.
    let moved = 8.0 * f64::EPSILON * x.abs().max(law.location().abs()) * ln_pdf.exp();
    for got in both(D::cdf, D::cdf_each, x) {
        assert_close(got, cdf, 1e-13 * cdf + moved, (law, "cdf", x));
    }
    for got in both(D::sf, D::sf_each, x) {
        assert_close(got, sf, 1e-13 * sf + moved, (law, "sf", x));
    }
    for got in both(D::ln_pdf, D::ln_pdf_each, x).into_iter().chain([law.log_likelihood(&[x])]) {
        assert_close(
            got,
            ln_pdf,
            2e-14 * ln_pdf.abs().max(1.0) + moved / cdf.min(sf),
            (law, "ln_pdf", x),
        );
    }
    let inverses = if cdf < sf {
        both(D::quantile, D::quantile_each, cdf)
    } else {
        both(D::isf, D::isf_each, sf)
    };
    for got in inverses {
        assert_close(got, x, 1e-13 * x.abs().max(0.1), (law, "inverse", sf));
    }
}

fn check_reference_case(law: impl Continuous, case: &Value) {
    for point in case["points"].as_array().unwrap() {
        let [x, cdf, sf, ln_pdf, exceedance] =
            ["x", "cdf", "sf", "ln_pdf", "exceedance"].map(|key| point[key].as_f64().unwrap());
        check_point(&law, [x, cdf, sf, ln_pdf]);
        assert_close(law.isf(exceedance), x, 1e-13 * x.abs(), (law, exceedance));
    }
    check_l_moments(&law, &numbers(&case["lmoments"]));
}

#[test]
fn tails_densities_and_l_moments_match_the_reference() {
    let cases = reference("continuous");
    assert_eq!(cases.len(), 56);
    for case in &cases {
        let [location, scale, shape] =
            ["location", "scale", "shape"].map(|key| case[key].as_f64().unwrap());
        match case["family"].as_str().unwrap() {
            "gev" => check_reference_case(Gev::new(location, scale, shape).unwrap(), case),
            "gpd" => check_reference_case(Gpd::new(location, scale, shape).unwrap(), case),
            "glo" => check_reference_case(
                GeneralisedLogistic::new(location, scale, shape).unwrap(),
                case,
            ),
            "gno" => {
                check_reference_case(GeneralisedNormal::new(location, scale, shape).unwrap(), case);
            }
            _ => check_reference_case(
                Kappa::new(location, scale, shape, case["h"].as_f64().unwrap()).unwrap(),
                case,
            ),
        }
        match (case["family"].as_str().unwrap(), shape) {
            ("gev", 0.0) => check_reference_case(Gumbel::new(location, scale).unwrap(), case),
            ("gpd", 0.0) => check_reference_case(Exponential::new(location, scale).unwrap(), case),
            _ => {}
        }
    }
}

fn check_quadrature_case(law: impl Continuous, case: &Value) {
    let (got, want) = (law.moments(), numbers(&case["moments"]));
    for (i, got) in
        [got.mean(), got.variance(), got.skewness(), got.excess_kurtosis()].into_iter().enumerate()
    {
        assert_eq!(got.is_some(), i < want.len(), "the existence of moment {} of {law:?}", i + 1);
        if let Some(got) = got {
            assert_close(got, want[i], 2e-11 * want[i].abs().max(1.0), (law, "moment", i + 1));
        }
    }
    check_l_moments(&law, &numbers(&case["lmoments"]));
    for point in case["points"].as_array().into_iter().flatten() {
        check_point(&law, numbers(point).try_into().unwrap());
    }
}

#[test]
fn moments_and_l_moments_match_their_integrals() {
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../fixtures/quadrature.json")).unwrap();
    for case in &cases {
        let family = ["kappa", "gno", "pe3", "lp3", "wakeby"]
            .into_iter()
            .find(|key| case.get(key).is_some())
            .unwrap();
        match (family, &numbers(&case[family])[..]) {
            ("kappa", &[shape, h]) => {
                check_quadrature_case(Kappa::new(0.0, 1.0, shape, h).unwrap(), case);
                match h {
                    -1.0 => check_quadrature_case(
                        GeneralisedLogistic::new(0.0, 1.0, shape).unwrap(),
                        case,
                    ),
                    0.0 => check_quadrature_case(Gev::new(0.0, 1.0, shape).unwrap(), case),
                    1.0 => check_quadrature_case(Gpd::new(0.0, 1.0, shape).unwrap(), case),
                    _ => {}
                }
            }
            ("gno", &[shape]) => {
                check_quadrature_case(GeneralisedNormal::new(0.0, 1.0, shape).unwrap(), case);
            }
            ("pe3", &[shape]) => {
                check_quadrature_case(Pearson3::new(0.0, 1.0, shape).unwrap(), case);
            }
            ("lp3", &[scale, shape]) => {
                check_quadrature_case(LogPearson3::new(0.0, scale, shape).unwrap(), case);
            }
            ("wakeby", &[a, b, c, d]) => {
                check_quadrature_case(Wakeby::new(0.0, a, b, c, d).unwrap(), case);
            }
            other => panic!("unknown case {other:?}"),
        }
    }
}
