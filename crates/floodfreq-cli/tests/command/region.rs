use crate::{assert_fails, assert_near, number, report, run, run_on, scratch_file};

const REGION: &str = "region docs/data/synthetic_region.csv";
const SITES: &str = "--sites docs/data/synthetic_region_sites.csv";

#[test]
fn the_synthetic_region_has_the_statistics_of_lmomrfa() {
    let region = report(&format!("{REGION} --by station --simulations 5000 --return-periods 100"));
    assert_near(&region["heterogeneity"][0], 0.419, 0.15);
    assert_near(&region["z"]["glo"], 2.006, 0.05);
    assert_eq!(region["verdict"], "acceptably homogeneous");
    let site = &region["sites"][1];
    assert_near(&site["discordancy"], 1.310_709_104, 1e-6);
    assert_near(
        &site["return_levels"][0]["estimate"],
        2.586_706_485 * number(&site["index"]),
        1e-5,
    );
}

#[test]
fn every_method_estimates_a_gauged_and_an_ungauged_target() {
    let areas = std::fs::read_to_string(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../docs/data/synthetic_region_sites.csv"
    ))
    .unwrap();
    let sites =
        scratch_file("sites.csv", &format!("{}new,77.9\n", areas.replace("S02,45.6", "S02,NA")));
    for method in [
        "index-flood",
        "index-flood --station-years 100",
        "pooled",
        "bay --events-per-year 1",
        "rev --events-per-year 1",
    ] {
        let [gauged, ungauged] = ["S01", "new"].map(|target| {
            report(&format!(
                "{REGION} --sites {sites} --target {target} --return-periods 20 --method {method}"
            ))
        });
        assert_eq!(gauged["sites"].as_array().unwrap().len(), 1);
        assert!(gauged["warnings"][0].as_str().unwrap().ends_with("S02"));
        let (own, predicted) =
            (&gauged["sites"][0]["return_levels"][0], &ungauged["sites"][0]["return_levels"][0]);
        assert!(
            number(&predicted["upper"]) / number(&predicted["lower"])
                > number(&own["upper"]) / number(&own["lower"]),
            "{method}"
        );
        assert_near(&predicted["estimate"], number(&own["estimate"]), 0.6);
    }
}

#[test]
fn a_small_region_says_what_it_lacks() {
    let outcome = run_on("region - --format json", "site,flow\nA,3\nA,9\nA,4\nA,6\nA,5\nB,2\n");
    let region = outcome.json();
    assert!(
        region["heterogeneity"].is_null()
            && region["z"]["gev"].is_number()
            && region["sites"][0]["return_levels"].is_array()
    );
    assert!(
        outcome.status == 1
            && outcome.stderr.contains("at least 2 sites")
            && outcome.stderr.contains("error: B:")
    );
    assert_fails(&format!("{REGION} {SITES} --method rev"), 2, "for peaks");
    assert_fails(
        &format!("{REGION} {SITES} --target nowhere"),
        1,
        "neither floods nor descriptors",
    );
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn a_region_of_l_moments_is_read() {
    assert_near(
        &report("region ../shared/data/cascades_lmoments.csv --simulations 20000")["heterogeneity"]
            [0],
        0.567,
        0.07,
    );
    assert_eq!(run("region ../shared/data/appalachia_lmoments.csv --by station").status, 0);
}

#[test]
fn a_row_of_csv_keeps_the_warnings_of_its_region() {
    let sites = scratch_file("few.csv", "station,area\nS01,NA\nS02,45\nS03,12\nS04,80\nS05,\n");
    let outcome = run(&format!("{REGION} --by station --sites {sites} --target S03 --format csv"));
    assert!(outcome.stdout.contains("for lack of one: S01, S05, S06"), "{}", outcome.stdout);
}

#[test]
fn descriptors_need_the_sites_in_one_unit() {
    let rows: String = (1..9).map(|i| format!("{},{}\n", 10 + i * i, 400 + 30 * i)).collect();
    let flows = scratch_file("two_units.csv", &format!("a_m3s,b_cfs\n{rows}"));
    let sites = scratch_file("two_units_sites.csv", "site,area\na_m3s,10\nb_cfs,20\n");
    for command in ["region", "compare"] {
        assert_fails(
            &format!("{command} {flows} --site-in-each-column --sites {sites}"),
            1,
            "one unit",
        );
    }
}
