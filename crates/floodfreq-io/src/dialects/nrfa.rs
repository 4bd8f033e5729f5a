//! The UK National River Flow Archive: .AM and .PT files, and CSV series.

use std::ops::{Range, RangeInclusive};

use floodfreq_core::{Result, ensure, error};
use floodfreq_series::{Coverage, Time, WaterYear};

use super::dialect::Dialect;
use crate::cells::DateOrder;
use crate::cells::{self, Dates, Numbers, unit_in};
use crate::layout::Layout;
use crate::options::Reader;
use crate::sites::{Description, Entry, Remark, Sites};
use crate::text::{Delimiter, Row, Rows, Source, decoded, on_line, quoted};

/// Lines of `group,key,value`, and then rows of a date, a value and perhaps a flag.
pub(super) fn series(layout: &mut Layout) -> Result<Option<Dialect>> {
    let names_kind = |row: &Row| row.cell(0) == b"dataType" && row.cell(1) == b"id";
    if !layout.preamble.iter().chain(layout.sample.iter().take(40)).any(names_kind) {
        return Ok(None);
    }
    let details = layout
        .sample
        .iter()
        .take_while(|row| row.cell(0).first().is_some_and(u8::is_ascii_alphabetic))
        .count();
    layout.preamble.extend(layout.sample.drain(..details));
    let detail =
        |key: &str| layout.lines_above().find_map(|line| line.strip_prefix(key).map(str::to_owned));
    let (Some(station), Some(kind)) = (detail("station: id: "), detail("dataType: id: ")) else {
        return Ok(None);
    };
    let description = Description {
        title: detail("station: name: "),
        unit: detail("dataType: units: ").as_deref().and_then(unit_in),
        water_year: Some(WaterYear::UK),
        is_list: kind.starts_with("amax") || kind.starts_with("pot"),
        ..Description::default()
    };
    layout.header = vec!["date".to_owned(), "value".to_owned()];
    Ok(Some(Dialect { station: Some(station), description, ragged: true, ..Dialect::default() }))
}

pub(super) fn opens_section(line: &[u8]) -> bool {
    let start = line
        .trim_ascii_start()
        .strip_prefix(b"\"")
        .unwrap_or(line.trim_ascii_start())
        .to_ascii_uppercase();
    ["[STATION NUMBER]", "[AM VALUES]", "[POT VALUES]"]
        .iter()
        .any(|name| start.starts_with(name.as_bytes()))
}

/// What the sections of one station hold.
#[derive(Default)]
struct Station {
    number: Option<String>,
    first_month: Option<u8>,
    rejected_years: Vec<RangeInclusive<i32>>,
    is_peaks: bool,
    threshold: Option<f64>,
    period: Option<Range<Time>>,
    gaps: Vec<Range<Time>>,
    values: Vec<(u64, Time, f64)>,
}

/// Sections that each open with a name in brackets and close with `[END]`.
pub(super) fn read_sections(source: Source<'_>, options: &Reader, name: &str) -> Result<Sites> {
    let covariates = super::count_covariates(options)?;
    let mut sites = Sites::new(Vec::new());
    let mut rows = Rows::new(source.into_lines(), Delimiter::Byte(b','));
    let mut row = Row::default();
    let mut station = Station::default();
    let mut section = String::from("[END]");
    while rows.read(&mut row)? {
        if row.is_comment {
            continue;
        }
        if row.cell(0).starts_with(b"[") {
            section = decoded(row.cell(0)).to_uppercase();
            if section == "[STATION NUMBER]" && station.number.is_some() {
                std::mem::take(&mut station).add_to(&mut sites, name, covariates)?;
            }
        } else {
            station.read(&section, &row).map_err(on_line(row.line))?;
        }
    }
    ensure!(
        section == "[END]",
        Format,
        "the file ends inside the section {}, so it is cut short",
        quoted(&section)
    );
    station.add_to(&mut sites, name, covariates)?;
    Ok(sites)
}

impl Station {
    fn read(&mut self, section: &str, row: &Row) -> Result<()> {
        let time = |column| Dates::new(Some(DateOrder::DayFirst), false).parse(row.cell(column));
        let year = |column| {
            cells::year(row.cell(column))
                .ok_or_else(|| error!(Format, "{} is not a year", quoted(row.cell(column))))
        };
        match (section, decoded(row.cell(0)).to_lowercase().replace('\u{a0}', " ").as_str()) {
            ("[STATION NUMBER]", _) => self.number = Some(decoded(row.cell(0)).into_owned()),
            ("[AM DETAILS]", "year type")
                if row.cell(1).to_ascii_lowercase().starts_with(b"calendar") =>
            {
                self.first_month = Some(1)
            }
            ("[AM DETAILS]", "year type") => {
                self.first_month =
                    Some(Dates::new(None, false).parse(&[row.cell(2), b" 2000"].concat())?.month())
            }
            ("[AM REJECTED]", _) => {
                self.rejected_years.push(year(0)?..=year(row.width().min(2) - 1)?)
            }
            ("[POT DETAILS]", "threshold") => {
                self.threshold =
                    Some(Numbers::PLAIN.parse(row.cell(1))?).filter(|threshold| !threshold.is_nan())
            }
            ("[POT DETAILS]", "record period") => self.period = Some(time(1)?..time(2)?),
            ("[POT GAPS]", _) => self.gaps.push(time(0)?..time(1)?),
            // Both days belong to a rejected period, so that their peaks are rejected with it.
            ("[POT REJECTED]", _) => {
                self.gaps.push(time(0)?.plus_seconds(-1)?..time(1)?.plus_seconds(86_399)?)
            }
            ("[AM VALUES]" | "[POT VALUES]", _) => {
                self.is_peaks |= section == "[POT VALUES]";
                self.values.push((row.line, time(0)?, Numbers::PLAIN.parse(row.cell(1))?));
            }
            ("[END]", _) => {
                ensure!(!cells::is_date(row.cell(0)), Format, "a value lies outside every section")
            }
            _ => {}
        }
        ensure!(
            self.rejected_years.len() <= 1000 && self.values.len() <= 1_000_000,
            Format,
            "the section is longer than any station's"
        );
        Ok(())
    }

    fn add_to(self, sites: &mut Sites, file: &str, covariates: usize) -> Result<()> {
        let name = self.number.as_deref().unwrap_or(file);
        ensure!(
            !self.values.is_empty(),
            Format,
            "station {} has no section of annual maxima or of peaks",
            quoted(name)
        );
        ensure!(sites.position(name).is_none(), Format, "station {} comes twice", quoted(name));
        let kind = WaterYear::starting_in(self.first_month.unwrap_or(10))?;
        let peaks = self.is_peaks.then(|| self.peaks()).transpose()?;
        let description = Description {
            unit: Some("m3/s"),
            water_year: Some(kind),
            is_list: true,
            peaks: peaks.clone(),
            ..Description::default()
        };
        let index = sites.index(name, Vec::new(), || description)?;
        for &(line, time, flow) in &self.values {
            // The year turns at 09:00. A date with no hour stands for its whole day.
            let has_hour = time.to_string().contains('T');
            let year = kind.of(time.plus_seconds(if has_hour { -9 * 3600 } else { 0 })?);
            let rejected = self.rejected_years.iter().any(|years| years.contains(&year))
                || peaks.as_ref().is_some_and(|(_, coverage)| !coverage.contains(time));
            let entry = Entry { flow, time: Some(time), year: Some(year), absent: false };
            sites.push_with(
                index,
                entry,
                Remark { rejected, ..Remark::default() },
                &vec![year.into(); covariates],
                line,
            )?;
        }
        Ok(())
    }

    fn peaks(&self) -> Result<(f64, Coverage)> {
        let (threshold, period) = self.threshold.zip(self.period.clone()).ok_or_else(|| {
            error!(Format, "[POT Details] must give the record period and the threshold")
        })?;
        let last_day = self
            .values
            .iter()
            .map(|&(_, time, _)| time)
            .filter(|time| time.days_since(period.end) < 1.0);
        Ok((
            threshold,
            Coverage::new(
                period.start..last_day.fold(period.end, Time::max),
                self.gaps.iter().cloned(),
            )?,
        ))
    }
}
