//! `floodfreq inspect`.

use floodfreq::io::{Bound, SiteData, SpecialPeak};
use floodfreq::prelude::*;
use floodfreq::series::{Coverage, MannKendall, Pettitt, Segmenter, sen_slope};
use floodfreq::{Result, plot};
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::floods::{Annual, YearOptions, in_order, maxima_of};
use crate::input::Input;
use crate::notes::{Detail, Notes};
use crate::report::{Report, merged};
use crate::sites;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    years: YearOptions,
}

impl Options {
    pub fn run(&self, detail: Detail) -> Result<Report, Failure> {
        let blocks = self.years.blocks()?;
        let entries = self.input.read()?.each(detail, |site, notes| inspect(site, &blocks, notes));
        Ok(sites::report(json!({}), entries, &["sites"]))
    }
}

fn inspect(site: SiteData, blocks: &Blocks, notes: &mut Notes) -> Result<Value> {
    let summary = summarise(&site);
    let (observed, floods) = if site.is_continuous() {
        notes.warn(site.warnings());
        let record = site.into_record()?;
        notes.warn(record.warnings());
        notes.draw(Detail::Main, |notes| Ok([plot::record(&record, None, notes.unit())]));
        let years = json!({ "step_days": record.step_days(), "incomplete_years": blocks.incomplete_years(&record) });
        (merged([years, coverage(record.coverage())]), maxima_of(&record, blocks, notes))
    } else {
        notes.draw(Detail::Main, |notes| {
            Ok([plot::floods(site.values(), site.times(), notes.unit())])
        });
        let peaks = site
            .threshold_and_coverage()
            .map(|(threshold, own)| merged([json!({ "threshold": threshold }), coverage(own)]));
        notes.warn(if peaks.is_some() {
            site.warnings().to_vec()
        } else {
            site.warnings_as_maxima()
        });
        (peaks.unwrap_or_default(), Ok(in_order(&site)))
    };
    // A record too short to test is still worth describing.
    let none = json!({ "mann_kendall": { "p_value": null }, "pettitt": { "p_value": null } });
    let tests = notes.optional("tests", floods.and_then(|floods| tests(&floods))).unwrap_or(none);
    Ok(merged([summary, observed, json!({ "tests": tests })]))
}

fn summarise(site: &SiteData) -> Value {
    let values =
        site.values().iter().copied().chain(site.special_peaks().iter().map(|peak| peak.value));
    let times = site.times().unwrap_or_default().iter();
    let special = |peak: &SpecialPeak| {
        let bound = peak.bound.map(|bound| if bound == Bound::Lower { "lower" } else { "upper" });
        json!({ "year": peak.year, "value": peak.value, "rejected": peak.rejected, "historic": peak.historic, "bound": bound })
    };
    let water_year = |year: WaterYear| json!({ "first_month": year.first_month(), "named_for": if year.span(2000).start.year() == 2000 { "start" } else { "end" } });
    json!({
        "kind": if site.is_continuous() { "continuous" } else if site.threshold_and_coverage().is_some() { "peaks" } else { "floods" },
        "values": values.clone().count(),
        "min": values.clone().reduce(f64::min),
        "max": values.reduce(f64::max),
        "first": times.clone().min().map(Time::to_string),
        "last": times.max().map(Time::to_string),
        "water_year": site.water_year().map(water_year),
        "set_aside": site.special_peaks().iter().map(special).collect::<Vec<_>>(),
    })
}

fn coverage(coverage: &Coverage) -> Value {
    let gap = |gap: std::ops::Range<Time>| json!({ "from": gap.start.to_string(), "to": gap.end.to_string(), "days": gap.end.days_since(gap.start) });
    json!({
        "observed_years": coverage.years(),
    "gaps": coverage.gaps().map(gap).collect::<Vec<_>>(),
    })
}

/// The tests are on floods, since the flows of a continuous record are not independent.
fn tests(annual: &Annual) -> Result<Value> {
    let (trend, change) = (MannKendall::new(&annual.values)?, Pettitt::new(&annual.values)?);
    let years: Option<Vec<f64>> =
        annual.times.as_ref().map(|times| times.iter().map(|time| time.decimal_year()).collect());
    let year_of = |index: usize| annual.years.as_ref().map(|years| years[index]);
    let segments = Segmenter::new().segment(&annual.values).ok();
    Ok(json!({
        "floods": annual.values.len(),
        "mann_kendall": { "p_value": trend.p_value(), "z": trend.z(), "sen_slope": years.and_then(|years| sen_slope(&years, &annual.values).ok()) },
        "pettitt": { "p_value": change.p_value(), "year": year_of(change.change()) },
        "segmentation": segments.map(|found| json!({
            "segments": found.means().len(),
            "years": found.changes().iter().map(|&index| year_of(index)).collect::<Vec<_>>(),
        })),
    }))
}
