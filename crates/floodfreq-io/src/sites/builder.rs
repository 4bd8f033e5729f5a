//! Gathering rows into sites.

use std::collections::HashMap;

use floodfreq_core::{Error, Result, Warning, ensure};
use floodfreq_series::Time;

use super::quantity::{self, Label};
use super::{Bound, Description, SiteData, SpecialPeak};

const MOST_VALUES: usize = 100_000_000;
const MOST_SITES: usize = 100_000;

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    /// NaN if it is missing.
    pub(crate) flow: f64,
    pub(crate) time: Option<Time>,
    pub(crate) year: Option<i32>,
    /// Whether it is missing only because the row is there for other sites.
    pub(crate) absent: bool,
}

/// What an agency's codes say of one value.
#[derive(Clone, Copy, Default)]
pub(crate) struct Remark {
    pub(crate) rejected: bool,
    pub(crate) historic: bool,
    /// Whether it is known to be affected by regulation or by a town.
    pub(crate) regulated: bool,
    pub(crate) highest_since: Option<i32>,
    pub(crate) bound: Option<Bound>,
    /// Whether its time and year only stand in for those that it lacks.
    pub(crate) undated: bool,
    /// A doubt that does not keep the value out, to follow "marked as".
    pub(crate) doubt: Option<&'static str>,
}

#[derive(Default)]
pub(super) struct Builder {
    pub(super) site: SiteData,
    /// How many values are missing, and the line of the first.
    pub(super) missing: Option<(usize, u64)>,
    pub(super) doubts: Vec<(&'static str, usize)>,
    /// For each value of an agency's list of peaks, whether it has no date.
    pub(super) undated: Vec<bool>,
    /// The years of the historic peaks that have no discharge.
    pub(super) unsized_years: Vec<i32>,
    /// The gauged peak that is known to be the highest for longest.
    pub(super) highest: Option<HighestSince>,
}

#[derive(Clone, Copy)]
pub(super) struct HighestSince {
    pub(super) value: f64,
    pub(super) year: i32,
    pub(super) since: i32,
}

/// The values of one quantity at one site.
struct Series {
    name: String,
    labels: Vec<Label>,
    builder: Result<Builder>,
}

/// The series of a file, in order of first appearance.
pub(crate) struct Sites {
    sites: Vec<Series>,
    /// By the name and the labels, each after a NUL.
    indices: HashMap<String, usize>,
    /// Whether a warning says which quantity was read. An agency's own codes need none.
    pub(crate) tells_of_choice: bool,
    count: usize,
    /// Those that concern the whole file.
    pub(crate) warnings: Vec<Warning>,
}

impl Sites {
    pub(crate) fn new(warnings: Vec<Warning>) -> Self {
        Self {
            sites: Vec::new(),
            indices: HashMap::new(),
            tells_of_choice: false,
            count: 0,
            warnings,
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.sites.is_empty()
    }

    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    /// The first and the last time of a series so far.
    pub(crate) fn ends(&self, index: usize) -> Option<(Time, Time)> {
        let times = &self.sites[index].builder.as_ref().ok()?.site.times;
        Some((*times.first()?, *times.last()?))
    }

    /// The index of a site's series with these labels, which is added if it is new.
    pub(crate) fn index(
        &mut self,
        name: &str,
        labels: Vec<Label>,
        describe: impl FnOnce() -> Description,
    ) -> Result<usize> {
        let key = labels
            .iter()
            .fold(name.to_owned(), |key, label| key + "\0" + &label.text.to_lowercase());
        if let Some(index) = self.position(&key) {
            return Ok(index);
        }
        ensure!(
            self.sites.len() < MOST_SITES,
            Format,
            "the file has more than the limit of 100,000 sites"
        );
        self.indices.insert(key, self.sites.len());
        let site = SiteData { description: describe(), ..SiteData::default() };
        self.sites.push(Series {
            name: name.to_owned(),
            labels,
            builder: Ok(Builder { site, ..Builder::default() }),
        });
        Ok(self.sites.len() - 1)
    }

    /// Keeps a site's first error.
    #[cold]
    pub(crate) fn fail(&mut self, index: usize, error: Error) {
        if self.sites[index].builder.is_ok() {
            self.sites[index].builder = Err(error);
        }
    }

    #[inline]
    pub(crate) fn push(
        &mut self,
        index: usize,
        entry: Entry,
        covariates: &[f64],
        line: u64,
    ) -> Result<()> {
        self.count += 1;
        ensure!(
            self.count <= MOST_VALUES,
            Format,
            "the file has more than the limit of 100 million values; split it by site"
        );
        let Ok(Builder { site, missing, .. }) = &mut self.sites[index].builder else {
            return Ok(());
        };
        if entry.flow.is_nan() {
            if !entry.absent {
                missing.get_or_insert((0, line)).0 += 1;
            }
            site.missing_times.extend(entry.time);
        } else {
            site.values.push(entry.flow);
            site.times.extend(entry.time);
            site.years.extend(entry.year);
            if !covariates.is_empty() {
                site.covariates.extend_from_slice(covariates);
            }
        }
        Ok(())
    }

    /// Adds a dated flow and nothing more, unless the site has failed or the limit is reached.
    #[inline(always)]
    pub(crate) fn push_quickly(
        &mut self,
        index: usize,
        time: Time,
        year: Option<i32>,
        flow: f64,
    ) -> bool {
        let (Ok(Builder { site, .. }), ..MOST_VALUES) =
            (&mut self.sites[index].builder, self.count)
        else {
            return false;
        };
        site.values.push(flow);
        site.times.push(time);
        site.years.extend(year);
        self.count += 1;
        true
    }

    pub(crate) fn push_with(
        &mut self,
        index: usize,
        mut entry: Entry,
        remark: Remark,
        covariates: &[f64],
        line: u64,
    ) -> Result<()> {
        let Remark { rejected, historic, regulated, highest_since, bound, doubt, undated } = remark;
        let year = entry.year.or(entry.time.map(Time::year)).unwrap_or_default();
        if let (Ok(builder), true) =
            (&mut self.sites[index].builder, entry.flow.is_nan() && historic && !undated)
        {
            builder.unsized_years.push(year);
        }
        if let (Ok(builder), false) = (&mut self.sites[index].builder, entry.flow.is_nan()) {
            builder.site.regulated_years.extend(regulated.then_some(year));
            if rejected || historic || bound.is_some() {
                builder.site.special.push(SpecialPeak {
                    value: entry.flow,
                    year,
                    rejected,
                    historic,
                    highest_since,
                    bound,
                });
                entry.flow = f64::NAN;
                entry.absent = true;
            } else if let Some(doubt) = doubt {
                match builder.doubts.iter_mut().find(|(known, _)| *known == doubt) {
                    Some((_, count)) => *count += 1,
                    None => builder.doubts.push((doubt, 1)),
                }
            }
        }
        if let (Ok(builder), false) = (&mut self.sites[index].builder, entry.flow.is_nan()) {
            builder.undated.extend(builder.site.description.is_list.then_some(undated));
            if let Some(since) =
                highest_since.filter(|&since| builder.highest.is_none_or(|own| since < own.since))
            {
                builder.highest = Some(HighestSince { value: entry.flow, year, since });
            }
        }
        self.push(index, entry, covariates, line)
    }

    /// Each site with one of its quantities: that which is `asked` for, or else the one that floods are of.
    pub(crate) fn finish(
        self,
        covariates: &[String],
        asked: Option<&str>,
    ) -> Vec<(String, Result<SiteData>)> {
        let mut sites: Vec<Vec<Series>> = Vec::new();
        let mut places: HashMap<String, usize> = HashMap::new();
        for series in self.sites {
            let place = if series.labels.is_empty() {
                sites.len()
            } else {
                *places.entry(series.name.clone()).or_insert(sites.len())
            };
            match sites.get_mut(place) {
                Some(site) => site.push(series),
                None => sites.push(vec![series]),
            }
        }
        let finish = |mut site: Vec<Series>| {
            let labels: Vec<&[Label]> = site.iter().map(|series| &series.labels[..]).collect();
            let place = match quantity::choose(&labels, asked.filter(|_| !labels[0].is_empty())) {
                Ok(place) => place,
                Err(error) => return (site.swap_remove(0).name, Err(error)),
            };
            let Series { name, labels, builder } = site.swap_remove(place);
            let mut warnings = self.warnings.clone();
            if !site.is_empty() && asked.is_none() && self.tells_of_choice {
                let others = || site.iter().flat_map(|series| &series.labels);
                let differs = |&(column, label): &(usize, &Label)| {
                    site.iter().any(|own| own.labels.get(column) != Some(label))
                };
                warnings.push(Warning::QuantityChosen {
                    chosen: quantity::list(
                        labels.iter().enumerate().filter(differs).map(|(_, label)| label),
                    ),
                    others: quantity::list(others().filter(|label| !labels.contains(label))),
                });
            }
            (name, builder.map(|builder| builder.finish(&warnings, covariates)))
        };
        sites.into_iter().map(finish).collect()
    }
}
