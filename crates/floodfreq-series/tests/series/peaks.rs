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

#[test]
fn ferro_and_segers_find_the_clusters_of_a_moving_maximum() {
    // Each storm keeps the river up for three days, with a dip after the first.
    let mut flows = vec![0.0; 40_000];
    let mut state = 1u64;
    let mut storms = 0;
    for day in (0..39_990).step_by(10) {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        if state >> 59 == 0 {
            flows[day..day + 4].copy_from_slice(&[2.0, 0.0, 3.0, 2.0]);
            storms += 1;
        }
    }
    let record = daily(flows);
    let rule = Independence::ferro_segers(&record, 1.0).unwrap();
    let found = rule.peaks_above(&record, 1.0).unwrap().values().len();
    assert!(
        rule.days() >= 2.0 && found <= storms && 10 * found >= 8 * storms,
        "{rule:?} {found} {storms}"
    );
}

#[test]
fn ferro_and_segers_give_the_separation_of_a_worked_case() {
    // The waits are 1, 1, 9, 1, 2, 20, 1, so θ = 2 × 28² / (7 × 398) = 0.563 and there are at most 5 clusters. The
    // fourth longest wait ties with the fifth, which leaves 4.
    let mut flows = [0.0; 40];
    [0, 1, 2, 11, 12, 14, 34, 35].into_iter().for_each(|day| flows[day] = 1.0);
    let rule = Independence::ferro_segers(&daily(flows), 0.5).unwrap();
    assert_eq!(
        (rule.days(), rule.peaks_above(&daily(flows), 0.5).unwrap().values().len()),
        (1.0, 4)
    );
}

#[test]
fn a_season_has_its_own_maxima_and_peaks_and_counts_as_a_year() {
    // 9 on each 1 July, and 4 on each 15 January.
    let start = crate::day(2001, 1, 1);
    let mut flows = vec![1.0; 1461];
    for year in 2001..2005 {
        flows[crate::day(year, 7, 1).days_since(start) as usize] = 9.0;
        flows[crate::day(year, 1, 15).days_since(start) as usize] = 4.0;
    }
    let (record, season) = (daily(flows), floodfreq_series::Season::new(11, 3).unwrap());
    let winters = record.only_in(season).unwrap();
    let maxima = floodfreq_series::Blocks::new(WaterYear::starting_in(11).unwrap())
        .maxima(&winters)
        .unwrap();
    assert_eq!((maxima.years(), maxima.values()), (&[2001, 2002, 2003][..], &[4.0; 3][..]));
    let rule = Independence::separation(7.0).unwrap();
    let of_all = rule.peaks_above(&record, 2.0).unwrap().only_in(season).unwrap();
    for peaks in [rule.peaks_above(&winters, 2.0).unwrap(), of_all] {
        assert!(
            peaks.values() == [4.0; 4]
                && (peaks.rate() - 1.0).abs() < 1e-9
                && peaks.warnings().is_empty()
        );
    }
}

#[test]
fn totals_run_over_whole_steps_and_stop_at_a_gap() {
    let record = daily([1.0, 2.0, 4.0, f64::NAN, 8.0, 16.0, 32.0]);
    assert_eq!(record.totals(2.0).unwrap().values(), [3.0, 6.0, 24.0, 48.0]);
    assert_eq!(record.totals(1.5).unwrap_err().kind(), ErrorKind::InvalidArgument);
}
