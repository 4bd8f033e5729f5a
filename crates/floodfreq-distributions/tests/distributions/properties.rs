use floodfreq_distributions::Continuous;
use floodfreq_numerics::random::stream;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::assert_close;

fn inverts(law: &impl Continuous, p: f64) {
    // Near an end point, the rounding of x limits how well p comes back.
    let allowed = |x: f64| 1e-12 * p + 4.0 * f64::EPSILON * x.abs().max(20.0) * law.pdf(x);
    let (low, high) = (law.quantile(p), law.isf(p));
    assert_close(law.cdf(low), p, allowed(low), (law, "cdf"));
    assert_close(law.sf(high), p, allowed(high), (law, "sf"));
    assert_close(law.cdf(high) + law.sf(high), 1.0, 1e-15, law);
}

fn density_is_the_slope(law: &impl Continuous, p: f64) {
    let slope = (law.quantile(p + 1e-6) - law.quantile(p - 1e-6)) / 2e-6;
    assert_close(law.pdf(law.quantile(p)) * slope, 1.0, 1e-6, law);
}

fn comes_back_from_its_l_moments<D: Continuous>(law: &D) {
    let fitted = D::from_l_moments(&law.l_moments().unwrap()).unwrap();
    for p in [0.99, 0.5, 0.001] {
        assert_close(fitted.isf(p), law.isf(p), 1e-9 * law.isf(p).abs().max(10.0), (law, fitted));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn quantile_inverts_cdf(shape in -0.5..0.5, ln_p in -9.0..-0.5f64) {
        for_every_family!(inverts, shape, ln_p.exp());
    }

    #[test]
    fn the_density_is_the_derivative_of_the_cdf(shape in -0.5..0.5, p in 0.01..0.99) {
        for_every_family!(density_is_the_slope, shape, p);
    }

    #[test]
    fn l_moments_give_the_distribution_back(shape in prop_oneof![-0.7..0.7, -1e-4..1e-4]) {
        for_every_family!(comes_back_from_its_l_moments, shape);
    }
}

/// √n times the Kolmogorov-Smirnov distance, which exceeds 2.2 with probability 1e-4.
fn kolmogorov_smirnov(cdf: impl Fn(f64) -> f64, mut sample: Vec<f64>) -> f64 {
    sample.sort_by(f64::total_cmp);
    let n = sample.len() as f64;
    let gaps =
        sample.iter().zip(0..).map(|(&x, i)| (cdf(x) - (f64::from(i) + 0.5) / n).abs() + 0.5 / n);
    gaps.fold(0.0, f64::max) * n.sqrt()
}

fn samplers_follow_the_cdf(law: &impl Continuous) {
    let mut rng = stream(3, 0);
    let mut pooled = vec![0.0; 7 * 3000];
    pooled.chunks_mut(7).for_each(|sample| law.fill_sorted(&mut rng, sample));
    assert!(pooled.chunks(7).all(<[f64]>::is_sorted), "{law:?}");
    let largest = pooled.chunks(7).map(|sample| sample[6]).collect();
    assert!(kolmogorov_smirnov(|x| law.cdf(x).powi(7), largest) < 2.2, "{law:?}");
    let one_by_one = (0..20_000).map(|_| law.sample(&mut rng)).collect();
    for sample in [pooled, one_by_one, law.draw(&mut rng, 20_000)] {
        assert!(kolmogorov_smirnov(|x| law.cdf(x), sample) < 2.2, "{law:?}");
    }
}

#[test]
fn samplers_pass_kolmogorov_smirnov() {
    for shape in [-0.6, 0.0, 0.3] {
        for_every_family!(samplers_follow_the_cdf, shape);
    }
}
