//! `--flow`, and what a report says of itself.

use serde_json::json;

use crate::{assert_near, number, report, run, site};

const BIG_SANDY: &str = "fit docs/data/big_sandy.csv";
const EAGLE_CREEK: &str = "docs/data/eagle_creek_daily.csv";

#[test]
fn the_hundred_year_flood_of_big_sandy_and_its_limit_have_their_periods() {
    let command = format!("{BIG_SANDY} --method mle --level 0.95 --flow 20062,47171");
    let rarity = site(&command)["rarity"].take();
    assert_near(&rarity[0]["return_period"], 100.0, 1e-4);
    assert_near(&rarity[1]["lower"], 100.0, 1e-4);
    let csv = run(&format!("{command} --format csv")).stdout;
    assert!(csv.contains(",rarity_flow,rarity_return_period,rarity_lower,rarity_upper,"));
    assert_eq!(csv.lines().count(), 1 + 9 + 2);
}

#[test]
fn every_curve_inverts_its_own_intervals() {
    let region = "region docs/data/synthetic_region.csv --sites docs/data/synthetic_region_sites.csv --target S01";
    for command in [
        BIG_SANDY.to_owned(),
        format!("{BIG_SANDY} --period-kind recurrence --interval studentised"),
        format!("{BIG_SANDY} --method bayes --effective-draws 1000"),
        format!(
            "{BIG_SANDY} --method mle --historical-years 40 --historical-floods docs/data/big_sandy_historical.csv"
        ),
        format!("{BIG_SANDY} --location-covariate year"),
        format!("fit {EAGLE_CREEK} --threshold 2"),
        format!("fit {EAGLE_CREEK} --threshold 2 --distribution gradex --gradex 80"),
        format!(
            "markov {EAGLE_CREEK} --threshold 3 --model log --margins two-stage --replicates 39"
        ),
        region.to_owned(),
        format!("{region} --method pooled"),
    ] {
        let row = site(&format!("{command} --return-periods 5"))["return_levels"][0].take();
        let flows = format!("--flow {},{},{}", row["estimate"], row["upper"], row["lower"]);
        let rarity = site(&format!("{command} {flows}"))["rarity"].take();
        for (i, key) in ["return_period", "lower", "upper"].into_iter().enumerate() {
            assert!((number(&rarity[i][key]) - 5.0).abs() < 1e-3, "{command}: {rarity}");
        }
    }
}

#[test]
fn a_flow_outside_the_curve_has_no_period_and_a_warning() {
    for (command, kind) in [
        (format!("fit {EAGLE_CREEK} --threshold 5 --flow 4"), "flow_below_threshold"),
        (
            format!(
                "fit {EAGLE_CREEK} --threshold 5 --flow 4 --method bayes --effective-draws 200"
            ),
            "flow_below_threshold",
        ),
        (
            "fit docs/data/ocmulgee_macon.csv --distribution gpd --flow 1e7".to_owned(),
            "flow_beyond_bound",
        ),
    ] {
        let site = site(&command);
        assert!(site["rarity"][0]["return_period"].is_null());
        assert!(site["warning_kinds"].as_array().unwrap().contains(&json!(kind)), "{command}");
    }
}

#[test]
fn a_report_says_what_produced_it() {
    let bayes = report(&format!(
        "{BIG_SANDY} --historical-years 40 --historical-floods docs/data/big_sandy_historical.csv"
    ));
    assert_eq!(bayes["version"], env!("CARGO_PKG_VERSION"));
    for (key, value) in [
        ("file", json!("docs/data/big_sandy.csv")),
        ("method", json!("bayes")),
        ("shape_prior", json!({ "normal": { "mean": 0.0, "sd": 0.3 } })),
        ("seed", json!(0)),
        ("historical_years", json!(40.0)),
        ("replicates", json!(null)),
    ] {
        assert_eq!(bayes["settings"][key], value, "{key}");
    }
    assert_eq!(bayes["sites"][0]["history"][0]["threshold"], 18_500.0);
    assert_eq!(report(&format!("fit {EAGLE_CREEK}"))["settings"]["year_start"], 1);
    assert_eq!(report(&format!("fit {EAGLE_CREEK} --threshold 5"))["settings"]["separation"], 7.0);
    for format in ["table", "csv"] {
        assert!(run(&format!("{BIG_SANDY} --format {format}")).stdout.contains("replicates=1999"));
    }
}
