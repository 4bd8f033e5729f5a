//! GRADEX and AGREGEE.

use std::fmt::Write;

use crate::{assert_fails, assert_near, number, run, scratch_file, site};

const BIG_SANDY: &str =
    "fit docs/data/big_sandy.csv --period-kind recurrence --return-periods 5,1000";

/// Twelve years. Each has a winter storm of two days and a summer one of a day, and a flood with sides of two days.
fn rain_and_flow(name: &str) -> String {
    let mut text = "date,rain (mm),flow (m3/s)\n".to_owned();
    for (year, size) in (2001..).zip([3, 9, 1, 12, 5, 7, 2, 11, 4, 8, 6, 10]) {
        for (month, days) in (1..).zip([
            31,
            if year % 4 == 0 { 29 } else { 28 },
            31,
            30,
            31,
            30,
            31,
            31,
            30,
            31,
            30,
            31,
        ]) {
            for day in 1..=days {
                let rain = match (month, day) {
                    (2, 10 | 11) => 20 + 3 * size,
                    (7, 10) => 10 + size,
                    _ => 0,
                };
                let share = if month == 2 { (2 - i32::abs(day - 12)).max(0) } else { 0 };
                writeln!(text, "{year}-{month:02}-{day:02},{rain},{}", share * (20 + size))
                    .unwrap();
            }
        }
    }
    scratch_file(name, &text)
}

#[test]
fn both_forms_carry_the_gumbel_of_the_maxima_on_from_the_pivot() {
    let gumbel = site(&format!("{BIG_SANDY} --distribution gumbel"));
    let [location, scale] = ["location", "scale"].map(|key| number(&gumbel["parameters"][key]));
    let at_pivot = location + scale * 10f64.ln();
    let laws = [("gradex", 100f64.ln()), ("agregee", (1.0 + scale / 9000.0 * 99.0).ln())];
    for (law, in_gradexes) in laws {
        let levels =
            site(&format!("{BIG_SANDY} --distribution {law} --gradex 9000"))["return_levels"]
                .take();
        assert_near(&levels[0]["estimate"], location + scale * 5f64.ln(), 1e-12);
        assert_near(&levels[1]["estimate"], at_pivot + 9000.0 * in_gradexes, 1e-12);
        assert!(["lower", "estimate", "upper"].map(|key| number(&levels[1][key])).is_sorted());
    }
    assert!(
        run(&format!("{BIG_SANDY} --distribution agregee --gradex 90")).stderr.contains("flattens")
    );
    assert_fails(&format!("{BIG_SANDY} --distribution agregee"), 2, "needs the rain");
    assert_fails(
        &format!("{BIG_SANDY} --distribution gradex --gradex 9 --area 9 --rain-hours 9"),
        1,
        "--peak-ratio",
    );
}

#[test]
fn the_rain_is_summed_over_the_floods_duration_in_any_season() {
    let file = rain_and_flow("rain_and_flow.csv");
    let fit = format!("fit {file} --distribution agregee --rain-column 2 --area 864");
    // The L-scale of 1 to 12 is 13/6, and the Gumbel's scale is that over ln 2.
    let of_sizes = 13.0 / 6.0 / 2f64.ln();
    let found = site(&fit);
    assert_near(&found["rain"]["hours"], 48.0, 1e-12);
    assert_near(&found["rain"]["peak_ratio"], 4.0 / 3.0, 1e-12);
    assert_near(&found["rain"]["gradex_mm"], 6.0 * of_sizes, 1e-9);
    // A millimetre in two days on 864 km² is 5 m³/s.
    assert_near(&found["parameters"]["gradex"], 6.0 * of_sizes * 5.0 * 4.0 / 3.0, 1e-9);
    assert_near(
        &site(&format!("{fit} --rain-hours 24"))["rain"]["gradex_mm"],
        3.0 * of_sizes,
        1e-9,
    );
    assert_near(&site(&format!("{fit} --rain-season 6..8"))["rain"]["gradex_mm"], of_sizes, 1e-9);
    assert_fails(&format!("{fit} --rain-hours 30"), 1, "no whole number");

    let width = |site: serde_json::Value| {
        number(&site["return_levels"][8]["upper"]) - number(&site["return_levels"][8]["lower"])
    };
    let exact =
        format!("fit {file} --distribution agregee --gradex {}", found["parameters"]["gradex"]);
    assert!(width(found) > 1.3 * width(site(&exact)));
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn the_thames_has_its_known_gradex_over_one_day_and_ten() {
    let fit = "fit ../shared/data/thames_daily.csv --distribution gradex --rain-column rainfall --area 9948";
    // By NumPy, from the L-scale of the maxima of the 14 whole years. Their standard deviation gives 766 and 146.
    // The last three months of 2000 hold the largest total of ten days, which counts unless it is dropped.
    for (hours, gradex) in [("24", 717.5), ("240 --drop-incomplete-years", 160.46), ("240", 183.04)]
    {
        let site = site(&format!("{fit} --peak-ratio 1 --rain-hours {hours}"));
        assert_near(&site["parameters"]["gradex"], gradex, 0.001);
    }
}
