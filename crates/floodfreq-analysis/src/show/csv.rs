//! A report as CSV.

use std::collections::HashMap;
use std::io::{self, Write};
use std::rc::Rc;

use serde_json::Value;

use crate::report::Layout;

/// These columns, and those whose names have these prefixes, come after the results.
const LAST: [&str; 12] = [
    "separation",
    "censored",
    "suggested_threshold",
    "region",
    "median_loss",
    "share_exceeded",
    "declustered",
    "dry_years",
    "left_out_years",
    "warning_kinds",
    "version",
    "settings",
];
const LAST_PREFIXES: [&str; 10] = [
    "occurrence_",
    "rain_",
    "simulated_",
    "anderson_darling_",
    "seasonality_",
    "pooling_group_",
    "rarity_",
    "low_outliers_",
    "l_moment_ratios_",
    "candidate_",
];

/// A cell for each column, by its number.
type Row = Vec<Option<Rc<str>>>;

struct Sheet {
    layout: Layout,
    numbers: HashMap<String, usize>,
    /// The numbers of the columns that have taken their place, in order.
    placed: Vec<usize>,
    rows: Vec<Row>,
}

/// Writes one row for each item of the layout's innermost list, with the values around it.
pub(super) fn write(out: &mut dyn Write, report: &Value, layout: Layout) -> io::Result<()> {
    let mut sheet = Sheet { layout, numbers: HashMap::new(), placed: Vec::new(), rows: Vec::new() };
    sheet.collect(report, 0, Row::new(), &[]);
    let columns = sheet.columns();
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(columns.iter().map(|&(name, _)| name)).map_err(cause)?;
    for row in &sheet.rows {
        let cell =
            |&(_, number): &(&str, usize)| row.get(number).and_then(Option::as_deref).unwrap_or("");
        writer.write_record(columns.iter().map(cell)).map_err(cause)?;
    }
    writer.flush()
}

/// The writer's own error, so that a closed pipe is known as one.
fn cause(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(cause) => cause,
        other => io::Error::other(format!("{other:?}")),
    }
}

impl Sheet {
    /// `outer` are the warnings around the object, each with its kind.
    fn collect(&mut self, object: &Value, depth: usize, mut row: Row, outer: &[(&Value, &Value)]) {
        // A site's warnings join those of its region.
        let mut warnings = outer.to_vec();
        warnings.extend(warnings_of(object).filter(|warning| !outer.contains(warning)));
        self.flatten("", object, depth, &warnings, &mut row);

        let Some(inner) = self.layout.rows.get(depth).and_then(|&key| object[key].as_array())
        else {
            return self.rows.push(row);
        };
        for item in inner {
            self.collect(item, depth + 1, row.clone(), &warnings);
        }
        for flow in items(&object["rarity"]) {
            let mut row = row.clone();
            self.flatten("rarity_", flow, depth, &[], &mut row);
            self.rows.push(row);
        }
        for candidate in items(&object["candidates"]) {
            let mut row = row.clone();
            self.flatten(
                "candidate_",
                candidate,
                depth,
                &warnings_of(candidate).collect::<Vec<_>>(),
                &mut row,
            );
            for level in items(&candidate["return_levels"]) {
                let mut row = row.clone();
                self.flatten("candidate_", level, depth, &[], &mut row);
                self.rows.push(row);
            }
        }
    }

    /// Adds the values of an object and of those inside it, but no list of objects.
    fn flatten(
        &mut self,
        prefix: &str,
        object: &Value,
        depth: usize,
        warnings: &[(&Value, &Value)],
        row: &mut Row,
    ) {
        for (key, value) in object.as_object().into_iter().flatten() {
            let text = match (key.as_str(), value) {
                ("parameters" | "tests", Value::Object(_)) => {
                    self.flatten(prefix, value, depth, warnings, row);
                    continue;
                }
                (_, Value::Object(_)) => {
                    self.flatten(&format!("{prefix}{key}_"), value, depth, warnings, row);
                    continue;
                }
                (_, Value::Array(items)) if items.iter().any(Value::is_object) => continue,
                ("warnings", _) => joined(warnings.iter().map(|&(text, _)| text)),
                ("warning_kinds", _) => joined(warnings.iter().map(|&(_, kind)| kind)),
                _ => cell(value),
            };
            let takes_its_place = match key.as_str() {
                _ if LAST_PREFIXES.iter().any(|own| prefix.starts_with(own)) => false,
                "warnings" => self.layout.warnings_from.is_some_and(|from| depth >= from),
                key => !LAST.contains(&key),
            };
            let number = self.number(prefix, key, takes_its_place);
            if row.len() <= number {
                row.resize(number + 1, None);
            }
            row[number] = Some(text.into());
        }
    }

    fn number(&mut self, prefix: &str, key: &str, takes_its_place: bool) -> usize {
        let known = prefix.is_empty().then(|| self.numbers.get(key).copied()).flatten();
        let next = self.numbers.len();
        let number =
            known.unwrap_or_else(|| *self.numbers.entry(format!("{prefix}{key}")).or_insert(next));
        if takes_its_place && !self.placed.contains(&number) {
            self.placed.push(number);
        }
        number
    }

    /// The name and the number of each, in the order in which they are written.
    fn columns(&self) -> Vec<(&str, usize)> {
        let mut columns: Vec<_> =
            self.numbers.iter().map(|(name, &number)| (name.as_str(), number)).collect();
        columns.sort_by_key(|&(name, number)| {
            let place = self.placed.iter().position(|&own| own == number).unwrap_or(usize::MAX);
            (place, LAST.iter().position(|&own| own == name), number)
        });
        columns
    }
}

/// An object's own, each with its kind.
fn warnings_of(object: &Value) -> impl Iterator<Item = (&Value, &Value)> {
    items(&object["warnings"]).iter().zip(items(&object["warning_kinds"]))
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn joined<'a>(items: impl Iterator<Item = &'a Value>) -> String {
    items.map(cell).collect::<Vec<_>>().join("; ")
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        // A spreadsheet would run a name that starts like a formula.
        Value::String(text) if text.starts_with(['=', '+', '-', '@', '\t', '\r']) => {
            format!("'{text}")
        }
        Value::String(text) => text.clone(),
        Value::Array(items) => joined(items.iter()),
        _ => value.to_string(),
    }
}
