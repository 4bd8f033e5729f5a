//! The formats whose header, codes or flags mean something.

use floodfreq_core::Warning;
use floodfreq_io::{Bound, Reader};

use crate::{assert_refused, dates, fixture, kinds, one, read};

fn text(name: &str) -> String {
    String::from_utf8(fixture(name)).unwrap()
}

#[test]
fn each_gives_its_station_unit_flows_and_doubts() {
    let all: [(_, _, _, [f64; 2], &[&str]); 5] = [
        ("zrxp.zrx", "99001", "m3/s", [2.55, 3.125], &["missing_values"]),
        ("ehyd.csv", "299001", "m3/s", [1.25, 2.125], &["missing_values"]),
        ("camels.txt", "00000001", "ft3/s", [12.0, 14.5], &["missing_values", "doubtful_values"]),
        (
            "usgs_services.json",
            "00000001",
            "ft3/s",
            [12.0, 14.5],
            &["missing_values", "doubtful_values"],
        ),
        ("hubeau.json", "Z000000101", "l/s", [5100.0, 4.125], &["doubtful_values"]),
    ];
    for (file, station, unit, values, warnings) in all {
        let [(name, site)] =
            Reader::new().read_sites_from(&fixture(file)[..], "").unwrap().try_into().unwrap();
        let site = site.unwrap();
        assert_eq!(
            (name.as_str(), site.unit(), site.values()),
            (station, Some(unit), &values[..]),
            "{file}"
        );
        assert_eq!(kinds(&site), warnings, "{file}");
        assert!(dates(&site)[0].starts_with("2001-01-01"), "{file}");
    }
    assert_eq!(read(fixture("zrxp.zrx")).title(), Some("Beispiel, Nirgendwo"));
    assert_refused(text("zrxp.zrx").replace("3.125", "3.1x"), "line 11");
}

#[test]
fn the_qualifiers_of_the_water_data_api_are_the_old_codes() {
    let site = read(fixture("usgs_api_peaks.csv"));
    assert_eq!((site.values(), site.years().unwrap()), (&[5200.0, 8100.0][..], vec![1940, 1941]));
    let special = site
        .special_peaks()
        .iter()
        .map(|peak| (peak.year, peak.historic, peak.bound, peak.rejected));
    let want = [
        (1921, true, None, false),
        (1942, false, Some(Bound::Upper), false),
        (1943, false, None, true),
    ];
    assert_eq!(special.collect::<Vec<_>>(), want);
    assert!(kinds(&site).contains(&"doubtful_values"));
}

#[test]
fn stages_and_monthly_means_are_said_to_be_so() {
    let months: String = (1..=12).map(|month| format!("2001-{month:02},{month}\n")).collect();
    let stage = |file, label| one(Reader::new().with_quantity(label), fixture(file)).unwrap();
    for (site, what) in [
        (stage("zrxp.zrx", "W"), "water levels"),
        (stage("usgs_api_peaks.csv", "00065"), "water levels"),
        (
            read("agency_cd\tsite_no\tdatetime\t2_00065_00003\nUSGS\t1\t2001-01-01\t0.79\n"),
            "water levels",
        ),
        (read(text("ehyd.csv").replace("Abfluss", "Wasserstand")), "water levels"),
        (read(text("hubeau.json").replace("QmnJ", "QmM")), "monthly means"),
        (read(format!("month,flow\n{months}")), "monthly means"),
    ] {
        let is_it = |warning: &Warning| matches!(warning, Warning::NotFloods { what: own } if own.contains(what));
        assert!(site.warnings().iter().any(is_it), "{site:?}");
    }
    assert_eq!(stage("zrxp.zrx", "W").unit(), Some("cm"));
    assert_eq!(read(format!("month,max flow\n{months}")).warnings(), []);
}

#[test]
fn a_watstore_station_may_have_any_name() {
    for name in ["00000001.10", "Example Cr"] {
        let renamed = text("watstore.txt").replace("00000001       ", &format!("{name:15}"));
        let (own, site) = Reader::new().read_sites_from(renamed.as_bytes(), "").unwrap().remove(0);
        assert_eq!((own.as_str(), site.unwrap().values()), (name, &[5200.0, 8100.0, 0.0][..]));
    }
}

#[test]
fn what_a_list_of_peaks_knows_beyond_its_flows_is_named() {
    let site = read(
        "agency_cd,site_no,peak_dt,peak_va,peak_cd,year_last_pk\nUSGS,1,1869-07-01,,7,\nUSGS,1,NA,50,,\n\
         USGS,1,1991-04-11,900,,1828\nUSGS,1,NA,70,Bd,\nUSGS,1,1992-12-16,80,,1991\n",
    );
    assert_eq!(site.years().unwrap(), [1990, 1991, 1992, 1993]);
    let want = [
        Warning::UndatedPeaks { years: vec![1990, 1992] },
        Warning::HistoricPeaksWithoutFlow { years: vec![1869] },
        Warning::HighestSince { value: 900.0, year: 1991, since: 1828 },
    ];
    assert_eq!(site.warnings()[1..], want);
}

#[test]
fn json_that_is_damaged_or_partial_says_so() {
    for opening in ["[", "{\"a\":", "[{\"data\":"] {
        assert_refused(opening.repeat(200_000), "nested too deeply");
    }
    assert_refused(&fixture("hubeau.json")[..150], "cut short");
    assert_refused("{\"error\": \"no such station\"}", "no list of records");
    let page = read(text("hubeau.json").replace("\"next\": null", "\"next\": \"page 2\""));
    assert_eq!(page.warnings()[0], Warning::PartialDownload);
}

#[test]
fn an_agencys_file_that_a_spreadsheet_saved_again_is_not_trusted_for_its_mark() {
    let resaved =
        "agency_cd;site_no;peak_dt;peak_va\nUSGS;1;1991-04-11;10.060\nUSGS;1;1992-01-07;4.780\n";
    assert_refused(resaved, "--decimal-mark");
    assert_eq!(read(resaved.replace(';', "\t")).values(), [10.06, 4.78]);
}
