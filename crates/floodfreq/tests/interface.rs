//! What every curve has in common, whichever method it comes from.

use std::fmt::Debug;
use std::sync::Arc;

use floodfreq::estimators::{GradexFit, QuantilePlot, RainGradex, Slope, TailKind, Trend};
use floodfreq::markov::{Bivariate, Dependence, MarkovChain, Model, Series};
use floodfreq::ndarray::Array2;
use floodfreq::numerics::random::stream;
use floodfreq::prelude::*;

/// It can be shared between threads, inverts itself, and goes into a study and a figure as it is.
#[track_caller]
fn check(curve: impl FrequencyCurve + Clone + Debug + Send + Sync) {
    let level = curve.return_level(ReturnPeriod::annual(50.0).unwrap());
    assert!((curve.return_period(level).years() - 50.0).abs() < 0.05, "{curve:?}");
    let study = Study::new("", |_| Ok(((), &curve)))
        .with_replicates(2)
        .with_estimator("", |_: &()| Ok(curve.clone()));
    assert_eq!(study.run().unwrap().methods()[0].levels[0].nrmse.value, 0.0);
    #[cfg(feature = "plot")]
    assert!(
        floodfreq::plot::ReturnLevels::new(None)
            .with_curve("Any", &curve)
            .into_figure()
            .to_svg()
            .contains("Any")
    );
}

#[test]
fn a_curve_of_any_kind_needs_no_adapter() -> floodfreq::Result<()> {
    let law = Gev::new(100.0, 30.0, 0.1)?;
    let draw = |index| law.draw(&mut stream(1, index), 50);
    let (maxima, sampler) = (draw(0), Sampler::new().with_effective_draws(200));
    let (peaks, evidence) = (Peaks::new(&maxima, 80.0, 20.0)?, Evidence::from_maxima(&maxima)?);
    check(law);
    check(Arc::new(law) as Arc<dyn Curve>);
    check(MethodOfLMoments::<Kappa>::new().fit(&maxima)?);
    check(
        MethodOfLMoments::<Gev>::new()
            .fit(&maxima)?
            .with_replicates(Replicates::new(99)?)
            .bootstrap()?,
    );
    check(MaximumLikelihood::<Gev>::new().fit_evidence(&evidence)?);
    check(GpdMethod::UnbiasedPwm.fit(&peaks)?);
    check(GradexFit::new(&peaks, Some(RainGradex::new(60.0)?), ReturnPeriod::recurrence(10.0)?)?);
    check(QuantilePlot::new(TailKind::Pareto, &maxima)?.curve(Slope::Hill, 20)?);
    check(
        Trend::new(Array2::from_shape_fn([50, 1], |(i, _)| i as f64).view())
            .with_location(&[0])
            .fit_maxima(&maxima)?
            .at(&[3.0])?,
    );
    let posterior = Bayes::new(Family::Gev).with_sampler(sampler).fit_evidence(&evidence)?;
    check(posterior.predictive());
    check(posterior);
    let sites = (0..6)
        .map(|i| Site::from_maxima(i.to_string(), &draw(i)))
        .collect::<floodfreq::Result<Vec<_>>>()?;
    check(IndexFlood::<Gev>::new().fit(&Region::new(sites)?)?.at_site("1")?);
    let mut flows = Bivariate::logistic(0.6)?.simulate_chain(&mut stream(2, 0), 4000);
    law.quantile_each(&mut flows);
    check(MarkovChain::new(Model::Log, 190.0).fit(&Series::new(&flows, 365.25)?)?.curve(0)?);
    Ok(())
}

#[test]
fn a_study_takes_any_estimator_unaided_and_runs_on_another_thread() -> floodfreq::Result<()> {
    let law = Gev::new(100.0, 30.0, 0.1)?;
    let study = Study::new("", move |rng| Ok((law.draw(rng, 400), law)))
        .with_replicates(2)
        .with_estimator("", Bayes::new(Family::Gev).with_sampler(Sampler::new().with_draws(100)));
    let results = std::thread::spawn(move || study.run()).join().unwrap()?;
    assert!(results.methods()[0].levels[0].nrmse.value < 0.1);
    Ok(())
}

#[test]
fn a_prior_and_an_estimator_of_evidence_can_be_chosen_at_run_time() -> floodfreq::Result<()> {
    use floodfreq::bayes::{Independent, Prior};

    let law = Gev::new(100.0, 30.0, 0.3)?;
    let prior: Box<dyn Prior> = Box::new(Independent::on_shape(ShapePrior::normal(0.3, 0.001)?));
    let bayes =
        Bayes::new(Family::Gev).with_prior(prior).with_sampler(Sampler::new().with_draws(200));
    assert!((bayes.fit(&law.draw(&mut stream(1, 0), 20))?.curves()[0].shape() - 0.3).abs() < 0.01);
    let study = Study::new("", move |rng| Ok((Evidence::from_maxima(&law.draw(rng, 400))?, law)))
        .with_replicates(2)
        .with_estimator("", &bayes);
    assert!(study.run()?.methods()[0].levels[0].nrmse.value < 0.1);
    Ok(())
}

#[test]
fn evidence_has_the_likelihood_that_its_fit_maximises() -> floodfreq::Result<()> {
    let floods = Gev::new(100.0, 30.0, 0.1)?.draw(&mut stream(1, 0), 50);
    let listed = [Flood::Exact(400.0), Flood::Between(320.0, 380.0)];
    let with_history = |gauged: Evidence| {
        gauged
            .with_flood(Flood::Above(250.0))?
            .with_period(PerceptionPeriod::from_floods(300.0, 80.0, listed)?)?
            .with_period(PerceptionPeriod::from_count(350.0, 100.0, 1)?)
    };
    let maxima = with_history(Evidence::from_maxima(&floods)?)?;
    let fit = MaximumLikelihood::<Gev>::new().fit_evidence(&maxima)?;
    let [location, scale, shape] = fit.curve().parameters();
    let own = maxima.log_likelihood(&Gev::new(location, scale, shape)?);
    assert!((own - fit.log_likelihood()).abs() < 1e-8);

    let peaks = with_history(Evidence::from_peaks(&Peaks::over(&floods, 90.0).in_years(20.0)?)?)?;
    let fit = GpdMethod::MaximumLikelihood.fit_evidence(&peaks)?;
    let [location, scale, shape] = fit.curve().parameters();
    let own = peaks.log_likelihood(&Gpd::new(location, scale, shape)?);
    assert!((own - fit.log_likelihood()).abs() < 1e-8);
    Ok(())
}

trait Curve: FrequencyCurve + Debug + Send + Sync {}

impl Curve for Gev {}
