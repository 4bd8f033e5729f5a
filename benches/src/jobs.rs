use floodfreq::Result;
use floodfreq::numerics::random::stream;
use floodfreq::prelude::*;

/// One task, on samples that are the same in every run.
#[derive(Debug)]
pub struct Job {
    /// What it is.
    pub name: &'static str,
    /// Its inputs.
    pub samples: Vec<Vec<f64>>,
    /// Does it for one input. The answer is compared with the peer's.
    pub run: fn(&[f64]) -> Result<f64>,
    /// What it is timed beside.
    pub peer: Peer,
    /// How far the answers may differ, relative to ours.
    pub tolerance: f64,
    /// How many times faster it is meant to be.
    pub target: f64,
}

/// Another implementation of a job.
#[derive(Debug)]
pub enum Peer {
    /// An R package, and an expression in the sample `x`.
    R(&'static str, &'static str),
    /// Plain Rust.
    Rust(&'static str, fn(&[f64]) -> f64),
}

fn samples(law: Result<impl Continuous>, count: u64, n: usize) -> Vec<Vec<f64>> {
    law.map_or(Vec::new(), |law| (0..count).map(|i| law.draw(&mut stream(1, i), n)).collect())
}

/// `count` samples of `n` annual maxima.
pub fn gev_samples(count: u64, n: usize) -> Vec<Vec<f64>> {
    samples(Gev::new(10.0, 3.0, 0.1), count, n)
}

/// The jobs that have a peer.
pub fn jobs() -> Vec<Job> {
    let excesses = || samples(Gpd::new(0.0, 3.0, 0.1), 200, 100);
    vec![
        Job {
            name: "GEV by maximum likelihood, n = 50",
            samples: gev_samples(200, 50),
            run: |x| Ok(MaximumLikelihood::<Gev>::new().fit(x)?.distribution().scale()),
            peer: Peer::R("evd", "fgev(x)$estimate[['scale']]"),
            tolerance: 2e-3,
            target: 500.0,
        },
        Job {
            name: "GEV by L-moments, n = 50",
            samples: gev_samples(200, 50),
            run: |x| Ok(MethodOfLMoments::<Gev>::new().fit(x)?.distribution().scale()),
            peer: Peer::R("lmom", "pelgev(samlmu(x))[['alpha']]"),
            tolerance: 1e-5,
            target: 20.0,
        },
        Job {
            name: "Fit and profile interval for Q100, n = 50",
            samples: gev_samples(10, 50),
            run: |x| {
                Ok(MaximumLikelihood::<Gev>::new()
                    .fit(x)?
                    .interval(ReturnPeriod::annual(100.0)?, Confidence::new(0.95)?)?
                    .upper())
            },
            peer: Peer::R("evd", "confint(profile(fgev(x, prob = 0.01), which = 'quantile'))[[2]]"),
            tolerance: 2e-2,
            target: 500.0,
        },
        Job {
            name: "GEV log-likelihood, n = 1,000",
            samples: gev_samples(20, 1000),
            run: |x| Ok(Gev::new(10.0, 3.0, 0.1)?.log_likelihood(x)),
            peer: Peer::Rust("a std loop", plain_log_likelihood),
            tolerance: 1e-12,
            target: 4.0,
        },
        Job {
            name: "GEV log-likelihood, n = 56",
            samples: gev_samples(200, 56),
            run: |x| Ok(Gev::new(10.0, 3.0, 0.1)?.log_likelihood(x)),
            peer: Peer::Rust("a std loop", plain_log_likelihood),
            tolerance: 1e-12,
            target: 4.0,
        },
        Job {
            name: "GPD by maximum likelihood, n = 100",
            samples: excesses(),
            run: |x| Ok(GpdMethod::MaximumLikelihood.estimate(x)?.scale()),
            peer: Peer::R("evd", "fpot(x, 0)$estimate[['scale']]"),
            tolerance: 2e-3,
            target: 200.0,
        },
        Job {
            name: "GPD by likelihood moments, n = 100",
            samples: excesses(),
            run: |x| Ok(GpdMethod::LikelihoodMoment { r: -0.5 }.estimate(x)?.scale()),
            peer: Peer::R("POT", "fitgpd(x, 0, 'lme')$param[['scale']]"),
            tolerance: 2e-3,
            target: 300.0,
        },
    ]
}

fn plain_log_likelihood(values: &[f64]) -> f64 {
    let (location, scale, shape) = std::hint::black_box((10.0, 3.0f64, 0.1f64));
    let term = |x: &f64| {
        let y = (shape * (x - location) / scale).ln_1p() / shape;
        -(1.0 + shape) * y - (-y).exp()
    };
    values.iter().map(term).sum::<f64>() - values.len() as f64 * scale.ln()
}
