use crate::{assert_fails, run, scratch_file};

/// The texts of the figure that a command draws.
fn drawn(name: &str, arguments: &str) -> Vec<String> {
    let path = scratch_file(name, "an older figure");
    let outcome = run(&format!("{arguments} --plot {path}"));
    assert!(
        outcome.status == 0 && !outcome.stderr.contains("figure"),
        "{arguments}: {}",
        outcome.stderr
    );
    let svg = std::fs::read_to_string(path).unwrap();
    assert!(!svg.contains("NaN") && svg.len() < 1_000_000);
    let document = roxmltree::Document::parse(&svg).unwrap();
    document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text().map(str::to_owned))
        .collect()
}

#[test]
fn every_command_draws() {
    let history = "--historical-floods docs/data/big_sandy_historical.csv --historical-years 40 --effective-draws 500";
    for (arguments, labels) in [
        (
            "fit docs/data/big_sandy.csv",
            &[
                "Return levels: GEV by L-moments",
                "Discharge (ft³/s)",
                "Estimate, with its 90% interval",
                "Gauged floods",
            ][..],
        ),
        (
            &format!("fit docs/data/big_sandy.csv {history} --diagnostics"),
            &["Historical floods", "Perception threshold", "Chain 4", "Density", "Perfect fit"],
        ),
        (
            "fit docs/data/eagle_creek_daily.csv --threshold 2 --diagnostics",
            &["Independent peaks", "Mean excess", "Dispersion index", "Events"],
        ),
        ("inspect docs/data/eagle_creek_daily.csv", &["Record"]),
        (
            "inspect docs/data/eagle_creek_daily.csv --diagnostics",
            &["Suggested threshold", "Expected quantile discrepancy"],
        ),
        (
            "fit docs/data/big_sandy.csv --method b17c --low-outliers 2500 --title Bruceton",
            &[
                "Bruceton",
                "Annual exceedance probability (%)",
                "Censored low floods",
                "Threshold of low floods",
            ],
        ),
        (
            "fit docs/data/big_sandy.csv --distribution gev,glo,lp3 --replicates 99",
            &["Generalised logistic", "Log-Pearson III"],
        ),
        (
            "fit docs/data/ocmulgee_macon.csv --location-covariate year",
            &["Gauged floods", "100-year level"],
        ),
        ("tail docs/data/big_sandy.csv --censored-above 12000", &["Known to be above"]),
        ("tail docs/data/big_sandy.csv --k 20", &["Hill's slope at k = 20", "Zipf"]),
        (
            "markov docs/data/eagle_creek_daily.csv --threshold 3 --replicates 0 --diagnostics",
            &["Chi, with its band", "amix"],
        ),
        (
            "hydrograph docs/data/eagle_creek_daily.csv",
            &["Time (hours)", "Annual floods", "100 years"],
        ),
        (
            "region docs/data/synthetic_region.csv --sites docs/data/synthetic_region_sites.csv \
             --descriptors ln:area --station-years 200 --target S01",
            &["L-kurtosis", "Growth curve of its pooling group (7 sites): GEV by L-moments", "S01"],
        ),
        ("compare docs/data/synthetic_region.csv", &["SPAN 100", "Reliable", "mle"]),
        ("study gpd --replicates 50", &["Return period (years)", "pwu"]),
    ] {
        let texts = drawn("every.svg", arguments);
        labels.iter().for_each(|label| {
            assert!(texts.iter().any(|text| text == label), "{arguments} lacks {label}")
        });
    }
}

#[test]
fn a_name_stays_text() {
    let path = scratch_file("markup.csv", "site,flow\n</text><script>&\u{1},5\n");
    assert!(
        drawn("markup.svg", &format!("inspect {path} --by site"))
            .contains(&"</text><script>& ".to_owned())
    );
}

#[test]
fn an_input_is_never_overwritten_and_results_survive_a_figure_that_fails() {
    let (floods, content) =
        ("year,flow\n1900,30000\n", |path: &str| std::fs::read_to_string(path).unwrap());
    let path = scratch_file("input.svg", floods);
    assert_fails(
        &format!("inspect {path} --plot {}", path.replace("input.svg", "./input.svg")),
        2,
        "overwrite an input",
    );
    assert_fails(
        &format!(
            "--plot {path} fit docs/data/big_sandy.csv --historical-years 40 --historical-floods {path}"
        ),
        2,
        "overwrite an input",
    );
    assert_eq!(content(&path), floods);
    let outcome = run("fit docs/data/big_sandy.csv --plot no/such/folder.svg");
    assert!(
        outcome.status == 1
            && outcome.stdout.contains("return levels")
            && outcome.stderr.contains("cannot write")
    );
}
