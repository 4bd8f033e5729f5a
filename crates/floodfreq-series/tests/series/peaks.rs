use floodfreq_core::{ErrorKind, Warning};
use floodfreq_series::{Independence, Peaks, Record, Time, WaterYear};
use proptest::prelude::*;

use crate::{daily, seeded, shared_rows};

#[test]
fn separation_counts_the_time_below_the_threshold() {
    let record = daily([6.0, 7.0, 5.0, 8.0, 1.0, 1.0, 6.5, 1.0, 1.0, 1.0, 9.0]);
    let peaks = |days| {
        Independence::separation(days).unwrap().peaks_above(&record, 5.0).unwrap().values().to_vec()
    };
    assert_eq!(peaks(0.0), [7.0, 8.0, 6.5, 9.0]);
    assert_eq!(peaks(2.0), [8.0, 6.5, 9.0]);
    assert_eq!(peaks(3.0), [8.0, 9.0]);
    assert_eq!(peaks(4.0), [9.0]);
}

#[test]
fn the_rate_counts_observed_time_only() {
    let mut flows: Vec<f64> = (0..2922).map(|i| f64::from(i % 100 == 50) * 9.0).collect();
    flows[700..2161].fill(f64::NAN);
    let peaks = Independence::separation(7.0).unwrap().peaks_above(&daily(flows), 5.0).unwrap();
    assert_eq!((peaks.years(), peaks.rate()), (4.0, 14.0 / 4.0));
    assert_eq!(peaks.warnings(), [Warning::Gaps { count: 1, days: 1461.0 }]);
    assert_eq!(peaks.annual_counts(WaterYear::CALENDAR).unwrap(), [4, 3, 4, 3]);
}

#[test]
fn bad_thresholds_are_errors_that_name_the_cause() {
    let (rule, record) = (Independence::separation(1.0).unwrap(), daily([1.0, 4.0, 2.0]));
    let error = rule.peaks_above(&record, 4.0).unwrap_err();
    assert_eq!(error.to_string(), "no value exceeds the threshold 4: the largest is 4");
    assert_eq!(rule.peaks_above(&record, f64::NAN).unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert!(rule.peaks_at_rate(&record, 1000.0).unwrap_err().to_string().contains("the most is"));
    assert!(rule.peaks_at_rate(&record, f64::NAN).is_err());
    assert!(Peaks::new(&[2.0, 3.0], 1.0, 0.0).is_err());
    assert!(Peaks::new(&[2.0, f64::NAN], 1.0, 1.0).is_err());
    assert!(Peaks::new(&[2.0, 3.0], 1.0, 1.0).unwrap().above(0.5).is_err());
    assert!(Independence::separation(-1.0).is_err() && Independence::recession(1.0, 0.0).is_err());
}

fn flows() -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(
        prop_oneof![12 => (1..40).prop_map(f64::from), 1 => Just(f64::NAN)],
        20..120,
    )
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_threshold_for_a_rate_is_the_highest_that_gives_it(flows in flows(), days in 0..5i32, wanted in 1..12usize, by_recession: bool) {
        let record = daily(flows);
        let rule = if by_recession { Independence::recession(days.into(), 0.5) } else { Independence::separation(days.into()) }.unwrap();
        let lowest = record.values().iter().fold(99.0, |a, &b| b.min(a)) as i32;
        let mut by_trial = (lowest..40).rev().filter_map(|level| rule.peaks_above(&record, level.into()).ok());
        let found = rule.peaks_at_rate(&record, wanted as f64 / record.coverage().years()).ok();
        let first = by_trial.find(|peaks| peaks.values().len() >= wanted);
        prop_assert_eq!(found.map(|peaks| peaks.values().len()), first.map(|peaks| peaks.values().len()));
    }

    #[test]
    fn peaks_meet_the_three_conditions(flows in prop::collection::vec(1.0..40.0f64, 20..120), days in 0..5i32, fraction in 0.2..0.9) {
        let record = daily(flows.clone());
        let peaks = Independence::recession(days.into(), fraction).unwrap().peaks_above(&record, 10.0).unwrap();
        let indices: Vec<usize> = peaks.times().unwrap().iter().map(|time| time.days_since(record.times()[0]) as usize).collect();
        for pair in indices.windows(2) {
            let trough = flows[pair[0]..pair[1]].iter().fold(99.0, |a, &b| b.min(a));
            prop_assert!(pair[1] - pair[0] > days as usize && trough < fraction * flows[pair[0]].min(flows[pair[1]]));
        }
        prop_assert!(peaks.values().contains(&flows.iter().fold(0.0, |a, &b| b.max(a))));
    }
}

#[test]
fn recession_keeps_the_larger_of_two_dependent_peaks() {
    let record = daily([1.0, 10.0, 7.0, 8.0, 12.0, 2.0, 9.0, 8.0, 7.0, 3.0, 7.0, 1.0]);
    let peaks = Independence::recession(2.0, 0.5).unwrap().peaks_above(&record, 5.0).unwrap();
    assert_eq!(peaks.values(), [12.0, 7.0]);
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn the_ardieres_has_82_peaks_and_one_long_gap() {
    let rows = shared_rows("ardieres.csv");
    let (times, flows) =
        rows.iter().map(|row| (Time::from_decimal_year(row[0]).unwrap(), row[1])).unzip();
    let record = Record::new(times, flows).unwrap();
    let gaps: Vec<f64> =
        record.coverage().gaps().map(|gap| gap.end.days_since(gap.start).round()).collect();
    assert_eq!(gaps, [287.0]);
    assert_eq!(
        Independence::separation(8.0).unwrap().peaks_above(&record, 5.0).unwrap().values().len(),
        82
    );
}
