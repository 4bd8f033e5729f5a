//! Each way of saving one record gives the same result.

use floodfreq_io::SiteData;

use crate::{dates, read};

const CLEAN: &str = "date,flow\n2001-03-04,950\n2002-11-25,1234.5\n2003-01-02,12000\n";

#[track_caller]
fn assert_same(site: SiteData, form: &str) {
    assert_eq!(site.values(), [950.0, 1234.5, 12_000.0], "{form}");
    assert_eq!(dates(&site), ["2001-03-04", "2002-11-25", "2003-01-02"], "{form}");
    assert_eq!(site.warnings(), [], "{form}");
}

#[test]
fn every_layout_in_every_encoding() {
    let body = CLEAN.strip_prefix("date,flow\n").unwrap();
    let forms = [
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', ",\r\n,,\r\n"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', "   "),
        CLEAN.replace(',', " | "),
        CLEAN.replace(',', ", ").to_uppercase(),
        CLEAN.replace(',', ";").replace('.', ","),
        CLEAN.replace(',', " ").replace('.', ","),
        CLEAN.replace(',', ";").replace("1234.5", "1.234,5").replace("12000", "12.000"),
        CLEAN.replace(',', ";").replace("1234.5", "1\u{a0}234,5").replace("12000", "12 000"),
        CLEAN.replace("1234.5", "\"1,234.5\"").replace("12000", "\"12,000\""),
        CLEAN.replace("1234.5", "1'234.5").replace("12000", "1.2E+04"),
        format!("sep=;\n{}", CLEAN.replace(',', ";")),
        format!("```csv\n{CLEAN}```\n"),
        format!("2019 report,\n,\nPeak flow by year\n{CLEAN}\nSource: a gauge\n"),
        format!("Station,12345\nExported,2024-01-05\nCatchment area,130\n\n{CLEAN}"),
        format!("Details,Values\nWhen,How much\n,m3/s\n{body}"),
        format!("Date,\"Débit de pointe\n(m³/s)\"\n----,----\n{body}"),
        format!("# it's a \"comment\n# date,flow\n{body}"),
        format!("River report\n{body}"),
        format!("Date of peak   Peak flow (m3/s)\n{}", body.replace(',', "  ")),
        format!("Date  Flow (m3/s)\n{}", body.replace(',', " 00:00 ")),
        CLEAN.replace("2002", "date,flow\n2002"),
        "\"\",\"stage\",\"Q\",\"date\"\n\"1\",1,950,2001-03-04\n\"2\",2,1234.5,2002-11-25\n\"3\",3,12000,2003-01-02".to_owned(),
        "Year Month Day Flow\n2001 3 4 950\n2002 Nov 25 1234.5\n2003 01 02 12000\n".to_owned(),
        "year,doy,flow\n2001,63,950\n2002,329,1234.5\n2003,2,12000\n".to_owned(),
    ];
    for form in forms {
        let units: Vec<u16> = form.encode_utf16().collect();
        let encodings = [
            form.clone().into_bytes(),
            format!("\u{feff}{form}").into_bytes(),
            units.iter().map(|&unit| unit as u8).collect(),
            [0xfeff].iter().chain(&units).flat_map(|unit| unit.to_le_bytes()).collect(),
            units.iter().flat_map(|unit| unit.to_be_bytes()).collect(),
        ];
        encodings.into_iter().for_each(|bytes| assert_same(read(bytes), &form));
    }
}

#[test]
fn every_spelling_of_dates() {
    for [a, b, c] in [
        ["04/03/2001", "25/11/2002", "02/01/2003"],
        ["3/4/2001 12:00 AM", "11/25/2002 0:00", "1/2/2003"],
        ["4.3.2001", "25.11.2002", "2.1.2003"],
        ["4 Mar 2001", "25-NOV-2002", "2 January 2003"],
        ["March 4, 2001", "Nov 25 2002", "Jan. 2, 2003"],
        ["20010304", "2002/11/25", "2003.01.02"],
        ["2001-03-04T01:00+0100", "2002-11-24 24:00", "2003-01-01 23:59:59.999"],
    ] {
        assert_same(read(format!("date,flow\n\"{a}\",950\n\"{b}\",1234.5\n\"{c}\",12000\n")), a);
    }
    assert_eq!(
        read("Water year,AMAX\n1999/00,1\n2000-01,2\n2001-2002,3\n").years().unwrap(),
        [1999, 2000, 2001]
    );
}

#[test]
fn the_hours_of_one_day_are_read_as_its_first_is() {
    for clock in [
        "T07:05",
        " 23:59:59",
        "T00:00:01Z",
        " 24:00",
        " 7:05 PM",
        "T06:00+01:00",
        " 12:60",
        " 1x:00",
        " 25:00",
        "1",
    ] {
        let last = |text: String| {
            crate::one(floodfreq_io::Reader::new(), text).ok().and_then(|site| dates(&site).pop())
        };
        assert_eq!(
            last(format!("date,flow\n2001-03-04,1\n2001-03-04{clock},2")),
            last(format!("date,flow\n2001-03-04{clock},2")),
            "{clock}"
        );
    }
}

#[test]
fn a_bare_column_is_not_split_at_its_marks() {
    for text in [
        "950,25\n1234,5\n12000\n",
        "Peak flow\n950,25\n1 234,5\n12 000\n",
        "950.25\n1,234.5\n12,000\n",
        "flow,\n950.25,\n1234.5,\n12000,\n",
    ] {
        assert_eq!(read(text).values(), [950.25, 1234.5, 12_000.0], "{text}");
    }
    assert_eq!(read("1,5\n2,7\n3,6\n").values(), [5.0, 7.0, 6.0]);
}

#[test]
fn short_numbers_round_as_the_standard_parser_does() {
    let texts: Vec<String> = (1..20_000u64)
        .map(|i| (i * 2_654_435_761 % 99_999_999_977) as f64 / 10f64.powi(i as i32 % 12))
        .map(|x| x.to_string())
        .collect();
    assert_eq!(
        read(texts.join("\n")).values(),
        texts.iter().map(|text| text.parse().unwrap()).collect::<Vec<f64>>()
    );
}
