use crate::{assert_fails, assert_near, number, scratch_file, site};

const BIG_SANDY: &str =
    "fit docs/data/big_sandy.csv --method bayes --shape-prior 0,0.2 --return-periods 100";
const FLOODS: &str = "--historical-floods docs/data/big_sandy_historical.csv";

#[test]
fn big_sandy_has_its_reference_posterior() {
    // The values of the bayes crate's fixture, which were computed by importance sampling.
    let plain = site(BIG_SANDY)["return_levels"][0].take();
    let counted = site(&format!(
        "{BIG_SANDY} --perception-threshold 18000 --historical-years 40 --historical-count 3"
    ))["return_levels"][0]
        .take();
    for (row, [median, sd, mode]) in
        [(plain, [19_041.1, 5114.5, 18_335.5]), (counted, [25_587.2, 6623.4, 24_998.7])]
    {
        assert_near(&row["estimate"], median, 0.01);
        assert_near(&row["sd"], sd, 0.05);
        assert_near(&row["mode"], mode, 1e-4);
    }
}

#[test]
fn uncertain_thresholds_and_lengths_are_reported() {
    let site = site(&format!(
        "{BIG_SANDY} --perception-threshold 18000,2000 --historical-years 33..100 {FLOODS}"
    ));
    assert_eq!(
        [3, 4].map(|i| site["posterior"][i]["parameter"].as_str().unwrap()),
        ["perception_threshold", "historical_years"]
    );
    assert!(number(&site["posterior"][3]["upper"]) <= 18_500.0);
}

#[test]
fn a_file_of_periods_says_the_same_as_the_options() {
    let periods =
        scratch_file("periods.csv", "from,to,threshold\n1890,1909,18000\n1910,1929,18000\n");
    let floods = scratch_file(
        "floods.csv",
        "year,lower,upper\n1897,25000,25000\n1919,21000,21000\n1927,18500,18500\n",
    );
    let level = |options: String| {
        site(&format!("fit docs/data/big_sandy.csv --method mle {options}"))["return_levels"][5]["upper"].take()
    };
    let by_options = level(format!("--perception-threshold 18000 --historical-years 40 {FLOODS}"));
    assert_near(
        &level(format!("--perception-periods {periods} --historical-floods {floods}")),
        number(&by_options),
        1e-7,
    );
}

#[test]
fn contradictions_are_named() {
    let overlapping = scratch_file("overlapping.csv", "from,to,threshold\n1890,1935,18000\n");
    for (options, status, words) in [
        (
            "--perception-threshold 18000 --historical-years 2 --historical-count 3".to_owned(),
            1,
            "more historical floods",
        ),
        (
            format!("--perception-threshold 20000 --historical-years 40 {FLOODS}"),
            1,
            "of 18500 in 1927 is below",
        ),
        (format!("--perception-threshold 18000 --historical-years 10 {FLOODS}"), 1, "span more"),
        (format!("--perception-periods {overlapping} {FLOODS}"), 1, "overlaps the gauged record"),
        ("--perception-threshold 18000 --historical-years 40".to_owned(), 2, "--historical-count"),
        (FLOODS.to_owned(), 2, "--historical-years"),
    ] {
        assert_fails(&format!("{BIG_SANDY} {options}"), status, words);
    }
}

#[test]
fn peaks_take_a_posterior_too() {
    let site = site(
        "fit docs/data/eagle_creek_daily.csv --events-per-year 3 --method bayes --return-periods 20",
    );
    assert_near(&site["events_per_year"], 3.0, 0.05);
    assert_eq!(site["warnings"], serde_json::json!([]));
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn the_ardeche_converges_and_beaucaire_takes_its_realisations() {
    let data = "../shared/data";
    let ardeche = format!(
        "fit {data}/ardeche_systematic.csv --perception-periods {data}/ardeche_thresholds.csv --historical-floods {data}/ardeche_historical.csv"
    );
    assert_fails(&ardeche, 1, "in 1853 is below");
    let ardeche = site(&format!("{ardeche} --drop-floods-below-threshold"));
    assert!(
        ardeche["posterior"].as_array().unwrap().iter().all(|row| number(&row["r_hat"]) < 1.01)
    );
    assert_eq!(ardeche["warnings"].as_array().unwrap().len(), 1);
    let beaucaire = site(&format!(
        "fit {data}/beaucaire_annual_maxima.csv --realisations {data}/beaucaire_realisations.csv --return-periods 100"
    ));
    assert_near(&beaucaire["return_levels"][0]["estimate"], 11_338.1, 0.003);
}

#[test]
fn history_in_another_unit_is_refused_or_doubted() {
    let stated = scratch_file("stated.csv", "year,peak_m3s\n1897,708\n1919,595\n1927,524\n");
    assert_fails(
        &format!("{BIG_SANDY} --historical-years 40 --historical-floods {stated}"),
        1,
        "are in m3/s, and the gauged ones in ft3/s",
    );
    // All 44 gauged floods exceed 524, and the largest is 17,000.
    for (threshold, doubted) in [(524, true), (18_000, false), (636_000, true)] {
        let site = site(&format!(
            "{BIG_SANDY} --perception-threshold {threshold} --historical-years 40 --historical-count 3"
        ));
        assert_eq!(site["warnings"].to_string().contains("at odds"), doubted, "{threshold}");
    }
    let rows: String = (1930..1974).map(|year| format!("{year},{}\n", year - 1800)).collect();
    let versions = scratch_file("versions.csv", &format!("year,r1\n{rows}"));
    assert_fails(&format!("{BIG_SANDY} --realisations {versions}"), 1, "in the same unit");
}

#[test]
fn a_posterior_gives_no_level_below_its_threshold() {
    let command = "fit docs/data/eagle_creek_daily.csv --events-per-year 2 --method bayes \
        --period-kind recurrence --return-periods 0.25,20";
    let row = site(command)["return_levels"][0].take();
    assert!(["estimate", "lower", "upper"].iter().all(|&key| row[key].is_null()));
    let table = crate::run(command).stdout;
    let header = table.lines().find(|line| line.contains("return period")).unwrap();
    assert!(header.split_whitespace().skip(2).take(3).eq(["estimate", "lower", "upper"]));
    assert_fails(&format!("{command} --known-rate"), 2, "--known-rate");
}

#[cfg(unix)]
#[test]
fn a_table_of_periods_can_come_through_a_pipe() {
    let command =
        "fit docs/data/big_sandy.csv --method mle --format json --perception-periods /dev/stdin";
    let outcome = crate::run_on(command, "from,to,threshold,count\n1800,1899,19000,4\n");
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    assert_eq!(outcome.json()["sites"][0]["history"][0]["floods"], 4);
}
