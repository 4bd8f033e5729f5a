//! What `inspect` reports.

use std::ops::Range;

use floodfreq_io::{Bound, SpecialPeak};
use floodfreq_series::{MannKendall, Pettitt, Time, WaterYear};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::{Floods, Thresholds};

floodfreq_core::named! {
    /// What a file holds for a site.
    pub enum RecordKind: "kind of record" {
        /// A list of floods
        Floods = "floods",
        /// Peaks over a threshold that the file states
        Peaks = "peaks",
        /// A continuous record
        Continuous = "continuous",
    }
}

/// What was read for one site.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inspection {
    /// What it is.
    pub kind: RecordKind,
    /// The number of rows with a discharge, with those that are set aside.
    pub values: usize,
    /// The least of them.
    pub min: Option<f64>,
    /// The greatest.
    pub max: Option<f64>,
    /// The first time.
    pub first: Option<Time>,
    /// The last time.
    pub last: Option<Time>,
    /// The kind of year that the agency uses.
    pub water_year: Option<WaterYear>,
    /// The historic, bounded and rejected values.
    pub set_aside: Vec<SpecialPeak>,
    /// The step of a continuous record, if it is regular.
    pub step_days: Option<f64>,
    /// The years of a continuous record that give no maximum.
    pub incomplete_years: Vec<i32>,
    /// The threshold of a file of peaks.
    pub threshold: Option<f64>,
    /// The observed time, unless this is a list of floods.
    pub observed_years: Option<f64>,
    /// The gaps in that.
    pub gaps: Vec<Range<Time>>,
    /// The tests of its floods, if there are enough.
    pub tests: Option<Homogeneity>,
    /// The scan of thresholds, for a continuous record or for peaks.
    pub scan: Option<Thresholds>,
    /// The record or the list, for its figure.
    pub(crate) shown: Option<Floods>,
}

/// Whether a site's floods stayed the same over time.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Homogeneity {
    /// The number of floods.
    pub floods: usize,
    /// The test for a trend.
    pub mann_kendall: MannKendall,
    /// The trend, per year.
    pub sen_slope: Option<f64>,
    /// The test for a step.
    pub pettitt: Pettitt,
    /// The year of that step.
    pub change_year: Option<i32>,
    /// The year in which each segment but the first begins, if the floods could be segmented.
    pub segment_years: Option<Vec<Option<i32>>>,
}

/// Each kind of record has only its own keys.
impl Serialize for Inspection {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = |time: Option<Time>| time.map(|time| time.to_string());
        let mut json = json!({
            "kind": self.kind.to_string(),
            "values": self.values,
            "min": self.min,
            "max": self.max,
            "first": text(self.first),
            "last": text(self.last),
            "water_year": self.water_year.map(water_year),
            "set_aside": self.set_aside.iter().map(set_aside).collect::<Value>(),
        });
        if self.kind == RecordKind::Continuous {
            json["step_days"] = json!(self.step_days);
            json["incomplete_years"] = json!(self.incomplete_years);
        }
        if self.kind == RecordKind::Peaks {
            json["threshold"] = json!(self.threshold);
        }
        if self.kind != RecordKind::Floods {
            json["observed_years"] = json!(self.observed_years);
            json["gaps"] = self.gaps.iter().map(gap).collect();
        }
        let untested =
            json!({ "mann_kendall": { "p_value": null }, "pettitt": { "p_value": null } });
        json["tests"] = self.tests.as_ref().map_or(untested, tests);
        if let Some(scan) = &self.scan {
            json["suggested_threshold"] = json!(scan.suggested_threshold);
            json["thresholds"] = json!(scan.thresholds);
        }
        json.serialize(serializer)
    }
}

fn water_year(year: WaterYear) -> Value {
    let is_named_for_start = year.span(2000).start.year() == 2000;
    json!({
        "first_month": year.first_month(),
        "named_for": if is_named_for_start { "start" } else { "end" },
    })
}

fn set_aside(peak: &SpecialPeak) -> Value {
    json!({
        "year": peak.year,
        "value": peak.value,
        "rejected": peak.rejected,
        "historic": peak.historic,
        "bound": peak.bound.map(|bound| if bound == Bound::Lower { "lower" } else { "upper" }),
    })
}

fn gap(gap: &Range<Time>) -> Value {
    json!({
        "from": gap.start.to_string(),
        "to": gap.end.to_string(),
        "days": gap.end.days_since(gap.start),
    })
}

fn tests(tests: &Homogeneity) -> Value {
    let segmentation = |years: &Vec<_>| json!({ "segments": years.len() + 1, "years": years });
    json!({
        "floods": tests.floods,
        "mann_kendall": {
            "p_value": tests.mann_kendall.p_value(),
            "z": tests.mann_kendall.z(),
            "sen_slope": tests.sen_slope,
        },
        "pettitt": { "p_value": tests.pettitt.p_value(), "year": tests.change_year },
        "segmentation": tests.segment_years.as_ref().map(segmentation),
    })
}
