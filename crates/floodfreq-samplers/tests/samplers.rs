//! Tests of the public interface.

use std::f64::consts::{PI, TAU};

use floodfreq_core::{Confidence, ErrorKind, Warning};
use floodfreq_numerics::random::stream;
use floodfreq_samplers::{Jump, Sampler, Space, Stream, Summary, Update};
use ndarray::Array2;
use rand::RngExt;
use rand_distr::StandardNormal;

fn normal(rng: &mut Stream) -> f64 {
    rng.sample(StandardNormal)
}

#[track_caller]
fn assert_mean(summary: &Summary, want: f64) {
    assert!(
        (summary.mean() - want).abs() < 4.0 * summary.standard_error(),
        "{} is not {want}",
        summary.mean()
    );
}

fn both() -> [Sampler; 2] {
    [Update::Block, Update::Componentwise].map(|update| Sampler::new().with_update(update))
}

#[test]
fn a_correlated_target_is_recovered_whatever_its_units() {
    let standard = |p: &[f64]| ((p[0] - 3.0) / 1e-6, p[1] / 1e5);
    let target = |p: &[f64]| {
        let (x, y) = standard(p);
        -(x * x - 1.8 * x * y + y * y) / (2.0 * 0.19)
    };
    for sampler in both() {
        let chains = sampler.sample(&Space::new(target, &[3.00001, 0.0])).unwrap();
        assert_eq!(chains.warnings(), []);
        assert_mean(&chains.summary(|p| standard(p).0).unwrap(), 0.0);
        assert_mean(&chains.summary(|p| standard(p).1.powi(2)).unwrap(), 1.0);
        assert_mean(&chains.summary(|p| standard(p).0 * standard(p).1).unwrap(), 0.9);
        assert!(chains.summary(|p| p[1]).unwrap().bulk_effective_draws() >= 10_000.0);
        assert!(chains.acceptance_rates().iter().all(|rate| (0.3..0.9).contains(rate)));
    }
}

#[test]
fn a_bounded_target_has_its_intervals() {
    for sampler in both() {
        let chains = sampler
            .sample(&Space::new(|p: &[f64]| if p[0] > 0.0 { -p[0] } else { f64::NAN }, &[5.0]))
            .unwrap();
        let summary = chains.summary(|p| p[0]).unwrap();
        assert_mean(&summary, 1.0);
        let (shortest, central) = (
            summary.highest_density(Confidence::default()),
            summary.equal_tailed(Confidence::default()),
        );
        assert!(shortest.lower() < 0.01 && (shortest.upper() - 10f64.ln()).abs() < 0.12);
        assert!((central.upper() - 20f64.ln()).abs() < 4.0 * summary.quantile_standard_error(0.95));
    }
}

#[test]
fn a_heavy_tailed_target_has_its_quantiles() {
    for sampler in both() {
        let chains =
            sampler.sample(&Space::new(|p: &[f64]| -(p[0] * p[0]).ln_1p(), &[0.0])).unwrap();
        let summary = chains.summary(|p| p[0]).unwrap();
        for p in [0.1, 0.5, 0.75] {
            assert!(
                (summary.quantile(p) - (PI * (p - 0.5)).tan()).abs()
                    < 4.0 * summary.quantile_standard_error(p)
            );
        }
    }
}

#[test]
fn twenty_dimensions_converge() {
    let target = |p: &[f64]| {
        -0.5 * (p[0] * p[0] + p.windows(2).map(|pair| (pair[1] - pair[0]).powi(2)).sum::<f64>())
    };
    let chains =
        Sampler::new().with_effective_draws(2000).sample(&Space::new(target, &[1.0; 20])).unwrap();
    assert_eq!(chains.warnings(), []);
    assert_mean(&chains.summary(|p| p[19] * p[19]).unwrap(), 20.0);
}

/// Adds a coordinate that is twice a normal draw, which has the Jacobian 2.
struct Birth;

impl Jump for Birth {
    fn forward(&self, from: &[f64], to: &mut [f64], rng: &mut Stream) -> f64 {
        let u = normal(rng);
        to[..from.len()].copy_from_slice(from);
        to[from.len()] = 2.0 * u;
        0.5 * (u * u + TAU.ln()) + 2f64.ln()
    }

    fn backward(&self, from: &[f64], to: &mut [f64], _: &mut Stream) -> f64 {
        to.copy_from_slice(&from[..to.len()]);
        -0.5 * ((0.5 * from[to.len()]).powi(2) + TAU.ln()) - 2f64.ln()
    }
}

#[test]
fn reversible_jump_recovers_known_model_probabilities() {
    // Each datum is N(θ, 1). Model k has θ ~ N(0, 1) for the first k data, and θ = 0 for the rest.
    let data = [1.5, 0.3];
    let target = |p: &[f64]| {
        let fit: f64 =
            data.iter().enumerate().map(|(i, y)| (y - p.get(i).unwrap_or(&0.0)).powi(2)).sum();
        -0.5 * (fit + p.iter().map(|theta| theta * theta + TAU.ln()).sum::<f64>())
    };
    let factor = |y: f64| (0.25 * y * y).exp() / 2f64.sqrt();
    let weights = [1.0, factor(1.5), factor(1.5) * factor(0.3)];
    let space = Space::new(target, &[])
        .with_model(target, &[0.0])
        .with_model(target, &[0.0, 0.0])
        .with_jump(0, 1, Birth)
        .with_jump(1, 2, Birth);
    for sampler in both() {
        let chains = sampler.with_draws(40_000).sample(&space).unwrap();
        for (model, weight) in weights.iter().enumerate() {
            assert_mean(
                &chains.model_probability(model).unwrap(),
                weight / weights.iter().sum::<f64>(),
            );
        }
        assert!(chains.jump_acceptance_rates().iter().all(|&rate| rate > 0.2));
    }
}

#[test]
fn pooling_gives_each_space_the_same_weight() {
    let spaces: Vec<Space> = (0..40)
        .map(|i| {
            Space::new(
                move |p: &[f64]| 100.0 * f64::from(i) - 0.5 * (p[0] - f64::from(i % 2)).powi(2),
                &[0.0],
            )
        })
        .collect();
    let chains = Sampler::new().sample_pooled(&spaces).unwrap();
    assert_eq!(chains.warnings(), []);
    assert_mean(&chains.summary(|p| p[0] * p[0]).unwrap(), 1.5);
}

fn autoregression(correlation: f64, seed: u64) -> Array2<f64> {
    let (mut rng, mut x) = (stream(seed, 0), 0.0);
    Array2::from_shape_simple_fn([4, 100_000], || {
        x = correlation * x + normal(&mut rng);
        x
    })
}

#[test]
fn the_effective_size_of_an_autoregression_is_its_closed_form() {
    for correlation in [0.0, 0.5, 0.9, 0.99] {
        let summaries: Vec<Summary> = (0..8)
            .map(|seed| Summary::new(autoregression(correlation, seed).view()).unwrap())
            .collect();
        let mean = |of: fn(&Summary) -> f64| summaries.iter().map(of).sum::<f64>() / 8.0;
        let want = 400_000.0 * (1.0 - correlation) / (1.0 + correlation);
        assert!((mean(Summary::bulk_effective_draws) / want - 1.0).abs() < 0.08, "{correlation}");
        assert!(
            (mean(|summary| summary.standard_error() / summary.sd()) * want.sqrt() - 1.0).abs()
                < 0.04
        );
        assert!(mean(Summary::r_hat) < 1.01 && mean(Summary::tail_effective_draws) > 0.9 * want);
    }
}

#[test]
fn r_hat_sees_a_chain_with_another_centre_or_spread() {
    for (shift, factor) in [(1.0, 1.0), (0.0, 3.0)] {
        let mut draws = autoregression(0.0, 2);
        draws.row_mut(0).mapv_inplace(|x| shift + factor * x);
        assert!(Summary::new(draws.view()).unwrap().r_hat() > 1.05);
    }
}

#[test]
fn an_improper_or_stuck_target_is_a_warning() {
    let sampler = Sampler::new().with_effective_draws(1000);
    for space in [
        Space::new(|_: &[f64]| 0.0, &[0.0]),
        Space::new(|p: &[f64]| if p[0] == 1.0 { 0.0 } else { f64::NAN }, &[1.0]),
    ] {
        assert!(matches!(sampler.sample(&space).unwrap().warnings(), [Warning::PoorMixing { .. }]));
    }
}

#[test]
fn draws_do_not_depend_on_the_threads() {
    let run = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            Sampler::new()
                .with_effective_draws(500)
                .sample(&Space::new(|p: &[f64]| -p[0].abs() - p[1].abs(), &[0.0, 1.0]))
                .unwrap()
        })
    };
    assert_eq!(run(1).draws(), run(3).draws());
}

#[test]
fn bad_arguments_are_errors() {
    let good = || Space::new(|p: &[f64]| -p[0].abs(), &[0.0]);
    let kind = |sampler: Sampler, space: Space| sampler.sample(&space).unwrap_err().kind();
    assert_eq!(
        kind(Sampler::new(), Space::new(|p: &[f64]| p[0].ln(), &[0.0])),
        ErrorKind::InvalidArgument
    );
    assert_eq!(
        kind(Sampler::new(), good().with_model(|_: &[f64]| 0.0, &[])),
        ErrorKind::InvalidArgument
    );
    assert_eq!(kind(Sampler::new(), good().with_jump(0, 1, Birth)), ErrorKind::InvalidArgument);
    for sampler in [
        Sampler::new().with_chains(0),
        Sampler::new().with_draws(3),
        Sampler::new().with_effective_draws(usize::MAX),
    ] {
        assert_eq!(kind(sampler, good()), ErrorKind::InvalidArgument);
    }
    assert_eq!(
        kind(Sampler::new().with_progress(|_, _| std::ops::ControlFlow::Break(())), good()),
        ErrorKind::Cancelled
    );
    assert!(Sampler::new().with_burn_in(0).sample(&good()).is_ok());
}
