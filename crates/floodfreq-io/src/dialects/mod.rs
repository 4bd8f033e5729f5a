//! The formats of hydrometric agencies.

mod dialect;
mod extract;
mod json;
mod nrfa;
mod others;
mod usgs;
mod usgs_api;
mod watstore;
mod zrxp;

use floodfreq_core::{Result, ensure};

pub(crate) use self::dialect::Dialect;
use crate::layout::Layout;
use crate::options::Reader;
use crate::sites::{Description, Sites};
use crate::text::Source;

type Read = fn(Source<'_>, &Reader, &str) -> Result<Sites>;

/// The file as a table, if it is of a kind that can be written as one.
pub(crate) fn as_table<'a>(source: Source<'a>, name: &str) -> Result<Source<'a>> {
    if json::is_json(&source) {
        json::as_table(source)
    } else if zrxp::is_zrxp(&source)? {
        zrxp::as_table(source, name)
    } else {
        Ok(source)
    }
}

/// The reader of a file that is not a table.
pub(crate) fn line_format(source: &Source<'_>) -> Result<Option<Read>> {
    let mut lines = source.head();
    let mut cards = watstore::Recogniser::default();
    for _ in 0..200 {
        match lines.next()? {
            Some((_, line)) if nrfa::opens_section(line) => return Ok(Some(nrfa::read_sections)),
            Some((_, line)) if cards.is_card(line) => return Ok(Some(watstore::read_cards)),
            Some(_) => {}
            None => break,
        }
    }
    Ok(None)
}

/// The dialect of a table, which may tidy its layout.
pub(crate) fn of(layout: &mut Layout) -> Result<Dialect> {
    let agencies = [
        extract::floods,
        zrxp::table,
        usgs::rdb,
        usgs_api::table,
        usgs::camels,
        nrfa::series,
        others::grdc,
        others::hub_eau,
        others::canada,
        others::australia,
        others::austria,
    ];
    for recognise in agencies {
        if let Some(dialect) = recognise(layout)? {
            return Ok(Dialect { is_agency: true, ..dialect });
        }
    }
    Ok(Dialect {
        description: Description { unit: layout.stated_unit(), ..Description::default() },
        ..Dialect::default()
    })
}

/// Whether the time is wanted as a covariate, which is the only one that such a file has.
fn count_covariates(options: &Reader) -> Result<usize> {
    ensure!(
        options.column.is_none()
            && options
                .covariates
                .iter()
                .all(|name| ["year", "time", "date"].contains(&name.as_str())),
        Format,
        "this format has no columns to choose from, and its one covariate is \"year\""
    );
    Ok(options.covariates.len())
}
