use std::collections::VecDeque;

use floodfreq_core::{Result, ensure};

use super::intervals::Waits;
use super::{Peaks, check_threshold, too_many, wanted_count};
use crate::Record;
use crate::time::{DAY, seconds};

/// When two peaks of a record count as separate floods. Of two that do not, the larger is kept.
///
/// Peaks above a given threshold are found in one pass over the record.
///
/// ```
/// use floodfreq_series::{Independence, Record, Time};
///
/// // The flow is below 5 for one day between 9 and 7, and for three between 7 and 8.
/// let flows = vec![1.0, 9.0, 4.0, 7.0, 2.0, 1.0, 1.0, 8.0, 3.0];
/// let record = Record::regular(Time::from_date(2001, 1, 1)?, 1.0, flows)?;
/// assert_eq!(Independence::separation(2.0)?.peaks_above(&record, 5.0)?.values(), [9.0, 8.0]);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Independence(Rule);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Rule {
    Separation(i64),
    Recession { time: i64, fraction: f64 },
}

impl Independence {
    /// The flow falls to the threshold between them, and stays there for at least `days`.
    ///
    /// In a daily record, 3 asks for three values in a row. A gap counts as time below.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if `days` is negative.
    pub fn separation(days: f64) -> Result<Self> {
        Ok(Self(Rule::Separation(seconds(days, "the separation")?)))
    }

    /// They are more than the recession time `days` apart, and the flow between them falls below
    /// `fraction` of the smaller (Guillou and Willems, 2006, §3.2). A gap counts as such a fall.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if `days` is negative, or unless 0 < `fraction` ≤ 1.
    pub fn recession(days: f64, fraction: f64) -> Result<Self> {
        ensure!(
            fraction > 0.0 && fraction <= 1.0,
            InvalidArgument,
            "the fraction to which the flow must fall is between 0 and 1, not {fraction}"
        );
        Ok(Self(Rule::Recession { time: seconds(days, "the recession time")?, fraction }))
    }

    /// The [separation](Self::separation) that the record's own extremal index at `threshold` implies: the
    /// automatic declustering of Ferro and Segers (2003). Gaps are closed up to find it.
    ///
    /// # Errors
    ///
    /// `Unsupported` for an irregular record; `TooFewValues` unless the threshold is exceeded twice.
    pub fn ferro_segers(record: &Record, threshold: f64) -> Result<Self> {
        ensure!(
            record.step() > 0,
            Unsupported,
            "the separation of Ferro and Segers counts steps, and the record's are irregular; give a separation"
        );
        check_threshold(record.values(), threshold)?;
        let waits = Waits::new(record.values().iter().copied(), threshold)?;
        Ok(Self(Rule::Separation(waits.run_length() as i64 * record.step())))
    }

    /// That of the highest threshold at which it leaves `per_year` floods in an observed year.
    ///
    /// # Errors
    ///
    /// As for [`ferro_segers`](Self::ferro_segers) and [`peaks_at_rate`](Self::peaks_at_rate).
    pub fn ferro_segers_at_rate(record: &Record, per_year: f64) -> Result<Self> {
        /// Each threshold that is tried has a twentieth more exceedances than the one before.
        const STRIDE: usize = 20;

        let years = record.coverage().years();
        let wanted = wanted_count(per_year, years)?;
        let mut highest_first = record.values().to_vec();
        highest_first.sort_unstable_by(|a, b| b.total_cmp(a));
        let mut rank = wanted.max(2);
        let mut most = 0;
        while let Some(&threshold) = highest_first.get(rank) {
            // Ties at the top can leave fewer than two exceedances.
            if threshold < highest_first[1] {
                let rule = Self::ferro_segers(record, threshold)?;
                most = most.max(rule.peaks_above(record, threshold)?.values().len());
                if most >= wanted {
                    return Ok(rule);
                }
            }
            rank += 1 + rank / STRIDE;
        }
        Err(too_many(per_year, most as f64 / years))
    }

    /// Its separation or its recession time, in days.
    pub fn days(&self) -> f64 {
        let (Rule::Separation(time) | Rule::Recession { time, .. }) = self.0;
        time as f64 / DAY as f64
    }

    /// The independent peaks above `threshold`.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless it is finite; `TooFewValues` if no value exceeds it.
    pub fn peaks_above(&self, record: &Record, threshold: f64) -> Result<Peaks> {
        check_threshold(record.values(), threshold)?;
        let indices = match self.0 {
            Rule::Separation(time) => separated(record, threshold, time),
            Rule::Recession { time, fraction } => receded(record, threshold, time, fraction),
        };
        let dated = indices.into_iter().map(|i| (record.times()[i], record.values()[i]));
        let mut peaks = Peaks::dated(dated, threshold, record.coverage().clone())?;
        peaks.warnings.splice(0..0, record.warnings().iter().cloned());
        Ok(peaks)
    }

    /// The peaks above the highest threshold that gives `per_year` of them in an observed year.
    /// Tied values can make it a few more.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless that makes at least one; `TooFewValues` if no threshold gives so
    /// many.
    pub fn peaks_at_rate(&self, record: &Record, per_year: f64) -> Result<Peaks> {
        let lowest = record.values().iter().copied().fold(f64::INFINITY, f64::min);
        let Rule::Separation(time) = self.0 else {
            return self.peaks_above(record, lowest)?.at_rate(per_year);
        };
        let years = record.coverage().years();
        let wanted = wanted_count(per_year, years)?;
        // The count is not monotone, since floods merge as the threshold falls. So sweep downwards
        // over every level at which it changes.
        let mut changes = flood_starts(record, time, lowest);
        changes.sort_unstable_by(|a, b| b.level.total_cmp(&a.level));
        let mut count = 0;
        let mut most = 0;
        for pair in changes.windows(2) {
            count += isize::from(pair[0].floods);
            if pair[1].level < pair[0].level {
                most = most.max(count as usize);
                if most >= wanted {
                    return self.peaks_above(record, pair[1].level);
                }
            }
        }
        Err(too_many(per_year, most as f64 / years))
    }
}

/// Whether exceedances at two indices, with none between, belong to one flood. The later one is in
/// the unbroken stretch that starts at `run_start`.
#[inline]
fn joined(
    record: &Record,
    earlier: usize,
    later: usize,
    run_start: usize,
    separation: i64,
) -> bool {
    (later == earlier + 1 && later != run_start)
        || record.times()[later].0 - record.times()[earlier].0 - record.step() < separation
}

fn separated(record: &Record, threshold: f64, separation: i64) -> Vec<usize> {
    let values = record.values();
    let mut peaks = Vec::new();
    let mut last = 0;
    for run in record.runs() {
        for i in run.clone().filter(|&i| values[i] > threshold) {
            match peaks.last_mut() {
                Some(peak) if joined(record, last, i, run.start, separation) => {
                    if values[i] > values[*peak] {
                        *peak = i;
                    }
                }
                _ => peaks.push(i),
            }
            last = i;
        }
    }
    peaks
}

/// As the threshold falls past this level, there are this many more floods.
struct Change {
    level: f64,
    floods: i8,
}

/// Every change in the number of floods.
///
/// A value starts a flood for the thresholds between itself and the highest value just before it.
fn flood_starts(record: &Record, separation: i64, lowest: f64) -> Vec<Change> {
    let values = record.values();
    let mut changes = Vec::new();
    let mut recent: VecDeque<usize> = VecDeque::new();
    for run in record.runs() {
        for i in run.clone() {
            while recent.front().is_some_and(|&j| !joined(record, j, i, run.start, separation)) {
                recent.pop_front();
            }
            let before = recent.front().map_or(lowest, |&j| values[j]);
            if before < values[i] {
                // Along a rising limb the ranges of thresholds join up.
                match changes.last_mut() {
                    Some(Change { level, .. }) if *level == before => *level = values[i],
                    _ => changes.extend([
                        Change { level: before, floods: -1 },
                        Change { level: values[i], floods: 1 },
                    ]),
                }
            }
            while recent.back().is_some_and(|&j| values[j] <= values[i]) {
                recent.pop_back();
            }
            recent.push_back(i);
        }
    }
    changes
}

fn receded(record: &Record, threshold: f64, time: i64, fraction: f64) -> Vec<usize> {
    let times = record.times();
    let values = record.values();
    let mut peaks: Vec<usize> = Vec::new();
    for run in record.runs() {
        // The lowest flow since the latest peak.
        let mut trough = f64::NEG_INFINITY;
        for i in run.clone() {
            let value = values[i];
            trough = trough.min(value);
            if value <= threshold || (i > run.start && value <= values[i - 1]) {
                continue;
            }
            match peaks.last_mut() {
                Some(peak)
                    if times[i].0 - times[*peak].0 <= time
                        || trough >= fraction * value.min(values[*peak]) =>
                {
                    if value <= values[*peak] {
                        continue;
                    }
                    *peak = i;
                }
                _ => peaks.push(i),
            }
            trough = value;
        }
    }
    peaks
}
