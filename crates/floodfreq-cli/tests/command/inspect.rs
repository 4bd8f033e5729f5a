use crate::{assert_near, run_on, site};

#[test]
fn a_short_record_is_described_without_tests() {
    let outcome = run_on(
        "inspect - --format json",
        "date,flow\n2001-01-01,4\n2001-01-02,9\n2001-01-03,Ice\n2001-01-04,2\n",
    );
    let site = &outcome.json()["sites"][0];
    assert_eq!(
        (outcome.status, site["values"].as_u64(), site["max"].as_f64()),
        (0, Some(3), Some(9.0))
    );
    assert_eq!(
        (site["gaps"][0]["from"].as_str(), site["incomplete_years"][0].as_u64()),
        (Some("2001-01-03"), Some(2001))
    );
    assert!(site["tests"]["pettitt"]["p_value"].is_null());
}

#[test]
fn the_tests_take_the_years_in_order() {
    let outcome = run_on(
        "inspect - --format json",
        "year,flow\n2004,16\n2001,10\n2003,14\n2002,12\n2005,18\n",
    );
    assert_near(
        &outcome.json()["sites"][0]["tests"]["mann_kendall"]["z"],
        9.0 / (50.0f64 / 3.0).sqrt(),
        1e-12,
    );
    assert_near(&outcome.json()["sites"][0]["tests"]["mann_kendall"]["sen_slope"], 2.0, 1e-12);
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn beaucaire_is_homogeneous() {
    let tests = site("inspect ../shared/data/beaucaire_annual_maxima.csv")["tests"].take();
    assert_near(&tests["pettitt"]["p_value"], 0.15, 0.033);
    assert_near(&tests["mann_kendall"]["p_value"], 0.41, 0.012);
    assert_eq!(tests["segmentation"]["segments"], 1);
}

#[test]
fn a_suggested_threshold_whose_fit_has_no_mean_has_a_warning() {
    let warnings = site("inspect docs/data/eagle_creek_daily.csv")["warnings"].to_string();
    assert!(warnings.contains("at the suggested threshold: the fitted shape 1."), "{warnings}");
}
