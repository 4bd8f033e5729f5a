//! Tests of the public interface.

use floodfreq_core::{ErrorKind, Result, Warning};
use floodfreq_io::{Reader, Site};

fn one(reader: Reader, text: &str) -> Result<Site> {
    reader.read_sites_from(text.as_bytes(), "test")?.remove(0).1
}

fn read(text: &str) -> Site {
    one(Reader::new(), text).unwrap()
}

#[test]
fn the_discharge_is_found_in_the_usual_layouts() {
    for text in [
        "year,peak_cfs\n2001,4.5\n2002,7\n",
        "\u{feff}Year , Flow (m3/s),stage\r\n2001, 4.5 ,1\r\n\r\n,,\r\n2002,\"7\",2",
        "# a comment\nstation,date,water_year,discharge\nA,2001-03-00,2001,4.5\nA,2002-00-00,2002,7e0\n",
        "4.5\n7\n",
        "2001,4.5\n2002,7\n",
        "anything\n4.5\n7\n",
    ] {
        let site = read(text);
        assert_eq!(site.values(), [4.5, 7.0], "{text}");
        assert!(!site.is_continuous() && site.warnings_as_maxima().is_empty());
    }
}

#[test]
fn markers_are_missing_and_never_a_discharge() {
    let site = read("year,flow\n1,5\n2,-999\n3,-9999.0\n4,-999999\n5,Ice\n6,NA\n7,\n8,0\n");
    assert_eq!(site.values(), [5.0, 0.0]);
    assert_eq!(site.warnings(), [Warning::MissingValues { count: 6, first_line: 3 }]);
}

#[test]
fn what_cannot_be_read_is_an_error_with_its_line_or_remedy() {
    for (text, words) in [
        ("", "empty"),
        ("year,flow\n", "no data"),
        ("year,flow\n2001,5\n2002,12x\n", "line 3: \"12x\" is not a number"),
        ("year,flow\n2001,inf\n", "line 2"),
        ("year,flow\n2001,1,234\n", "line 2: it has 3 cells"),
        ("date,flow\n2001-02-30,1\n", "not a date"),
        ("date,flow\n03/04/2001,1\n", "not a date"),
        ("year,a,b\n2001,1,2\n", "--column"),
        ("year;flow\n2001;1\n", "commas"),
        ("station,flow\nA,1\nB,2\n", "--by \"station\""),
    ] {
        let error = one(Reader::new(), text).unwrap_err();
        assert!(error.kind() == ErrorKind::Format && error.to_string().contains(words), "{error}");
    }
    assert!(
        one(Reader::new().with_column("q"), "year,a\n1,2\n")
            .unwrap_err()
            .to_string()
            .contains("the columns are \"year\", \"a\"")
    );
    assert_eq!(floodfreq_io::read("no such file.csv").unwrap_err().kind(), ErrorKind::Io);
}

#[test]
fn a_bad_cell_fails_its_own_site_alone() {
    let sites = Reader::new()
        .with_site_column("Name")
        .read_sites_from("name,q\nB,1\nA,oops\nB,2\nA,3\n".as_bytes(), "")
        .unwrap();
    assert_eq!(
        (sites[0].0.as_str(), sites[0].1.as_ref().unwrap().values()),
        ("B", &[1.0, 2.0][..])
    );
    assert!(sites[1].1.is_err());
}

#[test]
fn a_repeated_year_is_kept_with_a_warning_but_a_water_year_is_not_one() {
    assert_eq!(
        read("year,flow\n2001,5\n2001,6\n2002,7\n").warnings_as_maxima(),
        [Warning::RepeatedYears { years: vec![2001] }]
    );
    assert_eq!(
        read("date,flow\n2001-02-01,5\n2001-11-20,6\n2003-01-05,7\n").warnings_as_maxima(),
        []
    );
}

#[test]
fn times_take_offsets_and_a_separate_clock() {
    let site = read(
        "time,flow\n2020-10-25T02:30+02:00,1\n2020-10-25 02:30:00.000+01,2\n2020/10/25T24:00Z,3\n2020.5,4\n",
    );
    let shown: Vec<String> = site.times().unwrap().iter().map(ToString::to_string).collect();
    assert_eq!(shown, ["2020-10-25T00:30:00", "2020-10-25T01:30:00", "2020-10-26", "2020-07-02"]);
    assert_eq!(
        read("date,time,flow\n2001-01-01,06:15,1\n").times().unwrap()[0].to_string(),
        "2001-01-01T06:15:00"
    );
}

#[test]
fn missing_values_become_gaps_of_a_record() {
    let text = "date,flow\n2001-01-01,NA\n2001-01-02,1\n2001-01-03,2\n2001-01-04,Ice\n2001-01-05,3\n2001-01-06,NA\n";
    let record = read(text).into_record().unwrap();
    assert_eq!(
        (record.values(), record.coverage().gaps().len(), record.warnings()),
        (&[1.0, 2.0, 3.0][..], 1, &[][..])
    );
    assert!(read("year,flow\n2001,1\n2002,2\n").into_record().is_err());
}
