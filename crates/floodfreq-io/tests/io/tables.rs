use floodfreq_core::{ErrorKind, Warning};
use floodfreq_io::{Reader, Table};

use crate::{assert_refused, dates, one, read};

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
        (
            "date,flow\n03/04/2001,1\n",
            "line 2: \"03/04/2001\" may have its day or its month first; give --date-order",
        ),
        ("year,a,b\n2001,1,2\n", "--column"),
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
    let shown = dates(&site);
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

#[test]
fn a_cell_that_cannot_be_read_is_never_skipped() {
    for (text, words) in [
        ("flow,year\nabout 5,2001\n6,2002\n7,2003\n", "line 2"),
        ("year,flow\n2001,about 5\n2002,6\n", "line 2"),
        ("year,flow\nunknown,5\n2002,6\n2003,7\n", "line 2"),
        ("year,flow\n2001,5\nunknown,6\n2003,7\n", "line 3"),
        ("year,flow\n2001,5\n,6\n", "line 3"),
        ("year,flow\n2001,5\n2002\n2003,7\n", "line 3"),
        ("flow\nlots\n5\n6\n", "line 2"),
        ("year,flow,a,b,c\n2001,5 m3/s,1,2,3\n", "line 2"),
        ("12x\n5\n6\n", "line 1"),
        ("5\n#DIV/0!\n6\n", "line 2"),
        ("5\n6\n<7\n", "line 3"),
        ("year,flow,note\n2001,5,\"\n2002,6,\"\n2003,7,\n", "line 2: a quotation mark"),
        ("year;flow\n2001;5,5\n2002;6.5\n", "line 3"),
        ("date,flow\n13/01/2001,5\n01/14/2001,6\n", "line 3"),
        ("date,flow\n36892,5\n36893,6\n", "spreadsheet"),
        ("date,flow\n01/02/03,5\n", "four digits"),
        ("year,month,day,flow\n2001,2,30,5\n", "line 2"),
    ] {
        assert_refused(text, words);
    }
    assert_eq!(
        read("year,flow\n2001,5\n2002,6\nTotal,11\n").warnings(),
        [Warning::IgnoredFooter { first_line: 4 }]
    );
    assert_eq!(read("5\n6\nlots\n").warnings(), [Warning::IgnoredFooter { first_line: 3 }]);
    assert_eq!(
        read("#N/A\n5\n6\n").warnings(),
        [Warning::MissingValues { count: 1, first_line: 1 }]
    );
}

#[test]
fn what_is_ambiguous_is_settled_by_the_option_that_its_error_names() {
    use floodfreq_io::{DateOrder, DecimalMark};
    let numbers = "year;flow\n2001;950\n2002;1,234\n";
    for text in [
        numbers,
        "year;flow\n2001;950\n2002;1.234\n",
        "flow\n950\n1,234\n",
        "year;flow\n2000;NA\n2001;9.100\n2002;12.000\n",
    ] {
        assert_refused(text, "line 3");
        assert_refused(text, "--decimal-mark");
    }
    for (mark, value) in [(DecimalMark::Point, 1234.0), (DecimalMark::Comma, 1.234)] {
        assert_eq!(
            one(Reader::new().with_decimal_mark(mark), numbers).unwrap().values(),
            [950.0, value]
        );
    }
    assert_eq!(
        read("year,flow\n2001,950\n2002,\"1,234\"\n").warnings(),
        [Warning::NotationAssumed { line: 3 }]
    );
    for (order, date) in
        [(DateOrder::DayFirst, "2001-04-03"), (DateOrder::MonthFirst, "2001-03-04")]
    {
        assert_eq!(
            dates(&one(Reader::new().with_date_order(order), "date,flow\n03/04/2001,1\n").unwrap()),
            [date]
        );
    }
    let two = "year,peak flow,mean flow\n2001,5,1\n2002,6,2\n";
    assert_refused(two, "line 1: cannot tell");
    assert_eq!(one(Reader::new().with_column("3"), two).unwrap().values(), [1.0, 2.0]);
}

#[test]
fn a_column_for_each_site_is_the_same_as_a_column_of_sites() {
    let long = "site,year,flow\nA,2001,1\nA,2002,2\nB,2002,3\n27001,2001,4\n";
    let summary = |reader: Reader, text: &str| {
        let sites = reader
            .read_sites_from(text.as_bytes(), "")
            .unwrap()
            .into_iter()
            .map(|(name, site)| (name, site.unwrap()));
        sites
            .map(|(name, site)| {
                (name, site.values().to_vec(), site.years(), site.warnings().to_vec())
            })
            .collect::<Vec<_>>()
    };
    let want = summary(Reader::new().with_many_sites(), long);
    assert_eq!(summary(Reader::new(), "year,A,B,27001\n2001,1,,4\n2002,2,3,\n"), want);
    assert_eq!(
        summary(Reader::new().with_site_in_each_column(), "year,A,B\n2001,1,\n2002,2,3\n"),
        want[..2]
    );
    assert_refused("year,rain,stage,x\n2001,1,2,3\n", "--site-in-each-column");
}

#[test]
fn a_table_of_descriptors_takes_the_same_forms() {
    let table = Table::read_from(
        &b"Catchments;\n\nStation;Area\nRh\xf4ne;1.234,5\nSa\xf4ne;NA\nTotal;1.234,5\nSource: made up\n"[..],
    )
    .unwrap();
    assert_eq!(table.text("station").unwrap(), ["Rhône", "Saône"]);
    assert_eq!(table.numbers("area").unwrap(), [Some(1234.5), None]);
}

#[test]
fn a_missing_value_in_the_first_or_last_rows_loses_no_row() {
    for (missing, delimiter) in [("NA", ","), ("", ","), ("", ";"), ("", "\t"), ("-", ",")] {
        for gaps in [&[0][..], &[6], &[0, 1, 2, 3, 6]] {
            let area = |i: usize| (!gaps.contains(&i)).then_some(i as f64 + 0.5);
            let cell = |i| area(i).map_or(missing.to_owned(), |area| area.to_string());
            for (header, rain) in [("station,area", ""), ("Basins\nstation,area,rain", ",900")] {
                let rows = (0..7).map(|i| format!("\nS{i},{}{rain}", cell(i)));
                let text = format!("{header}{}", rows.collect::<String>()).replace(',', delimiter);
                let table = floodfreq_io::Table::read_from(text.as_bytes()).unwrap();
                assert_eq!(table.numbers("area"), Ok((0..7).map(area).collect()), "{text}");
            }
        }
    }
    let table = floodfreq_io::Table::read_from("lower,upper\n,500\n400,600\n450,\n".as_bytes());
    assert_eq!(table.unwrap().numbers("lower"), Ok(vec![None, Some(400.0), Some(450.0)]));
}

#[test]
fn peaks_that_come_in_clusters_are_no_continuous_record() {
    let on_days = |days: [u32; 5]| {
        let rows =
            (1990..2000).flat_map(|year| days.map(|day| format!("{year}-01-{day:02},{day}\n")));
        read(format!("date,flow\n{}", rows.collect::<String>()))
    };
    assert!(!on_days([1, 4, 8, 19, 31]).is_continuous());
    // Seasons of weekly readings, and of irregular ones that are often a day apart.
    assert!(on_days([1, 8, 14, 22, 29]).is_continuous());
    assert!(on_days([1, 2, 3, 19, 31]).is_continuous());
}

#[test]
fn a_column_can_be_named_without_its_unit() {
    let file = "year,flow (m3/s),stage [m],stage (ft)\n2001,41.5,2,6.6\n2002,38,1.9,6.2\n";
    let named = |name: &str| crate::one(Reader::new().with_column(name), file);
    assert_eq!(named("Flow").unwrap().values(), [41.5, 38.0]);
    assert!(named("stage").unwrap_err().to_string().contains("more than one"));
    assert!(named("flo").is_err());
}
