use floodfreq_estimators::{PlottingPosition, Sample};
use ndarray::{Array1, s};

use crate::{assert_close, example};

fn choose(n: usize, k: usize) -> f64 {
    if k > n { 0.0 } else { (0..k).map(|i| (n - i) as f64 / (i + 1) as f64).product() }
}

/// λᵣ₊₁ as a combination of β₀ to βᵣ (Hosking, 1990).
fn from_betas(betas: &[f64], r: usize) -> f64 {
    (0..=r).map(|k| (-1f64).powi((r - k) as i32) * choose(r, k) * choose(r + k, k) * betas[k]).sum()
}

#[test]
fn weighted_moments_follow_their_definitions() {
    let sample = Sample::new(&example("big_sandy")).unwrap();
    let n = sample.values().len();
    let mean = |weight: &dyn Fn(usize) -> f64| {
        sample.values().iter().enumerate().map(|(i, x)| weight(i) * x).sum::<f64>() / n as f64
    };
    let position = Some(PlottingPosition::LANDWEHR);
    let p = |i: usize| (i as f64 + 0.65) / n as f64;
    for r in 0..n {
        assert_close(
            sample.beta_pwms(n, None).unwrap()[r],
            mean(&|i| choose(i, r) / choose(n - 1, r)),
            1e-9,
        );
        assert_close(
            sample.alpha_pwms(n, None).unwrap()[r],
            mean(&|i| choose(n - 1 - i, r) / choose(n - 1, r)),
            1e-9,
        );
        assert_close(
            sample.beta_pwms(n, position).unwrap()[r],
            mean(&|i| p(i).powi(r as i32)),
            1e-9,
        );
        assert_close(
            sample.alpha_pwms(n, position).unwrap()[r],
            mean(&|i| (1.0 - p(i)).powi(r as i32)),
            1e-9,
        );
    }
    for position in [None, position] {
        let betas = sample.beta_pwms(8, position).unwrap();
        for (r, &l) in sample.l_moments_up_to(8, position).unwrap().iter().enumerate() {
            assert_close(l, from_betas(&betas, r), 1e-6);
        }
    }
}

#[test]
fn l_moments_of_high_order_keep_their_digits() {
    // With all values but the largest equal, every L-moment is that value over n.
    for n in [7, 60, 61] {
        let mut values = vec![0.0; n];
        values[n - 1] = n as f64;
        for l in Sample::new(&values).unwrap().l_moments_up_to(n, None).unwrap() {
            assert_close(l, 1.0, 1e-12);
        }
    }
    // The L-moment of order n is the (n − 1)-th difference over n, and that of 2^i is 1.
    let powers: Vec<f64> = (0..15).map(|i| 2f64.powi(i)).collect();
    assert_close(
        Sample::new(&powers).unwrap().l_moments_up_to(15, None).unwrap()[14],
        1.0 / 15.0,
        1e-9,
    );
}

#[test]
fn a_short_sample_has_only_the_ratios_that_it_can() {
    let l = Sample::new(&[1.0, 2.0, 6.0]).unwrap().l_moments();
    assert_close(l.l2(), 5.0 / 3.0, 1e-15);
    assert_close(l.t3().unwrap(), 0.6, 1e-15);
    assert_eq!((l.t4(), l.t5()), (None, None));
    assert!(Sample::new(&[1.0, 2.0]).unwrap().l_moments_up_to(3, None).is_err());
}

#[test]
fn a_slice_a_vector_and_a_strided_view_give_the_same_sample() {
    let array = Array1::from(vec![5.0, 0.0, 1.0, 0.0, 3.0]);
    let wanted = Sample::new(&[5.0, 1.0, 3.0][..]).unwrap();
    assert_eq!(Sample::new(array.slice(s![..;2])).unwrap(), wanted);
    assert_eq!(Sample::new(&vec![1.0, 3.0, 5.0]).unwrap(), wanted);
}

#[test]
fn plotting_positions_have_their_published_values() {
    let largest = |position: PlottingPosition| position.probabilities(10).next_back().unwrap();
    assert_close(largest(PlottingPosition::GRINGORTEN), 9.56 / 10.12, 1e-15);
    assert_close(largest(PlottingPosition::CUNNANE), 9.6 / 10.2, 1e-15);
    assert_close(largest(PlottingPosition::BLOM), 9.625 / 10.25, 1e-15);
    assert_close(largest(PlottingPosition::HAZEN), 0.95, 1e-15);
    assert_close(largest(PlottingPosition::MEDIAN), 0.5f64.powf(0.1), 2e-3);
    assert!(PlottingPosition::new(0.0, 0.0).is_err());
}
