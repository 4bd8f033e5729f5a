//! Every family by likelihood and by Bayes, dry years, and several families at once.

use serde_json::Value;

use crate::{assert_fails, assert_near, number, report, run, run_on, scratch_file, site, text_of};

const BIG_SANDY: &str = "fit docs/data/big_sandy.csv --return-periods 100";
const HISTORY: &str = "--historical-floods docs/data/big_sandy_historical.csv \
    --perception-threshold 18000 --historical-years 40";
const ORESTIMBA_FILE: &str = "crates/floodfreq-cli/tests/fixtures/orestimba_zeros.csv";

fn orestimba(options: &str) -> Value {
    site(&format!("fit {ORESTIMBA_FILE} --return-periods 100 {options}"))
}

fn century(of: &Value) -> &Value {
    &of["return_levels"][0]["estimate"]
}

fn has(of: &Value, kind: &str) -> bool {
    of["warning_kinds"].as_array().unwrap().iter().any(|own| own == kind)
}

/// Orestimba's rows, each with its flow.
fn orestimba_rows() -> Vec<(String, f64)> {
    let row = |line: &str| (line.to_owned(), line.split_once(',').unwrap().1.parse().unwrap());
    text_of(ORESTIMBA_FILE).lines().skip(1).map(row).collect()
}

#[test]
fn each_family_takes_history_by_likelihood_and_by_bayes() {
    for (family, expected) in
        [("glo", 31156.68), ("gno", 24576.75), ("pe3", 22298.47), ("lp3", 23996.39)]
    {
        let command = format!("{BIG_SANDY} {HISTORY} --distribution {family}");
        assert_near(century(&site(&format!("{command} --method mle"))), expected, 1e-5);
        let posterior = site(&format!("{command} --effective-draws 1000"));
        assert_near(century(&posterior), expected, 0.12);
    }
}

#[test]
fn low_outliers_are_censored() {
    let fit = orestimba("--low-outliers 782 --distribution lp3");
    assert_eq!(fit["low_outliers"], serde_json::json!({ "count": 30, "threshold": 782.0 }));
    assert_eq!(fit["n"], 82);
    assert_near(century(&fit), 10811.68, 1e-5);
    assert_near(&fit["aic"], 6.0 + 2.0 * 516.9762144, 1e-8);
    assert!(has(
        &site(&format!("fit {ORESTIMBA_FILE} --low-outliers 782 --return-periods 1.5")),
        "among_low_outliers"
    ));

    let command = format!("fit {ORESTIMBA_FILE} --low-outliers");
    assert_fails(&format!("{command} 782 --distribution pe3"), 1, "no maximum");
    assert_fails(&format!("{command} 782 --method lmom"), 2, "--low-outliers needs --method mle");
    assert_fails(&format!("{command} 782 --threshold 900 --years 82"), 2, "annual maxima");
    assert_fails(&format!("{command} 1e9"), 1, "give a lower --low-outliers");
    assert_fails(&format!("{command} nan"), 2, "must be a flow");
}

#[test]
fn dry_years_are_censored_unless_they_are_to_be_ordinary() {
    let bayes = "--method bayes --effective-draws 4000";
    let (censored, ordinary) =
        (orestimba(bayes), orestimba(&format!("{bayes} --low-outliers none")));
    assert_eq!(censored["low_outliers"], serde_json::json!({ "count": 12, "threshold": 4.0 }));
    assert!(has(&censored, "zero_flows") && ordinary["low_outliers"].is_null());
    assert_near(century(&ordinary), 35_550.0, 0.05);
    assert!(number(century(&censored)) < 0.5 * 35_550.0);
    assert_eq!(century(&orestimba("--method mle")), century(&orestimba("--low-outliers 4")));
    assert!(has(&orestimba("--method mle --interval parametric"), "option_ignored"));

    let sea_levels = run_on(
        "fit - --method mle --format json",
        "level\n-0.2\n0\n0.3\n-0.1\n0.5\n0.1\n0.9\n0.2\n",
    );
    assert!(sea_levels.json()["sites"][0]["low_outliers"].is_null() && sea_levels.status == 0);
}

#[test]
fn a_fit_by_moments_gives_dry_years_a_mass_of_their_own() {
    let options = "--distribution lp3 --method mom --interval none";
    let wet: String = orestimba_rows()
        .iter()
        .filter(|row| row.1 > 0.0)
        .map(|row| format!("{}\n", row.0))
        .collect();
    let period = 100.0 * 70.0 / 82.0;
    let of_wet = run_on(
        &format!("fit - {options} --return-periods {period} --format json"),
        &format!("year,flow\n{wet}"),
    );
    let fit = orestimba(options);
    assert_near(century(&fit), number(century(&of_wet.json()["sites"][0])), 1e-12);
    assert!(
        fit["dry_years"] == 12
            && fit["n"] == 82
            && has(&fit, "zero_flows")
            && !has(&fit, "poor_fit")
    );
    assert_fails(&format!("fit {ORESTIMBA_FILE} {options} --low-outliers none"), 1, "12 are zero");
}

#[test]
fn realisations_of_a_record_with_dry_years_lose_the_same_years() {
    let rows: String =
        orestimba_rows().iter().map(|(line, flow)| format!("{line},{flow}\n")).collect();
    let versions = scratch_file("dry_versions.csv", &format!("year,a,b\n{rows}"));
    let bayes = "--method bayes --effective-draws 4000";
    let fit = orestimba(&format!("{bayes} --realisations {versions}"));
    assert_near(century(&fit), number(century(&orestimba(bayes))), 0.04);
}

#[test]
fn several_families_stand_side_by_side() {
    let log_likelihoods = [-414.8658687, -415.1933307, -414.4646773, -414.3238199];
    let command = format!("{BIG_SANDY} --distribution gev,glo,gno,lp3 --replicates 199");
    for method in ["lmom", "mle"] {
        let fit = site(&format!("{command} --method {method}"));
        let total: f64 = log_likelihoods.iter().map(|own| f64::exp(own + 414.0)).sum();
        for (candidate, own) in fit["candidates"].as_array().unwrap().iter().zip(log_likelihoods) {
            let family = candidate["distribution"].as_str().unwrap();
            let alone = site(&format!(
                "{BIG_SANDY} --distribution {family} --method {method} --replicates 199"
            ));
            assert_eq!(candidate["return_levels"], alone["return_levels"]);
            assert_eq!(candidate["parameters"], alone["parameters"]);
            assert_near(&candidate["aic"], 6.0 - 2.0 * own, 1e-8);
            assert_near(&candidate["weight"], f64::exp(own + 414.0) / total, 1e-5);
            assert!(number(&candidate["p_value"]) > 0.1);
        }
        assert_eq!(fit["return_levels"], fit["candidates"][0]["return_levels"]);
    }
    let fit = site(&command);
    // A GLO by L-moments has the record's L-skewness as its shape.
    assert_near(
        &fit["l_moment_ratios"]["t3"],
        number(&fit["candidates"][1]["parameters"]["shape"]),
        1e-12,
    );
    let table = run(&command).stdout;
    assert!(table.lines().any(|line| line.split_whitespace().eq([
        "distribution",
        "gev",
        "glo",
        "gno",
        "lp3"
    ])));
    let csv = run(&format!("{command} --format csv")).stdout;
    assert!(csv.lines().count() == 6 && csv.contains("candidate_estimate"));
}

#[test]
fn the_average_is_a_curve_like_any_other() {
    let whole = report(&format!("{BIG_SANDY} --average --method mle --replicates 19"));
    let fit = &whole["sites"][0];
    assert_eq!(whole["distribution"], "average");
    let candidates = fit["candidates"].as_array().unwrap();
    let mean: f64 =
        candidates.iter().map(|own| number(&own["weight"]) * number(century(own))).sum();
    assert_near(century(fit), mean, 1e-12);
    let upper = number(&fit["return_levels"][0]["upper"]);
    let rarity =
        site(&format!("{BIG_SANDY} --average --method mle --replicates 19 --flow {mean},{upper}"));
    assert_near(&rarity["rarity"][0]["return_period"], 100.0, 1e-8);
    assert_near(&rarity["rarity"][1]["lower"], 100.0, 1e-5);
}

#[test]
fn a_curve_that_rules_out_the_largest_flood_has_no_weight() {
    // A few trickles give the logarithms so low a skew that their law ends below the flood of 17,000.
    let record = text_of("docs/data/big_sandy.csv") + "1974,2\n1975,10\n1976,40\n";
    let file = scratch_file("trickles.csv", &record);
    let fit = site(&format!("fit {file} --average --replicates 19 --flow 17000"));
    let lp3 = &fit["candidates"][3];
    assert!(has(lp3, "bound_excludes_observation") && lp3["weight"].is_null());
    assert!(fit["warnings"].to_string().contains("rules out the largest flood"));
    assert!((20.0..200.0).contains(&number(&fit["rarity"][0]["return_period"])));
}

#[test]
fn a_family_with_no_fit_is_named_and_has_no_weight() {
    let options = "--low-outliers 782 --replicates 19 --distribution";
    let fit = orestimba(&format!("{options} pe3,lp3 --average"));
    assert!(
        fit["candidates"][0]["error"].as_str().unwrap().contains("no maximum")
            && has(&fit, "unavailable")
    );
    assert_near(century(&fit), 10811.68, 1e-5);
    assert_fails(&format!("fit {ORESTIMBA_FILE} {options} pe3,lp3"), 1, "named first");
    for (options, words) in [
        ("gev,gev", "twice"),
        ("gev --average", "several families"),
        ("gev,kappa --average", "has none"),
        ("gev,gradex", "beside other families"),
        ("gev,glo --method mle --shape-prior 0,0.1", "for one family"),
        ("gev,glo --location-covariate year", "one family"),
    ] {
        assert_fails(&format!("{BIG_SANDY} --distribution {options}"), 2, words);
    }
}

#[test]
fn the_modified_interval_raises_the_upper_limit_or_says_that_it_cannot() {
    let upper = |fit: &Value| number(&fit["return_levels"][0]["upper"]);
    let [plain, modified] = ["profile", "modified"]
        .map(|name| site(&format!("{BIG_SANDY} --method mle --interval {name}")));
    assert!(upper(&modified) > upper(&plain) && modified["interval"] == "modified");
    assert!(has(
        &site(&format!("{BIG_SANDY} {HISTORY} --method mle --interval modified")),
        "unmodified_profile"
    ));
    assert_fails(
        &format!("{BIG_SANDY} --method lmom --interval modified"),
        2,
        "needs --method mle",
    );
}
