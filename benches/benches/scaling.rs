//! How time and memory grow with the threads and with the length of a record.

use std::error::Error;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use floodfreq::bayes::{Independent, Prior};
use floodfreq::estimators::{QuantilePlot, Slope, TailKind};
use floodfreq::markov::{MarkovChain, Model, Series};
use floodfreq::numerics::private::order;
use floodfreq::numerics::random::{open_uniform, stream};
use floodfreq::prelude::*;
use floodfreq::series::{MannKendall, Pettitt, sen_slope};
use floodfreq_benches::{chain, duration, gev_samples, seconds_per_call, wanted};
use rayon::prelude::*;

type Outcome = Result<(), Box<dyn Error>>;

fn threads<T: Send>(name: &str, job: impl Fn() -> T + Sync) -> Outcome {
    if wanted(name) {
        let pool = |count| rayon::ThreadPoolBuilder::new().num_threads(count).build();
        let (single, other, double) = (pool(1)?, pool(1)?, pool(2)?);
        let time = |pool: &rayon::ThreadPool| pool.install(|| seconds_per_call(&job));
        let (one, two) = (time(&single), time(&double));
        // Two copies that share nothing show the most that these cores allow.
        let apart = seconds_per_call(|| {
            std::thread::scope(|scope| {
                scope.spawn(|| other.install(&job));
                single.install(&job)
            })
        });
        println!(
            "{name}: {} on one thread, {:.2}× faster on two; two separate runs reach {:.2}×",
            duration(one),
            one / two,
            2.0 * one / apart
        );
    }
    Ok(())
}

fn growth<I, T>(
    name: &str,
    n: usize,
    make: impl Fn(usize) -> floodfreq::Result<I>,
    job: impl Fn(&I) -> T,
) -> Outcome {
    if wanted(name) {
        let time = |n| make(n).map(|input| seconds_per_call(|| job(&input)));
        let (short, long) = (time(n / 10)?, time(n)?);
        println!(
            "{name}: {} for {n} values, {:.1}× the time for a tenth of them",
            duration(long),
            long / short
        );
    }
    Ok(())
}

/// Five-minute flows with sudden rises, slow recessions and noise.
fn flashy_record(n: usize) -> floodfreq::Result<Record> {
    let (mut rng, mut flow) = (stream(1, 0), 1.0);
    let mut next = || {
        flow = 1.0
            + 0.998 * (flow - 1.0)
            + if open_uniform(&mut rng) < 2e-4 { -10.0 * open_uniform(&mut rng).ln() } else { 0.0 };
        flow * (1.0 + 0.01 * open_uniform(&mut rng))
    };
    Record::regular(Time::from_date(1920, 1, 1)?, 1.0 / 288.0, (0..n).map(|_| next()).collect())
}

/// A study of GPD fits, beside the loop that one would write by hand.
fn harness() -> Outcome {
    let (law, count) = (Gpd::new(0.0, 3.0, 0.1)?, 20_000);
    let periods = [0.1, 0.01, 0.001].map(ReturnPeriod::from_exceedance);
    let fit = |x: &[f64]| GpdMethod::MaximumLikelihood.estimate(x);
    let study = Study::new("", |rng| Ok((law.draw(rng, 100), law)))
        .with_replicates(count)
        .with_periods(&periods)
        .with_estimator("", fit);
    threads("Study of 20,000 GPD fits", || study.run())?;
    let by_hand = || {
        let fits = (0..count as u64).filter_map(|i| fit(&law.draw(&mut stream(0, i), 100)).ok());
        fits.map(|fit| {
            periods
                .map(|period| (fit.return_level(period) / law.return_level(period) - 1.0).powi(2))
        })
        .fold([0.0; 3], |a, b| [a[0] + b[0], a[1] + b[1], a[2] + b[2]])
    };
    if wanted("Study") {
        let single = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
        let ratio = single.install(|| seconds_per_call(|| study.run()) / seconds_per_call(by_hand));
        println!("Study: {ratio:.2}× the time of a loop by hand");
    }
    Ok(())
}

/// A problem of the size of the Rhône at Beaucaire under model D, beside its densities alone.
fn realisations() -> Outcome {
    let name = "Model D over 500 realisations of 205 years, 200,000 effective draws";
    if !wanted(name) {
        return Ok(());
    }
    let law = Gev::new(5450.0, 1480.0, -0.07)?;
    let maxima = law.draw(&mut stream(1, 0), 205);
    let errors = Pearson3::new(1.0, 0.08, 0.0)?.draw(&mut stream(1, 1), 500 * 205);
    let versions =
        ndarray::Array2::from_shape_fn([500, 205], |(i, j)| maxima[j] * errors[205 * i + j]);
    let period = PerceptionPeriod::from_count(9000.0, 316.0, 13)?
        .with_uncertain_threshold(2000.0)?
        .with_uncertain_years(287.0..=500.0)?;
    let (evidence, sampler) = (
        Evidence::from_maxima(&maxima)?.with_period(period)?,
        Sampler::new().with_effective_draws(200_000),
    );
    let pool = |count| rayon::ThreadPoolBuilder::new().num_threads(count).build();
    let bayes = Bayes::new(Family::Gev).with_sampler(sampler);
    let time = |pool: rayon::ThreadPool| {
        let once = |_| {
            let start = Instant::now();
            let _ = pool.install(|| bayes.fit_realisations(&evidence, versions.view()));
            start.elapsed().as_secs_f64()
        };
        (0..3).map(once).fold(f64::INFINITY, f64::min)
    };
    let (one, two) = (time(pool(1)?), time(pool(2)?));
    // Each evaluation of the posterior calls the prior once.
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    let prior = Independent::default();
    let counting = move |parameters| {
        CALLS.fetch_add(1, Ordering::Relaxed);
        prior.ln_density(parameters)
    };
    let posterior =
        bayes.clone().with_prior(counting).fit_realisations(&evidence, versions.view())?;
    let calls = CALLS.load(Ordering::Relaxed) as f64;
    // The gauged likelihood is most of an evaluation, so this ratio errs on the high side.
    let laws = posterior
        .curves()
        .iter()
        .take(1000)
        .map(|curve| Gev::new(curve.location(), curve.scale(), curve.shape()));
    let laws = laws.collect::<floodfreq::Result<Vec<_>>>()?;
    let alone = calls
        * seconds_per_call(|| laws.iter().map(|law| law.log_likelihood(&maxima)).sum::<f64>())
        / 1000.0;
    println!(
        "{name}: {} on one thread, {:.2}× faster on two, {:.2}× its likelihoods alone",
        duration(one),
        one / two,
        one / alone
    );
    Ok(())
}

/// Ten million rows of five-minute flows, beside a parse that only splits them into cells.
fn reading() -> Outcome {
    if wanted("Reading") {
        let record = flashy_record(10_000_000)?;
        let row = |(time, flow): (&Time, &f64)| format!("{time},{flow:.3}\n");
        let text = "date,flow\n".to_owned()
            + &record.times().iter().zip(record.values()).map(row).collect::<String>();
        let bare = || {
            let (mut reader, mut row) =
                (csv::Reader::from_reader(text.as_bytes()), csv::ByteRecord::new());
            std::iter::from_fn(|| reader.read_byte_record(&mut row).ok()?.then_some(())).count()
        };
        let ours =
            seconds_per_call(|| floodfreq::io::Reader::new().read_sites_from(text.as_bytes(), ""));
        println!(
            "Reading ten million rows: {}, {:.2}× the speed of a bare csv parse",
            duration(ours),
            seconds_per_call(bare) / ours
        );
    }
    Ok(())
}

fn main() -> Outcome {
    let rule = Independence::separation(7.0)?;
    growth("Peaks above a threshold", 10_519_200, flashy_record, |record| {
        rule.peaks_above(record, 15.0)
    })?;
    growth("Peaks at two a year", 10_519_200, flashy_record, |record| {
        rule.peaks_at_rate(record, 2.0)
    })?;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status
        .lines()
        .filter_map(|line| line.strip_prefix("VmHWM:"))
        .for_each(|peak| println!("Peak memory so far: {}", peak.trim()));

    let series = |n| Ok(((0..n).map(|i| i as f64).collect::<Vec<_>>(), gev_samples(1, n).concat()));
    growth("Mann-Kendall", 1_000_000, series, |(_, values)| MannKendall::new(values))?;
    growth("Pettitt", 1_000_000, series, |(_, values)| Pettitt::new(values))?;
    growth("Sen's slope", 100_000, series, |(times, values)| sen_slope(times, values))?;

    let floods = |n| Ok(gev_samples(1, n).concat());
    for (name, slope) in [("Hill path", Slope::Hill), ("Zipf path", Slope::Zipf)] {
        growth(name, 1_000_000, floods, |x| {
            QuantilePlot::new(TailKind::Pareto, x).map(|plot| plot.path(slope))
        })?;
    }
    growth("One sort, beside each path", 1_000_000, floods, |x| order::sort(&mut x.clone()))?;
    let padded = |n| {
        let mut flows = chain(0, 7305);
        flows.resize(n, 0.0);
        Series::new(&flows, 365.25)
    };
    growth("Markov fit with the same exceedances", 73_050, padded, |series| {
        MarkovChain::new(Model::Alog, 30.0).fit(series)
    })?;

    let samples = gev_samples(20_000, 50);
    threads("20,000 GEV fits by likelihood", || {
        samples.par_iter().filter(|x| MaximumLikelihood::<Gev>::new().fit(*x).is_ok()).count()
    })?;
    let fit =
        MethodOfLMoments::<Gev>::new().fit(&samples[0])?.with_replicates(Replicates::new(20_000)?);
    threads("Matched bootstrap of 20,000 replicates", || fit.bootstrap())?;
    harness()?;
    reading()?;
    realisations()
}
