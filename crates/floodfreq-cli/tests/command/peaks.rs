//! Seasons, occurrence, declustering and the scan of thresholds.

use crate::{assert_fails, assert_near, number, run, run_on, site, text_of};

const EAGLE_CREEK: &str = "docs/data/eagle_creek_daily.csv";

/// Dated peaks, with these counts in successive years.
fn counted(counts: &[usize]) -> String {
    let of_year = |(year, &count): (usize, &usize)| {
        (1..=count).map(move |month| {
            format!(
                "{year}-{month:02}-{:02},{}\n",
                1 + 2 * month,
                10 + (7 * year + 13 * month) % 23 * month
            )
        })
    };
    (2001..).zip(counts).flat_map(of_year).fold("date,flow\n".to_owned(), |text, row| text + &row)
}

#[test]
fn auto_follows_the_dispersion_test_and_the_level_follows_lang() {
    let peaks = counted(&[0, 7, 1, 0, 9, 0, 2, 8, 0, 1, 0, 8]);
    let fit = |options: &str| {
        let command = format!(
            "fit - --threshold 9 --years 12 --distribution exponential --format json {options}"
        );
        run_on(&command, &peaks).json()["sites"][0].take()
    };
    let (poisson, auto) = (fit(""), fit("--occurrence auto"));
    // The counts have a mean of 3 and a variance of 156/11.
    let index: f64 = 52.0 / 11.0;
    assert_near(&auto["occurrence"]["dispersion_index"], index, 1e-12);
    assert_eq!(
        [&poisson, &auto].map(|own| own["occurrence"]["process"].clone()),
        ["poisson", "negative-binomial"]
    );
    assert!(poisson["warning_kinds"].to_string().contains("counts_not_poisson"));
    // A year stays below the level with the chance (1 + (I − 1) S)^(−μ / (I − 1)).
    let survival = (0.5f64.powf((1.0 - index) / 3.0) - 1.0) / (index - 1.0);
    let level = 9.0 - number(&auto["parameters"]["scale"]) * survival.ln();
    assert_near(&auto["return_levels"][0]["estimate"], level, 1e-12);
    assert!(fit("--occurrence binomial")["error"].as_str().unwrap().contains("4.73"));

    let even = run_on(
        "fit - --threshold 9 --years 8 --occurrence auto --method pwu --format json",
        &counted(&[3; 8]),
    );
    assert_eq!(even.json()["sites"][0]["occurrence"]["process"], "binomial");
    assert_fails("fit docs/data/big_sandy.csv --occurrence auto", 2, "--threshold");
    assert_fails(
        "fit docs/data/big_sandy.csv --threshold 3000 --years 44 --occurrence auto",
        1,
        "dates",
    );
    assert_fails(
        &format!("fit {EAGLE_CREEK} --threshold 2 --method bayes --occurrence auto"),
        2,
        "poisson",
    );
}

#[test]
fn a_season_gives_its_own_maxima_and_peaks() {
    let record = text_of(EAGLE_CREEK);
    let winter_of_2004 = record.lines().filter(|line| ("2004-11".."2005-04").contains(line));
    let highest = winter_of_2004.map(|line| line[11..].parse().unwrap()).fold(0.0, f64::max);
    let winters = site(&format!("extract {EAGLE_CREEK} --season 11..3"));
    assert_eq!((&winters["n"], &winters["floods"][3]["year"]), (&9.into(), &2004.into()));
    assert_near(&winters["floods"][3]["discharge"], highest, 0.0);

    let summers = site(&format!("extract {EAGLE_CREEK} --season 7..9 --threshold 2"));
    assert_near(&summers["observed_years"], 10.0, 1e-12);
    let month =
        |flood: &serde_json::Value| flood["date"].as_str().unwrap()[5..7].parse::<u8>().unwrap();
    assert!(
        summers["floods"].as_array().unwrap().iter().all(|flood| (7..=9).contains(&month(flood)))
    );
    let listed = run(&format!("extract {EAGLE_CREEK} --threshold 2")).stdout;
    let of_list = run_on("extract - --season 7..9 --format json", &listed).json();
    assert_eq!(of_list["sites"][0]["n"], summers["n"]);

    assert_fails("fit docs/data/big_sandy.csv --season 1..3", 2, "continuous record");
    assert_fails(&format!("fit {EAGLE_CREEK} --season 11..3 --year-start 1"), 2, "in two");
    assert_fails(&format!("fit {EAGLE_CREEK} --season 0..3"), 2, "1 to 12");
}

#[test]
fn the_separation_that_the_record_chose_gives_the_same_peaks_when_it_is_stated() {
    for threshold in ["--threshold 2", "--events-per-year 2"] {
        let chosen = site(&format!("extract {EAGLE_CREEK} {threshold} --auto-separation"));
        let stated = site(&format!(
            "extract {EAGLE_CREEK} {threshold} --separation {}",
            chosen["separation"]
        ));
        assert!(number(&chosen["separation"]) > 1.0 && chosen["floods"] == stated["floods"]);
    }
}

#[test]
fn each_row_of_the_scan_is_the_fit_at_its_threshold() {
    let scan = site(&format!("inspect {EAGLE_CREEK}"));
    let rows = scan["thresholds"].as_array().unwrap();
    assert!(rows.len() > 8 && number(&rows[0]["events_per_year"]) > 3.0);
    let scored = || rows.iter().filter(|row| row["discrepancy"].is_number());
    let best = scored()
        .min_by(|a, b| number(&a["discrepancy"]).total_cmp(&number(&b["discrepancy"])))
        .unwrap();
    assert_eq!(best["threshold"], scan["suggested_threshold"]);
    let fit =
        site(&format!("fit {EAGLE_CREEK} --threshold {} --return-periods 100", best["threshold"]));
    assert_eq!((&fit["n"], &fit["return_levels"][0]["estimate"]), (&best["n"], &best["flood_100"]));
    assert!(site("inspect docs/data/big_sandy.csv").get("thresholds").is_none());
}
