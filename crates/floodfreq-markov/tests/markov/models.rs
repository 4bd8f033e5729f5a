use floodfreq_markov::*;
use floodfreq_numerics::random::stream;
use proptest::prelude::*;

use crate::assert_close;

/// Any member, with coordinates that are often on an edge.
fn members() -> impl Strategy<Value = Bivariate> {
    (0..6usize, prop::array::uniform3(-0.2..1.2f64)).prop_map(|(model, shares)| {
        let model = Model::ALL[model];
        let coordinates = model
            .bounds()
            .into_iter()
            .zip(shares)
            .map(|((low, high), share)| (low + (high - low) * share).clamp(low, high));
        model.member(&coordinates.collect::<Vec<_>>()).unwrap()
    })
}

fn check(model: &impl Dependence, x: f64, y: f64) {
    let (context, [v, v1, v2, v12]) = (model.parameters(), model.exponent(x, y));
    assert_close(7.0 * model.exponent(7.0 * x, 7.0 * y)[0], v, 1e-12 * v, &context);
    assert_close(model.exponent(x, 1e30 * x)[0] * x, 1.0, 1e-12, &context);
    assert_close(model.exponent(1e30 * y, y)[0] * y, 1.0, 1e-12, &context);
    assert_close(-x * v1 - y * v2, v, 1e-12 * v, &context);
    assert!(
        v1 <= 0.0
            && v2 <= 0.0
            && v1 * v2 - v12 >= 0.0
            && (0.0..=1.0 + 1e-9).contains(&model.conditional_cdf(y.max(1e-3), x.max(1e-3)))
    );
    let [above, below] = [1.0 + 1e-6, 1.0 - 1e-6].map(|factor| model.exponent(x, y * factor));
    assert_close((above[0] - below[0]) / 2e-6, y * v2, 1e-7 * v, &context);
    assert_close(x * (above[1] - below[1]) / 2e-6, x * y * v12, 1e-6 * v, &context);
    let a: Vec<f64> = (0..=40).map(|i| model.pickands(f64::from(i) / 40.0)).collect();
    assert!(a.windows(3).all(|a| a[0] + a[2] - 2.0 * a[1] > -1e-13));
    assert!(
        a.iter()
            .zip(0..)
            .all(|(&a, i)| a < 1.0 + 1e-13 && a > 0.5 + (f64::from(i) / 40.0 - 0.5).abs() - 1e-13)
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn every_model_is_a_distribution(first in members(), second in members(), x in -3.0..12.0f64, y in -3.0..12.0f64) {
        check(&first, x.exp(), y.exp());
        check(&Mixture::new(0.3, first, second).unwrap(), x.exp(), y.exp());
    }
}

#[test]
fn nearly_total_dependence_and_extreme_ratios_stay_finite() {
    for model in
        [Bivariate::logistic(1e-9), Bivariate::new(Model::Nlog, &[1e9])].map(Result::unwrap)
    {
        assert_close(model.chi(), 1.0, 1e-8, model);
        for (x, y) in [(2.0, 2.0), (2.0, 2.1), (1e-60, 1e60), (1e60, 1e-60)] {
            assert!(model.exponent(x, y).iter().all(|part| part.is_finite()));
            assert_close(model.exponent(x, y)[0] * f64::min(x, y), 1.0, 1e-8, model);
        }
    }
    assert!(
        Bivariate::new(Model::Amix, &[1.2, -0.1]).is_err()
            && Bivariate::new(Model::Alog, &[0.5]).is_err()
    );
}

#[test]
fn simulated_pairs_have_the_models_cdf() {
    let all: [(Model, &[f64]); 7] = [
        (Model::Log, &[0.02]),
        (Model::Log, &[1.0]),
        (Model::Nlog, &[1.6]),
        (Model::Mix, &[1.0]),
        (Model::Alog, &[0.1, 0.9, 0.4]),
        (Model::Anlog, &[20.0, 0.5, 1.0]),
        (Model::Amix, &[0.3, 0.35]),
    ];
    for model in all.map(|(model, parameters)| Bivariate::new(model, parameters).unwrap()) {
        let pairs = model.simulate_pairs(&mut stream(1, 0), 40_000);
        for (u, v) in [(0.3f64, 0.7f64), (0.7, 0.3), (0.9, 0.9), (0.999_999, 0.5)] {
            let share =
                pairs.iter().filter(|pair| pair[0] <= u && pair[1] <= v).count() as f64 / 40_000.0;
            assert_close(
                share,
                (-model.exponent(-1.0 / u.ln(), -1.0 / v.ln())[0]).exp(),
                0.01,
                model,
            );
        }
    }
}
