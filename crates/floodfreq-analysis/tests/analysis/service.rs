//! What a service needs: uploads, options by name, kinds of error and deadlines.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use floodfreq_analysis::{ErrorKind, FitOptions, Input, MethodName, Result, SiteData};

use crate::{DATA, big_sandy, region};

fn upload(name: &str) -> Input {
    Input::bytes(name, std::fs::read(format!("{DATA}/{name}")).unwrap())
}

#[test]
fn an_upload_gives_what_its_file_does() -> Result<()> {
    let options = FitOptions::new().with_location_covariate(["year"]);
    let (uploaded, read) = (options.run(upload("big_sandy.csv"))?, options.run(big_sandy())?);
    assert_eq!(uploaded.site("big_sandy")?.return_levels, read.only()?.return_levels);
    assert_eq!(uploaded.settings.get("file").as_deref(), Some("big_sandy.csv"));

    let refused = FitOptions::new().run(upload("06328100.psf")).unwrap_err();
    assert!(refused.to_string().contains("give its path"), "{refused}");
    // The name is not opened, even if there is such a file.
    assert!(FitOptions::new().run(Input::bytes(big_sandy(), [])).is_err());
    Ok(())
}

#[test]
fn options_by_name_are_those_of_the_methods() -> Result<()> {
    let request = [
        ("method", "mle"),
        ("return-periods", "10,100"),
        ("as_given", "true"),
        ("average", "false"),
    ];
    let named = request
        .into_iter()
        .try_fold(FitOptions::new(), |options, (name, text)| options.with_option(name, text))?;
    let typed = FitOptions::new()
        .with_method(MethodName::MaximumLikelihood)
        .with_return_periods([10.0, 100.0])
        .with_as_given(true);
    assert_eq!(named.run(big_sandy())?.settings, typed.run(big_sandy())?.settings);

    for (name, text, words) in [
        ("return_period", "100", "try return_periods"),
        ("colour", "blue", "distribution, average"),
        ("level", "high", "give a number"),
        ("average", "yes", "true or false"),
    ] {
        let error = FitOptions::new().with_option(name, text).unwrap_err();
        assert!(
            error.kind() == ErrorKind::InvalidOptions && error.to_string().contains(words),
            "{error}"
        );
    }
    Ok(())
}

#[test]
fn a_failed_site_has_the_kind_of_its_error_in_json() -> Result<()> {
    let report = FitOptions::new().run(&[10.0, 20.0])?;
    assert_eq!(serde_json::to_value(&report).unwrap()["sites"][0]["error_kind"], "too_few_values");
    Ok(())
}

#[test]
fn a_code_in_an_array_is_missing_as_in_a_file() -> Result<()> {
    let flows = [212.0, 148.0, -9999.0, 176.0, 251.0, 133.0];
    let site =
        SiteData::from_values(&flows)?.with_covariate("row", &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0])?;
    assert_eq!(site.covariates().column(0).to_vec(), [1.0, 2.0, 4.0, 5.0, 6.0]);
    let report = FitOptions::new().run(&flows)?;
    assert_eq!(report.only()?.details.n, 5);
    assert_eq!(report.sites[0].warnings[0].kind(), "missing_code");
    Ok(())
}

#[test]
fn one_of_many_sites_can_be_cancelled_before_any_is_finished() {
    let most_done = Arc::new(AtomicUsize::new(0));
    let seen = most_done.clone();
    let options = FitOptions::new().with_replicates(100_000).with_progress(move |done, _| {
        seen.fetch_max(done, Ordering::Relaxed);
        ControlFlow::Break(())
    });
    assert_eq!(options.run(region()).unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(most_done.load(Ordering::Relaxed), 0);
}

#[test]
fn each_run_counts_its_own_sites() -> Result<()> {
    let counts = Arc::new(Mutex::new(Vec::new()));
    let seen = counts.clone();
    let options = FitOptions::new().with_progress(move |done, total| {
        seen.lock().unwrap().push((done, total));
        ControlFlow::Continue(())
    });
    options.run(region())?;
    options.run(region())?;
    assert_eq!(counts.lock().unwrap().iter().max(), Some(&(12, 12)));
    Ok(())
}
