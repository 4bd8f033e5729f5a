//! The meaning of one row of a table.

use floodfreq_core::{Result, Warning, error};
use floodfreq_series::Time;

use super::notation::Notation;
use super::width::Width;
use crate::cells::{self, Dates, Numbers, OTHER_CALENDAR, is_missing};
use crate::dialects::Dialect;
use crate::layout::{Layout, names};
use crate::options::{Reader, option_ignored};
use crate::roles::{Roles, TimeColumns};
use crate::text::{Row, Source, quoted};

pub(super) struct Parser {
    pub(super) columns: Roles,
    pub(super) numbers: Numbers,
    pub(super) dates: Dates,
    pub(super) header: Vec<String>,
    width: Width,
}

impl Parser {
    pub(super) fn new(
        source: &Source<'_>,
        layout: &Layout,
        options: &Reader,
        dialect: &Dialect,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let quantities = dialect.is_agency.then_some(&dialect.quantities[..]);
        let columns = Roles::choose(layout, Some(source), options, quantities)?;
        if options.quantity.is_some() && columns.quantities.is_empty() {
            warnings.push(option_ignored("quantity", "no column tells quantities apart"));
        }
        let notation = Notation { source, layout, options, columns: &columns };
        Ok(Self {
            numbers: notation.numbers(dialect, warnings)?,
            dates: notation.dates(warnings),
            header: layout.header.clone(),
            width: Width::new(layout, &columns, dialect.ragged, source.is_sheet),
            columns,
        })
    }

    /// An error if the row's cells may not line up with the header.
    #[inline]
    pub(super) fn check_width(&self, row: &Row) -> Result<()> {
        self.width.check(row)
    }

    /// The time, any year and the flow of a whole row, if it has them in these columns and in a usual notation.
    #[inline(always)]
    pub(super) fn quickly(
        &mut self,
        row: &Row,
        [time, flow]: [usize; 2],
    ) -> Option<(Time, Option<i32>, f64)> {
        let flow = self
            .numbers
            .quickly(row.cell(flow))
            .filter(|_| row.cells().len() == self.header.len())?;
        if self.columns.time.year.is_some() {
            let year = cells::year(row.cell(time)).filter(|_| !is_missing(row.cell(time)))?;
            return Some((Time::from_date(year, 1, 1).ok()?, Some(year), flow));
        }
        Some((self.dates.quickly(row.cell(time))?, None, flow))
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
    let named = columns.month.and_then(|column| {
        cells::month(row.cell(column).strip_suffix(b".").unwrap_or(row.cell(column)))
    });
    let month = named.map_or_else(|| whole(row, columns.month), |month| Ok(Some(month as i32)))?;
    let day = whole(row, columns.day)?.unwrap_or(1).max(1);
    let small = |number: i32| u8::try_from(number.max(1)).unwrap_or(0);
    let date = match (columns.month, month) {
        (None, _) => Time::from_date(year, 1, 1)
            .and_then(|start| start.plus_seconds(86_400 * i64::from(day - 1))),
        (_, month) => Time::from_date(year, small(month.unwrap_or(1)), small(day)),
    };
    date.ok().filter(|date| date.year() == year).ok_or_else(|| match (month, day) {
        (Some(2), 29 | 30) => {
            error!(Format, "its year, month and day make no date; {OTHER_CALENDAR}")
        }
        _ => error!(Format, "its year, month and day make no date"),
    })
}

fn whole(row: &Row, column: Option<usize>) -> Result<Option<i32>> {
    let cell = column.map(|column| row.cell(column)).filter(|cell| !is_missing(cell));
    cell.map(|cell| {
        cells::year(cell).ok_or_else(|| error!(Format, "{} is not a whole number", quoted(cell)))
    })
    .transpose()
}
