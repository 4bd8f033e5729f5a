//! The column of the discharge, or the columns that are each a site.

use floodfreq_core::{Result, ensure};

use crate::cells::{is_discharge_unit, is_number};
use crate::layout::{Layout, names};
use crate::text::Source;

pub(super) struct Flows {
    pub(super) columns: Vec<usize>,
    pub(super) each_is_a_site: bool,
}

/// What is known of a table before its discharge is chosen.
pub(super) struct Choice<'a> {
    pub(super) layout: &'a Layout,
    /// The text beyond the first rows, if it is at hand.
    pub(super) source: Option<&'a Source<'a>>,
    /// The columns that have no other role.
    pub(super) free: &'a [usize],
    /// The column of the date or the year.
    pub(super) time: Option<usize>,
    pub(super) has_site_column: bool,
    pub(super) expects_many_sites: bool,
    pub(super) each_is_a_site: bool,
}

impl Choice<'_> {
    pub(super) fn make(&self) -> Result<Flows> {
        let layout = self.layout;
        let header = &self.layout.header;
        let numeric =
            self.those(self.free, |column| !layout.holds_text(column) && !self.is_index(column));
        let named = self.those(self.free, |column| self.is_named_flow(column));
        let named_numeric = self.those(&named, |column| numeric.contains(&column));
        let filled = self.those(&numeric, |column| {
            layout.mostly(column, is_number)
                || (named_numeric.is_empty() && self.is_filled_later(column))
        });
        let measured = self.those(&filled, |column| !self.is_bookkeeping(column));

        let may_be_sites = named.is_empty() && !self.has_site_column;
        let are_sites = may_be_sites
            && self.time.is_some()
            && numeric
                .iter()
                .all(|&column| !header[column].is_empty() && !names::is_other(&header[column]))
            && filled.len() > 2 - usize::from(self.expects_many_sites);
        let each_is_a_site = self.each_is_a_site || are_sites;
        let columns = if each_is_a_site {
            numeric
        } else {
            let choices = [named_numeric, named, measured, filled, self.free.to_vec()];
            choices.into_iter().find(|found| !found.is_empty()).unwrap_or_default()
        };
        ensure!(
            !columns.is_empty(),
            Format,
            "none of the columns {} holds a discharge",
            layout.list(0..header.len())
        );
        let or_sites = if may_be_sites
            || columns.iter().all(|&column| !names::is_other(&header[column]))
                && !self.has_site_column
        {
            ", or give --site-in-each-column if each is a station"
        } else {
            ""
        };
        ensure!(
            each_is_a_site || columns.len() == 1,
            Format,
            "line {}: cannot tell which of the columns {} is the discharge; choose one with --column{or_sites}",
            layout.preamble.last().or(layout.sample.first()).map_or(1, |row| row.line),
            layout.list(columns.iter().copied())
        );
        Ok(Flows { columns, each_is_a_site })
    }

    fn those(&self, columns: &[usize], test: impl Fn(usize) -> bool) -> Vec<usize> {
        columns.iter().copied().filter(|&column| test(column)).collect()
    }

    /// By its name, or by its unit. A length is a level, whatever its name.
    fn is_named_flow(&self, column: usize) -> bool {
        let name = &self.layout.header[column];
        match self.layout.unit(column) {
            Some("m" | "cm" | "ft") => false,
            // Stations that each have a column are often named with their unit.
            Some(unit) if is_discharge_unit(unit) && !names::is_flow(name) => {
                let has_one = |own| self.layout.unit(own).is_some_and(is_discharge_unit);
                self.those(self.free, has_one).len() == 1
            }
            _ => names::is_flow(name),
        }
    }

    fn is_index(&self, column: usize) -> bool {
        self.layout.header[column].is_empty()
            && self.free.len() > 1
            && self.layout.holds_times(column)
    }

    /// A flag, a row's number, or a code that stands before the time.
    fn is_bookkeeping(&self, column: usize) -> bool {
        let layout = self.layout;
        let is_code = || {
            self.time.is_some_and(|time| column < time)
                && layout.sample.len() > 9
                && layout.whole_numbers(column).is_some()
                && layout.is_constant(column)
        };
        names::is_flag(&layout.header[column]) || is_code()
    }

    /// Whether a column that is empty in the first rows, as that of a station which opened late, has numbers.
    fn is_filled_later(&self, column: usize) -> bool {
        let layout = self.layout;
        let (Some(source), false) = (self.source, layout.header[column].is_empty()) else {
            return false;
        };
        layout.present(column).next().is_none()
            && (!source.is_all_head()
                || layout.body(source.head()).cells(vec![column]).any(|(_, cell)| is_number(&cell)))
    }
}
