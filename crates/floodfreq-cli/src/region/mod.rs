//! `floodfreq region`.

mod estimate;
mod members;

use std::collections::HashMap;

use floodfreq::io::Reader;
use floodfreq::plot::{self, Figure};
use floodfreq::prelude::*;
use floodfreq::regional::IndexStatistic;
use floodfreq::{Result, Warning};
use rayon::prelude::*;
use serde_json::{Value, json};

pub use self::estimate::Method;
use self::estimate::{Job, estimator};
use self::members::Member;
use crate::descriptors::DescriptorOptions;
use crate::failure::{Failure, invalid, require, usage};
use crate::fit::choices::{Family, for_family, name_of};
use crate::floods::{PeakOptions, YearOptions};
use crate::input::Input;
use crate::levels::LevelOptions;
use crate::notes::{Detail, Notes};
use crate::progress;
use crate::report::{Report, merged, warning_list};
use crate::sites::{self, Entry};

#[derive(clap::Args)]
pub struct Options {
    /// The estimator
    #[arg(long, value_enum, default_value = "index-flood")]
    method: Method,

    /// Estimate this site alone. One that is only in --sites is taken as ungauged
    #[arg(long, value_name = "SITE")]
    target: Option<String>,

    /// The family of the index flood's growth curve [default: gev, or gpd over a threshold]
    #[arg(long, value_enum)]
    distribution: Option<Family>,

    /// Take the median as the index flood, and not the mean
    #[arg(long)]
    median_index: bool,

    /// The correlation between sites, which widens the index flood's intervals
    #[arg(long, value_name = "R", default_value_t = 0.0)]
    correlation: f64,

    /// The number of regions simulated for H, Z and the index flood's intervals
    #[arg(long, value_name = "N", default_value_t = 500, value_parser = clap::value_parser!(u32).range(20..=1_000_000))]
    simulations: u32,

    /// The effective number of posterior draws to reach at each site
    #[arg(long, value_name = "N", default_value_t = 4000, value_parser = clap::value_parser!(u32).range(100..=5_000_000))]
    effective_draws: u32,

    /// The seed of the random numbers
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    catchments: DescriptorOptions,
    #[command(flatten)]
    levels: LevelOptions,
    #[command(flatten)]
    years: YearOptions,
    #[command(flatten)]
    peaks: PeakOptions,
}

impl Options {
    pub fn run(&self, detail: Detail) -> Result<Report, Failure> {
        let sites = self.input.read_with(Reader::new().with_many_sites());
        let (rule, levels) = (self.peaks.rule(&sites)?, self.levels.checked()?);
        require(
            rule.is_some() || matches!(self.method, Method::IndexFlood | Method::Pooled),
            "bay and rev are for peaks, so they need --threshold or --events-per-year; for annual maxima use pooled",
        )?;
        let usual = if rule.is_some() { Family::Gpd } else { Family::Gev };
        let family = self.distribution.unwrap_or(usual);
        require(family != Family::Gradex, "GRADEX is for one site: use fit")?;
        let plain = family == usual && !self.median_index && self.correlation == 0.0;
        require(
            plain || self.method == Method::IndexFlood,
            "--distribution, --median-index and --correlation are for --method index-flood",
        )?;
        require((0.0..1.0).contains(&self.correlation), "--correlation is from 0 to below 1")?;

        let descriptors = self.catchments.read(self.input.site_column())?;
        let mut members =
            members::read(&self.input, sites, rule.as_ref(), &self.years.blocks()?, &descriptors)?;
        let region = Region::new(members.iter().filter_map(|member| member.site.clone().ok()))
            .map_err(|error| match &members[..] {
                [Member { name, site: Err(cause), .. }, ..] => {
                    cause.clone().with_context(format_args!("no site can be used; {name}"))
                }
                _ => error,
            })?;
        let job = Job {
            method: self.method,
            region: &region,
            descriptors: &descriptors,
            statistic: if self.median_index {
                IndexStatistic::Median
            } else {
                IndexStatistic::Mean
            },
            correlation: self.correlation,
            station_years: self.catchments.station_years,
            replicates: usage(Replicates::new(self.simulations as usize))?.with_seed(self.seed),
            sampler: Sampler::new()
                .with_seed(self.seed)
                .with_effective_draws(self.effective_draws as usize),
        };
        let mut notes = Notes::new(detail);
        notes.warn(region.warnings());
        notes.draw(Detail::Main, |_| {
            Ok([
                plot::l_moment_ratios(&region),
                for_family!(family, growth_curve)(&region, &name_of(family))?,
            ])
        });
        let summary = describe(&region, &job.replicates, &mut notes)?;
        let discordancy = notes.optional("discordancy", region.discordancy()).unwrap_or_default();
        let discordancy: HashMap<&str, f64> =
            region.sites().iter().map(|site| site.name()).zip(discordancy).collect();
        if let Some(target) = &self.target {
            notes.warn(members.iter().filter(|member| member.name != *target).filter_map(left_out));
            members.retain(|member| member.name == *target);
            if members.is_empty() && descriptors.complete(target).is_empty() {
                return Err(invalid(format!(
                    "the target {target} has neither floods nor descriptors"
                ))
                .into());
            }
        }

        let estimate = for_family!(family, estimator)(&job)?;
        let entry = |name: &str, member: Option<&Member>| {
            // Every site's curve would crowd the page.
            Entry::new(
                name,
                None,
                if self.target.is_some() { detail } else { Detail::Nothing },
                |notes| {
                    if let Some(member) = member {
                        notes.warn(&member.notes.warnings);
                        (notes.unit, notes.floods) =
                            (member.notes.unit.clone(), member.evidence.clone());
                    }

                    let (curve, facts) = estimate(name, member)?;
                    facts["events_per_year"]
                        .as_f64()
                        .inspect(|&rate| levels.check_rate(rate, notes));
                    let own = discordancy.get(name);
                    let tests = json!({ "discordancy": own, "discordant": own.map(|&d| d > region.critical_discordancy()) });
                    Ok(merged([
                        facts,
                        tests,
                        json!({ "return_levels": levels.full_table(&*curve, notes)? }),
                    ]))
                },
            )
        };
        let bar = progress::bar(members.len(), "sites");
        let mut sites: Vec<Entry> = members
            .par_iter()
            .map(|member| entry(&member.name, Some(member)))
            .inspect(|_| bar.inc(1))
            .collect();
        sites.extend(
            self.target.as_deref().filter(|_| members.is_empty()).map(|target| entry(target, None)),
        );
        let options = json!({ "method": name_of(self.method), "distribution": name_of(family), "period_kind": levels.kind(), "level": levels.confidence.probability(), "descriptors": descriptors.names });
        let facts =
            merged([options, summary, json!({ "warnings": warning_list(&notes.warnings) })]);
        Ok(sites::report(facts, sites, &["sites", "return_levels"])
            .with_figures(notes.figures("The region")))
    }
}

fn growth_curve<D: Continuous>(region: &Region, family: &str) -> Result<Figure> {
    let growth = IndexFlood::<D>::new().fit(region)?;
    Ok(plot::growth_curves(
        region,
        &[(&format!("Regional growth curve ({family})"), growth.mean_scaled_distribution())],
    ))
}

fn left_out(member: &Member) -> Option<Warning> {
    member
        .site
        .as_ref()
        .err()
        .map(|error| Warning::Other(format!("left {} out of the region: {error}", member.name)))
}

fn describe(region: &Region, replicates: &Replicates, notes: &mut Notes) -> Result<Value> {
    let (average, tests) = (region.average()?, region.test(replicates)?);
    notes.warn(tests.warnings());
    let all_z = [
        ("glo", tests.z::<GeneralisedLogistic>()),
        ("gev", tests.z::<Gev>()),
        ("gno", tests.z::<GeneralisedNormal>()),
        ("pe3", tests.z::<Pearson3>()),
        ("gpd", tests.z::<Gpd>()),
    ];
    Ok(json!({
        "average": { "t": average.l_cv(), "t3": average.t3(), "t4": average.t4(), "t5": average.t5() },
        "heterogeneity": notes.optional("heterogeneity", tests.heterogeneity()),
        "verdict": tests.verdict().ok().map(|verdict| verdict.to_string()),
        "z": all_z.into_iter().map(|(name, z)| (name, notes.optional("Z", z))).collect::<Value>(),
    }))
}
