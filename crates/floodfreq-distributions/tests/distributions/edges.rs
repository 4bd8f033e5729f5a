//! Arguments and parameters at which other software goes wrong.

use std::convert::Infallible;

use floodfreq_core::ErrorKind;
use floodfreq_distributions::*;
use ndarray::s;

use crate::assert_close;

const INF: f64 = f64::INFINITY;

#[test]
fn probabilities_0_and_1_give_the_ends_of_the_support() {
    assert_eq!(Gev::new(10.0, 2.0, 0.5).unwrap().support(), 6.0..=INF);
    assert_eq!(Gev::new(10.0, 2.0, -0.5).unwrap().support(), -INF..=14.0);
    assert_eq!(Gumbel::new(10.0, 2.0).unwrap().support(), -INF..=INF);
    assert_eq!(Gpd::new(10.0, 2.0, -0.5).unwrap().support(), 10.0..=14.0);
    assert_eq!(GeneralisedLogistic::new(10.0, 2.0, 0.5).unwrap().support(), 6.0..=INF);
    assert_eq!(GeneralisedNormal::new(10.0, 2.0, -0.5).unwrap().support(), -INF..=14.0);
    assert_eq!(Kappa::new(10.0, 2.0, -0.5, 4.0).unwrap().support(), 12.0..=14.0);
    assert_eq!(Pearson3::new(10.0, 2.0, -0.5).unwrap().support(), -INF..=18.0);
    assert_eq!(Pearson3::new(10.0, 2.0, 0.0).unwrap().support(), -INF..=INF);
    assert_eq!(LogPearson3::new(1.0, 0.5, -1.0).unwrap().support(), 0.0..=100.0);
    assert_eq!(Wakeby::new(10.0, 2.0, 4.0, 1.0, -0.5).unwrap().support(), 10.0..=12.5);
    assert_eq!(Wakeby::new(10.0, -1.0, -0.1, 2.0, 0.5).unwrap().support(), 10.0..=INF);
}

fn is_right_at_the_extremes<D: Continuous>(law: &D) {
    let (low, high) = law.support().into_inner();
    assert_eq!((law.isf(1.0), law.quantile(1.0)), (low, high), "{law:?}");
    for (x, cdf) in [(-INF, 0.0), (low - 1.0, 0.0), (high + 1.0, 1.0), (INF, 1.0)] {
        let mut slices = [[x]; 3];
        law.cdf_each(&mut slices[0]);
        law.sf_each(&mut slices[1]);
        law.pdf_each(&mut slices[2]);
        assert_eq!([law.cdf(x), law.sf(x), law.pdf(x)], [cdf, 1.0 - cdf, 0.0], "{law:?} at {x}");
        assert_eq!(slices.as_flattened(), [cdf, 1.0 - cdf, 0.0], "{law:?} at {x}");
    }
    for x in [-1e300, -1e-300, 0.0, low, high, 1e300] {
        assert!((0.0..=1.0).contains(&law.cdf(x)) && !law.ln_pdf(x).is_nan(), "{law:?} at {x}");
    }
    for p in [-0.1, 1.1, f64::NAN] {
        assert!(law.quantile(p).is_nan() && law.isf(p).is_nan(), "{law:?} at {p}");
    }
    assert!([D::cdf, D::sf, D::ln_pdf].iter().all(|f| f(law, f64::NAN).is_nan()), "{law:?}");
}

#[test]
fn infinite_and_undefined_arguments_get_the_right_answer() {
    for shape in [-1.5, -0.5, 0.0, 1e-12, 0.5] {
        for_every_family!(is_right_at_the_extremes, shape);
    }
}

fn inverts_a_tiny_exceedance(law: &impl Continuous) {
    assert_close(law.sf(law.isf(1e-15)), 1e-15, 1e-27, law);
}

#[test]
fn an_exceedance_of_1e_minus_15_is_accurate() {
    for shape in [0.0, 0.2] {
        for_every_family!(inverts_a_tiny_exceedance, shape);
    }
}

fn record(law: &impl Continuous, into: &mut Vec<f64>) {
    let (moments, l_moments) = (law.moments(), law.l_moments().unwrap());
    into.extend([
        law.isf(1e-3),
        law.sf(14.0),
        law.ln_pdf(14.0),
        l_moments.l1(),
        l_moments.t4().unwrap(),
    ]);
    into.extend(
        [moments.variance(), moments.skewness(), moments.excess_kurtosis()].map(Option::unwrap),
    );
}

#[test]
fn everything_is_continuous_across_shape_zero() {
    let at = |shape: f64| {
        let mut values = Vec::new();
        for_every_family!(record, shape, &mut values);
        record(&Kappa::new(10.0, 2.0, 0.1, shape).unwrap(), &mut values);
        values
    };
    for shape in [1e-12, 1e-17, 1e-200, 1e-320] {
        for (i, ((below, zero), above)) in
            at(-shape).into_iter().zip(at(0.0)).zip(at(shape)).enumerate()
        {
            assert_close(0.5 * (below + above), zero, 1e-13 * zero.abs().max(1.0), (shape, i));
            assert_close(above, zero, 1e-9, (shape, i));
        }
    }
}

#[test]
fn a_density_that_underflows_has_a_finite_logarithm() {
    let cases = [
        (Gumbel::new(0.0, 1.0).unwrap().ln_pdf(1000.0), -1000.0),
        (Gumbel::new(0.0, 1.0).unwrap().ln_pdf(-10.0), 10.0 - 10f64.exp()),
        (Gpd::new(0.0, 1.0, 0.5).unwrap().ln_pdf(2e200), -600.0 * std::f64::consts::LN_10),
        (GeneralisedLogistic::new(0.0, 1.0, 0.0).unwrap().ln_pdf(-1000.0), -1000.0),
        (Kappa::new(0.0, 1.0, 0.0, -1.0).unwrap().ln_pdf(-1000.0), -1000.0),
        (
            GeneralisedNormal::new(0.0, 1.0, 0.0).unwrap().ln_pdf(100.0),
            -5000.0 - 0.5 * std::f64::consts::TAU.ln(),
        ),
        (Pearson3::new(1.0, 1.0, 2.0).unwrap().ln_pdf(1000.0), -1000.0),
        (Wakeby::new(0.0, 1.0, 1.0, 1.0, 0.0).unwrap().ln_pdf(1001.0), -1000.0),
    ];
    for (i, (got, want)) in cases.into_iter().enumerate() {
        assert_close(got, want, 1e-13 * want.abs(), i);
    }
}

/// A generator that first returns one word many times, and then counts.
struct Stuck(u64, u64);

impl rand::TryRng for Stuck {
    type Error = Infallible;

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.1 += 1;
        Ok(if self.1 < 8 { self.0 } else { self.1.wrapping_mul(0x9e37_79b9_7f4a_7c15) })
    }

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.try_next_u64().map(|word| word as u32)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        bytes.fill_with(|| rand::Rng::next_u32(self) as u8);
        Ok(())
    }
}

fn draws_finite_values(law: &impl Continuous, word: u64) {
    let mut sorted = [0.0; 3];
    law.fill_sorted(&mut Stuck(word, 0), &mut sorted);
    let values = [law.sample(&mut Stuck(word, 0)), law.draw(&mut Stuck(word, 0), 1)[0]];
    assert!(values.iter().chain(&sorted).all(|x| x.is_finite()), "{law:?}: {values:?} {sorted:?}");
}

#[test]
fn the_extreme_uniform_draws_give_finite_variates() {
    for (shape, word) in [(0.0, 0), (0.0, u64::MAX), (0.3, 0), (-0.3, u64::MAX)] {
        for_every_family!(draws_finite_values, shape, word);
    }
}

#[test]
fn a_strided_view_is_a_sample() {
    let (law, table) = (Gumbel::new(0.0, 1.0).unwrap(), ndarray::array![0.0, 9.0, 0.0, 9.0, 0.0]);
    assert_eq!(law.log_likelihood(table.slice(s![..;2])), -3.0);
}

#[test]
fn impossible_parameters_are_refused_by_name() {
    let cases = [
        (Gev::new(f64::NAN, 1.0, 0.0).unwrap_err(), "location"),
        (Gumbel::new(0.0, 0.0).unwrap_err(), "scale"),
        (Gpd::new(0.0, 1.0, INF).unwrap_err(), "shape"),
        (Kappa::new(0.0, 1.0, 0.0, f64::NAN).unwrap_err(), "the h"),
        (LogPearson3::new(0.0, -1.0, 0.0).unwrap_err(), "scale"),
        (Wakeby::new(0.0, 1.0, 1.0, -0.5, 0.1).unwrap_err(), "gamma >= 0"),
        (Wakeby::new(0.0, 1.0, -1.0, 0.5, 0.1).unwrap_err(), "beta + delta > 0"),
        (LMoments::new(1.0, 0.0, &[]).unwrap_err(), "L-scale"),
        (Kappa::from_l_moments(&LMoments::new(1.0, 0.2, &[0.1]).unwrap()).unwrap_err(), "t4"),
    ];
    for (error, name) in cases {
        assert!(
            error.kind() == ErrorKind::InvalidArgument && error.to_string().contains(name),
            "{error}"
        );
    }
}

#[test]
fn ratios_that_no_member_has_name_the_broken_bound() {
    let with = |ratios: &[f64]| LMoments::new(1.0, 0.2, ratios).unwrap();
    let cases = [
        (Gev::from_l_moments(&with(&[1.0])).unwrap_err(), "between -1 and 1"),
        (Kappa::from_l_moments(&with(&[0.2, 0.21])).unwrap_err(), "generalised logistic line"),
        (Kappa::from_l_moments(&with(&[0.2, -0.21])).unwrap_err(), "lower bound"),
        (Kappa::from_l_moments(&with(&[0.2, -0.199])).unwrap_err(), "lower bound"),
        (Wakeby::from_l_moments(&with(&[0.2, -0.21, 0.0])).unwrap_err(), "lower bound"),
        (Wakeby::from_l_moments(&with(&[0.2, 0.1, 0.3])).unwrap_err(), "delta < 1"),
        (LogPearson3::from_l_moments(&with(&[-0.7])).unwrap_err(), "2 L-CV - 1"),
    ];
    for (error, bound) in cases {
        assert!(
            error.kind() == ErrorKind::NoSolution && error.to_string().contains(bound),
            "{error}"
        );
    }
}

#[test]
fn the_kappa_is_fitted_across_its_region() {
    for (t3, depth) in
        (-8..=9).flat_map(|i| (0..=6).map(move |j| (f64::from(i) / 10.0, f64::from(j) / 10.0)))
    {
        let (top, bottom) = ((1.0 + 5.0 * t3 * t3) / 6.0, (5.0 * t3 * t3 - 1.0) / 4.0);
        let t4 = top - depth * (top - bottom);
        let fitted = Kappa::from_l_moments(&LMoments::new(1.0, 0.2, &[t3, t4]).unwrap());
        let found =
            fitted.unwrap_or_else(|error| panic!("{t3}, {t4}: {error}")).l_moments().unwrap();
        assert_close(found.t3().unwrap(), t3, 1e-10, t4);
        assert_close(found.t4().unwrap(), t4, 1e-10, t3);
    }
}

#[test]
fn a_wakeby_fit_to_pareto_ratios_is_that_pareto() {
    let pareto = Gpd::new(3.0, 2.0, 0.15).unwrap();
    let fitted = Wakeby::from_l_moments(&pareto.l_moments().unwrap()).unwrap();
    assert_close(fitted.isf(0.001), pareto.isf(0.001), 1e-12, fitted);
}
