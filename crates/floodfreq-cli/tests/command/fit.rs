use crate::{assert_fails, assert_near, number, report, run, run_on, site};

const BIG_SANDY: &str = "fit docs/data/big_sandy.csv";
const EAGLE_CREEK: &str = "fit docs/data/eagle_creek_daily.csv";

#[test]
fn the_main_job_prints_parameters_and_a_table() {
    let outcome = run(BIG_SANDY);
    assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""));
    for words in ["location", "scale", "shape", "return period  estimate  lower  upper"] {
        assert!(outcome.stdout.contains(words), "{}", outcome.stdout);
    }
}

#[test]
fn big_sandy_by_likelihood_in_every_format() {
    let arguments = format!("{BIG_SANDY} --method mle --level 0.95 --return-periods 100");
    let site = site(&arguments);
    assert_eq!((site["site"].as_str(), site["n"].as_u64()), (Some("big_sandy"), Some(44)));
    for (key, want) in
        [("return_period", 100.0), ("estimate", 20_062.0), ("lower", 13_688.0), ("upper", 47_171.0)]
    {
        assert_near(&site["return_levels"][0][key], want, 5e-5);
    }
    assert!(run(&arguments).stdout.contains("100     20062  13688  47171"));
    let csv = run(&format!("{arguments} --format csv")).stdout;
    let [header, row] =
        csv.lines().map(|line| line.split(',')).collect::<Vec<_>>().try_into().unwrap();
    assert!(header.zip(row).any(|(name, cell)| name == "upper" && cell.starts_with("4717")));
}

#[test]
fn each_family_gives_its_own_flood() {
    // The 50-year floods of SciPy's laws, solved for the sample's L-moments by quadrature.
    for (family, flood) in [
        ("gev", 90963.1),
        ("gumbel", 94576.9),
        ("gpd", 83034.7),
        ("exponential", 107065.4),
        ("glo", 93750.6),
        ("gno", 90833.9),
        ("pe3", 90260.0),
        ("kappa", 84961.5),
        ("lp3", 89779.5),
    ] {
        let options = format!("--distribution {family} --return-periods 50 --interval none");
        let site = site(&format!("fit docs/data/ocmulgee_macon.csv {options}"));
        assert_near(&site["return_levels"][0]["estimate"], flood, 1e-4);
    }
}

#[test]
fn every_family_and_method_gives_ordered_limits() {
    let families = ["gev", "gumbel", "gpd", "exponential", "glo", "gno", "pe3", "lp3", "kappa"];
    let maxima =
        families.map(|family| format!("fit docs/data/ocmulgee_macon.csv --distribution {family}"));
    let methods =
        ["mle", "mple", "mom", "pwu", "pwb"].map(|method| format!("{BIG_SANDY} --method {method}"));
    let peaks =
        ["mle", "mple", "mom", "pwu", "pwb", "lmom", "gpwm", "lme", "mdpd", "medians", "obre"]
            .map(|method| format!("{EAGLE_CREEK} --events-per-year 3 --method {method}"));
    for arguments in maxima.iter().chain(&methods).chain(&peaks) {
        let site = site(&format!("{arguments} --return-periods 50 --replicates 99"));
        assert!(
            ["lower", "estimate", "upper"]
                .map(|key| number(&site["return_levels"][0][key]))
                .is_sorted(),
            "{arguments}"
        );
    }
}

#[test]
fn results_depend_on_the_seed_and_not_on_the_threads() {
    let output = |options| {
        run(&format!("fit docs/data/synthetic_region.csv --by station --replicates 199 {options}"))
            .stdout
    };
    assert_eq!(output("--threads 1"), output("--threads 3"));
    assert_ne!(output("--seed 1"), output("--seed 2"));
}

#[test]
fn one_bad_station_in_a_thousand_gives_999_results_and_one_error() {
    let rows = (0..1000).flat_map(|station| {
        (1..12).map(move |i| format!("s{station},{}\n", if station == 500 { 7 } else { i * i }))
    });
    let outcome = run_on(
        "fit - --by station --interval none --format json",
        &format!("station,flow\n{}", rows.collect::<String>()),
    );
    let sites = outcome.json()["sites"].take();
    assert_eq!(
        sites.as_array().unwrap().iter().filter(|site| site["return_levels"].is_array()).count(),
        999
    );
    assert!(sites[500]["error"].as_str().unwrap().contains("constant"));
    assert!(outcome.status == 1 && outcome.stderr.contains("error: s500: "));
}

#[test]
fn a_continuous_record_gives_annual_maxima_or_peaks() {
    assert_eq!(site(EAGLE_CREEK)["n"], 10);
    let by_water_year = site(&format!("{EAGLE_CREEK} --year-start 10"));
    assert_eq!(by_water_year["warnings"][0], "no maximum for incomplete years: 2000, 2010");
    assert_near(&site(&format!("{EAGLE_CREEK} --events-per-year 2"))["events_per_year"], 2.0, 1e-3);
}

#[test]
fn a_list_of_peaks_needs_its_years() {
    assert_fails(&format!("{BIG_SANDY} --threshold 6000"), 1, "--years");
    let site = site(&format!("{BIG_SANDY} --threshold 6000 --years 88 --return-periods 2,100"));
    assert_near(&site["events_per_year"], number(&site["n"]) / 88.0, 1e-12);
    assert!(
        site["return_levels"][0]["estimate"].is_null()
            && site["warnings"][0].as_str().unwrap().contains("below the threshold")
    );
}

#[test]
fn wrong_usage_exits_with_2_and_bad_input_with_1() {
    for (options, words) in [
        ("--level 90", "between 0 and 1"),
        ("--return-periods 1", "above 1"),
        ("--method lme", "--threshold"),
        ("--method mle --distribution kappa", "lmom"),
        ("--interval profile", "mle"),
        ("--shape-prior 0,0.2", "mle"),
        ("--threshold 5 --events-per-year 2", "cannot be used"),
        ("--separation 3", "--threshold"),
    ] {
        assert_fails(&format!("{BIG_SANDY} {options}"), 2, words);
    }
    assert_fails("fit nowhere.csv", 1, "nowhere.csv");
    assert_fails("fit docs/data/synthetic_region.csv", 1, "--by");
    assert_fails(&format!("{EAGLE_CREEK} --threshold 1e6"), 1, "the largest is");
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn the_real_records_run() {
    let site = site(
        "fit ../shared/data/ardieres.csv --threshold 5 --separation 8 --period-kind recurrence --return-periods 20",
    );
    assert_eq!(site["n"], 82);
    assert_near(&site["return_levels"][0]["estimate"], 24.4, 0.02);
    assert_eq!(report("fit ../shared/data/thames_daily.csv --year-start 10")["sites"][0]["n"], 15);
    let uk = run("fit ../shared/data/uk_annual_maxima.csv --by station --method mle --format json")
        .json();
    assert_eq!(uk["sites"].as_array().unwrap().len(), 1000);
    let mut long =
        uk["sites"].as_array().unwrap().iter().filter(|site| site["n"].as_u64() >= Some(10));
    assert!(long.all(|site| site["return_levels"][8]["upper"].is_number()));
}
