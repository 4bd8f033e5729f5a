use std::ops::Range;

use floodfreq_core::{Result, Warning, ensure, error};

use crate::time::{DAY, seconds};
use crate::{Coverage, Season, Time};

/// A continuous record of flows that knows its gaps.
///
/// A record is regular if at least half its steps are within 10% of the median step. Each value
/// then stands for the step that it starts. An irregular record runs from its first time to its
/// last.
///
/// A missing value is a gap. So is a jump of more than 1.5 steps and 1.5 days in a regular record,
/// or of more than 3 median steps and 30 days in an irregular one.
///
/// ```
/// use floodfreq_series::{Blocks, Record, Time};
///
/// // Two years of daily flows, with a flood in each.
/// let mut flows = vec![5.0; 730];
/// flows[40] = 80.0;
/// flows[400] = 65.0;
/// let record = Record::regular(Time::from_date(2001, 1, 1)?, 1.0, flows)?;
/// assert_eq!(Blocks::default().maxima(&record)?.values(), [80.0, 65.0]);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    times: Vec<Time>,
    values: Vec<f64>,
    /// In seconds, and 0 if the record is irregular.
    step: i64,
    coverage: Coverage,
    warnings: Vec<Warning>,
}

impl Record {
    /// From times in any order and their flows, with NaN for a missing one.
    ///
    /// Of the values that share a time, as in the hour that is repeated when clocks go back, the
    /// largest is kept.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if the lengths differ; `InvalidData` for an infinite flow; `TooFewValues`
    /// unless some time was observed.
    pub fn new(times: Vec<Time>, values: Vec<f64>) -> Result<Self> {
        Self::build(times, values, None)
    }

    /// As [`new`](Self::new), where any jump of more than `days` is a gap.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new), and `InvalidArgument` if `days` is negative.
    pub fn with_longest_step(times: Vec<Time>, values: Vec<f64>, days: f64) -> Result<Self> {
        Self::build(times, values, Some(seconds(days, "the longest step")?))
    }

    /// From flows that are `step_days` apart, with NaN for a missing one.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new), and `InvalidArgument` if the step is under a second or the times
    /// run out of range.
    pub fn regular(start: Time, step_days: f64, values: Vec<f64>) -> Result<Self> {
        let step = seconds(step_days, "the step")?;
        ensure!(
            step > 0,
            InvalidArgument,
            "the step must be at least a second, not {step_days} days"
        );
        start.plus_seconds(step.saturating_mul(values.len() as i64))?;
        Self::new((0..values.len() as i64).map(|i| Time(start.0 + i * step)).collect(), values)
    }

    /// Counts each of these seasons as a whole year, and the time between them as no gap. That takes
    /// floods to come only in the season.
    #[must_use]
    pub fn in_season(self, season: impl Into<Option<Season>>) -> Self {
        Self { coverage: self.coverage.in_season(season.into()), ..self }
    }

    /// The flows of one season alone, which [counts as a year](Self::in_season). Its maxima and its peaks are
    /// then the season's.
    ///
    /// # Errors
    ///
    /// `TooFewValues` if the record has no value in the season.
    pub fn only_in(&self, season: Season) -> Result<Self> {
        let coverage = self.coverage.only_in(season)?;
        // An irregular record's stretch ends on its last value, which is in it.
        let is_in = |time: &Time| season.contains(*time) && coverage.contains(*time);
        let dated = self.times.iter().zip(&self.values).filter(|(time, _)| is_in(time));
        let (times, values): (Vec<Time>, Vec<f64>) = dated.unzip();
        ensure!(times.len() > 1, TooFewValues, "the record has no values in the season");
        Ok(Self { times, values, step: self.step, coverage, warnings: self.warnings.clone() })
    }

    /// The times that have a value, in increasing order.
    pub fn times(&self) -> &[Time] {
        &self.times
    }

    /// The flows at those times.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The step in days, if the record is regular.
    pub fn step_days(&self) -> Option<f64> {
        (self.step > 0).then(|| self.step as f64 / DAY as f64)
    }

    /// The observed time and its gaps.
    pub fn coverage(&self) -> &Coverage {
        &self.coverage
    }

    /// Whether times were sorted or repeated ones dropped.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The indices of the values in each unbroken stretch.
    pub fn runs(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        let start = |span: &Range<Time>| self.times.partition_point(|&time| time < span.start);
        let spans = self.coverage.spans();
        let ends = spans[1..].iter().map(start).chain([self.times.len()]);
        spans.iter().map(start).zip(ends).map(|(start, end)| start..end)
    }

    /// The indices of the values in a range of times.
    pub fn indices(&self, range: &Range<Time>) -> Range<usize> {
        let index = |limit| self.times.partition_point(|&time| time < limit);
        index(range.start)..index(range.end.max(range.start))
    }

    /// The part within a range of times.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if none of that time was observed; `TooFewValues` if it has no value.
    pub fn within(&self, range: &Range<Time>) -> Result<Self> {
        let coverage = self.coverage.within(range)?;
        let indices = self.indices(range);
        ensure!(
            !indices.is_empty(),
            TooFewValues,
            "the record has no value from {} to {}",
            range.start,
            range.end
        );
        let times = self.times[indices.clone()].to_vec();
        let values = self.values[indices].to_vec();
        Ok(Self { times, values, step: self.step, coverage, warnings: self.warnings.clone() })
    }

    pub(crate) fn step(&self) -> i64 {
        self.step
    }

    fn build(mut times: Vec<Time>, mut values: Vec<f64>, longest: Option<i64>) -> Result<Self> {
        ensure!(
            times.len() == values.len(),
            InvalidArgument,
            "there are {} times but {} values",
            times.len(),
            values.len()
        );
        if let Some(i) = values.iter().position(|x| x.is_infinite()) {
            return Err(error!(InvalidData, "the flow at {} is infinite", times[i]));
        }
        let warnings = put_in_order(&mut times, &mut values);
        ensure!(
            times.len() > 1,
            TooFewValues,
            "a record needs at least two times, and this has {}",
            times.len()
        );
        let (median, regular) = typical_step(&times);
        let (step, usual) = if regular {
            (median, median.max(DAY) * 3 / 2)
        } else {
            (0, (3 * median).max(30 * DAY))
        };
        let longest = longest.unwrap_or(usual);

        let mut spans: Vec<Range<Time>> = Vec::new();
        let mut kept = 0;
        let mut broken = true;
        for i in 0..times.len() {
            let time = times[i];
            if values[i].is_nan() {
                broken = true;
                continue;
            }
            let end = Time(time.0 + step);
            match spans.last_mut() {
                Some(span)
                    if time <= span.end || (!broken && time.0 - times[kept - 1].0 <= longest) =>
                {
                    span.end = end
                }
                _ => spans.push(time..end),
            }
            times[kept] = time;
            values[kept] = values[i];
            kept += 1;
            broken = false;
        }
        times.truncate(kept);
        values.truncate(kept);
        ensure!(
            spans.iter().any(|span| !span.is_empty()),
            TooFewValues,
            "the record has no stretch of observed time"
        );
        Ok(Self { times, values, step, coverage: Coverage::from_spans(spans), warnings })
    }
}

/// Sorts by time, and keeps the largest value at each.
fn put_in_order(times: &mut Vec<Time>, values: &mut Vec<f64>) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if !times.is_sorted() {
        warnings.push(Warning::UnsortedTimes);
        let mut pairs: Vec<_> =
            std::mem::take(times).into_iter().zip(std::mem::take(values)).collect();
        pairs.sort_unstable_by_key(|&(time, _)| time);
        (*times, *values) = pairs.into_iter().unzip();
    }
    let mut kept = 0;
    for i in 0..times.len() {
        if kept > 0 && times[kept - 1] == times[i] {
            values[kept - 1] = values[kept - 1].max(values[i]);
        } else {
            times[kept] = times[i];
            values[kept] = values[i];
            kept += 1;
        }
    }
    if kept < times.len() {
        warnings.push(Warning::RepeatedTimes { count: times.len() - kept });
    }
    times.truncate(kept);
    values.truncate(kept);
    warnings
}

/// The median step, and whether half the steps are near it.
fn typical_step(times: &[Time]) -> (i64, bool) {
    // An odd stride keeps a long record's sample from locking on to a daily pattern.
    let stride = (times.len() / 20_000) | 1;
    let mut steps: Vec<i64> =
        times.windows(2).step_by(stride).map(|pair| pair[1].0 - pair[0].0).collect();
    let middle = (steps.len() - 1) / 2;
    let median = *steps.select_nth_unstable(middle).1;
    let near = steps.iter().filter(|&&step| 10 * (step - median).abs() <= median).count();
    (median, 2 * near >= steps.len())
}
