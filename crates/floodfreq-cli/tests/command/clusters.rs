//! Sites cut into regions.

use std::fmt::Write;

use floodfreq::distributions::{Continuous, Gev};
use floodfreq::numerics::random::stream;

use crate::{assert_fails, number, report, scratch_file};

/// The even sites are small, flashy and flood in summer. `new` is a small one with no floods.
fn two_kinds(name: &str, wanted: impl Fn(u64) -> bool) -> String {
    let (mut floods, mut sites) = ("site,date,flow\n".to_owned(), "site,area\nnew,14\n".to_owned());
    for site in (0..12).filter(|&site| wanted(site)) {
        let (area, month, scale) =
            if site % 2 == 0 { (10 + site, 7, 0.6) } else { (900 + site, 1, 0.1) };
        writeln!(sites, "s{site},{area}").unwrap();
        let growth = Gev::new(1.5, scale, 0.1).unwrap().draw(&mut stream(1, site), 40);
        for (year, growth) in (1970..).zip(growth) {
            writeln!(
                floods,
                "s{site},{year}-{month:02}-{:02},{}",
                1 + year % 28,
                growth * area as f64
            )
            .unwrap();
        }
    }
    let [floods, sites] = [("floods", floods), ("sites", sites)]
        .map(|(kind, text)| scratch_file(&format!("{name}_{kind}.csv"), &text));
    format!("region {floods} --sites {sites} --simulations 200")
}

#[test]
fn each_way_of_cutting_finds_the_two_kinds_and_each_is_estimated_as_if_alone() {
    let (all, small) = (two_kinds("both", |_| true), two_kinds("small", |site| site % 2 == 0));
    let alone = report(&small);
    for way in ["", "--clustering k-means", "--regions-by seasonality"] {
        let cut = report(&format!("{all} --regions 2 --anderson-darling {way}"));
        assert_eq!(
            cut["regions"][0]["members"],
            serde_json::json!(["s0", "s2", "s4", "s6", "s8", "s10"])
        );
        assert_eq!(
            (&cut["sites"][0]["region"], &cut["sites"][1]["region"]),
            (&1.into(), &2.into())
        );
        assert_eq!(cut["sites"][0]["return_levels"], alone["sites"][0]["return_levels"]);
        assert_eq!(cut["regions"][0]["heterogeneity"], alone["heterogeneity"]);
        let p_value = |sites: &serde_json::Value| number(&sites["anderson_darling"]["p_value"]);
        assert!(p_value(&cut) < 0.01 && p_value(&cut["regions"][0]) > 0.05);
        assert!(!cut["warning_kinds"].to_string().contains("heterogeneous"));
    }
    let by_season = report(&format!("{all} --regions 2 --regions-by seasonality"));
    assert!((181.0..209.0).contains(&number(&by_season["sites"][0]["seasonality"]["mean_day"])));
    assert_eq!(report(&format!("{all} --regions 2 --target new"))["sites"][0]["region"], 1);
    assert_fails(
        &format!("{all} --regions 2 --target new --regions-by seasonality"),
        1,
        "in no region",
    );
    assert_fails(&format!("{all} --regions 13"), 1, "12 sites");
    assert_fails(&format!("{all} --regions 2 --method network"), 2, "every site");
    assert_fails(
        "region docs/data/synthetic_region.csv --regions 2 --regions-by seasonality",
        1,
        "dates",
    );
}
