//! Bulletin 17C, against the results of PeakFQ.

use floodfreq_distributions::*;
use floodfreq_estimators::*;
use floodfreq_numerics::random::{open_uniform, stream};
use serde_json::Value;

use crate::{assert_close, cases, example, level, numbers, years};

const REFERENCE: &str = include_str!("../fixtures/bulletin17c.json");

fn observation(row: &Value) -> Observation {
    let flow = |key: &str| row[key].as_f64().unwrap_or(f64::INFINITY);
    let flood = match (flow("lower"), flow("upper")) {
        (lower, upper) if lower == upper => Flood::Exact(lower),
        (0.0, upper) => Flood::Below(upper),
        (lower, f64::INFINITY) => Flood::Above(lower),
        (lower, upper) => Flood::Between(lower, upper),
    };
    let length = row["through"].as_f64().map_or(1.0, |last| last - flow("year") + 1.0);
    let observation = match row["kind"].as_str() {
        Some("unobserved") => Observation::none_above(flow("upper"), length),
        Some(_) => Observation::historical(flood, 0.0),
        None => Observation::gauged(flood),
    };
    assert_eq!(observation.years(), length);
    observation.with_perception(flow("threshold_lower")..=flow("threshold_upper"))
}

fn observations(case: &Value) -> Vec<Observation> {
    case["years"].as_array().unwrap().iter().map(observation).collect()
}

fn fit_case(case: &Value, weighting: SkewWeighting) -> Bulletin17cFit {
    let low_outliers = case["low_outlier_option"].to_string().trim_matches('"').parse().unwrap();
    let mut estimator = Bulletin17c::new().with_low_outliers(low_outliers);
    if case["skew_option"] != "station" {
        let sd = case["regional_skew_mse"].as_f64().unwrap_or(0.0).sqrt();
        let regional = RegionalSkew::new(case["regional_skew"].as_f64().unwrap(), sd).unwrap();
        let weighting =
            if case["skew_option"] == "regional" { SkewWeighting::Regional } else { weighting };
        estimator = estimator.with_regional_skew(regional.with_weighting(weighting));
    }
    estimator
        .fit_observations(&observations(case))
        .unwrap_or_else(|error| panic!("{}: {error}", case["name"]))
}

/// Gathers every figure that is beyond its tolerance.
struct Audit<'a> {
    case: &'a Value,
    usual: &'a Value,
    faults: &'a mut Vec<String>,
}

impl Audit<'_> {
    fn check(&mut self, key: &str, got: f64, want: &Value, is_relative: bool) {
        let Some(want) = want.as_f64() else { return };
        let allowed = self.case["tolerance"][key].as_f64().or(self.usual[key].as_f64()).unwrap();
        let error = if is_relative { got / want - 1.0 } else { got - want };
        if error.is_nan() || error.abs() > allowed {
            self.faults.push(format!("{}: {key} is {got}, not {want}", self.case["name"]));
        }
    }

    fn curve(&mut self, fit: &Bulletin17cFit, expected: &Value) {
        let law = fit.distribution();
        for (key, got) in [("mean", law.location()), ("sd", law.scale()), ("skew", law.shape())] {
            self.check(key, got, &expected[key], false);
        }
        let confidence = level(self.case["expected"]["confidence"].as_f64().unwrap());
        for row in expected["quantiles"].as_array().unwrap() {
            let period = ReturnPeriod::from_exceedance(row["aep"].as_f64().unwrap());
            self.check("estimate", fit.return_level(period), &row["estimate"], true);
            match fit.interval(period, confidence) {
                Ok(interval) => {
                    self.check("limits", interval.lower(), &row["lower"], true);
                    self.check("limits", interval.upper(), &row["upper"], true);
                }
                Err(error) => self.faults.push(format!("{}: {error}", self.case["name"])),
            }
        }
    }
}

#[test]
fn all_45_reference_cases_agree_with_peakfq() {
    let usual = serde_json::from_str::<Value>(REFERENCE).unwrap()["about"]["tolerance"].take();
    let (cases, mut faults) = (cases(REFERENCE), Vec::new());
    for case in &cases {
        let mut audit = Audit { case, usual: &usual, faults: &mut faults };
        let (fit, expected) = (fit_case(case, SkewWeighting::InverseMse), &case["expected"]);
        let threshold = fit.low_outlier_threshold();
        assert_eq!(threshold, expected["low_outlier_threshold"].as_f64(), "{}", case["name"]);
        let is_low = |own: &&Observation| own.flood().bounds().1 < threshold.unwrap_or(0.0);
        let count: f64 = fit.observations().iter().filter(is_low).map(Observation::years).sum();
        assert_eq!(Some(count), expected["low_outliers"].as_f64(), "{}", case["name"]);
        audit.check("skew", fit.station_skew(), &expected["at_site_skew"], false);
        audit.check(
            "at_site_skew_mse",
            fit.station_skew_mse(),
            &expected["at_site_skew_mse"],
            true,
        );
        audit.curve(&fit, expected);
        if case["expected_hwn"].is_object() {
            audit.curve(&fit_case(case, SkewWeighting::Hwn), &case["expected_hwn"]);
        }

        if let Some(rows) = expected["plotting_positions"].as_array() {
            let positions = fit.plotting_positions(0.0).into_iter().zip(fit.observations());
            let mut got: Vec<f64> = positions
                .filter(|(_, own)| own.flood() != Flood::Exact(0.0))
                .flat_map(|(p, _)| p)
                .collect();
            let mut want: Vec<f64> = rows.iter().map(|row| row["aep"].as_f64().unwrap()).collect();
            got.sort_by(f64::total_cmp);
            want.sort_by(f64::total_cmp);
            assert_eq!(got.len(), want.len(), "{}", case["name"]);
            got.into_iter().zip(want).for_each(|(got, want)| {
                audit.check("plotting_positions", got, &want.into(), false)
            });
        }
    }
    assert!(cases.len() == 45 && faults.is_empty(), "{faults:#?}");
}

#[test]
fn the_p_values_of_the_test_agree_with_the_reference() {
    let mut tested = 0;
    for case in cases(REFERENCE).iter().filter(|case| case["expected"]["mgbt_p_values"].is_array())
    {
        let mut gauged =
            observations(case).into_iter().filter(Observation::is_gauged).map(|own| own.flood());
        let evidence =
            gauged.try_fold(Evidence::from_maxima(&[]).unwrap(), Evidence::with_flood).unwrap();
        let (test, want) = (
            GrubbsBeck::of_evidence(&evidence).unwrap(),
            numbers(&case["expected"]["mgbt_p_values"]),
        );
        assert_eq!(test.p_values().len(), want.len(), "{}", case["name"]);
        for (rank, (got, want)) in test.p_values().iter().zip(want).enumerate() {
            assert!(
                (got - want).abs() <= (0.01 * want).max(1e-5),
                "{}, {rank}: {got}, not {want}",
                case["name"]
            );
        }
        tested += 1;
    }
    assert!(tested >= 7);
}

#[test]
fn evidence_gives_the_same_fit_as_its_years() {
    let case = &cases(REFERENCE)[7];
    let floods = [25_000.0, 21_000.0, 18_500.0].map(Flood::Exact);
    let history = PerceptionPeriod::from_floods(18_000.0, 40.0, floods).unwrap();
    let gauged = Evidence::from_maxima(&example("big_sandy")).unwrap();
    let estimator = Bulletin17c::new().with_regional_skew(RegionalSkew::new(-0.5, 0.55).unwrap());
    let width = |period: PerceptionPeriod| {
        let fit = estimator.fit_evidence(&gauged.clone().with_period(period).unwrap()).unwrap();
        let interval = fit.interval(years(100.0), level(0.9)).unwrap();
        interval.upper() / interval.lower()
    };
    let interval =
        fit_case(case, SkewWeighting::InverseMse).interval(years(100.0), level(0.9)).unwrap();
    assert_close(width(history.clone()), interval.upper() / interval.lower(), 1e-6);
    // Had the largest floods been beyond measure, the same record would say less.
    assert!(
        width(history.clone().with_upper_threshold(26_000.0).unwrap()) > width(history.clone())
    );
    assert!(history.clone().with_upper_threshold(20_000.0).is_err());
    let uncertain =
        gauged.clone().with_period(history.with_uncertain_threshold(100.0).unwrap()).unwrap();
    assert_eq!(estimator.fit_evidence(&uncertain).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn exact_years_give_the_ordinary_moments() {
    let flows = &example("big_sandy")[..8];
    let (fit, moments) = (
        Bulletin17c::new().fit(flows).unwrap(),
        MethodOfMoments::<LogPearson3>::new().fit(flows).unwrap(),
    );
    assert_close(fit.return_level(years(100.0)) / moments.return_level(years(100.0)), 1.0, 1e-9);
}

#[test]
fn the_limits_pass_smoothly_through_a_skew_of_zero() {
    let upper = |skew: f64| {
        let regional = RegionalSkew::new(skew, 0.0).unwrap();
        let fit = Bulletin17c::new()
            .with_regional_skew(regional)
            .fit(&example("orestimba_zeros"))
            .unwrap();
        assert_eq!(fit.distribution().shape(), skew);
        fit.interval(years(100.0), level(0.9)).unwrap().upper()
    };
    for (a, b) in [(-1e-9, 1e-9), (0.0, 1e-300), (0.0632455, 0.0632457), (-0.0632455, -0.0632457)] {
        assert_close(upper(a) / upper(b), 1.0, 1e-5);
    }
}

#[test]
fn a_record_that_is_dry_in_most_years_is_warned_of() {
    let is_warned = |dry_years: usize| {
        let wet = [212.0, 148.0, 305.0, 176.0, 251.0, 420.0, 198.0, 167.0, 239.0, 284.0];
        let flows = [&wet[..], &vec![0.0; dry_years]].concat();
        let fit = Bulletin17c::new().fit(&flows).unwrap();
        fit.warnings().iter().any(|warning| warning.kind() == "mostly_censored")
    };
    assert!(is_warned(15) && !is_warned(10));
}

#[test]
fn bad_records_give_clear_errors() {
    let fails = |flows: &[f64], words: &str| {
        let error = Bulletin17c::new().fit(flows).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    };
    fails(&[], "there are 0");
    fails(&[0.0; 20], "there are 0");
    fails(&[0.0, 0.0, 5.0, 9.0], "there are 2");
    fails(&[7.0; 20], "all equal");
    fails(&[3.0, -1.0, 5.0, 9.0], "negative");
    fails(&[3.0, f64::NAN, 5.0, 9.0], "NaN");
}

#[test]
fn any_record_gives_a_curve_or_an_error() {
    let mut outcomes = [0; 3];
    for seed in 0..3000 {
        let rng = &mut stream(17, seed);
        let mut draw = |low: f64, high: f64| low + (high - low) * open_uniform(rng);
        let law = LogPearson3::new(draw(-2.0, 5.0), draw(0.05, 1.0), draw(-2.0, 2.0)).unwrap();
        let (n, dry, length) =
            (draw(1.5, 4.7).exp() as usize, draw(-0.7, 0.7), draw(-300.0, 600.0) as usize);
        let (threshold, is_weighted) = (law.isf(draw(0.001, 0.1)), draw(0.0, 1.0) < 0.5);
        let flows: Vec<f64> = (0..n)
            .map(|_| if draw(0.0, 1.0) < dry { 0.0 } else { law.isf(draw(0.0, 1.0)) })
            .collect();
        let mut evidence = Evidence::from_maxima(&flows).unwrap();
        if length > 0 {
            let floods = law
                .draw(rng, length)
                .into_iter()
                .filter(|&flow| flow > threshold)
                .map(Flood::Exact);
            evidence = evidence
                .with_period(
                    PerceptionPeriod::from_floods(threshold, length as f64, floods).unwrap(),
                )
                .unwrap();
        }
        let mut estimator = Bulletin17c::new();
        if is_weighted {
            estimator = estimator.with_regional_skew(RegionalSkew::new(0.0, 0.5).unwrap());
        }
        match estimator.fit_evidence(&evidence) {
            Ok(fit) => {
                assert!(fit.return_level(years(100.0)) > 0.0, "{seed}");
                let interval = fit.interval(years(100.0), level(0.9));
                assert!(interval.iter().all(|own| own.lower() < own.upper()), "{seed}");
                outcomes[usize::from(interval.is_err())] += 1;
            }
            Err(error) if error.kind() == ErrorKind::TooFewValues => {}
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::NoConvergence, "{seed}: {error}");
                outcomes[2] += 1;
            }
        }
    }
    assert!(
        outcomes[1] + outcomes[2] < outcomes[0] / 30,
        "whole, without limits, unsettled: {outcomes:?}"
    );
}
