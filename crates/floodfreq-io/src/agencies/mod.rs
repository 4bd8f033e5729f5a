//! The formats of hydrometric agencies.

mod dialect;
mod extract;
mod nrfa;
mod others;
mod usgs;

use floodfreq_core::{Result, ensure};

pub(crate) use self::dialect::Dialect;
use crate::Reader;
use crate::builder::Sites;
use crate::text::Source;

type Read = fn(Source<'_>, &Reader, &str) -> Result<Sites>;

/// The reader of a file that is not a table.
pub(crate) fn line_format(source: &Source<'_>) -> Result<Option<Read>> {
    let mut lines = source.head();
    for _ in 0..200 {
        match lines.next()? {
            Some((_, line)) if nrfa::opens_section(line) => return Ok(Some(nrfa::read_sections)),
            Some((_, line)) if usgs::is_card(line) => return Ok(Some(usgs::read_cards)),
            Some(_) => {}
            None => break,
        }
    }
    Ok(None)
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
