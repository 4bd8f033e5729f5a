//! `region`.

use std::collections::HashSet;

use floodfreq_core::{Result, Warning, ensure};
use floodfreq_io::{Reader, Table};
use floodfreq_numerics::private::order::Order;
use floodfreq_regional::Region;

use super::in_parallel;
use crate::checks::catchment;
use crate::fit::clusters::Partition;
use crate::fit::region::{Regional, SiteEstimator};
use crate::floods::members::Member;
use crate::plan::contents::Contents;
use crate::plan::history::History;
use crate::plan::recorder::Recorder;
use crate::plan::region::RegionPlan;
use crate::report::{Cluster, Layout, Notes, RegionReport, Report, SiteReport};
use crate::{Input, RegionOptions, checks, floods};

impl RegionOptions {
    /// Tests the sites of the input as a region, and estimates each of them, or the targets. The file may
    /// also have just the columns `n`, `mean`, `t`, `t3` and `t4`, with a row for each site.
    ///
    /// # Errors
    ///
    /// As for [`FitOptions::run`](crate::FitOptions::run), and those of the region's tests.
    pub fn run(&self, input: impl Into<Input>) -> Result<RegionReport> {
        self.run_on(input.into())
    }

    fn run_on(&self, input: Input) -> Result<RegionReport> {
        let (plan, settings, mut members) = self.plan_and_members(input)?;
        if let Some(table) = &plan.realisations {
            let target = members.iter_mut().find(|member| plan.lone_target() == Some(&member.name));
            if let Some(floods) = target.and_then(|member| member.floods.as_mut()) {
                floods::add_realisations(floods, table)?;
            }
        }
        let region = region_of(&mut members, &plan)?;
        let mut notes = Notes::default();
        notes.warn(region.warnings());
        for site in plan.pooling.added.iter().chain(&plan.pooling.dropped) {
            region
                .site(site)
                .map_err(|error| error.with_context("a pooling group cannot be edited"))?;
        }
        let cut = |clusters| Partition::new(&region, &members, clusters, &plan);
        let partition = plan.clusters.map(cut).transpose()?;
        // What is odd about all the sites together does not touch the regions that they are cut into.
        let of_whole = if partition.is_some() { &mut notes.aside() } else { &mut notes };
        let whole = Regional::new(&region, &plan, of_whole)?;
        let mut summary = whole.summarise(of_whole)?;
        notes.warn(whole.idle_edits().into_iter().filter(|_| partition.is_none()));
        let regions = partition.iter().flat_map(|partition| &partition.regions);
        let part = |(region, number)| part(region, number, &plan, &mut summary.regions, &mut notes);
        let parts = regions.zip(1..).map(part).collect::<Result<Vec<_>>>()?;
        let wanted = wanted_sites(members, &plan, &mut notes)?;

        let estimator = match &partition {
            Some(partition) => in_own_region(partition, &parts),
            None => whole.estimator()?,
        };
        let sites = in_parallel(wanted, &self.control.counter(), |(name, mut member), keeping| {
            let notes = member.as_mut().map(|member| std::mem::take(&mut member.notes));
            let mut notes = Notes { keeping, ..notes.unwrap_or_default() };
            let admitted = match member {
                Some(_) => Ok(()),
                None => catchment::admit(&name, &plan.descriptors, &region),
            };
            let fitted = admitted.and_then(|()| estimator(&name, member.as_ref(), &mut notes));
            let floods = member.and_then(|member| member.floods);
            notes.forget_years(|year| !plan.years.keeps(year));
            notes.flag(floods.iter().flat_map(checks::of_data));
            let outcome =
                fitted.and_then(|fitted| fitted.estimate(floods, &plan.levels, &mut notes));
            notes.reword(|warning| catchment::named(warning, &plan.descriptors));
            SiteReport::new(name, None, outcome, notes)
        })?;
        Ok(Report::new(summary, sites, settings.finish(), Layout::REGION).after(notes.warnings))
    }

    fn plan_and_members(&self, input: Input) -> Result<(RegionPlan, Recorder, Vec<Member>)> {
        let site_column = input.reader().site_column().map(str::to_owned);
        let site_column = site_column.as_deref();
        let path = input.path().map(ToOwned::to_owned);
        let (mut settings, sites) =
            Recorder::reading(self.listed(), &self.control, input, Reader::with_many_sites);
        let table = path.filter(|_| sites.is_err()).and_then(|path| Table::read(path).ok());
        let table = table.filter(Member::are_summarised_in);
        let summarised =
            table.map(|table| Member::from_summaries(&table, site_column)).transpose()?;

        let names: Option<Vec<&str>> = summarised
            .as_ref()
            .map(|members| members.iter().map(|own| own.name.as_str()).collect());
        let plan = RegionPlan::new(
            self,
            site_column,
            names.as_deref(),
            Contents::of(&sites),
            &mut settings,
        )?;
        let member = |(name, data): (String, _)| {
            let is_target = plan.lone_target() == Some(&name);
            let history = if is_target { &plan.history } else { &History::OfFile };
            Member::new(name, data, &plan.years, &plan.sampling, history)
        };
        let members = match summarised {
            Some(members) => members,
            None => sites?.into_iter().map(member).collect(),
        };
        Ok((plan, settings, members))
    }
}

/// One of several regions, whose tests join the `clusters`.
fn part<'a>(
    region: &'a Region,
    number: usize,
    plan: &'a RegionPlan,
    clusters: &mut Vec<Cluster>,
    notes: &mut Notes,
) -> Result<Regional<'a>> {
    let mut own = notes.aside();
    let regional = Regional::new(region, plan, &mut own)?;
    let likeness = regional.summarise(&mut own)?.likeness;
    let members = region.sites().iter().map(|site| site.name().to_owned()).collect();
    clusters.push(Cluster { region: number, members, likeness, sites: region.clone() });
    notes.warn(own.take_warnings().at(&format!("region {number}")));
    Ok(regional)
}

/// A region that cannot be estimated fails only its own sites.
fn in_own_region<'a>(partition: &'a Partition<'a>, parts: &'a [Regional<'a>]) -> SiteEstimator<'a> {
    let estimators: Vec<Result<SiteEstimator<'a>>> =
        parts.iter().map(Regional::estimator).collect();
    Box::new(move |name, member, notes| {
        member.map(|member| member.site.clone()).transpose()?;
        let place = partition.region_of(name)?;
        let estimator = estimators[place].as_ref().map_err(Clone::clone);
        let fitted = estimator.and_then(|estimator| estimator(name, member, notes));
        let mut fitted =
            fitted.map_err(|error| error.with_context(format_args!("region {}", place + 1)))?;
        fitted.details.region = Some(place + 1);
        fitted.details.seasonality = partition.season_of(name);
        Ok(fitted)
    })
}

/// Gives the members their descriptors, and makes a region of those that can be used.
fn region_of(members: &mut [Member], plan: &RegionPlan) -> Result<Region> {
    for Member { site, .. } in members.iter_mut() {
        *site = site.clone().map(|site| plan.descriptors.describe(site));
    }
    let usable = members.iter().filter_map(|member| member.site.clone().ok());
    Region::new(usable).map_err(|error| match members {
        [Member { name, site: Err(cause), .. }, ..] => {
            cause.clone().with_context(format_args!("no site can be used; {name}"))
        }
        _ => error,
    })
}

/// The sites to estimate, each with its part of the file unless it is ungauged.
fn wanted_sites(
    members: Vec<Member>,
    plan: &RegionPlan,
    notes: &mut Notes,
) -> Result<Vec<(String, Option<Member>)>> {
    let mut named: HashSet<String> = members.iter().map(|member| member.name.clone()).collect();
    let is_wanted =
        |member: &Member| plan.targets.is_empty() || plan.targets.contains(&member.name);
    let (gauged, others): (Vec<_>, Vec<_>) = members.into_iter().partition(is_wanted);
    for Member { name, site, notes: own, .. } in others {
        notes.warn(own.findings.at(&name));
        notes.warn(
            site.err().map(|error| Warning::SiteLeftOut { site: name, reason: error.to_string() }),
        );
    }
    let mut wanted: Vec<_> = gauged.into_iter().map(|own| (own.name.clone(), Some(own))).collect();
    for target in plan.targets.iter().filter(|&target| named.insert(target.clone())) {
        let descriptors = &plan.descriptors;
        ensure!(
            descriptors.has(target),
            InvalidData,
            "the target {target} has neither floods nor descriptors"
        );
        let lacking = descriptors.lacking(target);
        ensure!(
            lacking.is_empty() || plan.needs_a_network(),
            InvalidData,
            "the target {target} has no floods, and no usable {}; fill that in, or leave it out of --descriptors",
            lacking.join(" or ")
        );
        wanted.push((target.clone(), None));
    }
    wanted.order_by_key(|(name, _)| plan.targets.iter().position(|target| target == name));
    let ungauged =
        plan.descriptors.sites.iter().filter(|&site| plan.with_ungauged && !named.contains(site));
    wanted.extend(ungauged.map(|site| (site.clone(), None)));
    Ok(wanted)
}
