//! A batch gives what its samples give alone.

use floodfreq_distributions::{Continuous, FamilyName, Gev, Gpd};
use floodfreq_estimators::{
    AnyEstimator, ErrorKind, FitStatus, FrequencyCurve, GpdMethod, MethodName, ShapePrior,
};
use floodfreq_numerics::random::{open_uniform, stream};
use ndarray::{Array2, ArrayView2, Axis, ShapeBuilder, s};

use crate::{assert_close, shared_rows, years};

/// A sample in each row, of every length and with gaps anywhere, and then the awkward ones.
fn samples(count: usize, length: usize) -> Array2<f64> {
    let rng = &mut stream(1, length as u64);
    let mut samples = Array2::zeros([count, length]);
    for (i, mut row) in samples.rows_mut().into_iter().enumerate() {
        let law = Gev::new(100.0, 30.0, 0.1 * (i % 9) as f64 - 0.4).unwrap();
        let share_missing = [0.0, 0.0, 0.1, 0.5, 0.95][i % 5];
        for (place, value) in row.iter_mut().zip(law.draw(rng, length)) {
            *place = if open_uniform(rng) < share_missing { f64::NAN } else { value };
        }
    }
    samples.row_mut(0).fill(f64::NAN);
    samples.row_mut(1).fill(7.0);
    samples.row_mut(5).mapv_inplace(|x| (x / 40.0).round());
    samples.row_mut(6).mapv_inplace(|x| x * 1e-3 + 1e6);
    for (row, odd) in
        [(10, f64::INFINITY), (11, f64::NEG_INFINITY), (15, 1e200), (16, 0.0), (20, -5.0)]
    {
        samples[[row, 0]] = odd;
    }
    samples
}

fn assert_as_alone(estimator: AnyEstimator, samples: ArrayView2<'_, f64>) {
    let fits = estimator.fit_many(samples, Axis(1)).unwrap();
    let (parameters, levels) = (fits.parameters(), fits.return_level(years(100.0)));
    for (i, sample) in samples.rows().into_iter().enumerate() {
        let values: Vec<f64> = sample.iter().copied().filter(|x| !x.is_nan()).collect();
        let alone = estimator.fit(&values);
        let status = match alone.as_ref().map_err(|error| error.kind()) {
            Ok(fit) if fit.warnings().is_empty() => FitStatus::Fitted,
            Ok(_) => FitStatus::Warned,
            Err(ErrorKind::TooFewValues) => FitStatus::TooFewValues,
            Err(ErrorKind::InvalidData) => FitStatus::InvalidData,
            Err(_) => FitStatus::NoSolution,
        };
        assert_eq!(fits.statuses()[i], status, "{estimator:?} on {values:?}");
        let Ok(fit) = alone else {
            assert!(levels[i].is_nan() && parameters.iter().all(|(_, own)| own[i].is_nan()));
            continue;
        };
        assert_eq!(parameters.len(), fit.parameters().len());
        for ((name, own), (expected_name, expected)) in parameters.iter().zip(fit.parameters()) {
            assert_eq!(*name, expected_name);
            assert_close(own[i], expected, 1e-8 * (1.0 + expected.abs()));
        }
        let level = fit.return_level(years(100.0));
        assert_close(levels[i], level, 1e-8 * level.abs());
    }
}

#[test]
fn every_estimator_gives_its_reference_answers_in_a_batch() {
    let pairs = FamilyName::ALL
        .iter()
        .flat_map(|&family| MethodName::ALL.iter().map(move |&method| (family, method)));
    for estimator in pairs.filter_map(|(family, method)| AnyEstimator::new(family, method).ok()) {
        assert_as_alone(estimator, samples(43, 40).view());
    }
}

#[test]
fn samples_of_any_length_and_number_are_fitted() {
    let likelihood = AnyEstimator::new(FamilyName::Gev, MethodName::MaximumLikelihood).unwrap();
    let with_corner =
        likelihood.with_shape_prior(ShapePrior::coles_dixon(1.0, 1.0).unwrap()).unwrap();
    let l_moments = AnyEstimator::new(FamilyName::Gev, MethodName::LMoments).unwrap();
    for estimator in [likelihood, with_corner, l_moments] {
        for (count, length) in [(21, 1), (21, 2), (21, 3), (21, 5), (601, 33), (21, 512), (21, 513)]
        {
            assert_as_alone(estimator, samples(count, length).view());
        }
        assert_as_alone(estimator, Array2::zeros([3, 0]).view());
        assert_as_alone(estimator, Array2::zeros([0, 3]).view());
    }
}

#[test]
fn the_layout_and_the_neighbours_change_nothing() {
    let estimator = AnyEstimator::new(FamilyName::Gev, MethodName::LMoments).unwrap();
    let samples = samples(60, 30);
    let text = |levels: Vec<f64>| format!("{levels:?}");
    let levels = estimator.fit_many(&samples, Axis(1)).unwrap().return_level(years(50.0));

    let mut grid = ndarray::Array3::zeros([6, 30, 10].f());
    grid.indexed_iter_mut().for_each(|((i, year, j), x)| *x = samples[[10 * i + j, year]]);
    let of_grid = estimator
        .fit_many(grid.slice(s![.., ..;-1, ..]), Axis(1))
        .unwrap()
        .return_level(years(50.0));
    assert_eq!(of_grid.shape(), [6, 10]);
    assert_eq!(text(of_grid.into_iter().collect()), text(levels.to_vec()));

    let of_some = estimator.fit_many(samples.slice(s![3..;2, ..]), Axis(1)).unwrap();
    assert_eq!(
        text(of_some.return_level(years(50.0)).to_vec()),
        text(levels.slice(s![3..;2]).to_vec())
    );
    assert_eq!(
        estimator.fit_many(&samples, Axis(2)).unwrap_err().kind(),
        ErrorKind::InvalidArgument
    );
}

#[test]
#[ignore = "needs ../shared"]
fn the_uk_stations_are_fitted_as_they_are_alone() {
    let rows = shared_rows("data/uk_annual_maxima.csv");
    let stations: Vec<_> = rows.chunk_by(|a, b| a[0] == b[0]).collect();
    let samples = Array2::from_shape_fn([stations.len(), 120], |(i, year)| {
        stations[i].get(year).map_or(f64::NAN, |row| row[3].parse().unwrap())
    });
    for method in [MethodName::LMoments, MethodName::MaximumLikelihood, MethodName::Penalised] {
        assert_as_alone(AnyEstimator::new(FamilyName::Gev, method).unwrap(), samples.view());
    }
}

/// With a prior this wide, the search in two variables maximises the same function.
#[test]
fn the_pareto_profile_finds_the_reference_maximum() {
    let general = GpdMethod::Penalised(ShapePrior::normal(0.0, 1e6).unwrap());
    for i in 0..3000 {
        let law = Gpd::new(0.0, 3e4, 0.15 * (i % 13) as f64 - 0.6).unwrap();
        let excesses = law.draw(&mut stream(2, i), [15, 40, 100, 700][i as usize % 4]);
        match (GpdMethod::MaximumLikelihood.estimate(&excesses), general.estimate(&excesses)) {
            (Ok(ours), Ok(expected)) => {
                assert_close(ours.shape(), expected.shape(), 1e-7);
                assert_close(ours.scale(), expected.scale(), 1e-7 * expected.scale());
            }
            (ours, expected) => {
                assert_eq!(ours.is_err(), expected.is_err(), "{ours:?}, {expected:?}")
            }
        }
    }
}
