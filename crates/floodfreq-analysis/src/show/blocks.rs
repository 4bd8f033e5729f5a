//! A part of a report as facts and grids of rounded figures, for the table and the page.

use floodfreq_numerics::private::order::Order;

use serde_json::Value;

/// These go to standard error, or under the results.
const NOT_SHOWN: [&str; 4] = ["warnings", "warning_kinds", "version", "settings"];

/// These come after the rest of their site, under their own names.
const SECTIONS: [&str; 2] = ["pooling_group", "simulated"];

pub(super) enum Block {
    Facts(Vec<(String, String)>),
    Heading(String),
    /// Its first row names the columns.
    Grid(Vec<Vec<String>>),
    /// Between the items of a list.
    Gap,
}

/// An object's facts, and then its lists of objects.
pub(super) fn of(object: &Value) -> Vec<Block> {
    let mut facts = Vec::new();
    gather(object, &mut facts);
    let has_facts = !facts.is_empty();
    let mut blocks = vec![Block::Facts(facts)];
    let mut lists: Vec<_> =
        entries(object).filter_map(|(key, value)| Some((key, objects(value)?))).collect();
    // A fit comes before the others that are set beside it.
    lists.order_by_key(|(key, _)| {
        matches!(key.as_str(), "alternatives" | "candidates" | "observations")
    });
    for (key, items) in lists {
        match key.as_str() {
            "candidates" => blocks.extend([Block::Heading(label(key)), side_by_side(items)]),
            "design" => {
                let heading = "design floods, whose flows are written by --design --format csv";
                blocks.extend([Block::Heading(heading.to_owned()), grid(items)]);
            }
            _ if items.iter().all(is_flat) => {
                blocks.extend([Block::Heading(label(key)), grid(items)])
            }
            _ => {
                for (i, item) in items.iter().enumerate() {
                    blocks.extend((i > 0 || has_facts).then_some(Block::Gap));
                    blocks.extend(of(item));
                }
            }
        }
    }
    for (key, section) in entries(object).filter(|(key, _)| SECTIONS.contains(&key.as_str())) {
        blocks.push(Block::Heading(label(key)));
        blocks.extend(of(section));
    }
    blocks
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

fn grid(items: &[Value]) -> Block {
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
    Block::Grid(rows)
}

/// A column for each family, and a row for each of its figures.
fn side_by_side(candidates: &[Value]) -> Block {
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
    Block::Grid(rows)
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
pub(super) fn rounded(number: f64) -> String {
    if number != 0.0 && !(1e-4..1e12).contains(&number.abs()) {
        return format!("{number:.3e}");
    }
    let exact = number.to_string();
    let decimals = (3.0 - number.abs().log10().floor()).clamp(0.0, 8.0) as usize;
    let short = format!("{number:.decimals$}");
    if exact.len() < short.len() { exact } else { short }
}
