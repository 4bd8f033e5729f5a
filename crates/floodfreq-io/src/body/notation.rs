//! How a table writes its numbers and its dates, as learnt from its start.

use floodfreq_core::{Result, Warning};

use crate::cells::{Dates, DecimalMark, Numbers};
use crate::dialects::Dialect;
use crate::layout::Layout;
use crate::options::{Reader, option_ignored};
use crate::roles::Roles;
use crate::text::{Delimiter, Source};

/// Enough rows to pass 1 January, which reads alike in both orders, at one a second.
const ORDER_SHOWS_WITHIN: usize = 100_000;

pub(super) struct Notation<'a> {
    pub(super) source: &'a Source<'a>,
    pub(super) layout: &'a Layout,
    pub(super) options: &'a Reader,
    pub(super) columns: &'a Roles,
}

impl Notation<'_> {
    pub(super) fn numbers(
        &self,
        dialect: &Dialect,
        warnings: &mut Vec<Warning>,
    ) -> Result<Numbers> {
        let Roles { flows, covariates, time, .. } = self.columns;
        let measured = || {
            self.cells(
                flows.iter().chain(covariates).copied().filter(|&column| Some(column) != time.main),
            )
        };
        let learn = |warnings| {
            Numbers::learn(measured(), self.layout.delimiter, self.source.is_sheet, warnings)
        };
        let has_semicolons = self.layout.delimiter == Delimiter::Byte(b';');
        let numbers = match self.options.decimal_mark {
            Some(mark) => {
                let has_mark =
                    |(_, cell): (u64, Vec<u8>)| cell.iter().any(|byte| b".,".contains(byte));
                if self.source.is_all_head() && !measured().any(has_mark) {
                    warnings.push(option_ignored("decimal-mark", "every number is whole"));
                }
                Numbers::new(mark)
            }
            // A spreadsheet that put semicolons into an agency's file may have changed its mark too.
            None if dialect.is_agency && (dialect.has_semicolons || !has_semicolons) => {
                let has_comma =
                    || has_semicolons && measured().any(|(_, cell)| cell.contains(&b','));
                let usual = || {
                    Numbers::new(if has_comma() { DecimalMark::Comma } else { DecimalMark::Point })
                };
                learn(&mut Vec::new()).unwrap_or_else(|_| usual())
            }
            None => learn(warnings)?,
        };
        Ok(numbers.with_missing(self.layout.missing_marker()))
    }

    pub(super) fn dates(&self, warnings: &mut Vec<Warning>) -> Dates {
        let time = &self.columns.time;
        let options = self.options;
        let times = || self.cells(time.main).map(|(_, cell)| cell);
        let sample = || time.main.into_iter().flat_map(|column| self.layout.present(column));
        let mut dates = match options.date_order {
            Some(order) => Dates::new(Some(order), time.of_years),
            None if time.of_years || time.main.is_none() => Dates::learn(sample(), time.of_years),
            None => Dates::learn(times(), false),
        };
        let needs_an_order = |cell: Vec<u8>| Dates::needs_an_order(&cell, time.of_years);
        if options.date_order.is_some()
            && !time.took_order
            && !times().take(ORDER_SHOWS_WITHIN).any(needs_an_order)
        {
            warnings.push(option_ignored("date-order", "no date can be read in two ways"));
        }
        if sample().take(10).any(Dates::has_short_year) {
            let cells: Vec<Vec<u8>> = times().filter(|cell| Dates::has_short_year(cell)).collect();
            dates = dates.with_centuries(
                &cells,
                self.has_one_series(),
                options.date_order.is_none(),
                options.century_start,
            );
        } else if options.century_start.is_some() {
            warnings.push(option_ignored("century-start", "no year has two digits"));
        }
        dates.keeping_days_of(sample())
    }

    fn has_one_series(&self) -> bool {
        self.columns.site.iter().chain(&self.columns.quantities).all(|&column| {
            let mut cells = self.cells([column]).map(|(_, cell)| cell);
            let first = cells.next();
            cells.all(|cell| Some(cell) == first)
        })
    }

    fn cells(
        &self,
        columns: impl IntoIterator<Item = usize>,
    ) -> impl Iterator<Item = (u64, Vec<u8>)> {
        self.layout.body(self.source.head()).cells(columns.into_iter().collect())
    }
}
