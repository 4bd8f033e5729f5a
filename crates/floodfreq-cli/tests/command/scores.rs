use crate::{assert_fails, assert_near, number, report, run};

const STUDY: &str = "study gpd --sizes 15,40 --shapes -0.1,0.2 --replicates 200 --methods pwu,mle --interval --bootstrap-replicates 39";

#[test]
fn threads_and_three_separate_processes_give_identical_results() {
    let single = run(&format!("{STUDY} --format json --threads 1")).stdout;
    assert!(single.contains("coverage_error"));
    assert_eq!(run(&format!("{STUDY} --format json --threads 2")).stdout, single);
    let files = [1, 2, 3].map(|i| {
        let file = format!("{}/shard-{i}.json", env!("CARGO_TARGET_TMPDIR"));
        let _ = std::fs::remove_file(&file);
        report(&format!("{STUDY} --shard {i}/3 --save {file}"));
        file
    });
    assert_eq!(run(&format!("study merge {} --format json", files.join(" "))).stdout, single);
    assert_fails(&format!("study merge {} {}", files[0], files[2]), 1, "66 to 132 are missing");
    assert_fails(
        &format!("{STUDY} --seed 1 --shard 1/3 --save {}", files[0]),
        1,
        "different studies",
    );
    assert_fails(&format!("{STUDY} --shard 0/3"), 2, "1/4");
}

#[test]
fn the_studies_have_their_keys() {
    let regional = report("study regional --configuration 4 --replicates 8 --iterations 2500");
    let quantile = &regional["methods"][3]["quantiles"][2];
    assert_eq!(
        (regional["methods"][3]["method"].as_str(), quantile["probability"].as_f64()),
        (Some("pooled"), Some(0.995))
    );
    assert!(["nbias", "nmse", "coverage"].iter().all(|key| quantile[key].is_number()));
    let gev = report("study gev --sizes 2000 --shapes 0.1 --replicates 50 --methods lmom,mle");
    assert!(number(&gev["studies"][0]["methods"][1]["quantiles"][1]["nrmse"]) < 0.05);
}

#[test]
fn pooling_beats_ten_years_at_the_site_in_a_homogeneous_region() {
    let methods = report("compare docs/data/synthetic_region.csv --sites docs/data/synthetic_region_sites.csv --methods lmom,index-flood,pooled")["methods"].take();
    let span = |i: usize| number(&methods[i]["scores"]["span_100"]);
    assert!(
        span(1) > span(0) && span(2) > span(0) && methods[2]["scores"]["cover_100"].is_number()
    );
    // A method can be steady and wrong, so it must also be nearer to the floods that were held back.
    let loss = |i: usize| number(&methods[i]["quantile_loss"][2]["loss"]);
    assert!(loss(1) < 0.9 * loss(0) && loss(2) < 0.9 * loss(0), "{:?}", [0, 1, 2].map(loss));
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn pooled_is_the_best_on_the_uk_stations() {
    let files = "../shared/data/uk_annual_maxima.csv --sites ../shared/data/uk_catchments.csv";
    let methods = report(&format!("compare {files} --descriptors ln:area,ln:saar,bfihost --methods lmom,index-flood,pooled --return-periods 50"))["methods"].take();
    let loss = |i: usize| number(&methods[i]["quantile_loss"][0]["loss"]);
    assert_near(&methods[0]["scores"]["ff"], 0.74, 0.03);
    assert_near(&methods[0]["quantile_loss"][0]["loss"], 0.046, 0.03);
    assert!(
        loss(2) < 0.95 * loss(1)
            && loss(2) < 0.8 * loss(0)
            && number(&methods[2]["scores"]["ff"]) > 0.87
    );
}

#[test]
fn contaminating_every_value_multiplies_the_estimates_by_ten() {
    let ratio = |share: u8| {
        let study = report(&format!(
            "study gev --sizes 20 --shapes 0.1 --methods lmom --replicates 50 --contamination {share}"
        ));
        1.0 + number(&study["studies"][0]["methods"][0]["quantiles"][0]["nbias"])
    };
    assert_near(&ratio(1).into(), 10.0 * ratio(0), 1e-6);
}
