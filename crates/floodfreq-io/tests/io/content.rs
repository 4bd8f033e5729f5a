//! Times, sites and quantities that are known by what their columns hold.

use floodfreq_core::Warning;
use floodfreq_io::Reader;
use floodfreq_series::Time;

use crate::{assert_refused, dates, kinds, one, read};

/// Forty rows from 20 December 2001, each written from its year, month, day and flow.
fn days(row: impl Fn(i32, u32, u32, f64) -> String) -> String {
    let day = |i: u32| if i < 12 { (2001, 12, 20 + i) } else { (2002, 1, i - 11) };
    (0..40).map(|i| row(day(i).0, day(i).1, day(i).2, f64::from(i) + 0.5) + "\n").collect()
}

fn names(reader: Reader, text: &str) -> Vec<String> {
    reader
        .read_sites_from(text.as_bytes(), "file")
        .unwrap()
        .into_iter()
        .map(|(name, _)| name)
        .collect()
}

#[test]
fn the_time_is_found_in_any_column_and_under_any_name() {
    let in_words = |words: [&'static str; 2]| {
        move |y, m, d, q| format!("{d} {} {y};{q}", words[usize::from(m == 1)])
    };
    let forms = [
        format!("ID;MESS_DATUM;RS\n{}", days(|y, m, d, q| format!("1;{y}{m:02}{d:02};{q}"))),
        days(|y, m, d, q| format!("{q} {y}{m:02}{d:02}0000")),
        days(|y, m, d, q| format!("{y}{m:02}{d:02}00,{q}")),
        days(|y, m, d, q| format!("{y}{m:02}{d:02}000000\t{q}")),
        days(|y, m, d, q| format!("{y}{m:02}{d:02}/0000 {q}")),
        days(|y, m, d, q| format!("{y} {m} {d} {q}")),
        days(|y, m, d, q| format!("{y}.0;{m}.0;{d}.0;{q}")),
        days(|y, m, d, q| format!("{y}{m:02}{d:02}.0;{q}")),
        days(|y, m, d, q| format!("{d};{m};{y};{q}")),
        days(|y, m, d, q| format!("{q},{m},{d},{y}")),
        format!("a,b,c,Q\n{}", days(|y, m, d, q| format!("{y},{m},{d},{q}"))),
        days(|y, m, d, q| format!("00:00:00 {d:02}/{m:02}/{y}, {q}")),
        days(|y, m, d, q| format!("{y}-{m:02}-{d:02}T00:00+10:00,{q}")),
        days(in_words(["déc.", "janv."])),
        days(in_words(["Dezember", "Jänner"])),
        days(in_words(["de diciembre de", "de enero de"])),
        days(in_words(["dic", "gen"])),
        days(|y, m, d, q| format!("{m}/{d}/{:02},{q}", y % 100)),
        days(|y, m, d, q| format!("{:02}/{m:02}/{d:02},{q}", y % 100)),
    ];
    for form in forms {
        let site = read(&form);
        assert_eq!(
            dates(&site).join("\n") + "\n",
            days(|y, m, d, _| format!("{y}-{m:02}-{d:02}")),
            "{form}"
        );
        assert_eq!((site.values()[39], site.is_continuous()), (39.5, true), "{form}");
    }
}

#[test]
fn hours_and_spans_of_years_need_no_name() {
    let hours: String =
        (0..60).map(|i| format!("2001 1 {} {} 0.{i}5\n", 1 + i / 24, i % 24)).collect();
    assert_eq!(dates(&read(hours))[59], "2001-01-03T11:00:00");
    let clocks: String =
        (0..60).map(|i| format!("0{}.01.2001;{:02}:30;1,{i}\n", 1 + i / 24, i % 24)).collect();
    assert_eq!(dates(&read(format!("Datum;Uhrzeit;Q\n{clocks}")))[59], "2001-01-03T11:30:00");
    for spans in ["1999-00,2000-01,2001-02", "1999–2000,2000–2001,2001–2002"] {
        let rows: String = spans.split(',').map(|span| format!("{span},1700\n")).collect();
        assert_eq!(read(format!("Period,Peak\n{rows}")).years().unwrap(), [1999, 2000, 2001]);
    }
    assert_eq!(
        read("a,b\n1990,2001\n1520,2002\n2150,2003\n1800,2004\n").values(),
        [1990.0, 1520.0, 2150.0, 1800.0]
    );
    assert_refused("date,flow\n2001-02-28,1\n2001-02-29,1\n2001-02-30,1\n", "360-day calendar");
}

#[test]
fn two_digit_years_keep_their_order_and_stay_out_of_the_future() {
    let rows = |years: &mut dyn Iterator<Item = i32>| {
        years.map(|year| format!("25/03/{:02},5\n", year % 100)).collect::<String>()
    };
    let long = read(rows(&mut (1905..=2020)));
    assert_eq!(long.years().unwrap(), Vec::from_iter(1905..=2020));
    assert_eq!(long.warnings(), [Warning::CenturyAssumed { first: 1905, last: 2020 }]);
    assert_eq!(read(rows(&mut (1910..=1990).rev())).years().unwrap()[80], 1910);
    assert_eq!(
        read(rows(&mut [1999, 1975, 2005, 1988].into_iter())).years().unwrap(),
        [1999, 1975, 2005, 1988]
    );

    let old = one(Reader::new().with_century_start(1900), rows(&mut (1901..=1920))).unwrap();
    assert_eq!(
        (old.times().unwrap()[0], old.warnings()),
        (Time::from_date(1901, 3, 25).unwrap(), &[][..])
    );
}

#[test]
fn sites_are_found_by_their_repeating_names() {
    let block = |site: &str, years: usize| {
        (0..years).map(|i| format!("{site}\t{}\t{i}.5\n", 1500 + i)).collect::<String>()
    };
    for years in [8, 500] {
        assert_eq!(
            names(Reader::new(), &(block("USGS01", years) + &block("USGS02", years))),
            ["USGS01", "USGS02"]
        );
        assert_refused(
            format!("where\tyear\tq\n{}{}", block("Upper", years), block("Lower", years)),
            "--by \"where\"",
        );
    }
    assert_eq!(names(Reader::new(), &(block("USGS01", 8) + "Total\t12028\t32\n")), ["USGS01"]);
    let keyed = format!("id,date,flow\n{}", days(|y, m, d, q| format!("k{q},{y}-{m}-{d},{q}")));
    assert_eq!(names(Reader::new().with_many_sites(), &keyed), ["file"]);
    let flagged =
        days(|y, m, d, q| format!("{y}-{m}-{d},{q},{}", if d < 9 { "good" } else { "poor" }));
    assert_eq!(read(flagged).values().len(), 40);
    let noted = "station,date,flow\nA1,2001-01-01,4\nA1,2001-01-02,5\nDISCLAIMER,,NA\n";
    assert_eq!(names(Reader::new().with_many_sites(), noted), ["A1"]);

    let late: String = (0..600)
        .map(|i| format!("{},{},2.5\n", 1400 + i, if i < 500 { "" } else { "1.5" }))
        .collect();
    assert_refused(format!("year,North,South\n{late}"), "--site-in-each-column");
}

#[test]
fn quantities_are_never_pooled() {
    let table = |labels: &[&str]| {
        let rows = (2001..2005).flat_map(|year| {
            labels.iter().zip(1..).map(move |(label, q)| format!("{year},{label},{q}\n"))
        });
        format!("year,what,value\n{}", rows.collect::<String>())
    };
    for labels in
        [&["MIN", "MAX", "MEAN"][..], &["Water Level (m)", "Discharge (m3/s)"], &["stage", "Q"]]
    {
        let site = read(table(labels));
        assert_eq!(
            (site.values(), kinds(&site)),
            (&[2.0; 4][..], vec!["quantity_chosen"]),
            "{labels:?}"
        );
    }
    assert_eq!(read(table(&["MIN", "MAX"]) + "Total,,12\n").values(), [2.0; 4]);
    assert_eq!(kinds(&read(table(&["MIN"]))), ["not_floods"]);
    assert_refused(table(&["observed flow", "simulated flow"]), "--quantity");
    assert_refused(table(&["abc", "xyz"]), "--by \"what\"");
    assert_eq!(
        read("year,note,flow\n2001,flow estimated,4\n2002,stage only,5\n2003,ok,6\n").values(),
        [4.0, 5.0, 6.0]
    );
}

#[test]
fn the_discharge_has_no_rival_in_a_level_or_a_flag() {
    for header in [
        "year,Peak WL (m),Discharge",
        "year,Peak (m),Recorded (cumecs)",
        "year,Qual,Mean",
        "year,x,y_cusecs",
    ] {
        assert_eq!(
            read(format!("{header}\n2001,3,40\n2002,4,50\n")).values(),
            [40.0, 50.0],
            "{header}"
        );
    }
    let two_rows = ",Stage,Discharge\nYear,Max,Max\n2001,3,40\n2002,4,50\n";
    assert_eq!(read(two_rows).values(), [40.0, 50.0]);
}

#[test]
fn columns_are_numbered_as_they_are_seen() {
    let tide = "# NULL VALUE -99.9999\n2001/01/01 00:00:00 1.5 1\n2001/01/02 00:00:00 -99.9999 5\n2001/01/03 00:00:00 -0.5 1\n";
    for number in ["3", "2"] {
        assert_eq!(one(Reader::new().with_column(number), tide).unwrap().values(), [1.5, -0.5]);
    }
    assert_refused(tide, "columns 3, 4 is");
}

#[test]
fn ragged_rows_are_read_where_no_value_can_have_moved() {
    for text in [
        "date,flow,flag,note\n2001-01-01,4.5,A,ok\n2001-01-02,7\n",
        "date,flow\n2001-01-01,4.5,estimated\n2001-01-02,7\n",
        "Datum;Wert;Fehlwerte: -777\n01.01.2001;4,5\n02.01.2001;-777\n03.01.2001;7\n04.01.2001;-777\n",
        "date flow flag\n2001-01-01 4.5 E\n2001-01-02 7\n",
    ] {
        assert_eq!(read(text).values(), [4.5, 7.0], "{text}");
    }
    assert_refused("year,flow,note\n2001,950,\n2002,1,234,high\n", "a number may have been split");
    assert_refused("year;flow\n2001;950\n2002;1;234\n", "wrong column");
    assert_refused("year flow stage\n2001 950 3.5\n2002 3.1\n", "a cell is missing");
}

#[test]
fn a_negative_constant_is_missing_unless_others_are_negative_too() {
    let flows = read(days(|y, m, d, q| format!("{y}-{m}-{d},{}", if d == 25 { -1.0 } else { q })));
    assert_eq!(flows.warnings(), [Warning::MissingCode { value: -1.0, count: 2 }]);
    assert_eq!(flows.into_record().unwrap().coverage().gaps().len(), 2);
    assert_eq!(read("-1\n2\n-1\n-0.5\n").values().len(), 4);
    assert_eq!(read("# missing days: 12\nflow\n12\n7\n").values(), [12.0, 7.0]);
}
