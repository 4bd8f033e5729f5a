//! An error's advice must lead to the right answer, and the source must keep its order.

use std::collections::BTreeSet;
use std::path::Path;

use floodfreq_io::{DateOrder, DecimalMark, Reader};

use crate::workbooks::{FLOWS, with_hidden_sheets};
use crate::{dates, one};

/// A refused file, the option that its error names, a reader that follows it, and the first date and flows.
type Case = (Vec<u8>, &'static str, Reader, &'static str, Vec<f64>);

fn cases() -> Vec<Case> {
    let new = Reader::new;
    let two_sites = "station,year,flow\nA,2001,4\nA,2002,5\nB,2001,6\nB,2002,7\n";
    let compact = "when,a,b\n20010101,1.5,9\n20010102,2.5,8\n20010103,3.5,7\n";
    let stages = "year,variable,value\n2001,Q1,4\n2001,Q2,6\n2002,Q1,5\n2002,Q2,7\n";
    // Its start alone would fit this century.
    let long_ago = format!(
        "{}25/03/65,2.5\n25/03/99,3.5\n",
        format!("25/03/20,1.5,{}\n", "x".repeat(999)).repeat(5000)
    );
    let text: [(&str, &str, Reader, &str, Vec<f64>); 9] = [
        (compact, "--column", new().with_column("a"), "2001-01-01", vec![1.5, 2.5, 3.5]),
        (
            compact,
            "--site-in-each-column",
            new().with_site_in_each_column(),
            "2001-01-01",
            vec![1.5, 2.5, 3.5],
        ),
        (
            "2001 1 30 1.5 9\n2001 1 31 2.5 8\n2001 2 1 3.5 7\n",
            "--column",
            new().with_column("4"),
            "2001-01-30",
            vec![1.5, 2.5, 3.5],
        ),
        (two_sites, "--by", new().with_site_column("station"), "2001-01-01", vec![4.0, 5.0]),
        (stages, "--quantity", new().with_quantity("q2"), "2001-01-01", vec![6.0, 7.0]),
        (
            "date,flow\n03/04/01,1\n",
            "--date-order",
            new().with_date_order(DateOrder::DayFirst),
            "2001-04-03",
            vec![1.0],
        ),
        (
            "3 4 2001 1.5\n3 5 2001 2.5\n3 6 2001 3.5\n",
            "--date-order",
            new().with_date_order(DateOrder::MonthFirst),
            "2001-03-04",
            vec![1.5, 2.5, 3.5],
        ),
        (
            "year;flow\n2001;950\n2002;1,234\n",
            "--decimal-mark",
            new().with_decimal_mark(DecimalMark::Point),
            "2001-01-01",
            vec![950.0, 1234.0],
        ),
        (
            &long_ago,
            "--century-start",
            new().with_century_start(1920),
            "1920-03-25",
            [vec![1.5; 5000], vec![2.5, 3.5]].concat(),
        ),
    ];
    let hidden = (
        with_hidden_sheets(&[FLOWS], 1),
        "--sheet",
        new().with_sheet("S1"),
        "2001-03-04",
        vec![950.0, 1.234],
    );
    text.into_iter()
        .map(|(text, option, reader, date, flows)| (text.into(), option, reader, date, flows))
        .chain([hidden])
        .collect()
}

/// Each file of the crate's source, with the module that it belongs to.
fn sources() -> Vec<(String, String)> {
    let entries = |path: &Path| {
        std::fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()).collect::<Vec<_>>()
    };
    let mut all = Vec::new();
    for path in entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src")) {
        let module = path.file_stem().unwrap().to_string_lossy().into_owned();
        let files = if path.is_dir() { entries(&path) } else { vec![path] };
        all.extend(
            files.iter().map(|file| (module.clone(), std::fs::read_to_string(file).unwrap())),
        );
    }
    all
}

#[test]
fn following_an_errors_advice_gives_the_right_record() {
    for (bytes, option, reader, date, flows) in cases() {
        let error = one(Reader::new(), &bytes).unwrap_err().to_string();
        assert!(error.contains(option), "{error} lacks {option}");
        let site = one(reader, &bytes).unwrap();
        assert_eq!((dates(&site)[0].as_str(), site.values()), (date, &flows[..]), "{error}");
    }
}

#[test]
fn every_option_that_an_error_names_has_such_a_case() {
    let sources = sources();
    let code = sources
        .iter()
        .flat_map(|(_, text)| text.lines())
        .filter(|line| !line.trim_start().starts_with("//"));
    let words = code
        .flat_map(|line| line.split(|letter: char| !letter.is_ascii_lowercase() && letter != '-'));
    let named: BTreeSet<&str> =
        words.filter(|word| word.starts_with("--") && word.contains(char::is_alphabetic)).collect();
    assert_eq!(named, cases().iter().map(|case| case.1).collect());
}

#[test]
fn each_module_uses_only_those_before_it() {
    const ORDER: [&str; 12] = [
        "text",
        "cells",
        "layout",
        "options",
        "specification",
        "sites",
        "dialects",
        "roles",
        "body",
        "table",
        "read",
        "lib",
    ];
    for (module, text) in sources() {
        let place = ORDER.iter().position(|own| *own == module).unwrap();
        for later in &ORDER[place + 1..] {
            assert!(!text.contains(&format!("crate::{later}::")), "{module} uses {later}");
        }
    }
}
