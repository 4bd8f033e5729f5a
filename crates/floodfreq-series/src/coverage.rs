use std::ops::{Range, RangeInclusive};

use floodfreq_core::{Result, Warning, ensure};

use crate::{Time, WaterYear};

/// The time during which a gauge was working.
#[derive(Clone, Debug, PartialEq)]
pub struct Coverage {
    /// In order, apart from each other, and at least one.
    spans: Vec<Range<Time>>,
    /// The observed days before each span.
    before: Vec<f64>,
}

impl Coverage {
    /// The days in a mean year.
    const YEAR: f64 = 365.25;

    /// A period less its gaps, which may overlap and come in any order.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if a gap ends before it starts, or if no time is left.
    pub fn new(period: Range<Time>, gaps: impl IntoIterator<Item = Range<Time>>) -> Result<Self> {
        let mut gaps: Vec<_> = gaps.into_iter().filter(|gap| gap.start != gap.end).collect();
        gaps.sort_by_key(|gap| gap.start);
        let (mut spans, mut start) = (Vec::new(), period.start);
        for gap in gaps {
            ensure!(
                gap.start < gap.end,
                InvalidArgument,
                "the gap from {} to {} ends before it starts",
                gap.start,
                gap.end
            );
            spans.push(start..gap.start.min(period.end));
            start = start.max(gap.end);
        }
        spans.push(start..period.end);
        spans.retain(|span| !span.is_empty());
        ensure!(
            !spans.is_empty(),
            InvalidArgument,
            "no time between {} and {} was observed",
            period.start,
            period.end
        );
        Ok(Self::from_spans(spans))
    }

    pub(crate) fn from_spans(spans: Vec<Range<Time>>) -> Self {
        let lengths = spans.iter().map(|span| span.end.days_since(span.start));
        let before =
            lengths.scan(0.0, |sum, length| Some(std::mem::replace(sum, *sum + length))).collect();
        Self { spans, before }
    }

    /// From the first observed time to the last.
    pub fn period(&self) -> Range<Time> {
        self.spans[0].start..self.spans[self.spans.len() - 1].end
    }

    /// The unbroken stretches, in order.
    pub fn spans(&self) -> &[Range<Time>] {
        &self.spans
    }

    /// The gaps between them.
    pub fn gaps(&self) -> impl ExactSizeIterator<Item = Range<Time>> + '_ {
        self.spans.windows(2).map(|pair| pair[0].end..pair[1].start)
    }

    /// The observed time, in days.
    pub fn days(&self) -> f64 {
        self.days_before(self.period().end)
    }

    /// The observed time, in years of 365.25 days.
    pub fn years(&self) -> f64 {
        self.days() / Self::YEAR
    }

    /// The observed days before a time.
    pub fn days_before(&self, time: Time) -> f64 {
        let Some(i) = self.spans.partition_point(|span| span.start <= time).checked_sub(1) else {
            return 0.0;
        };
        self.before[i] + time.min(self.spans[i].end).days_since(self.spans[i].start)
    }

    /// Whether a time lies in an unbroken stretch or at the end of one.
    pub fn contains(&self, time: Time) -> bool {
        self.spans
            .get(self.spans.partition_point(|span| span.end < time))
            .is_some_and(|span| span.start <= time)
    }

    /// The part within a range of times.
    pub(crate) fn within(&self, range: &Range<Time>) -> Result<Self> {
        let period = self.period();
        Self::new(period.start.max(range.start)..period.end.min(range.end), self.gaps())
    }

    /// Each run of this many consecutive years of which 90% was observed.
    pub fn windows(&self, year: WaterYear, length: u16) -> Vec<Range<Time>> {
        let (first, last) = self.water_years(year).into_inner();
        let window = |start| year.span(start).start..year.span(start + i32::from(length)).start;
        (first..=last + 1 - i32::from(length))
            .map(window)
            .filter(|window| self.share(window) >= 0.9)
            .collect()
    }

    /// The share of a range of times that was observed.
    pub(crate) fn share(&self, range: &Range<Time>) -> f64 {
        (self.days_before(range.end) - self.days_before(range.start))
            / range.end.days_since(range.start)
    }

    /// The years from the first observed time to the last.
    pub(crate) fn water_years(&self, year: WaterYear) -> RangeInclusive<i32> {
        let period = self.period();
        year.of(period.start)..=year.of(Time(period.end.0 - 1))
    }

    pub(crate) fn warning(&self) -> Option<Warning> {
        let days = self.gaps().map(|gap| gap.end.days_since(gap.start)).sum();
        (self.gaps().len() > 0).then(|| Warning::Gaps { count: self.gaps().len(), days })
    }
}
