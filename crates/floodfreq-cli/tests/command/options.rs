//! No option is ignored in silence, and no combination of them panics or depends on the unit.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::Value;

use crate::{number, report, run, scratch_file, text_of};

/// Each kind of analysis. `DAILY` is a continuous record in which one year lacks some days.
const KINDS: [&str; 34] = [
    "fit LIST",
    "fit LIST --method mle",
    "fit LIST --interval none",
    "fit LIST --method b17c --regional-skew 0,0.5",
    "fit LIST --method bayes --effective-draws 100",
    "fit LIST --method mle --perception-threshold 18000 --historical-years 40 --historical-count 3",
    "fit LIST --method mle --historical-years 40 --historical-floods HISTORY",
    "fit LIST --location-covariate year",
    "fit LIST --threshold 3000 --years 44",
    "fit DAILY --replicates 99",
    "fit DAILY --threshold 2",
    "fit DAILY --threshold 2 --method pwu --replicates 99",
    "fit DAILY --threshold 2 --distribution gradex --gradex 9 --area 300 --rain-hours 24 --peak-ratio 2 --replicates 99",
    "fit DAILY --distribution agregee --rain DAILY --area 300 --replicates 99",
    "extract LIST",
    "extract DAILY --threshold 2",
    "inspect LIST",
    "inspect DAILY",
    "tail LIST --k 20",
    "tail LIST --k 20 --flooding-level 12000 --replicates 99",
    "tail DAILY --threshold 2 --k 12",
    "markov DAILY --threshold 3 --model log --margins two-stage --replicates 0",
    "hydrograph DAILY",
    "hydrograph DAILY --form gamma",
    "region REGION --sites SITES --regions 2 --simulations 50",
    "region REGION --target S01 --simulations 50",
    "region REGION --sites SITES --target S01 --simulations 50",
    "region REGION --sites SITES --target S01 --simulations 50 --method pooled --effective-draws 100",
    "region REGION --sites SITES --target S01 --simulations 50 --method network --effective-draws 100",
    "compare REGION --sites SITES",
    "compare REGION --sites SITES --methods network --odd-split",
    "study gev --sizes 20 --shapes 0 --replicates 10 --methods lmom",
    "study gpd --sizes 20 --shapes 0 --replicates 10 --methods pwu --bootstrap-replicates 19 --interval",
    "study regional --replicates 2 --methods index-flood",
];

/// Each option, with a value that is not its default and that would change any of those results.
const OPTIONS: &[&str] = &[
    "--distribution gumbel",
    "--method mom",
    "--interval resampling",
    "--shape-prior 0.1,0.1",
    "--average",
    "--low-outliers 2500",
    "--regional-skew 0.3,0.3",
    "--skew-weighting regional",
    "--keep-regulated",
    "--known-rate",
    "--replicates 59",
    "--effective-draws 3000",
    "--seed 5",
    "--date-order day-first",
    "--sheet first",
    "--quantity max",
    "--century-start 1900",
    "--return-periods 7",
    "--period-kind recurrence",
    "--level 0.5",
    "--flow 50",
    "--year-start 7",
    "--first-year YEAR",
    "--last-year YEAR",
    "--exclude-years YEAR",
    "--exclude-years 1492",
    "--least-coverage 1",
    "--drop-incomplete-years",
    "--as-given",
    "--historical-period 1800..1899",
    "--rain-column 2",
    "--joint-likelihood",
    "--threshold 2.5",
    "--events-per-year 1",
    "--separation 60",
    "--recession 0.9",
    "--years 30",
    "--perception-threshold 17000",
    "--historical-years 50",
    "--historical-count 2",
    "--historical-floods HISTORY",
    "--perception-periods PERIODS",
    "--drop-floods-below-threshold",
    "--realisations LIST",
    "--location-covariate time",
    "--scale-covariate year",
    "--at year=1950",
    "--gradex 70",
    "--rain DAILY",
    "--area 200",
    "--rain-hours 12",
    "--peak-ratio 3",
    "--pivot 5",
    "--rain-season 7..9",
    "--season 7..2",
    "--occurrence auto",
    "--auto-separation",
    "--undistorted",
    "--censored-above 40",
    "--simulated-years 20",
    "--peak 300",
    "--form weibull",
    "--base-flow 2",
    "--regions 3",
    "--regions-by seasonality",
    "--clustering k-means",
    "--anderson-darling",
    "--k 10",
    "--tail exponential",
    "--flooding-level 12000",
    "--model nlog",
    "--margins joint",
    "--lag 2",
    "--step 2",
    "--window 5",
    "--durations 1,2,4",
    "--target S02",
    "--median-index",
    "--correlation 0.5",
    "--simulations 60",
    "--sites SITES",
    "--descriptors ln:area",
    "--station-years 100",
    "--coordinates area,area",
    "--ungauged",
    "--pool-drop S03",
    "--pool-add S03 --station-years 20",
    "--odd-split",
    "--split-year 1985",
    "--methods mle",
    "--calibration-years 12",
    "--random-split",
    "--sizes 30",
    "--shapes 0.2",
    "--bootstrap-replicates 39",
    "--contamination 0.5",
    "--configuration 2 --target-size 25 --as-published",
    "--iterations 2600",
];

/// Those that choose what is read or where it goes, which other tests show.
const ELSEWHERE: [&str; 19] = [
    "report",
    "title",
    "unit",
    "flow-axis",
    "frequency-axis",
    "design",
    "time-column",
    "column",
    "by",
    "site-in-each-column",
    "decimal-mark",
    "format",
    "plot",
    "diagnostics",
    "threads",
    "help",
    "shard",
    "save",
    "timing",
];

/// These took part, though these data happen not to need them.
const HARMLESS: [(&str, &str); 9] = [
    // That column is the only one.
    ("--rain DAILY", "--rain-column 2"),
    // Another warning says that the scan needs --years.
    ("inspect LIST", "--threshold 2.5"),
    ("inspect LIST", "--events-per-year 1"),
    // The test keeps the Poisson process, and both methods find the same regions.
    ("DAILY", "--occurrence auto"),
    ("--regions", "--clustering k-means"),
    // No check finds fault with them, and no year is incomplete.
    ("", "--as-given"),
    ("DAILY", "--drop-incomplete-years"),
    // Every historical flood is above its threshold.
    ("--historical-floods", "--drop-floods-below-threshold"),
    // The year is the time.
    ("--location-covariate year", "--location-covariate time"),
];

fn names(text: &str) -> impl Iterator<Item = &str> {
    text.split_whitespace().filter_map(|word| word.strip_prefix("--"))
}

fn offered(command: &str) -> BTreeSet<String> {
    let help = run(&format!("{command} --help")).stdout;
    let starts =
        help.lines().filter_map(|line| names(line).next().filter(|_| line.starts_with("      -")));
    starts.map(str::to_owned).collect()
}

fn command_of(kind: &str) -> String {
    kind.split(' ')
        .take_while(|word| word.starts_with(char::is_lowercase))
        .collect::<Vec<_>>()
        .join(" ")
}

/// The kind's arguments with this option, in place of its own of that name.
fn with_option(kind: &str, option: &str) -> String {
    let is_other = |part: &&str| names(option).all(|name| part.split(' ').next() != Some(name));
    format!("{} {option}", kind.split(" --").filter(is_other).collect::<Vec<_>>().join(" --"))
}

/// What a report found, without what it says of itself.
fn results(report: &Value) -> Value {
    const OF_ITSELF: [&str; 6] =
        ["settings", "warnings", "warning_kinds", "level", "descriptors", "iterations"];
    match report {
        Value::Object(entries) => {
            let kept = entries.iter().filter(|(key, _)| !OF_ITSELF.contains(&key.as_str()));
            kept.map(|(key, value)| (key.clone(), results(value))).collect()
        }
        Value::Array(items) => items.iter().map(results).collect(),
        _ => report.clone(),
    }
}

#[test]
fn the_table_has_every_option_of_every_command() {
    let listed: BTreeSet<&str> = OPTIONS.iter().copied().flat_map(names).chain(ELSEWHERE).collect();
    for command in KINDS.map(command_of).into_iter().collect::<BTreeSet<_>>() {
        let offered = offered(&command);
        assert!(offered.len() > 8);
        offered
            .iter()
            .for_each(|name| assert!(listed.contains(name.as_str()), "{command} --{name}"));
    }
}

#[test]
fn an_option_changes_the_result_or_is_refused_or_is_said_to_have_no_effect() {
    let eagle_creek = text_of("docs/data/eagle_creek_daily.csv");
    let days: Vec<&str> =
        eagle_creek.lines().filter(|line| !line.starts_with("2003-06-1")).collect();
    let daily = scratch_file("nearly_whole.csv", &days.join("\n"));
    let periods = scratch_file("one_period.csv", "from,to,threshold,count\n1800,1899,19000,4\n");
    let in_full = |arguments: &str| {
        let year = if arguments.contains("DAILY") {
            "2006"
        } else if arguments.contains("LIST") {
            "1960"
        } else {
            "2005"
        };
        arguments
            .replace("LIST", "docs/data/big_sandy.csv")
            .replace("HISTORY", "docs/data/big_sandy_historical.csv")
            .replace("REGION", "docs/data/synthetic_region.csv")
            .replace("SITES", "docs/data/synthetic_region_sites.csv")
            .replace("DAILY", &daily)
            .replace("PERIODS", &periods)
            .replace("YEAR", year)
    };
    let (mut faults, mut counts) = (Vec::new(), [0; 3]);
    for kind in KINDS {
        let (offered, plain) = (offered(&command_of(kind)), results(&report(&in_full(kind))));
        let is_offered = |option: &&str| names(option).all(|name| offered.contains(name));
        for option in
            OPTIONS.iter().copied().filter(is_offered).filter(|option| !kind.contains(option))
        {
            let outcome = run(&in_full(&format!("{} --format json", with_option(kind, option))));
            if outcome.status != 0 {
                assert!(
                    outcome.status <= 2 && outcome.stderr.contains("error: "),
                    "{kind} {option}"
                );
                counts[0] += 1;
                continue;
            }
            let has_effect = results(&outcome.json()) != plain;
            let is_warned = names(option)
                .any(|name| outcome.stderr.contains(&format!("--{name} had no effect")));
            let is_harmless =
                HARMLESS.iter().any(|&(part, own)| kind.contains(part) && own == option);
            counts[1 + usize::from(has_effect)] += 1;
            if has_effect == is_warned && !is_harmless {
                faults
                    .push(format!("{kind} with {option}: effect {has_effect}, warned {is_warned}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(counts.iter().all(|&count| count > 100), "refused, ignored and used: {counts:?}");
}

#[test]
fn an_ignored_option_is_named_once_and_stands_with_each_site() {
    let outcome = run(
        "fit docs/data/synthetic_region.csv --by station --method mle --replicates 50 --format json",
    );
    assert_eq!(outcome.stderr.matches("--replicates had no effect").count(), 1);
    let report = outcome.json();
    assert!(report["settings"]["replicates"].is_null());
    for place in [&report, &report["sites"][0], &report["sites"][11]] {
        assert!(place["warning_kinds"].as_array().unwrap().contains(&"option_ignored".into()));
    }
}

/// A flow is in braces, so that it can be given in any unit.
const PARTS: [&[&str]; 7] = [
    &[
        "",
        "",
        "--threshold {2}",
        "--events-per-year 3",
        "--threshold {3} --recession 0.5",
        "--year-start 10",
        "--season 11..4",
        "--threshold {2} --auto-separation --occurrence auto",
    ],
    &[
        "",
        "",
        "",
        "--distribution gumbel",
        "--distribution lp3",
        "--distribution exponential",
        "--distribution gradex --gradex {60}",
        "--distribution agregee --gradex {60}",
    ],
    &[
        "",
        "",
        "--method mle",
        "--method mple",
        "--method pwu",
        "--method mom",
        "--method bayes",
        "--method lme",
        "--method b17c",
    ],
    &[
        "",
        "",
        "",
        "--interval none",
        "--interval delta",
        "--interval parametric",
        "--shape-prior 0.1,0.2",
        "--known-rate",
    ],
    &[
        "",
        "",
        "",
        "--perception-threshold {150} --historical-years 50 --historical-count 3",
        "--scale-covariate date",
    ],
    &["", "", "--exclude-years 2003", "--first-year 2003", "--last-year 2008"],
    &["", "--flow {40}", "--flow {0},{1e9}", "--period-kind recurrence", "--level 0.5"],
];

/// Eagle Creek by these options, with every flow multiplied by `unit`.
fn in_unit(options: &str, unit: f64) -> crate::Outcome {
    let scaled = |flow: &str| (flow.parse::<f64>().unwrap() * unit).to_string();
    let parts = options.split(['{', '}']).enumerate();
    let options: String =
        parts.map(|(i, part)| if i % 2 == 1 { scaled(part) } else { part.to_owned() }).collect();
    let record = text_of("docs/data/eagle_creek_daily.csv");
    let rows = record.lines().skip(1).map(|line| line.split_once(',').unwrap());
    let rows: String = rows.map(|(date, flow)| format!("{date},{}\n", scaled(flow))).collect();
    let quick = "--replicates 59 --effective-draws 300 --return-periods 5 --format json --decimal-mark point";
    crate::run_on(&format!("fit - {options} {quick}"), &format!("date,flow\n{rows}"))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_options_give_the_same_flood_in_any_unit(parts in PARTS.map(prop::sample::select), exponent in -3.0..6.0f64) {
        let (options, unit) = (parts.join(" "), 10f64.powf(exponent));
        let (plain, scaled) = (in_unit(&options, 1.0), in_unit(&options, unit));
        prop_assert!(plain.status <= 2, "{}", plain.stderr);
        prop_assert_eq!(plain.status, scaled.status, "{}", scaled.stderr);
        if plain.status == 0 {
            let [plain, scaled] = [plain, scaled].map(|outcome| outcome.json());
            // Chains that differ by a rounding error may part.
            let tolerance = if plain["method"] == "bayes" { 0.15 } else { 1e-5 };
            let [plain, scaled] = [plain, scaled].map(|report| number(&report["sites"][0]["return_levels"][0]["estimate"]));
            prop_assert!((scaled / unit / plain - 1.0).abs() < tolerance, "{} and {}", plain, scaled / unit);
        }
    }
}
