//! Putting each row's flows in their series.

use floodfreq_core::{Result, Warning, ensure, error};
use floodfreq_series::{Time, WaterYear};

use super::parser::Parser;
use crate::cells::{is_missing, unit_in};
use crate::dialects::{self, Dialect};
use crate::layout::{Layout, names};
use crate::options::Reader;
use crate::roles::Roles;
use crate::sites::{Description, Entry, Label, Quantity, Remark, Sites};
use crate::text::{Row, Source, decoded, on_line, quoted};

pub(super) struct Flows {
    pub(super) parser: Parser,
    pub(super) dialect: Dialect,
    /// The name of the site, if no column gives it.
    name: String,
    /// The unit of each column of flows.
    units: Vec<Option<&'static str>>,
    /// Each column that tells series apart or is watched, as the user would name it.
    keys: Vec<(usize, String)>,
    current: Option<Current>,
    covariates: Vec<f64>,
    /// The columns of the time and the flow, if nothing else in a row matters but its keys and its flag.
    simple: Option<[usize; 2]>,
}

/// The series of the last row.
struct Current {
    site: Vec<u8>,
    /// Its cell in each of the keys.
    cells: Vec<(usize, Vec<u8>)>,
    /// One for each column of flows.
    indices: Vec<usize>,
}

impl Current {
    #[inline(always)]
    fn holds(&self, row: &Row) -> bool {
        self.cells.iter().all(|(column, cell)| row.cell(*column) == cell)
    }
}

/// A row's time, and the year to which the file assigns it.
type When = (Option<Time>, Option<i32>);

impl Flows {
    pub(super) fn new(
        source: &Source<'_>,
        layout: &mut Layout,
        options: &Reader,
        name: &str,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let dialect = dialects::of(layout)?;
        let parser = Parser::new(source, layout, &dialect.fill_in(options), &dialect, warnings)?;
        let Roles { flows, time, covariates, site, quantities, watched, .. } = &parser.columns;
        let unit =
            |&column: &usize| layout.unit(column).or(dialect.unit_of(&layout.header[column]));
        let keys = site.iter().chain(&dialect.spare_site).chain(quantities).chain(watched);
        let only_those = flows.len() == 1
            && covariates.is_empty()
            && (time.year.is_none() || time.is_year_alone())
            && time.clock.is_none()
            && dialect.annotate.is_none();
        Ok(Self {
            name: dialect.station.clone().unwrap_or_else(|| name.to_owned()),
            units: flows.iter().map(unit).collect(),
            keys: keys.map(|&column| (column, layout.list([column].into_iter()))).collect(),
            current: None,
            covariates: Vec::new(),
            simple: time.main.filter(|_| only_those).map(|time| [time, flows[0]]),
            parser,
            dialect,
        })
    }

    /// The column that every row of data has a value in.
    #[inline]
    fn key(&self) -> usize {
        self.parser.columns.time.main.unwrap_or(self.parser.columns.flows[0])
    }

    /// A quick test that nearly every row passes, and no header or footer does.
    #[inline]
    pub(super) fn is_plainly_data(&self, row: &Row) -> bool {
        let in_digits =
            |cell: &[u8]| matches!(cell, [b'0'..=b'9'] | [b'0'..=b'9', .., b'0'..=b'9' | b'Z']);
        in_digits(row.cell(self.key()))
            && (in_digits(row.cell(0))
                || (self.parser.columns.time.main.is_some() && !names::is_total(row)))
    }

    /// Adds a row that is like most of a long record's, and tells whether it was.
    #[inline(always)]
    pub(super) fn add_quickly(&mut self, row: &Row, sites: &mut Sites) -> bool {
        let (Some(columns), Some(current)) = (self.simple, &self.current) else { return false };
        current.holds(row)
            && !self.dialect.skips(row)
            && self.dialect.doubt(row).is_none()
            && self.parser.quickly(row, columns).is_some_and(|(time, year, flow)| {
                sites.push_quickly(current.indices[0], time, year, flow)
            })
    }

    /// A fault in the row fails its own site. An error is one of the whole file.
    #[inline(never)]
    pub(super) fn add(&mut self, row: &Row, sites: &mut Sites) -> Result<()> {
        if self.dialect.skips(row) {
            return Ok(());
        }
        let when = self.when(row);
        if !self.current.as_ref().is_some_and(|current| current.holds(row)) {
            if self.is_note(row) {
                return Ok(());
            }
            let time = when.as_ref().ok().and_then(|when| when.0);
            self.current = Some(self.enter(row, time, sites).map_err(on_line(row.line))?);
        }
        let indices = self.current.iter().flat_map(|current| &current.indices);
        for (&column, &index) in self.parser.columns.flows.iter().zip(indices) {
            match self.entry(row, column, &when) {
                Ok((entry, None)) => sites.push(index, entry, &self.covariates, row.line)?,
                Ok((entry, Some(remark))) => {
                    sites.push_with(index, entry, remark, &self.covariates, row.line)?
                }
                Err(error) => sites.fail(index, on_line(row.line)(error)),
            }
        }
        Ok(())
    }

    /// A row with neither a time nor a flow, such as a disclaimer, opens no series.
    fn is_note(&self, row: &Row) -> bool {
        let Roles { time, flows, .. } = &self.parser.columns;
        self.current.is_some()
            && time.main.is_some()
            && time.main.iter().chain(flows).all(|&column| is_missing(row.cell(column)))
    }

    /// The row's time. Its covariates are left in `self`.
    #[inline]
    fn when(&mut self, row: &Row) -> Result<When> {
        self.parser.check_width(row)?;
        let (time, year) = self.parser.time(row)?;
        self.covariates.clear();
        for &column in &self.parser.columns.covariates {
            self.covariates.push(self.parser.covariate(row, column, time)?);
        }
        Ok((time, year))
    }

    #[inline]
    fn entry(
        &self,
        row: &Row,
        column: usize,
        when: &Result<When>,
    ) -> Result<(Entry, Option<Remark>)> {
        let cell = row.cell(column);
        let flow = self.dialect.flow(cell, self.parser.numbers);
        let has_no_time = || is_missing(row.cell(self.key()));
        let may_be_undated = self.dialect.description.is_list
            && self.dialect.annotate.is_some()
            && self.parser.columns.covariates.is_empty();
        let (entry, undated) = match (when, flow) {
            (&Ok((time, year)), Ok(flow)) => (
                Entry {
                    flow,
                    time,
                    year,
                    absent: cell.is_empty() && self.parser.columns.each_is_a_site,
                },
                false,
            ),
            // A row with no flow needs no date.
            (Err(_), Ok(flow)) if flow.is_nan() && has_no_time() => {
                (Entry { flow, time: None, year: None, absent: false }, true)
            }
            (Err(_), Ok(flow)) if may_be_undated && has_no_time() => (
                Entry {
                    flow,
                    time: Some(WaterYear::CALENDAR.span(0).start),
                    year: None,
                    absent: false,
                },
                true,
            ),
            (Err(error), _) => return Err(error.clone()),
            (_, Err(error)) => return Err(error),
        };
        let Some(annotate) = &self.dialect.annotate else {
            return Ok((
                entry,
                self.dialect
                    .doubt(row)
                    .map(|doubt| Remark { doubt: Some(doubt), ..Remark::default() }),
            ));
        };
        let (entry, remark) = annotate(row, entry)?;
        let is_special = remark.historic || remark.rejected || remark.bound.is_some();
        ensure!(
            !(undated && is_special) || entry.flow.is_nan(),
            Format,
            "a peak that is historic or only a bound needs its year; write it as the date"
        );
        Ok((
            entry,
            Some(Remark { undated, doubt: remark.doubt.or(self.dialect.doubt(row)), ..remark }),
        ))
    }

    /// The series of a row whose keys are not those of the row before.
    fn enter(&self, row: &Row, time: Option<Time>, sites: &mut Sites) -> Result<Current> {
        let columns = &self.parser.columns;
        let header = &self.parser.header;
        let site = columns.site.map_or(&[][..], |column| self.dialect.site_cell(row, column));
        ensure!(!columns.by_site || !site.is_empty(), Format, "it names no site");
        let cells =
            self.keys.iter().map(|&(column, _)| (column, row.cell(column).to_vec())).collect();
        if let Some(current) = &self.current {
            self.check_change(current, row, site, time, sites)?;
            if columns.each_is_a_site && columns.quantities.is_empty() {
                return Ok(Current {
                    site: site.to_vec(),
                    cells,
                    indices: current.indices.clone(),
                });
            }
        }
        let label = |&column: &usize| {
            let text = decoded(row.cell(column)).into_owned();
            Label { quantity: self.dialect.classify.unwrap_or(Quantity::of)(&text), text }
        };
        let labels: Vec<Label> = columns.quantities.iter().map(label).collect();
        let mut indices = Vec::new();
        for (&column, &unit) in columns.flows.iter().zip(&self.units) {
            let name = match (columns.each_is_a_site, columns.by_site) {
                (true, _) => header[column].as_str().into(),
                (_, true) => decoded(site),
                _ => self.name.as_str().into(),
            };
            let index = sites.index(&name, labels.clone(), || {
                self.describe(row, &name, column, unit, &labels)
            })?;
            ensure!(
                indices.last().is_none_or(|&last| index > last),
                Format,
                "more than one column is named {}",
                quoted(&*name)
            );
            indices.push(index);
        }
        Ok(Current { site: site.to_vec(), cells, indices })
    }

    /// Asks about a column that turns out to part the rows into series.
    fn check_change(
        &self,
        current: &Current,
        row: &Row,
        site: &[u8],
        time: Option<Time>,
        sites: &Sites,
    ) -> Result<()> {
        let columns = &self.parser.columns;
        let name = |wanted: usize| {
            self.keys.iter().find(|(column, _)| *column == wanted).map_or("", |(_, name)| name)
        };
        if let Some(column) = columns.site.filter(|_| site != current.site) {
            let name = name(column);
            ensure!(
                columns.by_site,
                Format,
                "the column {name} has more than one value; if they are sites, give --by {name}"
            );
            return Ok(());
        }
        let mut changed = current
            .cells
            .iter()
            .filter(|(column, cell)| row.cell(*column) != cell)
            .map(|(column, _)| *column);
        let Some(column) = changed.next().filter(|column| columns.watched.contains(column)) else {
            return Ok(());
        };
        let Some(((first, last), time)) = sites.ends(current.indices[0]).zip(time) else {
            return Ok(());
        };
        if time.days_since(last) * last.days_since(first).signum() < -1.0 {
            let name = name(column);
            return Err(error!(
                Format,
                "the times start again where the column {name} changes, so it parts two series; give --by {name}"
            ));
        }
        Ok(())
    }

    fn describe(
        &self,
        row: &Row,
        name: &str,
        column: usize,
        unit: Option<&'static str>,
        labels: &[Label],
    ) -> Description {
        let dialect = &self.dialect;
        if let Some(describe) = &dialect.describe {
            return describe(row, self.parser.numbers);
        }
        let of_column = dialect.stages.contains(&column).then_some(Quantity::STAGE);
        let not_floods =
            labels.iter().map(|label| label.quantity).chain(of_column).find_map(|quantity| {
                match quantity {
                    Quantity::Unfit(what) => Some(what),
                    Quantity::Mean
                        if dialect.description.is_list
                            || self.parser.columns.time.of_years
                                && self.parser.columns.time.month.is_none() =>
                    {
                        Some("yearly means")
                    }
                    _ => None,
                }
            });
        // The format's unit is that of its discharges.
        let is_discharge = labels.iter().all(|label| label.quantity != Quantity::STAGE);
        let texts = || labels.iter().map(|label| &label.text);
        let in_column = dialect.title_column.map(|own| decoded(row.cell(own)).into_owned());
        Description {
            unit: texts().find_map(|text| unit_in(text)).or(unit.filter(|_| is_discharge)),
            title: in_column.filter(|title| !title.is_empty()).or_else(|| dialect.title(name)),
            not_floods,
            holds_maxima: dialect.description.holds_maxima
                || texts().chain([&self.parser.header[column]]).any(|text| names::is_maximum(text)),
            is_of_table: true,
            ..dialect.description.clone()
        }
    }
}
