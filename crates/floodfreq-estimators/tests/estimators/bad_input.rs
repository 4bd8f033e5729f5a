use floodfreq_core::{Error, ErrorKind, FrequencyCurve, ReturnPeriod, Uncertainty, Warning};
use floodfreq_distributions::*;
use floodfreq_estimators::*;

use crate::{example, level, years};

#[track_caller]
pub fn assert_error<T: std::fmt::Debug>(
    result: Result<T, Error>,
    kind: ErrorKind,
    words: &str,
) -> Error {
    let error = result.unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    assert!(error.to_string().contains(words), "{error}");
    error
}

#[test]
fn an_unusable_sample_is_an_error_that_names_the_cause() {
    let cases: [(&[f64], _, _); 8] = [
        (&[], ErrorKind::TooFewValues, "empty"),
        (&[1.0], ErrorKind::TooFewValues, "one value"),
        (&[1.0, 2.0], ErrorKind::TooFewValues, "at least 3"),
        (&[4.0; 9], ErrorKind::InvalidData, "constant"),
        (&[1.0, f64::NAN, 2.0], ErrorKind::InvalidData, "value 2 of the sample is NaN"),
        (&[1.0, 2.0, f64::INFINITY], ErrorKind::InvalidData, "value 3 of the sample is inf"),
        (&[1.0, 2.0, 1e300], ErrorKind::InvalidData, "too large"),
        (&[1e-300, 2e-300, 4e-300], ErrorKind::InvalidData, "span only"),
    ];
    for (maxima, kind, words) in cases {
        assert_error(MethodOfLMoments::<Gev>::new().fit(maxima), kind, words);
        assert_error(MethodOfMoments::<Gev>::new().fit(maxima), kind, words);
        assert_error(MaximumLikelihood::<Gev>::new().fit(maxima), kind, words);
    }
}

#[test]
fn a_likelihood_with_no_maximum_is_an_error_that_a_prior_mends() {
    let bounded = [10.0, 50.0, 80.0, 95.0, 99.0, 99.5, 100.0];
    let tied = [10.0, 10.0, 10.0, 10.0, 11.0, 12.0, 15.0, 30.0, 90.0];
    for (maxima, cause) in [(&bounded[..], "upper bound"), (&tied[..], "tied")] {
        let error =
            assert_error(MaximumLikelihood::<Gev>::new().fit(maxima), ErrorKind::NoSolution, cause);
        assert!(error.to_string().contains("L-moments or add a shape prior"));
        let fit = MaximumLikelihood::new()
            .with_shape_prior(ShapePrior::martins_stedinger())
            .fit(maxima)
            .unwrap();
        assert!(fit.return_level(years(100.0)) < 300.0);
    }
}

#[test]
fn zero_flows_are_fitted_with_a_warning_or_named_in_an_error() {
    let mut maxima = example("big_sandy");
    maxima.extend([0.0, 0.0]);
    let zeros = [Warning::ZeroFlows { count: 2 }];
    assert_eq!(MaximumLikelihood::<Gev>::new().fit(&maxima).unwrap().warnings(), zeros);
    let error = assert_error(
        MethodOfLMoments::<LogPearson3>::new().fit(&maxima),
        ErrorKind::InvalidData,
        "2 are zero",
    );
    assert_eq!(error.warnings(), zeros);
}

#[test]
fn a_bound_that_excludes_a_flood_is_a_warning() {
    let fit = MethodOfLMoments::<Gev>::new()
        .fit(&[10.0, 60.0, 88.0, 89.0, 90.0, 91.0, 92.0, 110.0])
        .unwrap();
    let bound = fit.distribution().isf(0.0);
    assert_eq!(fit.warnings(), [Warning::BoundExcludesObservation { bound, observation: 110.0 }]);
    assert_eq!(fit.log_likelihood(), f64::NEG_INFINITY);
}

#[test]
fn impossible_l_moment_ratios_name_the_bound() {
    let heavy = [1.0, 9.0, 9.5, 10.0, 10.2, 10.5, 11.0, 25.0];
    assert_error(MethodOfLMoments::<Kappa>::new().fit(&heavy), ErrorKind::NoSolution, "logistic");
    assert_error(
        MethodOfLMoments::<Gev>::new().fit(&[1.0, 1.0, 1.0, 5.0]),
        ErrorKind::NoSolution,
        "L-skewness",
    );
}

#[test]
fn an_interval_that_does_not_apply_is_an_error() {
    let fit = MethodOfLMoments::<Gev>::new().fit(&example("big_sandy")).unwrap();
    let interval = |fit: &dyn Uncertainty| fit.interval(years(100.0), level(0.9));
    assert_error(fit.covariance(), ErrorKind::Unsupported, "maximum likelihood");
    assert_error(
        interval(&fit.clone().with_interval_method(IntervalMethod::Profile)),
        ErrorKind::Unsupported,
        "bootstrap",
    );
    assert_error(
        interval(&fit.clone().with_replicates(Replicates::new(18).unwrap())),
        ErrorKind::InvalidArgument,
        "at least 19",
    );
    assert_error(
        fit.interval(ReturnPeriod::from_exceedance(0.0), level(0.9)),
        ErrorKind::InvalidArgument,
        "inf years",
    );
    let cancelled = Replicates::default().with_progress(|_, _| std::ops::ControlFlow::Break(()));
    assert_error(interval(&fit.with_replicates(cancelled)), ErrorKind::Cancelled, "cancelled");
}

#[test]
fn logarithms_refuse_plotting_position_l_moments() {
    let estimator =
        MethodOfLMoments::<LogPearson3>::new().with_plotting_position(PlottingPosition::LANDWEHR);
    let error = estimator.fit(&[3.0, 5.0, 8.0, 13.0, 21.0]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
}
