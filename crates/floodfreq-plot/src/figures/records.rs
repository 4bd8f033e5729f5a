use floodfreq_core::Interval;
use floodfreq_estimators::ThresholdAids;
use floodfreq_renewal::CumulatedEvents;
use floodfreq_series::{Peaks, Record, Time};

use crate::drawing::Mark;
use crate::{Axis, Figure};

fn over_time(unit: Option<&str>) -> Figure {
    Figure::new(Axis::linear("Year"), Axis::flow("Discharge", unit))
}

/// A continuous record, broken at its gaps, with any threshold and peaks.
pub fn record(record: &Record, peaks: Option<&Peaks>, unit: Option<&str>) -> Figure {
    let times = record.times();
    let values = record.values();
    // The highest and the lowest flow of each short stretch are all that can be seen.
    let stretch = times.len() / 4000 + 1;
    let run = |run: std::ops::Range<usize>| {
        let extremes = run.clone().step_by(stretch).flat_map(move |start| {
            let (own, order) = (start..run.end.min(start + stretch), |a: &usize, b: &usize| {
                values[*a].total_cmp(&values[*b])
            });
            let mut both = [own.clone().min_by(order), own.max_by(order)];
            both.sort_unstable();
            both.into_iter().flatten()
        });
        extremes.map(|i| (times[i].decimal_year(), values[i])).chain([(f64::NAN, f64::NAN)])
    };
    let figure = over_time(unit).with(Mark::Trace, "Record", record.runs().flat_map(run));
    let Some(peaks) = peaks else { return figure };
    let period = record.coverage().period();
    let threshold = [period.start, period.end].map(|time| (time.decimal_year(), peaks.threshold()));
    let points = peaks
        .times()
        .unwrap_or_default()
        .iter()
        .map(|time| time.decimal_year())
        .zip(peaks.values().iter().copied());
    figure.with(Mark::Guide, "Threshold", threshold).with_points("Independent peaks", points)
}

/// A list of floods against their times, or against their order if they have none.
pub fn floods(values: &[f64], times: Option<&[Time]>, unit: Option<&str>) -> Figure {
    let values = values.iter().copied();
    match times {
        Some(times) => over_time(unit)
            .with_points("Floods", times.iter().map(|time| time.decimal_year()).zip(values)),
        None => Figure::new(Axis::linear("Order in the record"), Axis::flow("Discharge", unit))
            .with_points("Floods", (1u32..).map(f64::from).zip(values)),
    }
}

/// The mean excess, the modified scale, the shape and, if the peaks have dates, the dispersion index, each
/// against the threshold.
pub fn threshold_aids(scan: &[ThresholdAids], unit: Option<&str>) -> Vec<Figure> {
    type Aid = fn(&ThresholdAids) -> Option<&(f64, Interval)>;
    let aids: [(Axis, &str, Aid); 4] = [
        (Axis::flow("Mean excess", unit), "Estimate, with its interval", |aids| {
            Some(aids.mean_excess())
        }),
        (
            Axis::flow("Modified scale", unit),
            "Estimate, with its interval",
            ThresholdAids::modified_scale,
        ),
        (Axis::linear("Shape"), "Estimate, with its interval", ThresholdAids::shape),
        (
            Axis::linear("Dispersion index"),
            "Index, with the band of a Poisson process",
            ThresholdAids::dispersion,
        ),
    ];
    let figure = |(axis, label, aid): (Axis, &str, Aid)| {
        let estimates = scan.iter().filter_map(|own| {
            aid(own).map(|(value, interval)| (own.threshold(), *value, interval))
        });
        estimates.clone().next().map(|_| {
            Figure::new(Axis::flow("Threshold", unit), axis).with_estimates(label, estimates)
        })
    };
    aids.into_iter().filter_map(figure).collect()
}

/// The running count of events, in the band of a steady Poisson process.
pub fn cumulated_events(events: &CumulatedEvents) -> Figure {
    let years = || events.times().iter().map(|time| time.decimal_year());
    let band = years().zip(events.bands()).map(|(year, band)| (year, band.lower(), band.upper()));
    let stairs = years()
        .zip(0u32..)
        .flat_map(|(year, count)| [(year, f64::from(count)), (year, f64::from(count + 1))]);
    let figure = Figure::new(Axis::linear("Year"), Axis::linear("Cumulated number of events"));
    figure.with_line("Events", stairs).with_band("Band of a steady Poisson process", band)
}
