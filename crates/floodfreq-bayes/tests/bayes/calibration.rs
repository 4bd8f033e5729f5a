//! Simulation-based calibration (Talts and others, 2018): when the truth is drawn from the prior, its
//! rank among the posterior draws is uniform.

use floodfreq_bayes::*;
use floodfreq_core::FrequencyCurve;
use floodfreq_distributions::{
    Continuous, FamilyName, GeneralisedLogistic, GeneralisedNormal, Gev, Gpd, LogPearson3,
    Pearson3, Poisson,
};
use floodfreq_estimators::ExtremeValueCurve;
use floodfreq_numerics::private::special::normal_quantile;
use floodfreq_numerics::random::{Replicates, Stream, open_uniform};
use floodfreq_samplers::Sampler;
use floodfreq_series::Peaks;
use rand::distr::Distribution;

use crate::years;

/// The mean and the standard deviation of a normal law.
type Normal = (f64, f64);

/// A prior that is normal in the logarithms of the location and the scale, and in the shape.
#[derive(Clone, Copy)]
struct Truths {
    ln_location: Normal,
    ln_scale: Normal,
    shape: Normal,
}

const USUAL: Truths = Truths { ln_location: (3.0, 0.3), ln_scale: (2.0, 0.3), shape: (0.1, 0.15) };

impl Truths {
    fn prior(self) -> Independent {
        Independent::new(
            Marginal::lognormal(self.ln_location.0, self.ln_location.1).unwrap(),
            Marginal::lognormal(self.ln_scale.0, self.ln_scale.1).unwrap(),
            Marginal::normal(self.shape.0, self.shape.1).unwrap(),
        )
    }

    fn draw(self, rng: &mut Stream) -> [f64; 3] {
        let mut draw = |(mean, sd): Normal| mean + sd * normal_quantile(open_uniform(rng));
        [draw(self.ln_location).exp(), draw(self.ln_scale).exp(), draw(self.shape)]
    }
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
        let first = posterior.curves()[0];
        let family = if first.rate().is_some() { FamilyName::Gev } else { first.family() };
        let with_level = |p: [f64; 3]| {
            let curve = ExtremeValueCurve::of_maxima(family, p).unwrap();
            [p[0], p[1], p[2], curve.return_level(years(100.0))]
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

/// Fifteen gauged years, of which those below `censored_below` are censored, and sixty with an uncertain
/// threshold.
fn calibrate_with_history<D: Continuous>(truths: Truths, censored_below: Option<f64>) {
    let family = Family::try_from(FamilyName::of::<D>()).unwrap();
    calibrate(Bayes::new(family).with_prior(truths.prior()), |rng| {
        let truth = truths.draw(rng);
        let law = D::from_parameters(truth[0], truth[1], truth[2]).unwrap();
        let threshold = 45.0 + 5.0 * normal_quantile(open_uniform(rng));
        let count = law.draw(rng, 60).iter().filter(|&&x| x > threshold).count();
        let period = PerceptionPeriod::from_count(45.0, 60.0, count)
            .unwrap()
            .with_uncertain_threshold(5.0)
            .unwrap();
        let gauged = Evidence::from_maxima(&law.draw(rng, 15));
        let gauged = censored_below.into_iter().try_fold(gauged.unwrap(), Evidence::censored_below);
        (truth, gauged.unwrap().with_period(period).unwrap())
    });
}

#[test]
fn the_gev_with_an_uncertain_history_is_calibrated() {
    calibrate_with_history::<Gev>(USUAL, None);
}

#[test]
fn the_generalised_logistic_is_calibrated() {
    calibrate_with_history::<GeneralisedLogistic>(USUAL, Some(14.0));
}

#[test]
fn the_generalised_normal_is_calibrated() {
    calibrate_with_history::<GeneralisedNormal>(Truths { shape: (0.4, 0.4), ..USUAL }, None);
}

#[test]
fn the_pearson_iii_is_calibrated_even_where_its_density_is_infinite() {
    calibrate_with_history::<Pearson3>(Truths { shape: (1.4, 0.9), ..USUAL }, None);
}

#[test]
fn the_log_pearson_iii_is_calibrated() {
    let truths = Truths { ln_location: (0.3, 0.05), ln_scale: (-1.5, 0.3), shape: (-0.2, 0.8) };
    calibrate_with_history::<LogPearson3>(truths, Some(14.0));
}

#[test]
fn the_point_mass_model_is_calibrated() {
    calibrate(
        Bayes::new(Family::GpdWithLocation)
            .with_prior(WithPointMass::new(USUAL.prior(), 0.2, 0.4).unwrap()),
        |rng| {
            let mut truth = USUAL.draw(rng);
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
