//! The US Geological Survey: RDB tables of peaks, daily means and instants, and WATSTORE cards.

use floodfreq_core::Result;
use floodfreq_series::{Time, WaterYear};

use super::dialect::{Dialect, column, named, preamble};
use crate::builder::{Description, Entry, Remark, Sites};
use crate::cells::{self, Dates, Numbers};
use crate::table::layout::Layout;
use crate::text::{Row, Source, decoded, on_line};
use crate::{Bound, Reader};

fn description(is_list: bool) -> Description {
    Description {
        unit: Some("ft3/s"),
        water_year: Some(WaterYear::USGS),
        is_list,
        ..Description::default()
    }
}

/// A peak with no month is dated 1 January of its water year, so its year comes out right too.
fn peak(entry: Entry, codes: &[u8], since: &[u8]) -> (Entry, Remark) {
    let has = |any: &[u8]| codes.iter().any(|code| any.contains(code));
    let remark = Remark {
        rejected: has(b"3O"),
        historic: has(b"7"),
        highest_since: cells::year(since),
        bound: has(b"8").then_some(Bound::Lower).or(has(b"4").then_some(Bound::Upper)),
        doubt: has(b"56C")
            .then_some("affected by regulation, diversion or a change of the catchment")
            .or(has(b"1").then_some("daily means and not peaks")),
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
        Dialect { titles: preamble(layout).filter_map(title).collect(), ..Dialect::default() };
    if let Some(flow) = column(layout, "peakva") {
        let [codes, since] =
            ["peakcd", "yearlastpk"].map(|name| column(layout, name).unwrap_or(usize::MAX));
        return Ok(Some(Dialect {
            columns: named(layout, [Some(flow), column(layout, "peakdt"), Some(site)]),
            description: description(true),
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
    let (flow, zone) = (
        only("_00060_00003").or_else(|| only("_00060")),
        column(layout, "tzcd").unwrap_or(usize::MAX),
    );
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
        annotate: Some(Box::new(standard_time)),
        ..dialect
    }))
}

/// Columns of a card, counted from 1.
fn field(card: &[u8], first: usize, last: usize) -> &[u8] {
    card.get(first - 1..last.min(card.len())).unwrap_or_default().trim_ascii()
}

/// Whether it is the card that opens a station, or one of an annual peak.
pub(super) fn is_card(line: &[u8]) -> bool {
    let has_station =
        field(line, 2, 16).len() >= 8 && field(line, 2, 16).iter().all(u8::is_ascii_digit);
    let has_year = line.get(16..20).is_some_and(|year| year.iter().all(u8::is_ascii_digit))
        && line.len() >= 31;
    has_station
        && ((line[0] == b'Z' && field(line, 33, 37) == b"USGS")
            || (line[0] == b'3'
                && has_year
                && line[20..31].iter().all(|byte| b"0123456789. ".contains(byte))
                && line[30] != b' '))
}

/// Card 3 has an annual peak: the station in columns 2 to 16, the date in 17 to 24, the discharge in 25 to
/// 31, its codes in 32 to 43, and in 56 to 59 the year since which it is the highest. Card N has the
/// station's name. Cards Z, H, Y, I and 2 describe it, card 4 has a lesser peak, and `*` is a comment.
pub(super) fn read_cards(source: Source<'_>, options: &Reader, _name: &str) -> Result<Sites> {
    let (covariates, mut sites, mut title) =
        (super::count_covariates(options)?, Sites::new(Vec::new()), None);
    let mut lines = source.into_lines();
    while let Some((line, card)) = lines.next()? {
        let station = decoded(field(card, 2, 16));
        match card.first() {
            _ if card.trim_ascii().is_empty() => {}
            Some(b'N') => {
                title = Some((station.into_owned(), decoded(field(card, 17, 64)).into_owned()))
            }
            Some(b'Z' | b'H' | b'Y' | b'I' | b'2' | b'4' | b'*' | b'#' | 0x1a) => {}
            Some(b'3') => {
                let own =
                    || title.clone().filter(|(own, _)| *own == station).map(|(_, title)| title);
                let index =
                    sites.index(&station, || Description { title: own(), ..description(true) })?;
                match annual_peak(card) {
                    Ok((entry, remark)) => sites.push_with(
                        index,
                        entry,
                        remark,
                        &vec![entry.year.unwrap_or_default().into(); covariates],
                        line,
                    )?,
                    Err(error) => sites.fail(index, on_line(line)(error)),
                }
            }
            _ => return Err(floodfreq_core::error!(Format, "line {line} is not a WATSTORE card")),
        }
    }
    floodfreq_core::ensure!(!sites.is_empty(), Format, "the file has no card with an annual peak");
    Ok(sites)
}

fn annual_peak(card: &[u8]) -> Result<(Entry, Remark)> {
    let part = |first, last| {
        Some(field(card, first, last)).filter(|part| !part.is_empty()).unwrap_or(b"0")
    };
    let time: Time = Dates::new(None, false)
        .parse(&[part(17, 20), b"-", part(21, 22), b"-", part(23, 24)].concat())?;
    let flow = Numbers::PLAIN.parse(field(card, 25, 31))?;
    // A minus sign is how a peak is struck out for the USGS's own program.
    let (entry, remark) = peak(
        Entry { flow: flow.abs(), time: Some(time), year: None, absent: false },
        field(card, 32, 43),
        field(card, 56, 59),
    );
    Ok((entry, Remark { rejected: remark.rejected || flow < 0.0, ..remark }))
}
