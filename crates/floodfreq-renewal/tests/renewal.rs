//! Tests of the public interface.

use approx::assert_abs_diff_eq;
use floodfreq_core::{Confidence, FrequencyCurve, ReturnPeriod};
use floodfreq_distributions::{Continuous, Gpd, Gumbel};
use floodfreq_numerics::random::stream;
use floodfreq_renewal::*;
use floodfreq_series::{Coverage, Peaks, Time};

const YEARS: usize = 40_000;
/// Four standard errors of a proportion over that many years.
const NOISE: f64 = 0.01;

fn processes() -> [Process; 3] {
    [Process::poisson(2.5), Process::binomial(4, 0.6), Process::negative_binomial(2.5, 2.2)]
        .map(Result::unwrap)
}

/// The events of each year, as their places within it.
fn by_year(times: &[f64], years: usize) -> Vec<Vec<f64>> {
    let mut all = vec![Vec::new(); years];
    times.iter().for_each(|&t| all[t as usize].push(t.fract()));
    all
}

fn share<T>(items: &[T], holds: impl Fn(&T) -> bool) -> f64 {
    items.iter().filter(|item| holds(item)).count() as f64 / items.len() as f64
}

fn dated(years: &[f64], start: f64, end: f64, gap: Option<(f64, f64)>) -> Peaks {
    let time = |year| Time::from_decimal_year(year).unwrap();
    let coverage =
        Coverage::new(time(start)..time(end), gap.map(|(a, b)| time(a)..time(b))).unwrap();
    let events =
        years.iter().map(|&year| (time(year), 1.0)).filter(|&(time, _)| coverage.contains(time));
    Peaks::dated(events, 0.0, coverage.clone()).unwrap()
}

#[test]
fn counts_waits_and_maxima_match_simulation() {
    let (law, mut rng) = (Gpd::new(10.0, 3.0, 0.2).unwrap(), stream(1, 0));
    for process in processes() {
        let years = by_year(&process.simulate(&mut rng, YEARS as f64).unwrap(), YEARS);
        for k in 0..6 {
            assert_abs_diff_eq!(
                share(&years, |year| year.len() == k),
                process.count_probability(k as u64, 1.0).unwrap(),
                epsilon = NOISE
            );
        }
        for wait in [0.25, 0.5] {
            assert_abs_diff_eq!(
                share(&years, |year| year.iter().any(|&t| t < wait)),
                process.wait_cdf(wait),
                epsilon = NOISE
            );
        }
        let peaks: Vec<Vec<f64>> =
            years.iter().map(|year| law.draw(&mut rng, year.len())).collect();
        let curve = AnnualMaximum::new(process, law);
        for period in [1.5, 2.0, 10.0] {
            let level = curve.return_level(ReturnPeriod::annual(period).unwrap());
            let fewer_than =
                |k| share(&peaks, |year| year.iter().filter(|&&x| x > level).count() < k);
            assert_abs_diff_eq!(fewer_than(1), 1.0 - 1.0 / period, epsilon = NOISE);
            assert_abs_diff_eq!(curve.cdf(level), 1.0 - 1.0 / period, epsilon = 1e-12);
            assert_abs_diff_eq!(
                fewer_than(2),
                curve.kth_largest_cdf(2, level).unwrap(),
                epsilon = NOISE
            );
        }
    }
}

#[test]
fn the_printed_tables_are_reproduced() {
    for (recurrence, annual) in [(1.0, 1.58), (2.0, 2.54), (5.0, 5.52), (10.0, 10.51)] {
        let period = ReturnPeriod::recurrence(recurrence).unwrap();
        assert_abs_diff_eq!(period.to_annual().years(), annual, epsilon = 0.005);
        let [poisson, binomial, negative] = processes();
        assert_abs_diff_eq!(
            poisson.peak_exceedance(period),
            1.0 / (2.5 * recurrence),
            epsilon = 1e-15
        );
        for process in [binomial, negative] {
            let i = process.dispersion();
            let printed = (i - ((i - 1.0) / (process.rate() * recurrence)).exp()) / (i - 1.0);
            assert_abs_diff_eq!(1.0 - process.peak_exceedance(period), printed, epsilon = 1e-14);
            assert_abs_diff_eq!(
                process.mean_wait(),
                (i - 1.0) / (process.rate() * i.ln()),
                epsilon = 1e-14
            );
        }
        let law = Gumbel::new(0.0, 1.0).unwrap();
        let curve = KMaxima::new(3, law).unwrap();
        assert_abs_diff_eq!(
            law.cdf(curve.return_level(period)),
            (-1.0 / (3.0 * recurrence)).exp(),
            epsilon = 1e-14
        );
        assert_abs_diff_eq!(
            curve.return_period(curve.return_level(period)).rate(),
            period.rate(),
            epsilon = 1e-14
        );
    }
}

#[test]
fn the_dispersion_test_holds_its_size_and_recovers_each_process() {
    let counts = |process: Process, seed, years: usize| -> Vec<u64> {
        let times = process.simulate(&mut stream(seed, 0), years as f64).unwrap();
        by_year(&times, years).iter().map(|year| year.len() as u64).collect()
    };
    let tests: Vec<_> = (0..4000)
        .map(|seed| DispersionTest::new(&counts(processes()[0], seed, 40)).unwrap())
        .collect();
    assert_abs_diff_eq!(share(&tests, |test| test.p_value() < 0.1), 0.1, epsilon = 0.02);
    for process in processes() {
        let chosen = DispersionTest::new(&counts(process, 7, 5000))
            .unwrap()
            .process(Confidence::new(0.99).unwrap())
            .unwrap();
        assert_eq!(chosen.kind(), process.kind());
        assert_abs_diff_eq!(chosen.dispersion(), process.dispersion(), epsilon = 0.15);
    }
    // The 5% and 95% points of χ² with 10 degrees of freedom.
    let band = DispersionTest::new(&[1; 11]).unwrap().band(Confidence::default());
    assert_abs_diff_eq!([band.lower(), band.upper()][..], [0.39403, 1.83070][..], epsilon = 1e-5);
    assert_eq!(
        DispersionTest::new(&[2; 30]).unwrap().process(Confidence::default()).unwrap().kind(),
        ProcessKind::Binomial
    );
}

#[test]
fn a_seasonal_process_is_steady_in_operational_time() {
    let process = VaryingPoisson::new(2.0).unwrap().with_harmonics(&[[0.6, 0.8]]).unwrap();
    // A year's mean is the rate times the Bessel function I₀(1).
    assert_abs_diff_eq!(
        process.operational_time(0.3, 3.3),
        6.0 * 1.266_065_877_752_008,
        epsilon = 1e-12
    );
    let times = process.simulate(&mut stream(2, 0), 0.0..YEARS as f64).unwrap();
    let waits: Vec<f64> =
        times[..20_000].windows(2).map(|pair| process.operational_time(pair[0], pair[1])).collect();
    assert_abs_diff_eq!(share(&waits, |&wait| wait > 1.0), (-1.0f64).exp(), epsilon = 1.5 * NOISE);
    assert_abs_diff_eq!(
        process.calendar_time(0.2, process.operational_time(0.2, 7.9)).unwrap(),
        7.9,
        epsilon = 1e-9
    );

    let years = by_year(&times, YEARS);
    let in_spring = |t: f64| f64::from(t < 0.25);
    assert_abs_diff_eq!(
        share(&years, |year| year.iter().all(|&t| t >= 0.25)),
        process.annual_maximum_cdf(0.0, in_spring),
        epsilon = NOISE
    );
    assert_abs_diff_eq!(
        process.annual_maximum_cdf(0.0, in_spring),
        1.0 - process.wait_cdf(0.0, 0.25),
        epsilon = 1e-12
    );
    assert_abs_diff_eq!(
        share(&years, |year| year.len() == 2),
        process.averaged(0.0..1.0).unwrap().count_probability(2, 1.0).unwrap(),
        epsilon = NOISE
    );
}

#[test]
fn seasons_and_a_trend_are_recovered_across_a_gap() {
    let truth = VaryingPoisson::new(40.0)
        .unwrap()
        .with_harmonics(&[[0.7, -0.4], [0.0, 0.2]])
        .unwrap()
        .with_trend(0.004, 1900.0)
        .unwrap();
    let times = truth.simulate(&mut stream(3, 0), 1800.0..2000.0).unwrap();
    let fit = VaryingPoisson::fit(&dated(&times, 1800.0, 2000.0, Some((1930.3, 1980.8))), 2, true)
        .unwrap();
    assert_abs_diff_eq!(fit.trend(), 0.004, epsilon = 0.0006);
    assert_abs_diff_eq!(
        fit.harmonics().as_flattened(),
        truth.harmonics().as_flattened(),
        epsilon = 0.06
    );
    assert_abs_diff_eq!(
        fit.operational_time(1800.0, 2000.5) / truth.operational_time(1800.0, 2000.5),
        1.0,
        epsilon = 0.04
    );
    assert_abs_diff_eq!(
        truth.operational_time(1800.0, 2000.0) / times.len() as f64,
        1.0,
        epsilon = 0.04
    );
    assert!(VaryingPoisson::fit(&dated(&[1900.5], 1900.0, 1910.0, None), 2, false).is_err());
}

#[test]
fn cumulated_events_leave_their_band_under_a_trend() {
    let outside = |trend, seed| {
        let process = VaryingPoisson::new(2.0).unwrap().with_trend(trend, 1950.0).unwrap();
        let peaks = dated(
            &process.simulate(&mut stream(seed, 0), 1900.0..2000.0).unwrap(),
            1900.0,
            2000.0,
            Some((1910.0, 1940.0)),
        );
        CumulatedEvents::new(&peaks, Confidence::default()).unwrap().outside() as f64
            / peaks.values().len() as f64
    };
    let mean = |trend| (0..200).map(|seed| outside(trend, seed)).sum::<f64>() / 200.0;
    assert!((0.04..0.11).contains(&mean(0.0)));
    assert!(mean(0.02) > 0.8);
}

#[test]
fn bad_arguments_are_errors() {
    assert!(
        Process::poisson(0.0).is_err()
            && Process::binomial(0, 0.5).is_err()
            && Process::negative_binomial(1.0, 0.5).is_err()
    );
    assert!(Process::from_moments(1.0, f64::NAN).is_err());
    assert!(processes()[0].simulate(&mut stream(0, 0), f64::INFINITY).is_err());
    assert!(processes()[1].count_probability(0, -1.0).is_err());
    assert!(
        CumulatedEvents::new(&Peaks::new(&[1.0], 0.0, 1.0).unwrap(), Confidence::default())
            .is_err()
    );
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn the_great_floods_of_the_rhone_stay_in_their_band() {
    let text = std::fs::read_to_string(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../../shared/data/beaucaire_historical_events.csv"
    ))
    .unwrap();
    let years: Vec<f64> =
        text.lines().filter_map(|line| line.strip_suffix(",C4")?.parse().ok()).collect();
    assert_eq!(years.len(), 13);
    let events =
        CumulatedEvents::new(&dated(&years, 1500.0, 1816.0, None), Confidence::new(0.95).unwrap())
            .unwrap();
    assert_eq!(events.outside(), 0);
}
