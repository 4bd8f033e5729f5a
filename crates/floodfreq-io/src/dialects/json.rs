//! JSON, written again as a table: a list of flat records, as from Hub'Eau; the features of GeoJSON, as from the
//! USGS Water Data API; and the time series of USGS WaterServices.

use floodfreq_core::{Result, Warning, ensure, error};
use serde_json::{Map, Value};

use crate::text::{Source, TableText, decoded};

const MOST_COLUMNS: usize = 256;

pub(super) fn is_json(source: &Source<'_>) -> bool {
    let start = source.start().strip_prefix("\u{feff}".as_bytes()).unwrap_or(source.start());
    let mut marks = start.iter().filter(|byte| !byte.is_ascii_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some(b'{'), Some(b'"' | b'}')) | (Some(b'['), Some(b'{' | b'[' | b']'))
    )
}

pub(super) fn as_table(source: Source<'_>) -> Result<Source<'static>> {
    // The parser limits the depth, so that no file can overflow the stack.
    let json: Value =
        serde_json::from_str(decoded(&source.into_bytes()?).trim_start_matches('\u{feff}'))
            .map_err(|cause| {
                error!(
                    Format,
                    "it is JSON that is damaged, cut short or nested too deeply ({cause})"
                )
            })?;
    let table = match json["value"]["timeSeries"].as_array() {
        Some(series) => water_services(series),
        None => records(&json),
    }?;
    let has_next_page =
        json["next"].is_string() || items(&json["links"]).iter().any(|link| link["rel"] == "next");
    table.into_source(has_next_page.then_some(Warning::PartialDownload).into_iter().collect())
}

fn records(json: &Value) -> Result<TableText> {
    let list = [json, &json["data"], &json["features"], &json["items"]]
        .into_iter()
        .find_map(Value::as_array);
    let records: Vec<&Map<String, Value>> = list
        .into_iter()
        .flatten()
        .filter_map(|item| item["properties"].as_object().or(item.as_object()))
        .collect();
    ensure!(
        !records.is_empty(),
        Format,
        "it is JSON with no list of records; those of USGS WaterServices, the USGS Water Data API and Hub'Eau are read"
    );
    let mut names: Vec<&str> = Vec::new();
    for name in records.iter().flat_map(|record| record.keys()) {
        if !names.contains(&name.as_str()) {
            names.push(name);
            ensure!(
                names.len() <= MOST_COLUMNS,
                Format,
                "its records have more than {MOST_COLUMNS} fields"
            );
        }
    }
    let mut table = TableText::default();
    table.add(&names)?;
    for record in records {
        table.add(names.iter().map(|&name| record.get(name).map(text).unwrap_or_default()))?;
    }
    Ok(table)
}

/// The columns take the names that the Water Data API has for them.
fn water_services(all: &[Value]) -> Result<TableText> {
    let mut table = TableText::default();
    table.add([
        "monitoring_location_id",
        "monitoring_location_name",
        "parameter_code",
        "statistic_id",
        "unit_of_measure",
        "time",
        "value",
        "qualifier",
    ])?;
    for series in all {
        let site = &series["sourceInfo"];
        let variable = &series["variable"];
        let about = [
            &site["siteCode"][0]["value"],
            &site["siteName"],
            &variable["variableCode"][0]["value"],
            &variable["options"]["option"][0]["optionCode"],
            &variable["unit"]["unitCode"],
        ];
        for point in items(&series["values"]).iter().flat_map(|method| items(&method["value"])) {
            let own = [&point["dateTime"], &point["value"], &point["qualifiers"]];
            table.add(about.into_iter().chain(own).map(text))?;
        }
    }
    Ok(table)
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn text(value: &Value) -> String {
    match value {
        Value::Null | Value::Object(_) => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(text).collect::<Vec<_>>().join(" "),
        // With an exponent, the point cannot be taken for a separator of thousands.
        Value::Number(number) => number
            .as_f64()
            .filter(|own| own.fract() != 0.0)
            .map_or_else(|| number.to_string(), |own| format!("{own:e}")),
        Value::Bool(truth) => truth.to_string(),
    }
}
