//! The independent draws of a small posterior, checked against the random walk.

use floodfreq_bayes::{Bayes, Family, Parameter, Posterior};
use floodfreq_core::FrequencyCurve;
use floodfreq_distributions::{Continuous, Gev, Gpd};
use floodfreq_estimators::{Evidence, Flood, Peaks, PerceptionPeriod};
use floodfreq_numerics::random::stream;
use floodfreq_samplers::Sampler;

use crate::{assert_close, big_sandy, years};

/// A burn-in that is given asks for the random walk.
fn both(family: Family, evidence: &Evidence, seed: u64) -> [Posterior; 2] {
    [Sampler::new().with_seed(seed), Sampler::new().with_burn_in(3000).with_seed(!seed)]
        .map(|sampler| Bayes::new(family).with_sampler(sampler).fit_evidence(evidence).unwrap())
}

/// The gaps between their quantiles, in Monte Carlo standard errors.
fn gaps([drawn, walked]: &[Posterior; 2]) -> Vec<f64> {
    let mut gaps = Vec::new();
    for period in [2.0, 1000.0] {
        let [drawn, walked] = [drawn, walked].map(|own| own.level(years(period)).unwrap());
        for p in [0.005, 0.05, 0.5, 0.95, 0.995] {
            let error = drawn.quantile_standard_error(p).hypot(walked.quantile_standard_error(p));
            gaps.push((drawn.quantile(p) - walked.quantile(p)) / error);
        }
    }
    gaps
}

#[test]
fn they_agree_with_the_random_walk_and_are_nearly_independent() {
    let maxima = Evidence::from_maxima(&big_sandy()).unwrap();
    let period = PerceptionPeriod::from_count(18_000.0, 40.0, 3).unwrap();
    let with_history =
        maxima.clone().with_period(period).unwrap().with_flood(Flood::Below(900.0)).unwrap();
    let excesses = Gpd::new(10.0, 3.0, 0.1).unwrap().draw(&mut stream(1, 0), 25);
    let peaks = Evidence::from_peaks(&Peaks::new(&excesses, 10.0, 12.0).unwrap()).unwrap();
    let mut worths = Vec::new();
    for (family, evidence) in [
        (Family::Gev, &maxima),
        (Family::Gev, &with_history),
        (Family::Gumbel, &maxima),
        (Family::GeneralisedLogistic, &maxima),
        (Family::GeneralisedNormal, &maxima),
        (Family::LogPearson3, &maxima),
        (Family::Gpd, &peaks),
        (Family::Exponential, &peaks),
    ] {
        let posteriors = both(family, evidence, 0);
        gaps(&posteriors).into_iter().for_each(|gap| assert_close(gap, 0.0, 4.5, family));
        let scale = posteriors[0].parameter(Parameter::Scale).unwrap();
        worths.push(scale.bulk_effective_draws() / scale.values().len() as f64);
        assert!(posteriors[0].warnings().is_empty());
    }
    // A draw of the random walk is worth under half of an independent one.
    assert!(worths.iter().sum::<f64>() / worths.len() as f64 > 0.7, "{worths:?}");
}

/// The tails of a short record's posterior are where independent draws would fall short.
#[test]
fn they_reach_the_tails_of_short_records() {
    let of_record = |i: u64| {
        let law = Gev::new(100.0, 30.0, 0.15 * (i % 5) as f64 - 0.2).unwrap();
        let maxima = law.draw(&mut stream(2, i), 10 + i as usize % 4);
        gaps(&both(Family::Gev, &Evidence::from_maxima(&maxima).unwrap(), i))
    };
    let all: Vec<Vec<f64>> = (0..25).map(of_record).collect();
    for quantile in 0..10 {
        let mean = all.iter().map(|gaps| gaps[quantile]).sum::<f64>() / 25.0;
        assert_close(mean, 0.0, 4.0 / 5.0, quantile);
    }
}
