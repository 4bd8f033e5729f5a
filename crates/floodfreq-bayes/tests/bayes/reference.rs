use floodfreq_bayes::*;
use floodfreq_core::FrequencyCurve;
use floodfreq_distributions::{Continuous, Gpd};
use floodfreq_samplers::{Sampler, Summary};
use floodfreq_series::Peaks;
use ndarray::Array2;
use serde_json::Value;

use crate::{assert_close, big_sandy, rows, shape_sd, years};

/// The references' own error, as a share of the posterior standard deviation.
const OWN_ERROR: f64 = 0.005;

fn cases(json: &str) -> Vec<Value> {
    serde_json::from_str::<Value>(json).unwrap()["cases"].as_array().unwrap().clone()
}

fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().map_or_else(
        || value.as_f64().into_iter().collect(),
        |items| items.iter().flat_map(numbers).collect(),
    )
}

/// Every statistic is within four Monte Carlo standard errors, plus the reference's own error.
fn check(summary: &Summary, want: &Value, context: impl std::fmt::Debug) {
    let (mean, sd) = (summary.mean(), summary.sd());
    for (name, want) in want.as_object().unwrap() {
        let (got, error) = match name.as_str() {
            "mode" => continue,
            "mean" => (mean, summary.standard_error()),
            "sd" => {
                let squares: Vec<f64> =
                    summary.values().iter().map(|x| (x - mean).powi(2)).collect();
                (
                    sd,
                    Summary::new(ndarray::aview1(&squares).insert_axis(ndarray::Axis(0)))
                        .unwrap()
                        .standard_error()
                        / (2.0 * sd),
                )
            }
            _ => name[1..]
                .parse()
                .map(|p| (summary.quantile(p), summary.quantile_standard_error(p)))
                .unwrap(),
        };
        assert_close(got, want.as_f64().unwrap(), 4.0 * error + OWN_ERROR * sd, (&context, name));
    }
}

fn evidence(maxima: &[f64], case: &Value) -> Evidence {
    let gauged = Evidence::from_maxima(maxima).unwrap();
    let (threshold, length) = (numbers(&case["threshold"]), numbers(&case["years"]));
    if threshold.is_empty() {
        return gauged;
    }
    let (exact, bounds) = (numbers(&case["floods"]), numbers(&case["intervals"]));
    let floods = exact
        .into_iter()
        .map(Flood::Exact)
        .chain(bounds.chunks(2).map(|pair| Flood::Between(pair[0], pair[1])));
    let period = match case["count"].as_u64() {
        Some(count) => PerceptionPeriod::from_count(threshold[0], length[0], count as usize),
        None => PerceptionPeriod::from_floods(threshold[0], length[0], floods),
    };
    let period =
        period.unwrap().with_uncertain_threshold(*threshold.get(1).unwrap_or(&0.0)).unwrap();
    gauged
        .with_period(period.with_uncertain_years(length[0]..=length[length.len() - 1]).unwrap())
        .unwrap()
}

fn check_posterior(posterior: &Posterior, want: &Value, model: &Value) {
    assert_eq!(posterior.warnings(), [], "{model}");
    let mode = posterior.mode().unwrap();
    for (name, want) in want.as_object().unwrap() {
        let summary = match name.as_str() {
            "shape" => posterior.parameter(Parameter::Shape),
            "threshold" => posterior.parameter(Parameter::Threshold(0)),
            "years" => posterior.parameter(Parameter::Years(0)),
            _ => posterior.level(years(name[1..].parse().unwrap())),
        };
        check(&summary.unwrap(), want, (model, name));
        match (want["mode"].as_f64(), name.strip_prefix('q')) {
            (Some(want), Some(period)) => assert_close(
                mode.return_level(years(period.parse().unwrap())),
                want,
                1e-3 * want,
                model,
            ),
            (Some(want), None) if name == "shape" => {
                assert_close(mode.shape(), want, 1e-3 * want.abs(), model)
            }
            _ => {}
        }
    }
}

#[test]
fn big_sandy_has_its_reference_posterior_in_every_model() {
    for case in cases(include_str!("../fixtures/historical.json")) {
        let bayes = Bayes::new(Family::Gev)
            .with_prior(shape_sd(0.2))
            .with_sampler(Sampler::new().with_effective_draws(30_000));
        check_posterior(
            &bayes.fit_evidence(&evidence(&big_sandy(), &case)).unwrap(),
            &case["posterior"],
            &case["model"],
        );
    }
}

#[test]
fn regional_priors_give_the_reference_posterior_and_mass() {
    for case in cases(include_str!("../fixtures/regional_bayes.json")) {
        let (mean, sd) = (
            numbers(&case["prior_mean"]),
            numbers(&case["prior_variance"]).into_iter().map(f64::sqrt).collect::<Vec<_>>(),
        );
        let [location, scale] = [0, 1].map(|i| Marginal::lognormal(mean[i], sd[i]).unwrap());
        let independent =
            Independent::new(location, scale, Marginal::normal(mean[2], sd[2]).unwrap());
        let covariance =
            std::array::from_fn(|i| std::array::from_fn(|j| f64::from(i == j) * sd[i] * sd[i]));
        let joint = MultivariateNormal::new([mean[0], mean[1], mean[2]], covariance)
            .unwrap()
            .on_log_location();
        let [shape, mass] = ["fixed_shape", "prior_mass"].map(|key| case[key].as_f64().unwrap());
        let bayes = Bayes::new(Family::GpdWithLocation);
        let evidence =
            Evidence::from_peaks(&Peaks::new(&numbers(&case["peaks"]), 0.0, 10.0).unwrap())
                .unwrap();
        for bayes in [
            bayes.clone().with_prior(WithPointMass::new(independent, shape, mass).unwrap()),
            bayes.with_prior(WithPointMass::new(joint, shape, mass).unwrap()),
        ] {
            let posterior = bayes.fit_evidence(&evidence).unwrap();
            assert_eq!(posterior.warnings(), []);
            let on_mass = posterior.point_mass().unwrap();
            assert_close(
                on_mass.mean(),
                case["posterior_mass"].as_f64().unwrap(),
                4.0 * on_mass.standard_error() + 0.001,
                mass,
            );
            for (name, parameter) in [
                ("location", Parameter::Location),
                ("scale", Parameter::Scale),
                ("shape", Parameter::Shape),
            ] {
                check(&posterior.parameter(parameter).unwrap(), &case[name], (mass, name));
            }
            for (name, p) in [("quantile95", 0.95), ("quantile995", 0.995)] {
                let quantiles = posterior.draws().map_axis(ndarray::Axis(2), |draw| {
                    Gpd::new(draw[0], draw[1], draw[2]).unwrap().quantile(p)
                });
                check(&Summary::new(quantiles.view()).unwrap(), &case[name], (mass, name));
            }
        }
    }
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn beaucaire_has_its_reference_posteriors_and_printed_floods() {
    let read = |name: &str| {
        std::fs::read_to_string(format!(
            "{}/../../../shared/data/{name}",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap()
    };
    let (maxima, realisations) =
        (rows(&read("beaucaire_annual_maxima.csv")), rows(&read("beaucaire_realisations.csv")));
    let printed = [
        11_451.0, 11_076.0, 11_132.0, 11_302.0, 11_517.0, 11_147.0, 10_977.0, 11_438.0, 10_975.0,
        11_336.0, 11_118.0,
    ];
    for (case, printed) in cases(&read("expected/beaucaire.json")).iter().zip(printed) {
        let skipped = case["first_systematic_year"].as_u64().unwrap() as usize - 1816;
        let evidence =
            evidence(&maxima[skipped..].iter().map(|row| row[1]).collect::<Vec<_>>(), case);
        let bayes = Bayes::new(Family::Gev).with_prior(shape_sd(0.3));
        let posterior = bayes.fit_evidence(&evidence).unwrap();
        check_posterior(&posterior, &case["posterior"], &case["model"]);
        assert_close(
            posterior.mode().unwrap().return_level(years(100.0)),
            printed,
            0.04 * printed,
            &case["model"],
        );
        let versions = Array2::from_shape_fn([500, maxima.len() - skipped], |(i, j)| {
            realisations[skipped + j][1 + i]
        });
        check_posterior(
            &bayes.fit_realisations(&evidence, versions.view()).unwrap(),
            &case["pooled_over_realisations"],
            &case["model"],
        );
    }
}
