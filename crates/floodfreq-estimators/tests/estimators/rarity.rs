//! The return period of a flow, and its interval.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use floodfreq_distributions::*;
use floodfreq_estimators::*;

use crate::{assert_close, example, level, years};

#[test]
fn the_reference_limits_of_big_sandy_have_a_hundred_years_as_their_own() {
    let fit = MaximumLikelihood::<Gev>::new().fit(&example("big_sandy")).unwrap();
    let rarity = |flow| Rarity::new(&fit, flow, level(0.95)).unwrap();
    assert_close(rarity(20_062.0).period().years(), 100.0, 0.01);
    assert_close(rarity(47_171.0).lower().years(), 100.0, 0.01);
    assert_close(rarity(13_688.0).upper().years(), 100.0, 0.05);
}

#[test]
fn every_kind_of_interval_is_inverted() {
    use IntervalMethod::*;
    let maxima = example("ocmulgee_macon");
    let peaks = Peaks::over(&example("big_sandy"), 3000.0).in_years(20.0).unwrap();
    let mut curves: Vec<Box<dyn Uncertainty>> = Vec::new();
    for method in [Profile, Delta, StudentisedBootstrap, ParametricBootstrap, ResamplingBootstrap] {
        let fit = MaximumLikelihood::<Gev>::new().fit(&maxima).unwrap();
        curves.push(Box::new(fit.with_interval_method(method)));
        let fit = GpdMethod::MaximumLikelihood.fit(&peaks).unwrap();
        curves.push(Box::new(fit.with_interval_method(method)));
    }
    curves.push(Box::new(MethodOfLMoments::<LogPearson3>::new().fit(&maxima).unwrap()));
    let pivot = ReturnPeriod::recurrence(10.0).unwrap();
    curves.push(Box::new(GradexFit::new(&peaks, RainGradex::new(5000.0).ok(), pivot).unwrap()));
    for curve in &curves {
        for period in [2.0, 10.0] {
            let interval = curve.interval(years(period), level(0.9)).unwrap();
            let rarity = |flow| Rarity::new(curve, flow, level(0.9)).unwrap();
            assert_close(rarity(interval.upper()).lower().years(), period, 1e-5 * period);
            assert_close(rarity(interval.lower()).upper().years(), period, 1e-5 * period);
        }
    }
}

#[test]
fn a_flow_that_may_be_out_of_reach_has_no_upper_limit() {
    // Uniform laws on (0, 1) to (0, 99). Of these 99, the 5th and the 95th give the limits.
    let laws = (1..100).map(|top| Gpd::new(0.0, f64::from(top), -1.0).ok());
    let ensemble = Ensemble::new(laws).unwrap();
    let rarity = Rarity::new(&ensemble, 76.0, level(0.9)).unwrap();
    assert_close(rarity.lower().years(), 95.0 / (95.0 - 76.0), 1e-6);
    assert_eq!([rarity.period().years(), rarity.upper().years()], [f64::INFINITY; 2]);
    assert_eq!(rarity.warnings(), [Warning::UnboundedPeriod { flow: 76.0 }]);
    assert!(Rarity::new(&ensemble, f64::NAN, level(0.9)).is_err());
}

#[test]
fn a_bootstrap_is_run_once_and_again_when_its_options_change() {
    let runs = Arc::new(AtomicUsize::new(0));
    let counter = runs.clone();
    let replicates = Replicates::new(199).unwrap().with_progress(move |done, total| {
        counter.fetch_add(usize::from(done == total), Ordering::Relaxed);
        ControlFlow::Continue(())
    });
    let fit = MethodOfLMoments::<Gev>::new().fit(&example("big_sandy")).unwrap();
    let fit = fit.with_replicates(replicates);
    Rarity::new(&fit, 20_000.0, level(0.9)).unwrap();
    let matched = fit.interval(years(100.0), level(0.5)).unwrap();
    assert_eq!(runs.load(Ordering::Relaxed), 1);
    let fit = fit.with_interval_method(IntervalMethod::ParametricBootstrap);
    assert_ne!(fit.interval(years(100.0), level(0.5)).unwrap(), matched);
    assert_eq!(runs.load(Ordering::Relaxed), 2);
}
