//! A site's years as Bulletin 17C takes them: each with a flow interval and perception thresholds.

use floodfreq_core::{Result, Warning};
use floodfreq_estimators::{Evidence, Flood, Observation, PerceptionPeriod};
use floodfreq_io::private::Station;
use floodfreq_numerics::private::order::Order;

use super::{Observed, history, marked, specified};
use crate::plan::history::History;
use crate::plan::sampling::MaximaRule;
use crate::report::{Floods, Notes};

pub(crate) fn years(
    mut site: Observed<'_>,
    maxima: &MaximaRule,
    stated: &History,
    keeps_regulated: bool,
    notes: &mut Notes,
) -> Result<Floods> {
    let station = site.data.specification().cloned();
    if !station.as_ref().map_or(keeps_regulated, |own| own.keeps_regulated) {
        let years = site.data.drop_regulated();
        notes.warn((!years.is_empty()).then_some(Warning::RegulatedPeaksDropped { years }));
    }
    if let Some(station) = station {
        let observations = specified::years(&site.data, &station, notes)?;
        return Ok(Floods { station: Some(station), ..of_observations(observations, notes)? });
    }

    if matches!(stated, History::OfFile) && marked::historic(&site.data).next().is_some() {
        let mut observations = specified::years(&site.data, &Station::default(), notes)?;
        observations.retain(|own| own.first_year().is_none_or(|year| site.years.keeps(year)));
        return of_observations(observations, notes);
    }

    let bounded: Vec<Observation> = marked::bounded(&site.data)
        .map(|peak| Observation::gauged(marked::flood(peak)).starting_in(peak.year))
        .collect();
    let floods = history::with_maxima(site, maxima, stated, notes)?;
    let evidence = floods.evidence()?;
    notes.warn(evidence.warnings());
    let mut dated = floods.historical_years.clone();
    let with_year =
        |own: Observation| match dated.iter().position(|&(_, flood)| flood == own.flood()) {
            Some(place) => own.starting_in(dated.remove(place).0),
            None => own,
        };
    let historical =
        evidence.observations()?.into_iter().filter(|own| !own.is_gauged()).map(with_year);
    let observations = [historical.collect(), gauged(&floods), bounded].concat();
    Ok(Floods { observations: in_order(observations), ..floods })
}

fn gauged(floods: &Floods) -> Vec<Observation> {
    let observation = |(i, &flow): (usize, &f64)| {
        let own = Observation::gauged(Flood::Exact(flow));
        floods.years().map_or(own, |years| own.starting_in(years[i]))
    };
    floods.values().iter().enumerate().map(observation).collect()
}

/// With the gauged floods and the evidence that the checks and the figures need.
fn of_observations(observations: Vec<Observation>, notes: &mut Notes) -> Result<Floods> {
    let observations = in_order(observations);
    let exact = |own: &Observation| match own.flood() {
        Flood::Exact(flow) if own.is_gauged() => Some((flow, own.first_year())),
        _ => None,
    };
    let (values, years): (Vec<f64>, Vec<Option<i32>>) =
        observations.iter().filter_map(exact).unzip();
    let evidence = evidence_of(&observations)?;
    notes.warn(evidence.warnings());
    let years = years.into_iter().collect();
    Ok(Floods { values, years, evidence: Some(evidence), observations, ..Floods::none() })
}

/// The ungauged years of each lower threshold make a period.
fn evidence_of(observations: &[Observation]) -> Result<Evidence> {
    let threshold = |own: &Observation| *own.perception().start();
    let (gauged, mut others): (Vec<Observation>, Vec<_>) =
        observations.iter().partition(|own| own.is_gauged());
    let mut evidence = gauged
        .iter()
        .map(Observation::flood)
        .try_fold(Evidence::from_maxima(&[])?, Evidence::with_flood)?;
    others.order_by(|a, b| threshold(a).total_cmp(&threshold(b)));
    for alike in others.chunk_by(|a, b| threshold(a) == threshold(b)) {
        let level = threshold(&alike[0]);
        let floods = alike.iter().map(Observation::flood).filter(|flood| flood.reaches(level));
        let years = alike.iter().map(Observation::years).sum();
        evidence = evidence.with_period(PerceptionPeriod::from_floods(level, years, floods)?)?;
    }
    Ok(evidence)
}

/// In order of time, with each run of ungauged years below one threshold as one.
fn in_order(mut observations: Vec<Observation>) -> Vec<Observation> {
    observations.order_by_key(Observation::first_year);
    let is_quiet = |own: &Observation| {
        !own.is_gauged() && own.flood() == Flood::Below(*own.perception().start())
    };
    let goes_on = |a: &Observation, b: &Observation| {
        let is_next = a.first_year().is_some_and(|year| b.first_year() == Some(year + 1));
        is_next && is_quiet(a) && is_quiet(b) && a.perception() == b.perception()
    };
    let joined = |run: &[Observation]| match (run, run[0].first_year()) {
        ([first, _, ..], Some(year)) => {
            Observation::none_above(*first.perception().start(), run.len() as f64)
                .with_perception(first.perception())
                .starting_in(year)
        }
        _ => run[0],
    };
    observations.chunk_by(goes_on).map(joined).collect()
}
