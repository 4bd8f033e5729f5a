//! The analyses as a library. The command's tests cover each of their options.

mod checks;
mod service;

use std::ops::ControlFlow;

use floodfreq_analysis::*;
use floodfreq_core::{Confidence, ErrorKind, FrequencyCurve, Result, ReturnPeriod, Uncertainty};
use floodfreq_estimators::AnyFit;
use floodfreq_io::{Reader, SiteData, Table};

const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/data");

fn big_sandy() -> String {
    format!("{DATA}/big_sandy.csv")
}

fn region() -> Input {
    Input::file(format!("{DATA}/synthetic_region.csv"))
        .with_reader(Reader::new().with_site_column("station"))
}

#[test]
fn a_report_holds_its_curve_to_go_on_with() -> Result<()> {
    let report = FitOptions::new().with_method(MethodName::MaximumLikelihood).run(big_sandy())?;
    let site = report.only()?;
    let (curve, century) = (site.curve()?, ReturnPeriod::annual(100.0)?);
    assert_eq!(site.return_level(100.0).unwrap().estimate, Some(curve.return_level(century)));
    assert!((curve.interval(century, Confidence::new(0.95)?)?.upper() - 47_171.0).abs() < 1.0);
    assert_eq!(curve.fit::<AnyFit>().unwrap().aic(), site.details.aic);
    assert_eq!(site.floods().unwrap().years().unwrap()[0], 1930);
    Ok(())
}

#[test]
fn arrays_and_tables_in_memory_give_what_files_do() -> Result<()> {
    let site = floodfreq_io::read(big_sandy())?;
    let dated = || SiteData::from_years(&site.years().unwrap(), site.values());
    let levels =
        |options: &FitOptions, input: Input| Ok(options.run(input)?.only()?.return_levels.clone());

    let plain = FitOptions::new();
    assert_eq!(levels(&plain, site.values().into())?, levels(&plain, big_sandy().into())?);
    let trend = FitOptions::new().with_location_covariate(["year"]);
    assert_eq!(levels(&trend, dated()?.into())?, levels(&trend, big_sandy().into())?);

    let history =
        plain.with_method(MethodName::MaximumLikelihood).with_historical_years(40.0..=40.0);
    let table = Table::read_from("year,flow\n1897,25000\n1919,21000\n1927,18500\n".as_bytes())?;
    let of_file =
        history.clone().with_historical_floods(format!("{DATA}/big_sandy_historical.csv"));
    let in_memory: Result<_> = levels(&history.with_historical_floods(table), dated()?.into());
    assert_eq!(in_memory, levels(&of_file, big_sandy().into()));
    Ok(())
}

#[test]
fn a_printed_report_has_every_warning() -> Result<()> {
    let report = FitOptions::new().with_year_start(10).run(&[0.0, 12.0, 15.0, 19.0, 26.0, 40.0])?;
    let text = report.to_string();
    assert!(text.contains("warning: --year-start had no effect") && text.contains("1 zero flow"));
    assert!(!report.table().contains("warning"));
    let json = serde_json::to_value(&report).unwrap();
    assert_eq!(json["sites"][0]["warning_kinds"][0], "zero_flows");
    Ok(())
}

#[test]
fn faults_of_the_options_the_file_and_a_site_are_told_apart() -> Result<()> {
    let kind = |options: FitOptions, path: &str| options.run(path).unwrap_err().kind();
    assert_eq!(kind(FitOptions::new(), "nowhere.csv"), ErrorKind::Io);
    for options in [
        FitOptions::new().with_level(90.0),
        FitOptions::new().with_threshold(f64::NAN),
        FitOptions::new().with_return_periods([]),
        FitOptions::new().with_flow([f64::INFINITY]),
        FitOptions::new().with_method(MethodName::Medians),
        FitOptions::new().with_perception_threshold_sd(10.0),
    ] {
        assert_eq!(kind(options, "nowhere.csv"), ErrorKind::InvalidOptions);
    }
    let sites = [("flat", [5.0; 5]), ("fine", [12.0, 15.0, 19.0, 26.0, 40.0])];
    let input: Input = sites
        .into_iter()
        .map(|(name, flows)| (name, SiteData::from_values(&flows).unwrap()))
        .collect();
    let report = FitOptions::new().run(input)?;
    assert_eq!(report.site("flat").unwrap_err().kind(), ErrorKind::InvalidData);
    assert!(report.site("fine").is_ok() && report.only().is_err());
    assert_eq!(report.failures().count(), 1);
    Ok(())
}

#[test]
fn curves_are_kept_for_as_many_sites_as_are_wanted() -> Result<()> {
    let report = RegionOptions::new().with_curves_kept(1).run(region())?;
    assert!(report.site("S01")?.curve().is_ok() && report.site("S02")?.curve().is_err());
    assert!(report.site("S02")?.return_levels[0].upper.is_some());
    Ok(())
}

#[test]
fn long_work_can_be_cancelled() {
    let stop = |_, _| ControlFlow::Break(());
    let endless = FitOptions::new().with_method(MethodName::Bayes).with_effective_draws(5_000_000);
    let errors = [
        endless.with_progress(stop).run(big_sandy()).map(drop),
        FitOptions::new().with_progress(stop).run(region()).map(drop),
        CompareOptions::new().with_progress(stop).run(region()).map(drop),
        StudyOptions::new().with_progress(stop).run().map(drop),
    ];
    assert!(errors.into_iter().all(|error| error.unwrap_err().kind() == ErrorKind::Cancelled));
}
