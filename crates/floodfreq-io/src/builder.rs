//! Gathering rows into sites.

use std::collections::HashMap;

use floodfreq_core::{Error, Result, Warning, ensure};
use floodfreq_series::{Coverage, Time, WaterYear};

use crate::{Bound, SiteData, SpecialPeak};

const MOST_VALUES: usize = 100_000_000;
const MOST_SITES: usize = 100_000;

/// What a file says of a site as a whole.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Description {
    pub(crate) title: Option<String>,
    pub(crate) unit: Option<&'static str>,
    pub(crate) water_year: Option<WaterYear>,
    /// Whether the format is one of floods, however close their dates.
    pub(crate) is_list: bool,
    /// The threshold of a file of peaks, and the time that was observed.
    pub(crate) peaks: Option<(f64, Coverage)>,
    /// The same, where only the number of years is known.
    pub(crate) listed_peaks: Option<(f64, f64)>,
}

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
    pub(crate) highest_since: Option<i32>,
    pub(crate) bound: Option<Bound>,
    /// A doubt that does not keep the value out, to follow "marked as".
    pub(crate) doubt: Option<&'static str>,
}

#[derive(Default)]
struct Builder {
    site: SiteData,
    missing: Option<(usize, u64)>,
    doubts: Vec<(&'static str, usize)>,
}

/// The sites of a file, in order of first appearance.
pub(crate) struct Sites {
    sites: Vec<(String, Result<Builder>)>,
    indices: HashMap<String, usize>,
    count: usize,
    /// Those that concern the whole file.
    pub(crate) warnings: Vec<Warning>,
}

impl Sites {
    pub(crate) fn new(warnings: Vec<Warning>) -> Self {
        Self { sites: Vec::new(), indices: HashMap::new(), count: 0, warnings }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.sites.is_empty()
    }

    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    /// The index of a site, which is added if it is new.
    pub(crate) fn index(
        &mut self,
        name: &str,
        describe: impl FnOnce() -> Description,
    ) -> Result<usize> {
        if let Some(index) = self.position(name) {
            return Ok(index);
        }
        ensure!(
            self.sites.len() < MOST_SITES,
            Format,
            "the file has more than the limit of 100,000 sites"
        );
        self.indices.insert(name.to_owned(), self.sites.len());
        let site = SiteData { description: describe(), ..SiteData::default() };
        self.sites.push((name.to_owned(), Ok(Builder { site, ..Builder::default() })));
        Ok(self.sites.len() - 1)
    }

    /// Keeps a site's first error.
    #[cold]
    pub(crate) fn fail(&mut self, index: usize, error: Error) {
        if self.sites[index].1.is_ok() {
            self.sites[index].1 = Err(error);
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
        let Ok(Builder { site, missing, .. }) = &mut self.sites[index].1 else { return Ok(()) };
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
    pub(crate) fn push_quickly(&mut self, index: usize, time: Time, flow: f64) -> bool {
        let (Ok(Builder { site, .. }), ..MOST_VALUES) = (&mut self.sites[index].1, self.count)
        else {
            return false;
        };
        site.values.push(flow);
        site.times.push(time);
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
        let Remark { rejected, historic, highest_since, bound, doubt } = remark;
        if let (Ok(builder), false) = (&mut self.sites[index].1, entry.flow.is_nan()) {
            if rejected || historic || bound.is_some() {
                let year = entry.year.or(entry.time.map(Time::year)).unwrap_or_default();
                builder.site.special.push(SpecialPeak {
                    value: entry.flow,
                    year,
                    rejected,
                    historic,
                    highest_since,
                    bound,
                });
                (entry.flow, entry.absent) = (f64::NAN, true);
            } else if let Some(doubt) = doubt {
                match builder.doubts.iter_mut().find(|(known, _)| *known == doubt) {
                    Some((_, count)) => *count += 1,
                    None => builder.doubts.push((doubt, 1)),
                }
            }
        }
        self.push(index, entry, covariates, line)
    }

    pub(crate) fn finish(self, covariates: &[String]) -> Vec<(String, Result<SiteData>)> {
        let finish = |(name, builder): (String, Result<Builder>)| {
            (name, builder.map(|builder| builder.finish(&self.warnings, covariates)))
        };
        self.sites.into_iter().map(finish).collect()
    }
}

impl Builder {
    fn finish(self, of_file: &[Warning], covariates: &[String]) -> SiteData {
        let mut site = SiteData { covariate_names: covariates.to_vec(), ..self.site };
        let years = |test: fn(&SpecialPeak) -> bool| {
            let mut years: Vec<i32> =
                site.special.iter().filter(|peak| test(peak)).map(|peak| peak.year).collect();
            years.dedup();
            (!years.is_empty()).then_some(years)
        };
        let own = [
            self.missing.map(|(count, first_line)| Warning::MissingValues { count, first_line }),
            years(|peak| peak.rejected).map(|years| Warning::RejectedValues { years }),
            years(|peak| !peak.rejected && peak.historic)
                .map(|years| Warning::HistoricPeaksSetAside { years }),
            years(|peak| !peak.rejected && !peak.historic)
                .map(|years| Warning::BoundsSetAside { years }),
        ];
        let doubts = self
            .doubts
            .into_iter()
            .map(|(doubt, count)| Warning::DoubtfulValues { count, doubt: doubt.to_owned() });
        let all = of_file.iter().cloned().chain(own.into_iter().flatten()).chain(doubts);
        (site.ignored_options, site.warnings) =
            all.partition(|warning| matches!(warning, Warning::OptionIgnored { .. }));
        site.continuous = !site.description.is_list && is_continuous(&site.times);
        if site.continuous || site.years.len() != site.values.len() {
            site.years = Vec::new();
        }
        if !site.continuous {
            // With no column of years, take the kind of year that suits the dates best.
            let kinds = (1..=12).filter_map(|month| WaterYear::starting_in(month).ok());
            let by_dates =
                kinds.map(|kind| repeated(site.times.iter().map(|&time| kind.of(time)).collect()));
            site.repeated_years = if site.years.is_empty() {
                by_dates.min_by_key(Vec::len).unwrap_or_default()
            } else {
                repeated(site.years.clone())
            };
        }
        site
    }
}

fn is_continuous(times: &[Time]) -> bool {
    let mut first = times[..times.len().min(20_000)].to_vec();
    first.sort_unstable();
    first.dedup();
    let mut steps: Vec<f64> = first.windows(2).map(|pair| pair[1].days_since(pair[0])).collect();
    steps.sort_unstable_by(f64::total_cmp);
    let [Some(&short), Some(&median), Some(&long)] =
        [1, 2, 3].map(|i| steps.get(i * steps.len() / 4))
    else {
        return false;
    };
    // Peaks can come within a month of each other too, but days apart and at random.
    median <= 31.0 && (short <= 2.0 || long <= 2.0 * short)
}

fn repeated(mut years: Vec<i32>) -> Vec<i32> {
    years.sort_unstable();
    years.chunk_by(|a, b| a == b).filter(|same| same.len() > 1).map(|same| same[0]).collect()
}
