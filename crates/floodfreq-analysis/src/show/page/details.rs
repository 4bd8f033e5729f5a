//! The rest of a report's figures, as its table has them.

use maud::{Markup, html};
use serde_json::Value;

use crate::show::blocks::{self, Block};
use crate::show::words;

/// These have a place of their own on the page, or are only drawn.
const ELSEWHERE: [&str; 8] = [
    "return_levels",
    "rarity",
    "design",
    "hydrographs",
    "method",
    "distribution",
    "period_kind",
    "level",
];

pub(super) fn of(mut results: Value) -> Markup {
    if let Some(object) = results.as_object_mut() {
        // The floods of `extract` are listed with the record, and the years of Bulletin 17C too.
        let is_listed = |key: &str, value: &Value| {
            key == "observations" || (key == "floods" && !value[0]["discharge"].is_null())
        };
        object.retain(|key, value| !ELSEWHERE.contains(&key.as_str()) && !is_listed(key, value));
        object
            .get_mut("simulated")
            .and_then(Value::as_object_mut)
            .map(|own| own.shift_remove("hydrographs"));
    }
    html! {
        @for block in blocks::of(&results) {
            @match block {
                Block::Facts(facts) => @if !facts.is_empty() {
                    dl { @for (name, value) in facts { dt { (name) } dd { (value) } } }
                },
                Block::Heading(heading) => h3 { (words::capitalised(&heading)) },
                Block::Grid(rows) => div.wide { (table(&rows[0], &rows[1..])) },
                Block::Gap => {},
            }
        }
    }
}

fn table(header: &[impl AsRef<str>], rows: &[Vec<String>]) -> Markup {
    html! {
        table {
            thead { tr { @for name in header { th { (name.as_ref()) } } } }
            @for row in rows { tr { @for cell in row { td { (cell) } } } }
        }
    }
}

/// A long narrow table, in pieces that stand side by side.
pub(super) fn in_columns(header: &[&str], rows: Vec<Vec<String>>) -> Markup {
    /// So many fit across an A4 page, and so many rows down a third of it.
    const ACROSS: usize = 4;
    const MOST_ROWS: usize = 20;

    let length = rows.len().div_ceil(ACROSS).clamp(1, MOST_ROWS);
    html! { div.columns { @for piece in rows.chunks(length) { (table(header, piece)) } } }
}
