//! Records and options that would give a wrong flood, were they not checked.

use serde_json::Value;

use crate::{assert_fails, assert_near, number, run, run_on, scratch_file, site, text_of};

const FAULTS: &str = "crates/floodfreq-cli/tests/fixtures";
const BIG_SANDY: &str = "docs/data/big_sandy.csv";
const EAGLE_CREEK: &str = "docs/data/eagle_creek_daily.csv";

/// The text of a site's warning of this kind.
fn warning(site: &Value, kind: &str) -> Option<String> {
    let place = site["warning_kinds"].as_array()?.iter().position(|own| own == kind)?;
    Some(site["warnings"][place].as_str()?.to_owned())
}

#[track_caller]
fn assert_warns(site: &Value, kind: &str, words: &[&str]) {
    let text = warning(site, kind).unwrap_or_else(|| panic!("no {kind} in {}", site["warnings"]));
    assert!(words.iter().all(|word| text.contains(word)), "{text}");
}

/// A site with the one return level of this period.
fn at(years: f64, arguments: &str) -> Value {
    site(&format!("{arguments} --return-periods {years}"))
}

fn estimate(site: &Value) -> &Value {
    &site["return_levels"][0]["estimate"]
}

#[test]
fn a_daily_record_without_dates_is_refused_by_every_command() {
    let file = format!("{FAULTS}/daily_bare.csv");
    for command in ["fit", "fit --method mle", "fit --threshold 5 --years 6", "tail", "extract"] {
        assert_fails(&format!("{command} {file}"), 1, "look like a continuous record");
    }
    assert_warns(&site(&format!("inspect {file}")), "dependent_values", &["dates"]);
    let overruled = at(100.0, &format!("fit {file} --as-given --interval none"));
    assert_near(estimate(&overruled), 16.3, 0.005);
    assert_warns(&overruled, "dependent_values", &[]);
}

#[test]
fn thousands_of_independent_values_fit_in_any_order() {
    use floodfreq::prelude::*;

    let mut stream = floodfreq::numerics::random::stream(1, 0);
    let mut values = Gev::new(100.0, 30.0, 0.1).unwrap().draw(&mut stream, 5000);
    for arrange in
        [|_: &mut [f64]| (), |own: &mut [f64]| own.sort_by(f64::total_cmp), <[f64]>::reverse]
    {
        arrange(&mut values);
        let lines: String = values.iter().map(|value| format!("{value:.4}\n")).collect();
        let outcome = run_on("fit - --interval none", &lines);
        assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""));
    }
}

#[test]
fn calendar_years_are_not_taken_for_a_length() {
    let history = format!(
        "fit {BIG_SANDY} --historical-floods docs/data/big_sandy_historical.csv --perception-threshold 18000"
    );
    assert_fails(
        &format!("{history} --historical-years 1890..1929"),
        1,
        "--historical-period 1890..1929",
    );
    assert_near(
        estimate(&at(100.0, &format!("{history} --historical-period 1890..1929"))),
        25_258.0,
        0.02,
    );

    let history = format!("{history} --method mle");
    assert_warns(&site(&format!("{history} --historical-years 1890")), "length_like_year", &[]);
    assert_fails(
        &format!("{history} --historical-period 1890..1935"),
        1,
        "overlaps the gauged record",
    );
    assert_fails(
        &format!("{history} --historical-period 1900..1929"),
        1,
        "outside --historical-period",
    );
    let count = format!(
        "fit {BIG_SANDY} --perception-threshold 18000 --historical-count 3 --effective-draws 100"
    );
    assert_fails(&format!("{count} --historical-years 1890..1929"), 1, "--historical-period");
    assert_eq!(run(&format!("{count} --historical-years 1890..1929 --as-given")).status, 0);
    assert!(
        warning(&site(&format!("{count} --historical-years 1000..2000")), "length_like_year")
            .is_none()
    );
}

#[test]
fn a_stated_length_does_not_turn_days_into_floods() {
    let arguments = format!("fit {EAGLE_CREEK} --threshold 5 --years 10");
    let separated = at(2.0, &arguments);
    assert_eq!(separated["n"], 13);
    assert_near(estimate(&separated), 15.3, 0.005);
    assert_warns(&separated, "option_ignored", &["--years", "--as-given"]);
    assert_eq!(site(&format!("{arguments} --as-given"))["n"], 124);

    let listed = |years: u32| site(&format!("fit {BIG_SANDY} --threshold 3000 --years {years}"));
    assert_warns(&listed(4), "length_contradicts_dates", &["1930", "1973"]);
    assert_warns(&listed(440), "length_contradicts_dates", &[]);
    assert!(warning(&listed(44), "length_contradicts_dates").is_none());
}

#[test]
fn a_chain_has_joint_margins_only_where_they_can_be_believed() {
    let arguments = format!("markov {EAGLE_CREEK} --threshold 3 --replicates 0");
    let chain = at(100.0, &arguments);
    assert_eq!(chain["margins"], "two-stage");
    assert_near(estimate(&chain), 156.0, 0.03);
    assert_warns(&chain, "two_stage_margins", &["15%"]);
    let peaks = at(100.0, &format!("fit {EAGLE_CREEK} --threshold 3 --method pwu --interval none"));
    assert_eq!(chain["return_levels"][0]["declustered"], *estimate(&peaks));
    assert!(run(&format!("{arguments} --format csv")).stdout.contains(",declustered,"));

    let joint = at(100.0, &format!("{arguments} --margins joint"));
    assert!(number(estimate(&joint)) > 1e7);
    assert_warns(&joint, "methods_disagree", &[]);
}

#[test]
fn a_design_peak_far_from_the_annual_maxima_is_flagged() {
    let peak = |options| site(&format!("hydrograph {EAGLE_CREEK} {options}"));
    assert_warns(&peak("--durations 24,48,72"), "peak_outside_interval", &["34.06", "--durations"]);
    assert!(warning(&peak(""), "peak_outside_interval").is_none());
}

#[test]
fn the_rain_is_read_from_its_own_column() {
    let rows = |row: fn(u32) -> String| (1..=20).map(row).collect::<String>();
    let only = scratch_file(
        "rain_alone.csv",
        &format!("year,mm\n{}", rows(|i| format!("{},{}\n", 2000 + i, 30 + i * i % 17)))
            .replace("mm", "depth"),
    );
    let both = format!(
        "year,discharge,rainfall\n{}",
        rows(|i| format!("{},{},{}\n", 2000 + i, 40 * i, 30 + i * i % 17))
    );
    let unnamed = scratch_file("rain_unnamed.csv", &both.replace("rainfall", "gauge7"));
    let both = scratch_file("rain_and_flow.csv", &both);
    let fit = |rain: &str| {
        site(&format!(
            "fit {EAGLE_CREEK} --threshold 5 --distribution gradex --area 300 --rain-hours 24 --peak-ratio 2 --interval none --rain {rain}"
        ))
    };
    assert_eq!(fit(&both)["parameters"], fit(&only)["parameters"]);
    assert_eq!(
        fit(&format!("{unnamed} --rain-column gauge7"))["parameters"],
        fit(&only)["parameters"]
    );
    assert_warns(&fit(&unnamed), "not_rain", &["discharge", "--rain-column"]);
}

#[test]
fn a_large_flood_of_an_incomplete_year_is_kept() {
    let file = format!("{FAULTS}/gauge_lost.csv");
    let kept = at(100.0, &format!("fit {file}"));
    assert_near(estimate(&kept), 343.0, 0.005);
    assert_warns(&kept, "incomplete_year_kept", &["2013", "310", "143"]);
    assert!(!kept["warnings"].to_string().contains("2016"));
    assert_eq!(site(&format!("extract {file}"))["n"], 20);

    let dropped = at(100.0, &format!("fit {file} --drop-incomplete-years"));
    assert_near(estimate(&dropped), 143.0, 0.005);
    assert_warns(&dropped, "large_flood_dropped", &["2013", "310"]);
    assert_warns(&site(&format!("hydrograph {file} --window 30")), "incomplete_year_kept", &[]);
}

#[test]
fn a_fill_value_is_named_by_every_command() {
    let file = format!("{FAULTS}/fill_999.csv");
    for command in
        ["fit", "fit --threshold 20", "tail", "extract", "inspect", "hydrograph --window 30"]
    {
        assert_warns(&site(&format!("{command} {file}")), "fill_value", &["999", "2005-08-01"]);
    }
    let emptied = scratch_file("fill_emptied.csv", &text_of(&file).replace(",999.0", ","));
    assert_near(estimate(&at(100.0, &format!("fit {emptied}"))), 143.0, 0.01);

    let slipped = scratch_file("slipped_point.csv", &text_of(&file).replace(",999.0", ",1234.0"));
    assert_warns(&site(&format!("fit {slipped}")), "outlier", &["1234", "2005-08-01"]);
}

#[test]
fn a_fill_value_at_one_site_is_named_for_its_region() {
    let region = text_of("docs/data/synthetic_region.csv") + "S02,1900,99999\n";
    let file = scratch_file("region_with_fill.csv", &region);
    for command in ["region --target S01 --simulations 50", "compare"] {
        let stderr = run(&format!("{command} {file}")).stderr;
        assert!(stderr.contains("S02: the value 99999 of 1900"), "{stderr}");
    }
    assert!(
        run(&format!("region {file} --simulations 50"))
            .stderr
            .contains("do not share one growth curve")
    );
}

#[test]
fn a_season_counts_as_a_year() {
    let fit = format!("fit {FAULTS}/seasonal_gauge.csv");
    let maxima = at(2.0, &fit);
    assert_near(estimate(&maxima), 53.8, 0.002);
    assert_warns(&maxima, "seasonal_gauge", &["month 4", "month 9"]);
    let peaks = at(2.0, &format!("{fit} --threshold 20"));
    assert_near(estimate(&peaks), 53.0, 0.002);
    assert_eq!(peaks["warning_kinds"], maxima["warning_kinds"]);

    assert_near(estimate(&at(2.0, &format!("{fit} --threshold 20 --as-given"))), 67.8, 0.002);
    assert_fails(&format!("{fit} --as-given"), 1, "--least-coverage");
}

#[test]
fn a_record_that_cannot_bound_the_tail_says_so() {
    let three_years = format!("{FAULTS}/three_years.csv");
    for arguments in [EAGLE_CREEK, &three_years, &format!("{EAGLE_CREEK} --interval none")] {
        assert_warns(&site(&format!("fit {arguments}")), "short_record", &["bayes", "region"]);
    }
}

#[test]
fn a_trend_is_flagged_unless_it_is_fitted() {
    let fit = format!("fit {FAULTS}/rising_sea.csv");
    assert_warns(&site(&fit), "trend", &["grow", "7.4e-16"]);
    assert!(warning(&site(&format!("{fit} --location-covariate year")), "trend").is_none());
}

#[test]
fn a_covariate_far_outside_the_record_is_flagged() {
    for method in ["mle", "bayes --effective-draws 200"] {
        let fit = |year: u32| {
            site(&format!(
                "fit {BIG_SANDY} --location-covariate year --scale-covariate year --at year={year} --method {method}"
            ))
        };
        let far = fit(2100);
        assert_warns(&far, "covariate_out_of_range", &["2100", "1973"]);
        assert!(
            far["return_levels"].as_array().unwrap().iter().all(|row| number(&row["lower"]) >= 0.0)
        );
        assert!(warning(&fit(1980), "covariate_out_of_range").is_none());
    }
}

#[test]
fn no_river_has_a_negative_flow() {
    let mostly_dry = format!("fit {FAULTS}/mostly_dry.csv --distribution gumbel");
    for (years, arguments) in [
        (1.25, mostly_dry.clone()),
        (2.0, mostly_dry.clone()),
        (2.0, format!("{mostly_dry} --method bayes --effective-draws 200")),
        (1.1, format!("fit {FAULTS}/orestimba_zeros.csv")),
    ] {
        let site = at(years, &arguments);
        assert_eq!([number(estimate(&site)), number(&site["return_levels"][0]["lower"])], [0.0; 2]);
        assert_warns(&site, "no_flow", &[]);
    }
    let sea = run_on(
        "fit - --return-periods 1.1 --format json",
        "-0.3\n0.1\n-0.2\n0.4\n0.0\n-0.5\n0.9\n",
    )
    .json();
    assert!(number(estimate(&sea["sites"][0])) < 0.0);
}

#[test]
fn a_level_below_the_threshold_is_flagged_whatever_the_method() {
    let site =
        at(0.8, &format!("fit {EAGLE_CREEK} --threshold 5 --method lmom --period-kind recurrence"));
    assert!(estimate(&site).is_null());
    assert_warns(&site, "below_threshold", &[]);
}

#[test]
fn every_tail_has_a_default_k_that_works() {
    for file in [BIG_SANDY, "docs/data/ocmulgee_macon.csv"] {
        for tail in ["pareto", "exponential", "generalised"] {
            let methods = ["hill", "zipf", "kernel", "corrected"];
            for method in &methods[..if tail == "generalised" { 3 } else { 4 }] {
                let site = at(100.0, &format!("tail {file} --tail {tail} --method {method}"));
                assert!(number(estimate(&site)) > 0.0, "{file} {tail} {method}");
            }
        }
    }
}

#[test]
fn too_many_replicates_are_refused() {
    assert_fails(&format!("fit {BIG_SANDY} --replicates 100000000"), 2, "--replicates");
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn the_thames_and_the_ardieres_give_floods_that_can_be_believed() {
    let (thames, ardieres) = ("../shared/data/thames_daily.csv", "../shared/data/ardieres.csv");
    let chain = |options| {
        at(
            10.0,
            &format!(
                "markov {thames} --threshold 250 --model log --margins two-stage --replicates 19 {options}"
            ),
        )
    };
    assert_near(&chain("--lag 5")["events_per_year"], 1.9, 0.1);
    assert_eq!(estimate(&chain("--seed 1")), estimate(&chain("--seed 2")));

    for (file, options) in
        [(ardieres, "--step 0.0416667"), (thames, ""), (thames, "--year-start 10")]
    {
        let fit = at(100.0, &format!("fit {file} {}", options.replace("--step 0.0416667", "")));
        let peak = at(100.0, &format!("hydrograph {file} {options}"))["qdf"][0]["mean_flow"].take();
        let limits = &fit["return_levels"][0];
        assert!([&limits["lower"], &peak, &limits["upper"]].map(number).is_sorted(), "{file}");
    }

    let rain =
        format!("--distribution gradex --rain {thames} --area 9948 --rain-hours 24 --peak-ratio 1");
    assert_near(
        estimate(&at(100.0, &format!("fit {thames} --events-per-year 3 {rain}"))),
        2176.0,
        0.02,
    );
    for gradex in [3.0, 4.5, 10.0, 30.0] {
        let options = "--threshold 5 --separation 8 --period-kind recurrence --distribution gradex";
        assert_near(
            estimate(&at(10.0, &format!("fit {ardieres} {options} --gradex {gradex}"))),
            17.7,
            0.003,
        );
    }

    let peaks = |rate: u8| site(&format!("fit {thames} --events-per-year {rate}"));
    assert_warns(&peaks(5), "hangs_on_threshold", &["1262"]);
    assert!(warning(&peaks(3), "hangs_on_threshold").is_none());
}

#[test]
fn what_an_outlier_does_is_measured_with_the_dry_years_set_apart() {
    let wet = [52, 61, 47, 75, 58, 66, 43, 80, 55, 70, 49, 63];
    let fit = |name: &str, more: &str| {
        let flows: String = wet.iter().map(|flow| format!("{flow}\n0\n")).collect();
        let file = crate::scratch_file(name, &format!("flow\n{flows}{more}"));
        crate::site(&format!("fit {file} --return-periods 100 --interval none"))
    };
    let century = |site: &serde_json::Value| crate::number(&site["return_levels"][0]["estimate"]);
    let (with, without) = (fit("dry_with.csv", "900\n"), fit("dry_without.csv", ""));
    let said = format!("is {:.1} with and {:.2} without", century(&with), century(&without));
    assert!(with["warnings"].to_string().contains(&said), "{} lacks {said}", with["warnings"]);
}
