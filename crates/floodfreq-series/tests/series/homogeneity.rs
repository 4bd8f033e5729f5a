use floodfreq_numerics::private::special::normal_quantile;
use floodfreq_numerics::random::{open_uniform, stream};
use floodfreq_series::{Criterion, MannKendall, Pettitt, Segmenter, sen_slope};
use proptest::prelude::*;

use crate::{seeded, shared_rows};

const CRITERIA: [Criterion; 4] = [Criterion::Aic, Criterion::Bic, Criterion::Hqc, Criterion::Dic];

fn noise(seed: u64, n: usize) -> Vec<f64> {
    let mut rng = stream(seed, 0);
    (0..n).map(|_| normal_quantile(open_uniform(&mut rng))).collect()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_fast_statistics_equal_their_definitions(points in prop::collection::vec((1900..1930, 0..8), 8..40)) {
        let (t, x): (Vec<f64>, Vec<f64>) = points.iter().map(|&(t, x)| (f64::from(t), f64::from(x))).unzip();
        let n = x.len();
        let pairs = || (0..n).flat_map(|j| (0..j).map(move |i| (i, j)));
        let sign = |(i, j): (usize, usize)| (x[j] - x[i]).clamp(-1.0, 1.0);
        prop_assert_eq!(MannKendall::new(&x).unwrap().statistic(), pairs().map(sign).sum::<f64>());
        let across = |split| pairs().filter(|&(i, j)| i < split && j >= split).map(sign).sum::<f64>().abs();
        let pettitt = Pettitt::new(&x).unwrap();
        prop_assert_eq!(pettitt.statistic(), (1..n).map(across).fold(0.0, f64::max));
        prop_assert_eq!(pettitt.statistic(), across(pettitt.change()));
        let mut slopes: Vec<f64> = pairs().filter(|&(i, j)| t[i] != t[j]).map(|(i, j)| (x[j] - x[i]) / (t[j] - t[i])).collect();
        slopes.sort_by(f64::total_cmp);
        let median = 0.5 * (slopes[(slopes.len() - 1) / 2] + slopes[slopes.len() / 2]);
        prop_assert!((sen_slope(&t, &x).unwrap() - median).abs() <= 1e-12 * median.abs());
    }
}

#[test]
fn ties_reduce_the_variance_as_kendall_gives() {
    // S = 11, and the variance is (6·5·17 − 2·1·9 − 3·2·11) / 18.
    let z = MannKendall::new(&[1.0, 1.0, 2.0, 2.0, 2.0, 3.0]).unwrap().z();
    assert!((z - 10.0 / (426.0f64 / 18.0).sqrt()).abs() < 1e-14);
}

#[test]
fn unusable_series_are_errors() {
    for values in [&[1.0, 2.0][..], &[1.0; 5], &[1.0, f64::NAN, 2.0]] {
        assert!(MannKendall::new(values).is_err() && Pettitt::new(values).is_err());
        assert!(sen_slope(values, values).is_err() && Segmenter::new().segment(values).is_err());
    }
    assert!(Segmenter::new().with_uncertainties(&[1.0]).segment(&noise(0, 20)).is_err());
}

#[test]
fn every_criterion_finds_two_clear_changes() {
    let values: Vec<f64> =
        noise(1, 90).iter().enumerate().map(|(i, e)| 1e6 + e + [0.0, 6.0, -3.0][i / 30]).collect();
    for criterion in CRITERIA {
        let found = Segmenter::new()
            .with_criterion(criterion)
            .with_most_segments(3)
            .segment(&values)
            .unwrap();
        assert_eq!(found.changes(), [30, 60]);
        assert!((found.means()[1] - 1e6 - 6.0).abs() < 0.5);
    }
    assert_eq!(Segmenter::new().segment(&values).unwrap().changes(), [30, 60]);
    assert_eq!(Segmenter::new().segment(&[[1.0; 8], [2.0; 8]].concat()).unwrap().changes(), [8]);
}

#[test]
fn uncertain_values_do_not_make_a_segment() {
    let mut values = noise(2, 60);
    values[..15].iter_mut().for_each(|x| *x += 8.0);
    let uncertainties: Vec<f64> = (0..60).map(|i| if i < 15 { 30.0 } else { 0.0 }).collect();
    assert_eq!(Segmenter::new().segment(&values).unwrap().changes(), [15]);
    assert_eq!(
        Segmenter::new().with_uncertainties(&uncertainties).segment(&values).unwrap().changes(),
        [0; 0]
    );
}

#[test]
fn the_criteria_of_one_segment_have_their_closed_forms() {
    let values = noise(3, 400);
    let mean = values.iter().sum::<f64>() / 400.0;
    let variance = values.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / 400.0;
    let deviance = 400.0 * ((std::f64::consts::TAU * variance).ln() + 1.0);
    // DIC tends to AIC when the posterior is normal.
    let penalties =
        [(4.0, 1e-6), (2.0 * 400f64.ln(), 1e-6), (4.0 * 400f64.ln().ln(), 1e-6), (4.0, 0.1)];
    for (criterion, (penalty, allowed)) in CRITERIA.into_iter().zip(penalties) {
        let found = Segmenter::new()
            .with_criterion(criterion)
            .with_most_segments(1)
            .segment(&values)
            .unwrap();
        assert!((found.scores()[0] - deviance - penalty).abs() < allowed, "{criterion:?}");
    }
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn the_rhone_at_beaucaire_is_homogeneous() {
    let rows = shared_rows("beaucaire_annual_maxima.csv");
    let (maxima, deviations): (Vec<f64>, Vec<f64>) =
        rows.iter().map(|row| (row[1], (row[3] - row[2]) / 3.92)).unzip();
    assert_eq!((100.0 * Pettitt::new(&maxima).unwrap().p_value()).round(), 15.0);
    assert_eq!((100.0 * MannKendall::new(&maxima).unwrap().p_value()).round(), 41.0);
    for criterion in [Criterion::Bic, Criterion::Dic] {
        let found = Segmenter::new()
            .with_criterion(criterion)
            .with_uncertainties(&deviations)
            .segment(&maxima)
            .unwrap();
        assert_eq!(found.means().len(), 1);
    }
}

#[test]
fn sens_slope_of_a_long_series_is_the_median_of_its_pairs() {
    let times: Vec<f64> = (0..301).map(f64::from).collect();
    // With no noise, rounding alone orders the slopes.
    for spread in [5.0, 0.0] {
        let values: Vec<f64> =
            noise(3, 301).iter().zip(&times).map(|(e, t)| 0.1 * t + spread * e).collect();
        let pairs = (0..301).flat_map(|j| (0..j).map(move |i| (i, j)));
        let mut slopes: Vec<f64> =
            pairs.map(|(i, j)| (values[j] - values[i]) / (j - i) as f64).collect();
        slopes.sort_by(f64::total_cmp);
        let median = 0.5 * (slopes[22_574] + slopes[22_575]);
        assert!((sen_slope(&times, &values).unwrap() - median).abs() < 1e-13);
    }
}
