use floodfreq_core::{ErrorKind, FrequencyCurve, ReturnPeriod, Uncertainty, Warning};
use floodfreq_distributions::{Continuous, Gpd, Poisson};
use floodfreq_estimators::GpdMethod::*;
use floodfreq_estimators::{GpdMethod, IntervalMethod, Replicates, ShapePrior, ThresholdAids};
use floodfreq_numerics::random::stream;
use floodfreq_series::{Independence, Peaks, Record, Time};
use rand::distr::Distribution;

use crate::bad_input::assert_error;
use crate::{assert_close, cases, level, numbers, shared_rows, years};

const LME: GpdMethod = LikelihoodMoment { r: -0.5 };
const MDPD: GpdMethod = DensityPowerDivergence { alpha: 0.1 };
const OBRE: GpdMethod = OptimalRobust { bound: 4.0 };

fn mple() -> GpdMethod {
    Penalised(ShapePrior::coles_dixon(1.0, 1.0).unwrap())
}

fn all_methods() -> [GpdMethod; 12] {
    [
        MaximumLikelihood,
        mple(),
        Exponential,
        Moments,
        UnbiasedPwm,
        BiasedPwm,
        GeneralisedPwm,
        LMoments,
        LME,
        MDPD,
        Medians,
        OBRE,
    ]
}

fn excesses(shape: f64, n: usize, seed: u64) -> Vec<f64> {
    Gpd::new(0.0, 3.0, shape).unwrap().draw(&mut stream(seed, 1 << 50), n)
}

#[test]
fn gpd_fits_agree_with_the_reference() {
    for case in cases(include_str!("../fixtures/gpd_fits.json")) {
        let peaks = Peaks::new(&numbers(&case["excesses"]), 0.0, 1.0).unwrap();
        for (name, want) in case["fits"].as_object().unwrap() {
            let (method, tolerance) = match name.as_str() {
                "mom" => (Moments, 1e-9),
                "pwu" => (UnbiasedPwm, 1e-9),
                "pwb" => (BiasedPwm, 1e-9),
                "lme" => (LME, 1e-9),
                "mle" => (MaximumLikelihood, 1e-9),
                "mple" => (mple(), 1e-6),
                _ => (MDPD, 1e-6),
            };
            if want.is_null() {
                assert_error(method.fit(&peaks), ErrorKind::NoSolution, "no maximum");
                continue;
            }
            let (law, want) = (*method.fit(&peaks).unwrap().peak_distribution(), numbers(want));
            assert_close(law.scale(), want[0], tolerance * want[0]);
            assert_close(law.shape(), want[1], tolerance);
        }
        let Ok(fit) = MaximumLikelihood.fit(&peaks) else { continue };
        assert_close(fit.log_likelihood(), case["mle_log_likelihood"].as_f64().unwrap(), 1e-9);
        let (shape, want) =
            (fit.shape_interval(level(0.95)).unwrap(), numbers(&case["profile95_shape"]));
        assert_close(shape.upper(), want[1], 1e-6);
        if want[0] > -1.0 {
            assert_close(shape.lower(), want[0], 1e-6);
        } else {
            // The likelihood is unbounded below a shape of −1, so the profile has no limit there.
            assert_eq!(shape.warnings(), [Warning::IntervalAtShapeLimit { shape: -0.99 }]);
        }
        let period = ReturnPeriod::recurrence(100.0 / fit.rate()).unwrap();
        let quantile = fit.with_known_rate().interval(period, level(0.95)).unwrap();
        let want = numbers(&case["profile95_quantile99"]);
        assert_close(quantile.lower(), want[0], 1e-6 * want[0]);
        assert_close(quantile.upper(), want[1], 1e-6 * want[1]);
    }
}

#[test]
fn every_method_is_consistent() {
    for shape in [-0.3, 0.0, 0.2] {
        let sample = excesses(shape, 200_000, 1);
        for method in
            all_methods().into_iter().filter(|&method| method != Exponential || shape == 0.0)
        {
            let law = method.estimate(&sample).unwrap();
            assert_close(law.scale(), 3.0, 0.06);
            assert_close(law.shape(), shape, 0.02);
        }
    }
    assert_close(GeneralisedPwm.estimate(&excesses(1.2, 200_000, 1)).unwrap().shape(), 1.2, 0.03);
}

#[test]
fn covariances_match_simulation() {
    for (method, shape) in [MaximumLikelihood, Moments, UnbiasedPwm, BiasedPwm, LME, Exponential]
        .into_iter()
        .flat_map(|m| [(m, -0.2), (m, 0.0), (m, 0.08)])
    {
        if method == Exponential && shape != 0.0 {
            continue;
        }
        let fit = |n, seed| {
            method.fit(&Peaks::new(&excesses(shape, n, seed), 0.0, 1.0).unwrap()).unwrap()
        };
        let stated = fit(300_000, 0).covariance().unwrap() * 300.0;
        let errors = Replicates::new(2500).unwrap().run(|i, _| {
            let law = *fit(1000, i as u64).peak_distribution();
            [law.scale() - 3.0, law.shape() - shape]
        });
        let errors = errors.unwrap();
        for ((i, j), &want) in stated.indexed_iter() {
            let scatter = errors.iter().map(|e| e[i] * e[j]).sum::<f64>() / 2500.0;
            assert_close(scatter, want, 0.16 * want.abs());
        }
    }
    let heavy = Peaks::new(&excesses(0.4, 500, 0), 0.0, 1.0).unwrap();
    assert_error(Moments.fit(&heavy).unwrap().covariance(), ErrorKind::NoSolution, "below 0.25");
}

#[test]
fn the_robust_methods_resist_outliers_better_than_likelihood() {
    let error = |method: GpdMethod| {
        let squares = (0..200).map(|seed| {
            let mut sample = excesses(0.1, 200, seed);
            sample[..10].iter_mut().for_each(|x| *x = 300.0 + 100.0 * *x);
            (method.estimate(&sample).unwrap().shape() - 0.1).powi(2)
        });
        (squares.sum::<f64>() / 200.0).sqrt()
    };
    let plain = error(MaximumLikelihood);
    for method in [MDPD, DensityPowerDivergence { alpha: 0.5 }, Medians, OBRE] {
        println!("{method:?}: {:.3} against {plain:.3}", error(method));
        assert!(error(method) < plain);
    }
}

#[test]
fn the_robust_methods_tend_to_likelihood_as_their_constants_relax() {
    let sample = excesses(0.2, 300, 4);
    let plain = MaximumLikelihood.estimate(&sample).unwrap();
    for method in [DensityPowerDivergence { alpha: 0.001 }, OptimalRobust { bound: 100.0 }] {
        assert_close(method.estimate(&sample).unwrap().shape(), plain.shape(), 2e-3);
    }
}

#[test]
fn every_method_follows_unit_and_origin() {
    let sample = excesses(0.15, 60, 2);
    for method in all_methods() {
        let answer = |origin: f64, unit: f64| {
            let values: Vec<f64> = sample.iter().map(|x| origin + unit * x).collect();
            let fit = method
                .fit(&Peaks::new(&values, origin, 20.0).unwrap())
                .unwrap()
                .with_replicates(Replicates::new(39).unwrap());
            let interval = fit.interval(years(100.0), level(0.9)).unwrap();
            [interval.lower(), fit.return_level(years(100.0)), interval.upper()]
                .map(|x| (x - origin) / unit)
        };
        let plain = answer(0.0, 1.0);
        assert!(plain.is_sorted(), "{method:?}");
        for (origin, unit) in [(5e-3, 1e-3), (1e12, 1e9), (1e6, 1.0)] {
            answer(origin, unit)
                .into_iter()
                .zip(plain)
                .for_each(|(got, want)| assert_close(got, want, 1e-4 * want));
        }
    }
}

#[test]
fn default_intervals_hold_their_level_when_the_rate_is_uncertain() {
    let law = Gpd::new(10.0, 3.0, 0.15).unwrap();
    for (method, period) in [(MaximumLikelihood, 1.0), (UnbiasedPwm, 1.0), (UnbiasedPwm, 100.0)] {
        let truth = law.isf(1.0 / (2.0 * period));
        let outcomes = Replicates::new(2000).unwrap().with_seed(1 << 40).run(|i, rng| {
            let n = Poisson::new(60.0).unwrap().sample(rng) as usize;
            let fit = method.fit(&Peaks::new(&law.draw(rng, n), 10.0, 30.0).unwrap()).unwrap();
            let fit = fit.with_replicates(Replicates::new(99).unwrap().with_seed(i as u64));
            let interval =
                fit.interval(ReturnPeriod::recurrence(period).unwrap(), level(0.9)).unwrap();
            [truth < interval.lower(), truth > interval.upper()]
        });
        let outcomes = outcomes.unwrap();
        let missed =
            [0, 1].map(|side| outcomes.iter().filter(|miss| miss[side]).count() as f64 / 20.0);
        println!("{method:?} {period}: {missed:?}");
        assert!(missed.iter().all(|share| (3.0..=7.0).contains(share)), "{missed:?}");
    }
}

#[test]
fn all_interval_methods_agree_on_a_long_record() {
    let fit =
        MaximumLikelihood.fit(&Peaks::new(&excesses(0.05, 5000, 3), 0.0, 2500.0).unwrap()).unwrap();
    for period in [years(1.5), years(100.0)] {
        let profile = fit.interval(period, level(0.9)).unwrap();
        use IntervalMethod::*;
        for method in [Delta, StudentisedBootstrap, ParametricBootstrap, ResamplingBootstrap] {
            let other = fit
                .clone()
                .with_interval_method(method)
                .with_replicates(Replicates::new(999).unwrap());
            let (other, allowed) = (
                other.interval(period, level(0.9)).unwrap(),
                0.08 * (profile.upper() - profile.lower()),
            );
            assert_close(other.lower(), profile.lower(), allowed);
            assert_close(other.upper(), profile.upper(), allowed);
        }
    }
}

#[test]
fn short_samples_give_an_answer_or_an_error() {
    let mut fitted = [0; 12];
    for seed in 0..600 {
        let sample = excesses([-0.4, 0.0, 0.5][seed % 3], [4, 10, 30, 80][seed % 4], seed as u64);
        let peaks = Peaks::new(&sample, 0.0, 15.0).unwrap();
        for (count, method) in fitted.iter_mut().zip(all_methods()) {
            let Ok(fit) = method.fit(&peaks) else { continue };
            assert!(fit.return_level(years(100.0)).is_finite());
            if fit.interval_method() == IntervalMethod::Profile {
                let periods = [1.2, 2.0, 5.0, 1000.0].map(years);
                for (period, interval) in
                    periods.into_iter().zip(fit.intervals(&periods, level(0.95)).unwrap())
                {
                    assert!(interval.contains(fit.return_level(period)));
                }
            }
            *count += usize::from(sample.len() >= 30);
        }
    }
    assert!(fitted.iter().all(|&count| count >= 285), "{fitted:?} of 300");
}

#[test]
fn a_level_below_the_threshold_is_flagged() {
    let fit =
        MaximumLikelihood.fit(&Peaks::new(&excesses(0.1, 30, 5), 0.0, 100.0).unwrap()).unwrap();
    assert!(!fit.covers(years(2.0)) && fit.covers(years(5.0)));
    assert_eq!(
        fit.interval(years(2.0), level(0.9)).unwrap().warnings(),
        [Warning::BelowThreshold { years: 2.0 }]
    );
}

#[test]
fn bad_peaks_and_constants_are_errors() {
    for method in all_methods() {
        assert_error(method.estimate(&[2.0; 5]), ErrorKind::InvalidData, "constant");
        assert_error(method.estimate(&[2.0]), ErrorKind::TooFewValues, "one value");
        assert_error(method.estimate(&[-1.0, 2.0, 3.0]), ErrorKind::InvalidData, "positive");
    }
    for method in [
        LikelihoodMoment { r: 0.0 },
        DensityPowerDivergence { alpha: f64::NAN },
        OptimalRobust { bound: 1.0 },
    ] {
        assert_eq!(
            method.estimate(&[1.0, 2.0, 5.0]).unwrap_err().kind(),
            ErrorKind::InvalidArgument
        );
    }
}

#[test]
fn the_threshold_aids_follow_the_theory_of_a_pareto_sample() {
    let scan = ThresholdAids::scan(
        &Peaks::new(&excesses(0.1, 20_000, 6), 0.0, 100.0).unwrap(),
        10,
        level(0.999),
    )
    .unwrap();
    for aids in &scan[..7] {
        assert!(aids.mean_excess().1.contains((3.0 + 0.1 * aids.threshold()) / 0.9));
        assert!(
            aids.modified_scale().unwrap().1.contains(3.0) && aids.shape().unwrap().1.contains(0.1)
        );
        assert!(aids.dispersion().is_none());
    }
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn the_ardieres_has_its_printed_floods() {
    let point = |row: &csv::StringRecord| {
        (
            Time::from_decimal_year(row[0].parse().unwrap()).unwrap(),
            row[1].parse().unwrap_or(f64::NAN),
        )
    };
    let (times, flows) = shared_rows("data/ardieres.csv").iter().map(point).unzip();
    let peaks = Independence::separation(8.0)
        .unwrap()
        .peaks_above(&Record::new(times, flows).unwrap(), 5.0)
        .unwrap();
    let fit = MaximumLikelihood.fit(&peaks).unwrap();
    assert_close(fit.peak_distribution().scale(), 3.010, 5e-4);
    assert_close(fit.peak_distribution().shape(), 0.2396, 5e-5);
    for (recurrence, printed) in [(2.0, 10.8), (5.0, 15.3), (10.0, 19.5), (20.0, 24.4)] {
        assert_close(
            fit.return_level(ReturnPeriod::recurrence(recurrence).unwrap()),
            printed,
            0.02 * printed,
        );
    }
    assert!(
        ThresholdAids::scan(&peaks, 5, level(0.9))
            .unwrap()
            .iter()
            .all(|aids| aids.dispersion().is_some())
    );
}
