use floodfreq::Result;
use floodfreq::bayes::{Independent, Marginal, Parameter};
use floodfreq::distributions::{HasLikelihood, LMoments};
use floodfreq::estimators::{AnyEstimator, FamilyName, MethodName, Trend};
use floodfreq::markov::{Bivariate, Dependence, MarkovChain, Model, Series};
use floodfreq::numerics::random::stream;
use floodfreq::prelude::*;
use floodfreq::samplers::Summary;
use ndarray::{Array2, Axis};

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
    /// An R package and an expression that samples `draws` of one quantity. The answer is their mean,
    /// and the time is that of one effective draw. The function gives our own number of those.
    Sampler(&'static str, &'static str, fn(&[f64]) -> Result<f64>),
    /// An R package, and an expression for a maximum. It is no disagreement if ours is higher.
    Maximiser(&'static str, &'static str),
    /// A Python module, and an expression in the sample `x`.
    NumPy(&'static str, &'static str),
    /// A Python module, and an expression for a maximum. It is no disagreement if ours is higher.
    Python(&'static str, &'static str),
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
            name: "GEV by L-moments, 10,000 samples of 50",
            samples: vec![gev_samples(10_000, 50).concat()],
            run: |x| mean_scale(MethodName::LMoments, x),
            peer: Peer::NumPy("vectorised", "vectorised.gev(x.reshape(-1, 50)).scale.mean()"),
            // The peer's shape is an approximation.
            tolerance: 1e-3,
            target: 1.5,
        },
        Job {
            name: "GEV by maximum likelihood, a batch of 64 samples of 50",
            samples: vec![gev_samples(64, 50).concat()],
            run: |x| mean_scale(MethodName::MaximumLikelihood, x),
            peer: Peer::R(
                "evd",
                "mean(apply(matrix(x, 50), 2, \\(s) fgev(s)$estimate[['scale']]))",
            ),
            tolerance: 2e-3,
            target: 1000.0,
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
            name: "Fit and modified interval for Q100, n = 50",
            samples: gev_samples(10, 50),
            run: |x| {
                let fit = MaximumLikelihood::<Gev>::new().fit(x)?;
                let fit = fit.with_interval_method(IntervalMethod::ModifiedProfile);
                Ok(fit.interval(ReturnPeriod::annual(100.0)?, Confidence::new(0.95)?)?.upper())
            },
            peer: Peer::R("evd", "confint(profile(fgev(x, prob = 0.01), which = 'quantile'))[[2]]"),
            // The peer's is the plain profile.
            tolerance: 0.1,
            target: 10.0,
        },
        family_job::<GeneralisedLogistic>("Generalised logistic by maximum likelihood, n = 50"),
        family_job::<GeneralisedNormal>("Generalised normal by maximum likelihood, n = 50"),
        Job {
            name: "Pearson III by maximum likelihood, n = 50",
            samples: samples(Pearson3::new(10.0, 3.0, 0.8), 100, 50),
            run: |x| Ok(MaximumLikelihood::<Pearson3>::new().fit(x)?.log_likelihood()),
            peer: Peer::Python("scipy.stats", "-stats.pearson3.nnlf(stats.pearson3.fit(x), x)"),
            tolerance: 1e-6,
            target: 1000.0,
        },
        Job {
            name: "Bulletin 17C with its test and ten pairs of limits, n = 50",
            samples: samples(LogPearson3::new(3.0, 0.3, -0.5), 100, 50),
            run: |x| {
                let regional = RegionalSkew::new(-0.3, 0.5)?;
                let fit = Bulletin17c::new().with_regional_skew(regional).fit(x)?;
                let probabilities = [0.99, 0.9, 0.5, 0.2, 0.1, 0.04, 0.02, 0.01, 0.005, 0.002];
                let periods = probabilities.map(ReturnPeriod::from_exceedance);
                std::hint::black_box(fit.intervals(&periods, Confidence::default())?);
                Ok(fit.distribution().quantile(0.5))
            },
            // PeakFQ is in no registry, and takes over 20 times as long as this.
            peer: Peer::R("evd", "1000 * do.call(qgev, c(0.5, as.list(fgev(x / 1000)$estimate)))"),
            tolerance: 0.1,
            target: 2.4,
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
        Job {
            name: "One effective draw of the GPD shape, n = 25",
            samples: samples(Gpd::new(0.0, 3.0, 0.1), 2, 25),
            run: |x| Ok(shape_posterior(x)?.mean()),
            peer: Peer::Sampler(
                "evdbayes",
                "posterior(15000, c(-1e-6, 3, 0.1), prior.norm(c(0, 1, 0.5), diag(c(1, 1, 0.09))), 'gpd', data = x, psd = c(1e-12, 0.5, 0.4))[, 3]",
                |x| Ok(shape_posterior(x)?.bulk_effective_draws()),
            ),
            tolerance: 0.1,
            target: 300.0,
        },
        Job {
            name: "One effective draw of the GPD shape, n = 25, beside compiled code",
            samples: samples(Gpd::new(0.0, 3.0, 0.1), 4, 25),
            run: |x| Ok(shape_posterior(x)?.mean()),
            peer: Peer::Sampler(
                "revdbayes",
                "rpost_rcpp(10000, 'gp', x, set_prior('norm', 'gp', mean = c(1, 0.5), cov = diag(c(1, 0.09))), thresh = 0)$sim_vals[, 2]",
                |x| Ok(shape_posterior(x)?.bulk_effective_draws()),
            ),
            tolerance: 0.1,
            target: 10.0,
        },
        chain_job(
            "Logistic Markov chain, 20 years of days",
            |x| chain_maximum(Model::Log, x),
            "fitmcgpd(x, 30, 'log')$logLik",
        ),
        chain_job(
            "Negative logistic Markov chain, 20 years of days",
            |x| chain_maximum(Model::Nlog, x),
            "fitmcgpd(x, 30, 'nlog')$logLik",
        ),
        Job {
            name: "GEV with a trend in location, n = 100",
            samples: gev_samples(100, 100),
            run: |x| {
                let time = Array2::from_shape_fn([100, 1], |(i, _)| (i + 1) as f64 / 100.0 - 0.5);
                Ok(Trend::new(time.view()).with_location(&[0]).fit_maxima(x)?.coefficients()[1]
                    .exp())
            },
            peer: Peer::R("evd", "fgev(x, nsloc = seq_len(100) / 100 - 0.5)$estimate[['scale']]"),
            tolerance: 2e-3,
            target: 200.0,
        },
        region_job("D, H and Z, 19 sites of 72, 500 simulations", 19, 72),
        region_job("D, H and Z, 104 sites of 45, 500 simulations", 104, 45),
    ]
}

/// Of GEV fits to samples of 50 that lie end to end.
fn mean_scale(method: MethodName, values: &[f64]) -> Result<f64> {
    let samples = ndarray::aview2(values.as_chunks::<50>().0);
    let fits = AnyEstimator::new(FamilyName::Gev, method)?.fit_many(samples, Axis(1))?;
    Ok(fits.parameters()[1].1.mean().unwrap_or(f64::NAN))
}

/// Beside our own GEV on the same samples. The answer is the median.
fn family_job<D: HasLikelihood>(name: &'static str) -> Job {
    fn median<D: HasLikelihood>(maxima: &[f64]) -> Result<f64> {
        Ok(MaximumLikelihood::<D>::new().fit(maxima)?.distribution().quantile(0.5))
    }
    let peer = Peer::Rust("our GEV", |x| median::<Gev>(x).unwrap_or(f64::NAN));
    Job {
        name,
        samples: gev_samples(200, 50),
        run: median::<D>,
        peer,
        tolerance: 0.02,
        target: 0.67,
    }
}

/// Daily flows with logistic dependence and an exponential law, of which 5% exceed 30.
pub fn chain(seed: u64, days: usize) -> Vec<f64> {
    let chain =
        Bivariate::logistic(0.5).map(|model| model.simulate_chain(&mut stream(1, seed), days));
    chain.unwrap_or_default().iter().map(|p| -10.0 * (-p).ln_1p()).collect()
}

fn chain_maximum(model: Model, flows: &[f64]) -> Result<f64> {
    Ok(MarkovChain::new(model, 30.0).fit(&Series::new(flows, 365.25)?)?.log_likelihood())
}

fn chain_job(name: &'static str, run: fn(&[f64]) -> Result<f64>, peer: &'static str) -> Job {
    let samples = (0..10).map(|seed| chain(seed, 7305)).collect();
    Job { name, samples, run, peer: Peer::Maximiser("POT", peer), tolerance: 1e-5, target: 15.0 }
}

fn shape_posterior(excesses: &[f64]) -> Result<Summary> {
    let prior = Independent::new(
        Marginal::FLAT,
        Marginal::lognormal(1.0, 1.0)?,
        Marginal::normal(0.5, 0.3)?,
    );
    Bayes::new(Family::Gpd)
        .with_prior(prior)
        .fit_evidence(&Evidence::from_peaks(&Peaks::new(excesses, 0.0, 1.0)?)?)?
        .parameter(Parameter::Shape)
}

/// The sample holds n, the mean, t, t₃, t₄ and t₅ of each site. The answer is the Z of the GPD.
fn region_job(name: &'static str, sites: u64, n: usize) -> Job {
    let summary = |x: &Vec<f64>| {
        let l = Sample::new(x).ok()?.l_moments();
        Some([n as f64, l.l1(), l.l_cv(), l.t3()?, l.t4()?, l.t5()?])
    };
    let run = |rows: &[f64]| {
        let site = |(i, row): (usize, &[f64])| {
            Site::from_l_moments(
                i.to_string(),
                row[0] as usize,
                LMoments::new(row[1], row[1] * row[2], &row[3..])?,
            )
        };
        let region =
            Region::new(rows.chunks(6).enumerate().map(site).collect::<Result<Vec<_>>>()?)?;
        let tests = region.test(&Replicates::new(500)?)?;
        let others = [
            tests.z::<GeneralisedLogistic>()?,
            tests.z::<Gev>()?,
            tests.z::<GeneralisedNormal>()?,
            tests.z::<Pearson3>()?,
        ];
        std::hint::black_box((region.discordancy()?, tests.heterogeneity()?, others));
        tests.z::<Gpd>()
    };
    let peer = Peer::R(
        "lmomRFA",
        "regtst(as.regdata(data.frame(seq_len(length(x) / 6), matrix(x, ncol = 6, byrow = TRUE))), 500)$Z[[5]]",
    );
    Job {
        name,
        samples: vec![gev_samples(sites, n).iter().filter_map(summary).flatten().collect()],
        run,
        peer,
        tolerance: 0.15,
        target: 6.0,
    }
}

fn plain_log_likelihood(values: &[f64]) -> f64 {
    let (location, scale, shape) = std::hint::black_box((10.0, 3.0f64, 0.1f64));
    let term = |x: &f64| {
        let y = (shape * (x - location) / scale).ln_1p() / shape;
        -(1.0 + shape) * y - (-y).exp()
    };
    values.iter().map(term).sum::<f64>() - values.len() as f64 * scale.ln()
}
