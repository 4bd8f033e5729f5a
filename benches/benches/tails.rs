//! How often the 90% intervals of `tail` miss the truth, and what the suggested threshold costs.

use floodfreq::estimators::{QuantilePlot, Slope, TailKind, TailLine, ThresholdScan};
use floodfreq::numerics::random::open_uniform;
use floodfreq::prelude::*;

/// A law's name, its inverse survival function, and its tail index.
type Law = (&'static str, fn(f64) -> f64, f64);

const LAWS: [Law; 3] = [
    ("Pareto", |p| p.powf(-0.3), 0.3),
    ("Fréchet", |p| (-(-p).ln_1p()).powf(-0.3), 0.3),
    ("GEV", |p| 1.0 + 0.35 * ((-(-p).ln_1p()).powf(-0.1) - 1.0) / 0.1, 0.1),
];

const LINES: [(TailKind, TailLine); 4] = [
    (TailKind::Pareto, TailLine::Straight(Slope::Hill)),
    (TailKind::Pareto, TailLine::Straight(Slope::Zipf)),
    (TailKind::Pareto, TailLine::Corrected),
    (TailKind::Generalised, TailLine::Straight(Slope::Hill)),
];

/// With the command's own choice of k.
fn coverage((name, isf, index): Law) -> floodfreq::Result<()> {
    const FLOODS: usize = 60;
    let century = ReturnPeriod::annual(100.0)?;
    print!("| {name} |");
    for (kind, line) in LINES {
        let found = Replicates::new(600)?.run(|i, rng| {
            let floods: Vec<f64> = (0..FLOODS).map(|_| isf(open_uniform(rng))).collect();
            let plot = QuantilePlot::new(kind, &floods).ok()?;
            let k = if line == TailLine::Corrected { plot.calibration_k() } else { plot.best_k() };
            let replicates = Replicates::new(199).ok()?.with_seed(i as u64 + 1);
            let fit = plot.fit(line, k.ok()?).ok()?.with_replicates(replicates);
            let confidence = Confidence::default();
            Some((fit.interval(century, confidence).ok()?, fit.slope_interval(confidence).ok()?))
        })?;
        let found: Vec<_> = found.into_iter().flatten().collect();
        let percent = |test: &dyn Fn(&(Interval, Interval)) -> bool| {
            100.0 * found.iter().filter(|own| test(own)).count() as f64 / found.len() as f64
        };
        let too_high = percent(&|(level, _)| level.lower() > isf(0.01));
        let too_low = percent(&|(level, _)| level.upper() < isf(0.01));
        print!(
            " {too_high:.0}, {too_low:.0} ({:.0}) |",
            percent(&|(_, slope)| !slope.contains(index))
        );
    }
    println!();
    Ok(())
}

/// Four peaks a year, of which `share` are in a generalised Pareto tail above 1. The rest are even on 0.5 to 1.
fn threshold(years: usize, share: f64) -> floodfreq::Result<()> {
    const FIXED: [f64; 8] = [0.5, 0.8, 0.9, 0.95, 1.0, 1.1, 1.25, 1.5];
    let (tail, century) = (Gpd::new(1.0, 0.5, 0.1)?, ReturnPeriod::annual(100.0)?);
    let truth = tail.isf(century.rate() / (4.0 * share));
    let samples = Replicates::new(500)?.run(|_, rng| {
        let flow = |p: f64| {
            if p < share { tail.isf(p / share) } else { 1.0 - 0.5 * (p - share) / (1.0 - share) }
        };
        let flows: Vec<f64> = (0..4 * years).map(|_| flow(open_uniform(rng))).collect();
        let peaks = Peaks::new(&flows, 0.5, years as f64).ok()?;
        let replicates = Replicates::new(100).ok()?;
        let scan = ThresholdScan::new(&peaks, |u| peaks.above(u), WaterYear::CALENDAR, &replicates);
        let suggested = scan.ok()?.suggested()?.threshold();
        let error = |threshold| {
            let fit = GpdMethod::MaximumLikelihood.fit(&peaks.above(threshold).ok()?).ok()?;
            Some(fit.return_level(century) / truth - 1.0)
        };
        Some((suggested, error(suggested), FIXED.map(error)))
    })?;
    let samples: Vec<_> = samples.into_iter().flatten().collect();
    let rms =
        |errors: Vec<f64>| (errors.iter().map(|e| e * e).sum::<f64>() / errors.len() as f64).sqrt();
    let of_fixed =
        |i: usize| (100.0 * rms(samples.iter().filter_map(|own| own.2[i]).collect()), FIXED[i]);
    let (best, at) =
        (0..FIXED.len()).map(of_fixed).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
    println!(
        "| {years} | {share} | {:.2} | {:.1} | {:.1} | {best:.1}, at {at} |",
        rms(samples.iter().map(|own| own.0 - 1.0).collect()),
        100.0 * rms(samples.iter().filter_map(|own| own.1).collect()),
        of_fixed(4).0,
    );
    Ok(())
}

fn main() -> floodfreq::Result<()> {
    println!("| Truth | hill | zipf | corrected | generalised hill |\n|---|---|---|---|---|");
    LAWS.into_iter().try_for_each(coverage)?;
    println!(
        "\n| Years | In the tail | Error of the threshold | Suggested | At 1 | Best fixed |\n|---|---|---|---|---|---|"
    );
    [(40, 0.5), (40, 0.8), (300, 0.8)]
        .into_iter()
        .try_for_each(|(years, share)| threshold(years, share))
}
