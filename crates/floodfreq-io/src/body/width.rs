//! Whether a row with more or fewer cells than the header can still be trusted.

use floodfreq_core::{Result, error};

use crate::cells::is_number;
use crate::layout::Layout;
use crate::roles::Roles;
use crate::text::{Delimiter, Row};

pub(super) struct Width {
    columns: usize,
    /// The fewest cells in which every column that is read has its place.
    fewest: usize,
    /// The last column that is read.
    last_read: usize,
    allows_any_more: bool,
    /// Whether the delimiter can stand inside a number.
    splits_numbers: bool,
}

impl Width {
    pub(super) fn new(layout: &Layout, roles: &Roles, is_ragged: bool, is_sheet: bool) -> Self {
        let columns = layout.header.len();
        let read = [
            &roles.flows[..],
            &roles.covariates,
            &roles.quantities,
            roles.site.as_slice(),
            &roles.time.all(),
        ]
        .concat();
        let last_read = read.into_iter().max().unwrap_or(0);
        let has_no_names = layout.header.iter().all(String::is_empty);
        // Between spaces an empty cell leaves no trace, and a number after it would take its place.
        let last_number = || {
            (last_read..columns)
                .rfind(|&column| layout.mostly(column, is_number))
                .unwrap_or(last_read)
        };
        let fewest = match layout.delimiter {
            // Editors strip the tabs at the end of a line, and a sheet has no cells there.
            Delimiter::Byte(b'\t') => 0,
            _ if is_ragged => 0,
            Delimiter::Spaces if !has_no_names => last_number() + 1,
            _ => last_read + 1,
        };
        let splits_numbers = matches!(layout.delimiter, Delimiter::Byte(b',') | Delimiter::Spaces);
        Self { columns, fewest, last_read, allows_any_more: is_ragged || is_sheet, splits_numbers }
    }

    #[inline]
    pub(super) fn check(&self, row: &Row) -> Result<()> {
        if row.cells().len() == self.columns { Ok(()) } else { self.check_ragged(row) }
    }

    fn check_ragged(&self, row: &Row) -> Result<()> {
        let cells = row.cells().len();
        let columns = self.columns;
        let after = row.cell(self.last_read + 1);
        let may_be_split = self.splits_numbers
            && after.first().is_some_and(u8::is_ascii_digit)
            && is_number(after);
        let cause = if cells < self.fewest {
            "so a cell is missing; add it, with NA if it has no value"
        } else if row.width() <= columns || self.allows_any_more {
            return Ok(());
        } else if may_be_split {
            "so a number may have been split; put it in quotes, or name every column"
        } else if row.cells().skip(columns).any(is_number) {
            "so a value may be in the wrong column; name every column, and put any text that has the delimiter in quotes"
        } else {
            // What lies beyond the header is a remark.
            return Ok(());
        };
        Err(error!(Format, "it has {cells} cells where the table has {columns} columns, {cause}"))
    }
}
