//! The table of return levels, for any curve.

use floodfreq::plot::{self, ReturnLevels};
use floodfreq::prelude::*;
use floodfreq::{ErrorKind, Interval, Result, Warning};
use serde_json::{Value, json};

use crate::failure::{Failure, usage};
use crate::fit::choices::name_of;
use crate::notes::{Detail, Notes};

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
    kind: PeriodKind,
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
            kind: self.period_kind,
            periods: usage(self.return_periods.iter().map(period).collect())?,
            confidence: usage(Confidence::new(self.level))?,
        })
    }
}

impl Levels {
    /// The name of what a return period means.
    pub fn kind(&self) -> String {
        name_of(self.kind)
    }

    /// The table with intervals. If their method fails on these data there are none, and a warning says
    /// why, so that the estimates are not lost.
    pub fn full_table(&self, curve: &dyn Uncertainty, notes: &mut Notes) -> Result<Vec<Value>> {
        let intervals = match curve.intervals(&self.periods, self.confidence) {
            Err(error)
                if matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidArgument) =>
            {
                return Err(error);
            }
            outcome => notes.optional("intervals", outcome).unwrap_or_default(),
        };
        self.draw(curve, (!intervals.is_empty()).then_some(curve), notes);
        Ok(self.rows(curve, &intervals, notes))
    }

    /// The table without intervals.
    pub fn table(&self, curve: &dyn FrequencyCurve, notes: &mut Notes) -> Vec<Value> {
        self.draw(curve, None, notes);
        self.rows(curve, &[], notes)
    }

    /// Warns of the periods that are too short for peaks at this rate.
    pub fn check_rate(&self, rate: f64, notes: &mut Notes) {
        let too_short = self.periods.iter().filter(|period| period.rate() >= rate);
        notes.warn(too_short.map(|period| Warning::BelowThreshold { years: period.years() }));
        notes.rate = Some(rate);
    }

    fn rows(
        &self,
        curve: &dyn FrequencyCurve,
        intervals: &[Interval],
        notes: &mut Notes,
    ) -> Vec<Value> {
        notes.warn(curve.warnings());
        notes.warn(intervals.iter().flat_map(Interval::warnings));
        let row = |(i, &period): (usize, &ReturnPeriod)| {
            let unknown =
                notes.warnings.contains(&Warning::BelowThreshold { years: period.years() });
            let interval = intervals.get(i).filter(|_| !unknown);
            json!({
                "return_period": period.years(),
                "estimate": (!unknown).then(|| curve.return_level(period)),
                "lower": interval.map(Interval::lower),
                "upper": interval.map(Interval::upper),
            })
        };
        self.periods.iter().enumerate().map(row).collect()
    }

    fn draw(&self, curve: &dyn FrequencyCurve, band: Option<&dyn Uncertainty>, notes: &mut Notes) {
        notes.draw(Detail::Main, |notes| {
            let rarest = self.periods.iter().map(|period| period.rate()).fold(0.01, f64::min);
            let commonest = notes.rate.map_or(3.0, |rate| (0.9 * rate).min(3.0));
            let axes = ReturnLevels::new(notes.unit())
                .with_range(ReturnPeriod::from_rate(commonest), ReturnPeriod::from_rate(rarest));
            let banded = band.and_then(|band| {
                axes.clone().with_intervals("Estimate", band, self.confidence).ok()
            });
            Ok([notes
                .floods
                .iter()
                .fold(
                    banded.unwrap_or_else(|| axes.with_curve("Estimate", curve)),
                    ReturnLevels::with_floods,
                )
                .into_figure()])
        });
        notes.draw(Detail::Diagnostics, |notes| {
            Ok(notes
                .floods
                .iter()
                .flat_map(|floods| [plot::pp(curve, floods), plot::qq(curve, floods, notes.unit())])
                .collect::<Vec<_>>())
        });
    }
}
