//! A model of one's own: a straight line through points, with Laplace errors.

use floodfreq_core::{Confidence, Result};
use floodfreq_samplers::{Sampler, Space};

fn main() -> Result<()> {
    let points =
        [(0.0, 1.1), (1.0, 2.9), (2.0, 5.2), (3.0, 6.8), (4.0, 9.1), (5.0, 17.0), (6.0, 13.1)];
    // Flat priors on the intercept, the slope and the logarithm of the spread.
    let ln_posterior = |p: &[f64]| {
        let distance: f64 = points.iter().map(|(x, y)| (y - p[0] - p[1] * x).abs()).sum();
        -distance / p[2].exp() - points.len() as f64 * p[2]
    };
    let chains = Sampler::new().sample(&Space::new(ln_posterior, &[0.0, 1.0, 0.0]))?;
    for (i, name) in ["intercept", "slope", "ln spread"].into_iter().enumerate() {
        let summary = chains.summary(|p| p[i])?;
        let interval = summary.highest_density(Confidence::new(0.9)?);
        println!(
            "{name}: {:.2} ({:.2} to {:.2}), R-hat {:.3}",
            summary.median(),
            interval.lower(),
            interval.upper(),
            summary.r_hat()
        );
    }
    chains.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
    Ok(())
}
