//! The century of a year that is written with two digits.

use std::sync::OnceLock;
use std::time::{SystemTime, UNIX_EPOCH};

use floodfreq_series::Time;

/// How such years are read.
#[derive(Clone, Copy, Debug)]
pub(super) enum Centuries {
    /// Each lies in the hundred years that end with this one.
    UpTo { last: i32 },
    /// The rows are in order, so each is the nearest to that of the row before.
    InOrder { previous: i32, last: i32 },
}

impl Centuries {
    /// The latest that do not lie in the future.
    pub(super) fn until_now() -> Self {
        Self::UpTo { last: this_year() }
    }

    /// For a record that runs `in_order`, or else for any. `start` is the earliest year that two digits may
    /// stand for.
    pub(super) fn new(in_order: Option<&Run>, start: Option<i32>) -> Self {
        let Some(&Run { first, earliest, latest }) = in_order else {
            return start.map_or_else(Self::until_now, |start| Self::UpTo { last: start + 99 });
        };
        match start {
            Some(start) => {
                let shift = in_century_up_to(start + 99, earliest) - earliest;
                Self::InOrder { previous: first + shift, last: i32::MAX }
            }
            None => {
                let shift = in_century_up_to(this_year(), latest) - latest;
                Self::InOrder { previous: first + shift, last: this_year() }
            }
        }
    }

    /// There is none if a record that is in order runs on into the future.
    pub(super) fn year(&mut self, digits: i32) -> Option<i32> {
        match self {
            Self::UpTo { last } => Some(in_century_up_to(*last, digits)),
            Self::InOrder { previous, last } => {
                *previous = nearest(*previous, digits);
                (previous <= last).then_some(*previous)
            }
        }
    }
}

/// The years of dates that run one way, in some century.
pub(super) struct Run {
    first: i32,
    earliest: i32,
    latest: i32,
}

impl Run {
    /// From dates whose century means nothing. A few may be out of place.
    pub(super) fn of(dates: &[Time]) -> Option<Self> {
        let first = dates.first()?.year();
        let mut run = Self { first, earliest: first, latest: first };
        let mut year = first;
        let mut rises = 0;
        let mut falls = 0;
        for pair in dates.windows(2) {
            let next = nearest(year, pair[1].year());
            let step = f64::from(next - year) + pair[1].decimal_year().fract()
                - pair[0].decimal_year().fract();
            rises += usize::from(step > 0.0);
            falls += usize::from(step < 0.0);
            year = next;
            run.earliest = run.earliest.min(year);
            run.latest = run.latest.max(year);
        }
        (rises.min(falls) <= dates.len() / 1000).then_some(run)
    }
}

fn in_century_up_to(last: i32, year: i32) -> i32 {
    last - (last - year).rem_euclid(100)
}

fn nearest(previous: i32, year: i32) -> i32 {
    in_century_up_to(previous.saturating_add(49), year)
}

pub(crate) fn this_year() -> i32 {
    static YEAR: OnceLock<i32> = OnceLock::new();
    *YEAR.get_or_init(|| {
        let seconds = SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs());
        let now = Time::from_date(1970, 1, 1).and_then(|epoch| epoch.plus_seconds(seconds as i64));
        now.map_or(1970, Time::year)
    })
}
