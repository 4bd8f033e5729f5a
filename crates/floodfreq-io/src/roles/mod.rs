//! Which column holds what.

mod flow;
mod keys;
mod time;

use floodfreq_core::Result;

pub(crate) use self::time::TimeColumns;
use crate::layout::Layout;
use crate::layout::names::{self, SITES};
use crate::options::Reader;
use crate::text::Source;

#[derive(Debug)]
pub(crate) struct Roles {
    /// One, or one for each site.
    pub(crate) flows: Vec<usize>,
    pub(crate) each_is_a_site: bool,
    /// The column that names the site, or that looks as if it did.
    pub(crate) site: Option<usize>,
    /// Whether each value of that column is a site. If not, a second one is an error that asks.
    pub(crate) by_site: bool,
    /// Those that say what a row measures.
    pub(crate) quantities: Vec<usize>,
    /// Those that have no role so far, but would have one if the times started again under another word.
    pub(crate) watched: Vec<usize>,
    pub(crate) time: TimeColumns,
    pub(crate) covariates: Vec<usize>,
}

impl Roles {
    /// `quantities` are a format's own columns of that kind. With none given, they are looked for.
    pub(crate) fn choose(
        layout: &Layout,
        source: Option<&Source<'_>>,
        options: &Reader,
        quantities: Option<&[usize]>,
    ) -> Result<Self> {
        let header = &layout.header;
        let named =
            |name: &Option<String>| name.as_deref().map(|name| layout.find(name)).transpose();
        let flow = options.column.as_deref().map(|name| layout.find_values(name)).transpose()?;
        let chosen_site = named(&options.site_column)?;
        let like_site = chosen_site
            .or_else(|| names::position(header, &SITES).filter(|&column| Some(column) != flow));
        let time = TimeColumns::choose(
            layout,
            named(&options.time_column)?,
            [flow, like_site],
            options.date_order,
        )?;
        let covariate = |name: &String| {
            layout.find(name).or_else(|error| {
                time.main.filter(|_| ["year", "time"].contains(&name.as_str())).ok_or(error)
            })
        };
        let covariates = options.covariates.iter().map(covariate).collect::<Result<Vec<_>>>()?;

        let taken =
            [time.all(), covariates.clone(), flow.into_iter().chain(like_site).collect()].concat();
        let mut free: Vec<usize> =
            (0..header.len()).filter(|column| !taken.contains(column)).collect();
        let is_agencys = quantities.is_some();
        let mut quantities =
            quantities.map_or_else(|| keys::quantities(layout, &free, &time), <[usize]>::to_vec);
        quantities.retain(|column| free.contains(column));
        free.retain(|column| !quantities.contains(column));

        let named_site =
            chosen_site.or(like_site.filter(|&column| !keys::is_row_key(layout, column, &time)));
        let looks_for_site = named_site.is_none() && !is_agencys && !options.site_in_each_column;
        let found_site = looks_for_site
            .then(|| keys::site_by_content(layout, &free, &time, &quantities))
            .flatten();
        free.retain(|&column| Some(column) != found_site);
        let site = named_site.or(found_site);

        let flow::Flows { columns: flows, each_is_a_site } = match flow {
            Some(flow) => flow::Flows { columns: vec![flow], each_is_a_site: false },
            None => flow::Choice {
                layout,
                source,
                free: &free,
                time: time.main,
                has_site_column: site.is_some(),
                expects_many_sites: options.many_sites,
                each_is_a_site: options.site_in_each_column,
            }
            .make()?,
        };
        let site = site.filter(|_| !each_is_a_site);
        // A column with no name can be chosen only by its number, so it is not asked about.
        let by_site = site.is_some_and(|column| {
            chosen_site.is_some() || options.many_sites || header[column].is_empty()
        });
        free.retain(|column| !flows.contains(column));
        let watched = if is_agencys || time.main.is_none() {
            Vec::new()
        } else {
            keys::watched(layout, &free)
        };
        Ok(Self { flows, each_is_a_site, site, by_site, quantities, watched, time, covariates })
    }
}
