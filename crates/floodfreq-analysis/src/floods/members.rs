//! The sites of a region.

use floodfreq_core::Result;
use floodfreq_distributions::LMoments;
use floodfreq_estimators::Evidence;
use floodfreq_io::{SiteData, Table};
use floodfreq_regional::Site;

use super::{Observed, history};
use crate::checks;
use crate::plan::history::History;
use crate::plan::sampling::Sampling;
use crate::plan::years::Years;
use crate::report::{Floods, Notes};

/// One site of the file.
pub(crate) struct Member {
    pub(crate) name: String,
    /// Its part in the region, unless it has too few floods or a fault.
    pub(crate) site: Result<Site>,
    /// Its floods, unless it has a fault or L-moments alone.
    pub(crate) floods: Option<Floods>,
    pub(crate) notes: Notes,
}

/// A site of the annual maxima whose year is `wanted`, or of all if they have no year each.
pub(crate) fn of_maxima(name: &str, floods: &Floods, wanted: impl Fn(i32) -> bool) -> Result<Site> {
    let is_one_a_year = |years: &&[i32]| years.is_sorted_by(|a, b| a < b);
    let Some(years) = floods.years().filter(is_one_a_year) else {
        return Site::from_maxima(name, floods.values());
    };
    let dated = years.iter().copied().zip(floods.values().iter().copied());
    let (years, maxima): (Vec<i32>, Vec<f64>) = dated.filter(|&(year, _)| wanted(year)).unzip();
    Site::from_dated_maxima(name, &years, &maxima)
}

impl Member {
    /// Only a stated `history` is used, and not one that the file would suggest.
    pub(crate) fn new(
        name: String,
        data: Result<SiteData>,
        years: &Years,
        sampling: &Sampling,
        history: &History,
    ) -> Self {
        let mut notes = Notes::default();
        let floods = data.and_then(|data| {
            let site = Observed::new(data, years, &mut notes)?;
            let floods = match (history, sampling) {
                (History::OfFile, _) => super::gauged(site, sampling, &mut notes),
                (_, Sampling::Maxima(rule)) => {
                    history::with_maxima(site, rule, history, &mut notes)
                }
                (_, Sampling::Peaks(rule)) => history::with_peaks(site, rule, history, &mut notes),
            }?;
            notes.warn(floods.evidence().iter().flat_map(Evidence::warnings));
            notes.flag(checks::of_values(&floods));
            Ok(Floods { record: None, ..floods })
        });
        let site = match &floods {
            Ok(Floods { peaks: Some(peaks), .. }) => Site::from_peaks(&name, peaks),
            Ok(floods) => of_maxima(&name, floods, |_| true),
            Err(error) => Err(error.clone()),
        };
        Self { name, site, floods: floods.ok(), notes }
    }

    /// Whether a table has each site's L-moments, and not its floods.
    pub(crate) fn are_summarised_in(table: &Table) -> bool {
        table.has("t3") && table.has("t4")
    }

    /// From the columns n, mean, t, t3, t4 and perhaps t5.
    pub(crate) fn from_summaries(table: &Table, site_column: Option<&str>) -> Result<Vec<Self>> {
        let [counts, means, l_cvs] = ["n", "mean", "t"].map(|name| table.complete_numbers(name));
        let counts = counts?;
        let means = means?;
        let l_cvs = l_cvs?;
        let higher = ["t3", "t4", "t5"].into_iter().filter(|name| table.has(name));
        let higher = higher.map(|name| table.complete_numbers(name)).collect::<Result<Vec<_>>>()?;
        let member = |(row, name): (usize, String)| {
            let ratios: Vec<f64> = higher.iter().map(|column| column[row]).collect();
            let site = LMoments::new(means[row], means[row] * l_cvs[row], &ratios)
                .and_then(|l_moments| Site::from_l_moments(&name, counts[row] as usize, l_moments));
            Self { name, site, floods: None, notes: Notes::default() }
        };
        let names = table.text(site_column.unwrap_or(table.site_column()))?;
        Ok(names.into_iter().map(String::from).enumerate().map(member).collect())
    }
}
