use floodfreq_core::{FrequencyCurve, Result, Uncertainty};
use floodfreq_distributions::*;
use floodfreq_estimators::*;
use floodfreq_numerics::random::stream;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{assert_close, example, level, years};

/// Q100 and its default limits, by each estimator that follows a change of origin.
fn answers(maxima: &[f64]) -> Vec<Option<[f64; 3]>> {
    fn answer<D: Continuous>(fit: Result<Fit<D>>) -> Option<[f64; 3]> {
        let fit = fit.ok()?.with_replicates(Replicates::new(59).unwrap());
        let interval = fit.interval(years(100.0), level(0.9)).ok()?;
        Some([fit.return_level(years(100.0)), interval.lower(), interval.upper()])
    }
    vec![
        answer(MethodOfLMoments::<Gev>::new().fit(maxima)),
        answer(MethodOfLMoments::<Gumbel>::new().fit(maxima)),
        answer(MethodOfLMoments::<Gpd>::new().fit(maxima)),
        answer(MethodOfLMoments::<Exponential>::new().fit(maxima)),
        answer(MethodOfLMoments::<GeneralisedLogistic>::new().fit(maxima)),
        answer(MethodOfLMoments::<GeneralisedNormal>::new().fit(maxima)),
        answer(MethodOfLMoments::<Pearson3>::new().fit(maxima)),
        answer(MethodOfLMoments::<Kappa>::new().fit(maxima)),
        answer(MethodOfLMoments::<Wakeby>::new().fit(maxima)),
        answer(MethodOfMoments::<Gev>::new().fit(maxima)),
        answer(MethodOfMoments::<Gumbel>::new().fit(maxima)),
        answer(MaximumLikelihood::<Gev>::new().fit(maxima)),
        answer(MaximumLikelihood::<Gumbel>::new().fit(maxima)),
        answer(
            MaximumLikelihood::new().with_shape_prior(ShapePrior::martins_stedinger()).fit(maxima),
        ),
    ]
}

/// Places in [`answers`]. Many samples have the L-moments of no Kappa or no Wakeby, and a short one can leave
/// the GEV's likelihood with no maximum. Every other estimator always has an answer.
const KAPPA_AND_WAKEBY: [usize; 2] = [7, 8];
const GEV_BY_LIKELIHOOD: usize = 11;

fn assert_follows(maxima: &[f64], origin: f64, unit: f64) {
    let moved: Vec<f64> = maxima.iter().rev().map(|x| origin + unit * x).collect();
    for (i, (plain, moved)) in answers(maxima).into_iter().zip(answers(&moved)).enumerate() {
        let may_fail =
            KAPPA_AND_WAKEBY.contains(&i) || (i == GEV_BY_LIKELIHOOD && maxima.len() < 40);
        assert!(plain.is_some() || may_fail, "estimator {i} failed");
        assert_eq!(plain.is_some(), moved.is_some());
        for (plain, moved) in plain.into_iter().flatten().zip(moved.into_iter().flatten()) {
            assert_close((moved - origin) / unit, plain, 1e-4 * plain.abs());
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn fits_follow_unit_and_origin_and_ignore_order(
        seed: u64, n in 10..80usize, shape in -0.4..0.5, exponent in -9.0..9.0f64, shift in -1e3..1e3,
    ) {
        let maxima = Gev::new(100.0, 30.0, shape).unwrap().draw(&mut stream(seed, 0), n);
        let unit = 10f64.powf(exponent);
        assert_follows(&maxima, shift * unit, unit);
    }

    #[test]
    fn no_sample_panics_or_gives_nan(maxima in prop::collection::vec(prop_oneof![any::<f64>(), (0..4).prop_map(f64::from), 0.0..1e3], 0..12)) {
        for answer in answers(&maxima).into_iter().flatten() {
            prop_assert!(answer.iter().all(|x| !x.is_nan()));
        }
    }
}

#[test]
fn extreme_units_and_a_huge_location_give_the_same_fit() {
    for (origin, unit) in [(0.0, 1e-100), (0.0, 1e100), (0.0, 0.028_316_8), (1e9, 1e-3)] {
        assert_follows(&example("big_sandy"), origin, unit);
    }
}

#[test]
fn every_estimator_answers_most_long_records() {
    let law = Gev::new(100.0, 30.0, 0.1).unwrap();
    let is_whole =
        |&seed: &u64| answers(&law.draw(&mut stream(seed, 0), 1000)).iter().all(Option::is_some);
    assert!((0..10).filter(is_whole).count() > 5);
}
