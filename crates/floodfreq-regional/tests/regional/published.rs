//! Tables 1, 3 and 4 of Ribatet and others (2007).

use floodfreq_bayes::{Bayes, Evidence, Family, WithPointMass};
use floodfreq_numerics::random::stream;
use floodfreq_regional::{Configuration, Neighbourhood, RegionalMethod};
use floodfreq_samplers::Sampler;
use floodfreq_validation::MethodScores;

/// The printed NMSE of IFL, BAY and REV at the three quantiles, in thousandths.
const PRINTED: [[[u32; 3]; 3]; 6] = [
    [[37, 38, 53], [15, 35, 101], [14, 26, 47]],
    [[35, 37, 49], [15, 63, 326], [11, 24, 77]],
    [[37, 39, 49], [12, 30, 85], [11, 19, 36]],
    [[25, 27, 37], [11, 22, 54], [11, 18, 33]],
    [[29, 31, 39], [12, 37, 144], [10, 16, 30]],
    [[29, 32, 42], [11, 23, 50], [11, 19, 32]],
];

fn scores(configuration: Configuration, methods: &[RegionalMethod]) -> Vec<MethodScores> {
    configuration
        .study(methods, &Sampler::new().with_chains(1).with_burn_in(1000).with_draws(2000))
        .run()
        .unwrap()
        .methods()
}

#[test]
#[ignore = "simulates 6,000 regions"]
fn the_published_errors_are_reproduced() {
    for (number, printed) in (1..).zip(PRINTED) {
        let methods = [RegionalMethod::IndexFlood, RegionalMethod::Bay, RegionalMethod::Rev];
        let all = scores(Configuration::new(number, 10).unwrap().as_published(), &methods);
        for (i, k) in (0..3).flat_map(|i| (0..3).map(move |k| (i, k))) {
            // With neighbours of 18 peaks, REV's error is above print: see docs/reproduction.md.
            let allowed = if i == 2 && number % 3 == 2 { 1.5 } else { 1.3 };
            // BAY's highest quantile has so heavy a tail that its printed error is a matter of luck.
            let least = if i == 1 && k == 2 { 0.5 } else { 0.75 };
            let ratio = 1e3 * all[i].levels[k].nmse.value / f64::from(printed[i][k]);
            assert!((least..allowed).contains(&ratio), "{number} {i} {k}: {ratio}");
            assert!(
                all[2].levels[k].nmse.value
                    < all[1].levels[k].nmse.value + all[1].levels[k].nmse.error
            );
        }
    }
}

#[test]
#[ignore = "simulates 6,000 regions"]
fn pooled_beats_the_best_published_estimator_and_holds_its_level() {
    let mut ratios = 0.0;
    for (number, printed) in (1..).zip(PRINTED) {
        let pooled =
            scores(Configuration::new(number, 10).unwrap(), &[RegionalMethod::Pooled]).remove(0);
        for (k, level) in pooled.levels.iter().enumerate() {
            let best = 1e-3 * f64::from(printed.iter().map(|method| method[k]).min().unwrap());
            assert!(
                level.nmse.value < best + 2.0 * level.nmse.error
                    && (0.87..0.97).contains(&level.coverage.unwrap().value)
            );
            ratios += if k > 0 { level.nmse.value / best / 12.0 } else { 0.0 };
        }
    }
    assert!((0.6..0.8).contains(&ratios), "{ratios}");
}

#[test]
fn a_point_mass_far_from_the_truth_gets_little_weight() {
    let mass_at = |shape: f64| {
        let of_region = |seed| {
            let (simulated, _) =
                Configuration::new(1, 60).unwrap().generate(&mut stream(seed, 0)).unwrap();
            let neighbourhood = Neighbourhood::of_site(simulated.region(), "0").unwrap();
            let bayes = Bayes::new(Family::GpdWithLocation)
                .with_prior(WithPointMass::new(neighbourhood.bay().unwrap(), shape, 0.5).unwrap());
            let posterior = bayes
                .with_sampler(Sampler::new().with_draws(500))
                .fit_evidence(&Evidence::from_peaks(simulated.target()).unwrap())
                .unwrap();
            posterior.point_mass().unwrap().mean()
        };
        (0..40).map(of_region).sum::<f64>() / 40.0
    };
    let masses = [-0.5, 0.0, 0.5, 1.0, 1.5, 2.0, 2.5].map(|ratio| mass_at(0.26 * ratio));
    assert!(masses[..4].is_sorted() && masses[3..].iter().rev().is_sorted());
}
