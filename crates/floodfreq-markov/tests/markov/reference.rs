use floodfreq_core::Warning;
use floodfreq_distributions::Continuous;
use floodfreq_markov::*;
use serde_json::Value;

use crate::assert_close;

pub fn series(text: &str) -> Series {
    Series::new(
        &text
            .lines()
            .skip(1)
            .map(|line| line.rsplit(',').next().unwrap().parse().unwrap())
            .collect::<Vec<f64>>(),
        365.25,
    )
    .unwrap()
}

pub fn eagle_creek() -> Series {
    series(include_str!("../fixtures/eagle_creek_daily.csv"))
}

fn model(case: &Value) -> Bivariate {
    let model = Model::ALL.into_iter().find(|model| case["model"] == model.to_string()).unwrap();
    Bivariate::new(model, &serde_json::from_value::<Vec<f64>>(case["dependence"].clone()).unwrap())
        .unwrap()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn check_fits(series: &Series, reference: &Value) {
    let threshold = number(&reference["threshold"]);
    assert_close(
        series.extremal_index(threshold).unwrap(),
        number(&reference["intervals_extremal_index"]),
        1e-9,
        threshold,
    );
    let fits = MarkovChain::new(Model::Log, threshold).rank(series);
    assert!(fits.is_sorted_by_key(|(_, fit)| fit.as_ref().unwrap().aic()));
    for case in reference["fits"].as_array().unwrap() {
        let fit = fits
            .iter()
            .find(|(model, _)| case["model"] == model.to_string())
            .unwrap()
            .1
            .as_ref()
            .unwrap();
        assert!(
            fit.log_likelihood() > number(&case["log_likelihood"]) - 0.01,
            "{fit:?} {} {case}",
            fit.log_likelihood()
        );
    }
}

#[test]
fn exponents_likelihoods_and_fits_agree_with_the_reference() {
    let reference: Value = serde_json::from_str(include_str!("../fixtures/markov.json")).unwrap();
    for case in reference["exponent"].as_array().unwrap() {
        for (i, got) in
            model(case).exponent(number(&case["x"]), number(&case["y"])).into_iter().enumerate()
        {
            let want = number(&case["v_v1_v2_v12"][i]);
            assert_close(got, want, 1e-9 * want.abs(), case);
        }
    }
    for case in reference["log_likelihood"].as_array().unwrap() {
        let got = MarkovChain::new(model(case).model(), 3.0).log_likelihood(
            &eagle_creek(),
            number(&case["scale"]),
            number(&case["shape"]),
            &model(case),
        );
        assert_close(
            got.unwrap(),
            number(&case["value"]),
            1e-9 * number(&case["value"]).abs(),
            case,
        );
    }
    check_fits(&eagle_creek(), &reference);
}

#[test]
fn eagle_creek_warns_of_its_boundary_and_its_margins() {
    let joint = MarkovChain::new(Model::Alog, 3.0).fit(&eagle_creek()).unwrap();
    assert!(matches!(
        joint.warnings(),
        [
            Warning::EstimateOnBoundary,
            Warning::MarginsDisagree { .. },
            Warning::InfiniteMean { .. }
        ]
    ));
    assert_eq!(
        joint.standard_errors().unwrap().iter().map(Option::is_some).collect::<Vec<_>>(),
        [true, true, true, false, true]
    );
    let two_stage = MarkovChain::new(Model::Log, 3.0)
        .with_margins(Margins::TwoStage)
        .fit(&eagle_creek())
        .unwrap();
    assert_close(two_stage.exceedance_distribution().shape(), 0.55, 0.005, &two_stage);
    assert_eq!(two_stage.warnings(), []);
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn the_thames_reaches_every_maximum() {
    let read = |name: &str| {
        std::fs::read_to_string(format!(
            "{}/../../../shared/data/{name}",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap()
    };
    check_fits(
        &series(&read("thames_daily.csv")),
        &serde_json::from_str(&read("expected/thames_markov.json")).unwrap(),
    );
}
