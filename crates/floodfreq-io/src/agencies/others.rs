//! The tables of the GRDC, Hub'Eau, the Water Survey of Canada and the Bureau of Meteorology. Those of
//! HydroPortail need no dialect.

use floodfreq_core::{Result, ensure};

use super::dialect::{Dialect, column, detail, named, preamble};
use crate::builder::{Description, Entry, Remark};
use crate::cells::{Numbers, unit_in};
use crate::table::layout::Layout;
use crate::text::{Row, decoded, quoted};

fn in_unit(unit: Option<&'static str>, title: Option<String>) -> Description {
    Description { unit, title, ..Description::default() }
}

/// Older files have an original value, one that the GRDC calculated, and a flag.
pub(super) fn grdc(layout: &mut Layout) -> Result<Option<Dialect>> {
    let Some(station) = detail(layout, &["grdcno"]) else { return Ok(None) };
    let title = detail(layout, &["river"])
        .zip(detail(layout, &["station"]))
        .map(|(river, place)| format!("{river}, {place}"));
    let [calculated, flag] =
        ["calculated", "flag"].map(|name| column(layout, name).unwrap_or(usize::MAX));
    // In a monthly file the flag is a percentage.
    let flags_reject = preamble(layout).any(|line| line.contains("99 - usage not recommended"));
    let annotate = move |row: &Row, entry: Entry| {
        let flow = if entry.flow.is_nan() {
            Numbers::PLAIN.parse(row.cell(calculated))?
        } else {
            entry.flow
        };
        let rejected = flags_reject && Numbers::PLAIN.parse(row.cell(flag))? == 99.0;
        Ok((Entry { flow, ..entry }, Remark { rejected, ..Remark::default() }))
    };
    Ok(Some(Dialect {
        columns: named(
            layout,
            [column(layout, "value").or(column(layout, "original")), None, None],
        ),
        station: Some(station),
        description: in_unit(
            detail(layout, &["unitofmeasure", "unit"]).as_deref().and_then(unit_in),
            title,
        ),
        annotate: Some(Box::new(annotate)),
        ..Dialect::default()
    }))
}

/// Discharges are in l/s. The name of a quantity starts with H if it is a water level.
pub(super) fn hub_eau(layout: &mut Layout) -> Result<Option<Dialect>> {
    let either = |name: &str| column(layout, &format!("{name}elab")).or(column(layout, name));
    let Some(flow) = either("resultatobs") else { return Ok(None) };
    let (quantity, site) =
        (either("grandeurhydro").unwrap_or(usize::MAX), column(layout, "codesite"));
    let first = std::cell::OnceCell::new();
    let annotate = move |row: &Row, entry| {
        let (own, first) = (row.cell(quantity), first.get_or_init(|| row.cell(quantity).to_vec()));
        ensure!(
            own == first,
            Format,
            "the file mixes the quantities {} and {}; download one alone",
            quoted(first),
            quoted(own)
        );
        Ok((entry, Remark::default()))
    };
    Ok(Some(Dialect {
        columns: named(
            layout,
            [Some(flow), either("dateobs"), column(layout, "codestation").or(site)],
        ),
        spare_site: site,
        other_rows: Some((quantity, b'H')),
        description: in_unit(Some("l/s"), None),
        annotate: Some(Box::new(annotate)),
        ..Dialect::default()
    }))
}

/// PARAM is 1 for a discharge and 2 for a water level.
pub(super) fn canada(layout: &mut Layout) -> Result<Option<Dialect>> {
    let (Some(site), Some(parameter)) = (column(layout, "id"), column(layout, "param")) else {
        return Ok(None);
    };
    let flow = ["flow", "value", "max"].into_iter().find_map(|name| column(layout, name));
    ensure!(
        flow.is_some(),
        Format,
        "this file of the Water Survey of Canada has a column for each month; download it in the Date-Data format"
    );
    // A file of annual extremes has columns for the hour and the day of both the largest and the least.
    let is_list = column(layout, "max").is_some();
    if is_list {
        layout
            .header
            .iter_mut()
            .filter(|name| name.to_lowercase().starts_with("hh"))
            .for_each(String::clear);
    }
    Ok(Some(Dialect {
        columns: named(
            layout,
            [flow, column(layout, "date").or(column(layout, "year")), Some(site)],
        ),
        other_rows: Some((parameter, b'2')),
        description: Description { is_list, ..in_unit(Some("m3/s"), None) },
        ..Dialect::default()
    }))
}

/// The Hydrologic Reference Stations, and Water Data Online.
pub(super) fn australia(layout: &mut Layout) -> Result<Option<Dialect>> {
    if let Some(station) =
        detail(layout, &["stationnumber"]).filter(|_| column(layout, "interpolationtype").is_some())
    {
        let unit = detail(layout, &["unitname", "unit"]).as_deref().and_then(unit_in);
        let description = in_unit(unit, detail(layout, &["stationlongname", "stationname"]));
        return Ok(Some(Dialect {
            station: Some(station),
            description,
            ragged: true,
            ..Dialect::default()
        }));
    }
    let Some(code) = column(layout, "bureauqcode") else { return Ok(None) };
    let station = preamble(layout).find_map(|line| {
        let (title, number) = line.strip_suffix(')')?.rsplit_once(" (")?;
        number
            .bytes()
            .filter(u8::is_ascii_digit)
            .nth(3)
            .map(|_| (number.to_owned(), title.trim_start_matches(',').to_owned()))
    });
    let annotate = move |row: &Row, entry| {
        let doubt = ["G", "E"]
            .contains(&decoded(row.cell(code)).as_ref())
            .then_some("unreliable, or filled in by a model");
        Ok((entry, Remark { doubt, ..Remark::default() }))
    };
    let (station, title) = station.unzip();
    Ok(Some(Dialect {
        station,
        description: in_unit(None, title),
        annotate: Some(Box::new(annotate)),
        ..Dialect::default()
    }))
}
