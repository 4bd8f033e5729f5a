//! What is true of every curve, whichever crate made it.

use floodfreq::bayes::TrendPosterior;
use floodfreq::estimators::{GradexFit, QuantilePlot, RainGradex, Slope, TailKind, Trend};
use floodfreq::markov::{Margins, MarkovChain, Model};
use floodfreq::numerics::random::stream;
use floodfreq::prelude::*;
use floodfreq::samplers::Sampler;
use floodfreq::series::{Record, Time};
use floodfreq::{Estimator, Result, Warning};
use ndarray::Array2;

/// Thirty years of floods that last two days, with a gap of 100 days.
fn record() -> Result<Record> {
    let days = Gpd::new(0.0, 1.0, 0.1)?.draw(&mut stream(1, 0), 11_000);
    let mut flows: Vec<f64> = days.windows(2).map(|pair| pair[1].max(0.8 * pair[0])).collect();
    flows[5000..5100].fill(f64::NAN);
    Record::regular(Time::from_date(1990, 1, 1)?, 1.0, flows)
}

fn counting(rows: usize) -> Array2<f64> {
    Array2::from_shape_fn([rows, 1], |(row, _)| row as f64)
}

fn has(warnings: &[Warning], kind: &str) -> bool {
    warnings.iter().any(|warning| warning.kind() == kind)
}

#[test]
fn every_curve_of_peaks_warns_below_its_threshold_and_of_its_gaps() -> Result<()> {
    let record = record()?;
    let peaks = Independence::separation(7.0)?.peaks_above(&record, 6.0)?;
    let (few, sampler) = (Replicates::new(39)?, Sampler::new().with_effective_draws(200));
    let evidence = Evidence::from_peaks(&peaks)?;
    let trend =
        Trend::new(counting(peaks.values().len()).view()).with_scale(&[0]).fit_peaks(&peaks)?;
    let region = Region::new([Site::from_peaks("a", &peaks)?, Site::from_peaks("b", &peaks)?])?;
    let chain = MarkovChain::new(Model::Log, 6.0).with_margins(Margins::TwoStage);
    let gradex =
        GradexFit::new(&peaks, Some(RainGradex::new(3.0)?), ReturnPeriod::recurrence(10.0)?)?;
    let curves: [(&str, &dyn Uncertainty); 9] = [
        ("likelihood", &GpdMethod::MaximumLikelihood.fit(&peaks)?),
        ("L-moments", &GpdMethod::LMoments.fit(&peaks)?),
        ("evidence", &GpdMethod::MaximumLikelihood.fit_evidence(&evidence)?),
        (
            "posterior",
            &Bayes::new(Family::Gpd).with_sampler(sampler.clone()).fit_evidence(&evidence)?,
        ),
        ("GRADEX", &gradex.with_replicates(few.clone())),
        ("chain", &Estimator::fit(&chain, &record)?.with_replicates(few.clone())),
        ("index flood", &IndexFlood::<Gpd>::new().with_replicates(few).fit(&region)?.at_site("a")?),
        ("trend", &trend.at(&[10.0])?),
        ("trend posterior", &TrendPosterior::new(&trend, ShapePrior::WEAK, &sampler)?.at(&[10.0])?),
    ];
    let (weekly, decade) = (ReturnPeriod::recurrence(0.02)?, ReturnPeriod::recurrence(10.0)?);
    for (name, curve) in curves {
        let intervals = curve.intervals(&[weekly, decade], Confidence::default())?;
        assert!(!curve.covers(weekly) && curve.covers(decade), "{name}");
        assert_eq!(intervals[0], Interval::below_threshold(weekly), "{name}");
        assert!(intervals[1].contains(curve.return_level(decade)), "{name}");
        assert!(has(curve.warnings(), "gaps"), "{name}");
    }
    Ok(())
}

#[test]
fn zeros_and_negative_values_are_warned_of_by_every_fit() -> Result<()> {
    let mut maxima = Gumbel::new(100.0, 30.0)?.draw(&mut stream(2, 0), 40);
    let with_code = Evidence::from_maxima(&maxima)?.with_flood(Flood::Exact(-9999.0))?;
    assert_eq!(with_code.warnings(), [Warning::NegativeValues { count: 1 }]);
    let with_two = with_code.with_flood(Flood::Below(-1.0))?;
    assert_eq!(with_two.warnings(), [Warning::NegativeValues { count: 2 }]);

    maxima[7] = 0.0;
    let trend = Trend::new(counting(40).view()).with_location(&[0]).fit_maxima(&maxima)?;
    let posterior =
        TrendPosterior::new(&trend, ShapePrior::WEAK, &Sampler::new().with_effective_draws(200))?;
    let tail = QuantilePlot::new(TailKind::Exponential, &maxima)?.curve(Slope::Hill, 10)?;
    for warnings in [posterior.warnings(), posterior.at(&[3.0])?.warnings(), tail.warnings()] {
        assert!(has(warnings, "zero_flows"));
    }
    assert!(has(posterior.at(&[100.0])?.warnings(), "covariate_out_of_range"));
    Ok(())
}
