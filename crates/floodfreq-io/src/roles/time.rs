//! The columns that make up a time, by their names or else by what they hold.

use floodfreq_core::{Result, error};

use crate::cells::{self, DateOrder, is_date, is_number};
use crate::layout::Layout;
use crate::layout::names::{self, CLOCKS, DATES, DAYS, MINUTES, MONTHS, YEARS};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TimeColumns {
    /// A date or a year.
    pub(crate) main: Option<usize>,
    /// Whether that holds years.
    pub(crate) of_years: bool,
    pub(crate) year: Option<usize>,
    pub(crate) month: Option<usize>,
    /// Of the month, or of the year if there is no month.
    pub(crate) day: Option<usize>,
    pub(crate) clock: Option<usize>,
    pub(crate) minute: Option<usize>,
    /// Whether the order of the day and the month was taken from the options.
    pub(crate) took_order: bool,
}

/// The columns that may still be a part of the time.
struct Search<'a> {
    layout: &'a Layout,
    taken: [Option<usize>; 2],
}

impl TimeColumns {
    /// Whether a row has its year, and no other part of a date.
    pub(crate) fn is_year_alone(&self) -> bool {
        self.year.is_some() && self.year == self.main && self.month.or(self.day).is_none()
    }

    /// `named` is the user's or the format's choice, and `taken` are the columns that have another role.
    pub(super) fn choose(
        layout: &Layout,
        named: Option<usize>,
        taken: [Option<usize>; 2],
        order: Option<DateOrder>,
    ) -> Result<Self> {
        let search = Search { layout, taken };
        let year = search.year();
        let main = named.or_else(|| search.date(year)).or(year).or_else(|| search.unnamed());
        let Some(column) = main else { return Ok(Self::default()) };
        let year = year.or(main.filter(|_| layout.holds_years(column)));
        let is_count = || {
            layout.header[column].is_empty()
                && layout.holds_times(column)
                && !layout.mostly(column, is_date)
        };

        let part = |names: &[&str]| search.like(names).filter(|&own| own != column);
        let month = part(&MONTHS);
        let day = part(&DAYS);
        let mut time = Self {
            main,
            of_years: year == main || is_count(),
            year,
            month,
            day,
            ..Self::default()
        };
        if year == main && (month.is_none() || day.is_none()) {
            search.add_month_and_day(&mut time, column, order)?;
        }
        if main != year || time.day.is_some() {
            time.clock = part(&CLOCKS).or_else(|| search.clock(&time));
            time.minute =
                time.clock.and_then(|clock| part(&MINUTES).or_else(|| search.minute(&time, clock)));
        }
        Ok(time)
    }

    /// Those that are found.
    pub(crate) fn all(&self) -> Vec<usize> {
        [self.main, self.year, self.month, self.day, self.clock, self.minute]
            .into_iter()
            .flatten()
            .collect()
    }

    /// Whether the times of the first rows come twice or more, by and large.
    pub(super) fn repeat_in(&self, layout: &Layout) -> bool {
        4 * layout.distinct(&self.all()) <= 3 * layout.sample.len()
    }
}

impl Search<'_> {
    fn like(&self, names: &[&str]) -> Option<usize> {
        names::position(&self.layout.header, names).filter(|&column| self.is_free(column))
    }

    fn first(&self, test: impl Fn(usize) -> bool) -> Option<usize> {
        (0..self.layout.header.len()).find(|&column| self.is_free(column) && test(column))
    }

    fn is_free(&self, column: usize) -> bool {
        column < self.layout.header.len() && !self.taken.contains(&Some(column))
    }

    /// Whether a column can be spared for the time: it is not named as a flow, and leaves a column of numbers.
    fn can_spare(&self, column: usize, others: &[usize]) -> bool {
        let is_left =
            |own: usize| own != column && !others.contains(&own) && !self.layout.holds_text(own);
        self.is_free(column)
            && !names::is_flow(&self.layout.header[column])
            && (self.taken[0].is_some() || self.first(is_left).is_some())
    }

    fn year(&self) -> Option<usize> {
        let layout = self.layout;
        let has_word = |column: usize| {
            let name = &layout.header[column];
            names::has_word(name, &["year"]) && !name.contains("last") && layout.holds_times(column)
        };
        self.like(&YEARS)
            .or_else(|| self.first(has_word))
            .or_else(|| self.first(|column| layout.holds_spans(column)))
    }

    fn date(&self, year: Option<usize>) -> Option<usize> {
        let layout = self.layout;
        let holds_dates = |column| Some(column) != year && layout.mostly(column, is_date);
        let is_compact = |column| layout.holds_compact_dates(column) && self.can_spare(column, &[]);
        // Beside a year, a column named "time" or "jour" is only a part.
        let named = self.like(&DATES).filter(|&column| {
            (year.is_none()
                || holds_dates(column)
                || layout.header[column].eq_ignore_ascii_case("date"))
                && !layout.mostly(column, is_clock)
        });
        // A date that never changes is that of the download, unless nothing else is a time.
        named
            .or_else(|| self.first(|column| holds_dates(column) && !layout.is_constant(column)))
            .or_else(|| self.first(is_compact))
            .or_else(|| self.first(|column| year.is_none() && holds_dates(column)))
    }

    fn unnamed(&self) -> Option<usize> {
        let layout = self.layout;
        let header = &self.layout.header;
        let is_first = |column| {
            column == 0
                && header.len() > 1
                && !names::is_flow(&header[0])
                && (layout.holds_times(0) || header == &["", ""])
        };
        self.first(|column| layout.holds_years(column) && self.can_spare(column, &[]))
            .or_else(|| self.first(is_first))
    }

    /// Whether a column holds whole numbers up to `most`, or months' names for 12, and can be spared.
    fn is_part(&self, column: usize, most: i32, others: &[usize]) -> bool {
        let layout = self.layout;
        let in_range = || {
            layout.whole_numbers(column).is_some_and(|own| own.iter().all(|&number| number <= most))
        };
        let is_named =
            || most == 12 && layout.nearly_all(column, |cell| cells::month(cell).is_some());
        self.is_free(column) && (in_range() || is_named()) && self.can_spare(column, others)
    }

    /// Whether a part goes up by one from most rows to the next.
    fn counts_up(&self, column: usize) -> bool {
        let numbers = self.layout.whole_numbers(column).unwrap_or_default();
        numbers.len() > 2
            && 2 * numbers.windows(2).filter(|pair| pair[1] == pair[0] + 1).count() > numbers.len()
    }

    /// They stand after the year, or before it in either order.
    fn add_month_and_day(
        &self,
        time: &mut TimeColumns,
        year: usize,
        order: Option<DateOrder>,
    ) -> Result<()> {
        let known = *time;
        // Under names of their own, small numbers beside years that do not repeat are more likely flows.
        let may_be_parts = |column: usize| {
            known.month.or(known.day).is_some()
                || self.layout.header[column].is_empty()
                || known.repeat_in(self.layout)
        };
        let fits = |month: usize, day: usize| {
            self.is_free(month)
                && may_be_parts(month)
                && known.month.is_none_or(|own| own == month)
                && known.day.is_none_or(|own| own == day)
                && self.is_part(month, 12, &[year, day])
                && self.is_part(day, 31, &[year, month])
        };
        let first = year.wrapping_sub(2);
        let second = year.wrapping_sub(1);
        let found = match (fits(second, first), fits(first, second)) {
            _ if fits(year + 1, year + 2) => Some((year + 1, year + 2)),
            (true, true) => {
                time.took_order = true;
                match order {
                    Some(DateOrder::MonthFirst) => Some((first, second)),
                    Some(_) => Some((second, first)),
                    None => {
                        return Err(error!(
                            Format,
                            "either of the two columns before the year may be the day; give --date-order day-first or --date-order month-first"
                        ));
                    }
                }
            }
            (true, false) => Some((second, first)),
            (false, true) => Some((first, second)),
            (false, false) => None,
        };
        // A lone part is known by counting up within years that repeat.
        let is_lone = |most| {
            self.is_part(year + 1, most, &[year])
                && self.counts_up(year + 1)
                && known.repeat_in(self.layout)
        };
        match (found, known.month.or(known.day)) {
            (Some((month, day)), _) => {
                time.month = Some(month);
                time.day = Some(day);
            }
            (None, None)
                if is_lone(12) && self.layout.present(year + 1).any(|cell| cell == b"12") =>
            {
                time.month = Some(year + 1)
            }
            (None, None) if is_lone(366) && !self.is_part(year + 1, 53, &[year]) => {
                time.day = Some(year + 1)
            }
            _ => {}
        }
        Ok(())
    }

    /// A time of day beside dates that repeat.
    fn clock(&self, time: &TimeColumns) -> Option<usize> {
        let parts = time.all();
        let after = parts.iter().max()? + 1;
        let is_hour = || {
            time.day.is_some() && self.is_part(after, 24, &parts) && self.tells_apart(time, after)
        };
        let found = || {
            self.first(|column| self.layout.nearly_all(column, is_clock))
                .or_else(|| is_hour().then_some(after))
        };
        time.repeat_in(self.layout).then(found).flatten()
    }

    fn minute(&self, time: &TimeColumns, clock: usize) -> Option<usize> {
        let is_minute = self.layout.mostly(clock, is_number)
            && time.repeat_in(self.layout)
            && self.is_part(clock + 1, 59, &time.all());
        (is_minute && self.tells_apart(time, clock + 1)).then_some(clock + 1)
    }

    fn tells_apart(&self, time: &TimeColumns, column: usize) -> bool {
        let parts = time.all();
        self.layout.distinct(&[&parts[..], &[column]].concat()) > self.layout.distinct(&parts)
    }
}

fn is_clock(cell: &[u8]) -> bool {
    cell.contains(&b':') && cells::clock(cell).is_some()
}
