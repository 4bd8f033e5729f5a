//! A report as aligned text.

use std::fmt::{self, Write};

use serde::Serialize;
use serde_json::Value;

use crate::report::Settings;

/// The width at which the settings are broken into lines.
const LINE: usize = 100;

/// These go to standard error, or under the results.
const NOT_SHOWN: [&str; 4] = ["warnings", "warning_kinds", "version", "settings"];

/// These come after the rest of their site, under their own names.
const SECTIONS: [&str; 2] = ["pooling_group", "simulated"];

/// Adds a part of a report, after a blank line unless it is the first.
pub(super) fn add(text: &mut String, part: &impl Serialize) {
    if !text.is_empty() {
        text.push('\n');
    }
    // Writing to a string cannot fail.
    let _ = write(text, &serde_json::to_value(part).unwrap_or_default());
}

/// What produced a report.
pub(super) fn footer(version: &str, settings: &Settings) -> String {
    let mut lines = vec![format!("floodfreq {version}:")];
    for setting in settings.to_string().split_inclusive("; ").map(str::trim) {
        match lines.last_mut() {
            Some(line) if line.len() + setting.len() < LINE => *line += &format!(" {setting}"),
            _ => lines.push(format!("  {setting}")),
        }
    }
    format!("\n{}\n", lines.join("\n"))
}

/// Writes an object's facts, one a line, and then its lists of objects.
fn write(out: &mut String, object: &Value) -> fmt::Result {
    let mut facts = Vec::new();
    gather(object, &mut facts);
    let width = facts.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    for (name, value) in &facts {
        writeln!(out, "{name:width$}  {value}")?;
    }
    let mut lists: Vec<_> =
        entries(object).filter_map(|(key, value)| Some((key, objects(value)?))).collect();
    // A fit comes before the others that are set beside it.
    lists.sort_by_key(|(key, _)| {
        matches!(key.as_str(), "alternatives" | "candidates" | "observations")
    });
    for (key, items) in lists {
        if key == "candidates" {
            writeln!(out, "\n{key}")?;
            side_by_side(out, items)?;
            continue;
        }
        if key == "design" {
            writeln!(out, "\ndesign floods, whose flows are written by --design --format csv")?;
            table(out, items)?;
            continue;
        }
        if items.iter().all(is_flat) {
            writeln!(out, "\n{}", label(key))?;
            table(out, items)?;
            continue;
        }
        for (i, item) in items.iter().enumerate() {
            if i > 0 || !facts.is_empty() {
                writeln!(out)?;
            }
            write(out, item)?;
        }
    }
    for (key, section) in entries(object).filter(|(key, _)| SECTIONS.contains(&key.as_str())) {
        writeln!(out, "\n{}", label(key))?;
        write(out, section)?;
    }
    Ok(())
}

fn gather(object: &Value, facts: &mut Vec<(String, String)>) {
    let is_fact =
        |key: &str, value| !SECTIONS.contains(&key) && objects(value).is_none() && !is_blank(value);
    for (key, value) in entries(object).filter(|(key, value)| is_fact(key, value)) {
        if value.is_object() && (key == "parameters" || !is_flat(value)) {
            gather(value, facts);
        } else {
            facts.push((label(key), with_error(object, key)));
        }
    }
}

fn table(out: &mut String, items: &[Value]) -> fmt::Result {
    let mut keys: Vec<&String> = Vec::new();
    for (key, _) in items.iter().flat_map(entries) {
        if !keys.contains(&key) {
            keys.push(key);
        }
    }
    let is_a_cell = |value: &Value| !is_blank(value) && objects(value).is_none();
    keys.retain(|&key| items.iter().any(|item| is_a_cell(&item[key])));
    let header = keys.iter().map(|key| label(key)).collect();
    let rows: Vec<Vec<String>> = [header]
        .into_iter()
        .chain(items.iter().map(|item| keys.iter().map(|&key| with_error(item, key)).collect()))
        .collect();
    aligned(out, &rows)
}

/// A column for each family, and a row for each of its figures.
fn side_by_side(out: &mut String, candidates: &[Value]) -> fmt::Result {
    let with_limits = |own: &Value, key: &str| match (&own["lower"], &own["upper"]) {
        (Value::Null, Value::Null) => cell(&own[key]),
        (lower, upper) => format!("{} ({} to {})", cell(&own[key]), cell(lower), cell(upper)),
    };
    let mut rows: Vec<Vec<String>> = Vec::new();
    for (column, candidate) in candidates.iter().enumerate() {
        let mut facts = Vec::new();
        gather(candidate, &mut facts);
        facts.retain(|(name, _)| name != "error");
        for level in objects(&candidate["return_levels"]).into_iter().flatten() {
            facts.push((
                format!("{} years", cell(&level["return_period"])),
                with_limits(level, "estimate"),
            ));
        }
        for flow in objects(&candidate["rarity"]).into_iter().flatten() {
            facts.push((
                format!("period of {}", cell(&flow["flow"])),
                with_limits(flow, "return_period"),
            ));
        }
        // A figure that the families before it lack goes after the one that it follows here.
        let mut next = 0;
        for (name, value) in facts {
            let place = rows.iter().position(|row| row[0] == name).unwrap_or_else(|| {
                rows.insert(next, [vec![name], vec!["-".to_owned(); candidates.len()]].concat());
                next
            });
            rows[place][column + 1] = value;
            next = place + 1;
        }
    }
    aligned(out, &rows)
}

fn aligned(out: &mut String, rows: &[Vec<String>]) -> fmt::Result {
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len))
        .map(|i| rows.iter().map(|row| row[i].chars().count()).max().unwrap_or(0))
        .collect();
    for row in rows {
        row.iter().zip(&widths).try_for_each(|(cell, width)| write!(out, "  {cell:>width$}"))?;
        writeln!(out)?;
    }
    Ok(())
}

/// A value, with the standard error that stands beside it under the key `KEY_error`.
fn with_error(object: &Value, key: &str) -> String {
    let is_its_error = |own: &str| own.strip_suffix("_error") == Some(key);
    let error = object.as_object().into_iter().flatten().find(|(own, _)| is_its_error(own));
    match (object[key].as_f64(), error.and_then(|(_, error)| error.as_f64())) {
        (Some(value), Some(error)) if error > 1e-9 => {
            let decimals = (-error.log10().floor()).max(0.0) as usize;
            format!("{value:.decimals$}±{error:.decimals$}")
        }
        _ => cell(&object[key]),
    }
}

/// An object's entries, but for standard errors and what is shown elsewhere.
fn entries(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object
        .as_object()
        .into_iter()
        .flatten()
        .filter(|(key, _)| !NOT_SHOWN.contains(&key.as_str()) && !key.ends_with("_error"))
}

fn objects(value: &Value) -> Option<&Vec<Value>> {
    value.as_array().filter(|items| items.first().is_some_and(Value::is_object))
}

fn is_flat(object: &Value) -> bool {
    entries(object)
        .all(|(key, value)| key != "error" && !value.is_object() && objects(value).is_none())
}

fn is_blank(value: &Value) -> bool {
    match value {
        Value::Array(items) => items.iter().all(is_blank),
        Value::Object(map) => map.values().all(is_blank),
        _ => value.is_null(),
    }
}

fn label(key: &str) -> String {
    key.replace('_', " ")
}

fn cell(value: &Value) -> String {
    let joined = |parts: Vec<String>| parts.join(", ");
    match value {
        Value::Null => "-".to_owned(),
        Value::String(text) => text.replace(char::is_control, " "),
        Value::Number(number) if number.is_f64() => rounded(number.as_f64().unwrap_or_default()),
        Value::Array(items) => joined(items.iter().map(cell).collect()),
        Value::Object(_) => joined(
            entries(value)
                .filter(|(_, value)| !is_blank(value))
                .map(|(key, value)| format!("{} {}", label(key), cell(value)))
                .collect(),
        ),
        _ => value.to_string(),
    }
}

/// At least four significant digits, unless the number is exact with fewer.
fn rounded(number: f64) -> String {
    if number != 0.0 && !(1e-4..1e12).contains(&number.abs()) {
        return format!("{number:.3e}");
    }
    let (exact, decimals) =
        (number.to_string(), (3.0 - number.abs().log10().floor()).clamp(0.0, 8.0) as usize);
    let short = format!("{number:.decimals$}");
    if exact.len() < short.len() { exact } else { short }
}
