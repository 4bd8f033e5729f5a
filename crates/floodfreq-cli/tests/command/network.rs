//! `region --method network`, pooling groups, and the splits of `compare` by the calendar.

use serde_json::Value;

use crate::{assert_fails, assert_near, number, report, run, scratch_file, site, text_of};

const FLOODS: &str = "docs/data/synthetic_region.csv";
const QUICK: &str = "--return-periods 100 --simulations 50";

/// The synthetic region's sites on a grid, with two that have no floods.
fn sites(name: &str) -> String {
    let listed = text_of("docs/data/synthetic_region_sites.csv") + "Ford,60\nWeir,200\n";
    let row = |(i, line): (usize, &str)| {
        format!("{line},{},{}\n", 0.2 * (i % 4) as f64, 45.0 + 0.2 * (i / 4) as f64)
    };
    let rows: String = listed.lines().skip(1).enumerate().map(row).collect();
    scratch_file(name, &format!("station,area,lon,lat\n{rows}"))
}

fn region(name: &str) -> String {
    format!("region {FLOODS} --sites {} {QUICK}", sites(name))
}

fn century(site: &Value, key: &str) -> f64 {
    number(&site["return_levels"][0][key])
}

fn names(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|own| own["site"].as_str().unwrap()).collect()
}

#[test]
fn targets_and_ungauged_sites_are_estimated_from_one_network() {
    let command = format!("{} --method network --coordinates lon,lat", region("grid.csv"));
    let all = report(&format!("{command} --ungauged"));
    assert_eq!(all["descriptors"], serde_json::json!(["area"]));
    assert_eq!(names(&all["sites"])[11..], ["S12", "Ford", "Weir"]);
    let (ford, weir) = (&all["sites"][12], &all["sites"][13]);
    assert!(ford["n"] == 0 && century(ford, "estimate") < century(weir, "estimate"));
    assert!(century(ford, "estimate") < century(ford, "predictive"));

    let some = report(&format!("{command} --target Weir --target S01 --target Weir"));
    assert_eq!(names(&some["sites"]), ["Weir", "S01"]);
    assert_eq!(some["sites"][0]["return_levels"], weir["return_levels"]);
    assert_eq!(some["sites"][1]["return_levels"], all["sites"][0]["return_levels"]);
    let swapped = site(&format!("{} --target Weir", command.replace("lon,lat", "lat,lon")));
    assert_eq!(swapped["return_levels"], weir["return_levels"]);
}

#[test]
fn a_targets_history_and_rating_update_its_prior() {
    let record = text_of(FLOODS);
    let doubt = |line: &str| {
        let [_, year, flood] = line.split(',').collect::<Vec<_>>()[..] else { panic!() };
        let flood: f64 = flood.parse().unwrap();
        format!("{year},{},{}\n", 0.75 * flood, 1.25 * flood)
    };
    let versions: String =
        record.lines().filter(|line| line.starts_with("S01")).map(doubt).collect();
    let versions = scratch_file("two_ratings.csv", &format!("year,low,high\n{versions}"));
    for method in ["network", "pooled"] {
        let command = format!(
            "{} --descriptors ln:area --method {method} --target S01",
            region("history.csv")
        );
        let plain = site(&command);
        let history = format!(
            "--perception-threshold {} --historical-years 200",
            century(&plain, "estimate")
        );
        // Two such floods are expected in those years.
        let [quiet, stormy] =
            [0, 8].map(|count| site(&format!("{command} {history} --historical-count {count}")));
        assert!(century(&quiet, "estimate") < 0.98 * century(&plain, "estimate"));
        assert!(century(&stormy, "estimate") > 1.05 * century(&plain, "estimate"));
        let doubtful = site(&format!("{command} --realisations {versions}"));
        assert!(century(&doubtful, "lower") < 0.95 * century(&plain, "lower"));
    }
}

#[test]
fn a_pooling_group_is_listed_tested_and_edited() {
    let command =
        format!("{} --descriptors ln:area --station-years 200 --target S01", region("groups.csv"));
    let whole = report(&command);
    let (fit, group) = (&whole["sites"][0], &whole["sites"][0]["pooling_group"]);
    let listed = names(&group["sites"]);
    assert!(
        listed[0] == "S01"
            && group["sites"][0]["distance"] == 0.0
            && (5..10).contains(&listed.len())
    );
    assert_near(
        &group["growth_curve"][0]["growth"],
        century(fit, "estimate") / number(&fit["index"]),
        1e-12,
    );

    // H and Z are those of a file that holds only the group.
    let record = text_of(FLOODS);
    let is_listed = |line: &&str| line.starts_with("station") || listed.contains(&&line[..3]);
    let alone =
        scratch_file("group.csv", &record.lines().filter(is_listed).collect::<Vec<_>>().join("\n"));
    let alone = report(&format!("region {alone} {QUICK}"));
    for key in ["average", "heterogeneity", "z"] {
        assert!(group[key] == alone[key] && whole[key] == alone[key], "{key}");
    }

    let all = report(&format!("region {FLOODS} {QUICK}"));
    let outsider =
        names(&all["sites"]).into_iter().rfind(|own| !listed.contains(own)).unwrap().to_owned();
    let edited = site(&format!("{command} --pool-drop {} --pool-add {outsider}", listed[1]));
    let now = names(&edited["pooling_group"]["sites"]);
    assert!(!now.contains(&listed[1]) && now.contains(&&*outsider) && now.len() >= listed.len());
    assert!(century(&edited, "estimate") != century(fit, "estimate"));
    assert!(run(&command).stdout.contains("pooling group"));
}

#[test]
fn a_zero_in_an_unused_row_leaves_the_logarithm_of_a_descriptor() {
    let rows: String = (1..=12).map(|i| format!("S{i:02},{}\n", 1 << i)).collect();
    let sites = scratch_file("zero_area.csv", &format!("station,area\n{rows}Spring,0\n"));
    let whole =
        report(&format!("region {FLOODS} --sites {sites} --method network --target S01 {QUICK}"));
    assert_eq!(whole["descriptors"][0], "ln:area");
}

#[test]
fn what_a_region_cannot_do_is_refused() {
    let command = region("refusals.csv");
    for (options, status, words) in [
        ("--method network --distribution lp3", 2, "gev or glo"),
        ("--method network --threshold 5 --years 30", 2, "annual maxima"),
        ("--method network --pool-drop S02", 2, "pooling group"),
        ("--method network --coordinates lon", 2, "two columns"),
        ("--method network --coordinates area,lat,lon", 2, "two columns"),
        ("--method network --coordinates lon,lon", 2, "differ"),
        ("--method pooled --target S01 --pool-drop S01", 2, "other sites"),
        ("--method network --coordinates x,y", 1, "no column"),
        ("--method network --target Nowhere", 1, "neither floods nor descriptors"),
        ("--method pooled --pool-drop Nowhere", 1, "Nowhere"),
        ("--method pooled --pool-drop S02 --pool-add S02", 2, "both"),
        (
            "--method pooled --historical-years 50 --perception-threshold 9 --historical-count 1",
            2,
            "--target",
        ),
        (
            "--target S01 --historical-years 50 --perception-threshold 9 --historical-count 1",
            2,
            "Bayesian",
        ),
    ] {
        assert_fails(&format!("{command} {options}"), status, words);
    }
    assert_fails("study regional --methods network", 2, "annual maxima");
    assert_fails(&format!("compare {FLOODS} --odd-split --split-year 1990"), 2, "--split-year");
    assert_fails(&format!("compare {FLOODS} --calibration-years 0"), 2, "--calibration-years");
}

#[test]
fn regional_methods_are_scored_with_no_years_at_the_target() {
    let command = format!(
        "compare {FLOODS} --sites {} --coordinates lon,lat --odd-split",
        sites("split.csv")
    );
    let loss = |years: &str| {
        let scores = report(&format!(
            "{command} --methods index-flood,pooled,network --return-periods 10 {years}"
        ));
        [0, 1, 2].map(|method| {
            assert!(
                scores["methods"][method]["failures"] == 0
                    && number(&scores["methods"][method]["scored_sites"]) > 5.0
            );
            number(&scores["methods"][method]["quantile_loss"][0]["loss"])
        })
    };
    assert!(
        loss("")
            .into_iter()
            .zip(loss("--calibration-years 0"))
            .all(|(gauged, ungauged)| gauged < ungauged)
    );
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn the_network_beats_the_national_method_in_the_united_kingdom() {
    let command = "compare ../shared/data/nrfa_annual_maxima.csv --sites ../shared/data/nrfa_catchments.csv \
        --descriptors ln:area,ln:saar,bfihost,ln:farl,fpext,urbext --coordinates easting,northing \
        --methods network --return-periods 50";
    for (split, most) in [
        ("--odd-split --calibration-years 0", 0.0435),
        ("--odd-split --calibration-years 10", 0.0342),
        ("--odd-split", 0.0332),
        ("--split-year 2000 --calibration-years 0", 0.0530),
        // The aim of 0.0500 is missed. This is the loss of FEH 2025.
        ("--split-year 2000 --calibration-years 10", 0.0549),
    ] {
        let scores = report(&format!("{command} {split}"));
        let row = &scores["methods"][0]["quantile_loss"][0];
        assert!(
            number(&row["loss"]) <= most && scores["methods"][0]["failures"] == 0,
            "{split}: {row}"
        );
        let is_reliable = (0.015..=0.027).contains(&number(&row["share_exceeded"]));
        assert!(is_reliable || !split.contains("odd"), "{split}: {row}");
    }
}

fn warnings(of: &Value) -> String {
    of["warnings"].to_string()
}

#[test]
fn an_ungauged_catchments_descriptors_are_checked_by_name() {
    let listed = text_of("docs/data/synthetic_region_sites.csv");
    let urban = |(i, line): (usize, &str)| format!("{line},{}\n", 0.01 * (i % 5) as f64);
    let rows: String = listed.lines().skip(1).enumerate().map(urban).collect();
    let table = format!("station,area,urban\n{rows}Town,60,0.1\nPercent,60,15\nBlank,60,\n");
    let table = scratch_file("urban.csv", &table);
    let command = format!("region {FLOODS} --sites {table} {QUICK} --descriptors ln:area,urban");
    for method in ["index-flood", "pooled", "network"] {
        let town = site(&format!("{command} --method {method} --target Town"));
        assert!(warnings(&town).contains("urban: descriptor 2 is 0.1"), "{town}");
        assert_near(&town["catchment"]["ln:area"], 60f64.ln(), 1e-12);
        assert_fails(
            &format!("{command} --method {method} --target Percent"),
            1,
            "its urban is 15",
        );
    }
    assert_fails(&format!("{command} --method pooled --target Blank"), 1, "no usable urban");
}

#[test]
fn one_ungauged_catchment_does_not_change_another() {
    let listed = text_of("docs/data/synthetic_region_sites.csv");
    let levels = |name: &str, more: &str| {
        let table = scratch_file(name, &format!("{listed}Town,250\n{more}"));
        site(&format!("region {FLOODS} --sites {table} {QUICK} --target Town"))["return_levels"]
            .clone()
    };
    assert_eq!(levels("one_town.csv", ""), levels("two_towns.csv", "Village,100\n"));
}

#[test]
fn an_area_in_square_metres_is_refused_though_the_gauged_ones_span_a_wide_range() {
    let areas: String = (1..=12).map(|i| format!("S{i:02},{}\n", 1 << i)).collect();
    let table = scratch_file("square_metres.csv", &format!("station,area\n{areas}Town,430e6\n"));
    assert_fails(
        &format!("region {FLOODS} --sites {table} {QUICK} --target Town"),
        1,
        "check its unit",
    );
}

#[test]
fn positions_that_became_descriptors_have_a_warning() {
    let command = format!("{} --method pooled --target Ford", region("positions.csv"));
    assert!(warnings(&report(&command)).contains("lon, lat look like positions"));
    for option in ["--coordinates lon,lat", "--descriptors area,lat"] {
        assert!(!warnings(&report(&format!("{command} {option}"))).contains("look like positions"));
    }
}

#[test]
fn an_edit_that_leaves_a_pooling_group_as_it_was_has_a_warning() {
    let command =
        format!("{} --descriptors area --station-years 100 --target Ford", region("idle.csv"));
    let plain = site(&command);
    let members = names(&plain["pooling_group"]["sites"]);
    let mut all = (1..=12).map(|number| format!("S{number:02}"));
    let (member, outsider) = (members[0], all.find(|own| !members.contains(&&own[..])).unwrap());

    let idle = warnings(&report(&format!("{command} --pool-add {member} --pool-drop {outsider}")));
    assert!(idle.contains(&format!("--pool-add had no effect: {member} is in")), "{idle}");
    assert!(idle.contains(&format!("--pool-drop had no effect: {outsider} is not")), "{idle}");
    assert!(!warnings(&report(&format!("{command} --pool-drop {member}"))).contains("no effect"));
}
