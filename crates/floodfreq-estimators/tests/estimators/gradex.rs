use floodfreq_core::{FrequencyCurve, ReturnPeriod, Uncertainty};
use floodfreq_distributions::{Continuous, Gumbel};
use floodfreq_estimators::*;
use floodfreq_numerics::random::{open_uniform, stream};
use floodfreq_series::Peaks;
use rand::RngExt;

use crate::{assert_close, level, years};

fn pivot() -> ReturnPeriod {
    ReturnPeriod::recurrence(10.0).unwrap()
}

fn truth() -> Gradex {
    Gradex::new(5.0, 3.0, 2.0, 8.0, pivot()).unwrap()
}

fn peaks(years: f64, seed: u64) -> Peaks {
    let mut rng = stream(9, seed);
    let count = rng.sample(rand_distr::Poisson::new(2.0 * years).unwrap()) as usize;
    Peaks::new(
        &(0..count).map(|_| truth().isf(open_uniform(&mut rng))).collect::<Vec<_>>(),
        5.0,
        years,
    )
    .unwrap()
}

#[test]
fn the_density_integrates_to_one_and_the_quantiles_meet_at_the_pivot() {
    assert_close(
        (0..3_000_000).map(|i| 1e-4 * truth().pdf(1e-4 * (f64::from(i) + 0.5))).sum(),
        1.0,
        1e-5,
    );
    let at = |years| truth().return_level(ReturnPeriod::recurrence(years).unwrap());
    [10.0 - 1e-9, 10.0 + 1e-9]
        .iter()
        .for_each(|&years| assert_close(at(years), 5.0 + 3.0 * 20f64.ln(), 1e-8));
    assert_close(at(1000.0) - at(100.0), 8.0 * 10f64.ln(), 1e-12);
    assert_close(truth().return_period(truth().return_level(years(500.0))).years(), 500.0, 1e-9);
    assert!(Gradex::new(5.0, 3.0, 0.05, 8.0, pivot()).unwrap_err().to_string().contains("rarer"));
}

#[test]
fn rain_becomes_flow() {
    // 36 mm in 10 hours on 100 km² is 100 m³/s.
    assert_close(
        RainGradex::new(36.0).unwrap().to_peak_flow(100.0, 10.0, 1.5).unwrap().value(),
        150.0,
        1e-12,
    );
    let rain = Gumbel::new(50.0, 12.0).unwrap().draw(&mut stream(1, 0), 20_000);
    assert_close(RainGradex::from_maxima(&rain).unwrap().value(), 12.0, 0.3);
}

#[test]
fn the_likelihood_recovers_both_scales() {
    let peaks = peaks(20_000.0, 0);
    let fit = GradexFit::new(&peaks, None, pivot()).unwrap();
    assert_close(fit.distribution().scale(), 3.0, 0.06);
    assert_close(fit.distribution().gradex(), 8.0, 0.6);
    assert_close(
        fit.log_likelihood(),
        peaks.values().iter().map(|&x| fit.distribution().pdf(x).ln()).sum(),
        1e-6,
    );
    assert!(
        GradexFit::new(&self::peaks(30.0, 0), None, pivot())
            .unwrap_err()
            .to_string()
            .contains("rain")
    );
}

#[test]
fn intervals_hold_their_confidence() {
    let holds = |&seed: &u64| {
        let rain = RainGradex::from_maxima(
            &Gumbel::new(0.0, 8.0).unwrap().draw(&mut stream(10, seed), 40),
        )
        .unwrap();
        let fit = GradexFit::new(&peaks(25.0, seed), Some(rain), pivot())
            .unwrap()
            .with_replicates(Replicates::new(199).unwrap().with_seed(seed));
        fit.interval(years(100.0), level(0.9)).unwrap().contains(truth().return_level(years(100.0)))
    };
    assert_close((0..400).filter(holds).count() as f64 / 400.0, 0.9, 0.045);
}

#[test]
fn the_curve_below_the_pivot_does_not_depend_on_a_given_gradex() {
    let peaks = peaks(30.0, 1);
    let mean_excess = peaks.values().iter().sum::<f64>() / peaks.values().len() as f64 - 5.0;
    let fit =
        |gradex| GradexFit::new(&peaks, Some(RainGradex::new(gradex).unwrap()), pivot()).unwrap();
    let [light, heavy] = [3.0, 30.0].map(fit);
    assert_close(
        heavy.return_level(pivot()),
        5.0 + mean_excess * (10.0 * peaks.rate()).ln(),
        1e-10,
    );
    assert_eq!(light.interval(years(5.0), level(0.9)), heavy.interval(years(5.0), level(0.9)));
    let joint = GradexFit::jointly(&peaks, Some(RainGradex::new(30.0).unwrap()), pivot()).unwrap();
    assert!(joint.log_likelihood() > heavy.log_likelihood());
}

fn recurrence(years: f64) -> ReturnPeriod {
    ReturnPeriod::recurrence(years).unwrap()
}

#[test]
fn agregee_has_its_closed_form_and_lies_between_the_floods_line_and_gradex() {
    let rain = RainGradex::new(8.0).unwrap();
    let of_maxima = Gradex::from_gumbel(&Gumbel::new(7.0, 3.0).unwrap(), rain, pivot()).unwrap();
    for (gradex, at_pivot) in
        [(truth(), 5.0 + 3.0 * 20f64.ln()), (of_maxima, 7.0 + 3.0 * 10f64.ln())]
    {
        let smooth = gradex.agregee();
        let flood = |years: f64| smooth.return_level(recurrence(years));
        assert_close(flood(2.0), at_pivot - 3.0 * 5f64.ln(), 1e-12);
        for years in [11.0, 100.0, 1e4] {
            let (level, ln_ratio) = (flood(years), (years / 10.0).ln());
            assert_close(
                level,
                at_pivot + 8.0 * (1.0 + 3.0 / 8.0 * (years - 10.0) / 10.0).ln(),
                1e-12,
            );
            assert_close(gradex.return_level(recurrence(years)), at_pivot + 8.0 * ln_ratio, 1e-12);
            assert!(at_pivot + 3.0 * ln_ratio < level && level < at_pivot + 8.0 * ln_ratio);
            assert_close(smooth.return_period(level).to_recurrence().years(), years, 1e-9 * years);
        }
        let slope = |years: f64| (flood(years * 1e-6f64.exp()) - flood(years)) / 1e-6;
        assert_close(slope(10.0), 3.0, 1e-5);
        assert_close(slope(1e9), 8.0, 1e-5);
        for x in [9.0, 30.0] {
            assert_close(smooth.pdf(x), (smooth.sf(x - 1e-5) - smooth.sf(x + 1e-5)) / 2e-5, 1e-9);
            assert_close(smooth.isf(smooth.sf(x)), x, 1e-10);
        }
    }
}

#[test]
fn intervals_from_maxima_and_from_estimated_rain_hold_their_level() {
    let (floods, rain) = (Gumbel::new(100.0, 30.0).unwrap(), Gumbel::new(200.0, 70.0).unwrap());
    let truth = Gradex::from_gumbel(&floods, RainGradex::new(70.0).unwrap(), pivot()).unwrap();
    let truth = truth.agregee().return_level(years(1000.0));
    let misses = |exact_rain: bool| {
        let misses = (0..600).filter(|&seed| {
            let rng = &mut stream(4, seed);
            let estimated = RainGradex::from_maxima(&rain.draw(rng, 20)).unwrap();
            let gradex =
                if exact_rain { RainGradex::new(estimated.value()).unwrap() } else { estimated };
            let fit = GradexFit::from_maxima(&floods.draw(rng, 25), gradex, pivot()).unwrap();
            let fit = fit
                .agregee()
                .unwrap()
                .with_replicates(Replicates::new(199).unwrap().with_seed(seed));
            !fit.interval(years(1000.0), level(0.9)).unwrap().contains(truth)
        });
        misses.count() as f64 / 600.0
    };
    assert_close(misses(false), 0.1, 0.035);
    assert!(misses(true) > 0.15);
}
