//! How often 90% intervals for the 100-year flood miss the truth, when the family is right, when it is
//! wrong, when four families are averaged, and when some years are dry.

use floodfreq::estimators::Average;
use floodfreq::prelude::*;

const FAMILIES: [FamilyName; 4] = [
    FamilyName::Gev,
    FamilyName::GeneralisedLogistic,
    FamilyName::GeneralisedNormal,
    FamilyName::LogPearson3,
];

/// The interval of each family that has a maximum, and last that of their average.
fn intervals(maxima: &[f64], period: ReturnPeriod) -> Vec<Option<Interval>> {
    let fit = |family| {
        let fit =
            AnyEstimator::new(family, MethodName::MaximumLikelihood).ok()?.fit(maxima).ok()?;
        Some((fit.aic()?, fit.with_interval_method(IntervalMethod::ModifiedProfile)))
    };
    let interval = |curve: &dyn Uncertainty| curve.interval(period, Confidence::default()).ok();
    let fits = FAMILIES.map(fit);
    let mut all: Vec<_> = fits.iter().map(|fit| interval(&fit.as_ref()?.1)).collect();
    all.push(
        Average::by_aic(fits.into_iter().flatten()).ok().and_then(|average| interval(&average)),
    );
    all
}

fn row<D: Continuous>(n: usize) -> floodfreq::Result<()> {
    // A typical river: an L-CV of 0.22 and an L-skewness of 0.2.
    let law = D::from_l_moments(&LMoments::new(100.0, 22.0, &[0.2])?)?;
    let period = ReturnPeriod::annual(100.0)?;
    let truth = law.return_level(period);
    let samples = Replicates::new(4000)?.run(|_, rng| {
        // The generalised logistic can fall below zero, which no logarithm allows.
        let mut draws = std::iter::repeat_with(|| law.draw(rng, n));
        let maxima = draws.find(|maxima| maxima.iter().all(|&flood| flood > 0.0));
        intervals(&maxima.unwrap_or_default(), period)
    })?;
    print!("| {n} | {} |", FamilyName::of::<D>());
    print_misses(&samples, truth);
    Ok(())
}

/// The default intervals of `fit` for 50 years, each of which is dry by chance, whatever the size of its flood.
fn dry_row(dry_share: f64) -> floodfreq::Result<()> {
    const YEARS: usize = 50;
    let wet = Gev::new(100.0, 30.0, 0.1)?;
    let truth = wet.isf(0.01 / (1.0 - dry_share));
    let options = FitOptions::new().with_return_periods([100.0]);
    let samples = Replicates::new(1000)?.run(|_, rng| {
        let mut maxima = wet.draw(rng, YEARS);
        for (flood, other) in maxima.iter_mut().zip(wet.draw(rng, YEARS)) {
            if wet.cdf(other) < dry_share {
                *flood = 0.0;
            }
        }
        let interval = |method| {
            let report = options.clone().with_method(method).run(&maxima).ok()?;
            let level = report.only().ok()?.return_levels.first()?;
            Some(Interval::new(level.lower?, level.upper?))
        };
        Vec::from(
            [MethodName::LMoments, MethodName::MaximumLikelihood, MethodName::Bayes].map(interval),
        )
    })?;
    print!("| {dry_share} |");
    print_misses(&samples, truth);
    Ok(())
}

/// For each column, the percent of its intervals that lie above the truth, and below it.
fn print_misses(samples: &[Vec<Option<Interval>>], truth: f64) {
    for column in 0..samples[0].len() {
        let found: Vec<&Interval> = samples.iter().flat_map(|own| &own[column]).collect();
        let percent = |count: usize| 100.0 * count as f64 / found.len() as f64;
        let above = found.iter().filter(|own| own.lower() > truth).count();
        let below = found.iter().filter(|own| own.upper() < truth).count();
        print!(" {:.1}, {:.1} |", percent(above), percent(below));
    }
    println!();
}

fn main() -> floodfreq::Result<()> {
    println!("| n | Truth | gev | glo | gno | lp3 | Average |\n|---|---|---|---|---|---|---|");
    for n in [40, 150] {
        row::<Gev>(n)?;
        row::<GeneralisedLogistic>(n)?;
        row::<GeneralisedNormal>(n)?;
        row::<LogPearson3>(n)?;
    }
    println!("\n| Dry years | lmom | mle | bayes |\n|---|---|---|---|");
    for dry_share in [0.1, 0.3] {
        dry_row(dry_share)?;
    }
    Ok(())
}
