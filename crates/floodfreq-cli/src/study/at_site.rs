//! The studies of at-site estimators, one for each size and shape.

use floodfreq::Result;
use floodfreq::numerics::random::{Stream, open_uniform};
use floodfreq::prelude::*;
use floodfreq::renewal::{AnnualMaximum, Process};

use super::Run;
use crate::failure::{Failure, finite, require, usage};
use crate::fit::choices::{IntervalName, Method, name_of};

#[derive(clap::Args)]
pub struct AtSite {
    /// The sample sizes
    #[arg(long, value_name = "N,...", value_delimiter = ',', default_value = "20,50,100", value_parser = clap::value_parser!(u32).range(3..=1_000_000))]
    sizes: Vec<u32>,

    /// The true shapes
    #[arg(long, value_name = "XI,...", value_delimiter = ',', default_value = "-0.2,0,0.2", value_parser = finite, allow_hyphen_values = true)]
    shapes: Vec<f64>,

    /// The estimators
    #[arg(long, value_enum, value_delimiter = ',', default_value = "mom,pwu,pwb,mle,mple")]
    methods: Vec<Method>,

    /// Score intervals too, by this method or else by each estimator's default
    #[arg(long, value_enum, num_args = 0..=1)]
    interval: Option<Option<IntervalName>>,

    /// The number of replicates of each bootstrap
    #[arg(long, value_name = "N", default_value_t = 399, value_parser = clap::value_parser!(u32).range(19..=1_000_000))]
    bootstrap_replicates: u32,

    /// The return periods, in years; for the GPD, mean recurrences
    #[arg(long, value_name = "T,...", value_delimiter = ',', default_value = "10,100")]
    return_periods: Vec<f64>,

    /// The probability that a value is wrongly recorded as ten times its size
    #[arg(long, value_name = "P", default_value_t = 0.0)]
    contamination: f64,

    #[command(flatten)]
    pub(super) run: Run,
}

impl AtSite {
    pub(super) fn gev(&self) -> Result<Vec<Study<'_, Vec<f64>>>, Failure> {
        require(
            self.methods.iter().all(|method| method.suits_maxima()),
            "the GEV is fitted by lmom, pwu, pwb, mom, mle, mple or bayes",
        )?;
        let generate = |n, shape, rng: &mut Stream| {
            Gev::new(100.0, 30.0, shape).map(|law| (self.draw(&law, n, rng), law))
        };
        self.studies("gev", ReturnPeriod::annual, generate, |method, maxima, seed| {
            if method == Method::Bayes {
                return posterior(Family::Gev, &Evidence::from_maxima(maxima)?, seed);
            }
            let fit = method.fit_gev(maxima)?;
            let interval = self.interval_method().unwrap_or(fit.interval_method());
            Ok(Box::new(fit.with_interval_method(interval).with_replicates(self.bootstrap(seed)?)))
        })
    }

    pub(super) fn gpd(&self) -> Result<Vec<Study<'_, Peaks>>, Failure> {
        let generate = |n, shape, rng: &mut Stream| {
            let law = Gpd::new(0.0, 1.0, shape)?;
            Ok((
                Peaks::new(&self.draw(&law, n, rng), 0.0, n as f64)?,
                AnnualMaximum::new(Process::poisson(1.0)?, law),
            ))
        };
        self.studies("gpd", ReturnPeriod::recurrence, generate, |method, peaks, seed| {
            if method == Method::Bayes {
                return posterior(Family::Gpd, &Evidence::from_peaks(peaks)?, seed);
            }
            let fit = method.for_peaks()?.fit(peaks)?.with_known_rate();
            let interval = self.interval_method().unwrap_or(fit.interval_method());
            Ok(Box::new(fit.with_interval_method(interval).with_replicates(self.bootstrap(seed)?)))
        })
    }

    fn studies<'a, S, T: FrequencyCurve>(
        &'a self,
        name: &str,
        period: fn(f64) -> Result<ReturnPeriod>,
        generate: impl Fn(usize, f64, &mut Stream) -> Result<(S, T)> + Copy + Send + Sync + 'a,
        fit: impl Fn(Method, &S, u64) -> Result<Box<dyn Uncertainty>> + Copy + Send + Sync + 'a,
    ) -> Result<Vec<Study<'a, S>>, Failure> {
        require((0.0..=1.0).contains(&self.contamination), "--contamination is a probability")?;
        let periods: Vec<ReturnPeriod> =
            usage(self.return_periods.iter().copied().map(period).collect())?;
        let study = |(n, shape): (u32, f64)| {
            let study = Study::new(name, move |rng| generate(n as usize, shape, rng))
                .with_periods(&periods);
            let study = study
                .with_setting("size", n.into())
                .with_setting("shape", shape)
                .with_setting("contamination", self.contamination);
            self.methods.iter().fold(study, |study, &method| match self.interval {
                None | Some(Some(IntervalName::None)) => {
                    study.with_estimator(name_of(method), move |sample: &S| fit(method, sample, 0))
                }
                Some(_) => study
                    .with_seeded(name_of(method), move |sample, seed| fit(method, sample, seed)),
            })
        };
        Ok(self
            .sizes
            .iter()
            .flat_map(|&n| self.shapes.iter().map(move |&shape| (n, shape)))
            .map(study)
            .collect())
    }

    fn draw(&self, law: &impl Continuous, n: usize, rng: &mut Stream) -> Vec<f64> {
        let mut values = law.draw(rng, n);
        if self.contamination > 0.0 {
            values
                .iter_mut()
                .filter(|_| open_uniform(rng) < self.contamination)
                .for_each(|value| *value *= 10.0);
        }
        values
    }

    fn interval_method(&self) -> Option<IntervalMethod> {
        self.interval.flatten().and_then(IntervalName::method)
    }

    fn bootstrap(&self, seed: u64) -> Result<Replicates> {
        Ok(Replicates::new(self.bootstrap_replicates as usize)?.with_seed(seed))
    }
}

fn posterior(family: Family, evidence: &Evidence, seed: u64) -> Result<Box<dyn Uncertainty>> {
    Ok(Box::new(
        Bayes::new(family)
            .with_sampler(Sampler::new().with_chains(2).with_effective_draws(1000).with_seed(seed))
            .fit_evidence(evidence)?,
    ))
}
