use floodfreq_core::{FrequencyCurve, Uncertainty};
use floodfreq_distributions::*;
use floodfreq_estimators::*;
use floodfreq_numerics::random::stream;

use crate::{assert_close, cases, example, level, numbers, years};

fn assert_parameters(law: &impl Continuous, want: &[f64], tolerance: f64) {
    assert_close(law.location(), want[0], tolerance * want[1]);
    assert_close(law.scale(), want[1], tolerance * want[1]);
    assert_close(law.shape(), want[2], tolerance);
}

#[test]
fn gev_fits_agree_with_the_reference() {
    for case in cases(include_str!("../fixtures/gev_fits.json")) {
        let maxima = case["example"].as_str().map_or_else(|| numbers(&case["maxima"]), example);
        let fit = MethodOfLMoments::<Gev>::new().fit(&maxima).unwrap();
        let l = fit.sample().l_moments();
        let got = [l.l1(), l.l2(), l.t3().unwrap(), l.t4().unwrap(), l.t5().unwrap()];
        for (got, want) in got.into_iter().zip(numbers(&case["lmoments"])) {
            // One sample lies near 1e6 with a scale near 3, where exact arithmetic shows the
            // reference's ratios to be good to 1e-8 only.
            assert_close(got, want, 1e-8 * want.abs().max(1.0));
        }
        assert_parameters(fit.distribution(), &numbers(&case["lmom"]), 1e-8);

        let fit = MaximumLikelihood::<Gev>::new().fit(&maxima).unwrap();
        let (want, log_likelihood) =
            (numbers(&case["mle"]), case["mle_log_likelihood"].as_f64().unwrap());
        assert_parameters(fit.distribution(), &want, 1e-6);
        assert_close(fit.log_likelihood(), log_likelihood, 1e-9);
        assert_close(fit.aic().unwrap(), 6.0 - 2.0 * log_likelihood, 1e-8);
        assert_close(
            fit.return_level(years(100.0)),
            case["mle_q100"].as_f64().unwrap(),
            1e-5 * want[1],
        );
        let (interval, limits) =
            (fit.interval(years(100.0), level(0.95)).unwrap(), numbers(&case["profile95_q100"]));
        assert_close(interval.lower(), limits[0], 1e-6 * want[1]);
        assert_close(interval.upper(), limits[1], 1e-6 * want[1]);
    }
}

#[test]
fn big_sandy_has_its_known_century_flood() {
    let fit = MaximumLikelihood::<Gev>::new().fit(&example("big_sandy")).unwrap();
    let interval = fit.interval(years(100.0), level(0.95)).unwrap();
    let rounded =
        [fit.return_level(years(100.0)), interval.lower(), interval.upper()].map(f64::round);
    assert_eq!(rounded, [20_062.0, 13_688.0, 47_171.0]);
}

fn matches_its_l_moments<D: Continuous>(maxima: &[f64]) {
    let fit = MethodOfLMoments::<D>::new().fit(maxima).unwrap();
    let list = |l: LMoments| [l.l1(), l.l2(), l.t3().unwrap(), l.t4().unwrap(), l.t5().unwrap()];
    let pairs = list(fit.distribution().l_moments().unwrap())
        .into_iter()
        .zip(list(fit.sample().l_moments()));
    pairs.take(D::PARAMETERS).for_each(|(got, want)| assert_close(got, want, 1e-8 * want.abs()));
}

#[test]
fn every_family_matches_the_sample_l_moments() {
    let maxima = Wakeby::new(10.0, 30.0, 4.0, 8.0, 0.05).unwrap().draw(&mut stream(3, 0), 300);
    matches_its_l_moments::<Gev>(&maxima);
    matches_its_l_moments::<Gumbel>(&maxima);
    matches_its_l_moments::<Gpd>(&maxima);
    matches_its_l_moments::<Exponential>(&maxima);
    matches_its_l_moments::<GeneralisedLogistic>(&maxima);
    matches_its_l_moments::<GeneralisedNormal>(&maxima);
    matches_its_l_moments::<Pearson3>(&maxima);
    matches_its_l_moments::<Wakeby>(&maxima);
    matches_its_l_moments::<Kappa>(&example("ocmulgee_macon"));
}

#[test]
fn the_log_pearson_is_fitted_to_logarithms() {
    let maxima = example("big_sandy");
    let logarithms: Vec<f64> = maxima.iter().map(|x| x.log10()).collect();
    let few = Replicates::new(99).unwrap();
    let fit =
        MethodOfLMoments::<LogPearson3>::new().fit(&maxima).unwrap().with_replicates(few.clone());
    let plain = MethodOfLMoments::<Pearson3>::new().fit(&logarithms).unwrap().with_replicates(few);
    assert_eq!(fit.distribution().logarithms(), *plain.distribution());
    let upper = |fit: &dyn Uncertainty| fit.interval(years(100.0), level(0.9)).unwrap().upper();
    assert_close(upper(&fit).log10(), upper(&plain), 1e-12);
}

#[test]
fn moment_fits_have_the_sample_moments() {
    fn check<D: Continuous>(maxima: &[f64]) {
        let n = maxima.len() as f64;
        let mean = maxima.iter().sum::<f64>() / n;
        let central = |power| maxima.iter().map(|x| (x - mean).powi(power)).sum::<f64>();
        let variance = central(2) / (n - 1.0);
        let moments = MethodOfMoments::<D>::new().fit(maxima).unwrap().distribution().moments();
        assert_close(moments.mean().unwrap(), mean, 1e-10 * mean.abs());
        assert_close(moments.variance().unwrap(), variance, 1e-10 * variance);
        if D::PARAMETERS == 3 {
            let skewness = n * central(3) / ((n - 1.0) * (n - 2.0) * variance.powf(1.5));
            assert_close(moments.skewness().unwrap(), skewness, 1e-9);
        }
    }
    let mut outlier = vec![1.0; 99];
    outlier.push(50.0);
    for maxima in [example("big_sandy"), outlier] {
        for maxima in [maxima.iter().map(|x| -x).collect(), maxima] {
            check::<Gev>(&maxima);
            check::<Gumbel>(&maxima);
            check::<Gpd>(&maxima);
            check::<GeneralisedLogistic>(&maxima);
            check::<GeneralisedNormal>(&maxima);
            check::<Pearson3>(&maxima);
        }
    }
}

#[test]
fn the_gumbel_fit_solves_the_likelihood_equations() {
    let mut one_dry_year = vec![1000.0; 2000];
    one_dry_year[..3].copy_from_slice(&[0.0, 999.0, 1001.0]);
    for maxima in [example("ocmulgee_macon"), one_dry_year, vec![1.0, 2.0]] {
        let law = *MaximumLikelihood::<Gumbel>::new().fit(&maxima).unwrap().distribution();
        let mean = |f: fn(f64) -> f64| {
            maxima.iter().map(|x| f((x - law.location()) / law.scale())).sum::<f64>()
                / maxima.len() as f64
        };
        assert_close(mean(|z| (-z).exp()), 1.0, 1e-8);
        assert_close(mean(|z| z - z * (-z).exp()), 1.0, 1e-8);
    }
}

#[test]
fn a_penalised_fit_beats_its_neighbours() {
    let priors = [
        ShapePrior::martins_stedinger(),
        ShapePrior::normal(0.0, 0.1).unwrap(),
        ShapePrior::coles_dixon(1.0, 1.0).unwrap(),
    ];
    for seed in 0..60 {
        let maxima = Gev::new(100.0, 30.0, 0.05).unwrap().draw(&mut stream(seed, 0), 25);
        for prior in priors {
            let law = *MaximumLikelihood::new()
                .with_shape_prior(prior)
                .fit(&maxima)
                .unwrap()
                .distribution();
            let score = |[a, b, c]: [f64; 3]| {
                let moved =
                    Gev::new(law.location() + a, law.scale() + b, law.shape() + 0.01 * c).unwrap();
                moved.log_likelihood(&maxima) + prior.ln_density(moved.shape())
            };
            for (i, step) in (0..3).flat_map(|i| [(i, -1e-3), (i, 1e-3)]) {
                assert!(score(std::array::from_fn(|j| step * f64::from(i == j))) < score([0.0; 3]));
            }
        }
    }
}

#[test]
fn the_martins_stedinger_prior_has_its_published_moments() {
    let prior = ShapePrior::martins_stedinger();
    let moment = |power| {
        floodfreq_numerics::private::quadrature::gauss_legendre(
            |x| x.powi(power) * prior.ln_density(x).exp(),
            -0.5,
            0.5,
        )
    };
    assert_close(moment(0), 1.0, 1e-12);
    assert_close(moment(1), 0.1, 1e-12);
    assert_close((moment(2) - 0.01).sqrt(), 0.122, 5e-4);
}

#[test]
fn the_gumbel_covariance_tends_to_its_closed_form() {
    let n = 200_000;
    let maxima = Gumbel::new(50.0, 7.0).unwrap().draw(&mut stream(1, 0), n);
    let covariance = MaximumLikelihood::<Gumbel>::new().fit(&maxima).unwrap().covariance().unwrap()
        * (n as f64 / 49.0);
    for (got, want) in covariance.iter().zip([1.10866, 0.25702, 0.25702, 0.60793]) {
        assert_close(*got, want, 0.01);
    }
}

#[test]
fn the_gev_covariance_matches_the_scatter_of_estimates() {
    let law = Gev::new(100.0, 30.0, 0.1).unwrap();
    let fits = Replicates::new(2000)
        .unwrap()
        .run(|_, rng| MaximumLikelihood::<Gev>::new().fit(&law.draw(rng, 500)).unwrap())
        .unwrap();
    let errors = |fit: &Fit<Gev>| {
        [
            fit.distribution().location() - 100.0,
            fit.distribution().scale() - 30.0,
            fit.distribution().shape() - 0.1,
        ]
    };
    let stated = fits
        .iter()
        .fold(ndarray::Array2::<f64>::zeros([3, 3]), |sum, fit| sum + fit.covariance().unwrap());
    for ((i, j), &want) in stated.indexed_iter() {
        let scatter: f64 = fits.iter().map(|fit| errors(fit)[i] * errors(fit)[j]).sum();
        assert_close(scatter, want, 0.1 * (stated[[i, i]] * stated[[j, j]]).sqrt());
    }
}

#[test]
fn anderson_darling_follows_its_definition_and_holds_its_size() {
    let test = |maxima: &[f64], seed| {
        let fit = MethodOfLMoments::<Gumbel>::new().fit(maxima).unwrap();
        let fit = fit.with_replicates(Replicates::new(99).unwrap().with_seed(seed));
        (fit.anderson_darling().unwrap(), fit)
    };
    let (outcome, fit) = test(&example("big_sandy"), 0);
    let f: Vec<f64> = fit.sample().values().iter().map(|&x| fit.distribution().cdf(x)).collect();
    let sum: f64 = (0..44).map(|i| (2 * i + 1) as f64 * (f[i].ln() + (1.0 - f[43 - i]).ln())).sum();
    assert_close(outcome.statistic(), -44.0 - sum / 44.0, 1e-11);

    let rejected = |shape| {
        let law = Gev::new(100.0, 30.0, shape).unwrap();
        (0..1000)
            .filter(|&i| test(&law.draw(&mut stream(5000, i), 60), i).0.p_value() <= 0.1)
            .count()
    };
    assert!((75..=125).contains(&rejected(0.0)));
    assert!(rejected(0.4) > 800);
}
