//! The US Geological Survey: RDB tables of peaks, daily means and instants, and their copies in CAMELS.

use floodfreq_core::Result;
use floodfreq_series::WaterYear;

use super::dialect::{Dialect, column, named};
use crate::cells;
use crate::layout::Layout;
use crate::sites::{ALTERED, Bound, Description, Entry, Remark};
use crate::text::Row;

pub(super) fn description(is_list: bool) -> Description {
    Description {
        unit: Some("ft3/s"),
        water_year: Some(WaterYear::USGS),
        is_list,
        ..Description::default()
    }
}

/// A peak with no month is dated 1 January of its water year, so its year comes out right too.
pub(super) fn peak(entry: Entry, codes: &[u8], since: &[u8]) -> (Entry, Remark) {
    let has = |any: &[u8]| codes.iter().any(|code| any.contains(code));
    let remark = Remark {
        rejected: has(b"3O"),
        historic: has(b"7"),
        regulated: has(b"6C"),
        highest_since: cells::year(since),
        bound: has(b"8").then_some(Bound::Lower).or(has(b"4").then_some(Bound::Upper)),
        doubt: has(b"56C").then_some(ALTERED).or(has(b"1").then_some("daily means and not peaks")),
        undated: false,
    };
    (Entry { year: entry.time.map(|time| WaterYear::USGS.of(time)), ..entry }, remark)
}

pub(super) fn rdb(layout: &mut Layout) -> Result<Option<Dialect>> {
    let Some(site) = column(layout, "siteno").filter(|_| column(layout, "agencycd").is_some())
    else {
        return Ok(None);
    };
    let title = |line: String| {
        line.strip_prefix("USGS ")?
            .split_once(' ')
            .map(|(number, title)| (number.to_owned(), title.replace(": ", ", ")))
    };
    let dialect =
        Dialect { titles: layout.lines_above().filter_map(title).collect(), ..Dialect::default() };
    if let Some(flow) = column(layout, "peakva") {
        let [codes, since] =
            ["peakcd", "yearlastpk"].map(|name| column(layout, name).unwrap_or(usize::MAX));
        return Ok(Some(Dialect {
            columns: named(layout, [Some(flow), column(layout, "peakdt"), Some(site)]),
            description: description(true),
            stages: column(layout, "gageht").into_iter().collect(),
            annotate: Some(Box::new(move |row, entry| {
                Ok(peak(entry, row.cell(codes), row.cell(since)))
            })),
            ..dialect
        }));
    }
    // Parameter 00060 is the discharge, and statistic 00003 its mean.
    let only = |ending: &str| {
        let found: Vec<usize> =
            (0..layout.header.len()).filter(|&i| layout.header[i].ends_with(ending)).collect();
        (found.len() == 1).then(|| found[0])
    };
    let flow = only("_00060_00003").or_else(|| only("_00060"));
    let zone = column(layout, "tzcd").unwrap_or(usize::MAX);
    let standard_time = move |row: &Row, entry: Entry| {
        let time = entry
            .time
            .map(|time| time.plus_seconds(if row.cell(zone).ends_with(b"DT") { -3600 } else { 0 }))
            .transpose()?;
        Ok((Entry { time, ..entry }, Remark::default()))
    };
    Ok(Some(Dialect {
        columns: named(layout, [flow, column(layout, "datetime"), Some(site)]),
        description: Description { unit: flow.and(Some("ft3/s")), ..description(false) },
        annotate: (zone < layout.header.len()).then(|| Box::new(standard_time) as _),
        doubt: flow
            .map(|flow| flow + 1)
            .filter(|&flags| layout.header.get(flags).is_some_and(|name| name.ends_with("_cd")))
            .map(|flags| (flags, estimated as _)),
        stages: (0..layout.header.len())
            .filter(|&own| layout.header[own].contains("_00065"))
            .collect(),
        ..dialect
    }))
}

/// The flag `e`, as in `A:e`, or the word.
pub(super) fn estimated(flags: &[u8]) -> Option<&'static str> {
    let mut words = flags.split(|byte| !byte.is_ascii_alphabetic());
    words.any(|word| word == b"e" || word.eq_ignore_ascii_case(b"estimated")).then_some("estimated")
}

/// The streamflow of CAMELS (Newman and others, 2015) has no header: the station, the year, the month, the day, the
/// flow and the USGS's flag, which is M for a missing day.
pub(super) fn camels(layout: &mut Layout) -> Result<Option<Dialect>> {
    const NAMES: [&str; 6] = ["station", "year", "month", "day", "flow", "flag"];
    let is_row = |row: &Row| {
        let is_whole = |column: usize| row.cell(column).iter().all(u8::is_ascii_digit);
        (0..4).all(is_whole)
            && (7..=8).contains(&row.cell(0).len())
            && row.cell(1).len() == 4
            && matches!(row.cell(5), b"A" | b"P" | b"M" | [b'A' | b'P', b':', ..])
    };
    if layout.header != [""; 6] || !layout.sample.iter().all(is_row) {
        return Ok(None);
    }
    layout.header = NAMES.map(str::to_owned).to_vec();
    Ok(Some(Dialect {
        columns: named(layout, ["flow", "year", "station"].map(|name| column(layout, name))),
        description: description(false),
        doubt: column(layout, "flag").map(|flag| (flag, estimated as _)),
        ..Dialect::default()
    }))
}
