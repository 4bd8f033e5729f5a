//! What a site holds, and whether its floods stayed the same over time.

use floodfreq_core::Result;
use floodfreq_io::SiteData;
use floodfreq_series::{MannKendall, Pettitt, Record, Segmenter, WaterYear, sen_slope};

use super::thresholds;
use crate::checks::{self, independence};
use crate::floods::{self, Observed, in_order, maxima_of};
use crate::plan::records::{InspectPlan, Scan};
use crate::plan::sampling::Threshold;
use crate::report::{Floods, Homogeneity, Inspection, Notes, RecordKind, Thresholds};

const SCAN: &str = "scan of thresholds";

pub(crate) fn describe(
    site: Observed<'_>,
    plan: &InspectPlan,
    notes: &mut Notes,
) -> Result<Inspection> {
    let InspectPlan { years, maxima, scan } = plan;
    let mut inspection = summarise(&site.data);
    let floods = if site.data.is_continuous() {
        let record = site.record(notes)?;
        inspection.step_days = record.step_days();
        inspection.observed_years = Some(record.coverage().years());
        inspection.gaps = record.coverage().gaps().collect();
        let floods = maxima_of(&record, maxima, notes);
        let counted = floods.as_ref().ok().and_then(Floods::years).unwrap_or_default();
        inspection.incomplete_years = maxima.blocks.incomplete_years(&record);
        inspection.incomplete_years.retain(|year| years.keeps(*year) && !counted.contains(year));
        let scanned = scan.as_ref().map(|scan| scan_record(&record, scan, years.kind));
        inspection.scan = scanned.and_then(|found| notes.optional(SCAN, found));
        inspection.shown = notes.keep(|| Floods { record: Some(record), ..Floods::none() });
        floods
    } else {
        match inspection.kind {
            RecordKind::Peaks => notes.warn(site.data.warnings()),
            _ => notes.warn(site.data.warnings_as_maxima()),
        }
        independence::admit(&site.data, true, notes)?;
        inspection.shown = notes.keep(|| in_order(&site.data));
        let floods = in_order(&site.data);
        let scanned = scan.as_ref().map(|scan| scan_list(site, scan, notes));
        inspection.scan = scanned.and_then(|found| notes.optional(SCAN, found));
        Ok(floods)
    };
    notes.flag(floods.iter().flat_map(checks::of_values));
    notes.flag(inspection.scan.as_ref().and_then(thresholds::doubt));
    // A record too short to test is still worth describing.
    inspection.tests = notes.optional("tests", floods.and_then(|floods| tests(&floods)));
    Ok(inspection)
}

fn scan_record(record: &Record, scan: &Scan, year: WaterYear) -> Result<Thresholds> {
    let rule = scan.lowest.independence;
    let lowest = match scan.lowest.threshold {
        Threshold::Rate(rate) if scan.is_usual => thresholds::lowest_peaks(record, rule, rate),
        threshold => floods::declustered(record, rule, threshold),
    }?;
    thresholds::scan(&lowest, Some((record, rule)), year, &scan.replicates)
}

fn scan_list(site: Observed<'_>, scan: &Scan, notes: &Notes) -> Result<Thresholds> {
    let year = site.years.kind;
    let floods = floods::peaks(site, &scan.lowest, &mut notes.aside())?;
    thresholds::scan(floods.require_peaks()?, None, year, &scan.replicates)
}

fn summarise(site: &SiteData) -> Inspection {
    let special = site.special_peaks();
    let values = site.values().iter().copied().chain(special.iter().map(|peak| peak.value));
    let times = site.times().unwrap_or_default().iter().copied();
    let (threshold, observed_years) = site.threshold_and_years().unzip();
    Inspection {
        kind: match threshold {
            _ if site.is_continuous() => RecordKind::Continuous,
            Some(_) => RecordKind::Peaks,
            None => RecordKind::Floods,
        },
        values: values.clone().count(),
        min: values.clone().reduce(f64::min),
        max: values.reduce(f64::max),
        first: times.clone().min(),
        last: times.max(),
        water_year: site.water_year(),
        set_aside: special.to_vec(),
        step_days: None,
        incomplete_years: Vec::new(),
        threshold,
        observed_years,
        gaps: site.threshold_and_coverage().iter().flat_map(|(_, own)| own.gaps()).collect(),
        tests: None,
        scan: None,
        shown: None,
    }
}

/// The tests are on floods, since the flows of a continuous record are not independent.
fn tests(floods: &Floods) -> Result<Homogeneity> {
    let values = floods.values();
    let mann_kendall = MannKendall::new(values)?;
    let pettitt = Pettitt::new(values)?;
    let times: Option<Vec<f64>> =
        floods.times.as_ref().map(|times| times.iter().map(|time| time.decimal_year()).collect());
    let year_of = |index: usize| floods.years().map(|years| years[index]);
    let segmentation = Segmenter::new().segment(values).ok();
    Ok(Homogeneity {
        floods: values.len(),
        sen_slope: times.and_then(|times| sen_slope(&times, values).ok()),
        change_year: year_of(pettitt.change()),
        segment_years: segmentation
            .map(|found| found.changes().iter().map(|&i| year_of(i)).collect()),
        mann_kendall,
        pettitt,
    })
}
