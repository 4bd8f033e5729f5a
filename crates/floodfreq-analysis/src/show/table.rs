//! A report as aligned text.

use std::fmt::{self, Write};

use serde::Serialize;
use serde_json::Value;

use super::blocks::{self, Block};
use crate::report::Settings;

/// The width at which the settings are broken into lines.
const LINE: usize = 100;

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

fn write(out: &mut String, object: &Value) -> fmt::Result {
    blocks::of(object).iter().try_for_each(|block| match block {
        Block::Facts(facts) => {
            let width = facts.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
            facts.iter().try_for_each(|(name, value)| writeln!(out, "{name:width$}  {value}"))
        }
        Block::Heading(heading) => writeln!(out, "\n{heading}"),
        Block::Grid(rows) => aligned(out, rows),
        Block::Gap => writeln!(out),
    })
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
