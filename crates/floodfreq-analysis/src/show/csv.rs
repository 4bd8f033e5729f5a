//! A report as CSV.

use std::io::{self, Write};
use std::ops::Range;

use floodfreq_numerics::private::parallel;
use serde_json::Value;

use super::columns::Columns;
use crate::report::Layout;

/// The sites that a thread takes at a time, and the number of those chunks whose lines are held at once.
const CHUNK: usize = 64;
const CHUNKS_AT_ONCE: usize = 16;

/// Writes one row for each item of the layout's innermost list, with the values around it.
///
/// The report's sites come apart from its `head`, one by one, so that thousands of them are never held as JSON.
pub(super) fn write(
    out: &mut dyn Write,
    head: &Value,
    sites: usize,
    site: &(dyn Fn(usize) -> Value + Sync),
    layout: Layout,
) -> io::Result<()> {
    let sheets = if sites > 0 && layout.rows.first() == Some(&"sites") {
        let warnings: Vec<Warned<'_>> = warnings_of(head).collect();
        parallel::map((0..sites).step_by(CHUNK), |first| {
            let mut sheet = Sheet::new(layout);
            let whole = sheet.add("", head, 0, None, &warnings);
            for place in first..sites.min(first + CHUNK) {
                sheet.collect(&site(place), 1, Some(whole), &warnings);
            }
            sheet.text.shrink_to_fit();
            sheet.cells.shrink_to_fit();
            sheet
        })
    } else {
        let mut sheet = Sheet::new(layout);
        sheet.collect(head, 0, None, &[]);
        vec![sheet]
    };

    let mut all = Columns::default();
    sheets.iter().for_each(|sheet| all.join(&sheet.columns));
    let names = all.in_order();
    let mut header = Vec::new();
    for name in &names {
        push_quoted(&mut header, name);
        header.push(b',');
    }
    end_line(&mut header);
    out.write_all(&header)?;
    for sheets in sheets.chunks(CHUNKS_AT_ONCE) {
        let lines = parallel::map(sheets, |sheet| sheet.lines(&names));
        lines.iter().try_for_each(|own| out.write_all(own))?;
    }
    out.flush()
}

/// Some rows. A row has the cells of one object and of those around it, and each object's are held once.
struct Sheet {
    layout: Layout,
    columns: Columns,
    /// Of the cells, as they will be written.
    text: Vec<u8>,
    cells: Vec<Cell>,
    objects: Vec<Object>,
    /// The innermost object of each.
    rows: Vec<usize>,
}

struct Cell {
    column: u32,
    length: u32,
}

struct Object {
    outer: Option<usize>,
    cells: Range<usize>,
    /// Where the text of its first cell begins.
    start: usize,
}

/// A warning, and its kind.
type Warned<'a> = (&'a Value, &'a Value);

impl Sheet {
    fn new(layout: Layout) -> Self {
        let columns = Columns::default();
        Self {
            layout,
            columns,
            text: Vec::new(),
            cells: Vec::new(),
            objects: Vec::new(),
            rows: Vec::new(),
        }
    }

    /// Its rows, under the columns of these names.
    fn lines(&self, names: &[&str]) -> Vec<u8> {
        let numbers: Vec<_> = names.iter().map(|name| self.columns.find(name)).collect();
        let mut row: Vec<&[u8]> = vec![&[]; names.len()];
        let mut lines = Vec::new();
        for &innermost in &self.rows {
            row.fill(&[]);
            self.fill(&mut row, innermost);
            for number in &numbers {
                lines.extend_from_slice(number.map_or(&[], |number| row[number]));
                lines.push(b',');
            }
            end_line(&mut lines);
        }
        lines
    }

    /// An inner object's cell replaces an outer one's.
    fn fill<'a>(&'a self, row: &mut [&'a [u8]], object: usize) {
        let Object { outer, ref cells, mut start } = self.objects[object];
        outer.inspect(|&outer| self.fill(row, outer));
        for cell in &self.cells[cells.clone()] {
            row[cell.column as usize] = &self.text[start..][..cell.length as usize];
            start += cell.length as usize;
        }
    }

    /// `around` are the warnings of the objects around it.
    fn collect(
        &mut self,
        object: &Value,
        depth: usize,
        outer: Option<usize>,
        around: &[Warned<'_>],
    ) {
        let inner = self.layout.rows.get(depth).map(|&key| &object[key]).and_then(Value::as_array);
        // A site's warnings join those of its region.
        let mut warnings = around.to_vec();
        warnings.extend(warnings_of(object).filter(|warning| !around.contains(warning)));
        let own = self.add("", object, depth, outer, &warnings);

        let Some(inner) = inner else { return self.rows.push(own) };
        for item in inner {
            self.collect(item, depth + 1, Some(own), &warnings);
        }
        for flow in items(&object["rarity"]) {
            let row = self.add("rarity_", flow, depth, Some(own), &[]);
            self.rows.push(row);
        }
        for candidate in items(&object["candidates"]) {
            let warnings: Vec<Warned<'_>> = warnings_of(candidate).collect();
            let outer = self.add("candidate_", candidate, depth, Some(own), &warnings);
            for level in items(&candidate["return_levels"]) {
                let row = self.add("candidate_", level, depth, Some(outer), &[]);
                self.rows.push(row);
            }
        }
    }

    /// Gives the new object's number.
    fn add(
        &mut self,
        prefix: &str,
        object: &Value,
        depth: usize,
        outer: Option<usize>,
        warnings: &[Warned<'_>],
    ) -> usize {
        let first = self.cells.len();
        let start = self.text.len();
        self.flatten(prefix, object, depth, warnings);
        self.objects.push(Object { outer, cells: first..self.cells.len(), start });
        self.objects.len() - 1
    }

    /// Adds the values of an object and of those inside it, but no list of objects.
    fn flatten(&mut self, prefix: &str, object: &Value, depth: usize, warnings: &[Warned<'_>]) {
        for (key, value) in object.as_object().into_iter().flatten() {
            let start = self.text.len();
            match (key.as_str(), value) {
                ("parameters" | "tests", Value::Object(_)) => {
                    self.flatten(prefix, value, depth, warnings);
                    continue;
                }
                (_, Value::Object(_)) => {
                    self.flatten(&format!("{prefix}{key}_"), value, depth, warnings);
                    continue;
                }
                (_, Value::Array(items)) if items.iter().any(Value::is_object) => continue,
                ("warnings", _) => {
                    push_quoted(&mut self.text, &joined(warnings.iter().map(|own| own.0)))
                }
                ("warning_kinds", _) => {
                    push_quoted(&mut self.text, &joined(warnings.iter().map(|own| own.1)))
                }
                (_, Value::Number(number)) => _ = serde_json::to_writer(&mut self.text, number),
                _ => push_quoted(&mut self.text, &cell(value)),
            }
            let has_its_place =
                key != "warnings" || self.layout.warnings_from.is_some_and(|from| depth >= from);
            let column = self.columns.number(prefix, key, has_its_place);
            self.cells
                .push(Cell { column: column as u32, length: (self.text.len() - start) as u32 });
        }
    }
}

/// In quotes if it needs them (RFC 4180).
fn push_quoted(text: &mut Vec<u8>, cell: &str) {
    if cell.bytes().any(|byte| matches!(byte, b',' | b'"' | b'\n' | b'\r')) {
        text.push(b'"');
        text.extend_from_slice(cell.replace('"', "\"\"").as_bytes());
        text.push(b'"');
    } else {
        text.extend_from_slice(cell.as_bytes());
    }
}

/// In place of the comma after the last cell.
fn end_line(lines: &mut Vec<u8>) {
    lines.pop();
    lines.push(b'\n');
}

/// An object's own.
fn warnings_of(object: &Value) -> impl Iterator<Item = Warned<'_>> {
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
