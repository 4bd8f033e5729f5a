//! Sites from arrays, and options that have no effect on a file.

use floodfreq_core::Warning;
use floodfreq_io::{DateOrder, DecimalMark, Reader, SiteData};
use floodfreq_series::Time;

use crate::{fixture, one};

#[test]
fn arrays_are_told_apart_as_a_files_rows_are() {
    let day = |i: i64| Time::from_date(2001, 1, 1).unwrap().plus_seconds(86_400 * i).unwrap();
    let flows = [3.0, f64::NAN, 5.0, 4.0, 6.0];
    let daily = SiteData::from_times(&[0, 1, 2, 3, 4].map(day), &flows).unwrap();
    let yearly = SiteData::from_times(&[0, 400, 800, 1200, 1600].map(day), &flows).unwrap();
    assert!(daily.is_continuous() && !yearly.is_continuous());
    assert_eq!(daily.warnings(), [Warning::MissingValues { count: 1, first_line: 2 }]);
    assert_eq!(daily.into_record().unwrap().coverage().days(), 4.0);
    assert!(SiteData::from_years(&[2001], &flows).is_err());
    assert!(SiteData::from_values(&[f64::INFINITY]).is_err());
}

#[test]
fn a_covariate_stays_beside_its_flow() {
    let site = SiteData::from_values(&[3.0, f64::NAN, 5.0]).unwrap();
    let site = site.with_covariate("a", &[1.0, 2.0, 3.0]).unwrap();
    let site = site.with_covariate("b", &[7.0, 8.0, 9.0]).unwrap();
    assert_eq!(site.covariates(), ndarray::arr2(&[[1.0, 7.0], [3.0, 9.0]]));
    assert!(site.with_covariate("c", &[1.0, 2.0]).is_err());
}

#[test]
fn an_option_that_a_file_has_no_use_for_is_named() {
    let ignored = |reader: Reader, bytes: &[u8]| -> Vec<String> {
        let site = one(reader, bytes).unwrap();
        let option = |warning: &Warning| match warning {
            Warning::OptionIgnored { option, .. } => Some(option.clone()),
            _ => None,
        };
        site.ignored_options().iter().filter_map(option).collect()
    };
    let all = Reader::new()
        .with_sheet("x")
        .with_date_order(DateOrder::DayFirst)
        .with_decimal_mark(DecimalMark::Point);
    let mut of_table = ignored(all.clone(), b"date,flow\n2001-02-03,4\n");
    of_table.sort();
    assert_eq!(of_table, ["date-order", "decimal-mark", "sheet"]);
    assert_eq!(ignored(all, b"date,flow\n01/01/2001,4\n02/01/2001,4.5\n"), ["sheet"]);
    assert_eq!(ignored(Reader::new().with_site_column("x"), &fixture("nrfa.AM")), ["by"]);
}
