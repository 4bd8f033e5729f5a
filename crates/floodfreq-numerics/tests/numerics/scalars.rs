//! A user's own formula, on each kind of scalar.

use floodfreq_numerics::Expansion;
use floodfreq_numerics::vector::{Function, Path, Real};
use num_traits::{Inv, One, Pow, Zero};

/// √(1 − x) + 2 x^p + 3 / x³ + (4 + x⁰)
struct Formula {
    power: f64,
}

impl Function for Formula {
    #[inline(always)]
    fn at<V: Real>(&self, x: V) -> V {
        // Arithmetic on plain numbers must still be understood beside that on `V`.
        let power = (2.0 * self.power - self.power).abs();
        (1.0 - x).sqrt() + 2.0 * x.powf(power) + 3.0 / x.powi(3) + (4.0 + x.powi(0))
    }
}

#[test]
fn a_formula_with_roots_powers_and_constants_on_the_left_runs_on_every_path() {
    let points: Vec<f64> = (1..=100).map(|i| f64::from(i) / 100.0).collect();
    for path in Path::available() {
        let mut results = points.clone();
        path.map(&Formula { power: 1.7 }, &mut results);
        for (x, got) in points.iter().zip(results) {
            let exact = (1.0 - x).sqrt() + 2.0 * f64::powf(*x, 1.7) + 3.0 / (x * x * x) + 5.0;
            assert!((got / exact - 1.0).abs() < 1e-14, "{path:?} at {x}: {got}, not {exact}");
        }
    }
}

#[test]
fn powers_of_zero_and_negative_numbers_are_as_documented() {
    assert_eq!([0.0, 2.0, -2.0].map(|p| Real::powf(0.0, p)), [1.0, 0.0, f64::INFINITY]);
    assert!(Real::powf(-2.0, 2.0).is_nan());
    assert_eq!([3, -2, i32::MIN].map(|n| Real::powi(-2.0, n)), [-8.0, 0.25, 0.0]);
}

#[test]
fn expansions_differentiate_roots_powers_and_constants_on_the_left() {
    let parts = |f: Expansion<1>| [f.value, f.gradient[0], f.hessian[0][0]];
    let [x] = Expansion::variables([4.0]);
    assert_eq!(parts(x.sqrt()), [2.0, 0.25, -1.0 / 32.0]);
    assert_eq!(parts(x.powf(1.5)), [8.0, 3.0, 0.375]);
    assert_eq!(parts((1.0 - x).powi(3)), [-27.0, -27.0, -18.0]);
    assert_eq!(parts(1.0 + 2.0 * (8.0 / x)), [5.0, -1.0, 0.5]);
    let [zero] = Expansion::variables([0.0]);
    assert_eq!(parts(zero.powi(0)), [1.0, 0.0, 0.0]);
    assert_eq!(parts(zero.powi(1)), [0.0, 1.0, 0.0]);
}

#[test]
fn code_that_is_generic_over_num_traits_takes_expansions() {
    fn formula<T: Copy + Zero + One + Inv<Output = T> + Pow<T, Output = T>>(x: T) -> T {
        T::zero() + T::one() + x.inv() + x.pow(x)
    }
    // The derivative of xˣ is xˣ (1 + ln x).
    let [x] = Expansion::variables([2.0]);
    assert!((formula(x).value - formula(2.0)).abs() < 1e-14);
    assert!((formula(x).gradient[0] - (4.0 * (1.0 + 2f64.ln()) - 0.25)).abs() < 1e-14);
    assert_eq!([x, x * x].into_iter().sum::<Expansion<1>>().gradient, [5.0]);
}
