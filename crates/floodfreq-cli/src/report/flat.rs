//! A report as CSV.

use std::io::{self, Write};

use serde_json::{Map, Value};

type Row = Map<String, Value>;

/// Writes one row for each item of the innermost list on `path`, with the values around it.
pub(super) fn write(out: &mut impl Write, report: &Value, path: &[&str]) -> io::Result<()> {
    let mut rows = Vec::new();
    collect(report, path, Row::new(), &mut rows);
    let mut columns = Row::new();
    for key in rows.iter().flat_map(Row::keys) {
        columns.entry(key).or_insert(Value::Null);
    }
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(columns.keys())?;
    for row in &rows {
        writer
            .write_record(columns.keys().map(|key| row.get(key).map(cell).unwrap_or_default()))?;
    }
    writer.flush()?;
    out.write_all(writer.get_ref())
}

fn collect(object: &Value, path: &[&str], mut row: Row, rows: &mut Vec<Row>) {
    flatten("", object, &mut row);
    match path.first().and_then(|&key| object[key].as_array()) {
        Some(items) => items.iter().for_each(|item| collect(item, &path[1..], row.clone(), rows)),
        None => rows.push(row),
    }
}

/// Adds the values of an object and of those inside it, but no list of objects.
fn flatten(prefix: &str, object: &Value, row: &mut Row) {
    for (key, value) in object.as_object().into_iter().flatten() {
        match value {
            Value::Object(_) if key == "parameters" || key == "tests" => {
                flatten(prefix, value, row)
            }
            Value::Object(_) => flatten(&format!("{prefix}{key}_"), value, row),
            Value::Array(items) if items.iter().any(Value::is_object) => {}
            // A site's warnings join those of its region.
            Value::Array(items) if key == "warnings" => {
                let outer = row.get(key).and_then(Value::as_array).into_iter().flatten();
                row.insert(key.clone(), outer.chain(items).cloned().collect());
            }
            _ => drop(row.insert(format!("{prefix}{key}"), value.clone())),
        }
    }
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        // A spreadsheet would run a name that starts like a formula.
        Value::String(text) if text.starts_with(['=', '+', '-', '@', '\t', '\r']) => {
            format!("'{text}")
        }
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(cell).collect::<Vec<_>>().join("; "),
        _ => value.to_string(),
    }
}
