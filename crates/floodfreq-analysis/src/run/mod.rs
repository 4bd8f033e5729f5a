//! Each analysis from end to end: options to a plan, then for each site floods, a fit and a report.

mod compare;
mod fit;
mod records;
mod region;
mod studies;

use std::sync::atomic::{AtomicUsize, Ordering};

use floodfreq_core::{ErrorKind, Result};
use floodfreq_io::SiteData;
use floodfreq_numerics::private::parallel;

pub use self::studies::merge_studies;
use crate::floods::Observed;
use crate::input::Sites;
use crate::options::Control;
use crate::plan::years::Years;
use crate::report::{Keeping, Notes, SiteReport};

/// Runs `job` on every site of a file, in the years that count.
fn each_site<T: Send>(
    sites: Sites,
    years: &Years,
    control: &Control,
    job: &(dyn Fn(Observed<'_>, &mut Notes) -> Result<T> + Sync),
) -> Result<Vec<SiteReport<T>>> {
    in_parallel(sites, control, |(name, data): (String, Result<SiteData>), keeping| {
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
    control: &Control,
    report: impl Fn(S, Keeping) -> SiteReport<T> + Sync,
) -> Result<Vec<SiteReport<T>>> {
    let (done, total) = (AtomicUsize::new(0), sites.len());
    let one = |(i, site): (usize, S)| {
        let report = report(site, control.keeping(i));
        if let Err(error) = &report.outcome
            && error.kind() == ErrorKind::Cancelled
        {
            return Err(error.clone());
        }
        control.progress.report(done.fetch_add(1, Ordering::Relaxed) + 1, total)?;
        Ok(report)
    };
    parallel::try_map(sites.into_iter().enumerate(), one)
}
