use crate::{assert_fails, assert_near, number, site};

const EAGLE_CREEK: &str = "docs/data/eagle_creek_daily.csv";

#[test]
fn eagle_creek_shows_both_margins_since_they_differ() {
    let site = site(&format!(
        "markov {EAGLE_CREEK} --threshold 3 --model log --margins joint --replicates 39"
    ));
    // The values of the markov crate's fixture.
    assert_near(&site["log_likelihood"], -702.5898, 1e-6);
    assert_near(&site["dependence"][0], 0.1438, 1e-3);
    assert_near(&site["alternatives"][0]["parameters"]["shape"], 0.55, 0.01);
    assert!(
        site["warnings"][0].as_str().unwrap().contains("two-stage")
            && site["models"][0]["model"] == "alog"
    );
    assert!(
        ["lower", "estimate", "upper"]
            .map(|key| number(&site["alternatives"][0]["return_levels"][2][key]))
            .is_sorted()
    );
    assert_fails(&format!("markov {EAGLE_CREEK} --threshold 900"), 1, "lower the threshold");
    assert_fails("markov docs/data/big_sandy.csv --threshold 900", 1, "continuous record");
}

#[test]
fn a_hydrograph_peaks_at_its_design_flood() {
    let site = site(&format!("hydrograph {EAGLE_CREEK} --return-periods 20"));
    assert_eq!(
        (
            site["forms"].as_array().unwrap().len(),
            site["hydrographs"][15]["mean_over_peak"].as_f64()
        ),
        (5, Some(1.0))
    );
    assert_near(
        &site["hydrographs"][15]["synthetic_20"],
        number(&site["qdf"][0]["mean_flow"]),
        1e-12,
    );
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn an_irregular_record_needs_a_step() {
    assert_fails("markov ../shared/data/ardieres.csv --threshold 3", 1, "--step");
    assert!(site("markov ../shared/data/ardieres.csv --threshold 3 --step 1 --replicates 0")["extremal_index"].is_number());
}
