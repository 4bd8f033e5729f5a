//! `--report`.

use std::process::Command;

use crate::{assert_fails, number, run, run_on, scratch_file, text_of};

/// The page that a command writes, and its JSON.
fn page(name: &str, arguments: &str) -> (String, serde_json::Value) {
    let path = scratch_file(&format!("{name}.html"), "an older page");
    let outcome = run(&format!("{arguments} --format json --report {path}"));
    assert_eq!(outcome.status, 0, "{arguments}: {}", outcome.stderr);
    (std::fs::read_to_string(path).unwrap(), outcome.json())
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    text.split_once(start).unwrap_or_else(|| panic!("no {start}")).1.split_once(end).unwrap().0
}

/// Without its tags.
fn words(markup: &str) -> String {
    markup.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text)).collect()
}

#[test]
fn the_answer_comes_first_with_the_digits_that_it_deserves() {
    let (page, _) = page("answer", "fit docs/data/big_sandy.csv --method mle --level 0.9");
    // By evd, 20,062 with a profile interval of 14,277 to 39,298.
    let headline = words(between(&page, "class=\"headline\">", "</div>"));
    assert!(
        headline.starts_with("100-year flood20,000 ft³/s90% interval: 14,000 to 39,000 ft³/s."),
        "{headline}"
    );
    let order =
        ["answer", "warnings", "record", "method", "figures", "details", "repeat", "floods"];
    assert!(order.map(|id| page.find(&format!("id=\"{id}\"")).unwrap()).is_sorted());
    assert!(!page.contains("<script") && !page.contains("src=") && !page.contains("href=\"http"));
    assert_eq!(between(&page, "id=\"floods\"", "</section>").matches("<td>19").count() - 1, 44);
}

#[test]
fn the_checksum_is_that_of_the_bytes_even_from_a_pipe() {
    // By sha256sum.
    const SUM: &str = "5c2505ec6d77092c0ec11475edd5e2ac6c64fc94b84798fa0fb46d598ae703b7";
    let flows = "flow\n3\n9\n4\n12\n5\n";
    let (of_file, _) = page("sum", &format!("fit {}", scratch_file("sum.csv", flows)));
    let path = scratch_file("piped.html", "");
    assert_eq!(run_on(&format!("fit - --report {path}"), flows).status, 0);
    assert!(of_file.contains(SUM) && std::fs::read_to_string(path).unwrap().contains(SUM));
}

#[test]
#[cfg(unix)]
fn its_command_repeats_the_run() {
    const DAILY: &str = "docs/data/eagle_creek_daily.csv";
    const REGION: &str =
        "docs/data/synthetic_region.csv --sites docs/data/synthetic_region_sites.csv";
    let odd = scratch_file("it's$odd.csv", &text_of("docs/data/big_sandy.csv"));
    for arguments in [
        format!("fit {odd} --exclude-years 1940,1950..1952 --flow 9000,12000 --replicates 99 --seed 4"),
        format!("fit {odd} --shape-prior=-0.1,0.2 --historical-count 3 --perception-threshold 18000,900 --historical-years 30..60 --effective-draws 100"),
        format!("fit {odd} --method b17c --regional-skew=-0.2,0.5 --low-outliers none"),
        format!("fit {odd} --distribution gev,glo --average --method mle --replicates 99"),
        format!("fit {odd} --location-covariate year --at year=1950"),
        format!("fit {DAILY} --events-per-year 2 --season 11..4 --auto-separation --method pwu --period-kind recurrence"),
        format!("fit {DAILY} --distribution agregee --rain {DAILY} --area 300 --replicates 99"),
        format!("extract {DAILY} --threshold 4"),
        format!("inspect {DAILY}"),
        format!("tail {odd} --k 20 --flooding-level 12000 --undistorted"),
        format!("markov {DAILY} --threshold 3 --model log --replicates 0 --simulated-years 20"),
        format!("hydrograph {DAILY} --peak 300,400 --form gamma"),
        format!("region {REGION} --target S01 --target S02 --descriptors ln:area --station-years 200 --pool-drop S08 --simulations 50"),
        format!("region {REGION} --regions 2 --simulations 50"),
        "compare docs/data/synthetic_region.csv --methods lmom,mle --odd-split".to_owned(),
        "study gpd --sizes 20 --shapes=-0.1,0.2 --replicates 10 --methods pwu --bootstrap-replicates 19 --interval".to_owned(),
        "study regional --replicates 2 --methods index-flood".to_owned(),
    ] {
        let (page, json) = page("repeat", &arguments);
        let command = words(between(&page, "<pre>", "</pre>"));
        let line = between(&command, "floodfreq ", " --report report.html");
        let script = format!("'{}' {line} --format json", env!("CARGO_BIN_EXE_floodfreq"));
        let again = Command::new("sh").args(["-c", &script]).current_dir(crate::ROOT).output().unwrap();
        assert!(serde_json::from_slice(&again.stdout).is_ok_and(|again: serde_json::Value| again == json), "{line}");
        assert!(!page.contains("NaN") && page.contains("<figcaption>"), "{arguments}");
    }
}

#[test]
fn it_says_what_was_left_out_and_what_to_do() {
    let gaps = text_of("docs/data/big_sandy.csv") + "1974,\n";
    let arguments = "--method mle --low-outliers 2500 --exclude-years 1940..1942,1950";
    let (page, json) =
        page("left_out", &format!("fit {} {arguments}", scratch_file("gaps.csv", &gaps)));
    let record = words(between(&page, "<h3>Left out</h3>", "</ul>"));
    assert!(
        record.contains("1 row with no value") && record.contains("1940 to 1942, 1950"),
        "{record}"
    );
    assert_eq!(
        page.matches(" C</td>").count() as f64,
        number(&json["sites"][0]["low_outliers"]["count"])
    );
    assert!(between(&page, "data-kind=\"missing_values\">", "</li>").contains("make sure"));
}

#[test]
fn many_sites_have_an_index_a_map_and_a_curve_each_and_names_stay_text() {
    let (mut flows, mut sites) =
        ("site,year,flow\n".to_owned(), "site,area,east,north\n".to_owned());
    for site in 1..=20 {
        let name = format!("<b>{site}&</b>");
        sites += &format!("{name},{},{},{}\n", 10 * site, site % 5, site / 5);
        flows.extend((0..25).map(|i| {
            format!("{name},{},{}\n", 1980 + i, site * (20 + (i * site * 7 + i * i) % 31))
        }));
    }
    let (flows, sites) = (scratch_file("many.csv", &flows), scratch_file("many_sites.csv", &sites));
    let arguments = format!(
        "region {flows} --by site --sites {sites} --coordinates east,north --simulations 50"
    );
    let (page, _) = page("many", &arguments);
    assert!(!page.contains("<b>") && page.contains("&lt;b&gt;20&amp;"));
    // From the index and from the map.
    assert!((1..=20).all(|site| page.matches(&format!("href=\"#site-{site}\"")).count() == 2));
    assert!(
        between(&page, "id=\"site-20\"", "</article>")
            .contains("Return levels: GEV by the index flood")
    );
    let plot = run(&format!("{arguments} --plot {}", scratch_file("many.svg", "")));
    assert!(plot.stderr.contains("no curves of 20 of the 20 sites"));
}

#[test]
fn a_unit_is_a_label_and_an_input_is_never_overwritten() {
    let (page, _) = page("unit", "fit docs/data/big_sandy.csv --unit m3/s");
    assert!(page.contains("flows are not converted") && !page.contains("m³/s"));
    let input = scratch_file("input.html", "flow\n3\n9\n4\n");
    assert_fails(&format!("fit {input} --report {input}"), 2, "overwrite an input");
    assert_fails("fit docs/data/big_sandy.csv --report page.pdf", 2, ".html");
    assert_fails("fit docs/data/big_sandy.csv --title Weir", 2, "--report");
}

#[test]
fn a_year_that_is_left_out_is_not_a_gap() {
    let gaps = |flows: &str| {
        let outcome = run_on("fit - --threshold 5 --method pwu --exclude-years 2005", flows);
        outcome.stderr.lines().filter(|line| line.contains("gap")).collect::<String>()
    };
    let whole = text_of("docs/data/eagle_creek_daily.csv");
    assert_eq!(gaps(&whole), "");
    let without_june: Vec<&str> = whole.lines().filter(|row| !row.contains("2003-06-")).collect();
    assert!(gaps(&without_june.join("\n")).contains("1 gap, 30.0 days"));
}

#[test]
fn it_names_no_unit_and_no_day_that_the_results_do_not_have() {
    let flows = "date,flow\n1950-03-02,31\n1951,52\n1952-04-09,24\n1953-02-11,77\n1954-05-20,40\n";
    let options = "--distribution gradex --gradex 9 --area 300 --rain-hours 24 --peak-ratio 1.5";
    let file = scratch_file("bare.csv", flows);
    let (page, _) = page("bare", &format!("fit {file} {options} --unit cfs"));
    assert!(!between(&page, "id=\"answer\"", "</section>").contains("cfs"));
    assert!(page.contains("the results rest on m3/s"));
    assert!(page.contains("<td>1950-03-02<") && page.contains("<td>1951<"));
}

#[test]
fn the_method_names_the_shape_of_a_design_flood() {
    for (form, named) in [("gamma", "the gamma formula"), ("synthetic", "duration-frequency model")]
    {
        let (page, _) =
            page("form", &format!("hydrograph docs/data/eagle_creek_daily.csv --form {form}"));
        assert!(between(&page, "id=\"method\"", "</section>").contains(named), "{form}");
    }
}

#[test]
fn a_bulletin_page_counts_each_historical_flood_and_names_its_skew() {
    let history =
        "--perception-threshold 18000 --historical-period 1890..1929 --historical-count 3";
    let (page, json) =
        page("counted", &format!("fit docs/data/big_sandy.csv --method b17c {history}"));
    let text = words(&page);
    assert!(text.contains("44 annual maxima, from 1930 to 1973, and 3 historical floods."));
    assert!(text.contains("The skew is the station's own."));
    let period = &json["sites"][0]["history"][0];
    assert!(period["from"] == 1890 && period["to"] == 1929);
}

#[test]
fn a_page_says_how_its_pooling_group_was_edited() {
    let region =
        "region docs/data/synthetic_region.csv --sites docs/data/synthetic_region_sites.csv";
    let (page, _) =
        page("edited", &format!("{region} --station-years 100 --target S01 --pool-drop S02,S03"));
    assert!(words(&page).contains("Kept out of the pooling group by the analyst: S02, S03."));
}
