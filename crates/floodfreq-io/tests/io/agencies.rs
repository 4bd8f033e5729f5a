use floodfreq_core::Warning;
use floodfreq_io::{Bound, Reader};

use crate::{assert_refused, dates, fixture, read};

#[test]
fn each_format_gives_its_station_unit_and_flows() {
    let all: [(&str, &str, &str, &[f64]); 12] = [
        ("usgs_daily.rdb", "00000001", "ft3/s", &[12.0, 0.0, 14.5]),
        (
            "usgs_peaks.rdb",
            "00000001",
            "ft3/s",
            &[5200.0, 8100.0, 15_400.0, 3900.0, 6700.0, 11_800.0, 2800.0, 7300.0, 4600.0],
        ),
        ("watstore.txt", "00000001", "ft3/s", &[5200.0, 8100.0, 0.0]),
        ("nrfa.AM", "99001", "m3/s", &[30.5, 52.125]),
        ("nrfa.PT", "99001", "m3/s", &[30.5, 20.0, 41.0, 25.0]),
        ("nrfa_gdf.csv", "99001", "m3/s", &[1.25, 1.5, 2.0]),
        ("grdc.txt", "9900001", "m3/s", &[12.5, 13.0]),
        ("hydroportail.csv", "file", "l/s", &[510.0, 495.0]),
        ("hubeau.csv", "Z000000101", "l/s", &[5100.0, 4950.0]),
        ("canada.csv", "99ZZ001", "m3/s", &[4.5, 4.25]),
        ("canada_extremes.csv", "99ZZ001", "m3/s", &[310.0, 255.0]),
        ("australia.csv", "990001", "ML/day", &[120.5, 98.25]),
    ];
    for (file, station, unit, values) in
        all.into_iter().chain([("australia_online.csv", "990001", "m3/s", &[1.5, 2.25][..])])
    {
        let (name, site) = Reader::new()
            .read_sites_from(&fixture(file)[..], "file")
            .unwrap_or_else(|error| panic!("{file}: {error}"))
            .remove(0);
        let site = site.unwrap_or_else(|error| panic!("{file}: {error}"));
        assert_eq!(
            (name.as_str(), site.unit(), site.values()),
            (station, Some(unit), values),
            "{file}"
        );
    }
    assert_eq!(read(fixture("grdc.txt")).title(), Some("RIVIÈRE EXEMPLE, NOWHERE"));
    let resaved =
        String::from_utf8(fixture("australia.csv")).unwrap().replace(',', ";").replace('.', ",");
    assert_eq!(read(resaved).values(), [120.5, 98.25]);
    assert!(matches!(
        read(fixture("australia.csv")).warnings(),
        [Warning::DoubtfulValues { count: 1, .. }]
    ));
}

#[test]
fn usgs_codes_keep_a_peak_out_of_the_record_but_an_unknown_date_does_not() {
    let site = read(fixture("usgs_peaks.rdb"));
    assert_eq!(site.title(), Some("Example Creek near Nowhere, TX"));
    assert_eq!(site.years().unwrap()[..3], [1940, 1941, 1942]);
    let special: Vec<_> = site
        .special_peaks()
        .iter()
        .map(|peak| (peak.year, peak.historic, peak.bound, peak.rejected))
        .collect();
    let want = [
        (1899, true, None, false),
        (1921, true, None, false),
        (1943, false, Some(Bound::Upper), false),
        (1944, false, Some(Bound::Lower), false),
        (1945, false, None, true),
    ];
    assert_eq!(special, want);
    let announced = [
        Warning::RejectedValues { years: vec![1945] },
        Warning::HistoricPeaksSetAside { years: vec![1899, 1921] },
        Warning::BoundsSetAside { years: vec![1943, 1944] },
    ];
    assert_eq!(site.warnings()[1..4], announced);

    let cards = read(fixture("watstore.txt"));
    assert_eq!(dates(&cards), ["1940-03-05", "1940-11-20", "1942-07-01"]);
    assert_eq!(
        (cards.special_peaks()[0], cards.special_peaks()[1].rejected),
        (site.special_peaks()[0], true)
    );
}

#[test]
fn each_block_of_a_daily_file_has_its_own_columns() {
    let sites = Reader::new().read_sites_from(&fixture("usgs_daily.rdb")[..], "").unwrap();
    assert_eq!(
        (sites[1].0.as_str(), sites[1].1.as_ref().unwrap().values()),
        ("00000002", &[70.0, 72.0][..])
    );
}

#[test]
fn nrfa_years_are_named_for_their_october_and_gaps_are_not_observed() {
    let maxima = read(fixture("nrfa.AM"));
    assert_eq!(maxima.years().unwrap(), [1970, 1973]);
    assert!(maxima.warnings().contains(&Warning::RejectedValues { years: vec![1971, 1972] }));
    let site = read(fixture("nrfa.PT"));
    let peaks = site.to_peaks().unwrap();
    assert!(!site.is_continuous() && peaks.values().len() == 4);
    assert!((peaks.years() * 365.25 - (1461.0 - 30.0 - 10.0)).abs() < 1e-6);
    assert_refused(&fixture("nrfa.AM")[..200], "");
    assert_refused(&fixture("nrfa.PT")[..fixture("nrfa.PT").len() - 6], "cut short");
}

#[test]
fn what_an_agency_mixes_is_not_read_as_one_record() {
    assert_refused(
        String::from_utf8(fixture("hubeau.csv")).unwrap().replace("HIXnJ", "QmM"),
        "mixes the quantities",
    );
    assert_refused(
        " ID,PARAM,TYPE,YEAR,DD,Jan,SYM,Feb,SYM\n99ZZ001,1,1,2001,01,4.5,B,5.5,B\n",
        "Date-Data",
    );
}
