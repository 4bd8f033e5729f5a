//! The USGS Water Data API: its daily values, its continuous ones and its peaks.

use floodfreq_core::Result;

use super::dialect::{Dialect, column, named};
use super::usgs::{description, estimated, peak};
use crate::layout::Layout;
use crate::sites::{Entry, Quantity};
use crate::text::Row;

/// Each qualifier of a peak that matters, with its code in the older formats.
const QUALIFIERS: [(&str, u8); 9] = [
    ("MAXDAILYMEAN", b'1'),
    ("DAMFAILURE", b'3'),
    ("LESSTHAN", b'4'),
    ("UNKNOWNREGULATION", b'5'),
    ("REGULATED", b'6'),
    ("HISTORIC", b'7'),
    ("GREATERTHAN", b'8'),
    ("URBAN", b'C'),
    ("OPPORTUNISTIC", b'O'),
];

pub(super) fn table(layout: &mut Layout) -> Result<Option<Dialect>> {
    let [site, flow, year, qualifier, since] =
        ["monitoringlocationid", "value", "wateryear", "qualifier", "peaksince"]
            .map(|name| column(layout, name));
    // A request can leave out any column.
    if flow.is_none() || site.or(year.and(qualifier)).is_none() {
        return Ok(None);
    }
    let quantities = ["parametercode", "statisticid", "unitofmeasure"]
        .iter()
        .filter_map(|name| column(layout, name));
    let dialect = Dialect {
        columns: named(layout, [flow, column(layout, "time").or(year), site]),
        quantities: quantities.collect(),
        classify: Some(quantity),
        title_column: column(layout, "monitoringlocationname"),
        description: description(year.is_some()),
        ..Dialect::default()
    };
    if year.is_none() {
        return Ok(Some(Dialect {
            doubt: qualifier.map(|column| (column, estimated as _)),
            ..dialect
        }));
    }
    let annotate = move |row: &Row, entry: Entry| {
        let cell = |column: Option<usize>| column.map_or(&[][..], |column| row.cell(column));
        let words = || cell(qualifier).split(|byte| !byte.is_ascii_alphabetic());
        let given = QUALIFIERS
            .iter()
            .filter(|(name, _)| words().any(|word| word.eq_ignore_ascii_case(name.as_bytes())));
        let codes: Vec<u8> = given.map(|&(_, code)| code).collect();
        let (dated, remark) = peak(entry, &codes, cell(since));
        Ok((Entry { year: entry.year.or(dated.year), ..dated }, remark))
    };
    Ok(Some(Dialect { annotate: Some(Box::new(annotate)), ..dialect }))
}

/// Parameters and statistics have five digits, of which a spreadsheet drops the leading zeros. The daily mean is
/// preferred to the daily maximum, whose record is mostly short.
fn quantity(label: &str) -> Quantity {
    match label.parse::<u32>() {
        Ok(60 | 3 | 11) => Quantity::Wanted,
        Ok(65) => Quantity::STAGE,
        Ok(2) => Quantity::MINIMUM,
        Ok(0..=9) => Quantity::Unknown,
        Ok(_) => Quantity::Unfit("of another parameter than the discharge, 00060"),
        Err(_) => Quantity::of(label),
    }
}
