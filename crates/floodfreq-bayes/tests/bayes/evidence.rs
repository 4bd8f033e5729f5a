use floodfreq_bayes::*;
use floodfreq_core::{Confidence, ErrorKind, FrequencyCurve, Result, Uncertainty};
use floodfreq_distributions::{Continuous, Gev, Gumbel};
use floodfreq_estimators::{GpdMethod, MaximumLikelihood, PlottingPosition, ShapePrior};
use floodfreq_samplers::Sampler;
use floodfreq_series::Peaks;

use crate::{assert_close, big_sandy, years};

fn with_history(gauged: Evidence) -> Evidence {
    let floods =
        [Flood::Exact(25_000.0), Flood::Between(17_000.0, 23_000.0), Flood::Above(19_000.0)];
    let gauged = gauged
        .with_flood(Flood::Below(4000.0))
        .unwrap()
        .with_flood(Flood::Between(5000.0, 9000.0))
        .unwrap();
    let recent =
        gauged.with_period(PerceptionPeriod::from_floods(18_000.0, 40.0, floods).unwrap()).unwrap();
    recent.with_period(PerceptionPeriod::from_count(30_000.0, 150.0, 1).unwrap()).unwrap()
}

#[test]
fn the_mode_under_a_flat_prior_is_the_maximum_likelihood_fit() {
    let maxima = with_history(Evidence::from_maxima(&big_sandy()).unwrap());
    let peaks = with_history(
        Evidence::from_peaks(&Peaks::new(&big_sandy(), 3000.0, 30.0).unwrap()).unwrap(),
    );
    let fits = [
        (Family::Gev, &maxima, MaximumLikelihood::<Gev>::new().fit_evidence(&maxima)),
        (Family::Gumbel, &maxima, MaximumLikelihood::<Gumbel>::new().fit_evidence(&maxima)),
        (Family::Gpd, &peaks, GpdMethod::MaximumLikelihood.fit_evidence(&peaks)),
        (Family::Exponential, &peaks, GpdMethod::Exponential.fit_evidence(&peaks)),
    ];
    for (family, evidence, fit) in fits {
        let (fit, posterior) = (
            fit.unwrap(),
            Bayes::new(family).with_prior(|_: [f64; 3]| 0.0).fit_evidence(evidence).unwrap(),
        );
        for period in [years(5.0), years(200.0)] {
            let want = fit.return_level(period);
            assert_close(posterior.mode().unwrap().return_level(period), want, 1e-5 * want, family);
            let [profile, credible] = [&fit as &dyn Uncertainty, &posterior]
                .map(|curve| curve.interval(period, Confidence::default()).unwrap());
            assert_close(profile.upper(), credible.upper(), 0.15 * want, family);
            assert_close(profile.lower(), credible.lower(), 0.05 * want, family);
        }
    }
}

#[test]
fn the_likelihood_of_evidence_is_the_product_of_its_terms() {
    let fit = MaximumLikelihood::<Gev>::new()
        .fit_evidence(&with_history(Evidence::from_maxima(&big_sandy()).unwrap()))
        .unwrap();
    let law = Gev::new(fit.curve().location(), fit.curve().scale(), fit.curve().shape()).unwrap();
    let f = |x| law.cdf(x);
    let gauged = law.log_likelihood(&big_sandy()) + (f(4000.0) * (f(9000.0) - f(5000.0))).ln();
    let recent =
        f(18_000.0).powi(37) * law.pdf(25_000.0) * (f(23_000.0) - f(18_000.0)) * law.sf(19_000.0);
    assert_close(
        fit.log_likelihood(),
        gauged + (recent * f(30_000.0).powi(149) * law.sf(30_000.0)).ln(),
        1e-9,
        law,
    );
}

#[test]
fn exponential_peaks_have_their_conjugate_posterior_and_predictive() {
    // With the prior 1/σ the scale is inverse gamma, and the rate is gamma.
    let evidence = Evidence::from_peaks(
        &Peaks::new(&[11.0, 12.0, 13.0, 15.0, 19.0, 20.0], 10.0, 4.0).unwrap(),
    )
    .unwrap();
    let posterior = Bayes::new(Family::Exponential)
        .with_prior(Independent::new(Marginal::FLAT, Marginal::LOG_FLAT, Marginal::FLAT))
        .fit_evidence(&evidence)
        .unwrap();
    for (parameter, want) in [(Parameter::Scale, 30.0 / 5.0), (Parameter::Rate, 1.5)] {
        let summary = posterior.parameter(parameter).unwrap();
        assert_close(summary.mean(), want, 4.0 * summary.standard_error(), parameter);
    }
    let predictive = posterior.predictive();
    assert_close(
        predictive.return_period(70.0).rate(),
        1.5 * (30.0f64 / 90.0).powi(6),
        3e-4,
        "predictive",
    );
    assert_close(
        predictive.return_period(predictive.return_level(years(100.0))).years(),
        100.0,
        1e-5,
        "inverse",
    );
    assert_close(
        posterior.return_period(posterior.return_level(years(100.0))).years(),
        100.0,
        0.1,
        "median",
    );
}

#[test]
fn with_no_data_the_posterior_is_the_prior() {
    let prior = Independent::new(
        Marginal::uniform(90.0, 110.0).unwrap(),
        Marginal::lognormal(3.0, 0.2).unwrap(),
        ShapePrior::martins_stedinger(),
    );
    let posterior = Bayes::new(Family::Gev)
        .with_prior(prior)
        .fit_evidence(&Evidence::from_maxima(&[]).unwrap())
        .unwrap();
    for (parameter, want) in
        [(Parameter::Location, 100.0), (Parameter::Scale, 3.02f64.exp()), (Parameter::Shape, 0.1)]
    {
        let summary = posterior.parameter(parameter).unwrap();
        assert_close(summary.mean(), want, 4.0 * summary.standard_error(), parameter);
    }
}

#[test]
fn a_posterior_follows_the_unit() {
    let median = |unit: f64| {
        let evidence =
            Evidence::from_maxima(&big_sandy().iter().map(|x| x * unit).collect::<Vec<_>>())
                .unwrap();
        Bayes::new(Family::Gev)
            .with_sampler(Sampler::new().with_draws(500))
            .fit_evidence(&evidence)
            .unwrap()
            .return_level(years(100.0))
            / unit
    };
    [1e-9, 1e9].into_iter().for_each(|unit| assert_close(median(unit), median(1.0), 0.01, unit));
}

#[test]
fn hirsch_positions_follow_their_formula() {
    let history =
        PerceptionPeriod::from_floods(50.0, 16.0, [Flood::Exact(90.0), Flood::Exact(55.0)])
            .unwrap();
    let evidence =
        Evidence::from_maxima(&[10.0, 20.0, 30.0, 60.0]).unwrap().with_period(history).unwrap();
    let above = [0.5, 1.5, 2.5].map(|rank| rank / 3.0 * 0.15);
    let want = above
        .into_iter()
        .chain([0.5, 1.5, 2.5].map(|rank| 0.15 + 0.85 * rank / 3.0))
        .zip([90.0, 60.0, 55.0, 30.0, 20.0, 10.0]);
    let got = evidence.empirical_periods(PlottingPosition::HAZEN);
    assert_eq!(got.len(), 6);
    for ((flood, period), (exceedance, value)) in got.into_iter().zip(want) {
        assert_eq!(flood, Flood::Exact(value));
        assert_close(period.exceedance(), exceedance, 1e-14, value);
    }
}

#[test]
fn contradictory_evidence_is_an_error_that_names_it() {
    let gauged = || Evidence::from_maxima(&big_sandy())?.with_gauged_years(1930..=1973);
    let period =
        |length, last| Ok(PerceptionPeriod::from_count(18_000.0, length, 3)?.ending_in(last));
    let cases: [(&dyn Fn() -> Result<Evidence>, &str); 6] = [
        (&|| gauged()?.with_period(period(2.0, 1929)?), "more historical floods, 3, than years, 2"),
        (&|| gauged()?.with_period(period(40.0, 1930)?), "overlaps the gauged record in 1930"),
        (
            &|| gauged()?.with_period(period(40.0, 1929)?)?.with_period(period(50.0, 1890)?),
            "1841-1890 and 1890-1929 overlap",
        ),
        (
            &|| {
                gauged()?.with_period(PerceptionPeriod::from_floods(
                    18_000.0,
                    40.0,
                    [Flood::Exact(900.0)],
                )?)
            },
            "of 900 is below its perception threshold",
        ),
        (&|| gauged()?.with_flood(Flood::Between(5.0, 4.0)), "increasing order"),
        (
            &|| Evidence::from_peaks(&Peaks::new(&[3e4], 2e4, 1.0)?)?.with_period(period(9.0, 0)?),
            "below the threshold of the peaks",
        ),
    ];
    for (case, words) in cases {
        let error = case().unwrap_err();
        assert!(
            error.kind() == ErrorKind::InvalidData && error.to_string().contains(words),
            "{error}"
        );
    }
}

#[test]
fn what_cannot_be_sampled_is_an_error() {
    let kind = |bayes: Bayes, values: &[f64]| {
        bayes.fit_evidence(&Evidence::from_maxima(values).unwrap()).unwrap_err().kind()
    };
    assert_eq!(kind(Bayes::new(Family::Gev), &[1.0, 2.0]), ErrorKind::TooFewValues);
    assert_eq!(kind(Bayes::new(Family::Gev), &[1.0; 9]), ErrorKind::InvalidData);
    assert_eq!(kind(Bayes::new(Family::Gpd), &big_sandy()), ErrorKind::InvalidArgument);
    assert_eq!(
        kind(Bayes::new(Family::Gev).with_prior(|_: [f64; 3]| f64::NAN), &big_sandy()),
        ErrorKind::NoSolution
    );
    assert!(WithPointMass::new(Independent::on_shape(Marginal::FLAT), 0.0, 0.5).is_err());
}
