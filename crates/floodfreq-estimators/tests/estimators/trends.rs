use floodfreq_core::{FrequencyCurve, Uncertainty};
use floodfreq_distributions::{Continuous, Gev, Gpd};
use floodfreq_estimators::*;
use floodfreq_numerics::private::search::simplex;
use floodfreq_numerics::random::{open_uniform, stream};
use floodfreq_series::Peaks;
use ndarray::{Array2, array};

use crate::{assert_close, example, level, years};

fn calendar(first: f64, n: usize) -> Array2<f64> {
    Array2::from_shape_fn([n, 1], |(i, _)| first + i as f64)
}

#[test]
fn a_trend_in_location_agrees_with_evd() {
    // From fgev(peaks / 1e4, nsloc = (year - 1940) / 20), with reltol = 1e-15.
    let fit = Trend::new(calendar(1930.0, 44).view())
        .with_location(&[0])
        .fit_maxima(&example("big_sandy"))
        .unwrap();
    let (found, covariance) = (fit.coefficients(), fit.covariance().unwrap());
    let got =
        [(found[0] + 1940.0 * found[3]) / 1e4, found[3] / 500.0, found[1].exp() / 1e4, found[2]];
    got.into_iter()
        .zip([0.416_149, -0.009_418, 0.234_241, 0.155_380])
        .for_each(|(got, want)| assert_close(got, want, 2e-5));
    assert_close(covariance[[3, 3]].sqrt() / 500.0, 0.054_786, 2e-5);
    assert_close(fit.log_likelihood() + 44.0 * 1e4f64.ln(), -9.595_902_678, 1e-7);
    assert_close(fit.p_value().unwrap(), 0.862_537, 1e-5);
}

#[test]
fn profile_limits_have_the_critical_deviance() {
    let maxima: Vec<f64> = example("big_sandy").iter().map(|x| x / 1e4).collect();
    let fit = Trend::new(calendar(1930.0, 44).view())
        .with_location(&[0])
        .with_scale(&[0])
        .fit_maxima(&maxima)
        .unwrap();
    for period in [1.5, 50.0] {
        let interval = fit.at(&[1973.0]).unwrap().interval(years(period), level(0.9)).unwrap();
        for limit in [interval.lower(), interval.upper()] {
            let likelihood = |p: &[f64]| {
                let rise = Gev::new(0.0, p[0].exp(), p[1]).unwrap().return_level(years(period));
                let law = |t: f64| {
                    Gev::new(limit - rise + p[2] * t, (p[0] + p[3] * t).exp(), p[1]).unwrap()
                };
                maxima
                    .iter()
                    .zip(-43..)
                    .map(|(&x, t)| law(f64::from(t) / 43.0).ln_pdf(x))
                    .sum::<f64>()
            };
            let starts = [0.0, 0.2, 0.4, 0.6]
                .into_iter()
                .flat_map(|shape| [-1.5, -0.5].map(|ln_scale| [ln_scale, shape, 0.0, 0.0]));
            let best = starts
                .filter_map(|start| simplex(likelihood, &start, 0.1).ok())
                .map(|(_, value)| value)
                .fold(f64::MIN, f64::max);
            assert_close(2.0 * (fit.log_likelihood() - best), 2.705_543, 1e-4);
        }
    }
}

#[test]
fn the_test_rejects_about_one_steady_sample_in_twenty() {
    let (law, trend) = (
        Gev::new(100.0, 30.0, 0.1).unwrap(),
        Trend::new(calendar(1960.0, 60).view()).with_location(&[0]),
    );
    let p_value =
        |seed| trend.fit_maxima(&law.draw(&mut stream(11, seed), 60)).unwrap().p_value().unwrap();
    let share = (0..5000).map(p_value).filter(|&p| p < 0.05).count() as f64 / 5000.0;
    println!("rejected {share}");
    assert!((0.04..=0.07).contains(&share));
}

#[test]
fn trends_in_peaks_are_recovered() {
    // A point process whose annual maximum has location 50 + 5 t, scale 10 exp(0.2 t) and shape 0.1.
    let (background, mut rng) = (calendar(0.0, 5000) / 5000.0, stream(12, 0));
    let (mut values, mut times) = (Vec::new(), Vec::new());
    for &t in &background {
        let (law, mut sum) = (Gpd::new(0.0, 1.0, 0.1).unwrap(), 0.0);
        let mut next = || {
            sum -= open_uniform(&mut rng).ln();
            Some(
                50.0 + 5.0 * t
                    + 10.0 * (0.2 * t).exp() * (sum.powf(-law.shape()) - 1.0) / law.shape(),
            )
            .filter(|&x| x > 40.0)
        };
        values.extend(std::iter::from_fn(&mut next));
        times.resize(values.len(), t);
    }
    let (peaks, rows) = (
        Peaks::new(&values, 40.0, 5000.0).unwrap(),
        Array2::from_shape_vec([times.len(), 1], times).unwrap(),
    );
    let fit = Trend::new(rows.view())
        .with_location(&[0])
        .with_scale(&[0])
        .fit_point_process(&peaks, background.view())
        .unwrap();
    for ((got, variance), want) in fit
        .coefficients()
        .iter()
        .zip(fit.covariance().unwrap().diag())
        .zip([50.0, 10f64.ln(), 0.1, 5.0, 0.2])
    {
        assert_close(*got, want, 3.5 * variance.sqrt());
    }
    // The excesses then have scale 9 at first, and 10.71 at last.
    let excesses = Trend::new(rows.view()).with_scale(&[0]).fit_peaks(&peaks).unwrap();
    [(0.0, 9.0), (1.0, 10.71)].iter().for_each(|&(t, scale)| {
        assert_close(excesses.at(&[t]).unwrap().curve().scale(), scale, 0.45)
    });
    for fit in [fit, excesses] {
        let curve = fit.at(&[1.0]).unwrap();
        let interval = curve.interval(years(100.0), level(0.9)).unwrap();
        assert!(
            interval.contains(curve.return_level(years(100.0)))
                && interval.upper() < 1.1 * interval.lower()
        );
    }
}

#[test]
fn risk_multiplies_the_years() {
    let fit = Trend::new(calendar(1910.0, 40).view())
        .with_location(&[0])
        .fit_maxima(&example("ocmulgee_macon"))
        .unwrap();
    let safe: f64 = (1950..1980)
        .map(|year| fit.at(&[f64::from(year)]).unwrap().curve().parameters())
        .map(|[a, b, c]| Gev::new(a, b, c).unwrap().cdf(9e4))
        .product();
    assert_close(fit.risk(9e4, calendar(1950.0, 30).view()).unwrap(), 1.0 - safe, 1e-12);
    assert!(fit.at(&[1.0, 2.0]).is_err() && fit.risk(9e4, array![[f64::NAN]].view()).is_err());
}

#[test]
fn useless_covariates_are_named() {
    let rows =
        Array2::from_shape_fn([44, 4], |(i, j)| [i as f64, 3.0 - 0.1 * i as f64, 0.1, f64::NAN][j]);
    for (columns, words) in [
        (&[0, 1][..], "collinear"),
        (&[2], "2 is constant"),
        (&[3], "missing"),
        (&[4], "no covariate 4"),
    ] {
        let error = Trend::new(rows.view())
            .with_scale(columns)
            .fit_maxima(&example("big_sandy"))
            .unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}
