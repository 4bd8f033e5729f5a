//! How often 90% intervals for the 100-year flood miss the truth, when the family is right, when it is
//! wrong, and when four families are averaged.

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
    for column in 0..=FAMILIES.len() {
        let found: Vec<&Interval> = samples.iter().flat_map(|own| &own[column]).collect();
        let percent = |count: usize| 100.0 * count as f64 / found.len() as f64;
        let above = found.iter().filter(|own| own.lower() > truth).count();
        let below = found.iter().filter(|own| own.upper() < truth).count();
        print!(" {:.1}, {:.1} |", percent(above), percent(below));
    }
    println!();
    Ok(())
}

fn main() -> floodfreq::Result<()> {
    println!("| n | Truth | gev | glo | gno | lp3 | Average |\n|---|---|---|---|---|---|---|");
    for n in [40, 150] {
        row::<Gev>(n)?;
        row::<GeneralisedLogistic>(n)?;
        row::<GeneralisedNormal>(n)?;
        row::<LogPearson3>(n)?;
    }
    Ok(())
}
