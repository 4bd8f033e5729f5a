//! Leaving years out, and `extract`.

use crate::{assert_fails, assert_near, number, run, run_on, scratch_file, site, text_of};

const BIG_SANDY: &str = "docs/data/big_sandy.csv";
const EAGLE_CREEK: &str = "docs/data/eagle_creek_daily.csv";
const FIXTURES: &str = "crates/floodfreq-io/tests/fixtures";

/// A copy of a file without the rows of some years.
fn without(path: &str, name: &str, is_left_out: impl Fn(i32) -> bool) -> String {
    let text = text_of(path);
    let kept = text.lines().filter(|line| !line[..4].parse().is_ok_and(&is_left_out));
    scratch_file(name, &kept.collect::<Vec<_>>().join("\n"))
}

#[test]
fn leaving_years_out_is_deleting_their_rows() {
    let list = without(BIG_SANDY, "cut_list.csv", |year| {
        !(1935..=1970).contains(&year) || matches!(year, 1937 | 1950..=1955)
    });
    let got = site(&format!(
        "fit {BIG_SANDY} --first-year 1935 --last-year 1970 --exclude-years 1937,1950..1955"
    ));
    assert_eq!(got["return_levels"], site(&format!("fit {list}"))["return_levels"]);
    assert_eq!(
        (got["n"].as_u64(), got["left_out_years"].as_array().unwrap().len()),
        (Some(29), 15)
    );

    let daily = without(EAGLE_CREEK, "cut_daily.csv", |year| year == 2005);
    for command in ["fit", "fit --threshold 2", "tail --k 5", "markov --threshold 2 --replicates 0"]
    {
        let got = site(&format!("{command} {EAGLE_CREEK} --exclude-years 2005"));
        assert_eq!(got["return_levels"], site(&format!("{command} {daily}"))["return_levels"]);
        assert!(!got["warnings"].to_string().contains("incomplete"));
    }
}

#[test]
fn years_that_are_left_out_are_not_observed_time() {
    let listed = site(&format!(
        "extract {BIG_SANDY} --threshold 3000 --years 44 --exclude-years 1950..1959"
    ));
    assert_eq!(listed["observed_years"], 34.0);
    let daily =
        site(&format!("extract {EAGLE_CREEK} --threshold 2 --year-start 10 --last-year 2004"));
    // From January 2001 to September 2005.
    assert_near(&daily["observed_years"], 1734.0 / 365.25, 1e-12);

    // The gauge starts in 1940, and the assumed period is 1881 to 1939 either way.
    let fit = site(&format!(
        "fit {FIXTURES}/usgs_peaks.rdb --method mle --distribution gumbel --exclude-years 1940"
    ));
    assert_eq!((fit["n"].as_u64(), number(&fit["history"][0]["years"])), (Some(10), 59.0));
}

#[test]
fn years_that_cannot_be_left_out_are_refused() {
    assert_fails(&format!("fit {BIG_SANDY} --first-year 1960 --last-year 1950"), 2, "after");
    assert_fails(&format!("fit {BIG_SANDY} --exclude-years 1995..1990"), 2, "earlier year");
    assert_fails(&format!("fit {BIG_SANDY} --exclude-years 1990-1995"), 2, "1990..1995");
    assert_fails(&format!("fit {BIG_SANDY} --first-year 1990"), 1, "every year");
    assert!(run_on("fit - --last-year 1990", "12\n15\n19\n26\n").stderr.contains("no years"));
    let typo = run(&format!("fit {BIG_SANDY} --exclude-years 1937,1837"));
    assert!(typo.status == 0 && typo.stderr.contains("nothing in 1837"));
}

#[test]
fn fit_reads_back_what_extract_writes() {
    let undated = scratch_file("undated.csv", "12\n15\n19\n26\n40\n17\n");
    for (i, (file, options)) in [
        (BIG_SANDY, ""),
        (BIG_SANDY, "--threshold 3000 --years 44"),
        (EAGLE_CREEK, "--year-start 10"),
        (EAGLE_CREEK, "--events-per-year 4 --separation 1 --exclude-years 2004"),
        ("docs/data/synthetic_region.csv", "--by station"),
        (&format!("{FIXTURES}/usgs_peaks.rdb"), ""),
        (&undated, ""),
        (&undated, "--threshold 13 --years 2"),
    ]
    .into_iter()
    .enumerate()
    {
        let extracted = scratch_file(
            &format!("extracted_{i}.csv"),
            &run(&format!("extract {file} {options}")).stdout,
        );
        let fit = |arguments: &str| {
            crate::report(&format!("fit {arguments} --method pwu --replicates 39"))["sites"].take()
        };
        let (want, got) = (fit(&format!("{file} {options}")), fit(&extracted));
        assert_eq!(got.as_array().unwrap().len(), want.as_array().unwrap().len());
        for key in ["site", "title", "unit", "n", "threshold", "years", "return_levels"] {
            assert_eq!(got[0][key], want[0][key], "{file} {options}: {key}");
        }
    }
}

#[test]
fn extract_dates_each_flood() {
    let floods = site(&format!("extract {EAGLE_CREEK}"))["floods"].take();
    let record = text_of(EAGLE_CREEK);
    for flood in floods.as_array().unwrap() {
        let year = flood["year"].to_string();
        let days = record
            .lines()
            .filter(|line| line.starts_with(&year))
            .map(|line| line.split_once(',').unwrap());
        let flows = days.map(|(date, flow)| (date, flow.parse::<f64>().unwrap()));
        let (date, flow) =
            flows.reduce(|best, day| if day.1 > best.1 { day } else { best }).unwrap();
        assert_eq!((flood["date"].as_str(), number(&flood["discharge"])), (Some(date), flow));
    }
    assert_eq!(run(&format!("extract {EAGLE_CREEK}")).stdout.lines().count(), 11);
    assert!(site(&format!("extract {BIG_SANDY}"))["floods"][0].get("date").is_none());
}
