//! The likelihoods of every family.

use std::collections::BTreeMap;

use floodfreq_distributions::*;
use floodfreq_estimators::*;
use floodfreq_numerics::private::search::simplex;
use floodfreq_numerics::random::stream;

use crate::{assert_close, cases, example, level, numbers, shared_rows, years};

const FAMILIES: [&str; 5] = ["gev", "glo", "gno", "pe3", "lp3"];

fn by(family: &str, method: MethodName) -> AnyEstimator {
    AnyEstimator::new(family.parse().unwrap(), method).unwrap()
}

fn mle(family: &str) -> AnyEstimator {
    by(family, MethodName::MaximumLikelihood)
}

/// The records of the reference, with every flow multiplied by `unit`.
fn records(unit: f64) -> [Evidence; 4] {
    let gauged = |name| {
        let flows: Vec<f64> = example(name).iter().map(|flow| flow * unit).collect();
        Evidence::from_maxima(&flows).unwrap()
    };
    let floods = [25_000.0, 21_000.0, 18_500.0].map(|flow| Flood::Exact(flow * unit));
    let history = PerceptionPeriod::from_floods(18_000.0 * unit, 40.0, floods).unwrap();
    [
        gauged("big_sandy"),
        gauged("ocmulgee_macon"),
        gauged("big_sandy").with_period(history).unwrap(),
        gauged("orestimba_zeros").censored_below(782.0 * unit).unwrap(),
    ]
}

/// The log-likelihood from the distributions' own densities and probabilities.
fn log_likelihood(family: &str, parameters: [f64; 3], evidence: &Evidence) -> f64 {
    let curve = ExtremeValueCurve::of_maxima(family.parse().unwrap(), parameters);
    curve.map_or(f64::NEG_INFINITY, |curve| curve.log_likelihood(evidence))
}

#[test]
fn every_family_matches_the_reference_on_plain_historical_and_censored_records() {
    let cases = cases(include_str!("../fixtures/families.json"));
    for (case, evidence) in cases.iter().zip(records(1.0)) {
        for family in FAMILIES {
            let (fit, expected) = (mle(family).fit_evidence(&evidence), &case["fits"][family]);
            if expected.is_null() {
                let error = fit.unwrap_err();
                assert_eq!(error.kind(), ErrorKind::NoSolution);
                assert!(error.to_string().contains("no maximum with a skewness"), "{error}");
                continue;
            }
            let (fit, parameters) = (fit.unwrap(), numbers(&expected["parameters"]));
            let [log_likelihood, q100] =
                ["log_likelihood", "q100"].map(|key| expected[key].as_f64().unwrap());
            let sizes = [parameters[1], parameters[1], 1.0];
            for i in 0..3 {
                assert_close(fit.curve().parameters()[i], parameters[i], 1e-5 * sizes[i]);
            }
            assert_close(fit.log_likelihood(), log_likelihood, 1e-6);
            assert_close(fit.curve().log_likelihood(&evidence), log_likelihood, 1e-6);
            assert_close(fit.aic(), 6.0 - 2.0 * log_likelihood, 2e-6);
            assert_close(fit.return_level(years(100.0)), q100, 1e-5 * q100);
            if evidence.periods().is_empty() && evidence.bounded().is_empty() {
                let plain = mle(family).fit(evidence.exact()).unwrap();
                assert_close(plain.log_likelihood(), log_likelihood, 1e-6);
                assert_close(plain.return_level(years(100.0)), q100, 1e-5 * q100);
            }
        }
    }
}

#[test]
fn every_fit_and_interval_follows_a_change_of_unit() {
    let figures = |estimator: AnyEstimator, evidence: &Evidence| {
        let fit = estimator.fit_evidence(evidence).ok()?;
        let fit = fit.with_interval_method(IntervalMethod::ModifiedProfile);
        let interval = fit.interval(years(100.0), level(0.9)).unwrap();
        Some([fit.return_level(years(100.0)), interval.lower(), interval.upper()])
    };
    for family in FAMILIES {
        for method in [MethodName::MaximumLikelihood, MethodName::Penalised] {
            for unit in [1e-6, 0.028316846592, 1e6] {
                for (plain, scaled) in records(1.0).iter().zip(&records(unit)) {
                    let [plain, scaled] =
                        [plain, scaled].map(|own| figures(by(family, method), own));
                    assert_eq!(plain.is_some(), scaled.is_some());
                    for (plain, scaled) in plain.iter().flatten().zip(scaled.iter().flatten()) {
                        assert_close(scaled / unit, *plain, 1e-5 * plain);
                    }
                }
            }
        }
    }
}

#[test]
fn a_profile_limit_lies_where_a_plain_search_finds_the_critical_deviance() {
    // The 90% point of χ² with one degree of freedom.
    const CRITICAL: f64 = 2.705543454;
    let mut checked = 0;
    for family in FAMILIES {
        for evidence in records(1.0) {
            let Ok(fit) = mle(family).fit_evidence(&evidence) else { continue };
            let interval = fit.interval(years(100.0), level(0.9)).unwrap();
            if !interval.warnings().is_empty() {
                continue;
            }
            let [location, scale, shape] = fit.curve().parameters();
            let variable = |flow: f64| if family == "lp3" { flow.log10() } else { flow };
            for limit in [interval.lower(), interval.upper()] {
                let held = |free: &[f64]| {
                    let standard =
                        ExtremeValueCurve::of_maxima(family.parse().unwrap(), [0.0, 1.0, free[1]]);
                    let factor = variable(standard.unwrap().return_level(years(100.0)));
                    let location = location + scale * free[0];
                    let parameters = [location, (variable(limit) - location) / factor, free[1]];
                    log_likelihood(family, parameters, &evidence)
                };
                let starts = [shape, 0.5 * shape, 0.0].map(|shape| [0.0, shape]);
                let start = starts.iter().find(|start| held(&start[..]).is_finite()).unwrap();
                let (_, best) = simplex(held, start, 0.02).unwrap();
                assert_close(2.0 * (fit.log_likelihood() - best), CRITICAL, 1e-4);
                checked += 1;
            }
        }
    }
    assert!(checked >= 28, "{checked}");
}

#[test]
fn the_covariance_is_the_inverse_of_the_curvature() {
    for family in FAMILIES {
        let [evidence, ..] = records(1.0);
        let fit = mle(family).fit_evidence(&evidence).unwrap();
        let covariance = fit.covariance().unwrap();
        assert_eq!(covariance.dim(), (3, 3));
        for i in 0..3 {
            // Along a column of the covariance, over its standard deviation, the curvature is −1.
            let at = |step: f64| {
                let moved = |j| {
                    fit.curve().parameters()[j]
                        + step * covariance[[j, i]] / covariance[[i, i]].sqrt()
                };
                log_likelihood(family, std::array::from_fn(moved), &evidence)
            };
            assert_close((at(1e-3) - 2.0 * at(0.0) + at(-1e-3)) / 1e-6, -1.0, 1e-3);
        }
        let plain = mle(family).fit(evidence.exact()).unwrap();
        assert_close(plain.covariance().unwrap()[[2, 2]], covariance[[2, 2]], 1e-7);
        assert!(plain.shape_interval(level(0.9)).unwrap().contains(fit.curve().shape()));
    }
}

#[test]
fn on_a_long_record_every_interval_is_the_normal_one() {
    fn check<D: HasLikelihood>(law: D) {
        let fit = MaximumLikelihood::<D>::new().fit(&law.draw(&mut stream(3, 0), 20_000)).unwrap();
        let by =
            |method| fit.clone().with_interval_method(method).interval(years(100.0), level(0.9));
        let delta = by(IntervalMethod::Delta).unwrap();
        for method in [IntervalMethod::Profile, IntervalMethod::ModifiedProfile] {
            let (own, allowed) = (by(method).unwrap(), 0.03 * (delta.upper() - delta.lower()));
            assert_close(own.lower(), delta.lower(), allowed);
            assert_close(own.upper(), delta.upper(), allowed);
        }
    }
    check(GeneralisedLogistic::new(100.0, 20.0, 0.2).unwrap());
    check(GeneralisedNormal::new(100.0, 30.0, -0.3).unwrap());
    check(Pearson3::new(100.0, 30.0, 0.8).unwrap());
    check(Pearson3::new(100.0, 30.0, 0.0).unwrap());
    check(LogPearson3::new(2.0, 0.2, -0.6).unwrap());
}

#[test]
fn the_default_priors_say_about_the_same_of_the_tail() {
    let tail = |family: &str, shape: f64| {
        let curve =
            ExtremeValueCurve::of_maxima(family.parse().unwrap(), [1.0, 0.2, shape]).unwrap();
        let [q2, q10, q100] = [2.0, 10.0, 100.0].map(|period| curve.return_level(years(period)));
        ((q100 - q10) / (q10 - q2)).ln()
    };
    // The prior's quantiles at one standard deviation below its median, at it and above it.
    let tails = |family: &str, prior: ShapePrior| {
        let shapes = (-12_000..12_000).map(|i| f64::from(i) * 1e-3);
        [0.1587, 0.5, 0.8413].map(|probability| {
            let mut sum = 0.0;
            let reached = shapes.clone().find(|&shape| {
                sum += 1e-3 * prior.ln_density(shape).exp();
                sum >= probability
            });
            tail(family, reached.unwrap())
        })
    };
    for family in FAMILIES {
        let name = family.parse().unwrap();
        let mut pairs = vec![(ShapePrior::for_posterior(name), ShapePrior::WEAK, 0.2)];
        if family != "pe3" {
            pairs.push((ShapePrior::for_penalty(name), ShapePrior::martins_stedinger(), 0.05));
        }
        for (own, of_gev, allowed) in pairs {
            for (own, of_gev) in tails(family, own).into_iter().zip(tails("gev", of_gev)) {
                assert_close(own, of_gev, allowed);
            }
        }
    }
}

#[test]
fn a_penalty_gives_the_pearson_iii_a_maximum_where_it_has_none() {
    let flows = Exponential::new(10.0, 5.0).unwrap().draw(&mut stream(1, 0), 30);
    let flows: Vec<f64> = flows.iter().map(|flow| flow * flow).collect();
    let error = MaximumLikelihood::<Pearson3>::new().fit(&flows).unwrap_err();
    assert!(
        error.to_string().contains("no maximum with a skewness between -1.98 and 1.98"),
        "{error}"
    );
    let prior = ShapePrior::for_penalty(FamilyName::Pearson3);
    let fit = MaximumLikelihood::<Pearson3>::new().with_shape_prior(prior).fit(&flows).unwrap();
    assert!((1.0..1.98).contains(&fit.distribution().shape()));
}

#[test]
fn logarithms_refuse_a_zero_until_it_is_censored() {
    let evidence = Evidence::from_maxima(&example("orestimba_zeros")).unwrap();
    let error = mle("lp3").fit_evidence(&evidence).unwrap_err();
    assert!(error.to_string().contains("12 are zero or negative"), "{error}");
    let censored = evidence.censored_below(782.0).unwrap();
    assert_eq!(censored.bounded(), [Flood::Below(782.0); 30]);
    // A flood of unknown size may be bounded below by zero or less.
    let period = PerceptionPeriod::from_floods(15_000.0, 30.0, [Flood::Above(-1.0)]).unwrap();
    let counted = PerceptionPeriod::from_count(15_000.0, 30.0, 1).unwrap();
    let [listed, counted] = [period, counted]
        .map(|own| mle("lp3").fit_evidence(&censored.clone().with_period(own).unwrap()).unwrap());
    assert_close(listed.log_likelihood(), counted.log_likelihood(), 1e-9);
}

#[test]
fn censoring_raises_a_lower_perception_threshold() {
    let period =
        PerceptionPeriod::from_floods(50.0, 10.0, [Flood::Exact(60.0), Flood::Exact(300.0)]);
    let evidence =
        Evidence::from_maxima(&[10.0, 200.0]).unwrap().with_period(period.unwrap()).unwrap();
    let raised = PerceptionPeriod::from_floods(100.0, 10.0, [Flood::Exact(300.0)]).unwrap();
    assert_eq!(evidence.censored_below(100.0).unwrap().periods(), [raised]);
}

#[test]
#[ignore = "reads the records beside the repository"]
fn at_every_nrfa_station_no_restart_finds_a_higher_maximum() {
    let mut stations: BTreeMap<String, Vec<f64>> = BTreeMap::new();
    for row in shared_rows("data/nrfa_annual_maxima.csv") {
        stations.entry(row[0].to_owned()).or_default().push(row[2].parse().unwrap());
    }
    let ranges = [(-0.99, 2.0), (-0.99, 0.99), (-3.0, 3.0), (-1.98, 1.98), (-1.98, 1.98)];
    let mut faults = Vec::new();
    for (family, (lowest, highest)) in FAMILIES.into_iter().zip(ranges) {
        let mut explained = 0;
        for (name, flows) in
            stations.iter().filter(|(_, flows)| flows.iter().all(|&flow| flow > 0.0))
        {
            let evidence = Evidence::from_maxima(flows).unwrap();
            let reached = match mle(family).fit(flows) {
                Ok(fit) => {
                    let fit = fit.with_interval_method(IntervalMethod::ModifiedProfile);
                    if let Err(error) = fit.interval(years(100.0), level(0.9)) {
                        faults.push(format!("{family} at {name}, n = {}: {error}", flows.len()));
                    }
                    fit.log_likelihood()
                }
                Err(error) => {
                    assert!(
                        error.to_string().contains("no maximum"),
                        "{family} at {name}: {error}"
                    );
                    explained += 1;
                    f64::NEG_INFINITY
                }
            };
            let centre = by(family, MethodName::LMoments).fit(flows).unwrap().parameters();
            let (location, scale) = (centre[0].1, centre[1].1);
            let value = |free: &[f64]| {
                let parameters = [location + scale * free[0], scale * free[1].exp(), free[2]];
                let is_allowed = (lowest..=highest).contains(&free[2]);
                if is_allowed {
                    log_likelihood(family, parameters, &evidence)
                } else {
                    f64::NEG_INFINITY
                }
            };
            for share in [0.15, 0.4, 0.6, 0.85] {
                let shape = lowest + share * (highest - lowest);
                let starts = (0..12).map(|widening| [0.0, 0.5 * f64::from(widening), shape]);
                let Some(start) = starts.into_iter().find(|start| value(start).is_finite()) else {
                    continue;
                };
                let Ok((point, found)) = simplex(value, &start, 0.1) else { continue };
                let is_inside = lowest + 0.02 < point[2] && point[2] < highest - 0.02;
                if is_inside && found > reached + 1e-6 {
                    faults
                        .push(format!("{family} at {name}: {found} at {point:?}, over {reached}"));
                }
            }
        }
        println!("{family}: no maximum at {explained} of {}", stations.len());
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
