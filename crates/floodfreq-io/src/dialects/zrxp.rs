//! ZRXP, the exchange format of WISKI: blocks of `#KEYvalue|*|` lines, each followed by rows of a time and a value.

use floodfreq_core::Result;

use super::dialect::{Dialect, column, named};
use crate::layout::Layout;
use crate::text::{Source, TableText, decoded};

const SEPARATORS: [&str; 2] = ["|*|", ";*;"];
const COLUMNS: [&str; 6] = ["zrxp_station", "title", "parameter", "unit", "time", "value"];

pub(super) fn is_zrxp(source: &Source<'_>) -> Result<bool> {
    let mut lines = source.head();
    for _ in 0..20 {
        let Some((_, line)) = lines.next()? else { break };
        if header(&decoded(line))
            .is_some_and(|line| SEPARATORS.iter().any(|mark| line.contains(mark)))
        {
            return Ok(true);
        }
    }
    Ok(false)
}

fn header(line: &str) -> Option<&str> {
    line.trim().trim_matches('"').strip_prefix('#')
}

/// What the header of a block says.
#[derive(Default)]
struct Block {
    station: Option<String>,
    /// What names the series if it has no station's number.
    exchange: Option<String>,
    place: String,
    river: String,
    parameter: String,
    unit: String,
    missing: Option<f64>,
    /// The places in a row of the time and the value.
    places: Option<(usize, usize)>,
}

impl Block {
    const USUAL_MISSING: f64 = -777.0;

    fn read(&mut self, field: &str) {
        let value = |key: &str| {
            field.strip_prefix(key).map(str::trim).filter(|value| !["", "*"].contains(value))
        };
        for (key, own) in [
            ("SNAME", &mut self.place),
            ("SWATER", &mut self.river),
            ("CNAME", &mut self.parameter),
            ("CUNIT", &mut self.unit),
        ] {
            if let Some(value) = value(key) {
                value.clone_into(own);
            }
        }
        self.station = value("SANR").map(str::to_owned).or(self.station.take());
        self.exchange =
            value("REXCHANGE").or(value("TSPATH")).map(str::to_owned).or(self.exchange.take());
        self.missing = value("RINVAL").and_then(number).or(self.missing);
        if let Some(layout) = value("LAYOUT") {
            let layout = layout.to_lowercase();
            let place = |names: [&str; 2]| {
                layout
                    .trim_matches(['(', ')'])
                    .split(',')
                    .position(|own| names.contains(&own.trim()))
            };
            self.places = place(["timestamp", "forecast"]).zip(place(["value", "primary_value"]));
        }
    }

    fn add_row(&self, line: &str, file: &str, table: &mut TableText) -> Result<()> {
        let (time, value) = self.places.unwrap_or((0, 1));
        let cell = |place| line.trim_matches('"').split_whitespace().nth(place).unwrap_or_default();
        let is_missing = number(cell(value)) == Some(self.missing.unwrap_or(Self::USUAL_MISSING));
        let station = self.station.as_deref().or(self.exchange.as_deref()).unwrap_or(file);
        let title = [self.river.as_str(), &self.place].join(", ");
        let title = title.trim_matches([',', ' ']);
        let value = if is_missing { "" } else { cell(value) };
        table.add([
            station,
            title,
            &self.parameter,
            &self.unit,
            cell(time),
            &value.replace(',', "."),
        ])
    }
}

fn number(text: &str) -> Option<f64> {
    text.replace(',', ".").parse().ok()
}

/// Each row keeps its line, so that an error names the right one.
pub(super) fn as_table(source: Source<'_>, file: &str) -> Result<Source<'static>> {
    let mut table = TableText::default();
    let mut block = Block::default();
    let mut has_rows = false;
    let mut has_header = false;
    let mut lines = source.into_lines();
    while let Some((number, line)) = lines.next()? {
        let line = decoded(line);
        if number == 1 {
            table.add(COLUMNS)?;
        } else if header(&line).is_some() || line.trim().is_empty() || !has_header {
            table.add([""; 0])?;
        } else {
            block.add_row(&line, if file.is_empty() { "site" } else { file }, &mut table)?;
            has_rows = true;
        }
        // Two marks open a comment.
        if let Some(fields) = header(&line).filter(|fields| !fields.starts_with('#')) {
            if std::mem::take(&mut has_rows) {
                block = Block::default();
            }
            has_header = true;
            fields
                .replace(SEPARATORS[1], SEPARATORS[0])
                .split(SEPARATORS[0])
                .for_each(|field| block.read(field.trim()));
        }
    }
    table.into_source(Vec::new())
}

/// The table that [`as_table`] writes.
pub(super) fn table(layout: &mut Layout) -> Result<Option<Dialect>> {
    if layout.header != COLUMNS {
        return Ok(None);
    }
    Ok(Some(Dialect {
        columns: named(layout, ["value", "time", "zrxpstation"].map(|name| column(layout, name))),
        quantities: ["parameter", "unit"].iter().filter_map(|name| column(layout, name)).collect(),
        title_column: column(layout, "title"),
        ..Dialect::default()
    }))
}
