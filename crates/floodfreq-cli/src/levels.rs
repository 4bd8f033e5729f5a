//! The table of return levels, for any curve.

use floodfreq::prelude::*;
use floodfreq::{ErrorKind, Interval, Result, Warning};
use serde_json::{Value, json};

use crate::failure::{Failure, usage};

#[derive(Clone, Copy, clap::ValueEnum)]
enum PeriodKind {
    /// One over the probability that a year's maximum exceeds the level
    Annual,
    /// The mean time between floods that exceed the level
    Recurrence,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Return levels")]
pub struct LevelOptions {
    /// The return periods, in years
    #[arg(
        long,
        value_name = "T,...",
        value_delimiter = ',',
        default_value = "2,5,10,20,50,100,200,500,1000"
    )]
    return_periods: Vec<f64>,

    /// What a return period means
    #[arg(long, value_enum, default_value = "annual")]
    period_kind: PeriodKind,

    /// The probability that an interval holds the true level
    #[arg(long, value_name = "P", default_value_t = 0.9)]
    level: f64,
}

pub struct Levels {
    pub periods: Vec<ReturnPeriod>,
    pub confidence: Confidence,
}

impl LevelOptions {
    pub fn checked(&self) -> Result<Levels, Failure> {
        let period = |&years: &f64| match self.period_kind {
            PeriodKind::Annual => ReturnPeriod::annual(years),
            PeriodKind::Recurrence => ReturnPeriod::recurrence(years),
        };
        Ok(Levels {
            periods: usage(self.return_periods.iter().map(period).collect())?,
            confidence: usage(Confidence::new(self.level))?,
        })
    }
}

impl Levels {
    /// The curve's intervals. If its method fails on these data there are none, and a warning says
    /// why, so that the estimates are not lost.
    fn intervals(
        &self,
        curve: &dyn Uncertainty,
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<Interval>> {
        curve.intervals(&self.periods, self.confidence).or_else(|error| match error.kind() {
            ErrorKind::Unsupported | ErrorKind::InvalidArgument => Err(error),
            _ => {
                warnings.push(Warning::Other(format!("no intervals: {error}")));
                Ok(Vec::new())
            }
        })
    }

    /// The table with intervals.
    pub fn full_table(
        &self,
        curve: &dyn Uncertainty,
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<Value>> {
        let intervals = self.intervals(curve, warnings)?;
        Ok(self.table(curve, &intervals, warnings))
    }

    /// Warns of the periods that are too short for peaks at this rate.
    pub fn check_rate(&self, rate: f64, warnings: &mut Vec<Warning>) {
        let too_short = self.periods.iter().filter(|period| period.rate() >= rate);
        warnings.extend(too_short.map(|period| Warning::BelowThreshold { years: period.years() }));
    }

    /// One row for each period. `intervals` may be empty.
    pub fn table(
        &self,
        curve: &dyn FrequencyCurve,
        intervals: &[Interval],
        warnings: &mut Vec<Warning>,
    ) -> Vec<Value> {
        warnings.extend_from_slice(curve.warnings());
        warnings.extend(intervals.iter().flat_map(Interval::warnings).cloned());
        let row = |(i, &period): (usize, &ReturnPeriod)| {
            let unknown = warnings.contains(&Warning::BelowThreshold { years: period.years() });
            json!({
                "return_period": period.years(),
                "estimate": (!unknown).then(|| curve.return_level(period)),
                "lower": intervals.get(i).map(Interval::lower),
                "upper": intervals.get(i).map(Interval::upper),
            })
        };
        self.periods.iter().enumerate().map(row).collect()
    }
}
