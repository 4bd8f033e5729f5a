//! `region` and `compare`.

use floodfreq_core::{Result, Warning, ensure};
use floodfreq_io::{Reader, Table};
use floodfreq_regional::{Region, Site};

use super::in_parallel;
use crate::fit::compare::{self, Network};
use crate::fit::region::{self, Regional};
use crate::floods::members::Member;
use crate::plan::contents::Contents;
use crate::plan::recorder::Recorder;
use crate::plan::regions::{ComparePlan, RegionPlan};
use crate::plan::sampling::Sampling;
use crate::report::{CompareReport, Compared, Layout, Notes, RegionReport, Report, SiteReport};
use crate::{CompareOptions, Input, RegionOptions, checks};

impl RegionOptions {
    /// Tests the sites of the input as a region, and estimates each of them, or the target. The file may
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
        let region = region_of(&mut members, &plan)?;
        let mut notes = Notes::default();
        notes.warn(region.warnings());
        let summary = region::summarise(&region, &plan, &mut notes)?;
        let regional = Regional::new(&region, &plan, &mut notes);
        let wanted = wanted_sites(members, &plan, &mut notes)?;

        let estimator = regional.estimator()?;
        let sites = in_parallel(wanted, &self.control, |(name, member), keeps| {
            let fitted = estimator(&name, member.as_ref());
            let (floods, notes) =
                member.map(|member| (member.floods, member.notes)).unwrap_or_default();
            let mut notes = Notes { keeps, ..notes };
            notes.warnings.forget_years(|year| !plan.years.keeps(year));
            notes.flag(floods.iter().flat_map(checks::of_data));
            let outcome =
                fitted.and_then(|fitted| fitted.estimate(floods, &plan.levels, &mut notes));
            SiteReport::new(name, None, outcome, notes)
        })?;
        Ok(Report::new(summary, sites, settings.finish(), Layout::REGION).after(notes.warnings))
    }

    fn plan_and_members(&self, input: Input) -> Result<(RegionPlan, Recorder, Vec<Member>)> {
        let site_column = input.reader().site_column().map(str::to_owned);
        let site_column = site_column.as_deref();
        let path = input.path().map(ToOwned::to_owned);
        let (mut settings, sites) =
            Recorder::reading(self.listed(), input, Reader::with_many_sites);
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
        let member = |(name, data)| Member::new(name, data, &plan.years, &plan.sampling);
        let members = match summarised {
            Some(members) => members,
            None => sites?.into_iter().map(member).collect(),
        };
        Ok((plan, settings, members))
    }
}

/// Gives the members their descriptors, and makes a region of those that can be used.
fn region_of(members: &mut [Member], plan: &RegionPlan) -> Result<Region> {
    for Member { name, site, .. } in members.iter_mut() {
        *site = site.clone().map(|site| site.with_descriptors(&plan.descriptors.of(name)));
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
    let named = |member: Member| (member.name.clone(), Some(member));
    let Some(target) = &plan.target else { return Ok(members.into_iter().map(named).collect()) };
    let (mut own, others): (Vec<_>, Vec<_>) =
        members.into_iter().partition(|member| member.name == *target);
    for Member { name, site, notes: own, .. } in others {
        notes.warn(own.findings.at(&name));
        notes.warn(
            site.err().map(|error| Warning::SiteLeftOut { site: name, reason: error.to_string() }),
        );
    }
    ensure!(
        !own.is_empty() || !plan.descriptors.complete(target).is_empty(),
        InvalidData,
        "the target {target} has neither floods nor descriptors"
    );
    Ok(vec![(target.clone(), own.pop())])
}

impl CompareOptions {
    /// Scores the methods on the sites of the input.
    ///
    /// # Errors
    ///
    /// As for [`FitOptions::run`](crate::FitOptions::run), and `TooFewValues` if no site is long enough.
    pub fn run(&self, input: impl Into<Input>) -> Result<CompareReport> {
        self.run_on(input.into())
    }

    fn run_on(&self, input: Input) -> Result<CompareReport> {
        let site_column = input.reader().site_column().map(str::to_owned);
        let (mut settings, sites) =
            Recorder::reading(self.listed(), input, Reader::with_many_sites);
        let plan =
            ComparePlan::new(self, site_column.as_deref(), Contents::of(&sites), &mut settings)?;

        let sampling = Sampling::Maxima(plan.maxima.clone());
        let (mut network, mut notes) = (Network::default(), Notes::default());
        let (mut unread, mut undescribed) = (Vec::new(), Vec::new());
        for (name, data) in sites? {
            let mut member = Member::new(name, data, &plan.years, &sampling);
            let name = member.name;
            match (member.floods, member.site) {
                (None, Err(fault)) => unread.push((name, fault)),
                // Every method is scored on the same sites.
                _ if plan.descriptors.lacks_any(&name) => undescribed.push(name),
                (floods, site) => {
                    member.notes.warnings.forget_years(|year| !plan.years.keeps(year));
                    notes.warn(member.notes.take_warnings().at(&name));
                    let described = |site: Site| site.with_descriptors(&plan.descriptors.of(&name));
                    network.sites.push(site.ok().map(described));
                    network.maxima.push(floods.map(|floods| floods.values).unwrap_or_default());
                    network.names.push(name);
                }
            }
        }
        notes.warn(
            (!undescribed.is_empty()).then_some(Warning::MissingDescriptors { sites: undescribed }),
        );

        let summary = Compared {
            calibration_years: plan.calibration_years,
            descriptors: plan.descriptors.names.clone(),
            periods: plan.periods.clone(),
            methods: compare::scores(&network, &plan, &self.control.progress)?,
            sites: network.names,
        };
        let inner_warnings = summary.warnings_of_methods();
        let report = Report::new(summary, Vec::new(), settings.finish(), Layout::COMPARISON);
        Ok(Report { inner_warnings, unread_sites: Some(unread), ..report.after(notes.warnings) })
    }
}
