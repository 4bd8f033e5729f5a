//! A record on an even grid of times.

use floodfreq_core::{Result, ensure, error};

use crate::time::seconds;
use crate::{Record, Time};

impl Record {
    /// No grid has more steps than this.
    const MOST_STEPS: i64 = 100_000_000;

    /// The flow at every step from the first value to the last, with NaN where there is none.
    ///
    /// # Errors
    ///
    /// `Unsupported` unless every value lies on one regular grid of at most 100 million steps.
    pub fn on_grid(&self) -> Result<Vec<f64>> {
        let irregular = || {
            error!(
                Unsupported,
                "the record has an irregular time step; average it to a regular one first"
            )
        };
        let step = Some(self.step()).filter(|&step| step > 0).ok_or_else(irregular)?;
        let mut grid = self.values()[..1].to_vec();
        for (pair, &value) in self.times().windows(2).zip(&self.values()[1..]) {
            let steps = (pair[1].0 - pair[0].0 + step / 2) / step;
            if steps == 0 || grid.len() as i64 + steps > Self::MOST_STEPS {
                return Err(irregular());
            }
            grid.extend(std::iter::repeat_n(f64::NAN, steps as usize - 1).chain([value]));
        }
        Ok(grid)
    }

    /// The total over each run of consecutive steps that makes up `days`, at the time of its last step. This
    /// is how the rain of a day or an hour becomes that of a storm. A run with a gap is missing.
    ///
    /// # Errors
    ///
    /// Those of [`on_grid`](Self::on_grid); `InvalidArgument` unless `days` is a whole number of steps;
    /// `TooFewValues` if no run is whole.
    pub fn totals(&self, days: f64) -> Result<Self> {
        let grid = self.on_grid()?;
        let step_days = self.step_days().unwrap_or(f64::NAN);
        let steps = (days / step_days).round();
        ensure!(
            steps >= 1.0 && (steps * step_days - days).abs() <= 0.01 * step_days,
            InvalidArgument,
            "{} hours are no whole number of the record's steps of {} hours",
            24.0 * days,
            24.0 * step_days
        );
        let width = steps as usize;
        let mut total = 0.0;
        let mut unbroken = 0;
        let mut totals = vec![f64::NAN; grid.len()];
        for (i, &value) in grid.iter().enumerate() {
            if value.is_nan() {
                total = 0.0;
                unbroken = 0;
                continue;
            }
            let leaving = if unbroken >= width { grid[i - width] } else { 0.0 };
            total = total - leaving + value;
            unbroken += 1;
            if unbroken >= width {
                totals[i] = total;
            }
        }
        Ok(Self::regular(self.times()[0], step_days, totals)?.in_season(self.coverage().season()))
    }

    /// The mean flow over each step of this length, counted from a midnight. A step that is less than
    /// 90% observed is missing.
    ///
    /// An irregular record is taken to be straight between its values, and a regular one to be flat
    /// over each of its steps.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if the step is under a second or makes over 100 million; `TooFewValues` if no
    /// two steps are observed.
    pub fn averaged(&self, step_days: f64) -> Result<Self> {
        let step = seconds(step_days, "the step")?;
        let period = self.coverage().period();
        ensure!(
            step > 0 && (period.end.0 - period.start.0) / step < Self::MOST_STEPS,
            InvalidArgument,
            "a step of {step_days} days is too short"
        );
        let origin = period.start.0.div_euclid(step) * step;
        let mut sums = vec![(0.0, 0); ((period.end.0 - origin) / step + 1) as usize];
        let times = self.times();
        let values = self.values();
        for (run, span) in self.runs().zip(self.coverage().spans()) {
            for i in run.clone() {
                let start = times[i].0;
                let end = if i + 1 < run.end { times[i + 1].0 } else { span.end.0 };
                let slope = if self.step() == 0 && end > start {
                    (values[i + 1] - values[i]) / (end - start) as f64
                } else {
                    0.0
                };
                let mut from = start;
                while from < end {
                    let index = (from - origin) / step;
                    let to = end.min(origin + (index + 1) * step);
                    let (sum, seconds) = &mut sums[index as usize];
                    *sum += (to - from) as f64
                        * (values[i] + slope * (0.5 * (from + to) as f64 - start as f64));
                    *seconds = *seconds + to - from;
                    from = to;
                }
            }
        }
        let means = sums.into_iter().map(|(sum, seconds)| {
            if 10 * seconds >= 9 * step { sum / seconds as f64 } else { f64::NAN }
        });
        Ok(Self::regular(Time(origin), step_days, means.collect())?
            .in_season(self.coverage().season()))
    }
}
