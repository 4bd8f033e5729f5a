//! What the lines above a table say of it.

use super::{Layout, names};
use crate::cells::{DecimalMark, Numbers, is_discharge_unit, unit_in};
use crate::text::{Delimiter, Row, decoded};

/// The words after which a header gives its marker of a missing value.
const MISSING: [&str; 13] = [
    "null",
    "missing",
    "nodata",
    "no data",
    "no_data",
    "fill value",
    "fillvalue",
    "invalid",
    "fehlwert",
    "manquant",
    "lacune",
    "faltante",
    "ontbrekend",
];

impl Layout {
    /// The lines above the table, each as one text.
    pub(crate) fn lines_above(&self) -> impl Iterator<Item = String> {
        self.preamble.iter().map(|row| {
            let cells: Vec<_> = row.cells().filter(|cell| !cell.is_empty()).map(decoded).collect();
            let is_prose =
                self.delimiter == Delimiter::Spaces && cells.iter().any(|cell| cell.ends_with(':'));
            cells.join(if is_prose { " " } else { ": " }).replace('\u{a0}', " ")
        })
    }

    /// The value of a line that reads `key: value` or `key,value`.
    pub(crate) fn detail(&self, keys: &[&str]) -> Option<String> {
        self.lines_above().find_map(|line| {
            let (key, value) = line.split_once(':')?;
            names::position(&[key.to_owned()], keys)
                .map(|_| value.trim_start_matches([':', ' ']).trim().to_owned())
        })
    }

    /// The unit that is stated for the whole table, or else that of a discharge in a title.
    pub(crate) fn stated_unit(&self) -> Option<&'static str> {
        let stated = self.detail(&["unit", "units", "unitname", "einheit", "unité"]);
        let cells = self.preamble.iter().flat_map(Row::cells).map(decoded);
        let mut titles = cells
            .filter(|cell| names::is_flow(cell) && !self.header.iter().any(|name| name == cell));
        let of_title =
            || titles.find_map(|title| unit_in(&title).filter(|unit| is_discharge_unit(unit)));
        stated.as_deref().and_then(unit_in).or_else(of_title)
    }

    /// The number that is declared to mark a missing value. It is negative or all nines, unlike a count.
    pub(crate) fn missing_marker(&self) -> Option<f64> {
        self.lines_above().find_map(|line| {
            let line = line.to_lowercase();
            let (_, rest) = MISSING.iter().find_map(|word| line.split_once(word))?;
            let words =
                rest.split(|letter: char| !letter.is_ascii_digit() && !"-.,".contains(letter));
            let word = words
                .map(|word| word.trim_end_matches(['.', ',']))
                .find(|word| word.contains(char::is_numeric))?;
            let is_code = word.starts_with('-')
                || (word.starts_with("99") && word.bytes().all(|byte| b"90.,".contains(&byte)));
            Numbers::new(DecimalMark::Point)
                .parse(word.replace(',', ".").as_bytes())
                .ok()
                .filter(|_| is_code)
        })
    }

    /// Names the columns from lines such as `COLUMN 3 level (m)`, if the table has no header.
    pub(super) fn name_listed_columns(&mut self) {
        if self.has_header {
            return;
        }
        let listed = |line: String| {
            let line = line.replace(": ", " ");
            let mut words = line.split_whitespace();
            words.next().filter(|word| word.eq_ignore_ascii_case("column"))?;
            Some((self.numbered(words.next()?.parse().ok()?)?, words.collect::<Vec<_>>().join(" ")))
        };
        let names: Vec<(usize, String)> = self.lines_above().filter_map(listed).collect();
        // A date and its clock are one column, which takes the name of the date.
        for (column, name) in names.into_iter().rev() {
            self.header[column] = name;
        }
    }
}
