//! Bulletin 17C, and PeakFQ's specifications.

use serde_json::{Value, json};

use crate::{assert_fails, assert_near, number, report, run, scratch_file, site, text_of};

const PEAKFQ: &str = "crates/floodfreq-cli/tests/fixtures/peakfq";
/// It has all the stations, and the repository has all but the first.
const SHARED: &str = "../shared/bulletin17c/psf";
const STATIONS: [&str; 5] = ["06177720", "06185500", "06327450", "06328100", "06329200"];
const BIG_SANDY: &str = "fit docs/data/big_sandy.csv --return-periods 100";

fn has(of: &Value, kind: &str) -> bool {
    of["warning_kinds"].as_array().unwrap().iter().any(|own| own == kind)
}

/// A station's peaks with these lines in place of those of its specification.
fn specified(name: &str, peaks: &str, lines: &str) -> String {
    scratch_file(&format!("{name}.txt"), peaks);
    let station = peaks[1..16].trim();
    scratch_file(
        &format!("{name}.psf"),
        &format!("I ASCI {name}.txt\nO File {name}.prt\nStation {station}\n{lines}"),
    )
}

/// WATSTORE cards for 1950 to 1979, with these other years, peaks and codes in their place.
fn cards(others: &[(i32, f64, &str)]) -> String {
    let usual = (1950..1980)
        .map(|year| (year, f64::from(500 + (year * 37) % 101 * ((year * 13) % 17)), ""));
    let mut peaks: Vec<_> = usual
        .filter(|own| others.iter().all(|other| other.0 != own.0))
        .chain(others.iter().copied())
        .collect();
    peaks.sort_by_key(|own| own.0);
    peaks
        .iter()
        .map(|(year, flow, codes)| format!("301000000       {year}0301{flow:>7}{codes}\n"))
        .collect()
}

/// The interval and the thresholds of a year, and for how many years they stand.
fn year(site: &Value, year: i32) -> Value {
    let row = site["observations"].as_array().unwrap().iter().find(|row| row["year"] == year);
    row.map_or(Value::Null, |row| {
        ["lower", "upper", "threshold", "upper_threshold", "years"]
            .map(|key| row[key].clone())
            .into()
    })
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn five_specifications_give_the_curves_that_the_usgs_printed() {
    assert!(compare_with_print(SHARED, &STATIONS) > 300);
}

#[test]
fn so_do_the_four_in_the_repository() {
    assert!(compare_with_print(PEAKFQ, &STATIONS[1..]) > 240);
}

/// Gives the number of figures that were compared.
fn compare_with_print(folder: &str, stations: &[&str]) -> usize {
    let mut compared = 0;
    for station in stations {
        let printed = text_of(&format!("{folder}/{station}.usgs74.curve.csv"));
        let rows: Vec<Vec<f64>> = printed
            .lines()
            .skip(1)
            .map(|line| line.split(',').skip(1).map(|cell| cell.parse().unwrap()).collect())
            .collect();
        let periods: Vec<String> = rows.iter().map(|row| row[0].recip().to_string()).collect();
        let fit =
            site(&format!("fit {folder}/{station}.psf --return-periods {}", periods.join(",")));
        // PeakFQ prints 0 where dry years hide the curve.
        for (row, level) in rows
            .iter()
            .zip(fit["return_levels"].as_array().unwrap())
            .filter(|(row, _)| row[1] > 0.0)
        {
            assert_near(&level["exceedance_probability"], row[0], 1e-12);
            for (key, want, allowed) in
                [("estimate", row[1], 5e-4), ("lower", row[3], 0.02), ("upper", row[4], 0.02)]
            {
                // It prints four digits, and at most one decimal.
                let rounding = 0.5 * 10f64.powf(want.log10().floor() - 3.0).max(0.1);
                assert!(
                    (number(&level[key]) - want).abs() <= allowed * want + rounding,
                    "{station}: {level}, not {want}"
                );
                compared += 1;
            }
        }
    }
    compared
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn the_report_has_the_skews_the_low_outliers_and_the_years() {
    let whole = report(&format!("fit {SHARED}/06177720.psf"));
    let fit = &whole["sites"][0];
    assert!(
        whole["method"] == "b17c"
            && whole["distribution"] == "lp3"
            && fit["skew"]["weighting"] == "inv"
    );
    assert_near(&fit["skew"]["station"], 0.96736932, 5e-4);
    assert_near(&fit["skew"]["regional"], -0.3785522, 0.0);
    assert_near(&fit["skew"]["weighted"], 0.15430043, 3e-3);
    assert_eq!(fit["low_outliers"], json!({ "count": 3, "threshold": 6.0 }));
    assert_eq!(year(fit, 1972), json!([103.0, 103.0, 103.0, null, 1.0]));
    assert_eq!(year(fit, 1973), json!([0.0, 103.0, 103.0, null, 1.0]));
    assert_near(&fit["observations"][0]["plotting_position"], 0.244898, 1e-5);

    // Its codes alone give the same years.
    let plain = format!("fit {SHARED}/06177720.TXT --regional-skew -0.3785522,0.64");
    assert_eq!(site(&plain)["return_levels"], fit["return_levels"]);
    let newer = site(&format!("{plain} --skew-weighting hwn --return-periods 100"));
    assert_near(&newer["return_levels"][0]["estimate"], 3019.884, 5e-4);
    assert_eq!(newer["skew"]["weighting"], "hwn");
}

#[test]
fn it_takes_the_options_of_history() {
    let history = "--historical-floods docs/data/big_sandy_historical.csv";
    let command = format!("{BIG_SANDY} {history} --regional-skew -0.5,0.55");
    let fit = site(&format!("{command} --perception-threshold 18000 --historical-years 40"));
    assert_near(&fit["parameters"]["location"], 3.71750783, 5e-5);
    assert_near(&fit["parameters"]["shape"], -0.15631417, 0.03);
    assert_eq!(year(&fit, 1897), json!([25000.0, 25000.0, 18000.0, null, 1.0]));
    assert_eq!(fit["low_outliers"], json!({ "count": 0, "threshold": null }));

    let periods = scratch_file(
        "upper_threshold.csv",
        "from,to,threshold,upper_threshold\n1890,1929,18000,26000\n",
    );
    let bounded = site(&format!("{command} --perception-periods {periods}"));
    assert_eq!(year(&bounded, 1897)[3], 26000.0);
    assert_fails(
        &format!("{command} --perception-threshold 18000,500 --historical-years 40"),
        1,
        "Bayesian",
    );
}

#[test]
fn peak_codes_give_peakfqs_default_intervals() {
    let marked = [
        (1930, 6000.0, "7"),
        (1940, 5000.0, "7"),
        (1990, 8000.0, "7"),
        (1952, 400.0, "4"),
        (1954, 2000.0, "8"),
        (1956, 900.0, "6"),
        (1957, 900.0, "C"),
        (1958, 900.0, "3"),
        (1959, 900.0, "O"),
        (1960, 900.0, "5"),
    ];
    let file = scratch_file("coded_peaks.txt", &cards(&marked));
    let fit = site(&format!("fit {file} --method b17c"));
    assert_eq!(year(&fit, 1930), json!([6000.0, 6000.0, 5000.0, null, 1.0]));
    assert_eq!(year(&fit, 1941), json!([0.0, 5000.0, 5000.0, null, 9.0]));
    assert_eq!(year(&fit, 1980), json!([0.0, 5000.0, 5000.0, null, 10.0]));
    assert_eq!(year(&fit, 1952), json!([0.0, 400.0, 400.0, null, 1.0]));
    assert_eq!(year(&fit, 1954), json!([2000.0, null, 0.0, 2000.0, 1.0]));
    assert!(
        (1956..=1959).all(|dropped| year(&fit, dropped).is_null()) && !year(&fit, 1960).is_null()
    );
    assert!(
        has(&fit, "regulated_peaks_dropped") && has(&fit, "perception_assumed") && fit["n"] == 26
    );
    assert_eq!(site(&format!("fit {file} --method b17c --keep-regulated"))["n"], 28);
    assert_eq!(site(&format!("fit {file} --method mle"))["n"], 28);
    assert_eq!(
        year(&site(&format!("fit {file} --method b17c --exclude-years 1945")), 1941)[4],
        4.0
    );
}

#[test]
fn a_specification_overrides_the_file_and_its_own_earlier_lines() {
    let lines = "' A comment\n PCPT_Thresh 1940 1979 0 1E+20 DEFAULT\n PCPT_Thresh 1940 1949 3000 1E+20\n\
        PCPT_Thresh 1970 1971 1E+20 1E+20 MISSING\n Peak 1945 4000 H from a mark\n Peak 1951 777\n Peak 1952 -8888\n\
        Interval 1953 600 900\n BegYear 1942\n EndYear 1978\n SkewOpt Station\n LOType FIXED\n LoThresh 520\n GageBase 10\n";
    let path = specified("overridden", &cards(&[]), lines);
    let fit = site(&format!("fit {path}"));
    assert_eq!(year(&fit, 1942), json!([0.0, 3000.0, 3000.0, null, 3.0]));
    assert_eq!(year(&fit, 1945), json!([4000.0, 4000.0, 3000.0, null, 1.0]));
    assert_eq!(year(&fit, 1951)[0], 777.0);
    assert_eq!(year(&fit, 1953), json!([600.0, 900.0, 0.0, null, 1.0]));
    assert!([1940, 1952, 1970, 1971, 1979].iter().all(|&own| year(&fit, own).is_null()));
    assert!(fit["low_outliers"]["threshold"] == 520.0 && has(&fit, "keyword_ignored"));
    assert!(
        !std::path::Path::new(&path).with_extension("prt").exists()
            && !std::path::Path::new("overridden.prt").exists()
    );
}

#[test]
fn lines_that_do_nothing_or_contradict_each_other_are_named() {
    for (lines, words) in [
        ("GenSkew -0.3", "GenSkew had no effect"),
        ("BegYear 1955\nPeak 1945 5000", "Peak 1945 had no effect"),
        ("PCPT_Thresh 1930 1949 1000 1E+20\nPeak 1940 500", "1940 lie below the perception"),
    ] {
        let path = specified("idle", &cards(&[]), &format!("SkewOpt Station\n{lines}"));
        let warnings = site(&format!("fit {path}"))["warnings"].to_string();
        assert!(warnings.contains(words), "{warnings}");
    }
}

#[test]
fn what_would_change_the_result_and_is_not_supported_is_an_error() {
    for (lines, words) in [
        ("Analyze B17B\nSkewOpt Station", "17B"),
        ("SkewOpt Station\nLOType GBT", "not supported"),
        ("GenSkew 0\nSkewSE 0.5\nWeightOpt ERL", "not supported"),
        ("SkewOpt Weighted", "skew map"),
        ("GenSkew 0.1", "SkewSE"),
        ("SkewOpt Station\nLOType FIXED", "LoThresh"),
        ("SkewOpt Station\nSkewSD 0.5", "line 5"),
        ("SkewOpt Station\nPCPT_Thresh 1950 1940 0 1E+20", "earlier year"),
        ("SkewOpt Station\nPCPT_Thresh 1993 19950 1000 1E+20", "future"),
        ("SkewOpt Station\nInterval 1950 x 5", "not a number"),
        ("SkewOpt Station\nO EMA NO", "17B"),
        ("SkewOpt Station\nI WDM peaks.wdm", "text file"),
        ("SkewOpt Station\nStation 999\nSkewOpt Station", "no peaks of this station"),
    ] {
        assert_fails(&format!("fit {}", specified("unsupported", &cards(&[]), lines)), 1, words);
    }
    let specification = format!("{PEAKFQ}/06185500.psf");
    assert_fails(&format!("fit {specification} --low-outliers none"), 2, "runs as it is");
    assert_fails(&format!("fit {specification} --method mle"), 2, "b17c");
    assert_fails(&format!("inspect {specification}"), 1, "only fit");
    assert_fails(
        &format!("fit {}", scratch_file("lost.psf", "I ASCI nowhere.txt\nStation 1\n")),
        1,
        "not there",
    );
    for (options, words) in [
        ("--method b17c --distribution gev", "lp3 alone"),
        ("--method b17c --interval profile", "Cohn"),
        ("--method b17c --location-covariate year", "no trend"),
        ("--method mle --regional-skew 0,0.5", "need --method b17c"),
        ("--regional-skew 0,-1", "standard error"),
        ("--skew-weighting hwn", "needs --regional-skew"),
    ] {
        assert_fails(&format!("{BIG_SANDY} {options}"), 2, words);
    }
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn every_station_of_a_specification_runs_and_a_bad_one_fails_alone() {
    let part = |station: &str, extension: &str| text_of(&format!("{SHARED}/{station}.{extension}"));
    scratch_file("Montana.TXT", &STATIONS.map(|station| part(station, "TXT")).concat());
    let lines =
        |station| part(station, "psf").split_once("O EMA YES").unwrap().1.replace('\n', "\r\n");
    let text = format!(
        "I ASCI C:\\Work\\montana.txt\r\nO ConfInterval 0.95{}Station 1\r\n",
        STATIONS.map(lines).concat()
    );
    let outcome = run(&format!("fit {} --format json", scratch_file("montana.PSF", &text)));
    let whole = outcome.json();
    assert!(
        outcome.status == 1 && whole["level"] == 0.95 && whole["sites"][5]["error"].is_string()
    );
    for (i, station) in STATIONS.iter().enumerate() {
        let alone = site(&format!("fit {SHARED}/{station}.psf --level 0.95"));
        assert_eq!(whole["sites"][i]["return_levels"], alone["return_levels"]);
    }
}

#[test]
fn the_test_for_low_outliers_serves_the_other_fits() {
    let command = "fit crates/floodfreq-cli/tests/fixtures/orestimba_zeros.csv --return-periods 100 --low-outliers mgbt";
    let fit = site(&format!("{command} --distribution glo"));
    assert_eq!(fit["low_outliers"], json!({ "count": 30, "threshold": 782.0 }));
    assert_near(&fit["return_levels"][0]["estimate"], 13158.25, 1e-5);
    assert_eq!(
        site(&format!("{command} --method bayes --effective-draws 200"))["low_outliers"],
        fit["low_outliers"]
    );
    assert_eq!(site(&format!("{BIG_SANDY} --low-outliers mgbt"))["low_outliers"]["count"], 0);
}

#[test]
fn it_is_scored_like_any_other_method() {
    let compared =
        report("compare docs/data/synthetic_region.csv --by station --methods b17c,lmom");
    assert_eq!(compared["methods"][0]["method"], "b17c");
    let study = run(
        "study gev --methods b17c --sizes 30 --shapes 0.1 --replicates 50 --interval --format csv",
    );
    assert!(study.status == 0 && study.stdout.contains("b17c"), "{}", study.stderr);
    assert_fails("study gpd --methods b17c", 2, "annual maxima");
}

#[test]
fn advice_to_give_a_period_goes_once_it_is_followed() {
    let gauged =
        (1950..1980).map(|year| format!("USGS,1,{year}-03-01,{},,\n", 500 + (year * 37) % 101 * 9));
    let peaks = format!(
        "agency_cd,site_no,peak_dt,peak_va,peak_cd,year_last_pk\nUSGS,1,1869-07-01,,7,\n{}USGS,1,1980-03-01,3000,,1899\n",
        gauged.collect::<String>()
    );
    let file = scratch_file("highest_since.csv", &peaks);
    for method in ["b17c", "mle"] {
        let asks = |period: &str| {
            let fit = site(&format!("fit {file} --method {method} --interval none {period}"));
            [has(&fit, "highest_since"), has(&fit, "historic_peaks_without_flow")]
        };
        let threshold = "--perception-threshold 3000 --historical-period";
        assert_eq!(asks(""), [true, true]);
        assert_eq!(asks(&format!("{threshold} 1900..1949 --historical-count 0")), [false, true]);
        assert_eq!(asks(&format!("{threshold} 1869..1949 --historical-count 1")), [false, false]);
    }
}

#[test]
fn a_flow_among_the_censored_floods_has_a_warning() {
    let censored = format!("{BIG_SANDY} --method b17c --low-outliers 3000");
    assert!(has(&site(&format!("{censored} --flow 2000")), "among_low_outliers"));
    assert!(!has(&site(&format!("{censored} --flow 4000")), "among_low_outliers"));
}
