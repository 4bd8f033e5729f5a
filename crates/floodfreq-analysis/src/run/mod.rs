//! Each analysis from end to end: options to a plan, then for each site floods, a fit and a report.

mod compare;
mod fit;
mod records;
mod region;
mod studies;

use floodfreq_core::{ErrorKind, Result};
use floodfreq_io::SiteData;
use floodfreq_numerics::private::parallel;

pub use self::studies::merge_studies;
use crate::control::{Counter, Keeping};
use crate::floods::Observed;
use crate::input::Sites;
use crate::plan::years::Years;
use crate::report::{Notes, SiteReport};

/// Runs `job` on every site of a file, in the years that count.
fn each_site<T: Send>(
    sites: Sites,
    years: &Years,
    counter: &Counter,
    job: &(dyn Fn(Observed<'_>, &mut Notes) -> Result<T> + Sync),
) -> Result<Vec<SiteReport<T>>> {
    in_parallel(sites, counter, |(name, data): (String, Result<SiteData>), keeping| {
        let title = data.as_ref().ok().and_then(SiteData::title).map(str::to_owned);
        let mut notes = Notes { site: name.clone(), ..Notes::new(keeping) };
        let outcome =
            data.and_then(|data| job(Observed::new(data, years, &mut notes)?, &mut notes));
        notes.forget_years(|year| !years.keeps(year));
        SiteReport::new(name, title, outcome, notes)
    })
}

/// `report` is also told what to keep of the site. It fails only if it is cancelled.
fn in_parallel<S: Send, T: Send>(
    sites: Vec<S>,
    counter: &Counter,
    report: impl Fn(S, Keeping) -> SiteReport<T> + Sync,
) -> Result<Vec<SiteReport<T>>> {
    let total = sites.len();
    let one = |(i, site): (usize, S)| {
        let report = report(site, counter.control.keeping(i));
        if let Err(error) = &report.outcome
            && error.kind() == ErrorKind::Cancelled
        {
            return Err(error.clone());
        }
        counter.step(total)?;
        Ok(report)
    };
    parallel::try_map(sites.into_iter().enumerate(), one)
}
