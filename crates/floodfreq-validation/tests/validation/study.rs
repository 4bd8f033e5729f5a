use std::ops::ControlFlow;
use std::path::PathBuf;

use floodfreq_core::{ErrorKind, FrequencyCurve};
use floodfreq_distributions::{Continuous, Exponential, Gev};
use floodfreq_estimators::{GpdMethod, MaximumLikelihood, MethodOfLMoments};
use floodfreq_series::{Coverage, Peaks, Time};
use floodfreq_validation::{Measured, Results, Shard, Study};

use crate::{assert_close, years};

fn study(n: usize) -> Study<'static, Vec<f64>> {
    let law = Gev::new(100.0, 30.0, 0.1).unwrap();
    Study::new("short", move |rng| Ok((law.draw(rng, n), law)))
        .with_replicates(300)
        .with_estimator("lmom", MethodOfLMoments::<Gev>::new())
        .with_intervals("mle", MaximumLikelihood::<Gev>::new())
}

fn fresh_path(name: &str) -> PathBuf {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = std::fs::remove_file(&path);
    path
}

#[track_caller]
fn assert_measured(got: Measured, want: f64, error: f64) {
    assert_close(got.value, want, 4.0 * error);
    assert_close(got.error, error, 0.06 * error);
}

#[test]
fn scores_and_their_errors_have_their_closed_forms() {
    // The mean of 10 exponentials, over the truth, is gamma with variance 0.1 and fourth moment 0.036.
    let law = Exponential::new(0.0, 5.0).unwrap();
    let scaled =
        |factor: f64| move |x: &[f64]| Exponential::new(0.0, factor * x.iter().sum::<f64>() / 10.0);
    let study = Study::new("mean", move |rng| Ok((law.draw(rng, 10), law))).with_replicates(40_000);
    let results = study
        .with_estimator("mean", scaled(1.0))
        .with_estimator("double", scaled(2.0))
        .run()
        .unwrap();
    let (methods, of_square) = (results.methods(), 0.026f64.sqrt() / 200.0);
    let level = methods[0].levels[1];
    assert_measured(level.nbias, 0.0, 0.1f64.sqrt() / 200.0);
    assert_measured(level.nmse, 0.1, of_square);
    [level.sd, level.nrmse]
        .into_iter()
        .for_each(|got| assert_measured(got, 0.1f64.sqrt(), 0.5 * of_square / 0.1f64.sqrt()));
    assert_measured(
        results.difference("mean", "double").unwrap()[0].nbias,
        -1.0,
        0.1f64.sqrt() / 200.0,
    );
    assert_close(results.difference("double", "mean").unwrap()[2].nmse.value, 1.3, 0.03);
    assert_eq!(
        [methods[0].rank_score.value, methods[1].rank_score.value, methods[0].rank_score.error],
        [1.0, 0.0, 0.0]
    );
    assert!(level.coverage.is_none() && results.difference("mean", "other").is_none());
}

#[test]
fn coverage_is_counted_on_each_side() {
    // For one exponential mean, the delta interval's limits are the estimate times 1 ± z/√n.
    let law = Exponential::new(0.0, 5.0).unwrap();
    let generate = move |rng: &mut _| Ok((Peaks::new(&law.draw(rng, 9), 0.0, 9.0)?, law));
    let delta = |peaks: &Peaks| {
        Ok(GpdMethod::Exponential
            .fit(peaks)?
            .with_known_rate()
            .with_interval_method(floodfreq_estimators::IntervalMethod::Delta))
    };
    let results = Study::new("delta", generate)
        .with_periods(&[years(1e9)])
        .with_replicates(20_000)
        .with_intervals("delta", delta)
        .run()
        .unwrap();
    let (level, reach) = (results.methods()[0].levels[0], 1.644_853_6 / 3.0);
    let ratio = floodfreq_distributions::Pearson3::new(1.0, 1.0 / 3.0, 2.0 / 3.0).unwrap();
    assert_close(level.too_low.unwrap().value, ratio.cdf(1.0 / (1.0 + reach)), 0.01);
    assert_close(level.too_high.unwrap().value, ratio.sf(1.0 / (1.0 - reach)), 0.002);
    assert_close(level.width.unwrap().value, 2.0 * reach, 0.01);
}

#[test]
fn failures_are_counted_by_kind() {
    let never = |_: &[f64]| Gev::new(0.0, 1.0, 500.0);
    let methods = study(8).with_estimator("overflow", never).run().unwrap().methods();
    assert!(methods[0].failures.is_empty() && methods[1].failures[0].0 == ErrorKind::NoSolution);
    assert_eq!(methods[2].failures, [(ErrorKind::InvalidData, 300)]);
    assert_eq!(methods[2].rank_score.value, 0.0);
}

#[test]
fn threads_and_ranges_give_exactly_the_single_run() {
    let run = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| study(20).run().unwrap())
    };
    assert_eq!(run(1), run(2));
    let parts = [170..300, 0..1, 1..170].map(|range| study(20).run_range(range).unwrap());
    assert_eq!(Results::merge(parts).unwrap(), run(1));
}

#[test]
fn merging_refuses_overlaps_holes_and_other_studies() {
    let start = study(20).run_range(0..100).unwrap();
    for (other, words) in [
        (study(20).run_range(90..300), "90 to 99 were run twice"),
        (study(20).run_range(110..300), "100 to 109 are missing"),
        (study(20).run_range(100..299), "299 to 299 are missing"),
        (study(20).with_seed(1).run_range(100..300), "different studies"),
        (study(21).run_range(100..300), "samples or their estimators differ"),
    ] {
        let error = Results::merge([start.clone(), other.unwrap()]).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn an_interrupted_shard_resumes_and_another_file_is_left_alone() {
    let path = fresh_path("resumed.json");
    let stopped = study(20).with_progress(|done, _| {
        if done > 100 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    assert_eq!(Shard::run(&[stopped], 1, 1, &path).unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(Shard::load(&path).unwrap().results()[0].range(), 0..64);
    let resumed = study(20).with_progress(|done, _| {
        if done > 64 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    assert_eq!(Shard::run(&[resumed], 1, 1, &path).unwrap().results(), [study(20).run().unwrap()]);

    let before = std::fs::read(&path).unwrap();
    assert!(
        Shard::run(&[study(30)], 1, 1, &path).is_err()
            && Shard::run(&[study(20)], 2, 2, &path).is_err()
    );
    assert_eq!(std::fs::read(&path).unwrap(), before);
}

#[test]
fn a_file_of_version_1_opens_whole() {
    // Four replicates whose relative errors are 0, 1, 2 and 3.
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/study-version-1.json");
    let results = Shard::merge(&[Shard::load(path).unwrap()]).unwrap().remove(0);
    let level = results.methods()[0].levels[0];
    assert_eq!(
        (results.name(), results.settings(), level.period),
        ("stored", &[("n".to_owned(), 4.0)][..], years(10.0))
    );
    assert_close(level.nbias.value, 1.5, 1e-14);
    assert_close(level.nmse.value, 3.5, 1e-14);

    let text = std::fs::read_to_string(path).unwrap();
    for damaged in [
        text.replace("\"version\":1", "\"version\":2"),
        text[..100].to_owned(),
        text.replace("\"end\":4", "\"end\":5"),
        text.replace("[\"scaled\"]", "[]"),
    ] {
        let path = fresh_path("damaged.json");
        std::fs::write(&path, damaged).unwrap();
        assert_eq!(Shard::load(path).unwrap_err().kind(), ErrorKind::Format);
    }
}

#[test]
fn every_sub_record_is_scored_against_the_benchmark() {
    let (record, benchmark) = ([1.0, 2.0, 3.0, 4.0, 5.0], Exponential::new(0.0, 2.0).unwrap());
    let first = |x: &[f64]| Exponential::new(0.0, x[0]);
    let results = Study::on_sub_records(&record, 2, &benchmark)
        .unwrap()
        .with_estimator("first", first)
        .run()
        .unwrap();
    assert_close(results.methods()[0].levels[0].nbias.value, 0.25, 1e-14);

    let time = |year| Time::from_decimal_year(year).unwrap();
    let coverage = Coverage::new(time(2000.0)..time(2010.0), [time(2008.1)..time(2008.9)]).unwrap();
    let peaks = Peaks::dated(
        (0..8).map(|i| (time(2000.5 + f64::from(i)), 1.0 + f64::from(i))),
        0.0,
        coverage,
    )
    .unwrap();
    let first = |peaks: &Peaks| Exponential::new(0.0, peaks.values()[0]);
    let results = Study::on_sub_periods(&peaks, 5, &benchmark)
        .unwrap()
        .with_estimator("first", first)
        .run()
        .unwrap();
    assert_eq!(results.range(), 0..4);
    assert_close(results.methods()[0].levels[0].nbias.value, 0.25, 1e-14);
    assert!(
        benchmark.warnings().is_empty() && Study::on_sub_records(&record, 6, &benchmark).is_err()
    );
}

#[test]
fn a_generator_that_never_works_is_an_error_of_its_own() {
    let study = Study::new("", |rng| Gev::new(1.0, -1.0, 0.0).map(|law| (law.draw(rng, 9), law)));
    let error = study.with_estimator("any", |_: &[f64]| Gev::new(1.0, 1.0, 0.0)).run().unwrap_err();
    assert!(error.to_string().contains("generator") && error.to_string().contains("scale"));
}
