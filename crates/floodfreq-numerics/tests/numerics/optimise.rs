use approx::assert_relative_eq;
use floodfreq_core::ErrorKind;
use floodfreq_numerics::Expansion;
use floodfreq_numerics::optimise::Newton;

/// Minus Rosenbrock's function, whose maximum is at (1, 1).
fn valley(&[x, y]: &[f64; 2]) -> Option<Expansion<2>> {
    let gap = y - x * x;
    Some(Expansion {
        value: -(1.0 - x).powi(2) - 100.0 * gap * gap,
        gradient: [2.0 * (1.0 - x) + 400.0 * x * gap, -200.0 * gap],
        hessian: [[-2.0 + 400.0 * gap - 800.0 * x * x, 400.0 * x], [400.0 * x, -200.0]],
    })
}

#[test]
fn it_follows_a_curved_valley_from_where_it_is_not_concave() {
    for start in [[-1.2, 1.0], [0.0, 5.0], [30.0, -30.0]] {
        let maximum = Newton::new().maximise(valley, start).unwrap();
        assert!(maximum.point().iter().all(|x| (x - 1.0).abs() < 1e-7), "{maximum:?}");
        assert_eq!(maximum.on_bound(), [false; 2]);
    }
}

#[test]
fn it_stops_on_a_bound_and_says_so() {
    let maximum = Newton::new()
        .with_bounds([(-2.0, 0.5), (-9.0, 9.0)])
        .maximise(valley, [-1.2, 1.0])
        .unwrap();
    assert_eq!(maximum.on_bound(), [true, false]);
    assert_relative_eq!(maximum.point()[1], 0.25, epsilon = 1e-9);
    assert_relative_eq!(maximum.value(), -0.25, epsilon = 1e-12);
}

#[test]
fn a_saddle_a_slope_and_a_bad_start_are_errors() {
    let saddle = |&[x, y]: &[f64; 2]| {
        Some(Expansion { value: x * y, gradient: [y, x], hessian: [[0.0, 1.0], [1.0, 0.0]] })
    };
    let results = [
        Newton::new().maximise(saddle, [0.0, 0.0]),
        Newton::new().maximise(|&point| Some(Expansion::variables(point)[0]), [0.0, 0.0]),
        Newton::new().maximise(|_| None, [0.0, 0.0]),
    ];
    assert!(
        results.into_iter().all(|result| result.unwrap_err().kind() == ErrorKind::NoConvergence)
    );
}

#[test]
fn substitution_is_the_chain_rule() {
    // Along x = t and y = t², the valley is −(1 − t)².
    let t = 3.0;
    let square = Expansion { value: t * t, gradient: [2.0 * t], hessian: [[2.0]] };
    let along = valley(&[t, t * t]).unwrap().substitute(&[Expansion::variables([t])[0], square]);
    assert_eq!(along, Expansion { value: -4.0, gradient: [-4.0], hessian: [[-2.0]] });
}

#[test]
fn arithmetic_on_expansions_matches_numerical_derivatives() {
    let f = |point: [f64; 2]| {
        let [x, y] = Expansion::variables(point);
        (x * y).exp() / (y + 2.0).ln() - x.stretch(y) + (x - y * 0.5).exp_m1() * y.ln_1p() / 3.0
    };
    for point in [[0.7, 0.3], [-1.5, 0.0], [2.0, -0.6]] {
        for i in 0..2 {
            let moved = |step: f64| f(std::array::from_fn(|j| point[j] + step * f64::from(i == j)));
            let slope = (moved(1e-5) - moved(-1e-5)) / 2e-5;
            assert!((slope.value - f(point).gradient[i]).abs() < 1e-7);
            assert!((0..2).all(|j| (slope.gradient[j] - f(point).hessian[i][j]).abs() < 1e-6));
        }
    }
}

#[test]
fn the_simplex_follows_a_curved_valley_and_stops_at_an_edge() {
    use floodfreq_numerics::private::search::simplex;
    let (point, _) = simplex(|p| valley(&[p[0], p[1]]).unwrap().value, &[-1.2, 1.0], 0.1).unwrap();
    assert!(point.iter().all(|x| (x - 1.0).abs() < 1e-5), "{point:?}");
    let walled = |p: &[f64]| if p[0] < 2.0 { p[0] - (p[1] - 3.0).powi(2) } else { f64::NAN };
    assert!((simplex(walled, &[0.0, 0.0], 0.1).unwrap().1 - 2.0).abs() < 1e-8);
    assert!(simplex(|p| p[0], &[0.0], 0.1).is_err());
}
