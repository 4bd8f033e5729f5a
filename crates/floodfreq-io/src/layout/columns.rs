//! A column as the user names or numbers it.

use floodfreq_core::{Result, error};

use super::Layout;
use crate::text::{Delimiter, Row, quoted};

impl Layout {
    /// The one column with this name, in any letter case, or else with this number. The name may lack a unit that
    /// the column has in brackets.
    pub(crate) fn find(&self, name: &str) -> Result<usize> {
        let wanted = name.trim().to_lowercase();
        let named = |part_of: fn(&str) -> &str| -> Vec<usize> {
            let is_it = |&i: &usize| part_of(&self.header[i]).to_lowercase() == wanted;
            (0..self.header.len()).filter(is_it).collect()
        };
        let mut matches = named(|whole| whole);
        if matches.is_empty() {
            matches.extend(wanted.parse().ok().and_then(|number| self.numbered(number)));
        }
        if matches.is_empty() && !wanted.is_empty() {
            matches = named(|whole| whole.split(['(', '[']).next().unwrap_or(whole).trim_end());
        }
        match matches[..] {
            [column] => Ok(column),
            [] => Err(error!(
                Format,
                "there is no column {}; the columns are {}",
                quoted(name),
                self.list(0..self.header.len())
            )),
            _ => Err(error!(
                Format,
                "more than one column is named {}; give its number",
                quoted(name)
            )),
        }
    }

    /// The same for a column of values, which a clock is not: its number stands for the column after it.
    pub(crate) fn find_values(&self, name: &str) -> Result<usize> {
        let column = self.find(name)?;
        let is_its_clock =
            self.looks_like_two(column) && name.trim().parse() == Ok(self.number(column) + 1);
        Ok((column + usize::from(is_its_clock)).min(self.header.len() - 1))
    }

    /// Some columns, as the user would name them.
    pub(crate) fn list(&self, columns: impl ExactSizeIterator<Item = usize>) -> String {
        const MOST_SHOWN: usize = 12;
        let more = if columns.len() > MOST_SHOWN { ", ..." } else { "" };
        let shown = |column: usize| match &self.header[column][..] {
            "" => self.number(column).to_string(),
            name => quoted(name),
        };
        columns.take(MOST_SHOWN).map(shown).collect::<Vec<_>>().join(", ") + more
    }

    /// The number, from 1, that a column has for one who looks at the file.
    fn number(&self, column: usize) -> usize {
        column + 1 + (0..column).filter(|&before| self.looks_like_two(before)).count()
    }

    pub(super) fn numbered(&self, number: usize) -> Option<usize> {
        let mut last = 0;
        (0..self.header.len()).filter(|_| number > 0).find(|&column| {
            last += 1 + usize::from(self.looks_like_two(column));
            number <= last
        })
    }

    /// Whether spaces part a date from its clock as they part the columns, and no one name stands over both.
    fn looks_like_two(&self, column: usize) -> bool {
        let has_space =
            |row: &Row| row.cell(column).contains(&b' ') && row.cell(column).contains(&b':');
        let has_one_name = self.has_header && !self.header[column].contains(' ');
        self.delimiter == Delimiter::Spaces
            && !has_one_name
            && self.sample.first().is_some_and(has_space)
    }
}
