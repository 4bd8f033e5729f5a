//! The Monte Carlo studies of at-site estimators, one for each size and shape.

use floodfreq_bayes::{Bayes, Family};
use floodfreq_core::{FrequencyCurve, Result, Uncertainty};
use floodfreq_distributions::{Continuous, Gev, Gpd};
use floodfreq_estimators::{Bulletin17c, Evidence, GpdMethod, MethodName, Replicates};
use floodfreq_numerics::random::{Stream, open_uniform};
use floodfreq_renewal::{AnnualMaximum, Process};
use floodfreq_samplers::Sampler;
use floodfreq_series::Peaks;
use floodfreq_validation::Study;

use crate::plan::studies::{OfMaxima, StudyPlan};

const TRUE_LOCATION: f64 = 100.0;
const TRUE_SCALE: f64 = 30.0;
/// A contaminated value is this many times its true size.
const SLIP: f64 = 10.0;
const EFFECTIVE_DRAWS: usize = 1000;

type AnyCurve = Box<dyn Uncertainty>;

pub(crate) fn of_gev<'a>(
    plan: &'a StudyPlan,
    methods: &'a [(MethodName, OfMaxima)],
) -> Vec<Study<'a, Vec<f64>>> {
    let generate = |n, shape, rng: &mut Stream| {
        let law = Gev::new(TRUE_LOCATION, TRUE_SCALE, shape)?;
        Ok((draw(&law, n, plan.contamination, rng), law))
    };
    studies("gev", plan, methods, generate, |estimator, maxima, seed| {
        let estimator = match estimator {
            OfMaxima::Plain(estimator) => estimator,
            OfMaxima::Bayes => {
                return posterior(Family::Gev, &Evidence::from_maxima(maxima)?, seed);
            }
            OfMaxima::Bulletin17c => return Ok(Box::new(Bulletin17c::new().fit(maxima)?)),
        };
        let mut fit = estimator.fit(maxima)?;
        if let Some(intervals) = plan.intervals {
            let method = intervals.method.unwrap_or(fit.interval_method());
            let replicates = Replicates::new(intervals.bootstrap_replicates)?.with_seed(seed);
            fit = fit.with_interval_method(method).with_replicates(replicates);
        }
        Ok(Box::new(fit))
    })
}

pub(crate) fn of_gpd<'a>(
    plan: &'a StudyPlan,
    methods: &'a [(MethodName, Option<GpdMethod>)],
) -> Vec<Study<'a, Peaks>> {
    let generate = |n, shape, rng: &mut Stream| {
        let law = Gpd::new(0.0, 1.0, shape)?;
        let peaks = Peaks::new(&draw(&law, n, plan.contamination, rng), 0.0, n as f64)?;
        Ok((peaks, AnnualMaximum::new(Process::poisson(1.0)?, law)))
    };
    studies("gpd", plan, methods, generate, |estimator, peaks, seed| {
        let Some(estimator) = estimator else {
            return posterior(Family::Gpd, &Evidence::from_peaks(peaks)?, seed);
        };
        let mut fit = estimator.fit(peaks)?.with_known_rate();
        if let Some(intervals) = plan.intervals {
            let method = intervals.method.unwrap_or(fit.interval_method());
            let replicates = Replicates::new(intervals.bootstrap_replicates)?.with_seed(seed);
            fit = fit.with_interval_method(method).with_replicates(replicates);
        }
        Ok(Box::new(fit))
    })
}

fn studies<'a, S, E: Sync, T: FrequencyCurve>(
    name: &str,
    plan: &'a StudyPlan,
    methods: &'a [(MethodName, E)],
    generate: impl Fn(usize, f64, &mut Stream) -> Result<(S, T)> + Copy + Send + Sync + 'a,
    fit: impl Fn(&E, &S, u64) -> Result<AnyCurve> + Copy + Send + Sync + 'a,
) -> Vec<Study<'a, S>> {
    let study = |size: usize, shape: f64| {
        let mut study = Study::new(name, move |rng| generate(size, shape, rng))
            .with_periods(&plan.periods)
            .with_setting("size", size as f64)
            .with_setting("shape", shape)
            .with_setting("contamination", plan.contamination);
        for (method, estimator) in methods {
            let name = method.to_string();
            study = match plan.intervals {
                None => study.with_estimator(name, move |sample: &S| fit(estimator, sample, 0)),
                Some(_) => {
                    study.with_seeded(name, move |sample, seed| fit(estimator, sample, seed))
                }
            };
        }
        study
    };
    let of_size = |&size: &usize| plan.shapes.iter().map(move |&shape| (size, shape));
    plan.sizes.iter().flat_map(of_size).map(|(size, shape)| study(size, shape)).collect()
}

fn draw(law: &impl Continuous, n: usize, contamination: f64, rng: &mut Stream) -> Vec<f64> {
    let mut values = law.draw(rng, n);
    if contamination > 0.0 {
        let wrong = values.iter_mut().filter(|_| open_uniform(rng) < contamination);
        wrong.for_each(|value| *value *= SLIP);
    }
    values
}

fn posterior(family: Family, evidence: &Evidence, seed: u64) -> Result<AnyCurve> {
    let sampler =
        Sampler::new().with_chains(2).with_effective_draws(EFFECTIVE_DRAWS).with_seed(seed);
    Ok(Box::new(Bayes::new(family).with_sampler(sampler).fit_evidence(evidence)?))
}
