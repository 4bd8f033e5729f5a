//! Lines cut into cells. A CSV library would not take runs of spaces, a space before a quote or a
//! comment with one quote in it, and hand-made tables have all three.

use std::io::Read;
use std::ops::Range;

use floodfreq_core::{Result, ensure, error};

use super::lines::{LONGEST_LINE, Lines};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Delimiter {
    Byte(u8),
    /// Any run of spaces and tabs.
    Spaces,
}

impl Delimiter {
    /// That of a file with one column.
    pub(crate) const NONE: Self = Self::Byte(0);

    fn matches(self, byte: u8) -> bool {
        match self {
            Self::Byte(own) => byte == own,
            Self::Spaces => byte == b' ' || byte == b'\t',
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    pub(crate) line: u64,
    /// If so, its cells are those after the `#`.
    pub(crate) is_comment: bool,
    text: Vec<u8>,
    cells: Vec<Range<usize>>,
}

impl Row {
    /// Without the spaces and quotes around it, and empty if there is no such cell.
    #[inline]
    pub(crate) fn cell(&self, column: usize) -> &[u8] {
        self.cells.get(column).map_or(&[], |range| self.text[range.clone()].trim_ascii())
    }

    pub(crate) fn cells(
        &self,
    ) -> impl DoubleEndedIterator<Item = &[u8]> + ExactSizeIterator + Clone {
        (0..self.cells.len()).map(|column| self.cell(column))
    }

    /// The number of cells up to the last that is not empty.
    #[inline]
    pub(crate) fn width(&self) -> usize {
        self.cells().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    /// Splits a line eight bytes at a time, unless it has a quote.
    #[inline]
    fn split_plain(&mut self, line: &[u8], delimiter: u8) -> bool {
        const LOW: u64 = u64::from_le_bytes([0x7f; 8]);
        // The top bit of each byte of a word that equals `byte`.
        let matching = |word: u64, byte: u8| {
            let difference = word ^ u64::from_le_bytes([byte; 8]);
            !(((difference & LOW) + LOW) | difference | LOW)
        };
        let mut start = 0;
        let mut quotes = 0;
        for offset in (0..line.len()).step_by(8) {
            let word = match (line[offset..].first_chunk(), line.last_chunk()) {
                (Some(bytes), _) => u64::from_le_bytes(*bytes),
                // Ones fill what lies beyond the end.
                (None, Some(last)) => {
                    !(!u64::from_le_bytes(*last) >> (8 * (offset + 8 - line.len())))
                }
                (None, None) => {
                    line.iter().rfold(u64::MAX, |word, &byte| word << 8 | u64::from(byte))
                }
            };
            quotes |= matching(word, b'"');
            let mut found = matching(word, delimiter);
            while found != 0 {
                let end = offset + found.trailing_zeros() as usize / 8;
                self.cells.push(start..end);
                start = end + 1;
                found = found & (found - 1);
            }
        }
        if quotes != 0 {
            self.cells.clear();
            return false;
        }
        self.cells.push(start..line.len());
        self.text.extend_from_slice(line);
        true
    }

    /// Adds the cells of a line, and tells whether it ends inside quotes. `open` is whether it starts so.
    fn split(&mut self, line: &[u8], delimiter: Delimiter, mut open: bool) -> bool {
        let mut bytes = line.iter().copied().peekable();
        let mut fresh = !open;
        while let Some(byte) = bytes.next() {
            if open {
                open = byte != b'"' || bytes.next_if_eq(&b'"').is_some();
                self.text.extend(open.then_some(byte));
            } else if delimiter.matches(byte) {
                if !(fresh && delimiter == Delimiter::Spaces) {
                    self.end_cell(delimiter);
                }
                fresh = true;
            } else {
                open = fresh && byte == b'"';
                self.text.extend((!open).then_some(byte));
                fresh &= byte == b' ';
            }
        }
        if open {
            self.text.push(b' ');
        } else if !(fresh && delimiter == Delimiter::Spaces) {
            self.end_cell(delimiter);
        }
        open
    }

    fn end_cell(&mut self, delimiter: Delimiter) {
        let start = self.cells.last().map_or(0, |cell| cell.end);
        let cell = &self.text[start..];
        let before = self.cell(self.cells.len().wrapping_sub(1));
        // Spaces part a date from its hour, and a name from its unit, without making a column.
        let belongs = delimiter == Delimiter::Spaces
            && !before.is_empty()
            && (matches!(
                cell,
                [b'0'..=b'9', b':', ..] | [b'0'..=b'9', _, b':', ..] | [b'(' | b'[', ..]
            ) || (cell.eq_ignore_ascii_case(b"time") && before.eq_ignore_ascii_case(b"date")));
        match self.cells.last_mut() {
            Some(last) if belongs => {
                self.text.insert(start, b' ');
                last.end = self.text.len();
            }
            _ => self.cells.push(start..self.text.len()),
        }
    }
}

pub(crate) struct Rows<R> {
    lines: Lines<R>,
    delimiter: Delimiter,
}

impl<R: Read> Rows<R> {
    pub(crate) fn new(lines: Lines<R>, delimiter: Delimiter) -> Self {
        Self { lines, delimiter }
    }

    /// Reads the next row that is not blank, and tells whether there is one.
    #[inline]
    pub(crate) fn read(&mut self, row: &mut Row) -> Result<bool> {
        while let Some((number, line)) = self.lines.next()? {
            let comment = comment(line);
            row.line = number;
            row.is_comment = comment.is_some();
            row.text.clear();
            row.cells.clear();
            if let Some(comment) = comment {
                if row.split(comment, self.delimiter, false) {
                    row.end_cell(self.delimiter);
                }
            } else if !matches!(self.delimiter, Delimiter::Byte(byte) if row.split_plain(line, byte))
                && row.split(line, self.delimiter, false)
            {
                self.close_quote(row)?;
            }
            if !row.cell(0).is_empty() || row.width() > 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Reads on to the end of a cell that has line breaks in it.
    #[cold]
    fn close_quote(&mut self, row: &mut Row) -> Result<()> {
        let message = format!("line {}: a quotation mark is not closed", row.line);
        loop {
            let (_, line) = self.lines.next()?.ok_or_else(|| error!(Format, "{message}"))?;
            // A stray quote must not swallow the rows after it.
            let in_quotes = line.split(|&byte| byte == b'"').next().unwrap_or_default();
            let is_row = in_quotes
                .split(|&byte| self.delimiter.matches(byte))
                .filter(|cell| is_in_digits(cell.trim_ascii()))
                .count()
                >= 2;
            ensure!(!is_row && row.text.len() < LONGEST_LINE, Format, "{message}");
            if !row.split(line, self.delimiter, true) {
                return Ok(());
            }
        }
    }
}

/// Whether a cell has nothing but digits and the marks of numbers and dates.
fn is_in_digits(cell: &[u8]) -> bool {
    cell.iter().any(u8::is_ascii_digit)
        && cell.iter().all(|byte| byte.is_ascii_digit() || b"+-.,/: TZEe".contains(byte))
}

/// What follows the mark of a comment. A spreadsheet's errors also start with `#`, and are cells.
#[inline]
fn comment(line: &[u8]) -> Option<&[u8]> {
    const ERRORS: [&str; 7] = ["N/A", "DIV/0!", "VALUE!", "REF!", "NAME?", "NUM!", "NULL!"];
    match line.trim_ascii_start() {
        [b'#', rest @ ..] if ERRORS.iter().any(|error| rest.starts_with(error.as_bytes())) => None,
        [b'#', rest @ ..] | [b'`', b'`', b'`', rest @ ..] | [0x1a, rest @ ..] => Some(rest),
        _ => None,
    }
}
