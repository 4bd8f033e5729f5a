use floodfreq_core::FrequencyCurve;
use floodfreq_distributions::{Continuous, Gpd};
use floodfreq_estimators::*;
use floodfreq_numerics::random::{open_uniform, stream};
use floodfreq_series::Peaks;

use crate::{assert_close, years};

const SLOPES: [Slope; 4] = [Slope::Hill, Slope::Epanechnikov, Slope::Biweight, Slope::Zipf];

/// Inverse survival functions, all with a tail index of 0.5.
const PARETO: fn(f64) -> f64 = |p| p.powf(-0.5);
const FRECHET: fn(f64) -> f64 = |p| (-(-p).ln_1p()).powf(-0.5);
const BURR: fn(f64) -> f64 = |p| (p.recip() - 1.0).sqrt();
/// These straighten at rates of −0.5 and −2, where the last two do at −1.
const SLOW_BURR: fn(f64) -> f64 = |p| p.powf(-0.5) - 1.0;
const FAST_BURR: fn(f64) -> f64 = |p| (p.powi(-2) - 1.0).powf(0.25);

fn draw(isf: impl Fn(f64) -> f64, n: usize, seed: u64) -> Vec<f64> {
    let mut rng = stream(8, seed);
    (0..n).map(|_| isf(open_uniform(&mut rng))).collect()
}

fn pareto_plot(floods: &[f64]) -> QuantilePlot {
    QuantilePlot::new(TailKind::Pareto, floods).unwrap()
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, count), x| (sum + x, count + 1.0));
    sum / count
}

#[test]
fn slopes_equal_their_definitions_on_every_plot() {
    let (mut floods, k) = (draw(BURR, 60, 0), 20);
    floods.sort_by(|a, b| b.total_cmp(a));
    let logs: Vec<f64> = floods.iter().map(|x| x.ln()).collect();
    let uh =
        (1..60).map(|j| (floods[j] * mean(logs[..j].iter().map(|y| y - logs[j]))).ln()).collect();
    for (kind, y) in [
        (TailKind::Pareto, logs.clone()),
        (TailKind::Exponential, floods.clone()),
        (TailKind::Generalised, uh),
    ] {
        let weighted = |power: i32| {
            let weight = |j: usize| (1.0 - (j as f64 / k as f64).powi(2)).powi(power);
            mean((1..=k).map(|j| weight(j) * j as f64 * (y[j - 1] - y[j])))
                / mean((1..=k).map(weight))
        };
        let x: Vec<f64> = (1..=k).map(|j| (61.0 / j as f64).ln()).collect();
        let centre = mean(x.iter().copied());
        let zipf = mean(x.iter().zip(&y).map(|(x, y)| (x - centre) * y))
            / mean(x.iter().map(|x| (x - centre).powi(2)));
        let plot = QuantilePlot::new(kind, &floods).unwrap();
        for (slope, want) in SLOPES.into_iter().zip([
            mean(y[..k].iter().map(|own| own - y[k])),
            weighted(1),
            weighted(2),
            zipf,
        ]) {
            assert_close(plot.slope(slope, k).unwrap(), want, 1e-12);
            assert_close(plot.path(slope)[k - 1], want, 1e-12);
        }
    }
}

#[test]
fn slopes_and_quantiles_are_consistent() {
    for isf in [PARETO, FRECHET, BURR] {
        let floods = draw(isf, 400_000, 1);
        for kind in [TailKind::Pareto, TailKind::Generalised] {
            let plot = QuantilePlot::new(kind, &floods).unwrap();
            SLOPES
                .iter()
                .for_each(|&slope| assert_close(plot.slope(slope, 8000).unwrap(), 0.5, 0.045));
            let curve = plot.curve(Slope::Hill, 8000).unwrap();
            for period in [10.0, 2000.0] {
                assert_close(curve.return_level(years(period)) / isf(period.recip()), 1.0, 0.07);
                assert_close(
                    curve.return_period(curve.return_level(years(period))).years() / period,
                    1.0,
                    1e-9,
                );
            }
        }
    }
    let curve = pareto_plot(&draw(PARETO, 100_000, 2))
        .curve(Slope::Hill, 50_000)
        .unwrap()
        .with_rate(4.0)
        .unwrap();
    assert_close(curve.return_level(years(100.0)) / PARETO(years(100.0).rate() / 4.0), 1.0, 0.03);
}

#[test]
fn the_correction_halves_the_bias_on_burr_samples() {
    let plots: Vec<_> = (0..300).map(|seed| pareto_plot(&draw(BURR, 1000, seed))).collect();
    let moments = |estimate: &dyn Fn(&QuantilePlot) -> f64, truth: f64| {
        let errors: Vec<f64> = plots.iter().map(|plot| estimate(plot) / truth - 1.0).collect();
        let bias = mean(errors.iter().copied());
        (bias, mean(errors.iter().map(|error| (error - bias).powi(2))))
    };
    let plain = moments(&|plot| plot.slope(Slope::Hill, 500).unwrap(), 0.5);
    let corrected = moments(&|plot| plot.slow_variation(500).unwrap().slope(), 0.5);
    println!("bias and variance: Hill {plain:?}, corrected {corrected:?}");
    assert!(corrected.0.abs() < 0.5 * plain.0 && corrected.1 > plain.1);
    let level = |curve: TailCurve| curve.return_level(years(1000.0));
    let plain = moments(&|plot| level(plot.curve(Slope::Hill, 500).unwrap()), BURR(1e-3));
    assert!(
        moments(&|plot| level(plot.corrected_curve(500).unwrap()), BURR(1e-3)).0.abs()
            < 0.5 * plain.0
    );
}

#[test]
fn the_chosen_k_is_nearly_as_good_as_the_best() {
    for (isf, n) in [
        (PARETO, 500),
        (FRECHET, 500),
        (BURR, 500),
        (PARETO, 100),
        (SLOW_BURR, 500),
        (FAST_BURR, 500),
        (FRECHET, 100),
        (BURR, 100),
    ] {
        let plots: Vec<_> = (1000..1500).map(|seed| pareto_plot(&draw(isf, n, seed))).collect();
        let paths: Vec<_> = plots.iter().map(|plot| plot.path(Slope::Hill)).collect();
        let best = (0..n - 1)
            .map(|i| mean(paths.iter().map(|path| (path[i] - 0.5).powi(2))))
            .fold(f64::MAX, f64::min);
        let chosen = mean(
            plots
                .iter()
                .zip(&paths)
                .map(|(plot, path)| (path[plot.best_k().unwrap() - 1] - 0.5).powi(2)),
        );
        println!("n = {n}: {:.2} times the least error", chosen / best);
        assert!(chosen < 2.0 * best);
    }
}

#[test]
fn censoring_and_truncation_recover_a_flattened_tail() {
    // Above 3, which a ninth of the floods exceed, the slope is a quarter of what it would have been.
    let flattened = |p: f64| PARETO(p).min(3.0 * (PARETO(p) / 3.0).powf(0.25));
    let (floods, k) = (draw(flattened, 40_000, 3), 16_000);
    let (plot, flooded) =
        (pareto_plot(&floods), floods.iter().map(|&x| x > 3.0).collect::<Vec<_>>());
    assert!(SLOPES.iter().all(|&slope| plot.slope(slope, k).unwrap() < 0.42));
    assert_close(
        plot.truncated_slope(flooded.iter().filter(|&&x| x).count(), k).unwrap(),
        0.5,
        0.02,
    );
    assert_close(plot.undistorted_curve(3.0, k).unwrap().return_level(years(100.0)), 10.0, 0.6);
    assert_close(
        plot.two_slope_curve(3.0, k).unwrap().return_level(years(100.0)),
        flattened(0.01),
        0.05,
    );
    let capped: Vec<f64> = floods.iter().map(|x| x.min(3.0)).collect();
    let censored = QuantilePlot::censored(TailKind::Pareto, &capped, &flooded).unwrap();
    [Slope::Hill, Slope::Zipf]
        .iter()
        .for_each(|&slope| assert_close(censored.slope(slope, k).unwrap(), 0.5, 0.02));

    let peaks = Peaks::new(&floods, 1.0, 1e4).unwrap();
    assert!(GpdMethod::MaximumLikelihood.fit(&peaks).unwrap().peak_distribution().shape() < 0.2);
    let evidence = Evidence::from_peaks(&peaks).unwrap().censored_above(3.0).unwrap();
    assert_close(
        GpdMethod::MaximumLikelihood.fit_evidence(&evidence).unwrap().curve().shape(),
        0.5,
        0.05,
    );
}

#[test]
fn the_generalised_plot_sees_through_random_censoring() {
    let (law, limits) = (Gpd::new(1.0, 1.0, 0.3).unwrap(), Gpd::new(1.0, 3.0, 0.9).unwrap());
    let pairs =
        draw(|p| law.isf(p), 200_000, 4).into_iter().zip(draw(|p| limits.isf(p), 200_000, 5));
    let (floods, censored): (Vec<f64>, Vec<bool>) =
        pairs.map(|(x, limit)| (x.min(limit), x > limit)).unzip();
    assert_close(
        QuantilePlot::censored(TailKind::Generalised, &floods, &censored)
            .unwrap()
            .slope(Slope::Hill, 10_000)
            .unwrap(),
        0.3,
        0.05,
    );
}

#[test]
fn kaplan_meier_is_the_product_of_its_steps() {
    let found =
        KaplanMeier::new(&[3.0, 1.0, 2.0, 2.0, 5.0], &[false, false, true, false, true]).unwrap();
    [(0.5, 1.0), (1.0, 0.8), (2.5, 0.6), (9.0, 0.3)]
        .iter()
        .for_each(|&(x, want)| assert_close(found.sf(x), want, 1e-15));
}

#[test]
fn bad_input_names_its_cause() {
    assert!(
        QuantilePlot::new(TailKind::Pareto, &[0.0, 1.0, 2.0, 3.0])
            .unwrap_err()
            .to_string()
            .contains("not positive")
    );
    let plot = pareto_plot(&[1.0, 2.0, 3.0, 3.0, 3.0]);
    for k in [0, 5, usize::MAX] {
        assert!(
            plot.slope(Slope::Hill, k).unwrap_err().to_string().contains("k must be from 1 to 4")
        );
    }
    assert!(
        plot.curve(Slope::Hill, 2).unwrap_err().to_string().contains("tied")
            && plot.best_k().is_err()
    );
    assert!(KaplanMeier::new(&[1.0], &[]).is_err() && plot.truncated_slope(usize::MAX, 3).is_err());
}

#[test]
fn hills_slope_has_the_interval_of_a_gamma_variate() {
    let straight: Vec<f64> = (1..=100).map(|j| PARETO(f64::from(j) / 101.0)).collect();
    let plot = QuantilePlot::new(TailKind::Pareto, &straight).unwrap();
    let fit = plot.fit(TailLine::Straight(Slope::Hill), 10).unwrap();
    let interval = fit
        .with_replicates(Replicates::new(19_999).unwrap())
        .slope_interval(crate::level(0.9))
        .unwrap();
    // 20 times the estimate over the truth is χ² with 20 degrees of freedom.
    let slope = plot.slope(Slope::Hill, 10).unwrap();
    assert_close(interval.lower() / slope, 20.0 / 31.410, 0.03);
    assert_close(interval.upper() / slope, 20.0 / 10.851, 0.08);
}

#[test]
fn intervals_hold_their_level_on_a_straight_plot_though_it_is_censored_or_flattened() {
    let top = PARETO(0.1);
    for (line, is_censored) in [
        (TailLine::Straight(Slope::Zipf), false),
        (TailLine::Straight(Slope::Hill), true),
        (TailLine::Undistorted(top), false),
    ] {
        let misses = (0..300).filter(|&seed| {
            let mut floods = draw(PARETO, 80, seed);
            let censored: Vec<bool> =
                floods.iter().map(|&flood| is_censored && flood > top).collect();
            for flood in floods.iter_mut().filter(|flood| **flood > top) {
                match line {
                    TailLine::Undistorted(_) => *flood = top * (*flood / top).sqrt(),
                    _ if is_censored => *flood = top,
                    _ => {}
                }
            }
            let fit = QuantilePlot::censored(TailKind::Pareto, &floods, &censored)
                .unwrap()
                .fit(line, 40)
                .unwrap();
            let fit = fit.with_replicates(Replicates::new(199).unwrap().with_seed(seed));
            !fit.interval(years(100.0), crate::level(0.9)).unwrap().contains(PARETO(0.01))
        });
        assert_close(misses.count() as f64 / 300.0, 0.1, 0.05);
    }
}
