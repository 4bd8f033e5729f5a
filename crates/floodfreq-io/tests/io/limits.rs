use std::io::Read;

use floodfreq_io::{Reader, Table};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::workbooks::{FLOWS, workbook};
use crate::{assert_refused, fixture};

#[test]
fn what_is_beyond_a_limit_or_is_not_text_is_refused() {
    let endless = b"year,flow\n2001,1\n2002,".chain(std::io::repeat(b'1'));
    assert!(
        Reader::new()
            .read_sites_from(endless, "")
            .unwrap_err()
            .to_string()
            .contains("line 3 is longer than the limit")
    );
    assert_refused(
        format!("year,flow\n2001,1\n2002,\"{}", "words\n".repeat(300_000)),
        "not closed",
    );
    assert_refused(b"\x1f\x8b\x08\0\0\0", "unpack");
    assert_refused(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "save it as xlsx");
    let crowd: String = (0..=100_000).map(|site| format!("S{site},1\n")).collect();
    assert!(
        Reader::new()
            .with_many_sites()
            .read_sites_from(format!("site,flow\n{crowd}").as_bytes(), "")
            .unwrap_err()
            .to_string()
            .contains("100,000 sites")
    );

    let path = format!("{}/sparse.csv", env!("CARGO_TARGET_TMPDIR"));
    std::fs::File::create(&path).unwrap().set_len(5 << 30).unwrap();
    let outcome = floodfreq_io::read(&path);
    std::fs::remove_file(path).unwrap();
    assert!(outcome.unwrap_err().to_string().contains("4 GiB"));
}

fn originals() -> Vec<Vec<u8>> {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures")).unwrap();
    let mut names: Vec<String> =
        files.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    let tables = [
        "Title\nyear month day hour minute flow\n2001 1 2 3 4 5.5\n2001 1 3 3 4 1,5\n",
        "year;A;B;C\n2001;1,5;2;3\n2002;;4;5\nTotal;1;6;8\n",
        "S1 2001 1 30 1.5\nS1 2001 1 31 -1\nS2 2001 1 30 2.5\nS2 2001 1 31 3.5\n",
        "# null: -7\nwhen;what;value\n1/fev/99;MAX;4,5\n1/fev/99;MIN;1\n1/fev/00;MAX;-7\n1/fev/00;MIN;2\n",
        "# COLUMN 3 level (m)\n200101011200 1 2\n12:00 25/03/01 1 2\n2001/01/03 00:00:00 3 4\n",
        FLOWS,
    ];
    names
        .iter()
        .map(|name| fixture(name))
        .chain(tables.map(Vec::from))
        .chain([workbook(&[FLOWS])])
        .collect()
}

const PIECES: [&[u8]; 23] = [
    b"",
    b"\n",
    b"\r",
    b",",
    b";",
    b"\t",
    b" ",
    b"\"",
    b"#",
    b"-",
    b":",
    b"0",
    b"99999999999",
    b"1e308",
    b"\xff",
    b"[END]\n",
    b"year",
    b"{",
    b"}",
    b"/",
    b"|*|",
    b"NA",
    b"[",
];

proptest! {
    #![proptest_config(Config { cases: 9000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_damaged_file_gives_finite_flows_or_an_error(mut bytes in select(originals()), edits in prop::collection::vec((any::<Index>(), 0..12usize, select(&PIECES[..])), 1..6)) {
        let is_sheet = bytes.starts_with(b"<row");
        for (place, length, piece) in edits {
            let start = place.index(bytes.len() + 1);
            bytes.splice(start..bytes.len().min(start + length), piece.iter().copied());
        }
        let bytes = if is_sheet { workbook(&[&String::from_utf8_lossy(&bytes)]) } else { bytes };
        for reader in [Reader::new(), Reader::new().with_many_sites().with_covariate("year"), Reader::new().with_column("3").with_quantity("max").with_century_start(0)] {
            for site in reader.read_sites_from(&bytes[..], "").into_iter().flatten().filter_map(|(_, site)| site.ok()) {
                prop_assert!(site.values().iter().all(|value| value.is_finite()));
                prop_assert!(site.times().is_none_or(|times| times.len() == site.values().len()));
                prop_assert!(site.covariates().is_empty() || site.covariates().nrows() == site.values().len());
                let _ = (site.to_peaks(), site.into_record());
            }
        }
        if let Ok(table) = Table::read_from(&bytes[..]) {
            let _ = table.discharge_column();
            let columns = table.header().iter().filter_map(|name| table.numbers(name).ok());
            prop_assert!(columns.flatten().flatten().all(f64::is_finite));
        }
    }
}
