use floodfreq_core::{ErrorKind, Warning};
use floodfreq_series::{Coverage, Record, Time, WaterYear};

use crate::{daily, day};

#[test]
fn times_follow_the_calendar() {
    assert_eq!(day(2000, 3, 1).days_since(day(1900, 2, 28)), 36_526.0);
    assert_eq!(Time::from_decimal_year(2001.5).unwrap().to_string(), "2001-07-02T12:00:00");
    assert_eq!(day(2000, 7, 2).decimal_year(), 2000.5);
    assert_eq!(day(1511, 12, 31).to_string(), "1511-12-31");
    for (year, month, day) in
        [(1900, 2, 29), (2001, 0, 1), (2001, 200, 1), (70_000, 1, 1), (i32::MIN, 1, 1)]
    {
        assert!(Time::from_date(year, month, day).is_err());
    }
    assert!(Time::from_decimal_year(f64::NAN).is_err());
    assert!(day(-9000, 1, 1).plus_seconds(0).is_ok() && day(-9000, 1, 1).plus_seconds(-1).is_err());
    assert!(
        day(9000, 12, 31).plus_seconds(86_399).is_ok()
            && day(9000, 12, 31).plus_seconds(86_400).is_err()
    );
}

#[test]
fn water_years_are_named_as_their_agencies_name_them() {
    let (september, october) = (day(2002, 9, 30), day(2002, 10, 1));
    assert_eq!([september, october].map(|time| WaterYear::USGS.of(time)), [2002, 2003]);
    assert_eq!([september, october].map(|time| WaterYear::UK.of(time)), [2001, 2002]);
    assert_eq!(WaterYear::starting_in(10).unwrap().named_for_end(), WaterYear::USGS);
    assert_eq!(WaterYear::UK.span(2002), october..day(2003, 10, 1));
    assert!(WaterYear::starting_in(13).is_err());
}

#[test]
fn a_missing_value_and_a_missing_row_make_the_same_gap() {
    let with_nan = daily([1.0, 2.0, 3.0, f64::NAN, f64::NAN, 4.0, 5.0]);
    let without = Record::new(with_nan.times().to_vec(), with_nan.values().to_vec()).unwrap();
    assert_eq!(with_nan, without);
    assert_eq!(with_nan.coverage().gaps().next(), Some(day(2001, 1, 4)..day(2001, 1, 6)));
    assert_eq!(with_nan.coverage().days(), 5.0);
    assert_eq!(with_nan.runs().collect::<Vec<_>>(), [0..3, 3..5]);
}

#[test]
fn a_change_of_step_is_not_a_gap() {
    let hours = (0..240).step_by(24).chain(240..2400);
    let times: Vec<Time> =
        hours.map(|hour| day(2001, 1, 1).plus_seconds(3600 * hour).unwrap()).collect();
    let record = Record::new(times.clone(), vec![1.0; times.len()]).unwrap();
    assert_eq!((record.coverage().days(), record.step_days()), (100.0, Some(1.0 / 24.0)));
    let strict = Record::with_longest_step(times.clone(), vec![1.0; times.len()], 0.1).unwrap();
    assert_eq!(strict.coverage().gaps().len(), 10);
}

#[test]
fn an_irregular_record_runs_between_its_values() {
    let times = [0, 1, 4, 11, 13, 25, 125, 130]
        .map(|days| day(2001, 1, 1).plus_seconds(days * 86_400).unwrap());
    let record = Record::new(times.to_vec(), vec![1.0; 8]).unwrap();
    assert_eq!((record.step_days(), record.coverage().days()), (None, 30.0));
}

#[test]
fn unsorted_and_repeated_times_are_mended_with_warnings() {
    let hour = |hour: i64| day(2020, 10, 25).plus_seconds(3600 * hour).unwrap();
    let record =
        Record::new([3, 0, 1, 1, 2, 2].map(hour).to_vec(), vec![4.0, 1.0, 7.0, 2.0, f64::NAN, 3.0])
            .unwrap();
    assert_eq!(record.values(), [1.0, 7.0, 3.0, 4.0]);
    assert_eq!(record.warnings(), [Warning::UnsortedTimes, Warning::RepeatedTimes { count: 2 }]);
}

#[test]
fn an_unusable_record_is_an_error() {
    let kind =
        |values: &[f64]| Record::regular(day(2001, 1, 1), 1.0, values.to_vec()).unwrap_err().kind();
    assert_eq!(kind(&[]), ErrorKind::TooFewValues);
    assert_eq!(kind(&[f64::NAN; 3]), ErrorKind::TooFewValues);
    assert_eq!(kind(&[1.0, f64::INFINITY]), ErrorKind::InvalidData);
    assert!(Record::regular(day(2001, 1, 1), 0.0, vec![1.0; 3]).is_err());
    assert!(Record::new(vec![day(2001, 1, 1)], vec![1.0; 3]).is_err());
}

#[test]
fn declared_gaps_may_overlap() {
    let january = |from, to| day(2001, 1, from)..day(2001, 1, to);
    let coverage = Coverage::new(
        january(2, 30),
        [january(8, 12), january(5, 10), january(28, 31), january(1, 3)],
    )
    .unwrap();
    assert_eq!(coverage.spans(), [january(3, 5), january(12, 28)]);
    assert!(Coverage::new(january(2, 5), [january(1, 9)]).is_err());
}

#[test]
fn averaging_integrates_an_irregular_record_and_keeps_gaps() {
    let hours = [0, 5, 7, 30, 48, 61, 72];
    let times = hours.map(|hour| day(2001, 1, 1).plus_seconds(3600 * hour).unwrap()).to_vec();
    let ramp = Record::new(times, hours.map(|hour| hour as f64).to_vec()).unwrap();
    assert!(ramp.on_grid().is_err());
    assert_eq!(ramp.averaged(1.0).unwrap().values(), [12.0, 36.0, 60.0]);
    let grid = Record::regular(day(1970, 1, 1), 1.0, vec![1.0, 3.0, f64::NAN, 4.0, 5.0, 7.0])
        .unwrap()
        .averaged(2.0)
        .unwrap()
        .on_grid()
        .unwrap();
    assert!(grid.len() == 3 && grid[0] == 2.0 && grid[1].is_nan() && grid[2] == 6.0);
}
