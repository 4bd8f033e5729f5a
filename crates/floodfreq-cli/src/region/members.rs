//! Reading the sites of a region.

use std::borrow::Cow;

use floodfreq::Result;
use floodfreq::distributions::LMoments;
use floodfreq::io::{self, Table};
use floodfreq::prelude::*;

use crate::descriptors::Descriptors;
use crate::floods::{PeakRule, annual_maxima};
use crate::input::Input;
use crate::notes::Notes;
use crate::sites::Sites;

/// One site of the file.
pub struct Member {
    pub name: String,
    /// Its part in the region, unless it has too few floods or a fault.
    pub site: Result<Site>,
    /// Its floods, unless it has a fault or L-moments alone.
    pub evidence: Option<Evidence>,
    pub notes: Notes,
}

pub fn read(
    input: &Input,
    sites: Result<Sites>,
    rule: Option<&PeakRule>,
    blocks: &Blocks,
    descriptors: &Descriptors,
) -> Result<Vec<Member>> {
    let mut members = match sites {
        Ok(sites) => {
            descriptors.check_units(&sites)?;
            sites.0.into_iter().map(|(name, site)| from_floods(name, site, rule, blocks)).collect()
        }
        Err(error) => {
            match Table::read(input.path()).ok().filter(|table| table.has("t3") && table.has("t4"))
            {
                Some(table) => from_summaries(&table, input.site_column())?,
                None => return Err(error),
            }
        }
    };
    for member in &mut members {
        member.site =
            member.site.clone().map(|site| site.with_descriptors(&descriptors.of(&member.name)));
    }
    Ok(members)
}

fn from_floods(
    name: String,
    site: Result<io::SiteData>,
    rule: Option<&PeakRule>,
    blocks: &Blocks,
) -> Member {
    let mut notes = Notes::default();
    notes.unit = site.as_ref().ok().and_then(io::SiteData::unit).map(str::to_owned);
    let read = site.and_then(|site| match rule {
        Some(rule) => {
            let peaks = rule.peaks_of_region(site, &mut notes)?;
            Ok((Site::from_peaks(&name, &peaks), Evidence::from_peaks(&peaks)?))
        }
        None => {
            let maxima = annual_maxima(site, blocks, &mut notes)?.values;
            Ok((Site::from_maxima(&name, &maxima), Evidence::from_maxima(&maxima)?))
        }
    });
    let (site, evidence) =
        read.map_or_else(|error| (Err(error), None), |(site, evidence)| (site, Some(evidence)));
    notes.warn(evidence.iter().flat_map(Evidence::warnings));
    Member { name, site, evidence, notes }
}

/// From the columns n, mean, t, t3, t4 and perhaps t5.
fn from_summaries(table: &Table, site_column: Option<&str>) -> Result<Vec<Member>> {
    let names = ["n", "mean", "t", "t3", "t4", "t5"]
        .into_iter()
        .filter(|&name| name != "t5" || table.has(name));
    let columns = names.map(|name| table.complete_numbers(name)).collect::<Result<Vec<_>>>()?;
    let member = |(i, name): (usize, Cow<'_, str>)| {
        let row: Vec<f64> = columns.iter().map(|column| column[i]).collect();
        let site = LMoments::new(row[1], row[1] * row[2], &row[3..])
            .and_then(|l| Site::from_l_moments(&*name, row[0] as usize, l));
        Member { name: name.into_owned(), site, evidence: None, notes: Notes::default() }
    };
    Ok(table
        .text(site_column.unwrap_or(table.site_column()))?
        .into_iter()
        .enumerate()
        .map(member)
        .collect())
}
