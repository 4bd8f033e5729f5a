//! A home-made estimator, scored beside two of ours.

use floodfreq::prelude::*;

/// The GEV by L-moments, with the L-skewness pulled halfway to a typical one.
fn shrunk(maxima: &[f64]) -> floodfreq::Result<Gev> {
    let l = Sample::new(maxima)?.l_moments();
    let t3 = 0.5 * (l.t3().unwrap_or(0.2) + 0.2);
    Gev::from_l_moments(&floodfreq::distributions::LMoments::new(l.l1(), l.l2(), &[t3])?)
}

fn main() -> floodfreq::Result<()> {
    let truth = Gev::new(100.0, 30.0, 0.1)?;
    let results = Study::new("30 annual maxima", |rng| Ok((truth.draw(rng, 30), truth)))
        .with_replicates(10_000)
        .with_estimator("shrunk", shrunk)
        .with_estimator("L-moments", MethodOfLMoments::<Gev>::new())
        .with_intervals("likelihood", MaximumLikelihood::<Gev>::new())
        .run()?;
    println!("{results}");
    for difference in results.difference("shrunk", "L-moments").unwrap_or_default() {
        println!(
            "{:.0} years: NMSE less that of L-moments is {}",
            difference.period.years(),
            difference.nmse
        );
    }
    Ok(())
}
