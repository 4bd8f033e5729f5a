use floodfreq_core::{ErrorKind, Warning};
use floodfreq_series::{Blocks, Record, WaterYear};

use crate::{daily, day};

#[test]
fn years_keep_calendar_boundaries_for_two_centuries() {
    let record =
        Record::regular(day(1850, 1, 1), 1.0, (0..73_000).map(f64::from).collect()).unwrap();
    for month in 1..=12 {
        let maxima = Blocks::new(WaterYear::starting_in(month).unwrap())
            .with_least_coverage(1.0)
            .unwrap()
            .maxima(&record)
            .unwrap();
        assert!(maxima.years().len() >= 198);
        for (year, time) in maxima.years().iter().zip(maxima.times()) {
            assert_eq!(day(year + 1, month, 1).days_since(*time), 1.0);
        }
    }
}

#[test]
fn a_year_with_too_little_data_is_listed_and_gives_no_maximum() {
    let mut flows: Vec<f64> = (0..1461).map(|i| f64::from(i % 365 == 180) * 9.0 + 1.0).collect();
    flows[400..440].fill(f64::NAN);
    flows[730..1095].fill(f64::NAN);
    let record = daily(flows);
    let maxima = Blocks::default().maxima(&record).unwrap();
    assert_eq!(maxima.years(), [2001, 2004]);
    assert_eq!(maxima.warnings(), [Warning::IncompleteYears { years: vec![2002, 2003] }]);
    assert_eq!(
        Blocks::default().with_least_coverage(0.0).unwrap().maxima(&record).unwrap().years(),
        [2001, 2002, 2004]
    );
    assert_eq!(
        Blocks::default().maxima(&daily([1.0; 30])).unwrap_err().kind(),
        ErrorKind::TooFewValues
    );
}

#[test]
fn a_flood_at_the_turn_of_the_year_is_a_warning() {
    let mut flows = vec![1.0; 730];
    flows[363..367].copy_from_slice(&[5.0, 9.0, 8.0, 4.0]);
    let maxima = Blocks::default().maxima(&daily(flows)).unwrap();
    assert_eq!(maxima.values(), [9.0, 8.0]);
    assert_eq!(maxima.warnings(), [Warning::StraddlingFloods { years: vec![2002] }]);
}

#[test]
fn a_winter_runs_across_the_new_year() {
    let record = daily((0..1096).map(f64::from).collect::<Vec<_>>());
    let maxima = Blocks::default().with_season(11, 2).unwrap().maxima(&record).unwrap();
    assert_eq!(maxima.times(), [day(2002, 2, 28), day(2003, 2, 28)]);
    assert_eq!((maxima.years(), maxima.incomplete_years()), (&[2001, 2002][..], &[2000, 2003][..]));
}

#[test]
fn the_k_largest_are_separate_floods() {
    let mut flows = vec![1.0; 365];
    (0..30).for_each(|i| flows[50 + i] = 100.0 - i as f64);
    (flows[200], flows[203], flows[300]) = (20.0, 30.0, 10.0);
    let largest = |days| {
        Blocks::default().k_largest(&daily(flows.clone()), 3, days).unwrap().values().to_vec()
    };
    assert_eq!(largest(5.0), [100.0, 30.0, 10.0]);
    assert_eq!(largest(0.0), [100.0, 30.0, 20.0]);
}

#[test]
fn a_winter_gauge_has_its_season_and_a_broken_one_has_none() {
    use floodfreq_series::Season;

    let start = day(2000, 11, 1);
    let record = |is_open: &dyn Fn(i32) -> bool| {
        let flows = (0..3653).map(|i| if is_open(i) { f64::from(i % 97) } else { f64::NAN });
        Record::regular(start, 1.0, flows.collect()).unwrap()
    };
    let in_winter = |i: i32| (f64::from(i) % 365.25) < 151.0;
    let winter = record(&in_winter);
    let season = Season::of(winter.coverage()).unwrap();
    assert_eq!((season.first_month(), season.last_month()), (11, 3));
    let winter = winter.in_season(season);
    assert!((winter.coverage().years() - 10.0).abs() < 0.02);
    let years = Blocks::new(WaterYear::UK).maxima(&winter).unwrap();
    assert_eq!(years.years(), Vec::from_iter(2000..2010));

    for broken in [
        record(&|i| i % 900 < 600),
        record(&|i| i % 10 != 0),
        record(&|i| i < 1800 || in_winter(i)),
    ] {
        assert_eq!(Season::of(broken.coverage()), None);
    }
}
