use crate::{assert_fails, assert_near, run, run_on, scratch_file, site};

const FIXTURES: &str = "crates/floodfreq-io/tests/fixtures";

#[test]
fn historic_peaks_and_bounds_are_evidence_or_are_set_aside_aloud() {
    let command = format!("fit {FIXTURES}/usgs_peaks.rdb --interval none");
    let plain = site(&command);
    assert!(
        plain["n"] == 9
            && plain["warnings"].to_string().contains("left out the historic peaks of 1899, 1921")
    );

    // 1881 to 1939 had two floods above 31,000.
    let fit = site(&format!("{command} --method mle --distribution gumbel"));
    assert_usgs_likelihood(&fit, 31e3, 59.0);
    assert!(
        fit["n"] == 11 && fit["warnings"].to_string().contains("above 31000 in 59 ungauged years")
    );
}

/// The Gumbel likelihood of the USGS fixture by its definition, with its two historic peaks in this period.
fn assert_usgs_likelihood(fit: &serde_json::Value, threshold: f64, years: f64) {
    let [location, scale] =
        ["location", "scale"].map(|name| crate::number(&fit["parameters"][name]));
    let ln_cdf = |x: f64| -(-(x - location) / scale).exp();
    let exact = [
        5200.0, 8100.0, 15_400.0, 3900.0, 6700.0, 11_800.0, 2800.0, 7300.0, 4600.0, 31_000.0,
        42_000.0,
    ];
    let densities: f64 =
        exact.iter().map(|&x| ln_cdf(x) - (x - location) / scale - scale.ln()).sum();
    let bounds = ln_cdf(300.0) + (-ln_cdf(2e4).exp_m1()).ln();
    assert_near(
        &fit["log_likelihood"],
        densities + bounds + (years - 2.0) * ln_cdf(threshold),
        1e-9,
    );
}

#[test]
fn a_files_historic_peaks_join_the_users_period() {
    let command = format!("fit {FIXTURES}/usgs_peaks.rdb --method mle --distribution gumbel");
    let periods = scratch_file("usgs_periods.csv", "from,to,threshold\n1840,1939,25000\n");
    let again = scratch_file("usgs_again.csv", "year,peak\n1921,42000\n");
    for options in [
        "--perception-threshold 25000 --historical-years 100".to_owned(),
        format!("--perception-periods {periods}"),
        format!("--perception-periods {periods} --historical-floods {again}"),
    ] {
        let fit = site(&format!("{command} {options}"));
        assert_usgs_likelihood(&fit, 25e3, 100.0);
        assert!(!fit["warnings"].to_string().contains("historic peaks"), "{options}");
    }
    assert_fails(
        &format!("{command} --perception-threshold 35000 --historical-years 100"),
        1,
        "in 1899 is below",
    );
    assert_fails(&format!("{command} --interval delta"), 2, "the interval is the profile");
}

#[test]
fn a_file_of_peaks_brings_its_threshold_and_its_gaps() {
    let site = site(&format!("fit {FIXTURES}/nrfa.PT --distribution exponential"));
    assert_near(&site["events_per_year"], 4.0 * 365.25 / 1421.0, 1e-9);
    assert_near(&site["parameters"]["scale"], 36.5 / 4.0, 1e-6);
}

#[test]
fn options_settle_what_a_file_leaves_open() {
    let file = "date;flow\n01/02/2001;1,500\n03/04/2002;2,250\n";
    assert_eq!(run_on("inspect -", file).status, 1);
    let site = run_on("inspect - --decimal-mark comma --date-order day-first --format json", file)
        .json()["sites"][0]
        .take();
    assert!(site["max"] == 2.25 && site["last"] == "2002-04-03");
}

#[test]
fn a_name_is_no_formula() {
    let path = scratch_file("formula.csv", "site,flow\n=1+1,5\n");
    assert!(run(&format!("inspect {path} --by site --format csv")).stdout.contains("\n'=1+1,"));
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn every_agency_sample_gives_its_count_maximum_and_unit() {
    let expected = std::fs::read(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../../shared/formats/expected.json"
    ))
    .unwrap();
    for want in serde_json::from_slice::<Vec<serde_json::Value>>(&expected).unwrap() {
        let path = format!("../shared/formats/{}", want["file"].as_str().unwrap());
        let got = site(&format!("inspect {path}"));
        ["values", "max", "unit"].iter().for_each(|&key| assert_eq!(got[key], want[key], "{path}"));
        assert_eq!(got["kind"] == "continuous", want["kind"] == "daily", "{path}");
        // Those two span less than two years.
        let short = path.contains("usgs_daily") || path.contains("hydroportail");
        assert_eq!(run(&format!("fit {path}")).status, i32::from(short), "{path}");
    }
    assert_eq!(site("fit ../shared/formats/nrfa_17002.AM")["n"], 37);
    assert_eq!(site("fit ../shared/formats/nrfa_17002.PT")["n"], 146);
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn the_tables_of_other_countries_give_their_count_maximum_and_dates() {
    let expected = crate::text_of("../shared/formats/more/expected.json");
    for want in serde_json::from_str::<Vec<serde_json::Value>>(&expected).unwrap() {
        let options =
            want["options"].as_array().unwrap().iter().map(|option| option.as_str().unwrap());
        let path = format!("../shared/formats/more/{}", want["file"].as_str().unwrap());
        let report =
            crate::report(&format!("inspect {path} {}", options.collect::<Vec<_>>().join(" ")));
        let sites = report["sites"].as_array().unwrap();
        let each = |key: &'static str| sites.iter().map(move |site| crate::number(&site[key]));
        let got = [sites.len() as f64, each("values").sum(), each("max").fold(0.0, f64::max)];
        assert_eq!(got, ["sites", "values", "max"].map(|key| crate::number(&want[key])), "{path}");
        let is_dated =
            |site: &serde_json::Value| ("1900".."2025").contains(&site["first"].as_str().unwrap());
        assert!(sites.iter().all(|site| site["kind"] == want["kind"] && is_dated(site)), "{path}");
    }
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn files_that_are_easily_misread_give_the_right_flood() {
    for (file, years, flood) in [
        ("daily_dwd.txt --column RS", 100, 320.5),
        ("usgs_api_historic.csv", 100, 15_617.0),
        ("usgs_api_stage_and_flow.csv --by monitoring_location_id", 2, 5278.0),
        ("hydat_stats.csv", 2, 528.0),
        ("tide_gesla.txt --column 3", 100, 4.21),
        ("nwis_na_date.csv", 100, 15_617.0),
    ] {
        let site =
            site(&format!("fit ../shared/faults/{file} --return-periods {years} --interval none"));
        assert_near(&site["return_levels"][0]["estimate"], flood, 0.002);
    }
    for (file, kind) in [
        ("faults/usgs_stage_only.rdb", "not_floods"),
        ("faults/hubeau_monthly_means.csv", "not_floods"),
        ("formats/usgs_peaks_08167000.rdb", "historic_peaks_without_flow"),
        ("formats/usgs_peaks_03335500.rdb", "highest_since"),
        ("formats/nrfa_39140_gdf.csv", "year_differs"),
    ] {
        let site = site(&format!("extract ../shared/{file}"));
        assert!(site["warning_kinds"].as_array().unwrap().contains(&kind.into()), "{file}");
    }
    // The advice of those warnings can be followed.
    for history in [
        "03335500.rdb --perception-threshold 190000 --historical-count 0 --historical-period 1829..1900",
        "08167000.rdb --perception-threshold 150000 --historical-count 3 --historical-period 1869..1938",
    ] {
        let site = site(&format!("fit ../shared/formats/usgs_peaks_{history} --method mle"));
        assert!(site["history"][0]["years"].as_f64() >= Some(70.0));
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    for format in ["table", "json", "csv"] {
        let mut child = crate::start(&format!("fit - --interval none --format {format}"));
        // The command waits for its input, so the pipe is closed before it writes.
        drop(child.stdout.take());
        let outcome = crate::finish(child, &crate::text_of("docs/data/big_sandy.csv"));
        assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""), "{format}");
    }
}
