use crate::{assert_fails, assert_near, number, run_on, scratch_file, site};

const PEAKS: &str = "fit docs/data/eagle_creek_daily.csv --threshold 3";

#[test]
fn tail_gives_both_slopes() {
    // Logarithms of 0, 1, 2, 3 and 4.
    let floods: String = (0..5).map(|i| format!("{}\n", f64::from(i).exp())).collect();
    let report = run_on("tail - --k 2 --format json", &floods).json();
    assert_near(&report["sites"][0]["hill"], 1.5, 1e-12);
    assert_near(&report["sites"][0]["zipf"], 2f64.ln().recip(), 1e-12);
    assert!(site("tail docs/data/big_sandy.csv")["k"].is_u64());
    assert_fails("tail docs/data/big_sandy.csv --k 44", 1, "from 1 to 43");
}

#[test]
fn a_censored_or_flattened_tail_keeps_its_slope() {
    // The exact quantiles of a Pareto law of index 0.5, of which the ten largest are above 3.1.
    let floods = |top: fn(f64) -> f64| -> String {
        (1..100)
            .map(|j| (100.0 / f64::from(j)).sqrt())
            .map(|x| format!("{}\n", if x > 3.1 { top(x) } else { x }))
            .collect()
    };
    let tail = |options: &str, floods: String| {
        let command =
            format!("tail - --k 50 --level 0.9 --return-periods 100 --format json {options}");
        run_on(&command, &floods).json()["sites"][0].take()
    };
    let censored = tail("--censored-above 3.1 --method zipf", floods(|_| 3.1));
    let flattened = || floods(|x| 3.1 * (x / 3.1).powf(0.2));
    let undistorted = tail("--flooding-level 3.1 --undistorted", flattened());
    assert_eq!(censored["censored"], 10);
    for site in [&censored, &undistorted] {
        let level = &site["return_levels"][0];
        assert_near(&level["estimate"], 10.0, 1e-9);
        assert!(number(&level["lower"]) < 9.0 && number(&level["upper"]) > 12.0);
        assert!(
            number(&site["slopes"][0]["lower"]) < 0.5 && number(&site["slopes"][0]["upper"]) > 0.5
        );
    }
    assert!(
        number(&tail("--flooding-level 3.1", flattened())["return_levels"][0]["estimate"]) < 4.0
    );
}

#[test]
fn gradex_grows_as_the_rain_does() {
    let rain = "--gradex 18 --area 100 --rain-hours 10 --peak-ratio 2";
    let site = site(&format!(
        "{PEAKS} --distribution gradex {rain} --period-kind recurrence --return-periods 100,1000"
    ));
    let levels = &site["return_levels"];
    assert_near(&levels[1]["estimate"], number(&levels[0]["estimate"]) + 100.0 * 10f64.ln(), 1e-12);
    assert_fails(&format!("{PEAKS} --gradex 9"), 2, "--distribution gradex");
}

#[test]
fn the_rain_becomes_a_flow_in_the_files_unit() {
    let command = |unit: &str| {
        let peaks =
            scratch_file("gradex_peaks.csv", &format!("flow ({unit})\n12\n15\n19\n26\n40\n"));
        format!(
            "fit {peaks} --threshold 10 --years 3 --distribution gradex --interval none --area 100 --peak-ratio 2"
        )
    };
    // 18 mm on 100 km² in 10 hours is 50 m³/s, and 43.2 mm a day.
    let gradexes = [
        ("m3/s", 100.0),
        ("cfs", 3_531.466_67),
        ("l/s", 1e5),
        ("ML/day", 8640.0),
        ("mm/day", 86.4),
    ];
    for (unit, gradex) in gradexes {
        let site = site(&format!("{} --gradex 18 --rain-hours 10", command(unit)));
        assert_near(&site["parameters"]["gradex"], gradex, 1e-8);
    }
    assert_fails(&format!("{} --gradex 18 --rain-hours 10", command("m")), 1, "is in m");
    let daily = format!("{} --rain docs/data/eagle_creek_daily.csv", command("m3/s"));
    assert!(site(&format!("{daily} --rain-hours 24"))["parameters"]["gradex"].is_number());
    assert_fails(&format!("{daily} --rain-hours 30"), 1, "no whole number");
    assert_fails(
        &format!("{} --rain docs/data/big_sandy.csv --rain-hours 24", command("m3/s")),
        1,
        "in mm",
    );
}

#[test]
fn a_trend_has_coefficients_and_levels_at_any_year() {
    let command = "fit docs/data/big_sandy.csv --location-covariate year";
    let (last, later) = (site(command), site(&format!("{command} --at year=2073")));
    // The slope that evd gives.
    assert_near(&last["coefficients"][3]["estimate"], -4.709, 1e-3);
    assert_near(
        &later["return_levels"][5]["estimate"],
        number(&last["return_levels"][5]["estimate"]) - 470.9,
        1e-4,
    );
    assert_near(&site(&format!("{command} --method bayes"))["coefficients"][3]["sd"], 30.0, 0.15);
    for covariate in ["--scale-covariate date", "--location-covariate date"] {
        assert!(
            site(&format!("{PEAKS} {covariate} --return-periods 10"))["return_levels"][0]["upper"]
                .is_number()
        );
    }
    assert_fails(&format!("{command} --at year=1950 --at year=1960"), 2, "twice");
    assert_fails("fit docs/data/big_sandy.csv --scale-covariate rain", 1, "no column \"rain\"");
}
