//! The comparison of Ribatet and others (2009): do extremal Markov chains, which use every flow
//! above the threshold, beat fits to the peaks alone when a record is short?
//!
//! With `FILE COLUMN THRESHOLD SEPARATION` it scores every 5- and 10-year part of a record against
//! the likelihood fit to all its peaks. With no arguments it scores simulated chains.

use std::error::Error;

use floodfreq::io::Reader;
use floodfreq::markov::{Bivariate, Dependence, Margins, MarkovChain, Model};
use floodfreq::numerics::random::{Stream, stream};
use floodfreq::prelude::*;

fn score(study: Study<'_, Record>, threshold: f64, rule: Independence) -> floodfreq::Result<()> {
    let on_peaks = |method: GpdMethod| {
        move |record: &Record| method.fit(&rule.peaks_above(record, threshold)?)
    };
    let chain = |model| MarkovChain::new(model, threshold);
    let results = study
        .with_periods(&[ReturnPeriod::annual(10.0)?, ReturnPeriod::annual(50.0)?])
        .with_estimator("MLE", on_peaks(GpdMethod::MaximumLikelihood))
        .with_estimator("PWU", on_peaks(GpdMethod::UnbiasedPwm))
        .with_estimator("PWB", on_peaks(GpdMethod::BiasedPwm))
        .with_estimator("log", chain(Model::Log))
        .with_estimator("alog", chain(Model::Alog))
        .with_estimator("amix", chain(Model::Amix))
        .with_estimator("log, two-stage", chain(Model::Log).with_margins(Margins::TwoStage))
        .run()?;
    println!("{results}");
    Ok(())
}

/// Daily flows with logistic dependence, of which one in fifty exceeds 48.
fn simulate(rng: &mut Stream, years: usize) -> floodfreq::Result<Record> {
    let mut flows = Bivariate::logistic(0.4)?.simulate_chain(rng, 1461 * years / 4);
    Gpd::new(0.0, 10.0, 0.1)?.quantile_each(&mut flows);
    Record::regular(Time::from_date(1, 1, 1)?, 1.0, flows)
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [file, column, threshold, separation] = &arguments[..] {
        let record = Reader::new().with_column(column).read(file)?.into_record()?;
        let record = if record.step_days() == Some(1.0) { record } else { record.averaged(1.0)? };
        let (threshold, rule) =
            (threshold.parse()?, Independence::separation(separation.parse()?)?);
        let benchmark = GpdMethod::MaximumLikelihood.fit(&rule.peaks_above(&record, threshold)?)?;
        for years in [5, 10] {
            let windows = record.coverage().windows(WaterYear::CALENDAR, years);
            let part = |i: usize, _: &mut Stream| Ok((record.within(&windows[i])?, &benchmark));
            score(Study::indexed(format!("{years} years"), windows.len(), part), threshold, rule)?;
        }
        return Ok(());
    }
    let maxima = Blocks::default().maxima(&simulate(&mut stream(1, 0), 8000)?)?;
    let truth = MethodOfLMoments::<Gev>::new().fit(maxima.values())?;
    for years in [5, 10] {
        let study = Study::new(format!("{years} years"), |rng| Ok((simulate(rng, years)?, &truth)));
        score(study.with_replicates(500), 48.0, Independence::separation(7.0)?)?;
    }
    Ok(())
}
