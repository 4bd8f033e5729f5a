use floodfreq_distributions::{Binomial, Discrete, NegativeBinomial, Poisson};
use floodfreq_numerics::random::stream;
use serde_json::Value;

use crate::{assert_close, reference};

fn check_reference_case(law: impl Discrete, case: &Value) {
    for point in case["points"].as_array().unwrap() {
        let k = point["k"].as_u64().unwrap();
        let [ln_pmf, cdf, sf] = ["ln_pmf", "cdf", "sf"].map(|key| point[key].as_f64().unwrap());
        assert_close(law.ln_pmf(k), ln_pmf, 1e-14 * ln_pmf.abs(), (law, k));
        assert_close(law.cdf(k), cdf, 1e-13 * cdf, (law, k));
        assert_close(law.sf(k), sf, 1e-13 * sf, (law, k));
        let found =
            if cdf < sf { law.quantile(cdf * (1.0 - 1e-9)) } else { law.isf(sf * (1.0 + 1e-9)) };
        assert_eq!(found, Some(k), "{law:?}");
    }
}

#[test]
fn masses_and_tails_match_the_reference() {
    for case in &reference("discrete") {
        let number = |key: &str| case[key].as_f64().unwrap();
        match case["family"].as_str().unwrap() {
            "binomial" => {
                check_reference_case(Binomial::new(number("n") as u64, number("p")).unwrap(), case);
            }
            "poisson" => check_reference_case(Poisson::new(number("mean")).unwrap(), case),
            _ => check_reference_case(
                NegativeBinomial::new(number("size"), number("p")).unwrap(),
                case,
            ),
        }
    }
}

fn agrees_with_its_masses(law: impl Discrete) {
    let mean_of = |f: &dyn Fn(f64) -> f64| (0..500).map(|k| law.pmf(k) * f(k as f64)).sum::<f64>();
    let mean = mean_of(&|k| k);
    let [variance, third, fourth] = [2, 3, 4].map(|order| mean_of(&|k| (k - mean).powi(order)));
    let moments = law.moments();
    assert_close(moments.mean().unwrap(), mean, 1e-12, law);
    assert_close(moments.variance().unwrap(), variance, 1e-12, law);
    assert_close(moments.skewness().unwrap(), third / variance.powf(1.5), 1e-12, law);
    assert_close(moments.excess_kurtosis().unwrap(), fourth / variance.powi(2) - 3.0, 1e-12, law);

    let mut sample = vec![0; 40_000];
    law.fill_sorted(&mut stream(4, 0), &mut sample);
    for k in 0..100 {
        // The Kolmogorov-Smirnov bound at the level 1e-4.
        assert_close(
            sample.partition_point(|&x| x <= k) as f64 / 40_000.0,
            law.cdf(k),
            2.2 / 200.0,
            (law, k),
        );
    }
}

#[test]
fn moments_and_samplers_agree_with_the_masses() {
    agrees_with_its_masses(Binomial::new(60, 0.3).unwrap());
    agrees_with_its_masses(Poisson::new(2.5).unwrap());
    agrees_with_its_masses(Poisson::new(40.0).unwrap());
    agrees_with_its_masses(NegativeBinomial::new(0.7, 0.2).unwrap());
}

fn is_always(law: impl Discrete, k: u64) {
    assert_eq!(
        (law.pmf(k), law.pmf(k + 1), law.cdf(k), law.sf(k)),
        (1.0, 0.0, 1.0, 0.0),
        "{law:?}"
    );
    assert_eq!(
        (law.quantile(0.0), law.isf(0.0), law.sample(&mut stream(0, 0))),
        (Some(k), Some(k), k),
        "{law:?}"
    );
    assert_eq!(law.moments().skewness(), None);
}

#[test]
fn degenerate_laws_work() {
    is_always(Poisson::new(0.0).unwrap(), 0);
    is_always(Binomial::new(5, 0.0).unwrap(), 0);
    is_always(Binomial::new(5, 1.0).unwrap(), 5);
    is_always(NegativeBinomial::new(2.0, 1.0).unwrap(), 0);
}

#[test]
fn huge_parameters_keep_their_digits() {
    let (poisson, nearly) =
        (Poisson::new(3.0).unwrap(), NegativeBinomial::from_mean(1e15, 3.0).unwrap());
    for k in [0, 2, 30] {
        assert_close(nearly.cdf(k) / poisson.cdf(k), 1.0, 1e-11, k);
        assert_close(nearly.sf(k) / poisson.sf(k), 1.0, 1e-11, k);
    }
    // An odd number of fair trials is symmetric about its middle.
    assert_close(
        Binomial::new(999_999_999_999, 0.5).unwrap().cdf(499_999_999_999),
        0.5,
        1e-10,
        "binomial",
    );
    assert_eq!(Poisson::new(1e12).unwrap().quantile(0.5), Some(1_000_000_000_000));
    assert_eq!(poisson.cdf(u64::MAX), 1.0);
}

#[test]
fn impossible_arguments_are_refused() {
    assert!(Poisson::new(-1.0).is_err() && Poisson::new(f64::NAN).is_err());
    assert!(Binomial::new(3, 1.5).is_err() && Binomial::new(3, f64::NAN).is_err());
    assert!(NegativeBinomial::new(0.0, 0.5).is_err() && NegativeBinomial::new(1.0, 0.0).is_err());
    assert_eq!(Poisson::new(1.0).unwrap().quantile(f64::NAN), None);
}
