//! The sites of a table of flows.

use floodfreq_core::{Result, Warning, ensure, error};

use super::columns::Columns;
use super::layout::{Layout, is_widths};
use super::parser::Parser;
use crate::Reader;
use crate::agencies::Dialect;
use crate::builder::{Description, Entry, Sites};
use crate::cells::is_value;
use crate::text::{Row, Source, decoded, on_line, quoted};

/// The most rows that are taken for notes under a table.
const LONGEST_FOOTER: usize = 100;

pub(crate) fn read(source: Source<'_>, options: &Reader, name: &str) -> Result<Sites> {
    let mut layout = Layout::new(&source)?;
    ensure!(!layout.sample.is_empty(), Format, "the file has a header but no data");
    let mut sites = Sites::new(source.warnings.clone());
    let mut table = Flows::new(&source, &mut layout, options, name, &mut sites.warnings)?;
    let head = source.only_head();
    let (mut body, mut row, mut footer) =
        (layout.body(source.into_lines()), Row::default(), Vec::<Row>::new());
    while body.read(&mut row)? {
        if footer.is_empty() && table.add_quickly(&row, &mut sites) {
            continue;
        }
        if !table.is_plainly_data(&row) {
            if layout.header.len() > 1
                && !layout.header[0].is_empty()
                && row.cell(0) == layout.header[0].as_bytes()
                && !row.cells().any(is_value)
            {
                layout.header =
                    row.cells().take(row.width()).map(|name| decoded(name).into_owned()).collect();
                if layout.header != table.parser.header {
                    table = Flows::new(&head, &mut layout, options, name, &mut sites.warnings)
                        .map_err(on_line(row.line))?;
                }
                continue;
            }
            if is_widths(&row) {
                continue;
            }
            if footer.len() < LONGEST_FOOTER
                && table.parser.may_be_footer(&row)
                && !sites.is_empty()
            {
                footer.push(row.clone());
                continue;
            }
        }
        if !footer.is_empty() {
            footer.drain(..).try_for_each(|row| table.add(&row, &mut sites))?;
        }
        table.add(&row, &mut sites)?;
    }
    footer.retain(|row| layout.header.len() == 1 || row.cells().any(is_value));
    sites
        .warnings
        .extend(footer.first().map(|row| Warning::IgnoredFooter { first_line: row.line }));
    ensure!(!sites.is_empty(), Format, "the file has no discharge");
    Ok(sites)
}

struct Flows {
    parser: Parser,
    dialect: Dialect,
    by_site: bool,
    /// The name of the site, if no column gives it.
    name: String,
    /// The unit of each column of flows.
    units: Vec<Option<&'static str>>,
    /// The site cell of the last row, and the index of each of its sites.
    last: Option<(Vec<u8>, Vec<usize>)>,
    covariates: Vec<f64>,
    /// The columns of the time and the flow, if nothing else in a row matters but its site.
    simple: Option<[usize; 2]>,
}

impl Flows {
    fn new(
        source: &Source<'_>,
        layout: &mut Layout,
        options: &Reader,
        name: &str,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let dialect = Dialect::of(layout)?;
        let options = dialect.fill_in(options);
        let parser = Parser::new(source, layout, &options, &dialect, warnings)?;
        let unit =
            |&column: &usize| layout.unit(column).or(dialect.unit_of(&layout.header[column]));
        let units = parser.columns.flows.iter().map(unit).collect();
        let by_site =
            parser.columns.site.is_some() && (options.site_column.is_some() || options.many_sites);
        let name = dialect.station.clone().unwrap_or_else(|| name.to_owned());
        let Columns { flows, time, covariates, .. } = &parser.columns;
        let only_those = flows.len() == 1
            && covariates.is_empty()
            && time.year.or(time.clock).is_none()
            && dialect.annotate.is_none();
        let simple = time.main.filter(|_| only_those).map(|time| [time, flows[0]]);
        Ok(Self {
            parser,
            dialect,
            by_site,
            name,
            units,
            last: None,
            covariates: Vec::new(),
            simple,
        })
    }

    #[inline]
    fn key(&self) -> usize {
        self.parser.columns.time.main.unwrap_or(self.parser.columns.flows[0])
    }

    /// A quick test that nearly every row passes, and no header or footer does.
    #[inline]
    fn is_plainly_data(&self, row: &Row) -> bool {
        let in_digits =
            |cell: &[u8]| matches!(cell, [b'0'..=b'9'] | [b'0'..=b'9', .., b'0'..=b'9' | b'Z']);
        in_digits(row.cell(self.key()))
            && (self.parser.columns.time.main.is_some() || in_digits(row.cell(0)))
    }

    /// Adds a row that is like most of a long record's, and tells whether it was.
    #[inline(always)]
    fn add_quickly(&mut self, row: &Row, sites: &mut Sites) -> bool {
        let (Some(columns), Some((site, indices))) = (self.simple, &self.last) else {
            return false;
        };
        self.parser.columns.site.is_none_or(|column| row.cell(column) == site)
            && !self.dialect.skips(row)
            && self
                .parser
                .quickly(row, columns)
                .is_some_and(|(time, flow)| sites.push_quickly(indices[0], time, flow))
    }

    /// A fault in the row fails its own site. An error is one of the whole file.
    #[inline(never)]
    fn add(&mut self, row: &Row, sites: &mut Sites) -> Result<()> {
        if self.dialect.skips(row) {
            return Ok(());
        }
        let cell =
            self.parser.columns.site.map_or(&[][..], |column| self.dialect.site_cell(row, column));
        if self
            .last
            .as_ref()
            .is_none_or(|(last, _)| last.len() != cell.len() || (!cell.is_empty() && last != cell))
        {
            self.last =
                Some((cell.to_vec(), self.enter(row, cell, sites).map_err(on_line(row.line))?));
        }
        let when = self.when(row);
        for (&column, &index) in
            self.parser.columns.flows.iter().zip(self.last.iter().flat_map(|(_, indices)| indices))
        {
            let cell = row.cell(column);
            let entry = match (&when, self.dialect.flow(cell, self.parser.numbers)) {
                (&Ok((time, year)), Ok(flow)) => Entry {
                    flow,
                    time,
                    year,
                    absent: cell.is_empty() && self.parser.columns.each_is_a_site,
                },
                // A row with no flow needs no date.
                (Err(_), Ok(flow))
                    if flow.is_nan() && crate::cells::is_missing(row.cell(self.key())) =>
                {
                    Entry { flow, time: None, year: None, absent: false }
                }
                (Err(error), _) => {
                    sites.fail(index, on_line(row.line)(error.clone()));
                    continue;
                }
                (_, Err(error)) => {
                    sites.fail(index, on_line(row.line)(error));
                    continue;
                }
            };
            match self.dialect.annotate.as_ref().map(|annotate| annotate(row, entry)) {
                None => sites.push(index, entry, &self.covariates, row.line)?,
                Some(Ok((entry, remark))) => {
                    sites.push_with(index, entry, remark, &self.covariates, row.line)?
                }
                Some(Err(error)) => sites.fail(index, on_line(row.line)(error)),
            }
        }
        Ok(())
    }

    /// The row's time and year. Its covariates are left in `self`.
    #[inline]
    fn when(&mut self, row: &Row) -> Result<(Option<floodfreq_series::Time>, Option<i32>)> {
        self.parser.check_width(row)?;
        let (time, year) = self.parser.time(row)?;
        self.covariates.clear();
        for &column in &self.parser.columns.covariates {
            self.covariates.push(self.parser.covariate(row, column, time)?);
        }
        Ok((time, year))
    }

    /// The sites of the rows with this site cell.
    fn enter(&self, row: &Row, cell: &[u8], sites: &mut Sites) -> Result<Vec<usize>> {
        let (columns, header) = (&self.parser.columns, &self.parser.header);
        ensure!(!self.by_site || !cell.is_empty(), Format, "it names no site");
        if let (false, Some(column), Some(_)) = (self.by_site, columns.site, &self.last) {
            return Err(error!(
                Format,
                "the column {0} has more than one value; if they are sites, give --by {0}",
                quoted(&header[column])
            ));
        }
        let index = |(&column, &unit): (&usize, &Option<&'static str>)| {
            let name = match (columns.each_is_a_site, self.by_site) {
                (true, _) => {
                    ensure!(
                        sites.position(&header[column]).is_none(),
                        Format,
                        "more than one column is named {}",
                        quoted(&header[column])
                    );
                    header[column].as_str().into()
                }
                (_, true) => decoded(cell),
                _ => self.name.as_str().into(),
            };
            sites.index(&name, || match &self.dialect.describe {
                Some(describe) => describe(row, self.parser.numbers),
                None => Description {
                    unit,
                    title: self.dialect.title(&name),
                    ..self.dialect.description.clone()
                },
            })
        };
        columns.flows.iter().zip(&self.units).map(index).collect()
    }
}
