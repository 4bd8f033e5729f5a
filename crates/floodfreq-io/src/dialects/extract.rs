//! The CSV of `floodfreq extract`, whose rows repeat what is known of their site.

use floodfreq_core::Result;

use super::dialect::{Dialect, column, named};
use crate::cells::{Numbers, unit_in};
use crate::layout::Layout;
use crate::sites::Description;
use crate::text::{Row, decoded};

pub(super) fn floods(layout: &mut Layout) -> Result<Option<Dialect>> {
    let [Some(site), Some(unit), Some(flow), Some(_)] =
        ["site", "unit", "discharge", "settings"].map(|name| column(layout, name))
    else {
        return Ok(None);
    };
    let [title, threshold, years] =
        ["title", "threshold", "observedyears"].map(|name| column(layout, name));
    let describe = move |row: &Row, numbers: Numbers| {
        let text = |column: usize| decoded(row.cell(column)).into_owned();
        let number = |column: Option<usize>| {
            numbers.parse(row.cell(column?)).ok().filter(|number| number.is_finite())
        };
        Description {
            title: title.map(text).filter(|title| !title.is_empty()),
            unit: unit_in(&text(unit)),
            is_list: true,
            listed_peaks: number(threshold).zip(number(years)),
            ..Description::default()
        }
    };
    let time = column(layout, "date").or(column(layout, "year"));
    if time.is_none() {
        // No other column is to be taken for the time.
        years.into_iter().for_each(|years| layout.header[years].clear());
    }
    Ok(Some(Dialect {
        columns: named(layout, [Some(flow), time, Some(site)]),
        describe: Some(Box::new(describe)),
        ..Dialect::default()
    }))
}
