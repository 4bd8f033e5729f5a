use std::collections::HashMap;

use floodfreq_core::{ErrorKind, Uncertainty};
use floodfreq_distributions::{Continuous, Gev};
use floodfreq_estimators::{MaximumLikelihood, MethodOfLMoments};

use crate::bad_input::assert_error;
use crate::{assert_close, level, shared_rows, years};

#[test]
#[ignore = "reads records that are not in the repository"]
fn every_uk_station_reaches_its_maximum_in_any_unit() {
    let mut stations: HashMap<String, Vec<f64>> = HashMap::new();
    for row in shared_rows("data/uk_annual_maxima.csv") {
        stations.entry(row[0].to_owned()).or_default().push(row[3].parse().unwrap());
    }
    for unit in [1.0, 1000.0, 0.001] {
        let (mut fitted, mut refused) = (0, 0);
        for row in shared_rows("data/expected/uk_gev_fits.csv") {
            let maxima: Vec<f64> = stations[&row[0]].iter().map(|x| x * unit).collect();
            let number = |i: usize| row[i].parse::<f64>().unwrap();
            let assert_law = |law: &Gev, first: usize, tolerance: f64| {
                assert_close(law.location() / unit, number(first), tolerance * number(first + 1));
                assert_close(law.scale() / unit, number(first + 1), tolerance * number(first + 1));
                assert_close(law.shape(), number(first + 2), tolerance);
            };
            assert_law(MethodOfLMoments::new().fit(&maxima).unwrap().distribution(), 2, 1e-7);
            let fit = MaximumLikelihood::<Gev>::new().fit(&maxima);
            if row[5].is_empty() {
                assert_error(fit, ErrorKind::NoSolution, "no maximum");
                refused += 1;
                continue;
            }
            let fit = fit.unwrap();
            assert_law(fit.distribution(), 5, 1e-5);
            assert_close(fit.log_likelihood() + number(1) * unit.ln(), number(8), 1e-6);
            fit.intervals(&[2.0, 10.0, 100.0, 1000.0].map(years), level(0.95)).unwrap();
            fitted += 1;
        }
        assert_eq!((fitted, refused), (603, 3));
    }
}
