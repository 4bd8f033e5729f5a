//! The tables of the GRDC, Hub'Eau, the Water Survey of Canada, the Bureau of Meteorology and eHYD.
//! Those of
//! HydroPortail need no dialect.

use floodfreq_core::{Result, ensure};

use super::dialect::{Dialect, column, named};
use crate::cells::{Numbers, unit_in};
use crate::layout::Layout;
use crate::sites::{Description, Entry, Quantity, Remark};
use crate::text::Row;

fn in_unit(unit: Option<&'static str>, title: Option<String>) -> Description {
    Description { unit, title, ..Description::default() }
}

/// Older files have an original value, one that the GRDC calculated, and a flag.
pub(super) fn grdc(layout: &mut Layout) -> Result<Option<Dialect>> {
    let Some(station) = layout.detail(&["grdcno"]) else { return Ok(None) };
    let title = layout
        .detail(&["river"])
        .zip(layout.detail(&["station"]))
        .map(|(river, place)| format!("{river}, {place}"));
    let [calculated, flag] =
        ["calculated", "flag"].map(|name| column(layout, name).unwrap_or(usize::MAX));
    // In a monthly file the flag is a percentage.
    let flags_reject = layout.lines_above().any(|line| line.contains("99 - usage not recommended"));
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
            layout.detail(&["unitofmeasure", "unit"]).as_deref().and_then(unit_in),
            title,
        ),
        annotate: Some(Box::new(annotate)),
        has_semicolons: true,
        ..Dialect::default()
    }))
}

/// Discharges are in l/s. The name of a quantity starts with H if it is a water level.
pub(super) fn hub_eau(layout: &mut Layout) -> Result<Option<Dialect>> {
    let either = |name: &str| column(layout, &format!("{name}elab")).or(column(layout, name));
    let Some(flow) = either("resultatobs") else { return Ok(None) };
    let site = column(layout, "codesite");
    // Of Sandre's qualifications, 12 is "douteuse".
    let doubt = |code: &[u8]| (code == b"12").then_some("doubtful");
    Ok(Some(Dialect {
        columns: named(
            layout,
            [Some(flow), either("dateobs"), column(layout, "codestation").or(site)],
        ),
        spare_site: site,
        has_semicolons: true,
        quantities: either("grandeurhydro").into_iter().collect(),
        classify: Some(hub_eau_quantity),
        doubt: column(layout, "codequalification")
            .or(column(layout, "codequalificationobs"))
            .map(|code| (code, doubt as _)),
        description: in_unit(Some("l/s"), None),
        ..Dialect::default()
    }))
}

/// Means have `m` and instantaneous minima `IN`; a month's value ends in `M`, and a day's in `J`.
fn hub_eau_quantity(code: &str) -> Quantity {
    match code {
        _ if code.starts_with('H') => Quantity::STAGE,
        _ if code.starts_with("QIN") => Quantity::MINIMUM,
        "QmM" => Quantity::MONTHLY_MEAN,
        _ => Quantity::Wanted,
    }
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
    let estimated = |flag: &[u8]| (flag == b"E").then_some("estimated");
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
        doubt: column(layout, "sym").filter(|_| !is_list).map(|flag| (flag, estimated as _)),
        description: Description { is_list, ..in_unit(Some("m3/s"), None) },
        ..Dialect::default()
    }))
}

/// The Hydrologic Reference Stations, and Water Data Online.
pub(super) fn australia(layout: &mut Layout) -> Result<Option<Dialect>> {
    if let Some(station) =
        layout.detail(&["stationnumber"]).filter(|_| column(layout, "interpolationtype").is_some())
    {
        let unit = layout.detail(&["unitname", "unit"]).as_deref().and_then(unit_in);
        let description = in_unit(unit, layout.detail(&["stationlongname", "stationname"]));
        return Ok(Some(Dialect {
            station: Some(station),
            description,
            ragged: true,
            ..Dialect::default()
        }));
    }
    let Some(code) = column(layout, "bureauqcode") else { return Ok(None) };
    let station = layout.lines_above().find_map(|line| {
        let (title, number) = line.strip_suffix(')')?.rsplit_once(" (")?;
        number
            .bytes()
            .filter(u8::is_ascii_digit)
            .nth(3)
            .map(|_| (number.to_owned(), title.trim_start_matches(',').to_owned()))
    });
    let doubt =
        |code: &[u8]| matches!(code, b"G" | b"E").then_some("unreliable, or filled in by a model");
    let (station, title) = station.unzip();
    Ok(Some(Dialect {
        station,
        description: in_unit(None, title),
        doubt: Some((code, doubt)),
        ..Dialect::default()
    }))
}

/// Lines of `key: value` up to `Werte:`, and then a time and a value.
pub(super) fn austria(layout: &mut Layout) -> Result<Option<Dialect>> {
    let Some(station) = layout.detail(&["hzbnummer"]) else { return Ok(None) };
    let names = [layout.detail(&["gewässer"]), layout.detail(&["messstelle"])];
    let title = names.into_iter().flatten().reduce(|river, place| format!("{river}, {place}"));
    let has = |word: &str| layout.lines_above().any(|line| line.contains(word));
    let description = Description {
        holds_maxima: has(",Max") || has(",MAX") || has("maxima"),
        ..in_unit(layout.stated_unit(), title)
    };
    Ok(Some(Dialect {
        station: Some(station),
        has_semicolons: true,
        stages: if has("Wasserstand") { (0..layout.header.len()).collect() } else { Vec::new() },
        description,
        ..Dialect::default()
    }))
}
