//! How time and memory grow with the threads and with the length of a record.

use std::error::Error;

use floodfreq::numerics::random::{open_uniform, stream};
use floodfreq::prelude::*;
use floodfreq::series::{MannKendall, Pettitt, sen_slope};
use floodfreq_benches::{duration, gev_samples, seconds_per_call, wanted};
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

    let samples = gev_samples(20_000, 50);
    threads("20,000 GEV fits by likelihood", || {
        samples.par_iter().filter(|x| MaximumLikelihood::<Gev>::new().fit(*x).is_ok()).count()
    })?;
    let fit =
        MethodOfLMoments::<Gev>::new().fit(&samples[0])?.with_replicates(Replicates::new(20_000)?);
    threads("Matched bootstrap, 20,000 replicates", || fit.bootstrap())?;
    Ok(())
}
