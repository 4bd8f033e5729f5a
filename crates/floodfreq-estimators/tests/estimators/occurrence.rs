use floodfreq_distributions::{Continuous, Gpd};
use floodfreq_estimators::*;
use floodfreq_numerics::random::{open_uniform, stream};
use floodfreq_renewal::Process;
use floodfreq_series::WaterYear;

use crate::{assert_close, level, years};

#[test]
fn the_curve_is_that_of_the_annual_maxima_of_its_process() {
    const YEARS: usize = 40_000;
    let law = Gpd::new(10.0, 5.0, 0.1).unwrap();
    for process in
        [Process::negative_binomial(2.0, 4.0).unwrap(), Process::binomial(3, 2.0 / 3.0).unwrap()]
    {
        let rng = &mut stream(2, 0);
        let times = process.simulate(rng, YEARS as f64).unwrap();
        let sizes = law.draw(rng, times.len());
        let mut maxima = vec![0.0; YEARS];
        for (&time, &size) in times.iter().zip(&sizes) {
            maxima[time as usize] = size.max(maxima[time as usize]);
        }
        let poisson = GpdMethod::MaximumLikelihood
            .fit(&Peaks::new(&sizes, 10.0, YEARS as f64).unwrap())
            .unwrap();
        let fit = poisson.clone().with_dispersion(process.dispersion()).unwrap();
        let share_above =
            |flood: f64| maxima.iter().filter(|&&own| own > flood).count() as f64 / YEARS as f64;
        for period in [2.0, 5.0, 20.0] {
            assert_close(share_above(fit.return_level(years(period))), period.recip(), 0.008);
        }
        assert!((share_above(poisson.return_level(years(2.0))) - 0.5).abs() > 0.03);
    }
}

#[test]
fn wet_and_dry_years_widen_the_interval_as_they_should() {
    let (process, law) =
        (Process::negative_binomial(3.0, 4.0).unwrap(), Gpd::new(0.0, 5.0, 0.0).unwrap());
    let truth = law.isf(process.peak_exceedance(years(3.0)));
    let misses = (0..1000).filter(|&seed| {
        let rng = &mut stream(3, seed);
        let count = process.simulate(rng, 50.0).unwrap().len();
        let peaks = Peaks::new(&law.draw(rng, count), 0.0, 50.0).unwrap();
        let fit = GpdMethod::MaximumLikelihood.fit(&peaks).unwrap().with_dispersion(4.0).unwrap();
        !fit.interval(years(3.0), level(0.9)).unwrap().contains(truth)
    });
    assert_close(misses.count() as f64 / 1000.0, 0.1, 0.035);
}

/// The first case of Murphy, Tawn and Varty (2025): even on 0.5 to 1, and generalised Pareto above.
#[test]
fn the_suggested_threshold_is_near_where_the_tail_begins() {
    let tail = Gpd::new(1.0, 0.5, 0.1).unwrap();
    let mut suggested: Vec<f64> = (0..21)
        .map(|seed| {
            let rng = &mut stream(5, seed);
            let mut flows = tail.draw(rng, 1000);
            flows.extend((0..200).map(|_| 0.5 + 0.5 * open_uniform(rng)));
            let peaks = Peaks::new(&flows, 0.5, 200.0).unwrap();
            let replicates = Replicates::new(40).unwrap();
            let scan =
                ThresholdScan::new(&peaks, |u| peaks.above(u), WaterYear::CALENDAR, &replicates)
                    .unwrap();
            assert!(
                scan.aids().len() == 20 && scan.aids().is_sorted_by_key(ThresholdAids::threshold)
            );
            scan.suggested().unwrap().threshold()
        })
        .collect();
    suggested.sort_by(f64::total_cmp);
    assert!(suggested[0] > 0.9 && suggested[10] < 1.06 && suggested[18] < 1.25, "{suggested:?}");
}
