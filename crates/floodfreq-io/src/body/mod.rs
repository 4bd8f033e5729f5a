//! The rows of a table, read into sites.

mod notation;
mod parser;
mod series;
mod width;

use floodfreq_core::{Result, Warning, ensure};

use self::series::Flows;
use crate::cells::is_value;
use crate::layout::{Layout, is_widths};
use crate::options::Reader;
use crate::sites::Sites;
use crate::text::{Row, Source, decoded, on_line};

/// The most rows that are taken for notes under a table.
const LONGEST_FOOTER: usize = 100;

pub(crate) fn read(source: Source<'_>, options: &Reader, name: &str) -> Result<Sites> {
    let mut layout = Layout::new(&source)?;
    ensure!(!layout.sample.is_empty(), Format, "the file has a header but no data");
    let mut sites = Sites::new(source.warnings.clone());
    let mut table = Flows::new(&source, &mut layout, options, name, &mut sites.warnings)?;
    sites.tells_of_choice = !table.dialect.is_agency;
    let head = source.only_head();
    let mut body = layout.body(source.into_lines());
    let mut row = Row::default();
    let mut footer = Vec::<Row>::new();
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
    if let Some(years) =
        table.parser.dates.short_years().filter(|_| options.century_start.is_none())
    {
        sites.warnings.push(Warning::CenturyAssumed { first: *years.start(), last: *years.end() });
    }
    ensure!(!sites.is_empty(), Format, "the file has no discharge");
    Ok(sites)
}
