use super::*;
use crate::Sample;

#[test]
fn derivatives_match_numerical_ones() {
    let sample = Sample::new(&[3.1, 4.0, 4.4, 5.2, 5.3, 6.0, 6.9, 7.7, 9.5, 12.0, 4.9]).unwrap();
    let priors = [
        None,
        Some(ShapePrior::martins_stedinger()),
        ShapePrior::normal(0.1, 0.2).ok(),
        ShapePrior::coles_dixon(1.5, 2.0).ok(),
    ];
    for shape in [-0.25f64, -0.02, -1e-9, 0.0, 1e-12, 0.011, 0.4] {
        for prior in
            priors.into_iter().filter(|p| shape.abs() > 1e-3 || !p.is_some_and(|p| p.has_corner()))
        {
            let within = |lower, upper| Term::Within { lower, upper, count: 2.0 };
            let terms = [
                within(8.0, 11.0),
                within(10.0, f64::INFINITY),
                within(f64::NEG_INFINITY, 4.0),
                Term::Quiet { level: 9.0, time: 30.0 },
            ];
            for variate in [Variate::Gumbel, Variate::Logistic, Variate::Normal, Variate::LogGamma]
            {
                let model = Model { variate, has_shape: true, prior, is_logarithmic: false };
                let point = Point { a: -0.5, b: 0.7, shape: shape / variate.shape_factor() };
                let likelihood = Likelihood::new(sample.values(), &sample.l_moments(), model);
                assert_derivatives(|point| likelihood.expand(&point).unwrap(), point);
                let with_terms = likelihood.with_terms(&terms);
                assert_derivatives(|point| with_terms.expand(&point).unwrap(), point);
            }
            let likelihood = Likelihood::of_peaks(sample.values(), 6.3, 3.0, 2.0, true, prior)
                .with_uncertain_rate();
            assert_derivatives(
                |point| likelihood.expand(&point).unwrap(),
                Point { a: 0.2, b: 0.9, shape },
            );
        }
    }
}

fn assert_derivatives(f: impl Fn(Point) -> Expansion<3>, point: Point) {
    let here = f(point);
    for i in 0..3 {
        let moved = |step: f64| {
            let mut moved = point.into_array();
            moved[i] += step;
            f(moved.into())
        };
        let slope = (moved(1e-5) - moved(-1e-5)) / 2e-5;
        approx::assert_relative_eq!(
            slope.value,
            here.gradient[i],
            epsilon = 1e-6,
            max_relative = 1e-6
        );
        approx::assert_relative_eq!(
            slope.gradient[..],
            here.hessian[i][..],
            epsilon = 1e-4,
            max_relative = 1e-5
        );
    }
}
