use std::ops::{Range, RangeInclusive};

use floodfreq_core::{Result, Warning, ensure};
use floodfreq_numerics::private::order::Order;

use crate::{Season, Time, WaterYear};

/// The time during which a gauge was working.
///
/// ```
/// use floodfreq_series::{Coverage, Time};
///
/// // Ten years, of which 2003 was lost. A rate of peaks must count only the nine.
/// let year = |year| Time::from_date(year, 1, 1);
/// let coverage = Coverage::new(year(2000)?..year(2010)?, [year(2003)?..year(2004)?])?;
/// assert_eq!(coverage.years().round(), 9.0);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Coverage {
    /// In order, apart from each other, and at least one.
    spans: Vec<Range<Time>>,
    /// The observed days before each span.
    before: Vec<f64>,
    /// With one, the time outside it is no gap.
    season: Option<Season>,
}

impl Coverage {
    /// The days in a mean year.
    const YEAR: f64 = 365.25;
    /// A gauge may open this many days late, or shut as early, and still have seen its whole season.
    const SLACK: f64 = 10.0;

    /// A period less its gaps, which may overlap and come in any order.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if a gap ends before it starts, or if no time is left.
    pub fn new(period: Range<Time>, gaps: impl IntoIterator<Item = Range<Time>>) -> Result<Self> {
        let mut gaps: Vec<_> = gaps.into_iter().filter(|gap| gap.start != gap.end).collect();
        gaps.order_by_key(|gap| gap.start);
        let mut spans = Vec::new();
        let mut start = period.start;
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
        Self { spans, before, season: None }
    }

    pub(crate) fn in_season(self, season: Option<Season>) -> Self {
        Self { season, ..self }
    }

    /// The observed time within a season, of which each then counts as a year.
    pub(crate) fn only_in(&self, season: Season) -> Result<Self> {
        let mut spans: Vec<Range<Time>> = Vec::new();
        for part in self.spans.iter().flat_map(|span| season.parts(span.clone())) {
            match spans.last_mut() {
                Some(last) if last.end == part.start => last.end = part.end,
                _ => spans.push(part),
            }
        }
        ensure!(!spans.is_empty(), TooFewValues, "no time in the season was observed");
        Ok(Self::from_spans(spans).in_season(Some(season)))
    }

    /// The season that counts as a year, if the record was [given one](crate::Record::in_season).
    pub fn season(&self) -> Option<Season> {
        self.season
    }

    /// For the other crates: the days of observation that make a year, 365.25 or those of the season.
    #[doc(hidden)]
    pub fn days_in_year(&self) -> f64 {
        self.season.map_or(Self::YEAR, Season::days)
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

    /// The observed time, in years of 365.25 days, or in seasons if it has one.
    pub fn years(&self) -> f64 {
        let days: f64 = self.in_seasons(self.period()).map(|part| self.days_counted(&part)).sum();
        days / self.days_in_year()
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
        let part =
            Self::new(period.start.max(range.start)..period.end.min(range.end), self.gaps())?;
        Ok(part.in_season(self.season))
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

    /// The share of a range of times that was observed, of that which is in any season.
    pub(crate) fn share(&self, range: &Range<Time>) -> f64 {
        let parts = || self.in_seasons(range.clone());
        let observed: f64 = parts().map(|part| self.days_counted(&part)).sum();
        observed / parts().map(|part| part.end.days_since(part.start)).sum::<f64>()
    }

    pub(crate) fn days_within(&self, range: &Range<Time>) -> f64 {
        self.days_before(range.end) - self.days_before(range.start)
    }

    /// The observed days of a range that is in season, with any slack at its ends.
    fn days_counted(&self, part: &Range<Time>) -> f64 {
        let observed = self.days_within(part);
        if self.season.is_none() || observed == 0.0 {
            return observed;
        }
        let first = &self.spans[self.spans.partition_point(|span| span.end <= part.start)];
        let last = &self.spans[self.spans.partition_point(|span| span.start < part.end) - 1];
        let missed = [first.start.days_since(part.start), part.end.days_since(last.end)];
        observed + missed.into_iter().filter(|days| (0.0..=Self::SLACK).contains(days)).sum::<f64>()
    }

    /// The parts of a range that are in season, or the whole of it if there is none.
    fn in_seasons(&self, range: Range<Time>) -> impl Iterator<Item = Range<Time>> {
        let whole = self.season.is_none().then(|| range.clone());
        self.season.into_iter().flat_map(move |season| season.parts(range.clone())).chain(whole)
    }

    /// The years from the first observed time to the last.
    pub(crate) fn water_years(&self, year: WaterYear) -> RangeInclusive<i32> {
        let period = self.period();
        year.of(period.start)..=year.of(Time(period.end.0 - 1))
    }

    /// For the other crates: a warning if there are gaps.
    #[doc(hidden)]
    pub fn warning(&self) -> Option<Warning> {
        let in_season = |gap: Range<Time>| {
            let is_slack = |part: &Range<Time>, gap: &Range<Time>| {
                part != gap && part.end.days_since(part.start) <= Self::SLACK
            };
            self.in_seasons(gap.clone()).filter(move |part| !is_slack(part, &gap))
        };
        let gaps = || self.gaps().flat_map(in_season);
        let count = gaps().count();
        let days = gaps().map(|gap| gap.end.days_since(gap.start)).sum();
        (count > 0).then_some(Warning::Gaps { count, days })
    }
}
