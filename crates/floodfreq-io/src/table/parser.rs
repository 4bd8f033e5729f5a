//! The meaning of one row of a table.

use floodfreq_core::{Result, Warning, ensure, error};
use floodfreq_series::Time;

use super::columns::{Columns, TimeColumns};
use super::layout::Layout;
use super::names;
use crate::Reader;
use crate::agencies::Dialect;
use crate::cells::{self, Dates, Numbers, is_missing};
use crate::reader::option_ignored;
use crate::text::{Delimiter, Row, Source, quoted};

/// Enough rows to pass 1 January, which reads alike in both orders, at one a second.
const ORDER_SHOWS_WITHIN: usize = 100_000;

pub(super) struct Parser {
    pub(super) columns: Columns,
    pub(super) numbers: Numbers,
    dates: Dates,
    pub(super) header: Vec<String>,
    /// Whether a row may stop short of the header, and whether it may go beyond it.
    slack: (bool, bool),
}

impl Parser {
    pub(super) fn new(
        source: &Source<'_>,
        layout: &Layout,
        options: &Reader,
        dialect: &Dialect,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let columns = Columns::choose(layout, options)?;
        let cells = |columns| layout.body(source.head()).cells(columns);
        let measured: Vec<usize> = columns
            .flows
            .iter()
            .chain(&columns.covariates)
            .copied()
            .filter(|&column| Some(column) != columns.time.main)
            .collect();
        let learn = |warnings| Numbers::learn(cells(measured.clone()), layout.delimiter, warnings);
        let numbers = match options.decimal_mark {
            Some(mark) => Numbers::new(mark),
            // Agencies write a point, which only a spreadsheet will have changed.
            None if dialect.is_agency => learn(&mut Vec::new()).unwrap_or(Numbers::PLAIN),
            None => learn(warnings)?,
        };
        let of_years = columns.time.main.is_some_and(|main| {
            columns.time.year == Some(main)
                || layout.header[main].is_empty()
                    && layout.holds_times(main)
                    && !layout.mostly(main, cells::is_date)
        });
        let learnt = || {
            Dates::learn(
                cells(columns.time.main.into_iter().collect()).map(|(_, cell)| cell),
                of_years,
            )
        };
        let dates =
            options.date_order.map_or_else(learnt, |order| Dates::new(Some(order), of_years));
        let has_mark = |(_, cell): (u64, Vec<u8>)| cell.iter().any(|byte| b".,".contains(byte));
        if options.decimal_mark.is_some() && source.is_all_head() && !cells(measured).any(has_mark)
        {
            warnings.push(option_ignored("decimal-mark", "every number is whole"));
        }
        let mut times = cells(columns.time.main.into_iter().collect()).take(ORDER_SHOWS_WITHIN);
        if options.date_order.is_some()
            && !times.any(|(_, cell)| Dates::needs_an_order(&cell, of_years))
        {
            warnings.push(option_ignored("date-order", "no date can be read in two ways"));
        }
        // Editors strip the tabs at the end of a line, and a sheet has no cells there.
        let slack = (
            dialect.ragged || layout.delimiter == Delimiter::Byte(b'\t'),
            dialect.ragged || source.is_sheet,
        );
        Ok(Self { columns, numbers, dates, header: layout.header.clone(), slack })
    }

    /// An error if the row's cells do not line up with the header, as when a number holds a comma.
    #[inline]
    pub(super) fn check_width(&self, row: &Row) -> Result<()> {
        let (cells, columns) = (row.cells().len(), self.header.len());
        let has_flows = || {
            self.columns.flows.iter().all(|&column| column < cells)
                && self.header.iter().all(String::is_empty)
        };
        ensure!(
            cells == columns
                || if cells < columns {
                    self.slack.0 || has_flows()
                } else {
                    self.slack.1 || row.width() <= columns
                },
            Format,
            "it has {cells} cells where the table has {columns} columns; a number with the delimiter in it needs quotes"
        );
        Ok(())
    }

    /// The time and the flow of a whole row, if it has them in these columns and in a usual notation.
    #[inline(always)]
    pub(super) fn quickly(&mut self, row: &Row, [time, flow]: [usize; 2]) -> Option<(Time, f64)> {
        let flow = self
            .numbers
            .quickly(row.cell(flow))
            .filter(|_| row.cells().len() == self.header.len())?;
        Some((self.dates.quickly(row.cell(time))?, flow))
    }

    /// The row's time, and the year to which the file assigns it.
    #[inline]
    pub(super) fn time(&mut self, row: &Row) -> Result<(Option<Time>, Option<i32>)> {
        let columns = self.columns.time;
        let Some(main) = columns.main else { return Ok((None, None)) };
        let year = columns.year.and_then(|column| cells::year(row.cell(column)));
        let mut time = match year {
            Some(year) if is_missing(row.cell(main)) => Time::from_date(year, 1, 1)?,
            Some(year) if columns.year == Some(main) => assembled(year, row, columns)?,
            _ => self.dates.parse(row.cell(main))?,
        };
        // A time of day that is not at midnight has its clock in it already.
        if let Some(clock) = columns.clock.map(|column| row.cell(column)).filter(|&cell| {
            !is_missing(cell)
                && cell != b"--:--"
                && !row.cell(main).windows(5).any(|part| part[2] == b':' && part != b"00:00")
        }) {
            let seconds = cells::clock(clock)
                .ok_or_else(|| error!(Format, "{} is not a time of day", quoted(clock)))?;
            time = time
                .plus_seconds(seconds + 60 * i64::from(whole(row, columns.minute)?.unwrap_or(0)))?;
        }
        Ok((Some(time), year))
    }

    /// A covariate: a number, or a time as a decimal year.
    pub(super) fn covariate(&self, row: &Row, column: usize, time: Option<Time>) -> Result<f64> {
        match time.filter(|_| Some(column) == self.columns.time.main) {
            Some(time)
                if self.columns.time.year != Some(column)
                    || cells::year(row.cell(column)).is_none() =>
            {
                Ok(time.decimal_year())
            }
            Some(time) => Ok(time.year().into()),
            None => self.numbers.parse(row.cell(column)),
        }
    }

    /// Whether a row may be one of the notes under a table.
    pub(super) fn may_be_footer(&self, row: &Row) -> bool {
        let key = self.columns.time.main.unwrap_or(self.columns.flows[0]);
        names::is_summary(row)
            || !(cells::resembles_value(row.cell(key))
                || is_missing(row.cell(key)) && row.cells().any(cells::is_value))
    }
}

/// The date of a row that has its year, month and day in columns of their own.
fn assembled(year: i32, row: &Row, columns: TimeColumns) -> Result<Time> {
    let named = columns
        .month
        .and_then(|column| {
            Dates::new(None, false).parse(&[row.cell(column), b" 2000"].concat()).ok()
        })
        .map(|time| time.month().into());
    let (month, day) = (
        named.map_or_else(|| whole(row, columns.month), |month| Ok(Some(month)))?,
        whole(row, columns.day)?.unwrap_or(1).max(1),
    );
    let small = |number: i32| u8::try_from(number.max(1)).unwrap_or(0);
    let date = match (columns.month, month) {
        (None, _) => Time::from_date(year, 1, 1)
            .and_then(|start| start.plus_seconds(86_400 * i64::from(day - 1))),
        (_, month) => Time::from_date(year, small(month.unwrap_or(1)), small(day)),
    };
    date.ok()
        .filter(|date| date.year() == year)
        .ok_or_else(|| error!(Format, "its year, month and day make no date"))
}

fn whole(row: &Row, column: Option<usize>) -> Result<Option<i32>> {
    let cell = column.map(|column| row.cell(column)).filter(|cell| !is_missing(cell));
    cell.map(|cell| {
        cells::year(cell).ok_or_else(|| error!(Format, "{} is not a whole number", quoted(cell)))
    })
    .transpose()
}
