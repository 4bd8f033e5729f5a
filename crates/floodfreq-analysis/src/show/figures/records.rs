//! The floods through time, and the aids to choosing their threshold.

use floodfreq_core::{Confidence, Result};
use floodfreq_estimators::{Replicates, ThresholdAids};
use floodfreq_numerics::private::order::percentile;
use floodfreq_plot::private::{Mark, Placed, Role};
use floodfreq_plot::{self as plot, Axis, Figure};
use floodfreq_renewal::CumulatedEvents;
use floodfreq_series::{Peaks, WaterYear};

use super::{Canvas, Place};
use crate::fit::thresholds;
use crate::options::defaults;
use crate::report::{Floods, Thresholds};
use crate::show::listing::Watch;

/// The normal quantile of 95%.
const Z_OF_90: f64 = 1.645;

const FLOODS: &str = "Look for a trend, a step, a gap, or one flood far above the rest.";
const WITH_HISTORY: &str = "Every flood above a perception threshold must be known for its years, or the levels are too low. A \
    period that was given only by its length is drawn up to the gauge.";
const EVENTS: &str = "The count should stay in the band. If it leaves, floods come in spells or their rate has changed.";
const DISCREPANCY: &str = "The distance between the peaks and their fitted law. The suggested threshold has the least; where \
    the line is flat the choice matters little.";
/// In the order of [`plot::threshold_aids`].
const AIDS: [(&str, &str); 4] = [
    ("Mean excess", "From a good threshold up, the mean excess follows a straight line."),
    ("Modified scale", "From a good threshold up, this stays level, within its band."),
    ("Shape", "From a good threshold up, the shape stays level, within its band."),
    (
        "Dispersion of the annual counts",
        "In the band, the peaks come as independent floods do. Above it they cluster.",
    ),
];

impl Canvas<'_> {
    /// The floods with their history and the errors of their rating, over any continuous record.
    pub(super) fn chronicle(&mut self, floods: Option<&Floods>) {
        let Some(floods) = floods else { return };
        let (label, times) = times_of(floods);
        let mut figure = match &floods.record {
            Some(record) => plot::record(record, floods.peaks(), self.unit),
            None => self.flows_against(Axis::linear(label)),
        };
        let watches = floods.watches();
        figure = watches.iter().fold(figure, with_watch);
        if let Some(versions) =
            floods.realisations.as_deref().filter(|own| own.ncols() == times.len())
        {
            let ends = versions.columns().into_iter().zip(&times).flat_map(|(year, &time)| {
                [0.05, 0.95].map(|share| (time, percentile(&year.to_vec(), share)))
            });
            figure = figure.with(Mark::Range, "90% of the realisations of the rating", ends);
        }

        // A record's figure has its peaks already.
        let has_peaks = floods.record.is_some() && floods.peaks().is_some();
        let is_dated = floods.years().is_some();
        let mut order = (1u32..).map(f64::from);
        let listed =
            floods.listed().into_iter().filter(|own| !has_peaks || own.role != Role::Gauged);
        let placed: Vec<Placed> = listed
            .filter_map(|own| {
                let is_counted = !is_dated && own.role != Role::Historical;
                let x = if is_counted { order.next() } else { own.time.filter(|_| is_dated) }?;
                Some(Placed { x, flood: own.flood, role: own.role })
            })
            .collect();
        if placed.is_empty() && floods.record.is_none() {
            return;
        }
        figure = with_low_threshold(figure.with_floods(&placed), Some(floods));
        let caption = if watches.is_empty() { FLOODS } else { WITH_HISTORY };
        self.add(Place::Record, "Floods through time", self.scaled(figure), caption);
    }

    /// The aids to choosing a threshold, if the floods are peaks.
    pub(super) fn peaks(&mut self, floods: Option<&Floods>) {
        /// The thresholds at which the aids are drawn, for peaks that are too few to scan.
        const THRESHOLDS: usize = 30;

        let Some((floods, peaks)) =
            floods.and_then(|own| Some((own, own.peaks()?))).filter(|_| self.has_checks())
        else {
            return;
        };
        if let Ok(events) = CumulatedEvents::new(peaks, Confidence::default()) {
            self.add(Place::Check, "Count of the peaks", plot::cumulated_events(&events), EVENTS);
        }
        let used = Some(("Threshold used", peaks.threshold()));
        match scan_from_below(floods, peaks) {
            Ok(scan) => self.scan(&scan, used),
            Err(_) => self.aids(
                &ThresholdAids::scan(peaks, THRESHOLDS, Confidence::default()).unwrap_or_default(),
                used,
            ),
        }
    }

    /// `marked` is a threshold to show, with its label.
    pub(super) fn scan(&mut self, scan: &Thresholds, marked: Option<(&str, f64)>) {
        self.aids(scan.scan.aids(), marked);
        let line =
            || scan.thresholds.iter().filter_map(|row| Some((row.threshold, row.discrepancy?)));
        let figure =
            Figure::new(Axis::flow("Threshold", self.unit), Axis::flow("Discrepancy", self.unit))
                .with_line("Expected quantile discrepancy", line())
                .with_points(
                    "Suggested",
                    line().filter(|point| Some(point.0) == scan.suggested_threshold),
                );
        if scan.suggested_threshold.is_some() {
            self.add(
                Place::Check,
                "Choice of threshold: discrepancy of the generalised Pareto",
                with_upright(figure, marked),
                DISCREPANCY,
            );
        }
    }

    fn aids(&mut self, aids: &[ThresholdAids], marked: Option<(&str, f64)>) {
        // Where no likelihood has a maximum, the scale and the shape have no figure.
        let has_shapes = aids.iter().any(|own| own.shape().is_some());
        let words = AIDS.iter().enumerate().filter(|(i, _)| has_shapes || !(1..=2).contains(i));
        for (figure, (_, (shows, caption))) in
            plot::threshold_aids(aids, self.unit).into_iter().zip(words)
        {
            let shows = format!("Choice of threshold: {}", shows.to_lowercase());
            self.add(Place::Check, &shows, with_upright(figure, marked), caption);
        }
    }
}

/// From five peaks a year, if the record has them and they are more than these.
fn scan_from_below(floods: &Floods, peaks: &Peaks) -> Result<Thresholds> {
    let replicates = Replicates::new(defaults::SCAN_REPLICATES)?;
    let Some((record, (rule, year))) = floods.record.as_ref().zip(floods.declustering) else {
        return thresholds::scan(peaks, None, WaterYear::CALENDAR, &replicates);
    };
    let lowest = thresholds::lowest_peaks(record, rule, defaults::SCANNED_RATE)?;
    let lowest = if lowest.threshold() < peaks.threshold() { &lowest } else { peaks };
    thresholds::scan(lowest, Some((record, rule)), year, &replicates)
}

/// The label of the axis, and the place on it of each gauged value.
pub(super) fn times_of(floods: &Floods) -> (&'static str, Vec<f64>) {
    match (floods.dates(), floods.years()) {
        (Some(dates), _) => ("Year", dates.iter().map(|date| date.decimal_year()).collect()),
        (None, Some(years)) => ("Year", years.iter().copied().map(f64::from).collect()),
        (None, None) => {
            ("Order in the record", (1u32..).map(f64::from).take(floods.values().len()).collect())
        }
    }
}

fn with_watch(figure: Figure, &Watch { from, to, threshold, sd }: &Watch) -> Figure {
    const LABEL: &str = "Perception threshold";

    let doubt = [-Z_OF_90, Z_OF_90].map(|z| (0.5 * (from + to), threshold + z * sd));
    figure
        .with_band(LABEL, [(from, 0.0, threshold), (to, 0.0, threshold)])
        .with(Mark::Trace, LABEL, [(from, threshold), (to, threshold)])
        .with(Mark::Range, LABEL, doubt.into_iter().filter(|_| sd > 0.0))
}

pub(super) fn with_low_threshold(figure: Figure, floods: Option<&Floods>) -> Figure {
    let threshold = floods.and_then(|floods| floods.low.threshold());
    let line =
        threshold.into_iter().flat_map(|flow| [(f64::NEG_INFINITY, flow), (f64::INFINITY, flow)]);
    figure.with(Mark::Guide, "Threshold of low floods", line)
}

fn with_upright(figure: Figure, marked: Option<(&str, f64)>) -> Figure {
    marked.into_iter().fold(figure, |figure, (label, x)| {
        figure.with(Mark::Guide, label, [(x, f64::NEG_INFINITY), (x, f64::INFINITY)])
    })
}
