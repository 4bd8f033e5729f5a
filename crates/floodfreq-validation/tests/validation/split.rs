use floodfreq_core::{ErrorKind, FrequencyCurve};
use floodfreq_distributions::{Continuous, Exponential, Gev};
use floodfreq_estimators::{Ensemble, MethodOfLMoments, Replicates};
use floodfreq_numerics::random::stream;
use floodfreq_validation::{Calibration, Comparison, Index, Scores, Split, TabulatedCurve};
use ndarray::arr2;

use crate::{assert_close, years};

fn parent(shape: f64) -> floodfreq_core::Result<Gev> {
    Gev::new(100.0, 50.0, shape)
}

fn sites(n: usize) -> impl Iterator<Item = Vec<f64>> {
    (0..500).map(move |i| parent(0.2).unwrap().draw(&mut stream(9, i), n))
}

/// The mean height of the pp diagram above the diagonal, over a range of frequencies.
fn height(scores: &Scores, index: Index, range: std::ops::Range<f64>) -> f64 {
    let heights: Vec<f64> = scores
        .diagram(index)
        .iter()
        .filter(|point| range.contains(&point.1))
        .map(|point| point.1 - point.0)
        .collect();
    heights.iter().sum::<f64>() / heights.len() as f64
}

#[test]
fn the_published_example_shows_the_truth_and_its_three_errors() {
    let scores = Comparison::new(sites(30), Split::by_time(0))
        .with_estimator("truth", |_: &[f64]| parent(0.2))
        .with_estimator("M1", |_: &[f64]| parent(0.0))
        .with_estimator("M2", |_: &[f64]| parent(0.3))
        .with_estimator("M3", |site: &Calibration| {
            parent(-0.1 + 0.6 * site.target() as f64 / 499.0)
        })
        .run()
        .unwrap();
    for index in
        [Index::Pval, Index::Ff, Index::Exceedances(years(10.0)), Index::Exceedances(years(100.0))]
    {
        let points = scores[0].diagram(index);
        let distance = points.iter().map(|point| (point.0 - point.1).abs()).fold(0.0, f64::max);
        assert!(
            distance * (points.len() as f64).sqrt() < 1.63 && scores[0].score(index) > Some(0.95),
            "{index:?}"
        );
    }
    for index in [Index::Ff, Index::Exceedances(years(10.0))] {
        assert!(
            height(&scores[1], index, 0.0..1.0) < -0.1
                && height(&scores[2], index, 0.0..1.0) > 0.05
        );
        assert!(
            height(&scores[3], index, 0.05..0.3) > 0.0
                && height(&scores[3], index, 0.7..0.95) < 0.0
        );
    }
    assert_close(scores[0].gumbel_diagram(Index::Ff)[0].1, -(-0.001f64.ln()).ln(), 1e-12);
}

#[test]
fn loss_span_and_cover_follow_their_definitions() {
    let record = [vec![2.0, 4.0, 12.0, 6.0]];
    let split = Split::by_time(1).with_least_validation(1);
    let spread = |site: &Calibration| {
        Ensemble::new(
            (1..1000).map(|i| Exponential::new(site.values()[0] + f64::from(i) / 100.0, 1.0).ok()),
        )
    };
    let comparison = Comparison::new(record, split).with_periods(&[years(10.0)]);
    let scores = comparison
        .with_estimator("first", |x: &[f64]| Exponential::new(0.0, x[0]))
        .with_predictive("spread", spread)
        .run()
        .unwrap();
    let level = 2.0 * 10f64.ln();
    let loss = (0.1 * (level - 4.0) + 0.9 * (12.0 - level) + 0.9 * (6.0 - level)) / 3.0 / 6.0;
    assert_close(scores[0].quantile_loss(years(10.0)).unwrap(), loss, 1e-14);
    assert_close(scores[0].diagram(Index::Span(years(10.0)))[0].0, 2.0 / 3.0, 1e-14);
    let [calibrated, validated] = [3.0f64, 6.0].map(|z| (1.0 - (-z).exp()).powi(3));
    let (first, second) = scores[0].ff_in_calibration_and_validation()[0];
    assert_close((first - calibrated).abs() + (second - validated).abs(), 0.0, 1e-14);
    // Two uniform intervals of length 9, which are 2 apart.
    assert_close(scores[1].score(Index::Cover(years(10.0))).unwrap(), 49.0 / 81.0, 3e-3);
    assert_eq!((scores[0].star().len(), scores[1].star().len()), (4, 5));
}

#[test]
fn an_estimator_never_sees_the_validation_years() {
    let sites =
        (0..6).map(|site| (0..20).map(|year| f64::from(100 * site + year + 1)).collect::<Vec<_>>());
    for (split, own, others) in
        [(Split::by_time(4), 4, 5), (Split::at_random(4), 4, 5), (Split::by_site(3), 0, 4)]
    {
        let spy = |site: &Calibration| {
            assert!(site.other(site.target()).is_none() && site.others().count() == others);
            assert!([own, 20 - own].contains(&site.values().len()));
            Exponential::new(0.0, 100.0)
        };
        assert_eq!(
            Comparison::new(sites.clone(), split).with_estimator("spy", spy).run().unwrap()[0]
                .sites(),
            6
        );
    }
    assert_eq!(
        Comparison::new(sites, Split::by_time(6))
            .with_estimator("", |_: &[f64]| parent(0.0))
            .run()
            .unwrap_err()
            .kind(),
        ErrorKind::TooFewValues
    );
}

#[test]
fn a_predictive_distribution_is_more_reliable_than_its_point_estimate() {
    let fit = |site: &Calibration| MethodOfLMoments::<Gev>::new().fit(site.values());
    let draw = |site: &Calibration| {
        fit(site)?
            .with_replicates(Replicates::new(200)?.with_seed(site.target() as u64))
            .bootstrap()
    };
    let scores = Comparison::new(sites(40), Split::at_random(12))
        .with_estimator("point", fit)
        .with_predictive("predictive", draw)
        .run()
        .unwrap();
    // One flood in a hundred should exceed the 100-year level.
    let [point, predictive] = [0, 1].map(|i| {
        let pvals = scores[i].diagram(Index::Pval);
        pvals.iter().filter(|point| point.0 > 0.99).count() as f64 / pvals.len() as f64
    });
    assert!(point > 0.025, "{point}");
    assert_close(predictive, 0.01, 0.005);
}

#[test]
fn quantile_draws_give_the_same_predictive_as_parameter_draws() {
    let laws =
        [(10.0, 2.0), (12.0, 3.0)].map(|(location, scale)| Gev::new(location, scale, 0.0).unwrap());
    let periods = [years(2.0), years(100.0)];
    let level = |law: usize, period: usize| laws[law].return_level(periods[period]);
    let unpaired = arr2(&[[level(0, 0), level(1, 1)], [level(1, 0), level(0, 1)]]);
    let predictive = TabulatedCurve::ensemble(&periods, unpaired.view()).unwrap().predictive();
    assert_close(
        predictive.return_period(25.0).exceedance(),
        0.5 * (laws[0].sf(25.0) + laws[1].sf(25.0)),
        1e-14,
    );
    assert!(TabulatedCurve::new(&periods, &[2.0, 1.0]).is_err());
}

#[test]
fn intervals_overlap_as_the_draws_behind_them_do() {
    let draw = |site: &Calibration| {
        let fit = MethodOfLMoments::<Gev>::new().fit(site.values())?;
        fit.with_replicates(Replicates::new(400)?).bootstrap()
    };
    let comparison = || Comparison::new(sites(40).take(30), Split::by_time(20));
    let both = comparison().with_intervals("intervals", draw).with_predictive("draws", draw);
    let scores = both.run().unwrap();
    let cover = |i: usize| scores[i].score(Index::Cover(years(100.0))).unwrap();
    assert_close(cover(0), cover(1), 0.02);
    assert!(comparison().run().is_err());
    assert!(both.with_predictive("draws", draw).run().is_err());
}

#[test]
fn a_split_by_the_calendar_hides_the_scored_years_of_every_site() {
    // Each flood is its year, so what an estimator sees says when it came.
    let years: Vec<Vec<i32>> =
        vec![(1960..2020).collect(), (1950..2030).collect(), (1985..2005).collect()];
    let floods =
        || years.iter().map(|own| own.iter().map(|&year| f64::from(year)).collect::<Vec<_>>());
    for (split, own) in [
        (Split::odd_years(), (1961..2020).step_by(2).collect()),
        (Split::odd_years().with_calibration_years(2), vec![2017, 2019]),
        (Split::before(1990).with_calibration_years(3), vec![1987, 1988, 1989]),
        (Split::before(1990).with_calibration_years(0), vec![]),
    ] {
        let seen = std::sync::Mutex::new(None);
        let estimator = |site: &Calibration| {
            assert!(site.others().flat_map(|(_, all)| all).all(|&flood| split.shows(flood as i32)));
            assert!(
                site.values().iter().map(|&flood| flood as i32).eq(site.years().iter().copied())
            );
            if site.target() == 0 {
                seen.lock().unwrap().get_or_insert(site.years().to_vec());
            }
            Gev::new(1000.0, 1.0, 0.0)
        };
        let comparison = Comparison::new(floods(), split).with_estimator("spy", estimator);
        assert!(comparison.run().is_err());
        let scores = comparison.with_years(&years).run().unwrap().remove(0);
        assert_eq!(scores.sites(), 2);
        assert_eq!(
            scores.share_exceeded(floodfreq_core::ReturnPeriod::annual(50.0).unwrap()),
            Some(1.0)
        );
        assert_eq!(seen.into_inner().unwrap(), Some(own));
    }
}
