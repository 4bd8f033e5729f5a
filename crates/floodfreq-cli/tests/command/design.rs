//! Design hydrographs, and the floods of a simulated chain.

use std::fmt::Write;

use floodfreq::distributions::{Continuous, Exponential};
use floodfreq::markov::{Bivariate, Dependence};
use floodfreq::numerics::random::stream;
use floodfreq::series::Time;

use crate::{assert_fails, assert_near, number, run, run_on, site};

const HYDROGRAPH: &str = "hydrograph docs/data/eagle_creek_daily.csv";

#[test]
fn each_design_flood_has_the_peak_of_fit_and_the_volume_of_its_table() {
    let levels =
        site("fit docs/data/eagle_creek_daily.csv --return-periods 10,100")["return_levels"].take();
    for form in ["sackl-bergmann", "bertoli-moisello", "gamma", "beta", "weibull", "synthetic"] {
        let site = site(&format!("{HYDROGRAPH} --form {form}"));
        for (flood, level) in
            site["design"].as_array().unwrap().iter().zip(levels.as_array().unwrap())
        {
            let rows = flood["flows"].as_array().unwrap();
            let flows: Vec<f64> = rows.iter().map(|row| number(&row["flow"])).collect();
            let base = number(&flood["base_flow"]);
            assert!(
                flood["form"] == form
                    && base > 0.19
                    && [flows[0], flows[flows.len() - 1]] == [base; 2]
            );
            assert_near(&level["estimate"], flows.iter().copied().fold(0.0, f64::max), 0.0);
            let sum = flows.iter().sum::<f64>() - base;
            assert_near(&flood["volume"], sum * number(&rows[1]["hours"]) / 24.0, 1e-9);
            if form == "synthetic" {
                let volume =
                    (number(&flood["peak"]) - base) * number(&site["characteristic_duration"]);
                assert_near(&flood["volume_above_base"], volume, 0.01);
            }
        }
    }
}

#[test]
fn a_users_own_peak_gives_a_csv_to_route() {
    let csv = run(&format!("{HYDROGRAPH} --peak 500 --base-flow 2 --format csv")).stdout;
    let mut lines = csv.lines().map(|line| line.split(',').collect::<Vec<_>>());
    let column = lines.next().unwrap().iter().position(|&name| name == "flow").unwrap();
    let flows: Vec<f64> = lines.map(|cells| cells[column].parse().unwrap()).collect();
    assert!(flows.contains(&500.0) && [flows[0], flows[flows.len() - 1]] == [2.0; 2]);
    assert_fails(&format!("{HYDROGRAPH} --peak 5 --base-flow 9"), 1, "above its base flow");
    assert_fails(&format!("{HYDROGRAPH} --peak 500 --return-periods 10,100"), 2, "for each");
}

#[test]
fn a_fitted_chain_recovers_the_durations_of_the_chain_that_made_its_record() {
    let mut flows = Bivariate::logistic(0.35).unwrap().simulate_chain(&mut stream(6, 0), 73_050);
    Exponential::new(0.0, 10.0).unwrap().quantile_each(&mut flows);
    let start = Time::from_date(1801, 1, 1).unwrap();
    let mut record = "date,flow\n".to_owned();
    for (day, flow) in (0..).zip(flows) {
        writeln!(record, "{},{flow:.4}", start.plus_seconds(86_400 * day).unwrap()).unwrap();
    }
    let command =
        "markov - --threshold 30 --model log --margins joint --replicates 0 --simulated-years 400";
    let report = run_on(&format!("{command} --format json"), &record).json();
    let simulated = &report["sites"][0]["simulated"];
    assert!(
        number(&simulated["observed_d_med"]) > 5.0 && number(&simulated["nmse"]) < 0.01,
        "{simulated}"
    );
    for duration in ["d_mean", "d_med"] {
        assert_near(&simulated[duration], number(&simulated[format!("observed_{duration}")]), 0.15);
    }
}

#[test]
fn a_step_that_flattens_the_floods_has_a_warning() {
    let is_warned = |step: &str| {
        let kinds = &site(&format!("{HYDROGRAPH} --step {step}"))["warning_kinds"];
        kinds.as_array().unwrap().contains(&"peaks_flattened".into())
    };
    // The record is daily, and its floods last a day or two.
    assert!(is_warned("5") && !is_warned("1"));
}
