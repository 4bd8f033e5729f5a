use floodfreq_core::{FrequencyCurve, Uncertainty, Warning};
use floodfreq_distributions::*;
use floodfreq_estimators::*;
use floodfreq_numerics::random::stream;

use crate::{assert_close, example, level, years};

/// The percentages of samples whose 90% interval for Q100 lies above the truth and below it.
fn misses<D: Continuous>(
    law: D,
    n: usize,
    fit: impl Fn(&[f64]) -> Option<Fit<D>> + Sync,
) -> [f64; 2] {
    let truth = law.return_level(years(100.0));
    let outcomes = Replicates::new(2000).unwrap().with_seed(1 << 40).run(|i, rng| {
        let fit = fit(&law.draw(rng, n))?
            .with_replicates(Replicates::new(399).unwrap().with_seed(i as u64));
        fit.interval(years(100.0), level(0.9))
            .ok()
            .map(|interval| [truth < interval.lower(), truth > interval.upper()])
    });
    let outcomes: Vec<_> = outcomes.unwrap().into_iter().flatten().collect();
    let share = [0, 1].map(|side| {
        100.0 * outcomes.iter().filter(|miss| miss[side]).count() as f64 / outcomes.len() as f64
    });
    println!("{law:?}, n = {n}: {share:.1?} of {}", outcomes.len());
    share
}

const SETTINGS: [(usize, f64); 3] = [(20, 0.25), (30, 0.1), (50, -0.1)];

#[test]
fn the_default_interval_misses_about_five_percent_on_each_side() {
    for (n, shape) in SETTINGS {
        let missed = misses(Gev::new(100.0, 30.0, shape).unwrap(), n, |x| {
            MethodOfLMoments::new().fit(x).ok()
        });
        assert!(missed.iter().all(|share| (3.5..=7.0).contains(share)), "{missed:?}");
    }
}

#[test]
fn the_interval_of_a_kappa_warns_that_it_is_rough() {
    let fit = MethodOfLMoments::<Kappa>::new().fit(&example("ocmulgee_macon")).unwrap();
    let interval = fit.interval(years(100.0), level(0.9)).unwrap();
    assert!(interval.contains(fit.return_level(years(100.0))));
    assert!(interval.warnings().contains(&Warning::RoughInterval));
}

#[test]
fn all_methods_agree_on_a_long_record() {
    let maxima = Gev::new(100.0, 30.0, 0.05).unwrap().draw(&mut stream(2, 0), 5000);
    let fit = MaximumLikelihood::<Gev>::new()
        .fit(&maxima)
        .unwrap()
        .with_replicates(Replicates::new(999).unwrap());
    let profile = fit.interval(years(100.0), level(0.9)).unwrap();
    let width = profile.upper() - profile.lower();
    use IntervalMethod::*;
    for method in [Delta, StudentisedBootstrap, ParametricBootstrap, ResamplingBootstrap] {
        let other =
            fit.clone().with_interval_method(method).interval(years(100.0), level(0.9)).unwrap();
        assert_close(other.lower(), profile.lower(), 0.08 * width);
        assert_close(other.upper(), profile.upper(), 0.08 * width);
    }
}

#[test]
fn a_bootstrap_depends_on_its_seed_and_not_on_the_threads() {
    let fit = MethodOfLMoments::<Gev>::new().fit(&example("big_sandy")).unwrap();
    let run = |threads, seed| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let fit = fit.clone().with_replicates(Replicates::default().with_seed(seed));
        pool.install(|| fit.intervals(&[years(2.0), years(100.0)], level(0.9)).unwrap())
    };
    assert_eq!(run(1, 7), run(3, 7));
    assert_ne!(run(1, 7), run(1, 8));
}

#[test]
fn every_fit_has_nested_profile_intervals() {
    let mut at_limit = 0;
    for seed in 0..1500 {
        let (n, shape) =
            ([8, 12, 20, 40, 150][seed as usize % 5], [-0.5, -0.2, 0.0, 0.6][seed as usize % 4]);
        let maxima = Gev::new(100.0, 30.0, shape).unwrap().draw(&mut stream(seed, 0), n);
        let plain = MaximumLikelihood::<Gev>::new();
        for estimator in [plain, plain.with_shape_prior(ShapePrior::martins_stedinger())] {
            let Ok(fit) = estimator.fit(&maxima) else { continue };
            for period in [1.1, 2.0, 100.0, 10_000.0].map(years) {
                let [narrow, wide] = [0.8, 0.99].map(|p| fit.interval(period, level(p)).unwrap());
                assert!(narrow.contains(fit.return_level(period)));
                assert!(wide.lower() < narrow.lower() && narrow.upper() < wide.upper());
                at_limit += usize::from(matches!(
                    wide.warnings(),
                    [Warning::IntervalAtShapeLimit { .. }, ..]
                ));
            }
            assert!(fit.shape_interval(level(0.95)).unwrap().contains(fit.distribution().shape()));
        }
    }
    assert!(at_limit > 0);
}

#[test]
fn an_interval_that_misses_its_own_estimate_says_so() {
    for (largest, warned) in [(1e6, true), (19.0, false)] {
        let maxima = [10.0, 11.0, 12.0, 13.0, 14.0, 15.0, largest];
        let fit = MethodOfLMoments::<Gev>::new().fit(&maxima).unwrap();
        let century = floodfreq_core::ReturnPeriod::annual(100.0).unwrap();
        let interval = fit.interval(century, Default::default()).unwrap();
        assert_eq!(interval.contains(fit.return_level(century)), !warned);
        assert_eq!(interval.warnings().contains(&Warning::EstimateOutsideInterval), warned);
    }
}
