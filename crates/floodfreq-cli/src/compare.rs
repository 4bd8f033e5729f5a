//! `floodfreq compare`.

use floodfreq::io::Reader;
use floodfreq::plot::{self, Figure};
use floodfreq::prelude::*;
use floodfreq::validation::{Calibration, Index, Scores};
use floodfreq::{Result, Warning};
use serde_json::{Value, json};

use crate::descriptors::{DescriptorOptions, Descriptors};
use crate::failure::{Failure, usage};
use crate::fit::choices::{self, name_of};
use crate::floods::{YearOptions, annual_maxima};
use crate::input::Input;
use crate::notes::{Detail, Notes};
use crate::progress;
use crate::report::{Report, warning_list};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Method {
    /// The GEV by L-moments
    Lmom,
    /// The GEV by maximum likelihood
    Mle,
    /// The GEV by likelihood with the prior of Martins and Stedinger
    Mple,
    /// The GEV by moments
    Mom,
    /// The Gumbel by L-moments
    Gumbel,
    /// The predictive distribution of the matched bootstrap of lmom
    Bootstrap,
    /// The predictive distribution of the at-site GEV posterior
    Bayes,
    /// The GEV growth curve of the site and its pooling group, times the site's mean
    IndexFlood,
    /// The predictive distribution of the pooled posterior
    Pooled,
}

#[derive(clap::Args)]
pub struct Options {
    /// The methods to compare
    #[arg(long, value_enum, value_delimiter = ',', default_value = "lmom,mle")]
    methods: Vec<Method>,

    /// Fit each site's first N annual maxima. A site needs 15 more to be scored
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u16).range(4..))]
    calibration_years: u16,

    /// Draw those years at random
    #[arg(long)]
    random_split: bool,

    /// The return periods, in years
    #[arg(long, value_name = "T,...", value_delimiter = ',', default_value = "10,50,100")]
    return_periods: Vec<f64>,

    /// The probability of the intervals whose overlap is scored
    #[arg(long, value_name = "P", default_value_t = 0.9)]
    level: f64,

    /// The seed of the random numbers
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    catchments: DescriptorOptions,
    #[command(flatten)]
    years: YearOptions,
}

/// The sites that take part, in the order of the comparison.
struct Network {
    names: Vec<String>,
    /// `None` for a site that is too short to inform others.
    sites: Vec<Option<Site>>,
    descriptors: Descriptors,
    station_years: usize,
}

impl Network {
    fn neighbourhood(&self, calibration: &Calibration) -> Result<Neighbourhood> {
        let others = Region::new(calibration.others().filter_map(|(i, _)| self.sites[i].clone()))?;
        let name = &self.names[calibration.target()];
        Neighbourhood::of_new_site(&others, self.descriptors.complete(name))?
            .within(self.station_years)
    }
}

impl Options {
    pub fn run(&self, detail: Detail) -> Result<Report, Failure> {
        let periods: Vec<ReturnPeriod> =
            usage(self.return_periods.iter().map(|&years| ReturnPeriod::annual(years)).collect())?;
        let (confidence, blocks) = (usage(Confidence::new(self.level))?, self.years.blocks()?);
        let descriptors = self.catchments.read(self.input.site_column())?;
        let station_years =
            self.catchments.station_years.unwrap_or(DescriptorOptions::USUAL_STATION_YEARS);
        let mut network =
            Network { names: Vec::new(), sites: Vec::new(), descriptors, station_years };
        let (mut records, mut unread, mut undescribed, mut warnings) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let sites = self.input.read_with(Reader::new().with_many_sites())?;
        network.descriptors.check_units(&sites)?;
        for (name, site) in sites.0 {
            let mut own = Notes::default();
            match site.and_then(|site| annual_maxima(site, &blocks, &mut own)) {
                Err(error) => unread.push(json!({ "site": name, "error": error.to_string() })),
                // Every method is scored on the same sites.
                Ok(_)
                    if network.descriptors.complete(&name).len()
                        < network.descriptors.names.len() =>
                {
                    undescribed.push(name)
                }
                Ok(annual) => {
                    warnings.extend(
                        own.warnings
                            .iter()
                            .map(|warning| Warning::Other(format!("{name}: {warning}"))),
                    );
                    network.sites.push(
                        Site::from_maxima(&name, &annual.values)
                            .ok()
                            .map(|site| site.with_descriptors(&network.descriptors.of(&name))),
                    );
                    network.names.push(name);
                    records.push(annual.values);
                }
            }
        }
        warnings.extend(
            (!undescribed.is_empty()).then_some(Warning::MissingDescriptors { sites: undescribed }),
        );
        let split = if self.random_split { Split::at_random } else { Split::by_time }(
            self.calibration_years.into(),
        );
        let comparison = Comparison::new(records, split)
            .with_periods(&periods)
            .with_confidence(confidence)
            .with_seed(self.seed)
            .with_progress(progress::callback("fits"));
        let scores = self
            .methods
            .iter()
            .fold(comparison, |comparison, &method| self.add(comparison, method, &network))
            .run()?;
        let report = json!({
            "calibration_years": self.calibration_years,
            "descriptors": network.descriptors.names,
            "warnings": warning_list(&warnings),
            "methods": scores.iter().map(|scores| describe(scores, &periods, &network.names)).collect::<Vec<_>>(),
            "unread_sites": unread,
        });
        let figures = (detail > Detail::Nothing).then(|| diagrams(&scores, &periods));
        Ok(Report::new(report, &["methods", "quantile_loss"])
            .with_figures(figures.into_iter().flatten()))
    }

    fn add<'a>(
        &'a self,
        comparison: Comparison<'a>,
        method: Method,
        network: &'a Network,
    ) -> Comparison<'a> {
        let name = name_of(method);
        let seed = |site: &Calibration| self.seed.wrapping_add((site.target() as u64) << 32);
        let sampler = move |site: &Calibration| {
            Sampler::new()
                .with_chains(2)
                .with_burn_in(1000)
                .with_effective_draws(1000)
                .with_seed(seed(site))
        };
        let gev = |method: choices::Method| move |maxima: &[f64]| method.fit_gev(maxima);
        match method {
            Method::Lmom => comparison.with_estimator(name, gev(choices::Method::Lmom)),
            Method::Mle => comparison.with_estimator(name, gev(choices::Method::Mle)),
            Method::Mple => comparison.with_estimator(name, gev(choices::Method::Mple)),
            Method::Mom => comparison.with_estimator(name, gev(choices::Method::Mom)),
            Method::Gumbel => comparison.with_estimator(name, MethodOfLMoments::<Gumbel>::new()),
            Method::Bootstrap => comparison.with_predictive(name, move |site| {
                MethodOfLMoments::<Gev>::new()
                    .fit(site.values())?
                    .with_replicates(Replicates::new(999)?.with_seed(seed(site)))
                    .bootstrap()
            }),
            Method::Bayes => comparison.with_predictive(name, move |site| {
                Ok(Bayes::new(Family::Gev)
                    .with_sampler(sampler(site))
                    .fit(site.values())?
                    .ensemble())
            }),
            Method::IndexFlood => comparison.with_estimator(name, |site: &Calibration| {
                let name = &network.names[site.target()];
                let own = Site::from_maxima(name, site.values())?
                    .with_descriptors(&network.descriptors.of(name));
                IndexFlood::<Gev>::new()
                    .fit(&network.neighbourhood(site)?.group_with(own)?)?
                    .at_site(name)
            }),
            Method::Pooled => comparison.with_predictive(name, move |site| {
                let prior = network.neighbourhood(site)?.with_seed(seed(site)).pooled()?;
                Ok(prior.bayes().with_sampler(sampler(site)).fit(site.values())?.ensemble())
            }),
        }
    }
}

fn diagrams(scores: &[Scores], periods: &[ReturnPeriod]) -> Vec<Figure> {
    let reliability = [
        plot::star(scores),
        plot::reliability(scores, Index::Pval),
        plot::reliability(scores, Index::Ff),
        plot::gumbel_reliability(scores, Index::Ff),
    ];
    let at = |&period: &ReturnPeriod| {
        [
            plot::reliability(scores, Index::Exceedances(period)),
            plot::stability(scores, Index::Span(period)),
        ]
    };
    reliability.into_iter().chain(periods.last().into_iter().flat_map(at)).collect()
}

fn describe(scores: &Scores, periods: &[ReturnPeriod], names: &[String]) -> Value {
    let key = |index| match index {
        Index::Exceedances(period) => format!("n_{}", period.years()),
        Index::Span(period) => format!("span_{}", period.years()),
        Index::Cover(period) => format!("cover_{}", period.years()),
        _ => format!("{index:?}").to_lowercase(),
    };
    let failures = scores.failures();
    let warning = failures.first().map(|(site, error)| {
        format!(
            "failed at {} sites, which its scores leave out; at {}, {error}",
            failures.len(),
            names[*site]
        )
    });
    json!({
        "method": scores.name(),
        "scored_sites": scores.sites(),
        "failures": failures.len(),
        "scores": scores.star().into_iter().map(|(index, score)| (key(index), score)).collect::<Value>(),
        "quantile_loss": periods.iter().map(|&period| json!({ "return_period": period.years(), "loss": scores.quantile_loss(period) })).collect::<Vec<_>>(),
        "warnings": warning.as_slice(),
    })
}
