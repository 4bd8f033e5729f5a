//! `floodfreq inspect`.

use floodfreq::io::Site;
use floodfreq::prelude::*;
use floodfreq::series::{MannKendall, Pettitt, Segmenter, sen_slope};
use floodfreq::{Result, Warning};
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::floods::{Annual, YearOptions, annual_maxima, maxima_of};
use crate::input::Input;
use crate::report::{Report, merged};

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    years: YearOptions,
}

impl Options {
    pub fn run(&self) -> Result<Report, Failure> {
        let blocks = self.years.blocks()?;
        let sites = self.input.each_site(|site, warnings| inspect(site, &blocks, warnings))?;
        Ok(Report::new(json!({ "sites": sites }), &["sites"]))
    }
}

fn inspect(site: Site, blocks: &Blocks, warnings: &mut Vec<Warning>) -> Result<Value> {
    let (values, times) = (site.values().iter().copied(), site.times().unwrap_or_default().iter());
    let summary = json!({
        "kind": if site.is_continuous() { "continuous" } else { "floods" },
        "values": values.len(),
        "min": values.clone().reduce(f64::min),
        "max": values.reduce(f64::max),
        "unit": null,
        "first": times.clone().min().map(Time::to_string),
        "last": times.max().map(Time::to_string),
    });
    let (coverage, annual) = if site.is_continuous() {
        warnings.extend_from_slice(site.warnings());
        let record = site.into_record()?;
        warnings.extend_from_slice(record.warnings());
        (coverage(&record, blocks), maxima_of(&record, blocks, warnings))
    } else {
        (json!({}), annual_maxima(site, blocks, warnings))
    };
    // A record too short to test is still worth describing.
    let tests = annual.and_then(|annual| tests(&annual)).unwrap_or_else(|error| {
        warnings.push(Warning::Other(format!("no tests: {error}")));
        json!({ "mann_kendall": { "p_value": null }, "pettitt": { "p_value": null } })
    });
    Ok(merged([summary, coverage, json!({ "tests": tests })]))
}

fn coverage(record: &Record, blocks: &Blocks) -> Value {
    let gap = |gap: std::ops::Range<Time>| json!({ "from": gap.start.to_string(), "to": gap.end.to_string(), "days": gap.end.days_since(gap.start) });
    json!({
        "step_days": record.step_days(),
        "observed_years": record.coverage().years(),
        "incomplete_years": blocks.incomplete_years(record),
        "gaps": record.coverage().gaps().map(gap).collect::<Vec<_>>(),
    })
}

/// The tests are on the annual maxima, since the flows of a continuous record are not independent.
fn tests(annual: &Annual) -> Result<Value> {
    let (trend, change) = (MannKendall::new(&annual.values)?, Pettitt::new(&annual.values)?);
    let years: Option<Vec<f64>> =
        annual.times.as_ref().map(|times| times.iter().map(|time| time.decimal_year()).collect());
    let year_of = |index: usize| annual.times.as_ref().map(|times| times[index].year());
    let segments = Segmenter::new().segment(&annual.values).ok();
    Ok(json!({
        "annual_maxima": annual.values.len(),
        "mann_kendall": { "p_value": trend.p_value(), "z": trend.z(), "sen_slope": years.and_then(|years| sen_slope(&years, &annual.values).ok()) },
        "pettitt": { "p_value": change.p_value(), "year": year_of(change.change()) },
        "segmentation": segments.map(|found| json!({
            "segments": found.means().len(),
            "years": found.changes().iter().map(|&index| year_of(index)).collect::<Vec<_>>(),
        })),
    }))
}
