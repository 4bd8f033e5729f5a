//! A site's annual maxima.

use floodfreq_core::{Result, Warning, ensure};
use floodfreq_io::SiteData;
use floodfreq_numerics::private::order::Order;
use floodfreq_series::{Record, WaterYear};

use super::Observed;
use crate::checks::incomplete_year::{self, Reviewed};
use crate::checks::independence;
use crate::plan::sampling::MaximaRule;
use crate::report::{Floods, Notes};

/// The site's own values, or the maxima of its continuous record.
pub(crate) fn annual_maxima(
    site: Observed<'_>,
    maxima: &MaximaRule,
    notes: &mut Notes,
) -> Result<Floods> {
    ensure!(
        site.data.threshold_and_years().is_none(),
        InvalidData,
        "the file holds peaks over a threshold, not annual maxima"
    );
    if site.data.is_continuous() {
        let agencys = site.data.water_year().map(WaterYear::first_month);
        let differs = agencys
            .filter(|&month| !site.years.is_chosen && month != site.years.kind.first_month());
        notes.flag(differs.map(|first_month| Warning::YearDiffers { first_month }));
        let record = site.record(notes)?;
        let floods = maxima_of(&record, maxima, notes)?;
        return Ok(Floods { record: Some(record), ..floods });
    }
    notes.warn(site.data.warnings_as_maxima());
    independence::admit(&site.data, site.years.as_given, notes)?;
    Ok(in_order(&site.data))
}

pub(crate) fn maxima_of(record: &Record, rule: &MaximaRule, notes: &mut Notes) -> Result<Floods> {
    let complete = rule.blocks.maxima(record)?;
    let Reviewed { all, counted, warnings } =
        incomplete_year::review(record, &rule.blocks, complete, rule.keeps_large_floods)?;
    notes.warn(warnings);
    Ok(Floods {
        values: pick(all.values(), &counted),
        years: Some(pick(all.years(), &counted)),
        times: Some(pick(all.times(), &counted)),
        has_dates: true,
        ..Floods::none()
    })
}

/// Every value of a list, in order of time.
pub(crate) fn in_order(site: &SiteData) -> Floods {
    of_rows(site, 0..site.values().len(), site.years())
}

/// Some values of a list, in order of time. `years` are those of the whole list.
pub(super) fn of_rows(
    site: &SiteData,
    rows: impl Iterator<Item = usize>,
    years: Option<Vec<i32>>,
) -> Floods {
    let mut rows: Vec<usize> = rows.collect();
    if let Some(times) = site.times().filter(|times| !times.is_sorted()) {
        rows.order_by_key(|&row| times[row]);
    }
    Floods {
        values: pick(site.values(), &rows),
        years: years.map(|years| pick(&years, &rows)),
        times: site.times().map(|times| pick(times, &rows)),
        has_dates: site.dates().is_some(),
        rows,
        ..Floods::none()
    }
}

fn pick<T: Copy>(all: &[T], places: &[usize]) -> Vec<T> {
    places.iter().map(|&place| all[place]).collect()
}
