//! Simulation-based calibration (Talts and others, 2018): when the truth is drawn from the prior, its
//! rank among the posterior draws is uniform.

use floodfreq_bayes::*;
use floodfreq_core::FrequencyCurve;
use floodfreq_distributions::{Continuous, Gev, Gpd, Poisson};
use floodfreq_numerics::random::{Replicates, Stream, open_uniform};
use floodfreq_numerics::special::normal_quantile;
use floodfreq_samplers::Sampler;
use floodfreq_series::Peaks;
use rand::distr::Distribution;

use crate::years;

fn prior() -> Independent {
    Independent::new(
        Marginal::lognormal(3.0, 0.3).unwrap(),
        Marginal::lognormal(2.0, 0.3).unwrap(),
        Marginal::normal(0.1, 0.15).unwrap(),
    )
}

fn from_prior(rng: &mut Stream) -> [f64; 3] {
    let [a, b, c] = [(); 3].map(|()| normal_quantile(open_uniform(rng)));
    [(3.0 + 0.3 * a).exp(), (2.0 + 0.3 * b).exp(), 0.1 + 0.15 * c]
}

fn calibrate(bayes: Bayes, simulate: impl Fn(&mut Stream) -> ([f64; 3], Evidence) + Sync) {
    const RUNS: usize = 1000;
    let ranks = Replicates::new(RUNS).unwrap().with_seed(1 << 40).run(|i, rng| {
        let (truth, evidence) = simulate(rng);
        let posterior = bayes
            .clone()
            .with_sampler(Sampler::new().with_chains(1).with_draws(2000).with_seed(i as u64))
            .fit_evidence(&evidence)
            .unwrap();
        let with_level = |p: [f64; 3]| {
            [p[0], p[1], p[2], Gev::new(p[0], p[1], p[2]).unwrap().return_level(years(100.0))]
        };
        // A draw on the point mass ties with a truth that is on it.
        let tie = open_uniform(rng);
        let draws: Vec<[f64; 4]> =
            posterior.curves().iter().map(|curve| with_level(curve.parameters())).collect();
        let truth = with_level(truth);
        [0, 1, 2, 3].map(|j| {
            draws
                .iter()
                .map(|draw| if draw[j] == truth[j] { tie } else { f64::from(draw[j] < truth[j]) })
                .sum::<f64>()
                / 2000.0
        })
    });
    let ranks = ranks.unwrap();
    for j in 0..4 {
        let mut ranks: Vec<f64> = ranks.iter().map(|rank| rank[j]).collect();
        ranks.sort_by(f64::total_cmp);
        let distance = ranks
            .iter()
            .enumerate()
            .map(|(i, rank)| (rank - (i as f64 + 0.5) / RUNS as f64).abs())
            .fold(0.0, f64::max);
        // The 0.2% point of the Kolmogorov-Smirnov statistic.
        assert!(distance * (RUNS as f64).sqrt() < 1.86, "quantity {j}: {distance}");
    }
}

#[test]
fn the_gev_with_an_uncertain_history_is_calibrated() {
    calibrate(Bayes::new(Family::Gev).with_prior(prior()), |rng| {
        let truth = from_prior(rng);
        let law = Gev::new(truth[0], truth[1], truth[2]).unwrap();
        let threshold = 45.0 + 5.0 * normal_quantile(open_uniform(rng));
        let count = law.draw(rng, 60).iter().filter(|&&x| x > threshold).count();
        let period = PerceptionPeriod::from_count(45.0, 60.0, count)
            .unwrap()
            .with_uncertain_threshold(5.0)
            .unwrap();
        (truth, Evidence::from_maxima(&law.draw(rng, 15)).unwrap().with_period(period).unwrap())
    });
}

#[test]
fn the_point_mass_model_is_calibrated() {
    calibrate(
        Bayes::new(Family::GpdWithLocation)
            .with_prior(WithPointMass::new(prior(), 0.2, 0.4).unwrap()),
        |rng| {
            let mut truth = from_prior(rng);
            truth[2] = if open_uniform(rng) < 0.4 { 0.2 } else { truth[2] };
            let peaks = Gpd::new(truth[0], truth[1], truth[2]).unwrap().draw(rng, 20);
            (truth, Evidence::from_peaks(&Peaks::new(&peaks, 0.0, 10.0).unwrap()).unwrap())
        },
    );
}

#[test]
fn a_long_history_of_peaks_recovers_the_law_in_both_forms() {
    let (law, mut rng) =
        (Gpd::new(10.0, 3.0, 0.2).unwrap(), floodfreq_numerics::random::stream(5, 0));
    let gauged =
        Evidence::from_peaks(&Peaks::new(&law.draw(&mut rng, 100), 10.0, 50.0).unwrap()).unwrap();
    let count = Poisson::new(10_000.0).unwrap().sample(&mut rng) as usize;
    let large: Vec<f64> = law.draw(&mut rng, count).into_iter().filter(|&x| x > 30.0).collect();
    let by_threshold =
        PerceptionPeriod::from_floods(30.0, 5000.0, large.iter().map(|&x| Flood::Exact(x)));
    for period in [by_threshold, PerceptionPeriod::from_largest(5000.0, &large)] {
        let posterior = Bayes::new(Family::Gpd)
            .fit_evidence(&gauged.clone().with_period(period.unwrap()).unwrap())
            .unwrap();
        let (level, truth) =
            (posterior.level(years(1000.0)).unwrap(), law.isf(years(1000.0).rate() / 2.0));
        assert!(level.sd() < 0.12 * truth && (level.mean() - truth).abs() < 3.0 * level.sd());
    }
}
