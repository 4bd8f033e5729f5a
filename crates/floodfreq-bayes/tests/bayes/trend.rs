use floodfreq_bayes::TrendPosterior;
use floodfreq_core::{FrequencyCurve, ReturnPeriod};
use floodfreq_distributions::{Continuous, Gev};
use floodfreq_estimators::{ShapePrior, Trend};
use floodfreq_numerics::random::stream;
use floodfreq_samplers::Sampler;
use ndarray::{Array1, Axis, s};

#[test]
fn a_long_record_gives_the_normal_law_of_the_likelihood() {
    let years = Array1::range(1000.0, 2000.0, 1.0);
    let maxima = Array1::from(Gev::new(100.0, 20.0, 0.1).unwrap().draw(&mut stream(1, 0), 1000))
        + 0.05 * &years;
    let rows = years.view().insert_axis(Axis(1));
    let fit = Trend::new(rows).with_location(&[0]).fit_maxima(&maxima).unwrap();
    let posterior = TrendPosterior::new(
        &fit,
        ShapePrior::normal(0.0, 0.3).unwrap(),
        &Sampler::new().with_effective_draws(2000),
    )
    .unwrap();
    for (i, (estimate, variance)) in
        fit.coefficients().iter().zip(fit.covariance().unwrap().diag()).enumerate()
    {
        let summary = posterior.coefficient(i).unwrap();
        assert!((summary.mean() - estimate).abs() < 0.25 * variance.sqrt(), "{i}");
        assert!((summary.sd() / variance.sqrt() - 1.0).abs() < 0.08, "{i}");
    }
    // Over one year, the risk of the median level has the period's probability for its median.
    let level = posterior.at(&[1999.0]).unwrap().return_level(ReturnPeriod::annual(50.0).unwrap());
    assert!(
        (posterior.risk(level, rows.slice(s![999.., ..])).unwrap().median() - 0.02).abs() < 1e-5
    );
    assert!(posterior.coefficient(4).is_err() && posterior.warnings().is_empty());
}
